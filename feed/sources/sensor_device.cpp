// SPDX-License-Identifier: MIT
#include "feed/sources/sensor_device.h"

#include "feed/sources/kernel_files.h"
#include "feed/sources/sensor_drivers.h"
#include "lib/base/error.h"
#include "lib/base/file.h"
#include "lib/base/text.h"

#include <algorithm>
#include <filesystem>
#include <optional>
#include <span>

namespace seglcd::feed {
namespace {

constexpr const char *fault_message = "the sensor reports a fault; check its wiring";

struct Quantity {
	std::string_view channel; ///< Its name, or else its type.
	double scale;		  ///< From the kernel's unit.
	int decimals;
	const char *unit;
};

// The kernel's units are in Documentation/ABI/testing: sysfs-class-hwmon and sysfs-bus-iio.
constexpr Quantity hwmon_quantities[] = {
	{"in", 1e-3, 3, "V"},	  {"curr", 1e-3, 3, "A"}, {"power", 1e-6, 2, "W"},
	{"energy", 1e-6, 0, "J"}, {"fan", 1, 0, "rpm"},
};
constexpr Quantity iio_quantities[] = {
	{"pressure", 10, 1, "hPa"},	  {"voltage", 1e-3, 3, "V"},
	{"current", 1e-3, 3, "A"},	  {"power", 1e-3, 2, "W"},
	{"illuminance", 1, 0, "lx"},	  {"distance", 1, 3, "m"},
	{"resistance", 1, 0, "Ω"},	  {"concentration_voc", 1e7, 0, "ppb"},
	{"concentration", 1e4, 0, "ppm"}, {"massconcentration", 1, 1, "µg/m³"},
};

/// Sensors overshoot in dry air and in dew, up to 119 %, and their makers say to clamp that.
Outcome humidity_of(double thousandths)
{
	const double percent = scaled(thousandths, 1e-3);
	if (percent < -10 || percent > 120)
		return Outcome::no_reading(
			fmt::format("the sensor gives {:.0f} %, which cannot be", percent));
	return Value::of_measurement(std::clamp(percent, 0.0, 100.0), 1, "%");
}

Outcome value_of(double number, const SensorChannel &channel, std::span<const Quantity> quantities)
{
	const std::string type = channel.type();
	if (type == "temp")
		return temperature_of(number);
	if (type.starts_with("humidity"))
		return humidity_of(number);
	// Fan chips give -1, or their whole clock of 1350000, for a fan that they cannot time.
	if (type == "fan" && (number < 0 || number > 200'000))
		return Outcome::no_reading(
			fmt::format("the sensor gives {:.0f} rpm, which cannot be", number));
	for (const Quantity &known : quantities)
		if (known.channel == channel.name || known.channel == type)
			return Value::of_measurement(scaled(number, known.scale), known.decimals,
						     known.unit);
	return Value::of_measurement(number, -1);
}

std::vector<SensorChannel> channels_in(const std::string &directory, bool iio)
{
	const std::string prefix = iio ? "in_" : "";
	const std::vector<DirectoryEntry> files = list_directory(directory);
	std::vector<SensorChannel> channels;
	for (const std::string_view suffix : {"_input", iio ? "_raw" : "_average"}) {
		for (const DirectoryEntry &file : files) {
			if (!file.name.starts_with(prefix) || !file.name.ends_with(suffix))
				continue;
			const std::string stem =
				file.name.substr(0, file.name.size() - suffix.size());
			const std::string name = stem.substr(std::min(prefix.size(), stem.size()));
			if (std::ranges::count(channels, name, &SensorChannel::name) == 0)
				channels.push_back({name, directory, file.name,
						    read_attribute(fmt::format("{}/{}_label",
									       directory, stem))});
		}
	}
	return channels;
}

/// A channel's own attribute, or else the one that its type shares.
std::optional<double> iio_attribute(const SensorChannel &channel, const char *attribute)
{
	std::string unnumbered = channel.name;
	std::erase_if(unnumbered, [](char c) { return c >= '0' && c <= '9'; });
	for (const std::string &name : {channel.name, unnumbered, channel.type()})
		if (const auto path =
			    fmt::format("{}/in_{}_{}", channel.directory, name, attribute);
		    file_exists(path))
			return read_number(path);
	return std::nullopt;
}

/// hwmon has a flag for each channel. IIO's thermocouples have "open" and "voltage out of range".
bool reports_fault(const SensorChannel &channel)
{
	const std::string flags[] = {channel.name + "_fault", "fault_oc", "fault_ovuv"};
	return std::ranges::any_of(flags, [&](const std::string &flag) {
		return read_attribute(channel.directory + "/" + flag) == "1";
	});
}

} // namespace

std::string SensorDevice::address() const
{
	const std::string parent = real_path(path + (iio ? "/.." : "/device")).value_or(path);
	return trim_lower(parent.substr(parent.rfind('/') + 1));
}

std::vector<SensorChannel> SensorDevice::channels() const
{
	const std::vector<SensorChannel> own = channels_in(path, iio);
	// Older hwmon drivers keep their files with the parent device.
	return own.empty() && !iio ? channels_in(path + "/device", false) : own;
}

Outcome SensorDevice::read(const SensorChannel &channel) const
{
	if (reports_fault(channel))
		return Outcome::no_reading(fault_message);

	const Departure departure = departure_of(name, channel.type());
	if (!departure.correct)
		return Outcome::no_reading(
			"the driver gives a resistance ratio, not a temperature; read its "
			"in_temp_raw with \"file\", and a \"scale\" and \"offset\" for your probe");
	Sample sample;
	try {
		sample.number = read_number(channel.directory + "/" + channel.file);
	} catch (const Error &) {
		if (departure.failure_is_fault)
			return Outcome::no_reading(fault_message);
		throw;
	}
	if (channel.file.ends_with("_raw")) {
		sample.offset = iio_attribute(channel, "offset").value_or(0);
		const auto scale = iio_attribute(channel, "scale");
		// Without a scale it may be a bare count.
		if (!scale)
			return Value::of_measurement(sample.value(), -1);
		sample.scale = *scale;
	}
	return value_of(departure.correct(sample), channel,
			iio ? std::span<const Quantity>(iio_quantities) : hwmon_quantities);
}

std::vector<SensorDevice> hwmon_devices()
{
	std::vector<SensorDevice> devices;
	for (const std::string &path : kernel_entries("/sys/class/hwmon")) {
		std::string name = trim_lower(read_attribute(path + "/name"));
		if (name.empty())
			name = trim_lower(read_attribute(path + "/device/name"));
		// w1_slave_temp has a thermometer's value, but not the checks of one_wire.cpp.
		if (!name.empty() && name != "w1_slave_temp")
			devices.push_back({path, false, name, name});
	}
	return devices;
}

std::vector<SensorDevice> iio_devices()
{
	std::vector<SensorDevice> devices;
	for (const std::string &path : kernel_entries("/sys/bus/iio/devices", "iio:device")) {
		const std::string name = trim_lower(read_attribute(path + "/name"));
		if (name.empty())
			continue;
		std::error_code error;
		std::string driver;
		// An I2C address, such as 1-0068.
		if (name.size() > 5 && name[name.size() - 5] == '-' && name[name.size() - 4] == '0')
			driver = std::filesystem::read_symlink(path + "/../driver", error)
					 .filename();
		devices.push_back({path, true, name, driver.empty() ? name : driver});
	}
	return devices;
}

Outcome temperature_of(double millidegrees)
{
	const double celsius = scaled(millidegrees, 1e-3);
	// Firmware gives 0 or 65535 K for a sensor that is not fitted. No thermocouple reaches 2500
	// °C.
	if (celsius <= -273 || celsius > 2500)
		return Outcome::no_reading(
			fmt::format("the sensor gives {:.0f} °C, which cannot be", celsius));
	return Value::of_measurement(celsius, 1, "°C");
}

} // namespace seglcd::feed
