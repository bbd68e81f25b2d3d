// SPDX-License-Identifier: MIT
// [[show]] and [[page]]. Each parser throws Error with the location.
#pragma once

#include "feed/config/reading_table.h"

namespace seglcd::feed {

std::vector<std::string> show_keys();
Page parse_show(const TomlNode &table, ReadingTable &readings);
Page parse_page(const TomlNode &table, ReadingTable &readings);

} // namespace seglcd::feed
