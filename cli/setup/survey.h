// SPDX-License-Identifier: MIT
// What the daemon says of the machine's buses.
#pragma once

#include "dbus/client.h"
#include "lib/chip/chip.h"

namespace seglcd::cli {

struct FoundAddress {
	unsigned address = 0;
	std::string state;   ///< As ProbeI2c gives it, but never "absent".
	std::string display; ///< The one that has the address, if any.
};

struct FoundBus {
	std::string kind; ///< "i2c", "spi" or "gpio".
	std::string path;
	std::string label;
	std::vector<FoundAddress> addresses;
	std::string problem; ///< Why it could not be probed.
};

/// Sends nothing on any bus. Throws Error unless the caller is root.
std::vector<FoundBus> list_buses(dbus::Client &client);
/// Fills in the addresses of an I2C bus, or its problem.
void probe(dbus::Client &client, FoundBus &bus);
std::vector<std::string> chips_at(unsigned address);
/// Whether the bus of this kind is missing. On a Pi, only that of the header counts.
bool is_off(const std::vector<FoundBus> &buses, std::string_view kind);
/// A sentence without its full stop.
std::string how_to_enable(std::string_view kind);
bool has_pi_header(const std::vector<FoundBus> &buses);

} // namespace seglcd::cli
