// SPDX-License-Identifier: MIT
#pragma once

#include "dbus/display_proxy.h"
#include "feed/bridge/topics.h"

#include <map>

namespace seglcd::feed {

/// A display as the broker sees it.
struct Device {
	struct Detail {
		std::optional<std::string> state; ///< An alert has none.
		bool enabled = true;		  ///< At first, in Home Assistant.
	};

	std::string model; ///< Empty if only its topics are known.
	unsigned contrast_max = 0;
	std::map<Entity, Detail> entities;
};

using Devices = std::map<std::string, Device>;

/// Whether `feed_targets`, the targets that a [[show]] draws on, cover all of these elements.
bool is_drawn_by_feed(const Panel &panel, const std::vector<std::string> &feed_targets,
		      std::vector<ElementId> elements);

/// A target that the feed draws on gets no entity.
Device describe_device(const dbus::DisplayProperties &display, const Panel &panel,
		       const std::vector<std::string> &feed_targets);

} // namespace seglcd::feed
