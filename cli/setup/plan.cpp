// SPDX-License-Identifier: MIT
#include "cli/setup/plan.h"

#include "lib/base/text.h"
#include "lib/chip/vlcd.h"
#include "lib/toml/to_toml.h"

#include <algorithm>

namespace seglcd::cli {
namespace {

std::string assign(const char *key, const std::string &value)
{
	TomlNode table;
	const auto number = parse_unsigned(value);
	table.set(key, number ? TomlNode::of_integer(*number) : TomlNode::of_string(value));
	return std::string(trim(to_toml(table)));
}

} // namespace

std::string Plan::keys() const
{
	std::vector<std::string> keys = {assign("chip", chip->name)};
	if (panel.empty())
		keys.push_back(fmt::format("commons = {}\nbias = \"1/{}\"", commons, bias));
	else
		keys.push_back(assign("panel", parse_unsigned(panel) ? panel + ".toml" : panel));

	if (!i2c.empty())
		keys.push_back(fmt::format("i2c = {{ {}, address = {:#04x} }}", assign("bus", i2c),
					   address));
	else if (!spi.empty())
		keys.push_back(fmt::format("spi = {{ bus = {}, cs = {} }}", split(spi, '.')[0],
					   split(spi, '.')[1]));
	else
		keys.push_back(fmt::format(
			"gpio = {{ {}{}, {}, {} }}",
			gpio_chip.empty() ? "" : assign("chip", gpio_chip) + ", ",
			assign("cs", lines[0]), assign("wr", lines[1]), assign("data", lines[2])));

	if (!vlcd.empty())
		keys.push_back(assign("vlcd", vlcd));
	if (contrast)
		keys.push_back(fmt::format("contrast = {}", *contrast));
	return join(keys, "\n") + '\n';
}

Setup Plan::setup() const
{
	Setup setup{.chip = chip, .scan = *chip->mode_for(commons), .bias = bias};
	if (const Option *option = chip->find_option("vlcd"); option && !vlcd.empty())
		setup.options["vlcd"] =
			std::ranges::find(option->values, vlcd) - option->values.begin();
	return setup;
}

mapping::DriveSettings Plan::drive() const
{
	const Setup now = setup();
	const unsigned last_seg = now.scan.last_seg - (vlcd_takes_last_seg(now) ? 1 : 0);
	return {chip->name, {now.scan.first_seg, last_seg, commons}, bias, vlcd};
}

} // namespace seglcd::cli
