// SPDX-License-Identifier: MIT
#pragma once

#include "feed/feed_config.h"
#include "feed/job_thread.h"

namespace seglcd::feed {

/// A [[show]] at work: it polls the source, converts what comes, and drops what is too old.
class Entry final : private Sink {
public:
	struct Change {
		bool reading = false;
		bool troubled = false; ///< Whether there is a trouble, not which.
	};
	/// Called after each report of the source, and when the reading expires.
	using Listener = std::function<void(const Entry &, Change)>;

	Entry(sd_event *loop, Show show, Listener reported);

	/// Opens the source. Entries that start at one time are polled together.
	void start(MqttService *mqtt, Instant now);
	/// For a reload that only moved its lines.
	void move_to(const Location &location) { show_.location = location; }

	const Show &show() const { return show_; }
	const std::optional<Value> &reading() const { return reading_; }
	/// Why the last report brought no value. Empty if it did, or if there was none.
	const std::string &trouble() const { return trouble_; }
	/// When the poll that has not been answered yet was due, or else when the next one is.
	Instant awaited_poll() const { return awaited_poll_.value_or(next_poll_); }

private:
	/// On CLOCK_BOOTTIME, since a reading also ages while the machine is suspended.
	class AgeTimer : EventSource {
	public:
		AgeTimer(sd_event *loop, Callback callback);
		void set_after(Instant::duration wait);
	};

	void take_from(Value value, Instant arrival) override;
	void read_failed(const std::string &why) override;
	void no_reading(const std::string &why) override;

	void poll();
	void convert_waiting();
	void apply(const Outcome &outcome, Instant arrival);
	void expire();
	void report(const std::optional<Value> &reading, const std::string &trouble);

	sd_event *loop_;
	Show show_;
	Listener reported_;
	std::optional<Value> reading_;
	std::string trouble_;

	Instant next_poll_ = never;
	std::optional<Instant> awaited_poll_;
	Timer poll_timer_;
	AgeTimer age_timer_;

	std::optional<std::pair<Value, Instant>>
		waiting_; ///< The newest, while converter_ is busy.
	bool conversion_outdated_ = false;
	std::optional<JobThread> converter_;
	std::unique_ptr<Source> source_;
};

} // namespace seglcd::feed
