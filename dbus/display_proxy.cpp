// SPDX-License-Identifier: MIT
#include "dbus/display_proxy.h"

#include "dbus/update_items.h"

#include <algorithm>
#include <utility>

namespace seglcd::dbus {
namespace {

const std::string default_display = "DefaultDisplay";

/// Reads a dictionary of properties. Returns whether any of them describes the display.
bool read_properties(sd_bus_message *message, DisplayProperties &to)
{
	bool description = false;
	check(sd_bus_message_enter_container(message, 'a', "{sv}"));
	while (check(sd_bus_message_enter_container(message, 'e', "sv")) > 0) {
		const auto property = read<std::string>(message);
		const auto take = [&]<typename T>(std::string_view name, T &member) {
			if (name == property)
				member = read_boxed<T>(message);
			return name == property;
		};
		const bool describes =
			take("Name", to.name) || take("Chip", to.chip) ||
			take("Panel", to.panel_name) || take("Wiring", to.wiring) ||
			take("Bias", to.bias) || take("Vlcd", to.vlcd) ||
			take("Capabilities", to.capabilities) ||
			take("ContrastMax", to.contrast_max) || take("ScrollMs", to.scroll_ms) ||
			take("Geometry", to.geometry) || take("Elements", to.elements) ||
			take("Fields", to.fields) || take("Bars", to.bars) ||
			take("Rotation", to.rotation) || take("Font", to.font);
		const bool known =
			describes || take("Online", to.online) || take("Problem", to.problem) ||
			take("Repairs", to.repairs) || take("VlcdRatio", to.vlcd_ratio) ||
			take("Power", to.power) || take("Blink", to.blink_hz) ||
			take("Contrast", to.contrast) || take("Backlight", to.backlight) ||
			take("AllPixels", to.all_pixels) || take("ClockUnset", to.clock_unset) ||
			take("BaseContent", to.base_content) || take("Segments", to.segments) ||
			take("Text", to.text) || take("Layers", to.layers) ||
			take("VisibleContent", to.visible_content) ||
			take("LayerDetails", to.layer_details);
		if (!known)
			check(sd_bus_message_skip(message, "v"));
		description = description || describes;
		check(sd_bus_message_exit_container(message));
	}
	return description;
}

std::uint64_t serial_of(sd_bus_message *message)
{
	std::uint64_t serial = 0;
	check(sd_bus_message_get_cookie(message, &serial));
	return serial;
}

} // namespace

bool DisplayProperties::can(std::string_view capability) const
{
	return std::ranges::count(capabilities, capability) > 0;
}

DisplayProxy::DisplayProxy(Client &client, std::string name)
	: client_(client), name_(std::move(name))
{
	const Message reply =
		name_.empty() ? client.call(manager_path, properties_interface, "Get",
					    std::string(manager_interface), default_display)
			      : client.call(manager_path, manager_interface, "GetDisplay", name_);
	path_ = read_path(reply.get());
}

DisplayProxy::DisplayProxy(Client &client, std::string name, Follow follow,
			   std::function<void()> changed)
	: client_(client), name_(std::move(name)), follow_(follow), changed_(std::move(changed)),
	  available_(false)
{
	daemon_signals_.push_back(client.subscribe_to_daemon([this](bool running) {
		path_call_.reset();
		if (!running || available_)
			lose("seglcdd is not running");
		if (running)
			reconnect();
	}));
	daemon_signals_.push_back(
		client.subscribe(manager_path, "PropertiesChanged",
				 [this](sd_bus_message * /*signal*/) { reconnect(); }));
	reconnect();
}

const DisplayProperties *DisplayProxy::operator->() const
{
	if (!loaded_ && available_)
		take_properties(client_.call(path_, properties_interface, "GetAll",
					     std::string(display_interface))
					.get());
	return &properties_;
}

Geometry DisplayProxy::geometry() const
{
	const auto [first, last, commons] = (*this)->geometry;
	if (last >= max_segs || commons > max_commons)
		fail(Fault::unsupported,
		     "this display is larger than any that this program knows; upgrade it");
	return {first, last, commons};
}

const Panel &DisplayProxy::panel() const
{
	if (!panel_)
		panel_ = to_panel(*operator->(), geometry());
	return *panel_;
}

Frame DisplayProxy::frame() const
{
	const std::vector<std::uint16_t> &masks = (*this)->segments;
	Frame frame;
	std::copy_n(masks.begin(), std::min<std::size_t>(masks.size(), max_segs),
		    frame.coms.begin());
	return frame;
}

void DisplayProxy::set(const std::string &property, const Variant &value)
{
	client_.call(path_, properties_interface, "Set", std::string(display_interface), property,
		     value);
}

std::string DisplayProxy::open_layer(const std::string &name, int priority, unsigned timeout_ms)
{
	return read<ObjectPath>(call("OpenLayer", name, priority, timeout_ms).get()).text;
}

void DisplayProxy::update(const std::string &canvas, std::span<const Edit> edits)
{
	client_.call(canvas, canvas_interface, "Update", to_items(edits));
}

/// Blocks only where there is no event loop. A call that fails loses the display.
template <typename... Args>
void DisplayProxy::ask(Slot &slot, const Client::SignalHandler &done, const std::string &path,
		       const char *interface, const char *member, const Args &...args)
{
	const auto on_answer = [this, &slot, done](sd_bus_message *reply, const Error *error) {
		slot.reset();
		try {
			reply ? done(reply) : lose(error->what());
		} catch (const Error &unusable) {
			lose(unusable.what());
		}
		// A daemon that was frozen sends no signal when it goes on.
		if (dynamic_cast<const NoAnswer *>(error))
			reconnect();
	};
	if (sd_bus_get_event(client_.bus())) {
		slot = client_.ask_async(on_answer, path, interface, member, args...);
		return;
	}
	try {
		done(client_.call(path, interface, member, args...).get());
	} catch (const Error &error) {
		lose(error.what());
	}
}

std::string DisplayProxy::read_path(sd_bus_message *reply) const
{
	ObjectPath found = name_.empty() ? read_boxed<ObjectPath>(reply) : read<ObjectPath>(reply);
	if (found.text == "/")
		throw Error(Fault::failed, no_display_hint);
	return std::move(found.text);
}

void DisplayProxy::take_properties(sd_bus_message *reply) const
{
	read_properties(reply, properties_);
	serial_ = serial_of(reply);
	loaded_ = true;
}

void DisplayProxy::reconnect()
{
	const auto found = [this](sd_bus_message *reply) {
		const std::string path = read_path(reply);
		if (available_ && path == path_ && !properties_call_)
			return;
		subscribe(path);
		refresh(path);
	};
	if (name_.empty())
		ask(path_call_, found, manager_path, properties_interface, "Get",
		    std::string(manager_interface), default_display);
	else
		ask(path_call_, found, manager_path, manager_interface, "GetDisplay", name_);
}

void DisplayProxy::refresh(const std::string &path)
{
	const auto take = [this, path](sd_bus_message *reply) {
		take_properties(reply);
		if (std::exchange(described_, false) || !available_ || path != path_) {
			panel_.reset();
			generation_++;
		}
		path_ = path;
		available_ = true;
		changed_();
	};
	ask(properties_call_, take, path, properties_interface, "GetAll",
	    std::string(display_interface));
}

void DisplayProxy::lose(const std::string &why)
{
	properties_call_.reset();
	available_ = false;
	properties_.online = false;
	properties_.problem = why;
	properties_.segments.clear();
	properties_.text.clear();
	properties_.layers.clear();
	changed_();
}

void DisplayProxy::subscribe(const std::string &path)
{
	std::vector<Slot> signals;
	// No call follows, since it would have the bus start a daemon that is on its way out.
	signals.push_back(client_.subscribe(
		manager_path, "InterfacesRemoved",
		[this](sd_bus_message * /*signal*/) { lose("seglcdd has closed it"); }, path));
	signals.push_back(client_.subscribe(
		path, follow_ == Follow::frames ? "PropertiesChanged" : "Changed",
		[this](sd_bus_message *signal) { on_signal(signal); },
		follow_ == Follow::description ? "description" : ""));
	display_signals_ = std::move(signals);
}

void DisplayProxy::on_signal(sd_bus_message *signal)
{
	if (!available_)
		return;
	// One that was sent before the reply to GetAll tells nothing new. Serials wrap at 32 bits.
	const bool old = static_cast<std::int32_t>(serial_of(signal) - serial_) < 0;
	described_ = read<std::string>(signal) == "description" || described_;
	if (properties_call_ || (old && !described_))
		return;
	if (follow_ != Follow::frames)
		return refresh(path_);
	if (read_properties(signal, properties_)) {
		panel_.reset();
		generation_++;
	}
	changed_();
}

} // namespace seglcd::dbus
