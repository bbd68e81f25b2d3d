// SPDX-License-Identifier: MIT
#pragma once

#include "cli/invocation.h"
#include "cli/setup/plan.h"
#include "cli/setup/survey.h"
#include "cli/wizard/recognition.h"

namespace seglcd::cli {

/// All that lcdctl setup knows before its first question.
struct Situation {
	Plan given;		    ///< By the options.
	std::optional<Panel> panel; ///< That of --panel.
	std::string config_path;
	std::vector<FoundBus> buses;
	std::string i2c_path;			    ///< Of the bus that --i2c names.
	std::map<std::string, std::string> wirings; ///< Of the running displays, by name.
	std::set<std::string> own;		    ///< The displays that setup may replace.
	std::vector<mapping::LibraryPanel> library;

	bool wiring_given() const
	{
		return !(given.lines.empty() && given.spi.empty() && given.i2c.empty());
	}
	/// Whether a display of this name would replace something of the user's.
	bool taken(const std::string &name) const;
	/// The GPIO lines of all running displays but this one.
	std::set<std::string> lines_of_others(const std::string &name) const;
	/// Changes whenever saved answers might mean something else.
	std::string fingerprint() const;
};

/// Checks the options, and asks the daemon. It probes I2C unless the options rule that out.
Situation look_around(Invocation &invocation);

/// The GPIO lines in the Wiring property of a display.
std::set<std::string> lines_in(const std::string &wiring);

/// "17,27,22". Throws Error unless these are three different lines.
std::vector<std::string> parse_lines(std::string_view text);

} // namespace seglcd::cli
