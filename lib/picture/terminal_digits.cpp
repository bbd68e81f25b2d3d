// SPDX-License-Identifier: MIT
// Digits are five rows of line-drawing characters that join up where strokes meet.
#include "lib/picture/terminal_digits.h"

#include "lib/base/text.h"

namespace seglcd {
namespace {

constexpr unsigned digit_rows = 5;

// The arms of a cell are an index into these.
constexpr unsigned up = 1, right = 2, down = 4, left = 8;
constexpr std::u32string_view heavy_lines = U" ╹╺┗╻┃┏┣╸┛━┻┓┫┳╋";
constexpr std::u32string_view light_lines = U" ╵╶└╷│┌├╴┘─┴┐┤┬┼";
constexpr std::u32string_view ascii_lines = U" |-+||++-+-+++++";

/// A stroke between two of the nine corners of a starburst, going right or down.
struct Line {
	Parts part;
	unsigned x;
	unsigned y;
	unsigned direction;
};

constexpr Line lines[] = {
	{strokes("a1"), 0, 0, right}, {strokes("a2"), 1, 0, right}, {strokes("g1"), 0, 1, right},
	{strokes("g2"), 1, 1, right}, {strokes("d1"), 0, 2, right}, {strokes("d2"), 1, 2, right},
	{strokes("f"), 0, 0, down},   {strokes("i"), 1, 0, down},   {strokes("b"), 2, 0, down},
	{strokes("e"), 0, 1, down},   {strokes("l"), 1, 1, down},   {strokes("c"), 2, 1, down},
};

/// `half` is the number of columns from the side of the digit to its middle.
void trace(Tile &tile, Parts parts, unsigned half, std::u32string_view glyphs, Ink ink)
{
	unsigned arms[digit_rows][digit_rows] = {};
	for (const Line &line : lines) {
		if ((parts & line.part) == 0)
			continue;
		const bool across = line.direction == right;
		unsigned x = line.x * half;
		unsigned y = line.y * 2;
		for (unsigned step = 0; step < (across ? half : 2); step++) {
			arms[y][x] |= line.direction;
			(across ? x : y)++;
			arms[y][x] |= across ? left : up;
		}
	}
	for (unsigned y = 0; y < digit_rows; y++)
		for (unsigned x = 0; x <= 2 * half; x++)
			if (arms[y][x] != 0)
				tile.put(x, y, glyphs[arms[y][x]], ink);
}

void put_diagonals(Tile &tile, Parts lit, bool ascii)
{
	const auto put = [&](std::string_view name, unsigned x, unsigned y) {
		if ((lit & parts_named(name)) != 0)
			tile.put(x, y, (ascii ? U"\\/" : U"╲╱")[x == y ? 0 : 1], Ink::lit);
	};
	put("h", 1, 1);
	put("j", 3, 1);
	put("m", 1, 3);
	put("k", 3, 3);

	const bool falls = (lit & strokes("hk")) == strokes("hk");
	const bool rises = (lit & strokes("jm")) == strokes("jm");
	if ((falls || rises) && (lit & strokes("gil")) == 0)
		tile.put(2, 2, (ascii ? U" \\/X" : U" ╲╱╳")[(falls ? 1 : 0) + (rises ? 2 : 0)],
			 Ink::lit);
}

void put_dot(Tile &tile, std::size_t x, std::size_t y, bool lit, const TerminalStyle &style)
{
	if (lit)
		tile.put(x, y, style.ascii ? U'o' : U'●', Ink::lit);
	else if (style.color)
		tile.put(x, y, style.ascii ? U'.' : U'·', Ink::unlit);
}

Tile figure_tile(const Picture::Figure &figure, const TerminalStyle &style, bool compact)
{
	const unsigned half = figure.slim() ? 0 : compact && !figure.starburst() ? 1 : 2;
	Tile tile(2 * half + 1, digit_rows);
	// Unlit inner strokes would crowd the glyph.
	if (style.color)
		trace(tile, figure.parts & seven_strokes, half,
		      style.ascii ? ascii_lines : light_lines, Ink::unlit);
	trace(tile, figure.lit, half, style.ascii ? ascii_lines : heavy_lines, Ink::lit);
	put_diagonals(tile, figure.lit, style.ascii);

	const bool colon = (figure.parts & colon_part) != 0;
	const std::size_t x = tile.width() + (colon && !compact ? 1 : 0);
	if ((figure.parts & point_part) != 0)
		put_dot(tile, x, figure.point_at_top ? 0 : 4, (figure.lit & point_part) != 0,
			style);
	if (colon)
		for (const unsigned y : {1, 3})
			put_dot(tile, x, y, (figure.lit & colon_part) != 0, style);
	if (figure.degree.value_or(false))
		tile.put(x, figure.point_at_top ? 4 : 0, style.ascii ? U'\'' : U'°', Ink::lit);
	tile.grow(x + (compact ? 1 : 2), digit_rows);
	return tile;
}

Tile minus_tile(bool lit, const TerminalStyle &style, bool compact)
{
	Tile tile(compact ? 3 : 4, digit_rows);
	const char32_t glyph = style.ascii ? U'-' : lit ? U'━' : U'─';
	if (lit || style.color)
		for (std::size_t x = 0; x + 1 < tile.width(); x++)
			tile.put(x, 2, glyph, lit ? Ink::lit : Ink::unlit);
	return tile;
}

char32_t braille(const Picture::Dots &dots, unsigned x, unsigned y)
{
	constexpr unsigned bits[4][2] = {{0x01, 0x08}, {0x02, 0x10}, {0x04, 0x20}, {0x40, 0x80}};
	unsigned pattern = 0;
	for (unsigned row = 0; row < 4; row++)
		for (unsigned column = 0; column < 2; column++)
			pattern |= dots.at(x + column, y + row) ? bits[row][column] : 0;
	return pattern == 0 ? U' ' : U'\u2800' + pattern;
}

std::vector<Tile> dot_tiles(const Picture::Dots &dots, const TerminalStyle &style, bool compact)
{
	const unsigned across = compact && !style.ascii ? 2 : 1;
	const unsigned deep = style.ascii ? 1 : 2 * across;
	const auto glyph_at = [&](unsigned x, unsigned y) -> char32_t {
		if (style.ascii)
			return dots.at(x, y) ? U'#' : U' ';
		if (compact)
			return braille(dots, x, y);
		return U" ▀▄█"[(dots.at(x, y) ? 1 : 0) + (dots.at(x, y + 1) ? 2 : 0)];
	};

	std::vector<Tile> tiles;
	for (unsigned x = 0; x < dots.width; x += across) {
		Tile &column = tiles.emplace_back(1, (dots.height + deep - 1) / deep);
		for (unsigned y = 0; y < dots.height; y += deep) {
			if (const char32_t glyph = glyph_at(x, y); glyph != U' ')
				column.put(0, y / deep, glyph, Ink::lit);
			else
				put_dot(column, 0, y / deep, false, style);
		}
	}
	return tiles;
}

Tile unit_text(std::string_view unit, bool ascii)
{
	constexpr std::u32string_view signs = U"°µ²³";
	std::u32string text = decode_utf8(unit);
	for (char32_t &character : text)
		if (const std::size_t at = signs.find(character); ascii && at != signs.npos)
			character = U"'u23"[at];
	return Tile::of_text(encode_utf8(text), Ink::lit, ascii);
}

/// The unit stands on the field's base line.
Tile unit_tile(const Picture::Block &block, const Tile &last, bool ascii)
{
	const std::size_t x = block.figures.empty() ? 1 : 0;
	Tile tile;
	for (const std::string &unit : block.room_for)
		tile.grow(x + unit_text(unit, ascii).width(), last.height());
	tile.paste(x, last.height() - 1, unit_text(block.unit, ascii));
	return tile;
}

} // namespace

std::vector<Tile> block_tiles(const Picture::Block &block, const TerminalStyle &style, bool compact)
{
	std::vector<Tile> tiles = dot_tiles(block.dots, style, compact);
	if (block.minus)
		tiles.push_back(minus_tile(*block.minus, style, compact));
	for (const Picture::Figure &figure : block.figures)
		tiles.push_back(figure_tile(figure, style, compact));
	if (!block.room_for.empty() && !tiles.empty())
		tiles.push_back(unit_tile(block, tiles.back(), style.ascii));
	return tiles;
}

} // namespace seglcd
