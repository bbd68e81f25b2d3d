// SPDX-License-Identifier: MIT
#include "lib/toml/preprocess.h"

#include "lib/base/text.h"
#include "lib/toml/encoding.h"

#include <algorithm>
#include <cctype>
#include <charconv>

namespace seglcd {
namespace {

using namespace std::literals;

/// Whether a value without quotes is meant as a boolean, number, date or time of TOML's own.
bool is_literal(std::string_view word)
{
	std::string digits(word.substr(word.starts_with('+') ? 1 : 0));
	std::erase(digits, '_');
	double number = 0;
	const char *end = digits.data() + digits.size();
	if (!digits.empty() && std::from_chars(digits.data(), end, number).ptr == end)
		return true;
	const auto digits_then = [&](std::size_t count, std::string_view symbols) {
		return word.size() > count + 1 && parse_unsigned(word.substr(0, count)) &&
		       symbols.find(word[count]) != std::string_view::npos;
	};
	return word == "true" || word == "false" || (word[0] == '0' && digits_then(1, "xob")) ||
	       digits_then(2, ":") || digits_then(4, "-");
}

class Scanner {
public:
	Scanner(std::string_view text, Location location, unsigned most_values)
		: rest_(text), location_(std::move(location)), most_values_(most_values)
	{
	}

	StrictToml run()
	{
		while (!rest_.empty()) {
			if (rest_[0] == '#')
				rest_.remove_prefix(std::min(rest_.find('\n'), rest_.size()));
			else if (rest_[0] == '"' || rest_[0] == '\'')
				copy_string();
			else if (rest_.starts_with("\uFEFF") || rest_.starts_with("\u00A0"))
				copy_as(" ");
			else if (rest_[0] == '\n' && inside('{'))
				join_lines();
			else if (!quote_bare_word() && !quote_table_name())
				copy_syntax();
		}
		if (inside('{'))
			Location{location_.file, open_.back().second}.fail(
				"the closing }} is missing");
		return std::move(result_);
	}

private:
	bool inside(char bracket) const { return !open_.empty() && open_.back().first == bracket; }
	/// The last character of the output that is no white space.
	char previous() const { return previous_ ? result_.text[*previous_] : '\n'; }

	/// Takes one character, or its escape.
	void emit(std::string_view character)
	{
		if (!trim(character).empty())
			previous_ = result_.text.size();
		result_.text += character;
		column_ = character == "\n" ? 1 : column_ + decode_utf8(character).size();
	}

	void copy_as(std::string_view character)
	{
		emit(character);
		if (rest_[0] == '\n')
			location_.line++;
		rest_.remove_prefix(utf8_sequence(rest_));
	}

	void copy_character()
	{
		const std::size_t length = utf8_sequence(rest_);
		if (length == 0)
			location_.fail("the byte {} is not UTF-8; save the file as UTF-8",
				       printable(rest_.substr(0, 1)));
		copy_as(rest_.substr(0, length));
	}

	void copy_in_quotes(std::size_t length)
	{
		emit("\"");
		for (const std::size_t left = rest_.size() - length; rest_.size() > left;)
			copy_character();
		emit("\"");
	}

	/// In an inline table, a line end serves as a comma.
	void join_lines()
	{
		result_.joins.emplace_back(location_.line - result_.joins.size(), column_);
		copy_as("{,="sv.find(previous()) == std::string_view::npos ? "," : " ");
		dots_ = 0;
	}

	bool quote_bare_word()
	{
		const bool item =
			inside('[') && !in_header_ && (previous() == '[' || previous() == ',');
		if (trim(rest_.substr(0, 1)).empty() ||
		    "[{"sv.find(rest_[0]) != std::string_view::npos ||
		    !(item || (previous() == '=' && !line_is_blank_)))
			return false;
		const std::string_view word = trim(
			rest_.substr(0, rest_.find_first_of(open_.empty() ? "\n#" : "\n#,]}")));
		if (word.empty() || is_literal(word) || std::ranges::any_of(word, [](char symbol) {
			    return symbol < ' ' || symbol > '~' ||
				   "\"'\\=[{"sv.find(symbol) != std::string_view::npos;
		    }))
			return false;

		const std::string_view before(result_.text.data(), *previous_);
		const std::string_view key =
			item ? "" : trim(before.substr(before.find_last_of("\n{,") + 1));
		const bool blanks = word.find(' ') != std::string_view::npos;
		if (item && blanks)
			location_.fail("{} needs commas between its items, or quotes around it",
				       quote(word));
		// Where free text ends is not certain: a # may start a comment, or be part of it.
		if (blanks || trim_lower(key) == "text")
			location_.fail("put text in quotes: {} = {}", printable(key), quote(word));
		if (rest_.substr(word.size()).starts_with('#'))
			return false;
		copy_in_quotes(word.size());
		return true;
	}

