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
		MqttConnection &connection);

	void set_feed_targets(std::vector<std::pair<std::string, std::string>> targets);
	void on_connected();
	void on_message(const MqttMessage &message);

	const std::unique_ptr<Announcer> announcer; ///< Null if only alerts are taken.

private:
	void list_displays();
	void take_displays(sd_bus_message *reply, const Error *error);
	void assign_feed_targets();
	bool learning_displays() const;
	void announce();
	void obey(const MqttMessage &message, const std::optional<EntityPath> &path);
	void on_other_feed(std::string_view greeting);
	void warn(const std::string &line);

	const MqttConfig &config_;
	dbus::Client &client_;
	MqttConnection &connection_;
	const std::string greeting_topic_;
	Timer announce_;
	dbus::Slot daemon_signal_;
	dbus::Slot manager_signal_;
	dbus::Slot default_call_;
	dbus::Slot list_call_;

	std::map<std::string, ControlledDisplay> displays_;
	bool listed_ = false;
	bool announced_ = false;
	/// Topics and payloads that came while the daemon had yet to describe a display.
	std::vector<std::pair<std::string, std::string>> early_commands_;
	std::string default_display_;
	std::vector<std::pair<std::string, std::string>> feed_targets_; ///< Display and target.

	Instant warnings_since_;
	unsigned warnings_ = 0;
};

} // namespace seglcd::feed
