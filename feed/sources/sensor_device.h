// SPDX-License-Identifier: MIT
// hwmon and IIO devices, and the values of their channels.
#pragma once

#include "feed/sources/value.h"

#include <string>
#include <vector>

namespace seglcd::feed {

struct SensorChannel {
	std::string name; ///< temp1
	std::string directory;
	std::string file; ///< temp1_input
	std::string label;

	/// "temp"
	std::string type() const { return name.substr(0, name.find_first_of("0123456789_-")); }
};

struct SensorDevice {
	std::string path;
	bool iio = false;
	std::string kernel_name; ///< Some drivers give their address as that.
	std::string name;	 ///< The kernel's, or the driver's in place of an address.

	/// Such as 1-0048, which tells it from others of its name.
	std::string address() const;
	std::vector<SensorChannel> channels() const;
	/// Blocks as long as the driver does. Throws Error.
	Outcome read(const SensorChannel &channel) const;
};

/// Their numbers do not last, so look them up for each read.
std::vector<SensorDevice> hwmon_devices();
std::vector<SensorDevice> iio_devices();

/// No reading for what cannot be true.
Outcome temperature_of(double millidegrees);

} // namespace seglcd::feed