	/// The last part of [display.living room] or [display.küche].
	bool quote_table_name()
	{
		if (!in_header_ || previous() != '.' || trim(rest_.substr(0, 1)).empty())
			return false;
		const std::size_t end = rest_.find_first_of("]\n#.\"'\\");
		if (end == std::string_view::npos || end == 0 || rest_[end] != ']' ||
		    rest_.substr(0, end).find("\u201C") != std::string_view::npos)
			return false;
		copy_in_quotes(trim(rest_.substr(0, end)).size());
		return true;
	}

	void copy_string()
	{
		const char mark = rest_[0];
		const bool multi_line = rest_.starts_with(std::string(3, mark));
		const std::string end(multi_line ? 3 : 1, mark);
		const Location start = location_;

		for (std::size_t i = 0; i < end.size(); i++)
			copy_character();
		while (!rest_.starts_with(end)) {
			if (rest_.empty() || (rest_[0] == '\n' && !multi_line))
				start.fail("the closing quote is missing");
			if (mark == '"' && rest_[0] == '\\' && rest_.size() > 1)
				copy_escape(multi_line);
			else
				copy_character();
		}
		// A multi-line string may end with up to two quotes of its own.
		for (int left = multi_line ? 5 : 1; left > 0 && rest_.starts_with(mark); left--)
			copy_character();
	}

	/// toml++ 3.3 misbehaves on a character beyond ASCII after a backslash, or after the blanks
	/// that a line continuation skips. There such a character is written as an escape.
	void copy_escape(bool multi_line)
	{
		const auto beyond_ascii = [&] { return utf8_sequence(rest_) > 1; };
		copy_character();
		if (beyond_ascii())
			location_.fail("a backslash may not stand before a character beyond ASCII");
		const std::size_t blanks = std::min(rest_.find_first_not_of(" \t\n"), rest_.size());
		if (!multi_line || blanks == 0) {
			copy_character();
			return;
		}
		for (std::size_t i = 0; i < blanks; i++)
			copy_character();
		if (beyond_ascii()) {
			const std::uint32_t code = decode_utf8(rest_.substr(0, 4))[0];
			copy_as(fmt::format("\\U{:08X}", code));
		}
	}

	void copy_syntax()
	{
		const char symbol = rest_[0];
		const auto byte = static_cast<unsigned char>(symbol);
		if (byte >= 0x80 && utf8_sequence(rest_) > 0)
			location_.fail("{} may stand only between straight quotes or in a comment",
				       quote(rest_.substr(0, utf8_sequence(rest_))));
		if (byte < 0x80 && std::iscntrl(byte) && symbol != '\n' && symbol != '\t')
			location_.fail("stray control character {}", printable(rest_.substr(0, 1)));

		if (symbol == '[' && line_is_blank_ && open_.empty()) {
			check_header();
			in_header_ = true;
		}
		if (symbol == '}' && previous() == ',')
			result_.text[*previous_] = ' ';
		if (symbol == '[' || symbol == '{')
			open_.emplace_back(symbol, location_.line);
		else if ((symbol == ']' || symbol == '}') && !open_.empty())
			open_.pop_back();
		in_header_ = in_header_ && !open_.empty();
		if (symbol == '.')
			dots_++;
		else if (symbol == '\n' || symbol == ',' || symbol == '=')
			dots_ = 0;
		if (open_.size() + dots_ > max_nesting)
			location_.fail("nested deeper than the limit of {} levels", max_nesting);
		if ("[{.,="sv.find(symbol) != std::string_view::npos && ++values_ > most_values_)
			location_.fail("the file has more than the limit of {} values",
				       most_values_);

		line_is_blank_ =
			symbol == '\n' || (line_is_blank_ && (symbol == ' ' || symbol == '\t'));
		copy_character();
	}

	/// toml++ 3.3 asserts, and does not check, that a table's header starts with a name.
	void check_header() const
	{
		const std::size_t name =
			rest_.find_first_not_of(" \t", rest_.starts_with("[[") ? 2 : 1);
		const char first = name < rest_.size() ? rest_[name] : ' ';
		if (!std::isalnum(static_cast<unsigned char>(first)) &&
		    "_-\"'"sv.find(first) == std::string_view::npos)
			location_.fail("a table's name must follow the [");
	}

	std::string_view rest_;
	Location location_;
	unsigned most_values_;
	StrictToml result_;
	std::optional<std::size_t> previous_;
	unsigned column_ = 1;
	bool line_is_blank_ = true;
	bool in_header_ = false;
	std::vector<std::pair<char, unsigned>> open_; ///< Brackets and braces, with their lines.
	unsigned dots_ = 0;
	unsigned values_ = 0;
};

} // namespace

unsigned StrictToml::source_line(unsigned line, unsigned column) const
{
	return line + (std::ranges::lower_bound(joins, std::pair(line, column)) - joins.begin());
}

StrictToml preprocess_toml(std::string_view bytes, Location location, unsigned most_values)
{
	location.line = 1;
	const std::string text = decode_text_file(bytes, location);
	return Scanner(text, location, most_values).run();
}

} // namespace seglcd
