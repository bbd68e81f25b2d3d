// SPDX-License-Identifier: MIT
#include "lib/picture/terminal_picture.h"

#include "lib/base/text.h"
#include "lib/picture/terminal_digits.h"

#include <algorithm>

namespace seglcd {
namespace {

constexpr std::size_t margin = 2;
constexpr std::size_t least_columns = 12;
constexpr std::size_t least_glass = 20;
constexpr std::size_t field_gap = 4;
constexpr std::size_t legend_gap = 2;
constexpr std::size_t most_strays = 4;

/// Lays tiles out left to right, and starts a new line when one is full.
class Flow {
public:
	Flow(std::size_t width, const TerminalStyle &style) : width_(width), ascii_(style.ascii) {}

	bool fits(std::size_t width) const { return x_ + width <= width_; }
	std::size_t line_height() const { return page.height() - y_; }

	void add(Tile tile, std::size_t gap = 0)
	{
		tile.cut(width_, ascii_ ? U'~' : U'…');
		if (x_ > 0 && !fits(gap + tile.width()))
			new_line();
		x_ += x_ > 0 ? gap : 0;
		page.paste(x_, y_, tile);
		x_ += tile.width();
	}

	void new_line()
	{
		x_ = 0;
		y_ = page.height();
	}

	Tile page;

private:
	std::size_t width_;
	bool ascii_;
	std::size_t x_ = 0;
	std::size_t y_ = 0;
};

std::size_t width_of(const std::vector<Tile> &tiles)
{
	std::size_t width = 0;
	for (const Tile &tile : tiles)
		width += tile.width();
	return width;
}

char32_t square(bool lit, bool ascii)
{
	return (ascii ? U".#" : U"·■")[lit ? 1 : 0];
}

void add_bars(Flow &flow, const std::vector<Picture::Bar> &bars, const TerminalStyle &style)
{
	for (const Picture::Bar &bar : bars) {
		const Tile name = Tile::of_text(bar.name, Ink::label, style.ascii);
		if (!flow.fits(legend_gap + name.width() + 1 + bar.steps.size()))
			flow.new_line();
		flow.add(name, legend_gap);
		std::size_t gap = 1;
		for (const bool lit : bar.steps) {
			Tile step;
			step.put(0, 0, square(lit, style.ascii), lit ? Ink::lit : Ink::unlit);
			flow.add(step, gap);
			gap = 0;
		}
	}
}

/// What stands between two fields. A solid line would look like a stroke.
Tile divider(std::size_t height, bool ascii)
{
	Tile tile(field_gap, height);
	for (std::size_t y = 0; y < height; y++)
		tile.put(1, y, ascii ? U':' : U'┊', Ink::label);
	return tile;
}

Tile row_tile(const std::vector<Picture::Block> &row, std::size_t room, const TerminalStyle &style)
{
	std::size_t width = field_gap * (row.size() - 1);
	for (const Picture::Block &block : row)
		width += width_of(block_tiles(block, style, false));

	Flow flow(room, style);
	for (const Picture::Block &block : row) {
		const std::vector<Tile> tiles = block_tiles(block, style, width > room);
		if (!flow.fits(field_gap + width_of(tiles)))
			flow.new_line();
		else if (&block != &row.front())
			flow.add(divider(flow.line_height(), style.ascii));
		for (const Tile &tile : tiles)
			flow.add(tile);
	}
	return flow.page;
}

/// Rows end at one edge, as numbers do.
void add_rows(Tile &glass, const Picture &picture, std::size_t room, const TerminalStyle &style)
{
	std::vector<Tile> tiles;
	std::size_t right = 0;
	for (const auto &row : picture.rows)
		right = std::max(right, tiles.emplace_back(row_tile(row, room, style)).width());
	for (const Tile &tile : tiles)
		glass.paste(right - tile.width(),
			    glass.height() + (&tile == &tiles.front() ? 0 : 1), tile);
}

void add_pins(Flow &flow, const Picture::PinGrid &pins, const TerminalStyle &style)
{
	const auto label = [](const std::string &text) {
		return Tile::of_text(text, Ink::label, true);
	};
	Tile names = label("SEG");
	for (unsigned com = 0; com < pins.dots.height; com++)
		names.paste(0, com + 1, label(fmt::format("COM{}", com)));

	for (unsigned x = 0; x < pins.dots.width; x++) {
		Tile column = label(fmt::format("{:3}", pins.first_seg + x));
		for (unsigned com = 0; com < pins.dots.height; com++) {
			const bool lit = pins.dots.at(x, com);
			column.put(2, com + 1, square(lit, style.ascii),
				   lit ? Ink::lit : Ink::unlit);
		}
		if (x == 0 || !flow.fits(column.width())) {
			flow.new_line();
			flow.add(names);
		}
		flow.add(column);
	}
}

Tile icon_tile(const std::vector<Picture::Icon> &icons, std::size_t width, bool with_unlit,
	       const TerminalStyle &style)
{
	Flow flow(width, style);
	// The line stays when nothing is lit, so that a blinking icon does not move the frame.
	flow.page.grow(0, icons.empty() ? 0 : 1);
	for (const Picture::Icon &icon : icons) {
		if (icon.lit)
			flow.add(Tile::of_text("[" + icon.name + "]", Ink::lit, style.ascii));
		else if (with_unlit)
			flow.add(Tile::of_text(" " + icon.name + " ", Ink::unlit, style.ascii));
	}
	return flow.page;
}

/// In ASCII, sides would look like strokes.
Tile framed(const Tile &glass, bool ascii)
{
	const std::u32string_view glyphs = ascii ? U"==== =" : U"╭╮╰╯│─";
	const std::size_t right = glass.width() + 2 * margin - 1;
	const std::size_t bottom = glass.height() + 1;
	Tile tile;
	tile.paste(margin, 1, glass);
	for (const std::size_t y : {std::size_t{0}, bottom}) {
		for (std::size_t x = 1; x < right; x++)
			tile.put(x, y, glyphs[5], Ink::label);
		tile.put(0, y, glyphs[y == 0 ? 0 : 2], Ink::label);
		tile.put(right, y, glyphs[y == 0 ? 1 : 3], Ink::label);
	}
	for (std::size_t y = 1; y < bottom; y++)
		for (const std::size_t x : {std::size_t{0}, right})
			tile.put(x, y, glyphs[4], Ink::label);
	return tile;
}

std::string describe_strays(const std::vector<Pair> &strays)
{
	std::vector<std::string> names;
	for (std::size_t i = 0; i < std::min(strays.size(), most_strays); i++)
		names.push_back(fmt::format("SEG{} COM{}", strays[i].seg, strays[i].com));
	if (strays.size() > most_strays)
		names.push_back(fmt::format("and {} more", strays.size() - most_strays));
	return "also driven: " + join(names);
}

std::vector<std::string> lines_of(const Tile &tile, bool color)
{
	std::vector<std::string> lines(tile.height());
	for (std::size_t y = 0; y < lines.size(); y++)
		lines[y] = tile.line(y, color);
	return lines;
}

} // namespace

std::vector<std::string> draw_in_terminal(const Picture &picture, const TerminalStyle &style)
{
	const std::size_t room = std::max<std::size_t>(style.columns, least_columns) - 2 * margin;
	Flow flow(room, style);
	add_bars(flow, picture.bars, style);
	add_rows(flow.page, picture, room, style);
	if (picture.pins)
		add_pins(flow, *picture.pins, style);

	// The width does not depend on what is lit, so a live picture stands still.
	Tile &glass = flow.page;
	const Tile spread = icon_tile(picture.icons, room, true, style);
	const std::size_t wanted = spread.height() > 2 ? room : spread.width() / 2;
	std::size_t width = std::min(std::max({glass.width(), wanted, least_glass}), room);
	for (const Picture::Icon &icon : picture.icons)
		width = std::max(width, icon_tile({icon}, room, true, style).width());

	std::vector<Picture::Icon> listed = picture.icons;
	listed.insert(listed.end(), picture.loose_symbols.begin(), picture.loose_symbols.end());
	Tile icons = icon_tile(listed, width, style.color, style);
	if (style.rows > 0 && glass.height() + icons.height() + 2 > style.rows)
		icons = icon_tile(listed, width, false, style);
	glass.grow(width, 0);
	glass.paste(0, glass.height(), icons);

	std::vector<std::string> lines = lines_of(framed(glass, style.ascii), style.color);
	if (!picture.strays.empty())
		for (std::string &line : wrap_text(describe_strays(picture.strays), style))
			lines.push_back(std::move(line));
	return lines;
}

std::vector<std::string> wrap_text(std::string_view text, const TerminalStyle &style)
{
	Flow flow(std::max<std::size_t>(style.columns, least_columns), style);
	for (const std::string_view word : split(text, ' '))
		flow.add(Tile::of_text(word, Ink::label, style.ascii), 1);
	return lines_of(flow.page, false);
}

} // namespace seglcd
