// SPDX-License-Identifier: MIT
// Home Assistant's device discovery.
#pragma once

#include "feed/bridge/device.h"
#include "feed/mqtt/mqtt_config.h"

namespace seglcd::feed {

/// Differs even between two Pis with copies of one card. Empty if nothing tells this machine apart.
std::string machine_identity();

/// 16 hex digits that outlast a change of the host name, but differ between feeds that set
/// different topics.
std::string feed_id(const std::string &machine, const MqttConfig &config);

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
