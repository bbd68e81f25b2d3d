// SPDX-License-Identifier: MIT
#include "cli/setup/menu.h"

#include "lib/base/error.h"
#include "lib/base/text.h"
#include "lib/chip/chip.h"

#include <algorithm>

namespace seglcd::cli {

std::size_t choose(mapping::Dialog &dialog, std::string intro, const std::string &prompt,
		   const std::vector<Choice> &choices)
{
	std::size_t width = 0;
	for (const Choice &choice : choices)
		width = std::max(width, choice.word.size());
	for (std::size_t i = 0; i < choices.size(); i++)
		intro += fmt::format("    {}\n", trim(fmt::format("{}  {:<{}}  {}", i + 1,
								  printable(choices[i].word), width,
								  printable(choices[i].meaning))));
	std::size_t index = 0;
	dialog.ask({.intro = intro, .prompt = prompt, .help = intro}, [&](std::string_view text) {
		const Chip *alias = find_chip(text);
		const std::string_view word = alias ? alias->name : text;
		index = std::ranges::count(choices, word, &Choice::word) == 1
				? std::ranges::find(choices, word, &Choice::word) - choices.begin()
				: parse_unsigned(text).value_or(0) - 1;
		if (index >= choices.size())
			fail(Fault::invalid, "type a number from the list, or quit");
	});
	return index;
}

} // namespace seglcd::cli
