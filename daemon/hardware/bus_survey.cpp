// SPDX-License-Identifier: MIT
#include "daemon/hardware/bus_survey.h"

#include "lib/base/file.h"
#include "lib/bus/i2c_adapter.h"
#include "lib/bus/i2c_probe.h"

#include <map>

namespace seglcd {
namespace {

/// Empty if it cannot be found out.
std::string label_of(const std::string &node)
{
	try {
		if (node.starts_with("gpiochip"))
			return printable(GpioBank("/dev/" + node).label());
		return printable(trim(read_file("/sys/class/i2c-dev/" + node + "/name")));
	} catch (const Error &) {
		return "";
	}
}

bool is_on(const I2cWiring &wiring, const std::string &path)
{
	try {
		return path == (wiring.bus.starts_with('/') ? real_path(wiring.bus).value_or("")
							    : find_i2c_adapter(wiring.bus, ""));
	} catch (const Error &) {
		return false;
	}
}

/// `owners` has the display at each address, or "".
dbus::AddressList probe(const std::string &path, const std::map<unsigned, std::string> &owners)
{
	constexpr const char *states[] = {"absent", "present", "driver", "unknown"};
	dbus::AddressList found;
	for (const auto &[address, owner] : owners)
		found.emplace_back(address,
				   owner.empty()
					   ? states[static_cast<int>(probe_i2c(path, address))]
					   : "display",
				   owner);
	return found;
}

} // namespace

dbus::Dict<std::string> list_buses()
{
	dbus::Dict<std::string> buses;
	const std::vector<DirectoryEntry> nodes = list_directory("/dev");
	for (const char *prefix : {"i2c-", "spidev", "gpiochip"})
		for (const DirectoryEntry &node : nodes)
			if (node.name.starts_with(prefix) && !node.symlink)
				buses.emplace_back("/dev/" + printable(node.name),
						   label_of(node.name));
	return buses;
}

I2cProbe::I2cProbe(const Call &call, const std::string &path, const Config &running)
	: call_(call), watch_(sd_bus_get_event(sd_bus_message_get_bus(call.message())),
			      finished_.fd(), [this] { reply(); })
{
	constexpr std::string_view prefix = "/dev/i2c-";
	if (!path.starts_with(prefix) || !parse_unsigned(path.substr(prefix.size())))
		fail(Fault::invalid, "{} is not an I2C bus such as /dev/i2c-1", quote(path));

	std::map<unsigned, std::string> owners;
	for (const Chip &chip : all_chips())
		for (const unsigned address : chip.addresses)
			owners[address] = "";
	for (const DisplayConfig &display : running.displays)
		if (const auto &i2c = display.hardware.i2c;
		    i2c && !display.hardware.simulate && is_on(*i2c, path))
			owners[i2c->address] = display.name;

	result_ = std::async(std::launch::async, [this, path, owners] {
		try {
			dbus::AddressList found = probe(path, owners);
			finished_.signal();
			return found;
		} catch (const std::exception &) {
			finished_.signal();
			throw;
		}
	});
}

void I2cProbe::reply()
{
	finished_.clear();
	try {
		call_.reply(result_.get());
	} catch (const std::exception &error) {
		call_.refuse(Fault::failed, error.what());
	}
}

} // namespace seglcd
