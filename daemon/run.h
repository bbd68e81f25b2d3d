// SPDX-License-Identifier: MIT
#pragma once

#include "daemon/config/config_files.h"

namespace seglcd {

/// Serves the displays on the system bus, or the user's, until a signal or the loss of that bus.
/// Returns the exit status. Throws Error if it cannot start. SIGTERM, SIGINT and SIGHUP must be
/// blocked.
int run_daemon(bool user, Config config, const ConfigFiles &files);

} // namespace seglcd
