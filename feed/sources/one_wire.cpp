// SPDX-License-Identifier: MIT
#include "feed/sources/one_wire.h"

#include "feed/sources/kernel_files.h"
#include "feed/sources/sensor_device.h"
#include "lib/base/file.h"
#include "lib/base/text.h"
#include "lib/render/number.h"

namespace seglcd::feed {
namespace {

constexpr const char *devices = "/sys/bus/w1/devices";
constexpr double power_on_value = 85000;
constexpr double low_power_value = 127937;

/// From the scratchpad's bytes with "crc=57 YES", and a second line that ends in "t=21312".
double parse_scratchpad(const std::string &text)
{
	const std::size_t value = text.rfind("t=");
	if (text.find("YES") == std::string::npos || value == std::string::npos)
		fail(Fault::failed, "the thermometer's answer is garbled; check its wiring");
	// A data line that is stuck low gives zeros, whose CRC is right.
	if (text.starts_with("00 00 00 00 00 00 00 00 00"))
		fail(Fault::failed,
		     "the thermometer answers only zeros; check its pull-up resistor");
	return parse_number(text.substr(value + 2)).value;
}

} // namespace

bool is_one_wire_id(std::string_view name)
{
	return name.size() == 15 && name.find_first_not_of("0123456789abcdef") == 2 &&
	       name[2] == '-' &&
	       name.find_first_not_of("0123456789abcdef", 3) == std::string_view::npos;
}

std::vector<std::string> list_thermometers()
{
	std::vector<std::string> ids;
	for (const char *family : {"10-", "22-", "28-", "3b-", "42-"})
		for (const std::string &path : kernel_entries(devices, family))
			ids.push_back(path.substr(path.rfind('/') + 1));
	return ids;
}

Outcome read_thermometer(const std::string &id)
{
	const std::string path = kernel_path(fmt::format("{}/{}", devices, id));
	if (!file_exists(path)) {
		const std::vector<std::string> ids = list_thermometers();
		fail(Fault::failed, "there is no such thermometer{}",
		     ids.empty() ? ", nor any other; check the wiring, and on a Raspberry Pi "
				   "dtoverlay=w1-gpio"
				 : "; there is " + join(ids));
	}
	const std::string scratchpad =
		file_exists(path + "/w1_slave") ? read_file(path + "/w1_slave") : "";
	const double millidegrees = file_exists(path + "/w1_slave")
					    ? parse_scratchpad(scratchpad)
					    : read_number(path + "/temperature");
	const auto byte = [&](std::size_t index) {
		return parse_unsigned(scratchpad.substr(std::min(3 * index, scratchpad.size()), 2),
				      16)
			.value_or(0);
	};
	// A MAX31850 has a thermocouple. It shares its family with the DS1825, but sets this bit.
	if (id.starts_with("3b-") && (byte(4) & 0x80) != 0)
		return (byte(0) & 1) != 0
			       ? Outcome::no_reading("the sensor reports a fault; check its wiring")
			       : temperature_of(millidegrees);
	// Only some makes tell a true 85 °C from the value after a reset.
	if (millidegrees == power_on_value || millidegrees == low_power_value)
		fail(Fault::failed,
		     "the thermometer answers {:.1f} °C, as it does when it has lost power",
		     millidegrees / 1000);
	if (millidegrees < -55000 || millidegrees > 125000)
		return Outcome::no_reading(fmt::format(
			"the thermometer gives {:.0f} °C, which cannot be", millidegrees / 1000));
	return temperature_of(millidegrees);
}

} // namespace seglcd::feed
