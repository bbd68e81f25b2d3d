// SPDX-License-Identifier: MIT
#include "cli/setup/survey.h"

#include "lib/bus/line_names.h"

#include <algorithm>

namespace seglcd::cli {

std::vector<FoundBus> list_buses(dbus::Client &client)
{
	const dbus::Message reply =
		client.call(dbus::manager_path, dbus::manager_interface, "ListBuses");
	std::vector<FoundBus> buses;
	for (const auto &[path, label] : dbus::read<dbus::Dict<std::string>>(reply.get()))
		for (const char *kind : {"i2c", "spi", "gpio"})
			if (path.starts_with(std::string("/dev/") + kind))
				buses.push_back({.kind = kind, .path = path, .label = label});
	return buses;
}

void probe(dbus::Client &client, FoundBus &bus)
{
	try {
		const dbus::Message reply = client.call(dbus::manager_path, dbus::manager_interface,
							"ProbeI2c", bus.path);
		for (const auto &[address, state, display] :
		     dbus::read<dbus::AddressList>(reply.get()))
			if (state != "absent")
				bus.addresses.push_back({address, state, display});
	} catch (const dbus::NoDaemon &) {
		throw;
	} catch (const Error &error) {
		bus.problem = error.what();
	}
}

std::vector<std::string> chips_at(unsigned address)
{
	std::vector<std::string> names;
	for (const Chip &chip : all_chips())
		if (std::ranges::count(chip.addresses, address) > 0)
			names.push_back(chip.name);
	return names;
}

bool has_pi_header(const std::vector<FoundBus> &buses)
{
	return std::ranges::any_of(buses, is_pi_header, &FoundBus::label);
}

bool is_off(const std::vector<FoundBus> &buses, std::string_view kind)
{
	// The HDMI ports have I2C buses too, and a Pi 5's boot flash is on SPI10.
	const std::string_view header = kind == "i2c" ? "/dev/i2c-1" : "/dev/spidev0.0";
	if (kind != "gpio" && has_pi_header(buses))
		return std::ranges::count(buses, header, &FoundBus::path) == 0;
	return std::ranges::count(buses, kind, &FoundBus::kind) == 0;
}

std::string how_to_enable(std::string_view kind)
{
	if (kind == "gpio")
		return "there is no GPIO chip; load the board's GPIO driver";
	return fmt::format("{} is off; on a Raspberry Pi, run sudo raspi-config nonint do_{} 0, or "
			   "put dtparam={}=on in /boot/firmware/config.txt, and reboot",
			   kind == "i2c" ? "I2C" : "SPI", kind, kind == "i2c" ? "i2c_arm" : "spi");
}

} // namespace seglcd::cli
