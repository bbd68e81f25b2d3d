// SPDX-License-Identifier: MIT
#include "lib/service/system_clock.h"

#include "lib/base/text.h"
#include "lib/service/log.h"

#include <cstring>
#include <limits>
#include <sys/inotify.h>
#include <sys/timerfd.h>

namespace seglcd {

SystemClock::SystemClock(sd_event *loop, const std::function<void(bool)> &changed)
	: changed_(changed), timer_(::timerfd_create(CLOCK_REALTIME, TFD_CLOEXEC | TFD_NONBLOCK)),
	  inotify_(::inotify_init1(IN_CLOEXEC | IN_NONBLOCK))
{
	arm();
	timer_source_.emplace(loop, timer_.get(), [this] {
		arm();
		changed_(true);
	});
	if (inotify_)
		inotify_source_.emplace(loop, inotify_.get(), [this] { on_zone_events(); });
}

void SystemClock::set_needed(bool needed)
{
	if (needed == needed_)
		return;
	needed_ = needed;
	if (!needed) {
		::inotify_rm_watch(inotify_.get(), zone_watch_);
		return;
	}
	zone_watch_ = ::inotify_add_watch(inotify_.get(), "/etc",
					  IN_CREATE | IN_MOVED_TO | IN_CLOSE_WRITE | IN_DELETE);
	if (zone_watch_ < 0)
		log(Severity::warning,
		    "cannot watch /etc/localtime: {}; a clock follows a new time zone at its next "
		    "tick",
		    errno_text(errno));
}

/// A timer that never comes due is still cancelled, and so made readable, when the time is set.
void SystemClock::arm()
{
	const itimerspec far_off{{}, {std::numeric_limits<time_t>::max(), 0}};
	::timerfd_settime(timer_.get(), TFD_TIMER_ABSTIME | TFD_TIMER_CANCEL_ON_SET, &far_off,
			  nullptr);
}

void SystemClock::on_zone_events()
{
	char events[4096];
	const ssize_t length = ::read(inotify_.get(), events, sizeof(events));
	for (ssize_t at = 0; at < length;) {
		inotify_event event;
		std::memcpy(&event, events + at, sizeof(event));
		at += sizeof(event);
		if (event.len > 0 && std::string_view(events + at) == "localtime")
			changed_(false);
		at += event.len;
	}
}

} // namespace seglcd
