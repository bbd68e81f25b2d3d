// SPDX-License-Identifier: MIT
// Units of measurement, as text. Letter case matters: mW is not MW.
#pragma once

#include "lib/toml/toml_node.h"

#include <string>
#include <string_view>
#include <vector>

namespace seglcd {

inline constexpr std::size_t max_unit_bytes = 32;

/// Trims a unit, and fails if it cannot be one.
std::string check_unit(std::string_view unit, const Location &location = {});

/// Takes Unicode's several spellings of one unit as the same: ℃ and °C, or µs and us.
bool same_unit(std::string_view a, std::string_view b);
/// Likewise, or one is short for the other: ° or C for °C, and % for %RH.
bool unit_stands_for(std::string_view a, std::string_view b);
bool is_temperature(std::string_view unit);
/// Whether it is one that sensors often report, with any SI prefix.
bool is_common_unit(std::string_view unit);

struct ScaledUnit {
	std::string unit;
	int power = 0; ///< It is ten to this power times the original.
};

/// The unit with each larger SI prefix, the smallest first. Empty if it takes no prefixes.
std::vector<ScaledUnit> larger_units(std::string_view unit);

} // namespace seglcd
