// SPDX-License-Identifier: MIT
#pragma once

#include "feed/mqtt/mqtt_config.h"

namespace seglcd::feed {

/// Differs even between two Pis with copies of one card. Empty if nothing tells this machine apart.
std::string machine_identity();

/// 16 hex digits that outlast a change of the host name, but differ between feeds that set
/// different topics.
std::string feed_id(const std::string &machine, const MqttConfig &config);

} // namespace seglcd::feed
