// SPDX-License-Identifier: MIT
#include "feed/readings/store.h"

#include <algorithm>
#include <map>

namespace seglcd::feed {

using Timing = SourceSpec::Timing;

Store::Store(sd_event *loop, dbus::Client *client, Listener listener)
	: loop_(loop), client_(client), listener_(std::move(listener)),
	  age_timer_(
		  loop, [this] { expire(); }, CLOCK_BOOTTIME)
{
}

void Store::apply(const FeedConfig &config)
{
	switch_broker(config);
	std::map<std::string_view, Reading> known;
	for (ReadingId id = 0; id < readings_.size(); id++)
		if (const ReadingSpec &spec = config_->readings[id]; pollers_[spec.source])
			known.emplace(spec.identity, std::move(readings_[id]));

	// The old sources close after the new ones have opened, so that a topic keeps its message.
	Pollers old = std::exchange(pollers_, {});
	const std::vector<Poller *> fresh = renew_pollers(config, old);
	readings_.clear();
	for (const ReadingSpec &spec : config.readings) {
		const Poller *poller = pollers_[spec.source].get();
		const bool restarts = poller->spec().timing == Timing::followed &&
				      std::ranges::count(fresh, poller) > 0;
		if (known.contains(spec.identity) && !restarts)
			readings_.push_back(known.at(spec.identity));
		else
			readings_.push_back(
				{.expires = spec.max_age ? boot_time() + *spec.max_age : never});
	}
	config_ = &config;

	applying_ = true;
	const Instant now = std::chrono::steady_clock::now();
	for (Poller *poller : fresh)
		poller->start(mqtt_.get(), now, client_ == nullptr);
	old.clear();
	if (mqtt_)
		mqtt_->set_feed_targets(config.targets());
	expire();
	applying_ = false;
}

void Store::switch_broker(const FeedConfig &config)
{
	if (mqtt_ && config.mqtt && mqtt_->config() == *config.mqtt)
		return;
	auto next = config.mqtt ? std::make_unique<MqttService>(loop_, *config.mqtt, client_,
								mqtt_.get())
				: nullptr;
	for (std::unique_ptr<Poller> &poller : pollers_)
		if (poller->spec().timing == Timing::pushed)
			poller.reset();
	if (mqtt_)
		mqtt_->retire(config.mqtt.get());
	mqtt_ = std::move(next);
}

/// Takes over those of `old` whose source and readings are unchanged, and returns the others.
std::vector<Poller *> Store::renew_pollers(const FeedConfig &config, Pollers &old)
{
	std::vector<std::vector<ReadingId>> ids(config.sources.size());
	for (ReadingId id = 0; id < config.readings.size(); id++)
		ids[config.readings[id].source].push_back(id);

	std::vector<Poller *> fresh;
	for (std::size_t source = 0; source < ids.size(); source++) {
		std::string identity;
		Converter::Work work;
		for (const ReadingId id : ids[source]) {
			identity += config.readings[id].identity;
			work.push_back(config.readings[id].conversions);
		}
		const auto same = std::ranges::find_if(old, [&](const auto &poller) {
			return poller && poller->identity == identity &&
			       !poller->spec().reopen_on_reload;
		});
		if (same != old.end()) {
			pollers_.push_back(std::move(*same));
		} else {
			pollers_.push_back(
				std::make_unique<Poller>(loop_, config.sources[source], work,
							 std::bind_front(&Store::take, this)));
			fresh.push_back(pollers_.back().get());
		}
		pollers_.back()->identity = identity;
		pollers_.back()->ids = ids[source];
	}
	return fresh;
}

void Store::take(const Poller &poller, std::span<const std::size_t> indexes,
		 Converter::Outcomes outcomes, Instant arrival)
{
	const Instant now = boot_time();
	std::vector<Report> reports;
	for (std::size_t i = 0; i < indexes.size(); i++) {
		if (!outcomes[i])
			continue;
		const ReadingId id = poller.ids[indexes[i]];
		const ReadingSpec &spec = config_->readings[id];
		Reading &reading = readings_[id];
		const bool changed = reading.take(spec, std::move(*outcomes[i]), arrival);
		reports.push_back({id, reading.expire(spec, now) || changed});
		// The timer may be early, but never late.
		if (reading.next_expiry() < age_timer_.deadline())
			age_timer_.set(reading.next_expiry());
	}
	if (!applying_)
		listener_(reports);
}

void Store::expire()
{
	const Instant now = boot_time();
	std::vector<Report> reports;
	Instant next = never;
	for (ReadingId id = 0; id < readings_.size(); id++) {
		if (readings_[id].expire(config_->readings[id], now))
			reports.push_back({id, true});
		next = std::min(next, readings_[id].next_expiry());
	}
	age_timer_.set(next);
	if (!applying_ && !reports.empty())
		listener_(reports);
}

} // namespace seglcd::feed
