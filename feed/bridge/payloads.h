// SPDX-License-Identifier: MIT
// The payloads of commands and alerts. A bad one throws Error.
#pragma once

#include "dbus/names.h"
#include "feed/bridge/topics.h"
#include "lib/render/edit.h"

namespace seglcd::feed {

/// A writable property of a display, and its new value.
struct Setting {
	std::string property;
	dbus::Variant value;

	bool operator==(const Setting &) const = default;
};

using Change = std::variant<Edit, Setting>;

Change parse_change(const Entity &entity, std::string_view payload, unsigned contrast_max);

struct Alert {
	std::string text; ///< Empty to end the alert of this priority.
	std::chrono::milliseconds length{10000};
	int priority = 10;
	double blink_hz = 0;
	unsigned tone_hz = 0;

	bool operator==(const Alert &) const = default;
};

Alert parse_alert(std::string_view payload);

} // namespace seglcd::feed
