// SPDX-License-Identifier: MIT
#pragma once

#include "daemon/config/config.h"
#include "daemon/hardware/chip_updater.h"
#include "lib/service/event_source.h"

#include <deque>

namespace seglcd {

class Channel;
class Workers;

/// How long a call waits for a bus that hangs: 250 ms, or SEGLCD_WRITE_TIMEOUT.
std::chrono::milliseconds write_timeout();

/// The event loop's end of one display's Channel. It sends the desired state to the worker, logs
/// what comes back, and answers those who wait for a write.
class WorkerClient {
public:
	/// Gets whether the hardware took the change.
	using Waiter = std::function<void(bool written)>;

	/// Follows `config`, which must outlive it.
	WorkerClient(const DisplayConfig &config, sd_event *loop, Workers &workers);

	/// Sets the configured hardware up, from the next Workers::start() on.
	void attach();
	/// Has the worker write `last`, if given, and release the hardware.
	void detach(const std::optional<DesiredState> &last);
	/// Call after changing `desired`.
	void send();
	/// Call when the workers signal a new status.
	void receive();

	/// Calls back once all that was sent has been written, or has failed, or after `timeout`.
	void when_written(Waiter waiter, std::chrono::milliseconds timeout = write_timeout());
	void fail_waiters();

	const HardwareStatus &status() const { return status_; }
	/// What shows now or, while offline, what will show.
	const Frame &glass() const { return status_.online ? status_.glass : desired.frame; }

	DesiredState desired;
	Callback on_change = [] {}; ///< Something that a client can see may have changed.
	Callback on_irq = [] {};

private:
	struct Waiting {
		std::uint64_t serial = 0;
		Instant deadline;
		Waiter waiter;
	};

	bool offline() const { return status_.serial != 0 && !status_.online; }
	void release_waiters();
	void schedule_watchdog();

	const DisplayConfig &config_;
	Workers &workers_;
	DesiredState sent_;
	HardwareStatus status_;
	std::shared_ptr<Channel> channel_;
	std::deque<Waiting> waiting_;
	Timer next_deadline_;
	Timer next_feed_;
};

} // namespace seglcd
