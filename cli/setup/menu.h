// SPDX-License-Identifier: MIT
#pragma once

#include "cli/wizard/dialog.h"

namespace seglcd::cli {

struct Choice {
	std::string word;
	std::string meaning;
};

/// Lists the choices under `intro`, takes the number or the word of one, and returns its index.
std::size_t choose(mapping::Dialog &dialog, std::string intro, const std::string &prompt,
		   const std::vector<Choice> &choices);

} // namespace seglcd::cli
