// SPDX-License-Identifier: MIT
#include "lib/picture/svg.h"

#include "lib/base/text.h"
#include "lib/picture/svg_outline.h"

#include <algorithm>
#include <cmath>

namespace seglcd {
namespace {

constexpr int bezel = 12;
constexpr int padding = 26;
constexpr int row_gap = 18;
constexpr int field_gap = 72;
constexpr int unit_gap = 10;
constexpr int least_width = 180;
constexpr int legend_height = 20;
constexpr int legend_gap = 7;
constexpr int bar_gap = 22;
constexpr int step_pitch = 12;
constexpr int pin_pitch = 22;
/// Of the 13 px monospaced font, with a little to spare.
constexpr int letter_width = 8;
constexpr int unit_font_size = 32;
constexpr int unit_letter_width = 20;
/// A glass with more icons than this shows only those that are lit.
constexpr std::size_t most_icons = 16;
/// Unlit strokes are fainter than unlit legends, which are thin and must still be legible.
constexpr double unlit_stroke_share = 0.36;

// The arguments: outer size (0, 1), bezel (2), glass size (3, 4), the corner of the content (5),
// title (6), and the lit, unlit and printed elements (7, 8, 9).
constexpr std::string_view document =
	R"svg(<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"
 width="{0}" height="{1}" viewBox="0 0 {0} {1}" role="img">
<title>{6}</title>
<defs>
<linearGradient id="case" x2="0" y2="1"><stop stop-color="#454b52"/>
<stop offset="1" stop-color="#1d2024"/></linearGradient>
<linearGradient id="glass" x2=".25" y2="1"><stop stop-color="#cbd8b4"/>
<stop offset="1" stop-color="#a9bb94"/></linearGradient>
<g id="lit">
{7}</g>
</defs>
<rect width="{0}" height="{1}" rx="18" fill="url(#case)"/>
<rect x="{2}" y="{2}" width="{3}" height="{4}" rx="8" fill="url(#glass)"/>
<rect x="{2}" y="{2}" width="{3}" height="{4}" rx="8" fill="none" stroke="#000"
 stroke-opacity=".25" stroke-width="4"/>
<g transform="translate({5} {5})" color="#17211a" fill="#17211a" text-anchor="middle"
 font-family="DejaVu Sans Mono,Menlo,Consolas,monospace" font-size="13" font-weight="bold">
<g id="unlit" opacity=".24">
{8}</g>
<g id="print" opacity=".6">
{9}</g>
<use xlink:href="#lit" x="2" y="2.5" opacity=".14"/>
<use xlink:href="#lit"/>
</g>
</svg>
)svg";

std::string escape(std::string_view safe_text)
{
	std::string result;
	for (const char character : safe_text) {
		if (std::string_view("<>&\"'").find(character) != std::string_view::npos)
			result += fmt::format("&#{};", static_cast<int>(character));
		else
			result += character;
	}
	return result;
}

int columns_of(std::string_view safe_text)
{
	unsigned columns = 0;
	for (const char32_t character : decode_utf8(safe_text))
		columns += character_width(character);
	return static_cast<int>(columns);
}

/// A name as a glass would print it.
struct Legend {
	explicit Legend(std::string name)
	{
		for (char &letter : name) {
			if (letter >= 'a' && letter <= 'z')
				letter -= 'a' - 'A';
			else if (letter == '_')
				letter = ' ';
		}
		name = printable(name);
		width = letter_width * columns_of(name);
		markup = escape(name);
	}

	std::string at(int x, int y) const
	{
		return fmt::format("<text x=\"{}\" y=\"{}\">{}</text>\n", x + width / 2, y + 15,
				   markup);
	}

	std::string markup;
	int width = 0;
};

std::string box(int x, int y, int width)
{
	return fmt::format("<rect x=\"{}\" y=\"{}\" width=\"{}\" height=\"{}\" rx=\"4\" "
			   "fill=\"none\" stroke=\"currentColor\" stroke-width=\"1.5\"/>\n",
			   x, y, width, legend_height);
}

std::string path(const std::string &data, double opacity)
{
	return data.empty() ? ""
			    : fmt::format("<path opacity=\"{:g}\" d=\"{}\"/>\n", opacity, data);
}

int unit_room(const Picture::Block &block)
{
	int room = 0;
	for (const std::string &unit : block.room_for)
		room = std::max(room, unit_gap + unit_letter_width * columns_of(unit));
	return room;
}

int row_width(const std::vector<Picture::Block> &row)
{
	Outlines scratch;
	int width = -field_gap;
	for (const Picture::Block &block : row)
		width += field_gap + outline_block(scratch, block, 0, 0).width + unit_room(block);
	return width;
}

int widest_row(const Picture &picture)
{
	int width = 0;
	for (const auto &row : picture.rows)
		width = std::max(width, row_width(row));
	return width;
}

int steps_width(const Picture::Bar &bar)
{
	return static_cast<int>(bar.steps.size()) * step_pitch + 5;
}

int bar_width(const Picture::Bar &bar)
{
	return Legend(bar.name).width + legend_gap + steps_width(bar);
}

int icon_width(const Picture::Icon &icon)
{
	return Legend(icon.name).width + 12;
}

int pins_width(const Picture::PinGrid &pins)
{
	return static_cast<int>(pins.dots.width + 2) * pin_pitch;
}

std::vector<Picture::Icon> listed_icons(const Picture &picture)
{
	std::vector<Picture::Icon> icons = picture.icons;
	if (icons.size() > most_icons)
		std::erase_if(icons, [](const Picture::Icon &icon) { return !icon.lit; });
	icons.insert(icons.end(), picture.loose_symbols.begin(), picture.loose_symbols.end());
	return icons;
}

int content_width(const Picture &picture)
{
	int width = std::max(widest_row(picture),
			     picture.pins ? pins_width(*picture.pins) : least_width);
	for (const Picture::Bar &bar : picture.bars)
		width = std::max(width, bar_width(bar));
	double area = 0;
	for (const Picture::Icon &icon : listed_icons(picture)) {
		width = std::max(width, icon_width(icon));
		area += (icon_width(icon) + legend_gap) * (legend_height + legend_gap);
	}
	// Many icons make a block three times as wide as it is high.
	return std::max(width, static_cast<int>(std::sqrt(3 * area)));
}

/// The content of the glass, drawn from the top down.
class SvgWriter {
public:
	explicit SvgWriter(const Picture &picture) : width_(content_width(picture))
	{
		flow(picture.bars, bar_width, bar_gap, true);
		for (const auto &row : picture.rows)
			draw(row, (width_ + widest_row(picture)) / 2);
		if (picture.pins)
			draw(*picture.pins);
		flow(listed_icons(picture), icon_width, legend_gap, false);
	}

