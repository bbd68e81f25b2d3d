// SPDX-License-Identifier: MIT
#pragma once

#include "feed/bridge/mqtt_service.h"
#include "feed/config/feed_config.h"
#include "feed/readings/poller.h"

#include <list>

namespace seglcd::feed {

/// The readings of a config, and the sources and timers that keep them up to date.
class Store {
public:
	struct Report {
		ReadingId id;
		bool changed; ///< The glass or a condition may have to change.
	};
	/// Called after each outcome or expiry, for all the readings that it concerns.
	using Listener = std::function<void(std::span<const Report>)>;

	/// Without a client, each source is read once, and MQTT only subscribes.
	Store(sd_event *loop, dbus::Client *client, Listener listener);

	/// An unchanged reading is kept. The last config must still be there, and this one must
	/// last through the next call. The listener is called for none of the new readings yet.
	void apply(const FeedConfig &config);
	const Readings &readings() const { return readings_; }
	/// Of a source of the config. See Poller.
	Instant awaited_poll(std::size_t source) const { return pollers_[source]->awaited_poll(); }

private:
	using Pollers = std::vector<std::unique_ptr<Poller>>;
	void switch_broker(const FeedConfig &config);
	std::vector<Poller *> renew_pollers(const FeedConfig &config, Pollers &old);
	void take(const Poller &poller, std::span<const std::size_t> indexes,
		  Converter::Outcomes outcomes, Instant arrival);
	void expire();

	sd_event *loop_;
	dbus::Client *client_;
	Listener listener_;
	const FeedConfig *config_ = nullptr;
	bool applying_ = false;
	Readings readings_;
	Timer age_timer_;
	std::unique_ptr<MqttService> mqtt_;
	Pollers pollers_; ///< By source.
};

} // namespace seglcd::feed
