// SPDX-License-Identifier: MIT
#include "feed/readings/poller.h"

#include <algorithm>
#include <ctime>
#include <utility>

namespace seglcd::feed {

using namespace std::chrono_literals;
using std::chrono::steady_clock;
using Timing = SourceSpec::Timing;

/// How long a slow pattern may delay the other readings of its payload.
constexpr auto longest_hold = 250ms;

Instant boot_time()
{
	timespec time{};
	::clock_gettime(CLOCK_BOOTTIME, &time);
	return Instant(std::chrono::seconds(time.tv_sec) + std::chrono::nanoseconds(time.tv_nsec));
}

Duration Backoff::next(Duration longest)
{
	wait_ = std::min(std::max<Duration>(2 * wait_, 2s), longest);
	return wait_;
}

Poller::Poller(sd_event *loop, SourceSpec spec, const Converter::Work &work, Listener listener)
	: loop_(loop), spec_(std::move(spec)), listener_(std::move(listener)),
	  timer_(loop, [this] { poll(); }), hold_timer_(loop, [this] { release(); })
{
	// A reading with a pattern is converted alone, so that a slow one stalls no other.
	std::vector<std::vector<std::size_t>> groups(1);
	for (std::size_t i = 0; i < work.size(); i++) {
		const bool alone = std::ranges::any_of(
			work[i], [](const Conversion &step) { return step.match.has_value(); });
		(alone ? groups.emplace_back() : groups[0]).push_back(i);
		std::ranges::move(work[i][0].paths(), std::back_inserter(paths_));
	}
	for (const std::vector<std::size_t> &group : groups) {
		Converter::Work share;
		for (const std::size_t i : group)
			share.push_back(work[i]);
		if (!group.empty())
			converters_.emplace_back(
				loop, std::move(share),
				[this, group](Converter::Outcomes outcomes, Instant arrival) {
					hold({group, std::move(outcomes), arrival});
				});
	}
}

void Poller::start(MqttService *mqtt, Instant now, bool once)
{
	once_ = once;
	if (spec_.timing == Timing::polled)
		next_poll_ = now;
	if (spec_.timing == Timing::polled || spec_.timing == Timing::followed)
		timer_.set(now);
	source_ = spec_.open({loop_, *this, spec_.every, spec_.timeout, mqtt});
}

void Poller::poll()
{
	last_poll_ = steady_clock::now();
	if (last_poll_ >= next_poll_) {
		awaited_poll_ = awaited_poll_.value_or(next_poll_);
		next_poll_ += spec_.every * ((last_poll_ - next_poll_) / spec_.every + 1);
	}
	timer_.set(once_ ? never : next_poll_);
	source_->poll();
}

void Poller::report(Outcome outcome, Instant::duration age)
{
	plan_retry(outcome);
	const Instant arrival = boot_time() - age;
	const auto payload =
		outcome ? std::make_shared<Payload>(std::move(outcome.value), paths_) : nullptr;
	handing_out_ = true;
	for (Converter &converter : converters_) {
		if (payload)
			converter.take(payload, arrival);
		else
			converter.take_problem(outcome, arrival);
	}
	handing_out_ = false;
	release_when_complete();
}

void Poller::hold(Converted converted)
{
	if (held_.empty() || held_.back().arrival != converted.arrival)
		held_.push_back({.arrival = converted.arrival});
	std::ranges::move(converted.readings, std::back_inserter(held_.back().readings));
	std::ranges::move(converted.outcomes, std::back_inserter(held_.back().outcomes));
	if (!handing_out_)
		release_when_complete();
}

void Poller::release_when_complete()
{
	if (held_.empty())
		return;
	if (converters_.size() == 1 || std::ranges::none_of(converters_, &Converter::busy))
		release();
	else if (!hold_timer_.pending())
		hold_timer_.set_after(longest_hold);
}

void Poller::release()
{
	hold_timer_.set(never);
	awaited_poll_.reset();
	for (Converted &converted : std::exchange(held_, {}))
		listener_(*this, converted.readings, std::move(converted.outcomes),
			  converted.arrival);
}

void Poller::plan_retry(const Outcome &outcome)
{
	if (once_)
		return;
	const Instant now = steady_clock::now();
	if (spec_.timing == Timing::followed && outcome.kind == Outcome::Kind::no_reading) {
		if (now - last_poll_ >= 1min)
			backoff_.reset();
		timer_.set(now + backoff_.next(1min));
	} else if (spec_.timing == Timing::polled && !outcome) {
		timer_.set(std::min(next_poll_, now + backoff_.next(spec_.every)));
	} else if (spec_.timing == Timing::polled) {
		backoff_.reset();
	}
}

} // namespace seglcd::feed
