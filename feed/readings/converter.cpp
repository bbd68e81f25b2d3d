// SPDX-License-Identifier: MIT
#include "feed/readings/converter.h"

#include <utility>

namespace seglcd::feed {
namespace {

constexpr std::chrono::seconds longest_conversion{10};
constexpr std::size_t most_waiting_bytes = std::size_t{256} * 1024;

Converter::Outcomes convert_all(const Converter::Work &work, const Payload &payload)
{
	Converter::Outcomes outcomes;
	outcomes.reserve(work.size());
	for (const std::vector<Conversion> &conversions : work)
		outcomes.emplace_back(convert(conversions, payload));
	return outcomes;
}

} // namespace

Converter::Converter(sd_event *loop, Work work, Done done)
	: loop_(loop), work_(std::make_shared<Work>(std::move(work))), done_(std::move(done)),
	  settled_(work_->size())
{
	// The time for a pattern can grow with the square of the size, or faster.
	for (const std::vector<Conversion> &conversions : *work_)
		for (const Conversion &conversion : conversions)
			if (conversion.match)
				quick_size_ = std::min<std::size_t>(
					quick_size_,
					conversion.match->has_back_reference() ? 0 : 512);
}

void Converter::take(std::shared_ptr<const Payload> payload, Instant arrival)
{
	if (payload->size() <= quick_size_)
		return finish(convert_all(*work_, *payload), arrival, ++serial_);
	while (!waiting_.empty() && (waiting_.size() + 1) * payload->size() > most_waiting_bytes)
		waiting_.pop_front();
	waiting_.push_back({std::move(payload), arrival, ++serial_});
	start_waiting_job();
}

void Converter::take_problem(const Outcome &problem, Instant arrival)
{
	finish(Outcomes(work_->size(), problem), arrival, ++serial_);
}

void Converter::start_waiting_job()
{
	if (!thread_) {
		thread_.emplace(loop_);
		// The last value must not stand for ever in place of the one that is being sought.
		too_slow_.emplace(loop_, [this] {
			take_problem(Outcome::failed("the pattern takes too long on this payload"),
				     {});
		});
	}
	if (thread_->busy() || waiting_.empty())
		return;
	too_slow_->set_after(longest_conversion);
	thread_->start([this, work = work_, job = waiting_.front()]() -> Callback {
		return [this, outcomes = convert_all(*work, *job.payload), arrival = job.arrival,
			serial = job.serial]() mutable {
			too_slow_->set(never);
			start_waiting_job();
			finish(std::move(outcomes), arrival, serial);
		};
	});
	waiting_.pop_front();
}

void Converter::finish(Outcomes outcomes, Instant arrival, std::uint64_t serial)
{
	for (std::size_t i = 0; i < outcomes.size(); i++) {
		if (serial < settled_[i])
			outcomes[i].reset();
		else if (outcomes[i]->kind != Outcome::Kind::lacking)
			settled_[i] = serial;
	}
	done_(std::move(outcomes), arrival);
}

} // namespace seglcd::feed
