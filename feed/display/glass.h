// SPDX-License-Identifier: MIT
#pragma once

#include "dbus/update_items.h"

namespace seglcd::feed {

/// What the feed knows of a display.
struct Glass {
	const Panel *panel = nullptr;
	unsigned scroll_ms = default_scroll_ms;
	bool has_backlight = false;

	bool is_backlight(std::string_view name) const { return dbus::is_backlight(*panel, name); }
};

} // namespace seglcd::feed
