// SPDX-License-Identifier: MIT
// From the drivers' source in Linux 6.12. None was tried on a sensor.
#include "feed/sources/sensor_drivers.h"

#include "feed/sources/value.h"

#include <cmath>

namespace seglcd::feed {
namespace {

using namespace std::chrono_literals;

/// °C, % or V, where the ABI has thousandths.
double whole_units(const Sample &sample)
{
	return scaled(sample.value(), 1000);
}

/// The same, in some kernels. A step of these sensors is under 0.1 °C or %, and over 0.001.
double whole_units_if_scale_is_small(const Sample &sample)
{
	return std::abs(sample.scale) < 0.1 ? whole_units(sample) : sample.value();
}

/// The offset is in °C, and is added after the scale.
double offset_after_scale(const Sample &sample)
{
	return scaled(scaled(sample.number, sample.scale, sample.offset), 1000);
}

/// Older kernels give hPa. The sensor's range ends at 110 kPa and starts at 300 hPa.
double kpa_or_hpa(const Sample &sample)
{
	return scaled(sample.number, sample.number > 200 ? 0.1 : 1);
}

/// 1 is all of the air, where the ABI has percent.
double fraction(const Sample &sample)
{
	return scaled(sample.number, 100);
}

/// A signed register that the driver reads as unsigned, so that frost comes as great heat.
template <int modulus>
double lost_sign(const Sample &sample)
{
	return scaled(sample.number - (sample.number * 2 >= modulus ? modulus : 0), sample.scale);
}

const Departure departures[] = {
	{"as73211", "temp", offset_after_scale},
	{"as7331", "temp", offset_after_scale},
	{"bme680", "humidityrelative", whole_units},
	{"bme680", "pressure", kpa_or_hpa},
	{"bno055", "temp", lost_sign<256'000>},
	{"hdc3020", "", whole_units_if_scale_is_small},
	{"hts221", "", whole_units_if_scale_is_small},
	{"max31865", "temp", nullptr},
	{.driver = "maxim_thermocouple", .failure_is_fault = true},
	{"mcp342", "voltage", whole_units},
	{"mcp9600", "temp", lost_sign<65'536>},
	// Each of three channels waits for a sample of its own, and holds up the others.
	{.driver = "scd30", .slowest_read = 8s},
	{.driver = "scd4", .slowest_read = 20s},
	{"sgp30", "concentration", fraction},
	{"sgpc3", "concentration", fraction},
};

} // namespace

double Sample::value() const
{
	return scaled(scaled(number, 1, offset), scale);
}

Departure departure_of(std::string_view device, std::string_view type)
{
	for (const Departure &departure : departures)
		if (device.starts_with(departure.driver) &&
		    (departure.type.empty() || departure.type == type))
			return departure;
	return {};
}

} // namespace seglcd::feed
