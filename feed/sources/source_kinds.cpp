// SPDX-License-Identifier: MIT
#include "feed/sources/source_kinds.h"

namespace seglcd::feed {

SourceFactory parse_mqtt_source(const TomlNode &show);

std::span<const SourceKind> source_kinds()
{
	using enum SourceKind::Timing;
	static const SourceKind kinds[] = {
		{"text", {}, fixed, parse_text_source},
		{"clock", {}, fixed, parse_clock_source},
		{"system", {"path", "interface"}, polled, parse_system_source},
		{"sensor", {}, polled, parse_sensor_source},
		{"file", {"modified_within"}, polled, parse_file_source},
		{"command", {}, polled, parse_command_source},
		{"mqtt", {"availability", "offline"}, pushed, parse_mqtt_source},
	};
	return kinds;
}

} // namespace seglcd::feed
