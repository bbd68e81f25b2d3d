// SPDX-License-Identifier: MIT
// The kinds of source. Each has a file of its own.
#pragma once

#include "feed/sources/source.h"
#include "lib/toml/toml_node.h"

#include <span>

namespace seglcd::feed {

class HomeAssistant;

/// What the config's other tables offer to a source.
struct Services {
	bool broker = false;
	std::shared_ptr<HomeAssistant> home_assistant;
};

struct SourceKind {
	std::string key;
	std::vector<std::string> own_keys;
	/// Checks the table's keys, and touches nothing else. Throws Error with the location.
	SourceSpec (*parse)(const TomlNode &table, const Services &services);
};
std::span<const SourceKind> source_kinds();

SourceSpec parse_text_source(const TomlNode &table, const Services &services);
SourceSpec parse_clock_source(const TomlNode &table, const Services &services);
SourceSpec parse_system_source(const TomlNode &table, const Services &services);
SourceSpec parse_sensor_source(const TomlNode &table, const Services &services);
SourceSpec parse_file_source(const TomlNode &table, const Services &services);
SourceSpec parse_command_source(const TomlNode &table, const Services &services);
SourceSpec parse_mqtt_source(const TomlNode &table, const Services &services);
SourceSpec parse_url_source(const TomlNode &table, const Services &services);
SourceSpec parse_entity_source(const TomlNode &table, const Services &services);

/// A source that this machine has, for --list.
struct AvailableSource {
	std::string name;
	Read read;
	std::string label; ///< The driver's own, if it has one.
};
std::vector<AvailableSource> available_system_values();
std::vector<AvailableSource> available_sensors();

} // namespace seglcd::feed
