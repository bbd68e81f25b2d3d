// SPDX-License-Identifier: MIT
#include "cli/setup/situation.h"

#include "cli/setup/own_files.h"
#include "cli/wizard/answer.h"
#include "cli/wizard/checksum.h"
#include "lib/base/file.h"
#include "lib/base/text.h"
#include "lib/bus/line_names.h"
#include "lib/chip/vlcd.h"
#include "lib/panel/library.h"
#include "lib/toml/toml_file.h"

#include <algorithm>

namespace seglcd::cli {
namespace {

constexpr std::size_t max_name = 32;

std::string parse_display_name(const std::string &text)
{
	std::string name = trim_lower(text);
	if (name.empty() || name.size() > max_name || name[0] < 'a' || name[0] > 'z' ||
	    name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_-") != name.npos ||
	    name == dbus::trial_display)
		throw UsageError(fmt::format("--name takes a letter and then letters, digits, _ or "
					     "-, {} at most, not {}",
					     max_name, quote(text)));
	return name;
}

const Chip *parse_chip(const std::string &text)
{
	if (const Chip *chip = find_chip(trim_lower(text)))
		return chip;
	std::vector<std::string> names;
	for (const Chip &chip : all_chips())
		names.push_back(chip.name);
	throw UsageError(fmt::format("unknown chip {}; choose from {}", quote(text), join(names)));
}

std::string parse_spi(const std::string &text)
{
	std::string_view port = trim(text);
	if (port.starts_with("/dev/spidev"))
		port.remove_prefix(std::string_view("/dev/spidev").size());
	const auto numbers = split(port, '.');
	const auto bus = numbers.size() == 2 ? parse_unsigned(numbers[0]) : std::nullopt;
	const auto cs = numbers.size() == 2 ? parse_unsigned(numbers[1]) : std::nullopt;
	if (!bus || !cs)
		throw UsageError("--spi takes BUS.CS, such as 0.0, not " + quote(text));
	return fmt::format("{}.{}", *bus, *cs);
}

Plan parse_options(const Invocation &invocation)
{
	for (const char *option : {"name", "panel", "chip", "vlcd", "gpio", "spi", "i2c"})
		if (invocation.has(option) && trim(require_utf8(invocation.option(option))).empty())
			throw UsageError(fmt::format("--{} needs a value", option));
	if (invocation.has("host"))
		throw UsageError("setup writes the files of this machine, so it takes no --host");
	if (invocation.has("display"))
		throw UsageError("setup takes the display's name as --name, not --display");
	if (invocation.has("gpio") + invocation.has("spi") + invocation.has("i2c") > 1)
		throw UsageError("give only one of --gpio, --spi and --i2c");

	Plan plan;
	if (invocation.has("name"))
		plan.name = parse_display_name(invocation.option("name"));
	if (invocation.has("chip"))
		plan.chip = parse_chip(invocation.option("chip"));
	if (invocation.has("vlcd"))
		plan.vlcd = parse_choice(invocation.option("vlcd"), "--vlcd", vlcd_option().values);
	if (invocation.has("spi"))
		plan.spi = parse_spi(invocation.option("spi"));
	plan.i2c = trim(invocation.option("i2c"));
	try {
		if (invocation.has("gpio"))
			plan.lines = parse_lines(trim_lower(invocation.option("gpio")));
	} catch (const Error &error) {
		throw UsageError(fmt::format("--gpio: {}", error.what()));
	}
	return plan;
}

/// A file is installed as a copy, since the service cannot see home directories.
void read_panel(Situation &situation, const std::string &name)
{
	Plan &given = situation.given;
	const bool file = is_panel_path(name) && (file_exists(name) || name.find('/') != name.npos);
	const std::string path = file ? name : locate_panel(name, situation.config_path, {});
	const std::string text = read_file(path);
	const Panel &panel = situation.panel.emplace(parse_panel(parse_toml(text, path)));
	if (file)
		given.panel_text = text;
	else
		given.panel = is_panel_path(name) ? std::string(trim(name)) : trim_lower(name);
	if (!given.chip && panel.spec.chip)
		given.chip = parse_chip(panel.spec.chip->value);
}

void find_i2c_bus(Situation &situation)
{
	constexpr std::string_view prefix = "/dev/i2c-";
	std::string &wanted = situation.given.i2c;
	std::vector<std::string> all, named;
	for (const FoundBus &bus : situation.buses) {
		if (bus.kind != "i2c")
			continue;
		const std::string number = bus.path.substr(prefix.size());
		if (wanted == number || wanted == bus.path || wanted == "i2c-" + number) {
			situation.i2c_path = bus.path;
			wanted = number;
			return;
		}
		all.push_back(number);
		if (!parse_unsigned(wanted) &&
		    trim_lower(bus.label).starts_with(trim_lower(wanted)))
			named.push_back(bus.path);
	}
	if (named.size() > 1)
		fail(Fault::invalid, "{} may be {}; give its number", quote(wanted),
		     alternatives(named));
	if (named.empty())
		fail(Fault::failed, "there is no I2C bus {}{}", quote(wanted),
		     is_off(situation.buses, "i2c") ? ": " + how_to_enable("i2c")
						    : ", only " + alternatives(all));
	situation.i2c_path = named[0];
}

} // namespace

std::vector<std::string> parse_lines(std::string_view text)
{
	std::vector<std::string> lines;
	for (const std::string_view word : mapping::words_of(text)) {
		const auto number = line_number(word);
		if (const std::string advice = header_pin_advice(word); !advice.empty())
			throw Error(Fault::invalid, advice);
		lines.push_back(number ? std::to_string(*number) : std::string(word));
	}
	if (lines.size() != 3 || std::set(lines.begin(), lines.end()).size() != 3)
		fail(Fault::invalid,
		     "give three different GPIO lines for CS, WR and DATA, such as 17,27,22");
	return lines;
}

bool Situation::taken(const std::string &name) const
{
	return !own.contains(name) &&
	       (wirings.contains(name) || !is_absent(drop_in_path(config_path, name)));
}

std::set<std::string> lines_in(const std::string &wiring)
{
	const std::set<std::string_view> signals = {"CS", "WR", "DATA", "RD", "IRQ"};
	const auto words = mapping::words_of(wiring);
	std::set<std::string> lines;
	for (std::size_t i = 1; i < words.size(); i++)
		if (signals.contains(words[i - 1]))
			lines.emplace(words[i].substr(words[i].starts_with("gpio") ? 4 : 0));
	return lines;
}

std::set<std::string> Situation::lines_of_others(const std::string &name) const
{
	std::set<std::string> lines;
	for (const auto &[other, wiring] : wirings)
		if (other != name)
			lines.merge(lines_in(wiring));
	return lines;
}

std::string Situation::fingerprint() const
{
	std::vector<std::string> facts = {given.name,  given.chip ? given.chip->name : "",
					  given.vlcd,  join(given.lines),
					  given.spi,   given.i2c,
					  given.panel, given.panel_text};
	for (const FoundBus &bus : buses) {
		facts.push_back(bus.path);
		for (const FoundAddress &found : bus.addresses)
			facts.push_back(fmt::format("{} {}", found.address, found.state));
	}
	for (const auto &[name, wiring] : wirings)
		facts.push_back(fmt::format("{} {} {}", name, wiring, own.contains(name)));
	return fmt::format("lcdctl setup, {:08x}", mapping::checksum_of(join(facts, "\n")));
}

Situation look_around(Invocation &invocation)
{
	Situation situation{.given = parse_options(invocation)};
	const Plan &given = situation.given;
	dbus::Client &client = invocation.client();
	situation.buses = list_buses(client);
	situation.config_path =
		client.get<std::string>(dbus::manager_path, dbus::manager_interface, "ConfigPath");
	for (const dbus::DisplayProxy &display : invocation.all_displays())
		situation.wirings[display->name] = display->wiring;
	situation.own = own_displays(situation.config_path);
	if (!given.name.empty() && situation.taken(given.name))
		fail(Fault::invalid,
		     "the display {} is in a file that you wrote or changed, which setup leaves "
		     "alone; choose another --name, or remove it and run sudo lcdctl reload",
		     quote(given.name));

	if (invocation.has("panel"))
		read_panel(situation, invocation.option("panel"));
	else
		situation.library = mapping::load_library(panel_directories(situation.config_path));

	const bool on_i2c = given.chip ? given.chip->bus == Bus::i2c : !given.i2c.empty();
	if (given.chip && situation.wiring_given() && on_i2c == given.i2c.empty())
		throw UsageError(fmt::format("the {} takes {}", given.chip->name,
					     on_i2c ? "--i2c" : "--gpio or --spi"));
	if (!given.i2c.empty())
		find_i2c_bus(situation);
	const bool probe_all = !situation.wiring_given() && (on_i2c || !given.chip);
	for (FoundBus &bus : situation.buses)
		if (bus.kind == "i2c" && (probe_all || bus.path == situation.i2c_path))
			probe(client, bus);
	return situation;
}

} // namespace seglcd::cli
