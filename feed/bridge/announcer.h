// SPDX-License-Identifier: MIT
#pragma once

#include "feed/bridge/discovery.h"
#include "feed/mqtt/mqtt_connection.h"

namespace seglcd::feed {

/// Keeps the retained topics true: status, states and discovery. It lists them in one more, the
/// inventory, so that a later run can delete those that it no longer has.
class Announcer {
public:
	Announcer(sd_event *loop, const MqttConfig &config, MqttConnection &connection);
	~Announcer();

	void on_connected();
	void on_subscribed();
	void on_message(const MqttMessage &message);
	void on_lost() { subscribed_ = false; }

	/// Nothing is published before this is called. Unless these are all the displays, the
	/// others are only offline, and are not deleted.
	void set_devices(Devices devices, bool all);
	/// Deletes every topic, for good.
	void withdraw();

private:
	void read_inventory(std::string_view payload);
	void on_home_assistant(const MqttMessage &message);
	Devices devices_to_publish() const;
	void publish(bool everything);
	void publish_device(const std::string &name, const Device &device, bool everything);
	void delete_device(const std::string &name, const Device &device);
	void repeat_empty_states();
	void publish_state(const std::string &name, const Entity &entity, std::string_view state);

	const MqttConfig &config_;
	MqttConnection &connection_;
	const Discovery discovery_;
	const std::string status_topic_;
	const std::string inventory_topic_;
	Timer publish_again_;
	Timer repeat_empty_;

	std::optional<Devices> devices_;
	bool all_devices_ = false;
	bool subscribed_ = false;
	bool home_assistant_offline_ = false;

	Devices published_;
	std::string inventory_;
};

} // namespace seglcd::feed
