// SPDX-License-Identifier: MIT
#include "feed/feed_config.h"

#include "feed/mqtt/mqtt_config.h"
#include "lib/base/file.h"
#include "lib/base/text.h"
#include "lib/base/time.h"
#include "lib/toml/to_toml.h"
#include "lib/toml/toml_file.h"

#include <algorithm>

namespace seglcd::feed {
namespace {

using Timing = SourceKind::Timing;

constexpr unsigned feed_format = 1;
constexpr std::size_t max_shows = 256;
constexpr std::size_t max_label_bytes = 256;
constexpr Show::Duration shortest_time{10};

std::vector<std::string> show_keys()
{
	std::vector<std::string> keys = {"display",  "target", "for",	 "label", "icons",
					 "json",     "match",  "as",	 "scale", "offset",
					 "decimals", "unit",   "range",	 "above", "below",
					 "equals",   "every",  "max_age"};
	for (const SourceKind &kind : source_kinds()) {
		keys.push_back(kind.key);
		keys.insert(keys.end(), kind.own_keys.begin(), kind.own_keys.end());
	}
	return keys;
}

const SourceKind &find_kind(const TomlNode &table)
{
	const SourceKind *found = nullptr;
	for (const TomlNode &entry : table.entries()) {
		const auto kind = std::ranges::find(source_kinds(), entry.key, &SourceKind::key);
		if (kind == source_kinds().end())
			continue;
		if (found)
			entry.location.fail("this entry has two sources, {} and {}; put a line "
					    "[[show]] between them",
					    quote(found->key), quote(entry.key));
		found = &*kind;
	}
	std::vector<std::string> keys;
	for (const SourceKind &kind : source_kinds()) {
		keys.push_back(kind.key);
		for (const std::string &key : kind.own_keys)
			if (const TomlNode *stray = table.find(key); stray && &kind != found)
				stray->location.fail("{} goes only with {}", quote(key),
						     quote(kind.key));
	}
	if (!found)
		table.location.fail("this entry has no source; give it {}", alternatives(keys));
	return *found;
}

std::string name_of(const TomlNode &source)
{
	if (source.kind == TomlNode::Kind::string)
		return fmt::format("{} = {}", source.key, quote(source.text));
	std::vector<std::string> words;
	for (const TomlNode &word : source.children)
		words.push_back(word.text);
	return fmt::format("{} = {}", source.key, quote(join(words, " ")));
}

void parse_place(const TomlNode &table, Show &show)
{
	if (const TomlNode *display = table.find("display"))
		show.display = display->word();
	if (const TomlNode *target = table.find("target"))
		show.target = target->word();
	if (const TomlNode *turn = table.find("for"))
		show.turn = duration_of(*turn);
	if (const TomlNode *label = table.find("label")) {
		if (label->string().size() > max_label_bytes)
			label->location.fail("the label is longer than the limit of {} bytes",
					     max_label_bytes);
		show.label = convert({}, Value::of_text(label->string())).text;
	}
	const TomlNode *icons = table.find("icons");
	if (icons && icons->kind == TomlNode::Kind::string)
		show.icons = {icons->word()};
	else if (icons)
		for (const TomlNode &icon : icons->items())
			show.icons.push_back(icon.word());
}

void parse_times(const TomlNode &table, const SourceKind &kind, Show &show)
{
	const TomlNode *every = table.find("every");
	const TomlNode *max_age = table.find("max_age");
	if (every && kind.timing == Timing::pushed)
		every->location.fail(
			"{} is not polled, so it takes no \"every\"; \"max_age\" limits its age",
			quote(kind.key));
	if (every)
		show.every = duration_of(*every);
	if (max_age)
		show.max_age = duration_of(*max_age);
	else if (kind.timing == Timing::polled)
		show.max_age = 3 * show.every;
	if (kind.timing == Timing::fixed)
		show.max_age.reset();
}

void parse_limits(const TomlNode &table, Show &show)
{
	if (const TomlNode *range = table.find("range")) {
		const std::vector<TomlNode> &ends = range->items();
		if (ends.size() != 2 || number_of(ends[0]) == number_of(ends[1]))
			range->location.fail(
				"\"range\" must be two different numbers, [empty, full]");
		show.range = {number_of(ends[0]), number_of(ends[1])};
	}
	if (const TomlNode *above = table.find("above"))
		show.above = number_of(*above);
	if (const TomlNode *below = table.find("below"))
		show.below = number_of(*below);
	if (const TomlNode *equals = table.find("equals"))
		show.equals = equals->word();
}

Show parse_show(const TomlNode &table, bool has_broker)
{
	table.allow(show_keys());
	const SourceKind &kind = find_kind(table);
	const TomlNode &source = table.require(kind.key);
	if (kind.timing == Timing::pushed && !has_broker)
		source.location.fail("this entry needs a broker; add a table [mqtt] with its host");

	Show show{.location = table.location, .toml = to_toml(table), .timing = kind.timing};
	show.open = kind.parse(table);
	show.name = name_of(source);
	show.conversion = parse_conversion(table);
	parse_place(table, show);
	parse_times(table, kind, show);
	parse_limits(table, show);
	return show;
}

} // namespace

Show::Duration duration_of(const TomlNode &node)
{
	const auto duration = parse_duration(node.word());
	if (!duration || *duration < shortest_time)
		node.location.fail("{} must be a time from 10ms to 49 days, such as \"5s\" or "
				   "\"2min\", not {}",
				   quote(node.key), quote(node.word()));
	return *duration;
}

std::string path_of(const TomlNode &node)
{
	const std::string &path = node.string();
	if (trim(path).empty() || path.find('\0') != std::string::npos || path.starts_with('~'))
		node.location.fail("{} must be a path such as \"/run/level\", not {}",
				   quote(node.key), quote(path));
	if (path.starts_with('/') || !node.location.file)
		return path;
	return directory_of(*node.location.file) + "/" + path;
}

FeedConfig parse_feed_config(const TomlNode &file)
{
	file.check_format(feed_format);
	const std::vector<std::string> keys = show_keys();
	for (const TomlNode &entry : file.entries())
		if (entry.kind != TomlNode::Kind::table && std::ranges::count(keys, entry.key) > 0)
			entry.location.fail("{} belongs to no entry; put a line [[show]] above it",
					    quote(entry.key));
	file.allow({"format", "show", "mqtt"});

	FeedConfig config;
	if (const TomlNode *mqtt = file.find("mqtt"))
		config.mqtt = std::make_shared<MqttConfig>(parse_mqtt_config(*mqtt));
	const TomlNode *shows = file.find("show");
	if (!shows)
		return config;
	if (shows->kind != TomlNode::Kind::array)
		shows->location.fail("an entry starts with [[show]], in two pairs of brackets");
	for (const TomlNode &table : shows->items()) {
		if (config.shows.size() == max_shows)
			table.location.fail("more than the limit of {} entries", max_shows);
		config.shows.push_back(parse_show(table, config.mqtt != nullptr));
	}
	return config;
}

} // namespace seglcd::feed
