// SPDX-License-Identifier: MIT
#pragma once

#include "cli/setup/trial.h"
#include "cli/wizard/terminal.h"

namespace seglcd::cli {

/// Proves the plan on the chip, writes its files and has the daemon read them. If it throws, the
/// config is as it was. One rename changes the config, so a kill cannot leave half of it.
void install_display(dbus::Client &client, Trial &trial, mapping::Terminal &terminal,
		     const std::string &config_path, Plan plan);

/// Gives a feed that has no entries a clock and the CPU's temperature. Returns whether the feed is
/// now showing them. It reports a failure and does not throw.
bool start_feed(mapping::Terminal &terminal, const std::string &config_path,
		const std::string &display, const Panel &panel);

} // namespace seglcd::cli
