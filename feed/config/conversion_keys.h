// SPDX-License-Identifier: MIT
#pragma once

#include "feed/readings/conversion.h"
#include "lib/toml/toml_node.h"

namespace seglcd::feed {

inline const std::vector<std::string> conversion_keys = {"json",   "match",    "as",  "scale",
							 "offset", "decimals", "unit"};

/// Reads those keys of an entry or a reading. Throws Error with the location.
Conversion parse_conversion(const TomlNode &table);

} // namespace seglcd::feed
