// SPDX-License-Identifier: MIT
#include "cli/setup/menu.h"
#include "cli/setup/questions.h"
#include "cli/setup/wiring_tables.h"
#include "cli/wizard/answer.h"
#include "lib/base/text.h"

#include <algorithm>

namespace seglcd::cli {
namespace {

using namespace mapping;
using Names = std::vector<std::string>;

class ConnectionQuestions {
public:
	ConnectionQuestions(Dialog &dialog, const Situation &situation, Plan &plan)
		: dialog_(dialog), situation_(situation), plan_(plan),
		  on_pi_(has_pi_header(situation.buses))
	{
	}

	void run()
	{
		if (plan_.name.empty() && !situation_.wiring_given())
			ask_name();
		if (!situation_.wiring_given())
			ask_bus();
		else if (!plan_.i2c.empty())
			ask_address();
		if (!plan_.lines.empty())
			ask_gpio_chip();
		const std::string twin = wired_alike();
		if (plan_.name.empty())
			plan_.name = twin.empty() ? unused_name() : twin;
		else if (situation_.wiring_given() && !twin.empty() && twin != plan_.name)
			fail(Fault::failed,
			     "the display {0} is wired there; leave out --name to replace it, or "
			     "to rename it, "
			     "first delete seglcd.toml.d/{0}.toml and run sudo lcdctl reload",
			     twin);
	}

private:
	std::string unused_name() const
	{
		std::string name = "lcd";
		for (unsigned n = 2; situation_.taken(name) || situation_.own.contains(name); n++)
			name = fmt::format("lcd{}", n);
		return name;
	}

	std::string wiring_of(const std::string &name) const
	{
		return situation_.wirings.contains(name) ? situation_.wirings.at(name) : "";
	}

	void ask_name()
	{
		std::vector<Choice> choices = {{unused_name(), "add another display"}};
		for (const std::string &name : situation_.own)
			choices.push_back({name, "replace the one on " + wiring_of(name)});
		plan_.name =
			choices[situation_.own.empty()
					? 0
					: choose(dialog_, "",
						 "Which display do you want to set up?", choices)]
				.word;
	}

	/// The display of setup's own that is wired in the same place, if there is one.
	std::string wired_alike() const
	{
		for (const std::string &name : situation_.own) {
			const std::string wiring = wiring_of(name);
			const Names &lines = plan_.lines;
			if (wiring == "/dev/spidev" + plan_.spi ||
			    (!lines.empty() &&
			     (wiring.starts_with("CS " + lines[0] + ',') ||
			      lines_in(wiring) == std::set(lines.begin(), lines.end()))))
				return name;
		}
		return "";
	}

	bool may_be_chip(const FoundAddress &found) const
	{
		return !plan_.chip || std::ranges::count(plan_.chip->addresses, found.address) > 0;
	}

	bool is_free(const FoundAddress &found) const
	{
		return found.state == "present" || found.state == "unknown" ||
		       (found.display == plan_.name && situation_.own.contains(plan_.name));
	}

	static Choice i2c_choice(const FoundBus &bus, const FoundAddress &found)
	{
		return {"i2c", fmt::format("{} at {:#04x} on {}",
					   found.state == "unknown" ? "perhaps a chip" : "the chip",
					   found.address, bus.path)};
	}

	void ask_bus()
	{
		std::vector<Choice> choices;
		std::vector<std::pair<std::string, unsigned>> places;
		for (const FoundBus &bus : situation_.buses) {
			for (const FoundAddress &found : bus.addresses) {
				if (!may_be_chip(found) || !is_free(found))
					continue;
				choices.push_back(i2c_choice(bus, found));
				places.emplace_back(bus.path.substr(bus.path.find('-') + 1),
						    found.address);
			}
		}
		if (!plan_.chip || plan_.chip->bus == Bus::three_wire) {
			choices.push_back(
				{"gpio",
				 "CS, WR and DATA on GPIO lines: the usual way for an HT1621"});
			choices.push_back({"spi", "the same three wires on the SPI port"});
		}
		if (places.empty() && (!plan_.chip || plan_.chip->bus == Bus::i2c))
			choices.push_back(
				{"i2c", "SDA and SCL, though no free chip answers there yet"});

		const std::size_t index =
			places.empty() && choices.size() == 1
				? 0
				: choose(dialog_,
					 places.empty() ? ""
							: "Sensors and OLEDs answer at the same "
							  "I2C addresses, so be sure of yours.\n",
					 "How is the display connected?", choices);
		if (choices[index].word == "gpio")
			return ask_lines();
		if (choices[index].word == "spi")
			return ask_spi_port();
		if (index >= places.size())
			refuse_silent_i2c();
		std::tie(plan_.i2c, plan_.address) = places[index];
		dialog_.remark(std::string(trim(voltage_warning)));
	}

