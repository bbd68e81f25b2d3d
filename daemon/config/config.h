// SPDX-License-Identifier: MIT
#pragma once

#include "daemon/config/hardware.h"
#include "lib/render/edit.h"

namespace seglcd {

inline constexpr std::size_t max_displays = 128;

struct DisplayConfig {
	std::string name;
	Location location;
	std::string panel_name; ///< Empty without a panel.
	std::shared_ptr<const Panel> panel;
	Geometry geometry;
	Hardware hardware;
	std::string bus; ///< Displays with the same bus share a worker.
	std::optional<unsigned> contrast;
	std::chrono::milliseconds refresh{1000};
	unsigned scroll_ms = default_scroll_ms;
	bool keep_on_exit = false;
	bool blink_unset_clock = true;
	std::optional<Edit> initial;
};

struct Config {
	std::vector<DisplayConfig> displays;
	std::string default_display; ///< Empty if there is no display.
	std::vector<std::string> warnings;
};

/// These read the panels too, and drive no hardware. They throw Error with "FILE:LINE: cause".
/// `path` is that of the main config file.
Config parse_config(const TomlNode &file, const std::string &path);
Config parse_displays(const std::vector<TomlNode> &tables, const std::string &path);
/// The [display.NAME] tables of a file, after checking the rest of it.
std::vector<TomlNode> display_tables(const TomlNode &file);

} // namespace seglcd
