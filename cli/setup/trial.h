// SPDX-License-Identifier: MIT
#pragma once

#include "cli/commands/exclusive_display.h"
#include "cli/setup/plan.h"

namespace seglcd::cli {

/// Throws Error, with the problem, unless the display is online within a few seconds. One whose
/// lines have just changed hands may need a second attempt.
void wait_until_online(dbus::DisplayProxy &display);

/// A display that the daemon drives without a config file, until this program leaves the bus.
class Trial {
public:
	explicit Trial(dbus::Client &client) : client_(client) {}

	/// Throws Error if the daemon refuses the plan, or the chip does not come online.
	ExclusiveDisplay &run(const Plan &plan);
	void end();
	/// Throws Error if the glass may not be showing what was lit.
	void check();

private:
	void send(const std::string &keys, const std::string &replaced);

	dbus::Client &client_;
	std::string keys_;
	std::optional<dbus::DisplayProxy> display_;
	std::optional<ExclusiveDisplay> exclusive_;
};

} // namespace seglcd::cli
