// SPDX-License-Identifier: MIT
#pragma once

#include "daemon/config/config_files.h"
#include "daemon/hardware/bus_survey.h"
#include "daemon/hardware/worker.h"
#include "daemon/objects/display_object.h"
#include "daemon/state/state_files.h"
#include "lib/service/system_clock.h"

#include <set>

namespace seglcd {

/// The running daemon: its displays, and what they share.
class Service {
public:
	/// The buses must be attached to an event loop. `system_bus` may be `bus`, or null.
	Service(sd_bus *bus, sd_bus *system_bus, ConfigFiles config_files);

	/// Brings the displays in line with a config, and calls back when each has had its first
	/// try. If it throws, nothing has changed.
	void apply(Config config, std::chrono::milliseconds timeout, Callback done);
	/// Throws Error if the config is bad or cannot be applied, and then the old one runs on.
	void reload(Callback done);
	/// Runs the trial display, of which nothing is saved, until the next reload or until the
	/// connection `owner` leaves or gives no keys. See ConfigFiles::load_with_trial().
	void try_display(const std::string &owner, const std::string &keys,
			 const std::string &replaced, Callback done);
	void probe_i2c(const Call &call, const std::string &path);
	/// Applies each display's `on_exit` and saves. False if a bus hangs, and so its worker.
	bool stop();

	/// Throws Error, with a suggestion.
	const DisplayObject &find(std::string_view name) const;
	/// Null if there is no display.
	const DisplayObject *default_display() const;
	/// In the config's order.
	const std::vector<std::string> &names() const { return names_; }
	/// Of the config that was applied last.
	const std::vector<std::string> &warnings() const { return warnings_; }
	Callers &callers() { return callers_; }
	const std::string &config_path() const { return config_files_.path; }

private:
	struct Trial {
		std::string owner;
		Config before;
	};

	void run_displays(Config config, std::chrono::milliseconds timeout, Callback done);
	Config running() const;
	void end_trial(Callback done);
	void on_leave(const std::string &connection);
	void acquire_workers(const Config &config);
	void watch_clocks();
	void note_clock(const std::string &name);
	void redraw_clocks();

	sd_bus *bus_;
	ConfigFiles config_files_;
	StateFiles files_;
	std::optional<StateFiles> no_files_; ///< For the trial display.
	std::optional<Trial> trial_;
	std::optional<I2cProbe> probe_;
	Workers workers_;
	FdWatch worker_status_;
	SystemClock clock_;
	TimeSync time_sync_;
	Callers callers_;
	std::set<std::string> with_clocks_;
	std::map<std::string, DisplayObject, std::less<>> displays_;
	std::vector<std::string> names_;
	std::vector<std::string> warnings_;
	std::string default_name_;
	std::vector<dbus::Slot> manager_slots_;
};

} // namespace seglcd
