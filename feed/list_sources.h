// SPDX-License-Identifier: MIT
#pragma once

#include "feed/config/feed_config.h"

namespace seglcd::feed {

/// Prints this machine's sources, and the entities of the config's Home Assistant, with their
/// values. Returns the exit status.
int list_sources(const std::function<FeedConfig()> &read_config);

} // namespace seglcd::feed
