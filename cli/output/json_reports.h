// SPDX-License-Identifier: MIT
// Every JSON report, as text in the layout that --json asks for.
#pragma once

#include "cli/invocation.h"
#include "cli/setup/survey.h"

namespace seglcd::cli {

struct LibraryEntry {
	std::string name;
	std::string path;
	Panel panel;
	std::string error; ///< Why the file cannot be loaded, or empty.
};

std::string list_json(const Invocation &invocation, const std::list<dbus::DisplayProxy> &displays,
		      const std::string &default_path);
std::string status_json(const Invocation &invocation, const dbus::DisplayProxy &display);
/// For show and watch, and on one line by default.
std::string frame_json(const Invocation &invocation, const dbus::DisplayProxy &display,
		       const Frame &frame);
std::string names_json(const Invocation &invocation, const std::vector<std::string> &names);
std::string panels_json(const Invocation &invocation, const std::vector<LibraryEntry> &library);
std::string buses_json(const Invocation &invocation, const std::vector<FoundBus> &buses);

} // namespace seglcd::cli
