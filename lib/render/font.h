// SPDX-License-Identifier: MIT
#pragma once

#include "lib/panel/panel.h"

#include <array>
#include <cstdint>

namespace seglcd {

inline constexpr unsigned dot_glyph_width = 5;
inline constexpr unsigned dot_glyph_height = 7;

/// Reduces UTF-8 to what the fonts have: printable ASCII, the degree sign, the characters of
/// `own`, and the replacement character as the stand-in for all else. Letters lose their accents.
/// Any line end becomes a line feed.
std::u32string to_font_text(std::string_view text, const Font &own = {});

/// The strokes with which this digit draws a character of to_font_text() exactly, if it can.
std::optional<Parts> glyph_for(const Digit &digit, char32_t character, const Font &own = {});
/// Likewise, but only a numeral gets the shape of one.
std::optional<Parts> unambiguous_glyph_for(const Digit &digit, char32_t character, const Font &own);

constexpr bool is_numeral(char32_t character)
{
	return character >= U'0' && character <= U'9';
}

/// A character's 5x7 dots, as seven rows of '#' and '.' with a space between them.
std::string_view dot_glyph(char32_t character);
/// For to_font_text(): the characters that only the dot font has. They have no strokes.
const Font &dot_extras();

/// A character of any dot font.
struct DotGlyph {
	unsigned width = 0;
	std::array<std::uint16_t, 16> rows{}; ///< Bit 0 is the rightmost dot.
	bool combining = false;		      ///< It is drawn over the character before.
};

/// Where a font's table has a character: ASCII from the space on, the degree sign, the stand-in.
constexpr std::size_t glyph_index(char32_t character)
{
	if (character >= U' ' && character <= U'~')
		return character - U' ';
	return character == U'°' ? 95 : 96;
}

inline constexpr std::size_t glyph_count = 97;

} // namespace seglcd
