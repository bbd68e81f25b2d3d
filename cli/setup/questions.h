// SPDX-License-Identifier: MIT
// The script of lcdctl setup. It only fills in the plan, and the console drives the chip as the
// plan says whenever a question is really asked. So saved answers are replayed in silence.
#pragma once

#include "cli/setup/situation.h"

namespace seglcd::cli {

/// Settles the name, the wiring, the chip and `vlcd`. Nothing is sent to a chip meanwhile.
void ask_connection(mapping::Dialog &dialog, const Situation &situation, Plan &plan);
/// Settles the panel, and on the way the order of three wires.
void ask_glass(mapping::Dialog &dialog, const Situation &situation, Plan &plan);

} // namespace seglcd::cli
