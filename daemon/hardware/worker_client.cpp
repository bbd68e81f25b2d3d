// SPDX-License-Identifier: MIT
#include "daemon/hardware/worker_client.h"

#include "daemon/hardware/worker.h"
#include "lib/service/log.h"

#include <algorithm>
#include <utility>

namespace seglcd {
namespace {

/// The oldest caller beyond this many is answered early, so that a flood cannot use up memory.
constexpr std::size_t max_waiting = 512;
constexpr std::uint64_t max_irqs_at_once = 16;

} // namespace

std::chrono::milliseconds write_timeout()
{
	static const char *const text = std::getenv("SEGLCD_WRITE_TIMEOUT");
	static const auto timeout = parse_duration(text ? text : "250ms");
	if (!timeout)
		fail(Fault::invalid, "SEGLCD_WRITE_TIMEOUT must be a time such as 500ms or 2s");
	return *timeout;
}

WorkerClient::WorkerClient(const DisplayConfig &config, sd_event *loop, Workers &workers)
	: config_(config), workers_(workers), next_deadline_(loop, [this] { release_waiters(); }),
	  // Feeding starts in the event loop, so that the IRQ pin falls if either thread hangs.
	  next_feed_(loop, [this] {
		  schedule_watchdog();
		  desired.feeds++;
		  send();
	  })
{
}

void WorkerClient::attach()
{
	// A new ChipUpdater has seen no request, so the counts start over. A caller may still be
	// waiting for a read.
	const bool read = desired.reads > 0 && !waiting_.empty() && config_.hardware.can_read();
	desired.tones = desired.feeds = desired.resets = 0;
	desired.reads = read ? 1 : 0;
	desired.serial++;
	sent_ = desired;
	status_ = {.problem = "the bus has not answered yet"};
	channel_ = workers_.on(config_.bus).attach(config_.hardware, desired);
	schedule_watchdog();
}

void WorkerClient::detach(const std::optional<DesiredState> &last)
{
	channel_->close(last);
}

void WorkerClient::send()
{
	if (desired != sent_) {
		desired.serial++;
		sent_ = desired;
		channel_->want(desired);
	}
	// Otherwise the status is about to come, and one signal can tell of both.
	if (status_.serial == desired.serial || offline())
		on_change();
}

void WorkerClient::receive()
{
	std::optional<HardwareStatus> fresh = channel_->take_status();
	if (!fresh)
		return;
	const HardwareStatus old = std::exchange(status_, std::move(*fresh));
	if (status_.online && (!old.online || (status_.problem.empty() && !old.problem.empty())))
		log(Severity::info, "{}: online: {}, {}", config_.name,
		    config_.hardware.setup.chip->name, config_.hardware.describe());
	if (!status_.problem.empty() && status_.problem != old.problem)
		log(Severity::warning, "{}: {}{}", config_.name,
		    status_.online ? "" : "offline: ", status_.problem);
	if (status_.repairs > 0 && old.repairs == 0)
		log(Severity::warning,
		    "{}: repaired damaged RAM; lcdctl status counts further repairs", config_.name);

	for (auto left = std::min(status_.irqs - old.irqs, max_irqs_at_once); left > 0; left--)
		on_irq();
	on_change();
	release_waiters();
}

void WorkerClient::when_written(Waiter waiter, std::chrono::milliseconds timeout)
{
	waiting_.push_back(
		{desired.serial, std::chrono::steady_clock::now() + timeout, std::move(waiter)});
	release_waiters();
}

void WorkerClient::fail_waiters()
{
	for (const Waiting &waiting : std::exchange(waiting_, {}))
		waiting.waiter(false);
}

void WorkerClient::release_waiters()
{
	const Instant now = std::chrono::steady_clock::now();
	while (!waiting_.empty()) {
		const bool tried = waiting_.front().serial <= status_.serial;
		if (!tried && !offline() && now < waiting_.front().deadline &&
		    waiting_.size() <= max_waiting)
			break;

		const Waiter waiter = std::move(waiting_.front().waiter);
		waiting_.pop_front();
		if (!tried)
			on_change();
		waiter(tried && status_.online);
	}
	// Setting a timer is a system call, so one that will fire in time is left to run.
	if (!waiting_.empty() && !next_deadline_.pending())
		next_deadline_.set(std::min(waiting_.front().deadline, now + write_timeout()));
}

void WorkerClient::schedule_watchdog()
{
	const std::chrono::milliseconds period(config_.hardware.setup.amount("watchdog_ms"));
	next_feed_.set(period.count() == 0 ? never : std::chrono::steady_clock::now() + period / 4);
}

} // namespace seglcd
