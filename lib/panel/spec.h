// SPDX-License-Identifier: MIT
#pragma once

#include "lib/base/frame.h"
#include "lib/panel/stroke.h"
#include "lib/toml/toml_node.h"

#include <map>
#include <optional>
#include <set>

namespace seglcd {

/// A value of a file with the location to blame for it.
template <typename T>
struct Located {
	T value{};
	Location location;

	bool operator==(const Located &) const = default;
};

struct PairSpec {
	Pair pair;
	std::vector<std::string> names;
	Location location;

	bool operator==(const PairSpec &) const = default;
};

/// Pin numbers from `first` to `last`, which may be the lower.
struct PinRange {
	unsigned first = 0;
	unsigned last = 0;

	unsigned size() const { return (first < last ? last - first : first - last) + 1; }
	unsigned at(unsigned index) const { return first < last ? first + index : first - index; }
	bool operator==(const PinRange &) const = default;
};

struct MatrixSpec {
	PinRange columns; ///< SEGs, left to right.
	PinRange rows;	  ///< COMs, top to bottom.

	bool operator==(const MatrixSpec &) const = default;
};

struct FieldSpec {
	std::string name;
	std::vector<unsigned> digits;
	std::optional<MatrixSpec> matrix;
	std::string minus;
	std::optional<unsigned> row;
	/// For each unit that the glass has a symbol for, the icons that form it.
	std::map<std::string, std::vector<std::string>> units;
	/// The digit that the symbol for "°" follows, if it stands between two digits.
	std::optional<unsigned> degree_after;
	Location location;

	bool operator==(const FieldSpec &) const = default;
};

struct BarSpec {
	std::string name;
	std::vector<std::string> steps;
	Location location;

	bool operator==(const BarSpec &) const = default;
};

/// A user's own glyphs, which come before the built-in ones.
using Font = std::map<char32_t, Parts>;

/// What a panel file says, with its names in lower case. Panel checks that it makes sense.
struct PanelSpec {
	std::string description;
	std::optional<Located<std::string>> chip;
	Located<unsigned> commons{4};
	std::optional<Located<unsigned>> bias; ///< 3 is 1/3.
	std::optional<Located<std::string>> vlcd;
	std::vector<PairSpec> pairs; ///< Only those that are wired.
	std::vector<FieldSpec> fields;
	std::vector<BarSpec> bars;

	// These two come from the display's config.
	bool upside_down = false; ///< The names are already the viewer's: see rotate_half_turn().
	Font font;

	bool operator==(const PanelSpec &) const = default;
};

PanelSpec parse_panel(TomlNode file);
/// Whether two files say the same, wherever their lines stand.
bool same_panel(const PanelSpec &a, const PanelSpec &b);

/// The names that serve as a minus sign, a unit's symbol or a bar's step.
std::set<std::string> names_in_use(const PanelSpec &spec);

/// Adds a glyph such as "7" = "a+b+c+f".
void add_glyph(Font &font, std::string_view character, std::string_view names,
	       const Location &location = {});

/// For a vendor's name of a point, such as "dp1", the digit's own: "1dp". Otherwise empty.
std::string point_name(std::string_view name);

/// "1/3" as 3.
unsigned parse_bias(const TomlNode &node);
/// "SEG12..SEG71", with `pin` "SEG" or "COM".
PinRange parse_pin_range(std::string_view text, std::string_view pin,
			 const Location &location = {});
std::string format_pin_range(PinRange range, std::string_view pin);

/// Lower-cases the name of a display, field, bar or icon, and fails if it cannot be one.
std::string parse_name(std::string_view text, const Location &location = {});

} // namespace seglcd
