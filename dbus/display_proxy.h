// SPDX-License-Identifier: MIT
#pragma once

#include "dbus/client.h"
#include "dbus/panel_properties.h"
#include "lib/render/edit.h"

#include <span>

namespace seglcd::dbus {

/// The properties of org.seglcd1.Display. One that an older daemon lacks keeps its default.
struct DisplayProperties : PanelProperties {
	std::string name;
	std::string chip;
	std::string panel_name;
	std::string wiring;
	std::uint32_t bias = 0;
	std::string vlcd;
	std::vector<std::string> capabilities;
	std::uint32_t contrast_max = 0;
	std::uint32_t scroll_ms = default_scroll_ms;
	GeometryTuple geometry;

	bool online = false;
	std::string problem;
	std::uint64_t repairs = 0;
	double vlcd_ratio = 0;
	bool power = false;
	double blink_hz = 0;
	std::uint32_t contrast = 0;
	bool backlight = false;
	std::string all_pixels;
	bool clock_unset = false;
	Items base_content;

	std::vector<std::uint16_t> segments;
	Dict<std::string> text;
	std::vector<ObjectPath> layers;
	/// No signal tells of these two.
	Items visible_content;
	LayerList layer_details;

	bool can(std::string_view capability) const;
};

/// One display of the daemon. Its properties come from one GetAll when they are first used, and
/// from signals after that if it follows the display. Calls throw Error.
class DisplayProxy {
public:
	/// Which changes wake a client, besides the coming and going of the display.
	enum class Follow {
		description, ///< Only what a reload changes.
		state,	     ///< Also hardware state, settings and base content.
		frames,	     ///< Also every frame, in place of the base content.
	};

	/// An empty name is the default display. Throws Error if there is none such.
	DisplayProxy(Client &client, std::string name);
	/// Follows the display of that name through reloads and restarts of the daemon, and calls
	/// back after each change. The callback must not destroy the proxy. Neither the display
	/// nor the daemon need be there yet. If the client is attached to an event loop, the proxy
	/// never blocks, and first calls back once the display is available or known to be missing.
	DisplayProxy(Client &client, std::string name, Follow follow,
		     std::function<void()> changed);
	DisplayProxy(const DisplayProxy &) = delete;

	/// While false, the properties say offline, with the cause, and nothing is lit.
	bool available() const { return available_; }
	/// Whether the daemon has yet to say if it has the display.
	bool pending() const { return !available_ && properties_.problem.empty(); }
	/// Goes up whenever the glass may have changed, or layers may have been lost with it.
	unsigned generation() const { return generation_; }

	const DisplayProperties *operator->() const;
	/// Makes the next use of the properties read them again.
	void invalidate() { loaded_ = false; }
	Geometry geometry() const;
	/// Valid until the generation changes.
	const Panel &panel() const;
	Frame frame() const;

	void set(const std::string &property, const Variant &value);
	template <typename... Args>
	Message call(const char *member, const Args &...args)
	{
		return client_.call(path_, display_interface, member, args...);
	}
	/// Returns the layer's path.
	std::string open_layer(const std::string &name, int priority, unsigned timeout_ms);
	/// `canvas` is path() for the base content, or a layer's path.
	void update(const std::string &canvas, std::span<const Edit> edits);

	Client &client() const { return client_; }
	const std::string &path() const { return path_; }

private:
	template <typename... Args>
	void ask(Slot &slot, const Client::SignalHandler &done, const std::string &path,
		 const char *interface, const char *member, const Args &...args);
	std::string read_path(sd_bus_message *reply) const;
	void take_properties(sd_bus_message *reply) const;
	void reconnect();
	void refresh(const std::string &path);
	void lose(const std::string &why);
	void subscribe(const std::string &path);
	void on_signal(sd_bus_message *signal);

	Client &client_;
	std::string name_;
	std::string path_;
	Follow follow_ = Follow::description;
	std::function<void()> changed_;
	bool available_ = true;
	unsigned generation_ = 0;
	std::vector<Slot> daemon_signals_;
	std::vector<Slot> display_signals_;
	Slot path_call_;
	Slot properties_call_;
	bool described_ = false; ///< The description has changed since the last GetAll.

	mutable bool loaded_ = false;
	mutable DisplayProperties properties_;
	mutable std::uint64_t serial_ = 0; ///< Of the reply to GetAll.
	mutable std::optional<Panel> panel_;
};

} // namespace seglcd::dbus
