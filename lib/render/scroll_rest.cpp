// SPDX-License-Identifier: MIT
#include "lib/render/scroll_rest.h"

#include "lib/render/font.h"

#include <cctype>

namespace seglcd {
namespace {

bool numeral_at(std::u32string_view text, std::size_t at)
{
	return at < text.size() && is_numeral(text[at]);
}

bool follows_word(std::u32string_view text, std::size_t at)
{
	const char32_t before = at > 0 ? text[at - 1] : U' ';
	return before == U'°' || before == U'%' ||
	       (before < 0x80 && std::isalnum(static_cast<int>(before)) != 0);
}

bool is_leading_point(std::u32string_view text, std::size_t at)
{
	return numeral_at(text, at + 1) && text[at] == U'.' && !follows_word(text, at);
}

bool is_sign(std::u32string_view text, std::size_t at)
{
	return (numeral_at(text, at + 1) || is_leading_point(text, at + 1)) && text[at] == U'-' &&
	       !follows_word(text, at);
}

bool in_number(std::u32string_view text, std::size_t at)
{
	const bool inner_mark = at > 0 && numeral_at(text, at - 1) && numeral_at(text, at + 1) &&
				(text[at] == U'.' || text[at] == U',' || text[at] == U':');
	return numeral_at(text, at) || inner_mark || is_leading_point(text, at) ||
	       is_sign(text, at);
}

} // namespace

TextRange number_across(std::u32string_view text, std::size_t at)
{
	TextRange number{at, at};
	while (number.first > 0 && in_number(text, number.first - 1))
		number.first--;
	while (in_number(text, number.last))
		number.last++;
	return number.first < at && at < number.last ? number : TextRange{};
}

bool passes_for_minus(std::u32string_view text, std::size_t at)
{
	const std::size_t next = text.find_first_not_of(U" .", at + 1);
	return numeral_at(text, next) && !is_sign(text, at);
}

} // namespace seglcd
