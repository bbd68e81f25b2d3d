// SPDX-License-Identifier: MIT
#include "lib/base/text.h"

#include <algorithm>
#include <charconv>
#include <fmt/core.h>
#include <numeric>
#include <system_error>
#include <utf8proc.h>

namespace seglcd {
namespace {

/// Returns the length of the first character, or 0 if it is not valid.
std::size_t first_character(std::string_view text, char32_t &character)
{
	utf8proc_int32_t code = 0;
	const auto length =
		utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t *>(text.data()),
				 static_cast<utf8proc_ssize_t>(text.size()), &code);
	character = length > 0 ? code : replacement_character;
	return length > 0 ? length : 0;
}

bool invisible(char32_t character)
{
	switch (utf8proc_category(static_cast<utf8proc_int32_t>(character))) {
	case UTF8PROC_CATEGORY_CC:
	case UTF8PROC_CATEGORY_CF:
	case UTF8PROC_CATEGORY_CN:
	case UTF8PROC_CATEGORY_ZL:
	case UTF8PROC_CATEGORY_ZP:
		return true;
	default:
		return false;
	}
}

std::size_t edit_distance(std::string_view a, std::string_view b)
{
	std::vector<std::size_t> row(b.size() + 1);
	std::iota(row.begin(), row.end(), 0);
	for (const char letter : a) {
		std::size_t diagonal = row[0]++;
		for (std::size_t i = 1; i < row.size(); i++) {
			const std::size_t replace = diagonal + (letter != b[i - 1] ? 1 : 0);
			diagonal = row[i];
			row[i] = std::min({replace, row[i] + 1, row[i - 1] + 1});
		}
	}
	return row.back();
}

} // namespace

std::size_t utf8_sequence(std::string_view text)
{
	char32_t character = 0;
	return first_character(text, character);
}

bool valid_utf8(std::string_view text)
{
	while (const std::size_t length = utf8_sequence(text))
		text.remove_prefix(length);
	return text.empty();
}

std::u32string decode_utf8(std::string_view text)
{
	std::u32string result;
	while (!text.empty()) {
		char32_t character = 0;
		text.remove_prefix(std::max<std::size_t>(first_character(text, character), 1));
		result += character;
	}
	return result;
}

std::string encode_utf8(std::u32string_view text)
{
	std::string result;
	for (const char32_t character : text) {
		utf8proc_uint8_t bytes[4];
		const auto length =
			utf8proc_encode_char(static_cast<utf8proc_int32_t>(character), bytes);
		result.append(reinterpret_cast<const char *>(bytes), length);
	}
	return result;
}

std::string printable(std::string_view text)
{
	std::string result;
	while (!text.empty()) {
		char32_t character = 0;
		const std::size_t length = first_character(text, character);
		if (length > 0 && !invisible(character))
			result += text.substr(0, length);
		else if (length <= 1)
			result += fmt::format("\\x{:02x}", static_cast<unsigned char>(text[0]));
		else
			result += fmt::format("\\u{:04x}", static_cast<unsigned>(character));
		text.remove_prefix(std::max<std::size_t>(length, 1));
	}
	return result;
}

std::string quote(std::string_view text)
{
	constexpr std::size_t longest = 80;
	std::size_t end = 0;
	while (end < text.size() && end < longest)
		end += std::max<std::size_t>(utf8_sequence(text.substr(end)), 1);
	return fmt::format("\"{}{}\"", printable(text.substr(0, end)),
			   end < text.size() ? "..." : "");
}

std::string_view trim(std::string_view text)
{
	constexpr std::string_view space = " \t\r\n";
	const std::size_t first = text.find_first_not_of(space);
	if (first == std::string_view::npos)
		return {};
	return text.substr(first, text.find_last_not_of(space) - first + 1);
}

std::string trim_lower(std::string_view name)
{
	std::u32string characters = decode_utf8(name);
	for (char32_t &character : characters) {
		if (character == U'\u00A0')
			character = U' ';
		character = utf8proc_tolower(static_cast<utf8proc_int32_t>(character));
	}
	return std::string(trim(encode_utf8(characters)));
}

std::vector<std::string_view> split(std::string_view text, char separator)
{
	std::vector<std::string_view> parts;
	for (;;) {
		const std::size_t end = text.find(separator);
		parts.push_back(text.substr(0, end));
		if (end == std::string_view::npos)
			return parts;
		text.remove_prefix(end + 1);
	}
}

std::string join(const std::vector<std::string> &items, std::string_view separator)
{
	std::string result;
	for (const std::string &item : items) {
		if (&item != items.data())
			result += separator;
		result += item;
	}
	return result;
}

std::string alternatives(const std::vector<std::string> &items)
{
	if (items.size() < 2)
		return join(items);
	return join({items.begin(), items.end() - 1}) + " or " + items.back();
}

std::optional<unsigned> parse_unsigned(std::string_view text, int base)
{
	unsigned value = 0;
	const auto result = std::from_chars(text.begin(), text.end(), value, base);
	if (result.ec != std::errc() || result.ptr != text.end())
		return std::nullopt;
	return value;
}

std::string suggest(std::string_view name, const std::vector<std::string> &known)
{
	constexpr std::size_t longest_name = 64;
	constexpr std::size_t longest_list = 24;
	const std::string *nearest = nullptr;
	std::size_t best = std::min<std::size_t>(name.size(), 3 + name.size() / 6);

	name = name.substr(0, longest_name);
	for (const std::string &candidate : known) {
		const std::size_t distance = edit_distance(name, candidate);
		if (distance < best) {
			best = distance;
			nearest = &candidate;
		}
	}
	if (nearest)
		return fmt::format("; did you mean {}?", quote(*nearest));
	if (known.empty() || known.size() > longest_list)
		return "";
	return "; choose from " + join(known);
}

std::string errno_text(int error)
{
	return std::generic_category().message(error);
}

} // namespace seglcd
