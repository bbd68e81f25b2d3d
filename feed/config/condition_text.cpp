// SPDX-License-Identifier: MIT
#include "feed/config/condition_text.h"

#include "feed/config/keys.h"
#include "lib/base/text.h"

#include <algorithm>
#include <cmath>

namespace seglcd::feed {
namespace {

using Test = Condition::Test;
constexpr std::size_t max_conditions = 16;
constexpr std::string_view signs = "<>=!~";

/// "7:00", up to "24:00".
std::optional<std::chrono::minutes> parse_time_of_day(std::string_view text)
{
	const std::vector<std::string_view> parts = split(trim(text), ':');
	const auto hour = parse_unsigned(parts[0]);
	const auto minute = parse_unsigned(parts.back());
	if (parts.size() != 2 || !hour || !minute || parts[1].size() != 2 || *hour > 24 ||
	    *minute > (*hour == 24 ? 0 : 59))
		return std::nullopt;
	return std::chrono::minutes(*hour % 24 * 60 + *minute);
}

/// As in `mode == eco or mode == off`, which would compare with all that text and never hold.
bool holds_second_test(std::string_view operand)
{
	for (const char *sign : {"==", "!=", "&&", "||", "<=", ">=", " < ", " > "})
		if (operand.find(sign) != std::string_view::npos)
			return true;
	// "rock and roll" is a value, but "5 or 6" and "off and b>2" are not.
	const std::size_t word = std::min(operand.find(" and "), operand.find(" or "));
	return word != std::string_view::npos &&
	       (parse_value(operand.substr(0, word)).kind == ParsedValue::Kind::number ||
		operand.find_first_of(signs, word) != std::string_view::npos);
}

class Parser {
public:
	Parser(const TomlNode &node, std::optional<ReadingId> own, ReadingTable &readings)
		: node_(node), own_(own),
		  readings_(readings), condition_{node.location, std::string(trim(node.string()))}
	{
	}

	Condition parse()
	{
		const std::string_view text = condition_.text;
		if (text.empty())
			refuse("write one such as \"outdoor < 0\"");
		if (const std::size_t sign = text.find_first_of(signs);
		    sign != std::string_view::npos)
			parse_comparison(trim(text.substr(0, sign)), text.substr(sign));
		else if (text.find(':') < text.find_first_not_of("0123456789:"))
			parse_time_range(text);
		else
			parse_words(text);
		return condition_;
	}

private:
	[[noreturn]] void refuse(std::string_view cure) const
	{
		node_.location.fail("{} is no condition; {}", quote(condition_.text), cure);
	}

	void parse_time_range(std::string_view text)
	{
		const std::vector<std::string_view> ends = split(text, '-');
		const auto from = parse_time_of_day(ends[0]);
		const auto to = parse_time_of_day(ends.back());
		if (ends.size() != 2 || !from || !to || from == to)
			refuse("write two different times of day, such as \"22:00-07:00\"");
		condition_.test = Test::time;
		condition_.from = *from;
		condition_.to = *to;
	}

	void parse_words(std::string_view text)
	{
		const std::size_t first = std::min(text.find(' '), text.size());
		const std::size_t last = text.rfind(' ') + 1;
		const std::string word = trim_lower(text.substr(last));
		const bool negated = trim_lower(text.substr(0, first)) == "not";
		const bool ends_in_test = word == "present" || word == "changed";
		if (negated && ends_in_test)
			refuse("\"not\" goes only before a reading; show the other case at a lower "
			       "priority");
		if (negated) {
			condition_.test = Test::off;
			text.remove_prefix(first);
		} else if (ends_in_test) {
			condition_.test = word == "present" ? Test::present : Test::changed;
			text = text.substr(0, last);
		}
		set_subject(trim(text));
	}

	void parse_comparison(std::string_view subject, std::string_view rest)
	{
		constexpr std::pair<std::string_view, Test> tests[] = {
			{"<", Test::less},	{"<=", Test::at_most}, {">", Test::greater},
			{">=", Test::at_least}, {"==", Test::equal},   {"!=", Test::unequal},
			{"~", Test::on}};
		const std::string_view sign =
			rest.substr(0, rest[0] == '~' ? 1 : rest.find_first_not_of(signs));
		const auto *test =
			std::ranges::find(tests, sign, &std::pair<std::string_view, Test>::first);
		if (test == std::end(tests))
			refuse("compare with ==, !=, <, <=, >, >= or ~, or write \"not NAME\"");
		condition_.test = test->second;

		std::string_view operand = trim(rest.substr(sign.size()));
		if (operand.empty())
			refuse(fmt::format("write a value after the {}", sign));
		if ((operand[0] == '"' || operand[0] == '\'') &&
		    operand.find(operand[0], 1) == operand.size() - 1)
			operand = operand.substr(1, operand.size() - 2);
		else if (sign != "~" && holds_second_test(operand))
			refuse("put conditions that must all hold in a list, write ~ ^(a|b)$ for "
			       "either of two values, or put this value in quotes");
		condition_.operand = operand;
		if (sign[0] == '<' || sign[0] == '>') {
			const ParsedValue parsed = parse_value(operand);
			if (parsed.kind != ParsedValue::Kind::number ||
			    !parsed.number.unit.empty() || !std::isfinite(parsed.number.value))
				refuse(fmt::format("after {} write one number with no unit, and "
						   "put several conditions in a list",
						   sign));
			condition_.number = parsed.number.value;
		}
		set_subject(subject);
		if (sign != "~")
			return;
		condition_.searched = condition_.subject;
		condition_.subject =
			readings_.add_search(condition_.subject, condition_.operand, node_);
	}

	void set_subject(std::string_view subject)
	{
		if (subject.find_first_of(" \t") != std::string_view::npos)
			refuse("name one reading with no blank in it, and put several conditions "
			       "in a list, such as [\"a > 1\", \"not b\"]");
		if (subject.empty() && !own_)
			refuse("there is no value of its own here, so start with the name of a "
			       "reading");
		condition_.subject = subject.empty()
					     ? *own_
					     : readings_.add_subject(std::string(subject), node_);
	}

	const TomlNode &node_;
	std::optional<ReadingId> own_;
	ReadingTable &readings_;
	Condition condition_;
};

} // namespace

std::vector<Condition> parse_conditions(const TomlNode *node, std::optional<ReadingId> own,
					ReadingTable &readings)
{
	std::vector<Condition> conditions;
	for (const TomlNode &item : node ? list_of(*node) : std::vector<TomlNode>()) {
		if (conditions.size() == max_conditions)
			item.location.fail("more than the limit of {} conditions in a list",
					   max_conditions);
		conditions.push_back(Parser(item, own, readings).parse());
	}
	return conditions;
}

} // namespace seglcd::feed
