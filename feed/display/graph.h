// SPDX-License-Identifier: MIT
#pragma once

#include "lib/panel/panel.h"

#include <span>

namespace seglcd::feed {

/// A bitmap with a column for each read, the newest on the right. Even the least value has one
/// dot, so that only a read with no value leaves a gap.
std::vector<std::uint8_t> draw_graph(const Field &matrix,
				     std::span<const std::optional<double>> history,
				     std::optional<std::pair<double, double>> range);

} // namespace seglcd::feed
