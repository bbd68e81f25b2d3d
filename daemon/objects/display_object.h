// SPDX-License-Identifier: MIT
#pragma once

#include "daemon/objects/layer_object.h"

namespace seglcd {

/// Properties by name. Each function says whether the value changed since it was last asked.
using PropertyWatches = std::vector<std::pair<const char *, std::function<bool()>>>;

/// A display on the bus, with its layers.
class DisplayObject final : public CanvasObject {
public:
	/// `on_redraw` is called whenever the display has worked out a new frame.
	DisplayObject(sd_bus *bus, Callers &callers, std::unique_ptr<Display> display,
		      Callback on_redraw);
	~DisplayObject() override;

	/// Applies a new config, and announces the description if it changed.
	void reconfigure(DisplayConfig config);
	void open_layer(const Call &call, const std::string &name, int priority,
			std::chrono::milliseconds timeout);
	/// Signals the properties that changed since the last time.
	void announce();

	Display &display() override { return *display_; }
	const Display &display() const { return *display_; }
	Canvas *canvas_for(const Call & /*call*/) override
	{
		return &display_->state.layers.base();
	}
	void set_backlight(std::optional<bool> on) override
	{
		display_->state.backlight = on.value_or(display_->state.backlight);
	}
	void drawn() override;
	std::uint64_t layer_id() const override { return 0; }

	const DisplayConfig &config() const { return display_->config(); }
	const std::string &path() const { return path_; }
	std::vector<dbus::ObjectPath> layer_paths() const;

private:
	void note_state_change();
	void emit_change(const char *what);

	sd_bus *bus_;
	Callers &callers_;
	std::string path_;
	std::unique_ptr<Display> display_;
	std::map<std::uint64_t, LayerObject> layers_;
	PropertyWatches description_;
	PropertyWatches state_;
	PropertyWatches frame_;
	Timer retry_;
	Timer state_changed_;
	std::array<dbus::Slot, 5> vtables_;
};

} // namespace seglcd
