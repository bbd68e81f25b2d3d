// SPDX-License-Identifier: MIT
#pragma once

#include "dbus/message.h"
#include "lib/service/event_source.h"

namespace seglcd {

/// The system bus, for a program that serves on the session bus. Null if there is none.
dbus::Connection connect_to_system(sd_event *loop);

/// Finds out from systemd-timedated whether the time is still the one that the machine booted
/// with: a time service is on but has not synchronised, and neither a person nor an RTC set it.
class TimeSync {
public:
	/// Without a bus the time is trusted. A file in `runtime_directory`, unless that is empty,
	/// remembers across a restart that the time was set.
	TimeSync(sd_bus *system_bus, sd_event *loop, const std::string &runtime_directory,
		 Callback changed);

	bool unset() const { return unset_; }
	/// It asks only while a clock shows.
	void set_needed(bool needed);
	void note_time_set();

private:
	void ask();
	void on_answer(sd_bus_message *reply);

	sd_bus *bus_;
	std::string flag_path_;
	Callback changed_;
	bool unset_ = false;
	bool needed_ = false;
	bool settled_; ///< The time is trusted for good.
	dbus::Slot call_;
	Timer next_question_;
};

} // namespace seglcd
