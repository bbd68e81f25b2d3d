// SPDX-License-Identifier: MIT
#pragma once

#include "daemon/display.h"
#include "daemon/objects/vtable.h"

namespace seglcd {

/// What org.seglcd1.Canvas is served for: a display's base content, or a layer.
class CanvasObject {
public:
	virtual ~CanvasObject() = default;

	virtual Display &display() = 0;
	/// Null if the call has been deferred. Throws Error if the caller may not draw here.
	virtual Canvas *canvas_for(const Call &call) = 0;
	/// Nothing uncovers the backlight. The base has nothing to uncover.
	virtual void set_backlight(std::optional<bool> on) = 0;
	virtual void drawn() = 0;
	/// 0 for the base content.
	virtual std::uint64_t layer_id() const = 0;
};

dbus::Slot add_canvas_interface(sd_bus *bus, const std::string &path, CanvasObject &object);

dbus::ObjectPath layer_path(const Display &display, std::uint64_t id);

/// Throws Error, with the cure, if the display has none.
void require_backlight(const DisplayConfig &config);

/// Sends an empty reply once the display's changes are on the wire.
void reply_when_written(Display &display, const Call &call);

} // namespace seglcd
