// SPDX-License-Identifier: MIT
#include "lib/service/event_source.h"

#include "lib/base/error.h"
#include "lib/service/log.h"

#include <csignal>

namespace seglcd {

int EventSource::call() noexcept
{
	return log_errors(callback_);
}

Timer::Timer(sd_event *loop, Callback callback, clockid_t clock) : EventSource(std::move(callback))
{
	// The default accuracy of 250 ms would make a scroll stutter.
	constexpr std::uint64_t accuracy_us = 1;
	sd_event_source *source = nullptr;
	check_errno(sd_event_add_time(loop, &source, clock, 0, accuracy_us, dispatch<std::uint64_t>,
				      static_cast<EventSource *>(this)),
		    "add a timer");
	source_.reset(source);
	set(never);
}

void Timer::set(Instant time)
{
	deadline_ = time;
	if (time != never)
		sd_event_source_set_time(
			source_.get(),
			std::chrono::ceil<std::chrono::microseconds>(time.time_since_epoch())
				.count());
	sd_event_source_set_enabled(source_.get(), time == never ? SD_EVENT_OFF : SD_EVENT_ONESHOT);
}

bool Timer::pending() const
{
	return sd_event_source_get_enabled(source_.get(), nullptr) > 0;
}

FdWatch::FdWatch(sd_event *loop, int fd, Callback callback) : EventSource(std::move(callback))
{
	sd_event_source *source = nullptr;
	check_errno(sd_event_add_io(loop, &source, fd, EPOLLIN, dispatch<int, std::uint32_t>,
				    static_cast<EventSource *>(this)),
		    "watch a file descriptor");
	source_.reset(source);
}

void block_signals(std::initializer_list<int> signals)
{
	sigset_t set;
	sigemptyset(&set);
	for (const int signal : signals)
		sigaddset(&set, signal);
	pthread_sigmask(SIG_BLOCK, &set, nullptr);
}

SignalWatch::SignalWatch(sd_event *loop, int signal, Callback callback)
	: EventSource(std::move(callback))
{
	sd_event_source *source = nullptr;
	check_errno(sd_event_add_signal(loop, &source, signal, dispatch<const signalfd_siginfo *>,
					static_cast<EventSource *>(this)),
		    "watch a signal");
	source_.reset(source);
}

} // namespace seglcd
