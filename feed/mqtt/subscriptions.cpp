// SPDX-License-Identifier: MIT
#include "feed/mqtt/subscriptions.h"

#include "feed/mqtt/availability.h"
#include "lib/base/text.h"
#include "lib/service/log.h"

#include <set>
#include <utility>

namespace seglcd::feed {

class Subscriptions::Reader final : public Source, public TopicSpec {
public:
	Reader(Subscriptions &owner, const TopicSpec &spec, Sink &sink)
		: TopicSpec(spec), owner_(owner), sink_(sink)
	{
		owner_.readers_.push_back(this);
		for (const std::string &name : {availability, topic})
			if (!name.empty() && owner_.topics_[name].users++ == 0)
				owner_.connection_.subscribe(name, true);
		report(true);
	}

	~Reader() override
	{
		owner_.readers_.remove(this);
		for (const std::string &name : {availability, topic})
			if (!name.empty() && --owner_.topics_[name].users == 0) {
				owner_.topics_.erase(name);
				owner_.connection_.unsubscribe(name);
			}
	}

	/// Tells the sink of a new payload, or that the reading has ended or counts again.
	void report(bool is_news)
	{
		const Topic &last = owner_.topics_.at(topic);
		const std::string gone = why_gone(last);
		const bool changed = std::exchange(gone_, gone) != gone;
		if (changed && !gone.empty())
			sink_.report(Outcome::no_reading(gone));
		else if (gone.empty() && last.payload && (changed || is_news))
			sink_.report(Value::of_payload(*last.payload),
				     std::chrono::steady_clock::now() - last.arrived);
	}

private:
	std::string why_gone(const Topic &last)
	{
		if (!availability.empty()) {
			Topic &status = owner_.topics_.at(availability);
			if (status.payload && is_offline(status))
				return quote(availability) + " says offline";
			if (last.payload && last.overdue && status.overdue)
				return quote(availability) +
				       " has been silent since the feed reconnected";
		}
		return last.gone;
	}

	bool is_offline(Topic &status) const
	{
		const auto offline = says_offline(*status.payload, offline_word);
		if (!offline && !std::exchange(status.warned, true))
			log(Severity::warning,
			    "mqtt: {} says {}, which is taken as online; if it means offline, name "
			    "it with the key offline",
			    quote(availability), quote(*status.payload));
		return offline.value_or(false);
	}

	Subscriptions &owner_;
	Sink &sink_;
	std::string gone_;
};

std::unique_ptr<Source> Subscriptions::open(const TopicSpec &spec, Sink &sink)
{
	return std::make_unique<Reader>(*this, spec, sink);
}

void Subscriptions::inherit(const Subscriptions &other)
{
	topics_ = other.topics_;
	for (auto &[name, topic] : topics_)
		topic.users = 0;
}

void Subscriptions::forget_unused()
{
	std::erase_if(topics_, [](const auto &entry) { return entry.second.users == 0; });
}

void Subscriptions::on_connected()
{
	for (auto &[name, topic] : topics_)
		topic.heard = false;
	// Availability goes first, so that a dead device's retained value never shows.
	std::set<std::string_view> done = {""};
	for (const auto member : {&Reader::availability, &Reader::topic})
		for (const Reader *reader : readers_)
			if (done.insert(reader->*member).second)
				connection_.subscribe(reader->*member, true);
}

void Subscriptions::on_message(const MqttMessage &message, Instant now)
{
	const auto found = topics_.find(message.topic);
	if (found == topics_.end() || !found->second.note(message, now))
		return;
	report(message.topic, true);
	// An `offline` from before a reconnection yields to a live value, since the `online` may
	// have come while the feed was away.
	for (const Reader *reader : readers_) {
		const auto status = topics_.find(reader->availability);
		if (message.replayed || reader->topic != message.topic || status == topics_.end() ||
		    status->second.heard)
			continue;
		status->second.payload.reset();
		report(status->first, false);
	}
}

void Subscriptions::report(std::string_view topic, bool is_news)
{
	for (Reader *reader : readers_)
		if (reader->topic == topic || reader->availability == topic)
			reader->report(is_news && reader->topic == topic);
}

void Subscriptions::end_unconfirmed()
{
	for (auto &[name, topic] : topics_)
		topic.overdue = !topic.heard;
	for (Reader *reader : readers_)
		reader->report(false);
}

void Subscriptions::on_gone(const std::string &why)
{
	for (auto &[name, topic] : topics_)
		topic.gone = why;
	for (Reader *reader : readers_)
		reader->report(false);
}

bool Subscriptions::Topic::note(const MqttMessage &message, Instant now)
{
	// One byte past the limit is enough for the conversion to refuse it.
	const std::string_view bytes = message.payload.substr(0, max_payload + 1);
	const bool repeats = message.replayed && payload && bytes == *payload;
	// The broker replays what a newer message had replaced. If that one was not retained, this
	// is a leftover. If it was, this has been published again.
	if (message.replayed && !repeats && retained && bytes == *retained) {
		if (perhaps_retained && !heard)
			gone = "the broker's retained message may be newer than the last one, or "
			       "older";
		return perhaps_retained && !heard;
	}
	if (heard && repeats) {
		retained = payload;
		perhaps_retained = false;
		return false;
	}
	if (!repeats) {
		payload = std::make_shared<std::string>(bytes);
		arrived = now;
	}
	if (message.retained == true)
		retained = payload;
	perhaps_retained = !message.retained;
	gone.clear();
	overdue = false;
	heard = true;
	return true;
}

} // namespace seglcd::feed
