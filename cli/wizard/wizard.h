// SPDX-License-Identifier: MIT
#pragma once

#include "cli/wizard/dialog.h"
#include "cli/wizard/panel_file.h"
#include "cli/wizard/recognition.h"

namespace seglcd::mapping {

inline constexpr std::string_view count_intro =
	"The whole glass should be lit. Count its digits, and any half digit (a 1) too.\n"
	"    6      six in a row\n"
	"    4/2    four in the top row and two below\n"
	"    3 2 3  three groups side by side\n";

/// The wizard's questions, as part of a script. Returns the text of a panel file.
std::string ask_wiring(Dialog &dialog, const DriveSettings &drive, Candidates library = {});

/// Maps a glass, going on after the `earlier` answers. Returns the text of a panel file that has
/// been parsed and whose test pattern was confirmed, or nothing if the person left.
/// A panel of the `library` that the answers match is offered, and then the text may be its own.
std::optional<std::string> map_glass(Console &console, const DriveSettings &drive,
				     std::vector<Answer> earlier = {},
				     const Candidates &library = {});

} // namespace seglcd::mapping
