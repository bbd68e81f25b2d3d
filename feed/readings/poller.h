// SPDX-License-Identifier: MIT
#pragma once

#include "feed/readings/converter.h"

#include <list>

namespace seglcd::feed {

/// The time on CLOCK_BOOTTIME. Readings age by it, since they also do so while the machine sleeps.
Instant boot_time();

/// When a source whose read has failed is tried again.
class Backoff {
public:
	/// 2 s, and twice as long each time, up to `longest`.
	Duration next(Duration longest);
	void reset() { wait_ = {}; }

private:
	Duration wait_{};
};

/// A source at work. It polls the source, and has what comes converted for each of its readings.
class Poller final : private Sink {
public:
	/// `readings` are the indexes of those that the outcomes are for. `arrival` is a
	/// boot_time().
	using Listener = std::function<void(const Poller &, std::span<const std::size_t> readings,
					    Converter::Outcomes, Instant arrival)>;

	Poller(sd_event *loop, SourceSpec spec, const Converter::Work &work, Listener listener);

	/// Opens the source. Sources that start at one time are polled together.
	void start(MqttService *mqtt, Instant now, bool once);
	const SourceSpec &spec() const { return spec_; }
	/// When the poll that has not been answered yet was due, or else when the next one is.
	Instant awaited_poll() const { return awaited_poll_.value_or(next_poll_); }

	std::string identity;	    ///< Of the source and all its readings.
	std::vector<ReadingId> ids; ///< In the order of the work.

private:
	struct Converted {
		std::vector<std::size_t> readings;
		Converter::Outcomes outcomes;
		Instant arrival;
	};

	void report(Outcome outcome, Instant::duration age) override;
	void poll();
	void hold(Converted converted);
	void release_when_complete();
	void release();
	void plan_retry(const Outcome &outcome);

	sd_event *loop_;
	SourceSpec spec_;
	Listener listener_;
	std::vector<JsonPath> paths_;
	std::list<Converter> converters_;
	/// What waits for the other converters, so that no frame mixes two payloads.
	std::vector<Converted> held_;
	bool handing_out_ = false;
	bool once_ = false;
	Instant last_poll_;
	Instant next_poll_ = never;
	std::optional<Instant> awaited_poll_;
	Backoff backoff_;
	Timer timer_;
	Timer hold_timer_;
	std::unique_ptr<Source> source_;
};

} // namespace seglcd::feed
