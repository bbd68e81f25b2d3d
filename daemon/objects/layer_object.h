// SPDX-License-Identifier: MIT
#pragma once

#include "daemon/objects/callers.h"
#include "daemon/objects/canvas_object.h"

namespace seglcd {

/// A layer on the bus. Its display's object removes it when the stack has dropped the Layer.
class LayerObject final : public CanvasObject {
public:
	LayerObject(sd_bus *bus, Callers &callers, Display &display, std::uint64_t id);
	~LayerObject() override;

	void close(const Call &call);
	void keep_alive(const Call &call, std::chrono::milliseconds time);

	Display &display() override { return display_; }
	Canvas *canvas_for(const Call &call) override;
	void set_backlight(std::optional<bool> on) override { layer().backlight = on; }
	void drawn() override;
	std::uint64_t layer_id() const override { return id_; }

	/// Throws Error once it is gone.
	Layer &layer() const;
	const std::string &path() const { return path_; }

private:
	sd_bus *bus_;
	Callers &callers_;
	std::string path_;
	Display &display_;
	std::uint64_t id_;
	dbus::Slot canvas_slot_;
	dbus::Slot layer_slot_;
};

} // namespace seglcd
