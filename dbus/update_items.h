// SPDX-License-Identifier: MIT
// Edits in the form that Update takes.
#pragma once

#include "dbus/names.h"
#include "lib/render/edit.h"

#include <span>

namespace seglcd::dbus {

inline constexpr const char *backlight_target = "backlight";
/// Whether a target is the display's backlight. Anything of that name on the glass wins.
bool is_backlight(const Panel &panel, std::string_view target);

Items to_items(std::span<const Edit> edits);
/// Throws Error for an unknown key, or a value that the key's type cannot hold.
std::vector<Edit> to_edits(const Items &items);

} // namespace seglcd::dbus
