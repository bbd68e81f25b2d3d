// SPDX-License-Identifier: MIT
#include "feed/entry_set.h"

#include <algorithm>
#include <utility>

namespace seglcd::feed {

EntrySet::EntrySet(sd_event *loop, dbus::Client *client, Entry::Listener reported)
	: loop_(loop), client_(client), reported_(std::move(reported))
{
}

void EntrySet::apply(const FeedConfig &config)
{
	std::vector<std::unique_ptr<Entry>> old = std::exchange(entries_, {});
	if (!mqtt_ || !config.mqtt || mqtt_->config() != *config.mqtt) {
		auto next = config.mqtt ? std::make_unique<MqttService>(loop_, *config.mqtt,
									client_, mqtt_.get())
					: nullptr;
		std::erase_if(old, [](const auto &entry) {
			return entry->show().timing == SourceKind::Timing::pushed;
		});
		if (mqtt_)
			mqtt_->retire(config.mqtt.get());
		mqtt_ = std::move(next);
	}

	const Instant now = std::chrono::steady_clock::now();
	for (const Show &show : config.shows) {
		const auto same = std::ranges::find_if(old, [&](const auto &entry) {
			return entry && entry->show().toml == show.toml;
		});
		if (same != old.end()) {
			entries_.emplace_back(std::move(*same))->move_to(show.location);
			continue;
		}
		entries_.push_back(std::make_unique<Entry>(loop_, show, reported_));
		entries_.back()->start(mqtt_.get(), now);
	}
	std::vector<std::pair<std::string, std::string>> targets;
	for (const Show &show : config.shows) {
		targets.emplace_back(show.display, show.target);
		for (const std::string &icon : show.icons)
			targets.emplace_back(show.display, icon);
	}
	if (mqtt_)
		mqtt_->set_feed_targets(std::move(targets));
}

std::vector<const Entry *> EntrySet::entries() const
{
	std::vector<const Entry *> list;
	list.reserve(entries_.size());
	for (const auto &entry : entries_)
		list.push_back(entry.get());
	return list;
}

} // namespace seglcd::feed
