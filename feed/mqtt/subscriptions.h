// SPDX-License-Identifier: MIT
#pragma once

#include "lib/service/event_source.h"

#include <list>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>

namespace seglcd::feed {

struct MqttMessage {
	std::string_view topic;
	std::string_view payload;
	bool replayed = false; ///< Retained earlier, and sent now because of a subscription.
};

/// What subscribing needs of the connection.
class Subscriber {
public:
	/// These two are counted, so that several parts of the feed may share a filter.
	virtual void subscribe(const std::string &filter) = 0;
	virtual void unsubscribe(const std::string &filter) = 0;
	/// Has the broker send a subscription's retained message again, within a second.
	virtual void replay(const std::string &filter) = 0;

protected:
	~Subscriber() = default;
};

/// The keys `mqtt`, `availability` and `offline`. The last two may be empty.
struct TopicSpec {
	std::string topic, availability, offline_word;
};

struct TopicNews {
	/// Null if there is no reading. One of more than 1 MiB is cut to 1 MiB and a byte.
	std::shared_ptr<const std::string> payload;
	Instant arrived;
	std::string gone; ///< Why there is no reading.
};

/// Reports news until it is destroyed.
class Subscription {
public:
	virtual ~Subscription() = default;
};

/// The `mqtt` sources. It keeps each topic's last message with its true age, and decides when that
/// counts as a reading.
class Subscriptions {
public:
	explicit Subscriptions(Subscriber &connection) : connection_(connection) {}

	using Listener = std::function<void(const TopicNews &)>;

	/// May call back at once. The result must not outlive this object.
	std::unique_ptr<Subscription> open(const TopicSpec &spec, Listener listener);

	/// Sources that are opened between these two calls go on from what `other` has heard.
	void inherit(const Subscriptions &other) { inherited_ = other.topics_; }
	void forget_inherited() { inherited_.clear(); }

	void on_connected();
	void on_message(const MqttMessage &message, Instant now);
	/// Ends every reading, until its topic is heard from again.
	void on_gone(const std::string &why);

private:
	class Reader;

	struct Topic {
		/// Notes a message, and says whether it is news.
		bool note(const MqttMessage &message, Instant now);

		std::optional<std::string> payload;
		Instant arrived;
		bool valid = false; ///< No long outage has come after it.
		bool heard = false; ///< On this connection.
		/// Retained, but known to be older than a message that was not.
		std::optional<std::string> outdated;
	};

	Subscriber &connection_;
	std::map<std::string, Topic, std::less<>> topics_;
	std::map<std::string, Topic, std::less<>> inherited_;
	std::list<Reader *> readers_;
};

} // namespace seglcd::feed
