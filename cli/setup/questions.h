// SPDX-License-Identifier: MIT
// The script of lcdctl setup. It only fills in the plan, and the console drives the chip as the
// plan says whenever a question is really asked. So saved answers are replayed in silence.
#pragma once

#include "cli/setup/situation.h"

namespace seglcd::cli {

/// Settles the name and the wiring.
void ask_connection(mapping::Dialog &dialog, const Situation &situation, Plan &plan);
/// Settles the chip and `vlcd`.
void ask_chip(mapping::Dialog &dialog, const Situation &situation, Plan &plan);
/// Settles the panel, and on the way the order of three wires. Only this sends to the chip.
void ask_glass(mapping::Dialog &dialog, const Situation &situation, Plan &plan);

} // namespace seglcd::cli
