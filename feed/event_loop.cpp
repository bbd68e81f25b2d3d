// SPDX-License-Identifier: MIT
#include "feed/event_loop.h"

#include "lib/base/error.h"

#include <csignal>
#include <list>

namespace seglcd::feed {

EventLoop make_event_loop()
{
	sd_event *loop = nullptr;
	check_errno(sd_event_new(&loop), "make the event loop");
	return EventLoop(loop);
}

void run_until(sd_event *loop, Instant::duration limit, const std::function<bool()> &condition)
{
	bool interrupted = false;
	std::list<SignalWatch> watches;
	for (const int signal : {SIGINT, SIGTERM, SIGHUP})
		watches.emplace_back(loop, signal, [&] { interrupted = true; });
	Timer timer(loop, [] {});
	timer.set_after(std::max(limit, Instant::duration::zero()));
	while (timer.pending() && !condition()) {
		check_errno(sd_event_run(loop, UINT64_MAX), "run the event loop");
		if (interrupted)
			fail(Fault::failed, "interrupted");
	}
}

} // namespace seglcd::feed
