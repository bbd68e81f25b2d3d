// SPDX-License-Identifier: MIT
#include "cli/wizard/diagrams.h"

#include "lib/base/text.h"
#include "lib/picture/terminal_digits.h"

namespace seglcd::mapping {
namespace {

constexpr std::size_t margin = 4;
constexpr std::size_t group_gap = 3;
constexpr std::size_t number_column = 2;

Tile digit_tile(Parts lit, const TerminalStyle &style)
{
	return block_tiles({.figures = {{.parts = all_strokes, .lit = lit}}}, style, false).front();
}

std::string text_of(const Tile &tile)
{
	std::string text;
	for (std::size_t y = 0; y < tile.height(); y++)
		text += tile.line(y, false) + '\n';
	return text;
}

} // namespace

std::string stroke_diagram()
{
	return R"(     --a--             -a1-a2-        Type the digit's position and the stroke:
    f     b  colon    f h i j b         2a        the top of digit 2
     --g--             -g1-g2-          2dp       the point to its right
    e     c           e m l k c         1b+1c     two things at once
     --d--  dp         -d1-d2-          battery1  a symbol: make up a name
  plain digit      starburst digit      none      nothing is lit
)";
}

std::string draw_digits(const std::vector<Group> &groups, const Figures &figures,
			const TerminalStyle &style)
{
	Tile page;
	std::size_t x = 0;
	std::size_t y = 0;
	unsigned row = 0;
	for (const Group &group : groups) {
		for (unsigned digit = group.first; digit < group.first + group.count; digit++) {
			Tile tile =
				digit_tile(figures.contains(digit) ? figures.at(digit) : 0, style);
			tile.paste(number_column, tile.height(),
				   Tile::of_text(std::to_string(digit), Ink::label, true));
			if (group.row != row || x + tile.width() > style.columns) {
				row = group.row;
				x = margin;
				y = page.height();
			}
			page.paste(x, y, tile);
			x += tile.width();
		}
		x += group_gap;
	}
	return text_of(page);
}

std::string draw_named(const std::vector<Group> &groups, const std::vector<std::string> &names,
		       const TerminalStyle &style)
{
	Figures figures;
	std::set<std::string> others;
	for (const std::string &name : names) {
		const auto part = parse_part_name(name);
		if (part && (part->parts & all_strokes) != 0)
			figures[part->digit] |= part->parts;
		else
			others.insert(name);
	}
	std::string text = draw_digits(groups, figures, style);
	if (!others.empty())
		text += paragraph("Also lit: " + join({others.begin(), others.end()}, " "), style);
	return text;
}

std::string draw_figure(Parts parts, const TerminalStyle &style)
{
	Tile page;
	page.paste(margin, 0, digit_tile(parts, style));
	return text_of(page);
}

std::string paragraph(std::string_view text, const TerminalStyle &style)
{
	return join(wrap_text(text, style), "\n") + '\n';
}

} // namespace seglcd::mapping
