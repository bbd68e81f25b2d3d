// SPDX-License-Identifier: MIT
#pragma once

#include "dbus/time_sync.h"
#include "feed/readings/condition.h"
#include "lib/service/system_clock.h"

#include <cstdlib>

namespace seglcd::feed {

/// The time of day, for time ranges and countdowns.
class WallClock {
public:
	/// Calls back when the time is set, proves unset, or has another zone. Without a bus, the
	/// time is trusted.
	WallClock(sd_event *loop, sd_bus *system_bus, const Callback &changed)
		: sync_(system_bus, loop, runtime_directory(), changed),
		  clock_(loop, [this, changed](bool time_set) {
			  if (time_set)
				  sync_.note_time_set();
			  changed();
		  })
	{
	}

	Moment now() const { return {Now::read(), !sync_.unset()}; }

	/// Watching costs wake-ups, so it starts only when something depends on the time of day.
	void set_needed(bool needed)
	{
		sync_.set_needed(needed);
		clock_.set_needed(needed);
	}

private:
	static std::string runtime_directory()
	{
		const char *directory = std::getenv("RUNTIME_DIRECTORY");
		return directory ? directory : "";
	}

	TimeSync sync_;
	SystemClock clock_;
};

} // namespace seglcd::feed
