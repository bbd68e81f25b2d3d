// SPDX-License-Identifier: MIT
// Where the kernel's sensor drivers depart from its ABI.
#pragma once

#include <chrono>
#include <string_view>

namespace seglcd::feed {

/// What a channel's files hold. A processed channel has no offset and no scale.
struct Sample {
	double number = 0;
	double offset = 0;
	double scale = 1;

	/// As the ABI says to compute it.
	double value() const;
};

struct Departure {
	std::string_view driver; ///< The start of the device's name.
	std::string_view type;	 ///< Of the channels that depart. Empty for all.
	/// Gives the value in the ABI's unit. Null if the driver gives too little for that.
	double (*correct)(const Sample &) = [](const Sample &sample) { return sample.value(); };
	/// How long a read can wait when all the device's channels are being read.
	std::chrono::seconds slowest_read{0};
	bool failure_is_fault = false; ///< It reports a broken probe only by failing the read.
};

/// For a driver that keeps to the ABI, one that changes nothing.
Departure departure_of(std::string_view device, std::string_view type = "");

} // namespace seglcd::feed
