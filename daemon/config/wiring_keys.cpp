// SPDX-License-Identifier: MIT
// How one display is connected.
#include "daemon/config/sections.h"

#include "lib/base/text.h"

namespace seglcd {
namespace {

/// With the GPIO calls of a slow board, a longer pulse would count as a stall.
constexpr unsigned max_pulse_us = 50;

/// 1, "i2c-1" and "/dev/I2C-1" are all "/dev/i2c-1". Other text is left as it is, and any other
/// value gives nothing.
std::string device_or_name(const TomlNode &node, std::string_view prefix)
{
	const std::string word = node.word();
	std::string_view rest = word;
	if (rest.starts_with("/dev/" + std::string(prefix)))
		rest.remove_prefix(5);
	if (rest.starts_with(prefix))
		rest.remove_prefix(prefix.size());
	if (const auto number = parse_unsigned(rest))
		return fmt::format("/dev/{}{}", prefix, *number);
	return node.kind == TomlNode::Kind::string ? printable(trim(node.text)) : "";
}

std::string parse_gpio_chip(const TomlNode &node)
{
	const std::string chip = device_or_name(node, "gpiochip");
	return chip.starts_with('/') ? chip : node.word();
}

/// `i2c = 1` is short for `i2c = { bus = 1 }`, and likewise for spi.
const TomlNode &bus_of(const TomlNode &node, std::initializer_list<std::string> keys)
{
	if (node.kind != TomlNode::Kind::table)
		return node; // NOLINT(bugprone-return-const-ref-from-parameter)
	node.allow(keys);
	return node.require("bus");
}

std::string parse_line(const TomlNode &node)
{
	if (node.kind != TomlNode::Kind::string || parse_unsigned(node.word()))
		return std::to_string(node.number(0, 65535));
	return parse_name(node.string(), node.location);
}

I2cWiring parse_i2c(const TomlNode &node, const Chip &chip)
{
	const TomlNode &bus = bus_of(node, {"bus", "address"});
	I2cWiring wiring{device_or_name(bus, "i2c-"), chip.addresses[0]};
	for (const unsigned address : chip.addresses)
		if (bus.word() == fmt::format("{:#x}", address) ||
		    (&bus == &node && bus.word() == std::to_string(address)))
			bus.location.fail("{0:#x} is the chip's address, not a bus; write "
					  "i2c = {{ bus = 1, address = {0:#x} }}",
					  address);
	if (wiring.bus.empty())
		bus.location.fail("the bus must be a number, a path or an adapter's name, as in "
				  "i2c = {{ bus = 1 }}, not {}",
				  quote(bus.word()));
	if (const TomlNode *address = &bus == &node ? nullptr : node.find("address"))
		wiring.address = address->number(0x08, 0x7F);
	return wiring;
}

SpiWiring parse_spi(const TomlNode &node)
{
	if (const TomlNode *irq = node.kind == TomlNode::Kind::table ? node.find("irq") : nullptr)
		irq->location.fail("IRQ is on a GPIO line, so it takes a line of its own: "
				   "gpio = {{ irq = {} }}",
				   printable(irq->word()));

	// 0, "spi0", "0.1" or "/dev/spidev0.1".
	const TomlNode &bus = bus_of(node, {"bus", "cs"});
	const std::string word = bus.word();
	std::string_view rest = word;
	for (const std::string_view prefix : {"/dev/", "spidev", "spi"})
		if (rest.starts_with(prefix))
			rest.remove_prefix(prefix.size());
	const std::size_t dot = rest.find('.');
	const bool names_select = dot != std::string_view::npos;
	const auto number = parse_unsigned(rest.substr(0, dot));
	const auto select = parse_unsigned(names_select ? rest.substr(dot + 1) : "0");
	if (!number || !select)
		bus.location.fail("{} is no SPI port; write spi = {{ bus = 0, cs = 0 }} for "
				  "/dev/spidev0.0",
				  quote(word));

	const TomlNode *cs = &bus == &node ? nullptr : node.find("cs");
	if (!cs)
		return {*number, *select};
	const std::string name = cs->word();
	const auto ce = parse_unsigned(name.starts_with("ce") ? name.substr(2) : name);
	const SpiWiring wiring{*number, ce ? *ce : cs->number(0, 255)};
	if (names_select && wiring.cs != *select)
		cs->location.fail("cs is {}, but the bus {} names chip select {}", wiring.cs,
				  quote(word), *select);
	return wiring;
}

GpioWiring parse_gpio_beside_spi(const TomlNode &table)
{
	if (const TomlNode *rd = table.find("rd"))
		rd->location.fail("a chip on SPI cannot be read; remove rd, or remove spi and name "
				  "all of its lines here");
	for (const char *name : {"cs", "wr", "data"})
		if (const TomlNode *line = table.find(name))
			line->location.fail("CS, WR and DATA are on the SPI port; remove spi, or "
					    "leave only irq in gpio");
	table.allow({"chip", "irq"});
	const TomlNode *chip = table.find("chip");
	return {.chip = chip ? parse_gpio_chip(*chip) : "",
		.irq = parse_line(table.require("irq"))};
}

GpioWiring parse_gpio(const TomlNode &table)
{
	for (const char *name : {"clk", "sck", "clock"})
		if (const TomlNode *clock = table.find(name))
			clock->location.fail("unknown key {}; the clock line is \"wr\"",
					     quote(name));
	table.allow({"chip", "cs", "wr", "data", "rd", "irq"});
	GpioWiring wiring{.cs = parse_line(table.require("cs")),
			  .wr = parse_line(table.require("wr")),
			  .data = parse_line(table.require("data"))};
	if (const TomlNode *chip = table.find("chip"))
		wiring.chip = parse_gpio_chip(*chip);
	if (const TomlNode *rd = table.find("rd"))
		wiring.rd = parse_line(*rd);
	if (const TomlNode *irq = table.find("irq"))
		wiring.irq = parse_line(*irq);
	return wiring;
}

BacklightWiring parse_backlight(const TomlNode &node, const std::string &gpio_chip)
{
	if (node.kind != TomlNode::Kind::table)
		return {gpio_chip, parse_line(node)};

	node.allow({"chip", "line", "active_low"});
	BacklightWiring wiring{gpio_chip, parse_line(node.require("line"))};
	if (const TomlNode *chip = node.find("chip"))
		wiring.chip = parse_gpio_chip(*chip);
	if (const TomlNode *active_low = node.find("active_low"))
		wiring.active_low = active_low->boolean();
	return wiring;
}

} // namespace

void parse_wiring(const TomlNode &table, DisplayConfig &display)
{
	Hardware &hardware = display.hardware;
	const Chip &chip = *hardware.setup.chip;
	const bool on_i2c = chip.bus == Bus::i2c;
	const char *example =
		on_i2c ? "i2c = { bus = 1 }" : "gpio = { cs = 17, wr = 27, data = 22 }";

	for (const TomlNode &entry : table.entries())
		if (on_i2c ? entry.key == "gpio" || entry.key == "spi" || entry.key == "pulse_us"
			   : entry.key == "i2c")
			entry.location.fail("the {} is {} chip, so it takes {} and no {}",
					    chip.name, on_i2c ? "an I2C" : "a 3-wire", example,
					    entry.key);

	if (const TomlNode *simulate = table.find("simulate"))
		hardware.simulate = simulate->boolean();
	if (const TomlNode *i2c = table.find("i2c"))
		hardware.i2c = parse_i2c(*i2c, chip);
	if (const TomlNode *spi = table.find("spi"))
		hardware.spi = parse_spi(*spi);
	if (const TomlNode *gpio = table.find("gpio"))
		hardware.gpio = hardware.spi ? parse_gpio_beside_spi(*gpio) : parse_gpio(*gpio);
	if (const TomlNode *pulse = table.find("pulse_us"))
		hardware.pulse = std::chrono::microseconds(
			pulse->number(default_pulse.count(), max_pulse_us));
	if (const TomlNode *backlight = table.find("backlight"))
		hardware.backlight =
			parse_backlight(*backlight, hardware.gpio ? hardware.gpio->chip : "");

	if (!hardware.simulate && !hardware.i2c && !hardware.spi && !hardware.gpio)
		table.location.fail(
			"the display {} needs its wiring, such as {}, or simulate = true",
			quote(display.name), example);
}

} // namespace seglcd
