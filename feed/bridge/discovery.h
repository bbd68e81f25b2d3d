// SPDX-License-Identifier: MIT
// Home Assistant's device discovery.
#pragma once

#include "feed/bridge/device.h"

namespace seglcd::feed {

struct Discovery {
	std::string topic(const std::string &display) const;
	/// Home Assistant deletes the `removed` entities. Merely leaving them out would not.
	std::string payload(const std::string &display, const Device &device,
			    const std::vector<Entity> &removed = {}) const;

	std::string prefix;
	std::string base;
	std::string feed_id;
};

} // namespace seglcd::feed