	[[noreturn]] void refuse_silent_i2c()
	{
		if (plan_.i2c.empty())
			dialog_.tell(on_pi_ ? i2c_table() : voltage_warning);
		if (plan_.i2c.empty() && is_off(situation_.buses, "i2c"))
			throw Error(Fault::failed, how_to_enable("i2c"));
		for (const FoundBus &bus : situation_.buses) {
			if (!bus.problem.empty() &&
			    (bus.path == situation_.i2c_path || bus.path == "/dev/i2c-1"))
				throw Error(Fault::failed, bus.problem);
			for (const FoundAddress &found : bus.addresses)
				if (plan_.chip && may_be_chip(found))
					fail(Fault::failed, "{:#04x} on {} belongs to {}",
					     found.address, bus.path,
					     found.display.empty()
						     ? "a kernel driver"
						     : "the display " + found.display);
		}
		fail(Fault::failed,
		     "no free {} answers on {}; check the wires with sudo lcdctl detect",
		     plan_.chip ? plan_.chip->name : "chip",
		     plan_.i2c.empty() ? "I2C" : situation_.i2c_path);
	}

	/// For --i2c. A free chip comes before one of setup's own displays.
	void ask_address()
	{
		const FoundBus &bus =
			*std::ranges::find(situation_.buses, situation_.i2c_path, &FoundBus::path);
		std::vector<FoundAddress> free, own;
		for (const FoundAddress &found : bus.addresses) {
			if (may_be_chip(found) && is_free(found))
				free.push_back(found);
			else if (may_be_chip(found) && plan_.name.empty() &&
				 situation_.own.contains(found.display))
				own.push_back(found);
		}
		// The display that --name replaces keeps its address.
		std::stable_partition(free.begin(), free.end(), [](const FoundAddress &found) {
			return !found.display.empty();
		});
		free.insert(free.end(), own.begin(), own.end());
		if (free.empty())
			refuse_silent_i2c();

		std::vector<Choice> choices;
		for (const FoundAddress &found : free) {
			choices.push_back(i2c_choice(bus, found));
			if (!found.display.empty())
				choices.back().meaning += ", which is the display " + found.display;
		}
		// The other address may be a sensor's, even if the chip is known.
		const bool settled =
			free.size() == 1 || (!plan_.name.empty() && free[0].display == plan_.name);
		const FoundAddress &found =
			free[settled ? 0
				     : choose(dialog_, "", "Which one is the display?", choices)];
		plan_.address = found.address;
		if (!found.display.empty())
			plan_.name = found.display;
	}

	/// Lines of a Pi that have no other usual job, and that no other display has.
	Names suggested_lines() const
	{
		const std::set<std::string> used = situation_.lines_of_others(plan_.name);
		Names lines;
		for (const char *line :
		     {"17", "27", "22", "5", "6", "13", "23", "24", "25", "12", "16", "26"})
			if (lines.size() < 3 && !used.contains(line))
				lines.emplace_back(line);
		return on_pi_ && lines.size() == 3 ? lines : Names{};
	}

	void ask_lines()
	{
		if (is_off(situation_.buses, "gpio"))
			throw Error(Fault::failed, how_to_enable("gpio"));
		const Names suggested = suggested_lines();
		const std::string intro =
			(suggested.empty() ? voltage_warning : gpio_table(suggested)) +
			"If the three signals are not marked, connect them in any order.\n";
		dialog_.ask({.intro = intro,
			     .prompt = suggested.empty() ? "Which GPIO lines have CS, WR and DATA? "
							   "(such as 17,27,22)"
							 : "Is it wired like this? (y, or your "
							   "GPIO numbers for CS, WR and DATA)",
			     .help = intro},
			    [&](std::string_view text) {
				    plan_.lines = means_yes(text) && !suggested.empty()
							  ? suggested
							  : parse_lines(text);
			    });
	}

	void ask_gpio_chip()
	{
		std::vector<Choice> choices;
		for (const FoundBus &bus : situation_.buses)
			if (bus.kind == "gpio")
				choices.push_back({bus.path, bus.label});
		if (on_pi_ || choices.size() < 2)
			return;
		const Choice &chip =
			choices[choose(dialog_, "", "Which GPIO chip has those lines?", choices)];
		// A label outlasts a change of the numbering.
		const bool unique =
			std::ranges::count(choices, chip.meaning, &Choice::meaning) == 1;
		plan_.gpio_chip = unique && !chip.meaning.empty() ? chip.meaning : chip.word;
	}

	void ask_spi_port()
	{
		if (is_off(situation_.buses, "spi"))
			throw Error(Fault::failed, how_to_enable("spi"));
		std::vector<Choice> choices;
		for (const FoundBus &bus : situation_.buses) {
			const bool used =
				std::ranges::any_of(situation_.wirings, [&](const auto &entry) {
					return entry.first != plan_.name &&
					       split(entry.second, ',')[0] == bus.path;
				});
			if (bus.kind == "spi" && !used)
				choices.push_back(
					{bus.path.substr(bus.path.find_first_of("0123456789")),
					 bus.path});
		}
		if (choices.empty())
			fail(Fault::failed, "every SPI port has a display already");
		for (Choice &choice : choices)
			if (on_pi_ && (choice.word == "0.0" || choice.word == "0.1"))
				choice.meaning += choice.word == "0.0" ? ", with CS on pin 24"
								       : ", with CS on pin 26";
		plan_.spi = choices[choose(dialog_,
					   on_pi_ ? spi_table(choices[0].word == "0.1")
						  : voltage_warning,
					   "Which port is it on?", choices)]
				    .word;
	}

	Dialog &dialog_;
	const Situation &situation_;
	Plan &plan_;
	bool on_pi_;
};

} // namespace

void ask_connection(Dialog &dialog, const Situation &situation, Plan &plan)
{
	ConnectionQuestions(dialog, situation, plan).run();
}

} // namespace seglcd::cli
