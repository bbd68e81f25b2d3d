// SPDX-License-Identifier: MIT
#pragma once

#include "feed/config/feed_config.h"

namespace seglcd::feed {

/// Reads each source once, and prints the values, the conditions and what would show. Returns the
/// exit status, which is a failure if something that should show would not.
int read_once(bool user, FeedConfig config);

} // namespace seglcd::feed
