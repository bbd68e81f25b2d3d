// SPDX-License-Identifier: MIT
#include "lib/toml/toml_node.h"

#include "lib/base/text.h"

#include <algorithm>
#include <climits>

namespace seglcd {
namespace {

std::string spell(const TomlNode &node)
{
	switch (node.kind) {
	case TomlNode::Kind::table:
		return "a table";
	case TomlNode::Kind::array:
		return "a list";
	case TomlNode::Kind::string:
		return quote(node.text);
	default:
		return node.word();
	}
}

[[noreturn]] void mismatch(const TomlNode &node, std::string_view wanted)
{
	node.location.fail("{} must be {}, not {}", quote(node.key), wanted, spell(node));
}

} // namespace

std::string Location::describe(std::string_view cause) const
{
	if (!file)
		return std::string(cause);
	return fmt::format("{}:{}: {}", printable(*file), std::max(line, 1U), cause);
}

bool Location::operator==(const Location &other) const
{
	return line == other.line &&
	       (file && other.file ? *file == *other.file : file == other.file);
}

TomlNode TomlNode::of_string(std::string value)
{
	return {.kind = Kind::string, .text = std::move(value)};
}

TomlNode TomlNode::of_integer(std::int64_t value)
{
	return {.kind = Kind::integer, .whole = value};
}

TomlNode TomlNode::of_real(double value)
{
	return {.kind = Kind::real, .fraction = value};
}

TomlNode TomlNode::of_boolean(bool value)
{
	return {.kind = Kind::boolean, .whole = value};
}

void TomlNode::set(std::string name, TomlNode value)
{
	value.key = std::move(name);
	push(std::move(value));
}

const std::string &TomlNode::string() const
{
	if (kind != Kind::string)
		mismatch(*this, "text in quotes");
	return text;
}

unsigned TomlNode::number(unsigned least, unsigned most) const
{
	std::optional<std::int64_t> value;
	if (kind == Kind::integer) {
		value = whole;
	} else if (kind == Kind::real || kind == Kind::string) {
		// As word() spells it, 17.0 is 17.
		const std::string digits = word();
		value = digits.starts_with("0x") ? parse_unsigned(digits.substr(2), 16)
						 : parse_unsigned(digits);
		// i2cdetect prints an address without its 0x.
		if (!value && key == "address")
			value = parse_unsigned(digits, 16);
	}
	if (!value || *value < least || *value > most)
		mismatch(*this, fmt::format("a whole number from {} to {}", least, most));
	return static_cast<unsigned>(*value);
}

double TomlNode::real() const
{
	if (kind == Kind::integer)
		return static_cast<double>(whole);
	if (kind != Kind::real)
		mismatch(*this, "a number");
	return fraction;
}

bool TomlNode::boolean() const
{
	return choice({"true", "false"}) == 0;
}

std::string TomlNode::word() const
{
	switch (kind) {
	case Kind::string:
		return trim_lower(text);
	case Kind::integer:
		return std::to_string(whole);
	case Kind::real:
		return fmt::format("{}", fraction);
	case Kind::boolean:
		return whole != 0 ? "true" : "false";
	default:
		mismatch(*this, "a single value");
	}
}

unsigned TomlNode::choice(const std::vector<std::string> &choices) const
{
	const auto found = std::ranges::find(choices, word());
	if (found == choices.end())
		mismatch(*this, alternatives(choices));
	return found - choices.begin();
}

const std::vector<TomlNode> &TomlNode::items() const
{
	if (kind != Kind::array)
		mismatch(*this, "a list");
	return children;
}

const std::vector<TomlNode> &TomlNode::entries() const
{
	if (kind != Kind::table)
		mismatch(*this, "a table");
	return children;
}

const TomlNode *TomlNode::find(std::string_view name) const
{
	const auto found = std::ranges::find(entries(), name, &TomlNode::key);
	return found == children.end() ? nullptr : &*found;
}

const TomlNode &TomlNode::require(std::string_view name) const
{
	const TomlNode *found = find(name);
	if (!found)
		location.fail("the key {} is missing{}", quote(name),
			      key.empty() ? "" : " from " + quote(key));
	return *found;
}

void TomlNode::allow(const std::vector<std::string> &names) const
{
	for (const TomlNode &entry : entries())
		if (std::ranges::find(names, entry.key) == names.end())
			entry.location.fail("unknown key {}{}", quote(entry.key),
					    suggest(entry.key, names));
}

void TomlNode::check_format(unsigned newest) const
{
	const TomlNode *format = find("format");
	if (format && format->number(1, INT_MAX) > newest)
		format->location.fail("format {} is newer than this seglcd, which reads format {}; "
				      "upgrade seglcd",
				      format->word(), newest);
}

} // namespace seglcd
