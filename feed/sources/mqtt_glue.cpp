// SPDX-License-Identifier: MIT
#include "feed/bridge/mqtt_service.h"
#include "feed/sources/source_kinds.h"

namespace seglcd::feed {

SourceFactory parse_mqtt_source(const TomlNode &show)
{
	struct TopicSource : Source {
		std::unique_ptr<Subscription> subscription;
	};
	const TomlNode *availability = show.find("availability");
	const TomlNode *offline = show.find("offline");
	const TopicSpec spec{topic_of(show.require("mqtt")),
			     availability ? topic_of(*availability) : "",
			     offline ? offline->string() : ""};
	return [spec](const SourceContext &context) {
		auto source = std::make_unique<TopicSource>();
		source->subscription = context.mqtt->subscribe(
			spec, [&sink = context.sink](const TopicNews &news) {
				if (news.payload)
					sink.take_from(Value::of_payload(*news.payload),
						       news.arrived);
				else
					sink.no_reading(news.gone);
			});
		return source;
	};
}

} // namespace seglcd::feed
