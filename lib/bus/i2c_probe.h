// SPDX-License-Identifier: MIT
#pragma once

#include <string>

namespace seglcd {

enum class Presence {
	absent,
	present,
	driver,	 ///< A kernel driver owns the address, so nothing was sent.
	unknown, ///< The adapter cannot send an address alone.
};

/// Sends an address and no data byte. Throws Error if the bus cannot be used.
Presence probe_i2c(const std::string &path, unsigned address);

} // namespace seglcd
