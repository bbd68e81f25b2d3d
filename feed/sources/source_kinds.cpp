// SPDX-License-Identifier: MIT
#include "feed/sources/source_kinds.h"

namespace seglcd::feed {

std::span<const SourceKind> source_kinds()
{
	static const SourceKind kinds[] = {
		{"text", {}, parse_text_source},
		{"clock", {}, parse_clock_source},
		{"system", {"path", "interface"}, parse_system_source},
		{"sensor", {}, parse_sensor_source},
		{"file", {"modified_within"}, parse_file_source},
		{"command", {"follow"}, parse_command_source},
		{"mqtt", {"availability", "offline"}, parse_mqtt_source},
		{"url", {"header_file", "ca_file"}, parse_url_source},
		{"entity", {"attribute"}, parse_entity_source},
	};
	return kinds;
}

} // namespace seglcd::feed
