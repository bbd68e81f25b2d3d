// SPDX-License-Identifier: MIT
#pragma once

#include "feed/readings/condition.h"

namespace seglcd::feed {

struct MqttConfig;
class HomeAssistant;

/// What an entry or a page adds to its values.
struct Decoration {
	std::vector<std::string> icons;
	double blink_hz = 0;
	std::vector<Condition> blink_when;
};

/// One reading on one target: a [[show]], or a show.TARGET of a page.
struct Entry : Decoration {
	Location location;
	std::string name;		  ///< For messages: `system = "load"`.
	std::optional<ReadingId> reading; ///< Empty if it only lights icons.
	std::string target;
	std::string label;
	std::optional<std::string> align;
	std::optional<unsigned> pad;
	std::optional<unsigned> size;
	bool graph = false;
	std::optional<std::pair<double, double>> range;
	std::optional<double> above;
	std::optional<double> below;
	std::optional<std::string> equals;
};

/// What takes a turn: a [[page]], or a [[show]] with its one entry.
struct Page : Decoration {
	Location location;
	std::string name;     ///< For messages.
	std::string identity; ///< By which a reload knows that it is unchanged.
	bool is_show = false;
	std::string display; ///< In lower case. Empty for the default one.
	Duration turn{5000};
	int priority = 0;
	std::vector<Condition> when;
	std::vector<Entry> entries;

	/// Those of `when`, then the page's `blink_when`, and then each entry's.
	std::vector<const Condition *> conditions() const;
};

struct FeedConfig {
	std::vector<SourceSpec> sources;
	std::vector<ReadingSpec> readings;
	std::vector<Page> pages;
	std::shared_ptr<const MqttConfig> mqtt;
	std::shared_ptr<HomeAssistant> home_assistant;
	std::vector<std::string> warnings; ///< Each with its location.

	std::size_t entry_count() const;
	/// The display and name of all that the entries draw on.
	std::vector<std::pair<std::string, std::string>> targets() const;
};

/// Takes the main file, and then its drop-ins. Throws Error with the location of the first mistake.
FeedConfig parse_feed_config(std::span<const TomlNode> files);

} // namespace seglcd::feed
