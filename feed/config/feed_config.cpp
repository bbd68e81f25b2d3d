// SPDX-License-Identifier: MIT
#include "feed/config/feed_config.h"

#include "feed/config/pages.h"
#include "feed/mqtt/mqtt_config.h"
#include "feed/web/home_assistant.h"
#include "lib/base/text.h"

#include <algorithm>

namespace seglcd::feed {
namespace {

constexpr unsigned feed_format = 1;
constexpr std::size_t max_entries = 256;

void check_top_level(const TomlNode &file)
{
	file.check_format(feed_format);
	const std::vector<std::string> keys = show_keys();
	for (const TomlNode &node : file.entries()) {
		if (node.kind != TomlNode::Kind::table && std::ranges::count(keys, node.key) > 0)
			node.location.fail("{} belongs to no entry; put a line [[show]] above it",
					   quote(node.key));
		if ((node.key == "show" || node.key == "page") &&
		    node.kind != TomlNode::Kind::array)
			node.location.fail("{} starts with [[{}]], in two pairs of brackets",
					   node.key == "show" ? "an entry" : "a page", node.key);
	}
	file.allow({"format", "show", "page", "reading", "mqtt", "home_assistant"});
}

const TomlNode *find_once(std::span<const TomlNode> files, std::string_view key)
{
	const TomlNode *found = nullptr;
	for (const TomlNode &file : files) {
		const TomlNode *table = file.find(key);
		if (table && found)
			table->location.fail("[{}] is in {} already", key,
					     printable(*found->location.file));
		found = table ? table : found;
	}
	return found;
}

} // namespace

std::vector<const Condition *> Page::conditions() const
{
	std::vector<const Condition *> all;
	const auto add = [&](const std::vector<Condition> &list) {
		for (const Condition &condition : list)
			all.push_back(&condition);
	};
	add(when);
	add(blink_when);
	for (const Entry &entry : entries)
		add(entry.blink_when);
	return all;
}

std::size_t FeedConfig::entry_count() const
{
	std::size_t count = 0;
	for (const Page &page : pages)
		count += std::max<std::size_t>(page.entries.size(), 1);
	return count;
}

std::vector<std::pair<std::string, std::string>> FeedConfig::targets() const
{
	std::vector<std::pair<std::string, std::string>> all;
	for (const Page &page : pages) {
		std::vector<std::string> names = page.icons;
		for (const Entry &entry : page.entries) {
			if (entry.reading)
				names.push_back(entry.target);
			names.insert(names.end(), entry.icons.begin(), entry.icons.end());
		}
		for (const std::string &name : names)
			all.emplace_back(page.display, name);
	}
	return all;
}

FeedConfig parse_feed_config(std::span<const TomlNode> files)
{
	std::ranges::for_each(files, check_top_level);
	FeedConfig config;
	if (const TomlNode *mqtt = find_once(files, "mqtt"))
		config.mqtt = std::make_shared<MqttConfig>(parse_mqtt_config(*mqtt));
	if (const TomlNode *home_assistant = find_once(files, "home_assistant"))
		config.home_assistant = std::make_shared<HomeAssistant>(*home_assistant);

	ReadingTable readings(config, files);
	for (const TomlNode &file : files) {
		for (const TomlNode &list : file.entries()) {
			if (list.key != "show" && list.key != "page")
				continue;
			for (const TomlNode &table : list.items()) {
				config.pages.push_back((list.key == "show"
								? parse_show
								: parse_page)(table, readings));
				if (config.entry_count() > max_entries)
					table.location.fail("more than the limit of {} entries",
							    max_entries);
			}
		}
	}
	readings.add_unused();
	return config;
}

} // namespace seglcd::feed
