// SPDX-License-Identifier: MIT
#include "cli/setup/trial.h"

#include <thread>

namespace seglcd::cli {

void wait_until_online(dbus::DisplayProxy &display)
{
	using namespace std::chrono_literals;
	const auto deadline = std::chrono::steady_clock::now() + 4s;
	while (!display->online && std::chrono::steady_clock::now() < deadline) {
		std::this_thread::sleep_for(50ms);
		display.invalidate();
	}
	require_online(display);
}

void Trial::send(const std::string &keys, const std::string &replaced)
{
	exclusive_.reset();
	client_.call(dbus::manager_path, dbus::manager_interface, "TryDisplay", keys, replaced);
	keys_ = keys;
}

ExclusiveDisplay &Trial::run(const Plan &plan)
{
	if (const std::string keys = plan.keys(); keys != keys_ || !exclusive_) {
		send(keys, plan.name);
		wait_until_online(display_.emplace(client_, dbus::trial_display));
		return exclusive_.emplace(*display_);
	}
	return *exclusive_;
}

void Trial::end()
{
	if (!keys_.empty())
		send("", "");
}

void Trial::check()
{
	try {
		if (exclusive_)
			exclusive_->check();
	} catch (const dbus::NoObject &) {
		fail(Fault::failed, "seglcdd was reloaded or restarted");
	}
}

} // namespace seglcd::cli
