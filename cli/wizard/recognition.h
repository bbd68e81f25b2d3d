// SPDX-License-Identifier: MIT
// Tells whether a glass is one of the library's.
#pragma once

#include "cli/wizard/dialog.h"
#include "cli/wizard/wiring.h"
#include "lib/chip/chip.h"
#include "lib/panel/panel.h"

namespace seglcd::mapping {

struct LibraryPanel {
	std::string name;
	std::string text; ///< Of its file.
	Panel panel;
};

using Candidates = std::vector<const LibraryPanel *>;

/// Leaves out the template, and what cannot be read.
std::vector<LibraryPanel> load_library(const std::vector<std::string> &directories);
/// Whether the panel is for a chip of the same family, and uses only these pairs.
bool fits(const Panel &panel, const Chip &chip, const Geometry &geometry);
/// Whether the digits were counted as on this panel, and each known pair is wired as it is there.
bool agrees(const Panel &panel, const Wiring &wiring);

/// Lights patterns and asks whether the glass looks as a candidate would. Returns null if it is
/// none of them. `prepare` is told for which candidate the next pattern is made.
const LibraryPanel *recognise(Dialog &dialog, Candidates candidates,
			      const std::function<void(const LibraryPanel &)> &prepare = {});

} // namespace seglcd::mapping
