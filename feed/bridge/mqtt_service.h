// SPDX-License-Identifier: MIT
// All that the rest of the feed knows of MQTT.
#pragma once

#include "dbus/client.h"
#include "feed/log_limit.h"
#include "feed/mqtt/mqtt_config.h"
#include "feed/mqtt/subscriptions.h"
#include "lib/service/event_source.h"

#include <set>

namespace seglcd::feed {

class Control;
class MqttConnection;

/// Holds the connection, and passes its events to the subscriptions and the bridge.
class MqttService {
public:
	/// Without a client, as for --once, it only subscribes. If `previous`, which may be null,
	/// had the same broker, its topics keep their messages and ages.
	MqttService(sd_event *loop, MqttConfig config, dbus::Client *client,
		    const MqttService *previous);
	~MqttService();

	const MqttConfig &config() const { return config_; }
	/// May report at once. The result must not outlive the service.
	std::unique_ptr<Source> subscribe(const TopicSpec &spec, Sink &sink)
	{
		return subscriptions_.open(spec, sink);
	}
	/// What the entries draw on. Call it at the start and after each reload, once the sources
	/// are open. An empty name is the default display.
	void set_feed_targets(std::vector<std::pair<std::string, std::string>> display_and_target);
	/// Call it before a reload destroys the service. `next` is null if [mqtt] has gone.
	void retire(const MqttConfig *next);

private:
	void on_connected();
	void on_message(const MqttMessage &message);
	void on_lost(const std::string &why, Instant since);

	MqttConfig config_;
	const bool once_;
	const std::string name_;
	std::unique_ptr<MqttConnection> connection_;
	Subscriptions subscriptions_;
	std::unique_ptr<Control> control_;
	Timer gone_;
	Timer unconfirmed_;
	std::set<std::string> logged_causes_; ///< Of this outage.
	LogLimit log_;
};

} // namespace seglcd::feed
