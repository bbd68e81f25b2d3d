// SPDX-License-Identifier: MIT
// Thermometers of the kernel's w1_therm driver, such as the DS18B20.
#pragma once

#include "feed/sources/value.h"

#include <vector>

namespace seglcd::feed {

/// Whether it has the form 28-0316a2795cff.
bool is_one_wire_id(std::string_view name);
std::vector<std::string> list_thermometers();
/// Blocks for the conversion, about 750 ms. Throws Error.
Outcome read_thermometer(const std::string &id);

} // namespace seglcd::feed
