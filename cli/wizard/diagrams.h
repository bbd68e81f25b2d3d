// SPDX-License-Identifier: MIT
#pragma once

#include "cli/wizard/wiring.h"
#include "lib/picture/terminal_picture.h"

namespace seglcd::mapping {

/// The names of the strokes, and how to answer with them.
std::string stroke_diagram();

/// The digits of a glass with these strokes lit and their numbers below.
std::string draw_digits(const std::vector<Group> &groups, const Figures &figures,
			const TerminalStyle &style);
/// The same for elements as a panel file names them, and a list of those that are no strokes.
std::string draw_named(const std::vector<Group> &groups, const std::vector<std::string> &names,
		       const TerminalStyle &style);
/// One digit without a number.
std::string draw_figure(Parts parts, const TerminalStyle &style);

/// The text as whole lines that fit the terminal.
std::string paragraph(std::string_view text, const TerminalStyle &style);

} // namespace seglcd::mapping
