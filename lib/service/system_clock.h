// SPDX-License-Identifier: MIT
#pragma once

#include "lib/base/fd.h"
#include "lib/service/event_source.h"

#include <optional>

namespace seglcd {

/// Calls back when the system's time is set, or its time zone changes.
class SystemClock {
public:
	SystemClock(sd_event *loop, const std::function<void(bool time_set)> &changed);

	/// Watching /etc costs a wake-up for each change there, so it is done only while needed.
	void set_needed(bool needed);

private:
	void arm();
	void on_zone_events();

	std::function<void(bool)> changed_;
	Fd timer_;
	Fd inotify_;
	int zone_watch_ = -1;
	bool needed_ = false;
	std::optional<FdWatch> timer_source_;
	std::optional<FdWatch> inotify_source_;
};

} // namespace seglcd
