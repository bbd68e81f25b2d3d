// SPDX-License-Identifier: MIT
#pragma once

#include "feed/entry.h"
#include "feed/bridge/mqtt_service.h"

namespace seglcd::feed {

/// The running entries of a config, and the broker connection that some of them need.
class EntrySet {
public:
	/// Without a client, MQTT only subscribes.
	EntrySet(sd_event *loop, dbus::Client *client, Entry::Listener reported);

	/// An unchanged entry runs on, and keeps its reading.
	void apply(const FeedConfig &config);
	/// In the file's order. They are valid until the next apply().
	std::vector<const Entry *> entries() const;

private:
	sd_event *loop_;
	dbus::Client *client_;
	Entry::Listener reported_;
	std::unique_ptr<MqttService> mqtt_;
	std::vector<std::unique_ptr<Entry>> entries_;
};

} // namespace seglcd::feed
