// SPDX-License-Identifier: MIT
#pragma once

#include "lib/toml/toml_node.h"

namespace seglcd::feed {

/// The table [mqtt].
struct MqttConfig {
	std::string host = "localhost";
	unsigned port = 1883;
	std::string username;
	std::string password_file;
	bool tls = false;
	std::string ca_file; ///< Empty for the system's certificates.

	std::string base;
	bool base_is_default = true;
	bool control = false;
	std::string discovery_prefix; ///< Empty without Home Assistant.
	std::string alert_topic;      ///< Empty if alerts are not wanted.

	bool operator==(const MqttConfig &) const = default;
};

/// Throws Error with the location.
MqttConfig parse_mqtt_config(const TomlNode &table);
/// A value that names one topic. Throws Error with the location.
std::string topic_of(const TomlNode &node);
bool valid_in_topic(std::string_view text);
/// A name as one level of a topic, percent-encoded where it must be.
std::string to_level(std::string_view name);

} // namespace seglcd::feed
