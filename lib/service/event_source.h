// SPDX-License-Identifier: MIT
// Sources of the event loop. Each logs what its callback throws, and must outlive the call.
#pragma once

#include "lib/base/handle.h"
#include "lib/base/time.h"

#include <functional>
#include <systemd/sd-event.h>

namespace seglcd {

using Callback = std::function<void()>;

class EventSource {
public:
	EventSource(const EventSource &) = delete;
	EventSource &operator=(const EventSource &) = delete;

protected:
	explicit EventSource(Callback callback) : callback_(std::move(callback)) {}

	template <typename... Details>
	static int dispatch(sd_event_source * /*source*/, Details... /*details*/, void *self)
	{
		return static_cast<EventSource *>(self)->call();
	}

	int call() noexcept;

	Callback callback_;
	Handle<sd_event_source, sd_event_source_disable_unref> source_;
};

/// Fires once at the time last set.
class Timer : EventSource {
public:
	/// With another clock, set() takes that clock's time, and set_after() is of no use.
	Timer(sd_event *loop, Callback callback, clockid_t clock = CLOCK_MONOTONIC);

	/// `never` stops it.
	void set(Instant time);
	void set_after(Instant::duration wait) { set(std::chrono::steady_clock::now() + wait); }
	bool pending() const;
	/// What was set last, even if it has passed.
	Instant deadline() const { return deadline_; }

private:
	Instant deadline_ = never;
};

/// Fires while a descriptor is readable.
class FdWatch : protected EventSource {
public:
	FdWatch(sd_event *loop, int fd, Callback callback);
};

/// Call it before any thread starts, so that they all inherit the mask.
void block_signals(std::initializer_list<int> signals);

/// The signal must be blocked in every thread.
class SignalWatch : EventSource {
public:
	SignalWatch(sd_event *loop, int signal, Callback callback);
};

} // namespace seglcd
