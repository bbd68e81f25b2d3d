// SPDX-License-Identifier: MIT
// hwmon and IIO. Devices are looked up by name at each read, since their numbers do not last.
#include "feed/sources/blocking_source.h"
#include "feed/sources/one_wire.h"
#include "feed/sources/sensor_device.h"
#include "feed/sources/sensor_drivers.h"
#include "feed/sources/source_kinds.h"
#include "lib/base/text.h"

#include <algorithm>

namespace seglcd::feed {
namespace {

std::vector<SensorDevice> list_devices()
{
	std::vector<SensorDevice> devices = hwmon_devices();
	std::ranges::move(iio_devices(), std::back_inserter(devices));
	return devices;
}

/// By its name, its label, or its type if it is the only one of that.
SensorChannel find_channel(const SensorDevice &device, const std::string &wanted)
{
	std::vector<std::string> names;
	std::vector<SensorChannel> near;
	for (const SensorChannel &channel : device.channels()) {
		if (channel.name == wanted)
			return channel;
		if (trim_lower(channel.label) == wanted || channel.type() == wanted ||
		    (wanted == "humidity" && channel.name == "humidityrelative"))
			near.push_back(channel);
		names.push_back(channel.name);
	}
	if (near.size() != 1)
		fail(Fault::failed, "{} has no channel {}; it has {}", device.name, quote(wanted),
		     names.empty() ? "none" : join(names));
	return near[0];
}

Outcome read_sensor(const std::string &device_name, const std::string &channel)
{
	const std::size_t at = device_name.rfind('@');
	std::vector<SensorDevice> found;
	std::vector<std::string> names;
	for (const SensorDevice &device : list_devices()) {
		const auto is_named = [&](const std::string &name) {
			return name == device_name ||
			       (name == device_name.substr(0, at) &&
				device.address() == device_name.substr(at + 1));
		};
		if (is_named(device.name) || is_named(device.kernel_name))
			found.push_back(device);
		names.push_back(device.name);
	}
	if (found.empty())
		fail(Fault::failed, "there is no sensor {} (see seglcd-feed --list){}",
		     quote(device_name),
		     names.empty() || at != std::string::npos ? "" : suggest(device_name, names));
	if (found.size() > 1) {
		names.clear();
		for (const SensorDevice &device : found)
			names.push_back(quote(
				fmt::format("{}@{}/{}", device.name, device.address(), channel)));
		fail(Fault::failed, "{} sensors have this name; write {}", found.size(),
		     alternatives(names));
	}
	return found[0].read(find_channel(found[0], channel));
}

} // namespace

SourceSpec parse_sensor_source(const TomlNode &table, const Services & /*services*/)
{
	const TomlNode &sensor = table.require("sensor");
	const std::string name = trim_lower(sensor.string());
	if (is_one_wire_id(name))
		return blocking_source(name, [name] { return read_thermometer(name); });

	const std::size_t slash = name.find('/');
	if (slash == std::string::npos || slash == 0 || slash + 1 == name.size())
		sensor.location.fail(
			"{} is neither DEVICE/CHANNEL, such as \"bme280/temp\", nor a "
			"1-Wire ID, such as \"28-0316a2795cff\"; see seglcd-feed --list",
			quote(sensor.string()));
	SourceSpec source = blocking_source(
		name, [=] { return read_sensor(name.substr(0, slash), name.substr(slash + 1)); });
	source.slowest_read = departure_of(name).slowest_read;
	return source;
}

std::vector<AvailableSource> available_sensors()
{
	std::vector<AvailableSource> sensors;
	const std::vector<SensorDevice> devices = list_devices();
	for (const SensorDevice &device : devices) {
		const bool unique =
			std::ranges::count(devices, device.name, &SensorDevice::name) == 1;
		const std::string name =
			unique ? device.name : device.name + "@" + device.address();
		for (const SensorChannel &channel : device.channels())
			sensors.push_back({fmt::format("{}/{}", name, channel.name),
					   [=] { return device.read(channel); }, channel.label});
	}
	for (const std::string &id : list_thermometers())
		sensors.push_back({id, [id] { return read_thermometer(id); }});
	return sensors;
}

} // namespace seglcd::feed
