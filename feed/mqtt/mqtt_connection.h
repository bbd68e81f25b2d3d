// SPDX-License-Identifier: MIT
#pragma once

#include "feed/mqtt/connector.h"
#include "feed/mqtt/subscriptions.h"
#include "lib/base/fd.h"

#include <map>

namespace seglcd::feed {

/// Keeps a fleet from acting all at once.
std::chrono::milliseconds random_wait(std::chrono::milliseconds least,
				      std::chrono::milliseconds most);

/// The connection to the broker, which is made again whenever it is lost. Each starts clean, with
/// no subscription and no queued message, and all goes at QoS 0: nothing is delivered late.
/// Each tries MQTT 5 first, and then 3.1.1.
class MqttConnection final : public Subscriber {
public:
	struct Handlers {
		Callback connected;  ///< The time to subscribe.
		Callback subscribed; ///< The broker has answered those subscriptions.
		std::function<void(const MqttMessage &)> message;
		/// Also after each attempt that fails. `since` is when the broker was last there.
		std::function<void(const std::string &why, Instant since)> lost;
	};

	static constexpr std::chrono::seconds keep_alive{10};

	MqttConnection(sd_event *loop, const MqttConfig &config, Handlers handlers);
	/// Sends what is queued, and leaves without the last will. Waits half a second at most.
	~MqttConnection();

	const std::string &client_id() const { return client_id_; }
	/// These do nothing while there is no connection.
	void subscribe(const std::string &filter, bool for_source = false) override;
	void unsubscribe(const std::string &filter) override;
	void publish(const std::string &topic, std::string_view payload, bool retain);

private:
	struct Filter {
		unsigned users = 0;
		bool for_source = false;
		Instant replay_until; ///< A retained message that comes later was published later.
	};

	void send_subscription(const std::string &filter);
	void refetch();
	void connect(bool mqtt5);
	void adopt(std::shared_ptr<MqttClient> client);
	void set_callbacks();
	void on_connack(int code);
	void on_suback(int id, bool granted);
	void on_message(const mosquitto_message &message);
	void on_socket(std::uint32_t events);
	void on_tick();
	void watch_socket();
	void lose(const std::string &why);
	void close();
	mosquitto *handle() const { return client_->handle.get(); }

	sd_event *loop_;
	const MqttConfig &config_;
	Handlers handlers_;
	std::string client_id_; ///< Random, so that no feed takes over the session of another.
	Timer retry_;
	Timer tick_;
	Timer refetch_;
	std::chrono::milliseconds backoff_{};
	Connector connector_;

	std::shared_ptr<MqttClient> client_;
	Fd socket_; ///< A duplicate, since libmosquitto closes its own without notice.
	Handle<sd_event_source, sd_event_source_disable_unref> watch_;
	bool accepted_ = false;
	bool subscribed_ = false;
	std::string refusal_;
	std::map<std::string, Filter, std::less<>> filters_;
	Instant burst_began_;
	std::size_t burst_size_ = 0;
	std::map<int, std::string> unanswered_; ///< Subscriptions, by message ID.
	Instant began_;				///< Of the attempt, and then of the connection.
	Instant heard_;
};

} // namespace seglcd::feed
