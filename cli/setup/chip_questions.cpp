// SPDX-License-Identifier: MIT
#include "cli/setup/menu.h"
#include "cli/setup/questions.h"
#include "lib/base/text.h"

#include <algorithm>

namespace seglcd::cli {
namespace {

void ask_marking(mapping::Dialog &dialog, Plan &plan)
{
	std::vector<Choice> choices;
	for (const Chip &chip : all_chips())
		if (plan.i2c.empty() ? chip.bus == Bus::three_wire
				     : std::ranges::count(chip.addresses, plan.address) > 0)
			choices.push_back({chip.name,
					   chip.aliases.empty() ? "" : "or " + join(chip.aliases)});
	const std::string intro = plan.i2c.empty()
					  ? "Read the chip's marking. Under a blob of resin it is "
					    "most often an ht1621.\n"
					  : fmt::format("Read the chip's marking. A sensor or an "
							"OLED may answer at {:#04x} too, and the\n"
							"commands that follow could upset it: if "
							"yours is not listed, type quit.\n",
							plan.address);
	plan.chip = find_chip(choices[choose(dialog, intro, "Which chip is it?", choices)].word);
}

/// As the daemon reads it: a panel that uses the shared pin shows that it is a SEG.
bool panel_settles_vlcd(const Situation &situation, const Plan &plan)
{
	if (!situation.panel)
		return false;
	const auto on_shared_pin = [&](const Element &element) {
		return std::ranges::count(element.pairs, plan.chip->modes[0].last_seg, &Pair::seg) >
		       0;
	};
	return situation.panel->spec.vlcd ||
	       (!plan.chip->vlcd_pin_unsure &&
		std::ranges::any_of(situation.panel->elements, on_shared_pin));
}

void ask_vlcd(mapping::Dialog &dialog, const Situation &situation, Plan &plan)
{
	const bool has_pin = plan.chip->find_option("vlcd") != nullptr;
	if (!has_pin && !plan.vlcd.empty())
		fail(Fault::failed, "the {} has no setting vlcd", plan.chip->name);
	if (!has_pin || !plan.vlcd.empty())
		return;
	if (panel_settles_vlcd(situation, plan))
		return dialog.remark(situation.panel->spec.vlcd
					     ? "The panel file says how the VLCD pin is wired."
					     : "This panel uses the VLCD pin as a SEG, so the "
					       "board must not tie it to VDD.");
	const std::vector<Choice> choices = {
		{"internal", "to the glass or nowhere; or it is a pin of its own, at VDD"},
		{"monitor", "only to a meter or an ADC"},
		{"resistor", "through a resistor or trimmer to VDD"},
		{"tied", "straight to VDD"},
		{"fixed", "as for internal, but the glass is to get all of VDD"}};
	plan.vlcd = choices[choose(dialog,
				   "Trace the chip's VLCD pin, which most packages share "
				   "with the last SEG. A wrong\n"
				   "answer can drive a waveform into the supply. If you "
				   "do not know, type quit, and\n"
				   "read about vlcd in seglcd.toml(5).\n",
				   "Where does the VLCD pin go?", choices)]
			    .word;
}

} // namespace

void ask_chip(mapping::Dialog &dialog, const Situation &situation, Plan &plan)
{
	if (!plan.chip)
		ask_marking(dialog, plan);
	ask_vlcd(dialog, situation, plan);
}

} // namespace seglcd::cli
