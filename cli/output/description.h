// SPDX-License-Identifier: MIT
// What the reports and warnings say of a display, in words and in JSON alike.
#pragma once

#include "dbus/display_proxy.h"

#include <map>

namespace seglcd::cli {

/// What the base and the layers show together.
struct VisibleContent {
	explicit VisibleContent(const dbus::DisplayProxy &display);

	std::map<std::string, Edit> fields;
	/// Icons, and elements that were switched on by name, in either phase of their blinking.
	std::vector<std::string> lit;
	std::map<std::string, double> blinking; ///< The rate of each target.
	std::optional<bool> backlight;		///< What a layer that covers it wants.
};

struct LayerInfo {
	std::string path;
	std::string name;
	std::uint32_t uid = 0;
	std::string owner; ///< The user's name, or the number if it is not known here.
	int priority = 0;
	std::chrono::milliseconds left{}; ///< 0 if it has no timeout.
};

/// The top one first. The users of a `remote` machine go by their numbers.
std::vector<LayerInfo> layers_of(const dbus::DisplayProxy &display, bool remote);
/// Its name, owner and priority.
std::string describe_layer(const LayerInfo &layer);

/// The units that each field has symbols for. Fields with none are left out.
std::map<std::string, std::vector<std::string>> units_of(const Panel &panel);
std::vector<std::string> bar_names(const Panel &panel);
Frame frame_of(const Panel &panel, const std::vector<ElementId> &elements);
std::vector<Pair> lit_pairs(const Frame &frame);

} // namespace seglcd::cli
