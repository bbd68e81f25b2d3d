// SPDX-License-Identifier: MIT
#pragma once

#include "feed/bridge/announcer.h"
#include "feed/bridge/controlled_display.h"

namespace seglcd::feed {

/// Follows the daemon's displays, hands them their commands and alerts, and tells the Announcer of
/// their states.
class Control {
public:
	Control(sd_event *loop, const MqttConfig &config, dbus::Client &client,
		MqttConnection &connection, Announcer &announcer);

	void set_feed_targets(std::vector<std::pair<std::string, std::string>> targets);
	void on_connected();
	void on_message(const MqttMessage &message);

private:
	void list_displays();
	void assign_feed_targets();
	void announce();
	void obey(const MqttMessage &message, const std::optional<EntityPath> &path);
	void on_other_feed(std::string_view greeting);
	void warn(const std::string &line);

	const MqttConfig &config_;
	dbus::Client &client_;
	MqttConnection &connection_;
	Announcer &announcer_;
	const std::string greeting_topic_;
	Timer announce_;
	dbus::Slot daemon_signal_;
	dbus::Slot manager_signal_;

	std::map<std::string, ControlledDisplay> displays_;
	bool listed_ = false;
	std::string default_display_;
	std::vector<std::pair<std::string, std::string>> feed_targets_; ///< Display and target.

	Instant warnings_since_;
	unsigned warnings_ = 0;
};

} // namespace seglcd::feed
