// SPDX-License-Identifier: MIT
#pragma once

#include "lib/panel/panel.h"

#include <set>

namespace seglcd {

/// What there is to draw and in which order, for the terminal and for SVG alike. Sizes are theirs.
struct Picture {
	struct Figure {
		Parts parts = 0;
		Parts lit = 0;
		/// The halves of those strokes that are split in two.
		Parts halves = 0;
		bool point_at_top = false;
		std::optional<bool>
			degree; ///< Whether a degree sign after it is lit, if it has one.

		bool starburst() const { return (parts & inner_strokes) != 0; }
		/// Whether its strokes are all on one side, as those of a half digit.
		bool slim() const
		{
			const Parts all = parts & all_strokes;
			return (all & ~strokes("bc")) == 0 || (all & ~strokes("ef")) == 0;
		}
	};

	struct Dots {
		unsigned width = 0;
		unsigned height = 0;
		std::vector<bool> lit; ///< Row by row.

		/// False outside the area.
		bool at(unsigned x, unsigned y) const
		{
			return x < width && y < height && lit[y * width + x];
		}
	};

	/// One field: either digits or dots.
	struct Block {
		std::optional<bool> minus; ///< Whether its minus icon is lit, if it has one.
		std::vector<Figure> figures;
		Dots dots;
		std::string unit;		///< The one whose symbol is lit, if any.
		std::set<std::string> room_for; ///< The units to leave room for.
	};

	struct Bar {
		std::string name;
		std::vector<bool> steps;
	};

	struct Icon {
		std::string name;
		bool lit = false;
	};

	/// Every pair of a display without a panel: a column for each SEG, a row for each COM.
	struct PinGrid {
		unsigned first_seg = 0;
		Dots dots;
	};

	std::vector<Bar> bars;		      ///< Drawn at the top.
	std::vector<std::vector<Block>> rows; ///< Top to bottom, each left to right.
	/// Drawn last. Without bar steps, minus signs and unit symbols.
	std::vector<Icon> icons;
	/// Lit unit symbols that together form no unit. They follow the icons.
	std::vector<Icon> loose_symbols;
	std::optional<PinGrid> pins;
	/// Lit pairs that light no whole element of the panel.
	std::vector<Pair> strays;
};

/// The rows are those of field_rows(). Digits that are in no field come last.
Picture compose_picture(const Panel &panel, const Geometry &geometry, const Frame &frame);

/// The columns that a character takes in a monospaced font: 0, 1 or 2.
unsigned character_width(char32_t character);

} // namespace seglcd
