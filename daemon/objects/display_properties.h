// SPDX-License-Identifier: MIT
#pragma once

#include "daemon/objects/display_object.h"

#include <utility>

namespace seglcd {

/// With add_display_methods(), these make up org.seglcd1.Display.
dbus::Slot add_display_state(sd_bus *bus, DisplayObject &object);
dbus::Slot add_display_description(sd_bus *bus, DisplayObject &object);
/// sd-bus refuses to set a property from any type but its own. This takes the other numeric types.
dbus::Slot add_number_conversion(sd_bus *bus, DisplayObject &object);

/// The properties that only a reload changes, those that every frame may change, and the others.
PropertyWatches watch_description(const DisplayObject &object);
PropertyWatches watch_frame(const DisplayObject &object);
PropertyWatches watch_state(const DisplayObject &object);

template <typename T>
std::function<bool()> watch(T (*get)(const DisplayObject &), const DisplayObject &object)
{
	return [get, &object, last = get(object)]() mutable {
		const T before = std::exchange(last, get(object));
		return before != last;
	};
}

// A list of properties gives both their vtable rows and their watches, through these.
// clang-format off
// NOLINTBEGIN(bugprone-macro-parentheses): they are template arguments.
#define READ_ROW(name, type, get) SD_BUS_PROPERTY(name, type, getter<get>, 0, announced)
#define WRITE_ROW(name, type, get, set) \
	SD_BUS_WRITABLE_PROPERTY(name, type, getter<get>, setter<set>, 0, announced | anyone)
#define WATCH(name, type, get, ...) {name, watch(get, object)}
// NOLINTEND(bugprone-macro-parentheses)
// clang-format on

} // namespace seglcd
