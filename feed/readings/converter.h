// SPDX-License-Identifier: MIT
#pragma once

#include "feed/job_thread.h"
#include "feed/readings/reading.h"

#include <deque>

namespace seglcd::feed {

/// Converts each payload of a source for some of its readings: at once if that is quick, and
/// otherwise on a thread, where the oldest of the payloads that wait give way to newer ones.
class Converter {
public:
	/// Each reading's conversions.
	using Work = std::vector<std::vector<Conversion>>;
	/// By reading. One is empty if a later outcome has overtaken it.
	using Outcomes = std::vector<std::optional<Outcome>>;
	using Done = std::function<void(Outcomes, Instant arrival)>;

	Converter(sd_event *loop, Work work, Done done);

	void take(std::shared_ptr<const Payload> payload, Instant arrival);
	/// For a read that gave no payload.
	void take_problem(const Outcome &problem, Instant arrival);
	bool busy() const { return thread_ && thread_->busy(); }

private:
	struct Job {
		std::shared_ptr<const Payload> payload;
		Instant arrival;
		std::uint64_t serial = 0;
	};
	void start_waiting_job();
	void finish(Outcomes outcomes, Instant arrival, std::uint64_t serial);

	sd_event *loop_;
	std::shared_ptr<const Work> work_;
	Done done_;
	std::size_t quick_size_ = 16384;
	std::uint64_t serial_ = 0;
	std::vector<std::uint64_t> settled_; ///< The job that last gave or ended each reading.
	std::deque<Job> waiting_;
	std::optional<JobThread> thread_;
	std::optional<Timer> too_slow_;
};

} // namespace seglcd::feed
