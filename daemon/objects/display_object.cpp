// SPDX-License-Identifier: MIT
#include "daemon/objects/display_commands.h"
#include "daemon/objects/display_properties.h"

namespace seglcd {
namespace {

/// While this many messages wait for a slow bus daemon, changes pile up in one later signal.
constexpr std::uint64_t max_backlog = 64;
constexpr std::chrono::milliseconds backlog_retry{50};
/// Changes within this time share one Changed signal.
constexpr std::chrono::milliseconds change_delay{20};

/// Appends the names of those that changed, and returns whether there were any.
bool collect(const PropertyWatches &watches, std::vector<const char *> &names)
{
	const std::size_t before = names.size();
	for (const auto &[name, changed] : watches)
		if (changed())
			names.push_back(name);
	return names.size() > before;
}

} // namespace

DisplayObject::DisplayObject(sd_bus *bus, Callers &callers, std::unique_ptr<Display> display,
			     Callback on_redraw)
	: bus_(bus), callers_(callers), path_(dbus::display_path(display->config().name)),
	  display_(std::move(display)), description_(watch_description(*this)),
	  state_(watch_state(*this)), frame_(watch_frame(*this)),
	  retry_(sd_bus_get_event(bus), [this] { announce(); }),
	  state_changed_(sd_bus_get_event(bus), [this] { emit_change("state"); }),
	  vtables_{add_canvas_interface(bus, path_, *this), add_display_description(bus, *this),
		   add_display_state(bus, *this), add_display_methods(bus, *this),
		   add_number_conversion(bus, *this)}
{
	display_->on_redraw = [this, also = std::move(on_redraw)] {
		std::erase_if(layers_, [&](const auto &entry) {
			return !display_->state.layers.find_layer(entry.first);
		});
		also();
	};
	display_->hardware.on_change = [this] { announce(); };
	display_->hardware.on_irq = [this] {
		sd_bus_emit_signal(bus_, path_.c_str(), dbus::display_interface, "Irq", nullptr);
	};
	sd_bus_emit_object_added(bus_, path_.c_str());
}

DisplayObject::~DisplayObject()
{
	layers_.clear();
	sd_bus_emit_object_removed(bus_, path_.c_str());
}

void DisplayObject::reconfigure(DisplayConfig config)
{
	display_->reconfigure(std::move(config));
	std::vector<const char *> names;
	if (collect(description_, names))
		emit_change("description");
	emit_changed(bus_, path_, dbus::display_interface, std::move(names));
	note_state_change();
	announce();
}

void DisplayObject::open_layer(const Call &call, const std::string &name, int priority,
			       std::chrono::milliseconds timeout)
{
	const auto uid = callers_.uid_of(call);
	if (!uid)
		return;
	const Instant now = std::chrono::steady_clock::now();
	const std::uint64_t id =
		display_->state.layers
			.open_layer(name, {call.sender(), *uid}, priority, timeout, now)
			.id;
	layers_.try_emplace(id, bus_, callers_, *display_, id);
	display_->redraw();
	call.reply(layer_path(*display_, id));
}

void DisplayObject::drawn()
{
	display_->redraw_and_save();
	note_state_change();
}

void DisplayObject::announce()
{
	std::uint64_t backlog = 0;
	sd_bus_get_n_queued_write(bus_, &backlog);
	if (backlog >= max_backlog) {
		if (!retry_.pending())
			retry_.set_after(backlog_retry);
		return;
	}
	std::vector<const char *> names;
	if (collect(state_, names))
		note_state_change();
	collect(frame_, names);
	emit_changed(bus_, path_, dbus::display_interface, std::move(names));
}

std::vector<dbus::ObjectPath> DisplayObject::layer_paths() const
{
	std::vector<dbus::ObjectPath> paths;
	paths.reserve(layers_.size());
	for (const auto &entry : layers_)
		paths.push_back({entry.second.path()});
	return paths;
}

void DisplayObject::note_state_change()
{
	if (!state_changed_.pending())
		state_changed_.set_after(change_delay);
}

void DisplayObject::emit_change(const char *what)
{
	sd_bus_emit_signal(bus_, path_.c_str(), dbus::display_interface, "Changed", "s", what);
}

} // namespace seglcd
