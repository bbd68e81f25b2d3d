// SPDX-License-Identifier: MIT
#pragma once

#include "feed/config/feed_config.h"

namespace seglcd::feed {

/// Feeds the displays until SIGTERM or SIGINT, and returns the exit status. Those signals, SIGHUP
/// and SIGCHLD must be blocked.
int run_feed(bool user, FeedConfig config, const std::function<FeedConfig()> &read_config);

} // namespace seglcd::feed
