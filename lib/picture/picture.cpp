// SPDX-License-Identifier: MIT
#include "lib/picture/picture.h"

#include "lib/panel/rotation.h"

#include <algorithm>
#include <bit>
#include <set>
#include <utf8proc.h>

namespace seglcd {
namespace {

const std::vector<Pair> &pairs_of(const Panel &panel, const Digit &digit, Parts part)
{
	return panel.elements[digit.elements[std::countr_zero(part)]].pairs;
}

bool point_is_lower_dot(const Panel &panel, const Digit &digit)
{
	const std::vector<Pair> &point = pairs_of(panel, digit, point_part);
	const std::vector<Pair> &colon = pairs_of(panel, digit, colon_part);
	return point.size() < colon.size() && std::ranges::all_of(point, [&](Pair pair) {
		       return std::ranges::find(colon, pair) != colon.end();
	       });
}

Picture::Figure figure_of(const Panel &panel, const Digit &digit, const Frame &frame)
{
	Picture::Figure figure{.parts = digit.parts, .point_at_top = digit.upside_down};
	for (std::size_t part = 0; part < part_names.size(); part++)
		if ((digit.parts >> part & 1U) != 0 && panel.shows(frame, digit.elements[part]))
			figure.lit |= Parts{1} << part;

	for (const Parts whole : {strokes("a"), strokes("d"), strokes("g")}) {
		const Parts left = whole & -whole;
		if ((digit.parts & whole) != whole ||
		    pairs_of(panel, digit, left) != pairs_of(panel, digit, whole & ~left))
			figure.halves |= whole & digit.parts;
	}

	constexpr Parts marks = point_part | colon_part;
	if ((figure.lit & marks) == marks && point_is_lower_dot(panel, digit))
		figure.lit &= ~point_part;
	return figure;
}

/// Returns the field's lit symbols, unless they form one of its units.
std::set<ElementId> add_unit(Picture::Block &block, const Panel &panel, const Field &field,
			     const Frame &frame)
{
	std::set<ElementId> lit;
	for (const ElementId symbol : field.symbols)
		if (panel.shows(frame, symbol))
			lit.insert(symbol);

	bool formed = false;
	for (const auto &[unit, icons] : field.units) {
		const bool shown = !formed && lit == std::set(icons.begin(), icons.end());
		formed = formed || shown;
		if (unit == "°" && field.spec.degree_after) {
			block.figures[digits_before_degree(field.spec) - 1].degree = shown;
			continue;
		}
		block.room_for.insert(unit);
		if (shown)
			block.unit = unit;
	}
	return formed ? std::set<ElementId>{} : lit;
}

Picture::Block block_of(const Panel &panel, const Field &field, const Frame &frame)
{
	Picture::Block block;
	if (const auto &matrix = field.spec.matrix) {
		block.dots = {matrix->columns.size(), matrix->rows.size()};
		for (const ElementId pixel : field.elements)
			block.dots.lit.push_back(panel.shows(frame, pixel));
	}
	if (field.minus)
		block.minus = panel.shows(frame, *field.minus);
	for (const Digit &digit : field.digits)
		block.figures.push_back(figure_of(panel, digit, frame));
	return block;
}

void add_rows(Picture &picture, const Panel &panel, const Frame &frame)
{
	std::set<unsigned> placed;
	std::set<ElementId> loose;
	for (const std::vector<std::size_t> &row : field_rows(panel)) {
		picture.rows.emplace_back();
		for (const std::size_t index : row) {
			const Field &field = panel.fields[index];
			picture.rows.back().push_back(block_of(panel, field, frame));
			loose.merge(add_unit(picture.rows.back().back(), panel, field, frame));
			placed.insert(field.spec.digits.begin(), field.spec.digits.end());
		}
	}

	Picture::Block rest;
	for (const auto &[number, digit] : panel.digits)
		if (!placed.contains(number))
			rest.figures.push_back(figure_of(panel, digit, frame));
	if (!rest.figures.empty())
		picture.rows.push_back({rest});
	for (const ElementId symbol : loose)
		picture.loose_symbols.push_back({panel.elements[symbol].name, true});
}

/// Every row ends in the same room for a unit, so that their last digits line up.
void align_rows(Picture &picture)
{
	std::set<std::string> units;
	for (auto &row : picture.rows)
		units.merge(row.back().room_for);
	for (auto &row : picture.rows)
		row.back().room_for = units;
}

void add_legends(Picture &picture, const Panel &panel, const Frame &frame)
{
	std::set<ElementId> drawn;
	for (const Field &field : panel.fields) {
		drawn.insert(field.symbols.begin(), field.symbols.end());
		if (field.minus)
			drawn.insert(*field.minus);
	}
	for (const auto &[name, steps] : panel.bars) {
		Picture::Bar &bar = picture.bars.emplace_back(Picture::Bar{name});
		for (const ElementId step : steps)
			bar.steps.push_back(panel.shows(frame, step));
		drawn.insert(steps.begin(), steps.end());
	}
	for (const auto &[name, element] : panel.icons)
		if (!drawn.contains(element))
			picture.icons.push_back({name, panel.shows(frame, element)});
}

void add_strays(Picture &picture, const Panel &panel, const Frame &frame)
{
	Frame rest = frame;
	for (ElementId element = 0; element < panel.elements.size(); element++)
		if (panel.shows(frame, element))
			for (const Pair pair : panel.elements[element].pairs)
				rest.set(pair, false);
	for (unsigned seg = 0; seg < max_segs; seg++)
		for (unsigned com = 0; com < max_commons; com++)
			if (rest.lit({seg, com}))
				picture.strays.push_back({seg, com});
}

Picture::PinGrid pin_grid(const Geometry &geometry, const Frame &frame)
{
	const unsigned end = std::min(geometry.last_seg, max_segs - 1) + 1;
	const unsigned first = std::min(geometry.first_seg, end);
	Picture::PinGrid grid{first, {end - first, std::min(geometry.commons, max_commons)}};
	for (unsigned com = 0; com < grid.dots.height; com++)
		for (unsigned seg = first; seg < end; seg++)
			grid.dots.lit.push_back(frame.lit({seg, com}));
	return grid;
}

} // namespace

Picture compose_picture(const Panel &panel, const Geometry &geometry, const Frame &frame)
{
	Picture picture;
	if (panel.elements.empty()) {
		picture.pins = pin_grid(geometry, frame);
		return picture;
	}
	add_rows(picture, panel, frame);
	align_rows(picture);
	add_legends(picture, panel, frame);
	add_strays(picture, panel, frame);
	return picture;
}

unsigned character_width(char32_t character)
{
	return utf8proc_charwidth(static_cast<utf8proc_int32_t>(character));
}

} // namespace seglcd
