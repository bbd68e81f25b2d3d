// SPDX-License-Identifier: MIT
// A Pi's pin controller hands out a line that I2C, SPI or the UART is using, and does not give the
// function back on release. The kernel shows no sign of that, so it is worked out here.
#include "daemon/config/sections.h"

#include "dbus/names.h"
#include "lib/base/file.h"
#include "lib/base/text.h"
#include "lib/bus/i2c_adapter.h"
#include "lib/bus/line_names.h"

#include <algorithm>

namespace seglcd {
namespace {

struct SharedLine {
	unsigned line;
	std::string_view signal;
	std::string_view needed_by; ///< How bus_node() begins for a display that needs the line.
	std::string_view enabled;   ///< A path that exists while the function is enabled.
};

constexpr std::string_view spi0 = "/sys/class/spi_master/spi0";
constexpr std::string_view spi1 = "/sys/class/spi_master/spi1";
constexpr std::string_view uart = "/dev/serial0";

constexpr SharedLine shared_lines[] = {
	{2, "SDA of I2C bus 1", "/dev/i2c-1 ", "/dev/i2c-1"},
	{3, "SCL of I2C bus 1", "/dev/i2c-1 ", "/dev/i2c-1"},
	{7, "CE1 of SPI0", "/dev/spidev0.1", "/dev/spidev0.1"},
	{8, "CE0 of SPI0", "/dev/spidev0.0", "/dev/spidev0.0"},
	{9, "MISO of SPI0", "", spi0},
	{10, "MOSI of SPI0", "/dev/spidev0.", spi0},
	{11, "SCLK of SPI0", "/dev/spidev0.", spi0},
	{14, "TXD of the UART", "", uart},
	{15, "RXD of the UART", "", uart},
	{16, "CE2 of SPI1", "/dev/spidev1.2", "/dev/spidev1.2"},
	{17, "CE1 of SPI1", "/dev/spidev1.1", "/dev/spidev1.1"},
	{18, "CE0 of SPI1", "/dev/spidev1.0", "/dev/spidev1.0"},
	{19, "MISO of SPI1", "", spi1},
	{20, "MOSI of SPI1", "/dev/spidev1.", spi1},
	{21, "SCLK of SPI1", "/dev/spidev1.", spi1},
};

/// Empty if the chip cannot be seen from here, as when a config is checked on another machine.
std::optional<GpioBank> look_at(const std::string &chip)
{
	// Opening some other device might set it going.
	if (chip.starts_with('/') && !chip.starts_with("/dev/gpiochip"))
		return std::nullopt;
	try {
		return GpioBank(chip);
	} catch (const Error &) {
		return std::nullopt;
	}
}

const SharedLine *find_shared(std::optional<unsigned> line)
{
	const auto *found = std::ranges::find(shared_lines, line.value_or(0), &SharedLine::line);
	return found == std::end(shared_lines) ? nullptr : found;
}

/// On a Pi 5 serial0 is the debug connector, unless the header's UART is on.
bool is_enabled(const SharedLine &shared, bool pi_5)
{
	return file_exists(
		std::string(pi_5 && shared.enabled == uart ? "/dev/ttyAMA0" : shared.enabled));
}

/// An I2C node has a blank after it. An adapter's name or link counts if it can be looked up from
/// here.
std::string bus_node(const Hardware &hardware)
{
	if (hardware.simulate || !hardware.i2c)
		return hardware.describe();
	const std::string &bus = hardware.i2c->bus;
	if (bus.starts_with('/'))
		return real_path(bus).value_or(bus) + ' ';
	try {
		return find_i2c_adapter(bus, "") + ' ';
	} catch (const Error &) {
		return "";
	}
}

const DisplayConfig *display_that_needs(const SharedLine &shared, const Config &config)
{
	for (const DisplayConfig &display : config.displays)
		if (!shared.needed_by.empty() &&
		    bus_node(display.hardware).starts_with(shared.needed_by))
			return &display;
	return nullptr;
}

std::string if_pin_was_meant(unsigned number)
{
	const auto line = line_on_pin(number);
	return line ? fmt::format(" (for header pin {} write {})", number, *line) : "";
}

/// Whether the line is free even on a Pi, so that there is no need to look at its chip.
bool is_surely_free(const std::string &line, const Config &config)
{
	const auto number = line_number(line);
	const SharedLine *shared = find_shared(number);
	if (!shared)
		return number || line.empty();
	return !display_that_needs(*shared, config) && !is_enabled(*shared, false) &&
	       !is_enabled(*shared, true);
}

/// A `trial` is refused where a config is only warned, since nobody would read the warning in time.
void check_line(const Location &location, const std::string &chip, const std::string &line,
		bool trial, Config &config)
{
	if (is_surely_free(line, config))
		return;
	std::optional<GpioBank> bank = look_at(chip);
	const std::string label = bank ? bank->label() : chip;
	if (!is_pi_header(label) && (bank || !chip.empty()))
		return;
	const auto warn = [&](const std::string &text) {
		config.warnings.push_back(location.describe("warning: " + text));
	};

	const auto number = bank ? bank->find(line) : line_number(line);
	if (const std::string advice = header_pin_advice(line); !number && !advice.empty())
		warn(fmt::format("{} is no line of a Raspberry Pi; {}", quote(line), advice));
	const SharedLine *shared = find_shared(number);
	if (!shared)
		return;

	const std::string fact = fmt::format("line {} is {}", shared->line, shared->signal);
	const std::string cure = "choose another line" + if_pin_was_meant(shared->line);
	if (const DisplayConfig *needy = display_that_needs(*shared, config)) {
		const std::string conflict = fmt::format("{}, which the display {} needs; {}", fact,
							 quote(needy->name), cure);
		if (is_pi_header(label))
			location.fail("{}", conflict);
		warn("on a Raspberry Pi " + conflict);
	} else if (bank && is_enabled(*shared, label == "pinctrl-rp1")) {
		const std::string harm = fmt::format(
			"{}, which is enabled, and stops working until a reboot once the "
			"line is taken; {}",
			fact, cure);
		if (trial)
			location.fail("{}", harm);
		warn(harm);
	}
}

} // namespace

void check_pi_header(const std::vector<TomlNode> &tables, Config &config)
{
	for (std::size_t i = 0; i < tables.size(); i++) {
		const Hardware &hardware = config.displays[i].hardware;
		if (hardware.simulate)
			continue;
		const bool trial = config.displays[i].name == dbus::trial_display;
		if (const auto &gpio = hardware.gpio)
			for (const std::string &line :
			     {gpio->cs, gpio->wr, gpio->data, gpio->rd, gpio->irq})
				check_line(tables[i].require("gpio").location, gpio->chip, line,
					   trial, config);
		if (const auto &backlight = hardware.backlight)
			check_line(tables[i].require("backlight").location, backlight->chip,
				   backlight->line, trial, config);
	}
}

} // namespace seglcd
