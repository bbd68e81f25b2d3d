// SPDX-License-Identifier: MIT
#include "cli/setup/wiring_tables.h"

#include "lib/base/text.h"
#include "lib/bus/line_names.h"

#include <fmt/format.h>

namespace seglcd::cli {
namespace {

constexpr unsigned header_pins = 40;

std::string table(const std::vector<std::pair<const char *, std::string>> &signals)
{
	std::string text = "    Module   Pi        Header pin\n"
			   "    VCC      3.3 V     1 or 17\n"
			   "    GND      ground    6, 9 or 20\n";
	for (const auto &[signal, line] : signals)
		for (unsigned pin = 1; pin <= header_pins; pin++)
			if (line_on_pin(pin) && line_on_pin(pin) == parse_unsigned(line))
				text += fmt::format("    {:<8} GPIO{:<5} {}\n", signal, line, pin);
	return text + voltage_warning;
}

} // namespace

std::string gpio_table(const std::vector<std::string> &lines)
{
	return table({{"CS", lines[0]}, {"WR", lines[1]}, {"DATA", lines[2]}});
}

std::string spi_table(bool second)
{
	return gpio_table({second ? "7" : "8", "11", "10"});
}

std::string i2c_table()
{
	return table({{"SDA", "2"}, {"SCL", "3"}});
}

} // namespace seglcd::cli
