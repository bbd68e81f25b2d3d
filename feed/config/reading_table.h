// SPDX-License-Identifier: MIT
#pragma once

#include "feed/config/feed_config.h"

#include <map>
#include <set>

namespace seglcd::feed {

/// The keys of an entry or a [reading.NAME] that make up a reading.
std::vector<std::string> reading_keys();

/// Adds readings and their sources to a config. Each call throws Error with the location.
class ReadingTable {
public:
	/// Checks each [reading.NAME] of the files, which must outlive this.
	ReadingTable(FeedConfig &config, std::span<const TomlNode> files);

	static bool has_source(const TomlNode &table);
	/// The unnamed reading of an entry.
	ReadingId add_inline(const TomlNode &table);
	/// NAME or NAME.PATH, as a condition at `node` has it.
	ReadingId add_subject(const std::string &subject, const TomlNode &node);
	/// A reading that is on where the pattern is found in another.
	ReadingId add_search(ReadingId in, const std::string &pattern, const TomlNode &node);
	/// A named reading that nothing uses is read too, so that --once shows it.
	void add_unused();
	const ReadingSpec &operator[](ReadingId id) const { return config_.readings[id]; }

private:
	/// Where a reading's payload comes from, and what it makes of that.
	struct Recipe {
		ReadingSpec payload;
		ReadingSpec value;
	};
	Recipe recipe_of(const TomlNode &table);
	Recipe recipe_of_source(const TomlNode &table, const TomlNode &key);
	Recipe recipe_from(std::string_view subject, const TomlNode &node);
	const Recipe &named(const std::string &name, const TomlNode &node);
	ReadingId add_shared(const ReadingSpec &spec);

	FeedConfig &config_;
	std::map<std::string, const TomlNode *> tables_;
	std::map<std::string, Recipe> recipes_;
	std::vector<std::string> resolving_;
	std::set<std::string> used_;
};

} // namespace seglcd::feed
