// SPDX-License-Identifier: MIT
#pragma once

#include "feed/config/reading_table.h"

namespace seglcd::feed {

/// Reads `when` or `blink_when`, which may be null. `own` is the subject of a condition that names
/// none. Throws Error with the location and the cure.
std::vector<Condition> parse_conditions(const TomlNode *node, std::optional<ReadingId> own,
					ReadingTable &readings);

} // namespace seglcd::feed
