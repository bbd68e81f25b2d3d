// SPDX-License-Identifier: MIT
#include "feed/mqtt/subscriptions.h"

#include "feed/mqtt/flat_json.h"
#include "lib/base/error.h"
#include "lib/base/text.h"

#include <algorithm>
#include <utility>

namespace seglcd::feed {
namespace {

constexpr std::size_t max_payload = std::size_t{1024} * 1024;

bool says_offline(std::string_view payload)
{
	try {
		const std::string word = trim(payload).starts_with('{')
						 ? parse_flat_json(payload)["state"]
						 : std::string(payload);
		return trim_lower(word) == "offline";
	} catch (const Error &) {
		return false;
	}
}

} // namespace

class Subscriptions::Reader final : public Subscription {
public:
	Reader(Subscriptions &owner, const TopicSpec &spec, Listener to)
		: topic(spec.topic), availability(spec.availability), listener(std::move(to)),
		  owner_(owner)
	{
		owner_.readers_.push_back(this);
		for (const std::string &name : {availability, topic})
			if (!name.empty() &&
			    owner_.topics_.try_emplace(name, owner_.inherited_[name]).second)
				owner_.connection_.subscribe(name);
		if (!availability.empty())
			check_availability();
		report();
	}

	~Reader() override
	{
		owner_.readers_.remove(this);
		for (const std::string &name : {availability, topic}) {
			const bool used = std::ranges::any_of(owner_.readers_, [&](Reader *other) {
				return other->topic == name || other->availability == name;
			});
			if (!used && owner_.topics_.erase(name) > 0)
				owner_.connection_.unsubscribe(name);
		}
	}

	/// Says whether it changed.
	bool check_availability()
	{
		const bool now = says_offline(owner_.topics_.at(availability).payload.value_or(""));
		return std::exchange(offline_, now) != now;
	}

	/// An `offline` from before a reconnection yields to a live value, since the `online` may
	/// have come while the feed was away.
	void note_live_value()
	{
		if (offline_ && !owner_.topics_.at(availability).heard)
			offline_ = false;
	}

	void report()
	{
		const Topic &last = owner_.topics_.at(topic);
		if (offline_)
			listener({.gone = quote(availability) + " says offline"});
		else if (last.valid && last.payload)
			listener({std::make_shared<std::string>(*last.payload), last.arrived});
	}

	const std::string topic;
	const std::string availability;
	const Listener listener;

private:
	Subscriptions &owner_;
	bool offline_ = false;
};

std::unique_ptr<Subscription> Subscriptions::open(const TopicSpec &spec, Listener listener)
{
	return std::make_unique<Reader>(*this, spec, std::move(listener));
}

void Subscriptions::on_connected()
{
	for (auto &[name, topic] : topics_)
		topic.heard = false;
	// Availability goes first, so that a dead device's retained value never shows.
	std::vector<std::string_view> names;
	for (const auto member : {&Reader::availability, &Reader::topic})
		for (const Reader *reader : readers_)
			if (const std::string &name = reader->*member;
			    !name.empty() && std::ranges::count(names, name) == 0) {
				names.emplace_back(name);
				connection_.subscribe(name);
			}
}

void Subscriptions::on_message(const MqttMessage &message, Instant now)
{
	const auto found = topics_.find(message.topic);
	if (found == topics_.end() || !found->second.note(message, now))
		return;
	// Was this one retained? Only a replay can tell, and the next connection must know.
	if (!message.replayed)
		connection_.replay(found->first);
	for (Reader *reader : readers_) {
		const bool value = reader->topic == message.topic;
		if (value && !message.replayed)
			reader->note_live_value();
		if ((reader->availability == message.topic && reader->check_availability()) ||
		    value)
			reader->report();
	}
}

void Subscriptions::on_gone(const std::string &why)
{
	for (auto &[name, topic] : topics_)
		topic.valid = false;
	for (Reader *reader : readers_)
		reader->listener({.gone = why});
}

bool Subscriptions::Topic::note(const MqttMessage &message, Instant now)
{
	// One byte past the limit is enough for the sink to refuse it.
	const std::string_view bytes = message.payload.substr(0, max_payload + 1);
	if (message.replayed && heard) {
		outdated = bytes == payload ? std::nullopt : std::optional<std::string>(bytes);
		return false;
	}
	if (message.replayed && bytes == outdated)
		return false;

	if (bytes == outdated)
		outdated.reset();
	if (!message.replayed || bytes != payload)
		arrived = now;
	payload = bytes;
	valid = heard = true;
	return true;
}

} // namespace seglcd::feed
