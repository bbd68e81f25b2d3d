// SPDX-License-Identifier: MIT
#include "dbus/time_sync.h"

#include "lib/base/fd.h"
#include "lib/base/file.h"
#include "lib/service/log.h"

#include <fcntl.h>
#include <map>
#include <utility>

namespace seglcd {
namespace {

using namespace std::chrono_literals;

/// No signal tells that the time has been synchronised.
constexpr auto poll_interval = 2s;
/// A time service may start after this daemon does.
constexpr auto boot_length = 2min;

/// An RTC may hold the local time. One without a battery, as on a Raspberry Pi 5, starts at 1970.
bool rtc_agrees(std::uint64_t rtc_us)
{
	const auto now = std::chrono::system_clock::now().time_since_epoch();
	return rtc_us != 0 && std::chrono::abs(now - std::chrono::microseconds(rtc_us)) < 15h;
}

} // namespace

dbus::Connection connect_to_system(sd_event *loop)
{
	sd_bus *bus = nullptr;
	if (sd_bus_open_system(&bus) >= 0)
		sd_bus_attach_event(bus, loop, SD_EVENT_PRIORITY_NORMAL);
	return dbus::Connection(bus);
}

TimeSync::TimeSync(sd_bus *system_bus, sd_event *loop, const std::string &runtime_directory,
		   Callback changed)
	: bus_(system_bus),
	  flag_path_(runtime_directory.empty() ? "" : runtime_directory + "/time-was-set"),
	  changed_(std::move(changed)), settled_(!system_bus || file_exists(flag_path_)),
	  next_question_(loop, [this] { ask(); })
{
}

void TimeSync::set_needed(bool needed)
{
	if (std::exchange(needed_, needed) != needed)
		ask();
}

void TimeSync::note_time_set()
{
	const Fd flag(::open(flag_path_.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0644));
	settled_ = true;
	unset_ = false;
	call_.reset();
}

void TimeSync::ask()
{
	if (settled_ || !needed_ || call_)
		return;
	const auto handler = [](sd_bus_message *reply, void *self, sd_bus_error * /*error*/) {
		return log_errors([&] { static_cast<TimeSync *>(self)->on_answer(reply); });
	};
	sd_bus_slot *slot = nullptr;
	sd_bus_call_method_async(bus_, &slot, "org.freedesktop.timedate1",
				 "/org/freedesktop/timedate1", "org.freedesktop.DBus.Properties",
				 "GetAll", handler, this, "s", "org.freedesktop.timedate1");
	call_.reset(slot);
}

void TimeSync::on_answer(sd_bus_message *reply)
{
	call_.reset();
	const bool was_unset = unset_;
	if (sd_bus_message_is_method_error(reply, nullptr) > 0) {
		// Where nothing can be known the time is trusted, but what is known stands.
		settled_ = !unset_;
	} else {
		const auto list = dbus::read<dbus::Dict<dbus::Variant>>(reply);
		std::map<std::string, dbus::Variant> facts(list.begin(), list.end());
		const auto *rtc = std::get_if<std::uint64_t>(&facts["RTCTimeUSec"]);
		unset_ = facts["NTP"] == dbus::Variant(true);
		settled_ = !unset_ && std::chrono::steady_clock::now() > Instant(boot_length);
		if (facts["NTPSynchronized"] == dbus::Variant(true) || (rtc && rtc_agrees(*rtc)))
			note_time_set();
	}
	if (!settled_)
		next_question_.set_after(poll_interval);
	if (unset_ != was_unset)
		changed_();
}

} // namespace seglcd
