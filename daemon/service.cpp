// SPDX-License-Identifier: MIT
#include "daemon/service.h"

#include "daemon/objects/manager_object.h"
#include "lib/service/log.h"

#include <algorithm>
#include <utility>

namespace seglcd {
namespace {

/// Long enough for a stuck I2C bus to time out a few times.
constexpr std::chrono::seconds exit_timeout{5};

/// systemd separates several directories with colons.
std::string directory_from(const char *variable)
{
	const char *value = std::getenv(variable);
	return value ? std::string(split(value, ':')[0]) : "";
}

} // namespace

Service::Service(sd_bus *bus, sd_bus *system_bus, ConfigFiles config_files)
	: bus_(bus), config_files_(std::move(config_files)),
	  files_(directory_from("STATE_DIRECTORY"), directory_from("RUNTIME_DIRECTORY")),
	  worker_status_(sd_bus_get_event(bus), workers_.status_changed().fd(),
			 [this] {
				 workers_.status_changed().clear();
				 for (auto &entry : displays_)
					 entry.second.display().hardware.receive();
			 }),
	  clock_(sd_bus_get_event(bus),
		 [this](bool time_set) {
			 if (time_set)
				 time_sync_.note_time_set();
			 redraw_clocks();
		 }),
	  time_sync_(system_bus, sd_bus_get_event(bus), directory_from("RUNTIME_DIRECTORY"),
		     [this] { redraw_clocks(); }),
	  callers_(bus, [this](const std::string &connection) { on_leave(connection); }),
	  manager_slots_(add_manager(bus, *this))
{
}

/// Takes every thread and descriptor that a config needs, before anything is changed for it.
void Service::acquire_workers(const Config &config)
{
	try {
		for (const DisplayConfig &display : config.displays)
			workers_.on(display.bus);
		const EventFd spare_for_state_files;
	} catch (const std::exception &error) {
		workers_.start();
		fail(Fault::failed, "too few threads or file descriptors for {} displays: {}",
		     config.displays.size(), error.what());
	}
}

void Service::apply(Config config, std::chrono::milliseconds timeout, Callback done)
{
	run_displays(std::move(config), timeout, std::move(done));
	trial_.reset();
	files_.keep_only(names_);
}

/// Keeps the saved content of a display that goes, since a trial may only have displaced it.
void Service::run_displays(Config config, std::chrono::milliseconds timeout, Callback done)
{
	acquire_workers(config);
	warnings_.clear();
	for (const std::string &warning : config.warnings)
		log_line(Severity::warning, warnings_.emplace_back(printable(warning)));

	const auto removed = [&](const std::string &name) {
		return std::ranges::count(config.displays, name, &DisplayConfig::name) == 0;
	};
	std::erase_if(displays_, [&](const auto &entry) { return removed(entry.first); });
	std::erase_if(with_clocks_, removed);
	watch_clocks();

	const auto old_names = std::exchange(names_, {});
	for (DisplayConfig &wanted : config.displays) {
		const std::string name = names_.emplace_back(wanted.name);
		if (const auto running = displays_.find(name); running != displays_.end()) {
			running->second.reconfigure(std::move(wanted));
			continue;
		}
		StateFiles &files = no_files_ && name == dbus::trial_display ? *no_files_ : files_;
		const Display::Context context{sd_bus_get_event(bus_), workers_, files, time_sync_};
		displays_.try_emplace(name, bus_, callers_,
				      std::make_unique<Display>(std::move(wanted), context),
				      [this, name] { note_clock(name); });
		note_clock(name);
	}
	workers_.start();
	if (std::exchange(default_name_, config.default_display) != config.default_display ||
	    names_ != old_names)
		announce_displays(bus_);

	const auto left = std::make_shared<std::size_t>(displays_.size() + 1);
	const auto count_down = [left, done = std::move(done)](bool /*written*/) {
		if (--*left == 0)
			done();
	};
	for (auto &entry : displays_)
		entry.second.display().hardware.when_written(count_down, timeout);
	count_down(true);
}

void Service::reload(Callback done)
{
	try {
		apply(config_files_.load(), write_timeout(), std::move(done));
	} catch (const Error &error) {
		log(Severity::error, "keeping the old config: {}", error.what());
		throw;
	}
	log(Severity::info, "reloaded the config");
}

Config Service::running() const
{
	Config config{.default_display = default_name_, .warnings = warnings_};
	for (const std::string &name : names_)
		config.displays.push_back(displays_.at(name).display().config());
	return config;
}

void Service::try_display(const std::string &owner, const std::string &keys,
			  const std::string &replaced, Callback done)
{
	if (trial_ && trial_->owner != owner)
		fail(Fault::failed, "another lcdctl setup is running; finish that one first");
	if (keys.empty())
		return trial_ ? end_trial(std::move(done)) : done();

	if (!no_files_)
		no_files_.emplace("", "");
	Trial trial{owner, trial_ ? trial_->before : running()};
	run_displays(config_files_.load_with_trial(keys, replaced), write_timeout(),
		     std::move(done));
	trial_ = std::move(trial);
}

void Service::end_trial(Callback done)
{
	apply(std::exchange(trial_, std::nullopt)->before, write_timeout(), std::move(done));
}

void Service::on_leave(const std::string &connection)
{
	for (auto &entry : displays_)
		if (Display &display = entry.second.display();
		    display.state.layers.close_layers_of(connection))
			display.redraw();
	if (trial_ && trial_->owner == connection)
		end_trial([] {});
}

void Service::probe_i2c(const Call &call, const std::string &path)
{
	if (probe_ && !probe_->done())
		fail(Fault::limit, "another program is probing a bus; try again");
	probe_.emplace(call, path,
		       trial_ && trial_->owner == call.sender() ? trial_->before : running());
}

bool Service::stop()
{
	displays_.clear();
	workers_.start();
	const bool idle = workers_.wait_idle(std::chrono::steady_clock::now() + exit_timeout);
	files_.finish();
	return idle;
}

const DisplayObject &Service::find(std::string_view name) const
{
	const std::string key = trim_lower(name);
	const auto found = displays_.find(key.empty() ? default_name_ : key);
	if (found != displays_.end())
		return found->second;
	fail(Fault::invalid, "there is no display {}{}", quote(name), suggest(key, names_));
}

const DisplayObject *Service::default_display() const
{
	const auto found = displays_.find(default_name_);
	return found == displays_.end() ? nullptr : &found->second;
}

void Service::note_clock(const std::string &name)
{
	if (displays_.at(name).display().rendering().follows_clock)
		with_clocks_.insert(name);
	else
		with_clocks_.erase(name);
	watch_clocks();
}

void Service::watch_clocks()
{
	clock_.set_needed(!with_clocks_.empty());
	time_sync_.set_needed(!with_clocks_.empty());
}

void Service::redraw_clocks()
{
	for (auto &entry : displays_)
		if (entry.second.display().rendering().follows_clock)
			entry.second.display().redraw();
}

} // namespace seglcd
