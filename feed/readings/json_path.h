// SPDX-License-Identifier: MIT
#pragma once

#include <string>
#include <vector>

namespace seglcd::feed {

/// Keys and indexes.
using JsonPath = std::vector<std::string>;

/// Takes `ENERGY.Power[1]`, or a JSON Pointer. Throws Error if it is neither.
JsonPath parse_json_path(std::string_view path);

} // namespace seglcd::feed
