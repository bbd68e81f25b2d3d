// SPDX-License-Identifier: MIT
#include "feed/entry.h"

#include <algorithm>

namespace seglcd::feed {
namespace {

using std::chrono::steady_clock;

/// Whether it is converted on a thread, where a newer payload replaces one that waits. The time for
/// a regular expression can grow with the square of the size.
bool is_large(const Value &value, const Conversion &conversion)
{
	return value.text.size() > (conversion.match ? 4096 : 65536);
}

Outcome try_convert(const Conversion &conversion, const Value &value)
{
	return outcome_of([&] { return convert(conversion, value); });
}

} // namespace

Entry::AgeTimer::AgeTimer(sd_event *loop, Callback callback) : EventSource(std::move(callback))
{
	sd_event_source *source = nullptr;
	check_errno(sd_event_add_time(loop, &source, CLOCK_BOOTTIME, UINT64_MAX, 1,
				      dispatch<std::uint64_t>, static_cast<EventSource *>(this)),
		    "add a timer");
	source_.reset(source);
}

void Entry::AgeTimer::set_after(Instant::duration wait)
{
	const auto microseconds = std::chrono::ceil<std::chrono::microseconds>(wait).count();
	sd_event_source_set_time_relative(source_.get(), std::max<std::int64_t>(microseconds, 0));
	sd_event_source_set_enabled(source_.get(), SD_EVENT_ONESHOT);
}

Entry::Entry(sd_event *loop, Show show, Listener reported)
	: loop_(loop), show_(std::move(show)), reported_(std::move(reported)),
	  poll_timer_(loop, [this] { poll(); }), age_timer_(loop, [this] { expire(); })
{
}

void Entry::start(MqttService *mqtt, Instant now)
{
	if (show_.max_age)
		age_timer_.set_after(*show_.max_age);
	if (show_.timing == SourceKind::Timing::polled) {
		next_poll_ = now;
		poll_timer_.set(now);
	}
	source_ = show_.open({loop_, *this, show_.every, mqtt});
}

void Entry::poll()
{
	if (!awaited_poll_)
		awaited_poll_ = next_poll_;
	const Instant now = steady_clock::now();
	next_poll_ += show_.every * ((now - next_poll_) / show_.every + 1);
	poll_timer_.set(show_.once ? never : next_poll_);
	source_->poll();
}

void Entry::take_from(Value value, Instant arrival)
{
	if (is_large(value, show_.conversion)) {
		waiting_.emplace(std::move(value), arrival);
		return convert_waiting();
	}
	const Outcome outcome = try_convert(show_.conversion, value);
	if (outcome.value || outcome.ends_reading) {
		waiting_.reset();
		conversion_outdated_ = true;
	}
	apply(outcome, arrival);
}

void Entry::read_failed(const std::string &why)
{
	apply({.trouble = why}, {});
}

void Entry::no_reading(const std::string &why)
{
	waiting_.reset();
	conversion_outdated_ = true;
	apply({.trouble = why, .ends_reading = true}, {});
}

void Entry::convert_waiting()
{
	if (!converter_)
		converter_.emplace(loop_);
	if (converter_->busy() || !waiting_)
		return;
	conversion_outdated_ = false;
	converter_->start([this, conversion = show_.conversion, value = std::move(waiting_->first),
			   arrival = waiting_->second]() -> Callback {
		return [this, outcome = try_convert(conversion, value), arrival] {
			if (!conversion_outdated_)
				apply(outcome, arrival);
			convert_waiting();
		};
	});
	waiting_.reset();
}

void Entry::apply(const Outcome &outcome, Instant arrival)
{
	if (outcome.value && show_.max_age) {
		const auto left = arrival + *show_.max_age - steady_clock::now();
		if (left <= Instant::duration::zero())
			return expire();
		age_timer_.set_after(left);
	}
	awaited_poll_.reset();
	report(outcome.value || outcome.ends_reading ? outcome.value : reading_, outcome.trouble);
}

void Entry::expire()
{
	const std::string age = format_duration(show_.max_age.value_or(show_.every));
	report(std::nullopt, trouble_.empty() ? "no value has come for " + age : trouble_);
}

void Entry::report(const std::optional<Value> &reading, const std::string &trouble)
{
	const Change change{reading != reading_, trouble.empty() != trouble_.empty()};
	reading_ = reading;
	trouble_ = trouble;
	reported_(*this, change);
}

} // namespace seglcd::feed
