// SPDX-License-Identifier: MIT
#pragma once

#include "feed/job_thread.h"
#include "feed/mqtt/mqtt_config.h"

#include <mosquitto.h>

namespace seglcd::feed {

/// libmosquitto's client, for one connection.
struct MqttClient {
	/// Words a result of libmosquitto, and the errno that came with it.
	std::string explain(int result, int error) const;

	MqttConfig config;
	bool mqtt5 = true; ///< Or else 3.1.1.
	Handle<mosquitto, mosquitto_destroy> handle;
	std::string errors;  ///< What the library has logged: all that it tells of TLS.
	std::string failure; ///< Why the Connector could not connect.
	void *owner = nullptr;
};

/// Looks the broker up and opens the socket, in a thread, because libmosquitto blocks for both.
/// (Its asynchronous call blocks for the look-up too, and tries only the first address.)
class Connector {
public:
	using Done = std::function<void(std::shared_ptr<MqttClient>)>;

	explicit Connector(sd_event *loop);

	/// One at a time. When `done` is called, the broker has yet to accept the client.
	void start(const MqttConfig &config, const std::string &client_id, bool mqtt5,
		   const Done &done);

private:
	JobThread thread_;
	Timer interrupt_;
};

} // namespace seglcd::feed