	std::string finish(std::string_view title) const
	{
		const int width = width_ + 2 * padding;
		const int height = y_ - row_gap + 2 * padding;
		return fmt::format(document, width + 2 * bezel, height + 2 * bezel, bezel, width,
				   height, bezel + padding, escape(printable(title)),
				   path(shapes_.lit, 1) + legends_.lit,
				   path(shapes_.unlit, unlit_stroke_share) + legends_.unlit,
				   print_);
	}

private:
	/// Fills lines with items, which stand to the right or in the middle.
	template <typename Item>
	void flow(const std::vector<Item> &items, int (*measure)(const Item &), int gap, bool right)
	{
		for (std::size_t next = 0; next < items.size();) {
			std::size_t end = next + 1;
			int used = measure(items[next]);
			while (end < items.size() && used + gap + measure(items[end]) <= width_)
				used += gap + measure(items[end++]);
			for (int x = (width_ - used) / (right ? 1 : 2); next < end; next++) {
				draw(items[next], x);
				x += measure(items[next]) + gap;
			}
			y_ += legend_height + (next < items.size() ? legend_gap : row_gap);
		}
	}

	void draw(const Picture::Bar &bar, int x)
	{
		const Legend name(bar.name);
		print_ += name.at(x, y_);
		x += name.width + legend_gap;
		print_ += box(x, y_, steps_width(bar));
		for (const bool lit : bar.steps) {
			shapes_.of(lit) += fmt::format("M{} {}h9v12h-9z", x + 4, y_ + 4);
			x += step_pitch;
		}
	}

	void draw(const Picture::Icon &icon, int x)
	{
		legends_.of(icon.lit) +=
			box(x, y_, icon_width(icon)) + Legend(icon.name).at(x + 6, y_);
	}

	/// Rows end at one edge, as numbers do, and their fields stand on one base line.
	void draw(const std::vector<Picture::Block> &row, int right)
	{
		Outlines scratch;
		int height = 0;
		for (const Picture::Block &block : row)
			height = std::max(height, outline_block(scratch, block, 0, 0).height);
		int x = right - row_width(row);
		for (const Picture::Block &block : row) {
			const Size size = outline_block(scratch, block, 0, 0);
			outline_block(shapes_, block, x, y_ + height - size.height);
			x += size.width;
			if (!block.unit.empty())
				legends_.lit +=
					fmt::format("<text x=\"{}\" y=\"{}\" font-size=\"{}\" "
						    "text-anchor=\"start\">{}</text>\n",
						    x + unit_gap, y_ + height - 2, unit_font_size,
						    escape(printable(block.unit)));
			x += unit_room(block) + field_gap;
			if (&block != &row.back())
				print_ += fmt::format("<path d=\"M{} {}h2v{}h-2z\"/>\n",
						      x - field_gap / 2 - 1, y_ - 6, height + 12);
		}
		y_ += height + row_gap;
	}

	void draw(const Picture::PinGrid &pins)
	{
		const auto left = [](unsigned x) { return static_cast<int>(x + 2) * pin_pitch; };
		print_ += Legend("SEG").at(0, y_);
		for (unsigned x = 0; x < pins.dots.width; x++) {
			const Legend number(std::to_string(pins.first_seg + x));
			print_ += number.at(left(x) + 9 - number.width / 2, y_);
		}
		for (unsigned com = 0; com < pins.dots.height; com++) {
			y_ += pin_pitch;
			print_ += Legend(fmt::format("COM{}", com)).at(0, y_);
			for (unsigned x = 0; x < pins.dots.width; x++)
				shapes_.of(pins.dots.at(x, com)) +=
					fmt::format("M{} {}h18v18h-18z", left(x), y_ + 1);
		}
		y_ += pin_pitch + row_gap;
	}

	int width_;
	int y_ = 0;
	Outlines shapes_;
	Outlines legends_; ///< Elements, not path data.
	std::string print_;
};

} // namespace

std::string draw_as_svg(const Picture &picture, std::string_view title)
{
	return SvgWriter(picture).finish(title);
}

} // namespace seglcd
