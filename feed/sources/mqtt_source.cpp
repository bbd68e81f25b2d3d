// SPDX-License-Identifier: MIT
#include "feed/bridge/mqtt_service.h"
#include "feed/sources/source_kinds.h"

namespace seglcd::feed {

SourceSpec parse_mqtt_source(const TomlNode &table, const Services &services)
{
	const TomlNode &topic = table.require("mqtt");
	if (!services.broker)
		topic.location.fail("this entry needs a broker; add a table [mqtt] with its host");
	const TomlNode *availability = table.find("availability");
	const TomlNode *offline = table.find("offline");
	if (offline && !availability)
		offline->location.fail(
			"\"offline\" names a word of the topic \"availability\"; add that key");
	const TopicSpec spec{topic_of(topic), availability ? topic_of(*availability) : "",
			     offline ? offline->word() : ""};
	return {fmt::format("{}#{}#{}", spec.topic, spec.availability, spec.offline_word),
		[spec](const SourceContext &context) {
			return context.mqtt->subscribe(spec, context.sink);
		},
		SourceSpec::Timing::pushed};
}

} // namespace seglcd::feed
