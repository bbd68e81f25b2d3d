// SPDX-License-Identifier: MIT
#pragma once

#include "feed/sources/source.h"

#include <list>
#include <map>
#include <memory>
#include <string>

namespace seglcd::feed {

struct MqttMessage {
	std::string_view topic;
	std::string_view payload;
	bool replayed = false; ///< Retained earlier, and sent now because of a subscription.
	/// Whether the broker keeps it. Only MQTT 5 tells that of a live message.
	std::optional<bool> retained;
};

/// What subscribing needs of the connection.
class Subscriber {
public:
	/// These are counted, so that several parts of the feed may share a filter. The topic of a
	/// source is also fetched again whenever the broker may have dropped messages.
	virtual void subscribe(const std::string &filter, bool for_source) = 0;
	virtual void unsubscribe(const std::string &filter) = 0;

protected:
	~Subscriber() = default;
};

/// The keys `mqtt`, `availability` and `offline`. The last two may be empty.
struct TopicSpec {
	std::string topic, availability, offline_word;
};

/// The `mqtt` sources. It keeps each topic's last message with its true age, and decides when that
/// counts as a reading.
class Subscriptions {
public:
	explicit Subscriptions(Subscriber &connection) : connection_(connection) {}

	/// May report at once. The result must not outlive this object.
	std::unique_ptr<Source> open(const TopicSpec &spec, Sink &sink);

	/// Sources that are opened between these two calls go on from what `other` has heard.
	void inherit(const Subscriptions &other);
	void forget_unused();

	void on_connected();
	void on_message(const MqttMessage &message, Instant now);
	/// Ends each reading that has an availability topic, if neither of its topics has been
	/// heard from on this connection: a broker that restarts may forget a last will.
	void end_unconfirmed();
	/// Ends every reading, until its topic is heard from again.
	void on_gone(const std::string &why);

private:
	class Reader;

	struct Topic {
		/// Notes a message, and says whether it is news.
		bool note(const MqttMessage &message, Instant now);

		unsigned users = 0;
		std::shared_ptr<const std::string> payload;
		std::shared_ptr<const std::string> retained; ///< The last that the broker kept.
		bool perhaps_retained = false; ///< The payload, where the broker did not tell.
		Instant arrived;
		std::string gone;   ///< Why the payload no longer counts.
		bool heard = false; ///< On this connection.
		bool overdue = false;
		bool warned = false; ///< Of an unknown word.
	};

	void report(std::string_view topic, bool is_news);

	Subscriber &connection_;
	std::map<std::string, Topic, std::less<>> topics_;
	std::list<Reader *> readers_;
};

} // namespace seglcd::feed
