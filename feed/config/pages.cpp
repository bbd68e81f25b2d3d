// SPDX-License-Identifier: MIT
#include "feed/config/pages.h"

#include "feed/config/condition_text.h"
#include "feed/config/keys.h"
#include "lib/base/text.h"
#include "lib/toml/to_toml.h"

#include <algorithm>

namespace seglcd::feed {
namespace {

constexpr std::size_t max_label_bytes = 256;
constexpr unsigned max_priority = 100;
const std::vector<std::string> turn_keys = {"display", "for", "when", "priority"};

std::vector<std::string> entry_keys()
{
	std::vector<std::string> keys = reading_keys();
	keys.insert(keys.end(), {"label", "icons", "blink", "blink_when", "align", "pad", "size",
				 "range", "above", "below", "equals"});
	return keys;
}

void parse_decoration(const TomlNode &table, std::optional<ReadingId> own, ReadingTable &readings,
		      Decoration &decoration)
{
	if (const TomlNode *icons = table.find("icons"))
		for (const TomlNode &icon : list_of(*icons))
			decoration.icons.push_back(icon.word());
	decoration.blink_when = parse_conditions(table.find("blink_when"), own, readings);
	decoration.blink_hz = decoration.blink_when.empty() ? 0 : 1;
	if (const TomlNode *blink = table.find("blink")) {
		decoration.blink_hz = blink->kind == TomlNode::Kind::boolean ? blink->boolean()
									     : number_of(*blink);
		located(*blink, [&] { check_blink_rate(decoration.blink_hz); });
	}
}

void parse_limits(const TomlNode &table, Entry &entry)
{
	if (const TomlNode *range = table.find("range")) {
		const std::vector<TomlNode> &ends = range->items();
		if (ends.size() != 2 || number_of(ends[0]) == number_of(ends[1]))
			range->location.fail(
				"\"range\" must be two different numbers, [empty, full]");
		entry.range = {number_of(ends[0]), number_of(ends[1])};
	}
	if (const TomlNode *above = table.find("above"))
		entry.above = number_of(*above);
	if (const TomlNode *below = table.find("below"))
		entry.below = number_of(*below);
	if (const TomlNode *equals = table.find("equals"))
		entry.equals = equals->word();
}

Entry parse_entry(const TomlNode &table, std::string target, ReadingTable &readings)
{
	Entry entry;
	entry.location = table.location;
	entry.target = std::move(target);
	entry.reading = readings.add_inline(table);
	entry.name = readings[*entry.reading].name;
	entry.graph = readings[*entry.reading].graph;
	if (const TomlNode *label = table.find("label"))
		entry.label = text_of(*label, max_label_bytes);
	if (const TomlNode *align = table.find("align"))
		entry.align = align_names()[align->choice(align_names())];
	if (const TomlNode *pad = table.find("pad"))
		entry.pad = pad->number(0, 100);
	if (const TomlNode *size = table.find("size"))
		entry.size = size->number(1, 2);
	parse_limits(table, entry);
	parse_decoration(table, entry.reading, readings, entry);
	return entry;
}

Entry parse_icon_entry(const TomlNode &table, ReadingTable &readings)
{
	table.allow({"display", "icons", "when", "blink", "blink_when", "for", "priority"});
	Entry entry;
	entry.location = table.location;
	parse_decoration(table, {}, readings, entry);
	entry.name = "icons = " + quote(join(entry.icons));
	return entry;
}

void parse_turn(const TomlNode &table, std::optional<ReadingId> own, ReadingTable &readings,
		Page &page)
{
	page.location = table.location;
	page.identity = to_toml(table);
	if (const TomlNode *display = table.find("display"))
		page.display = display->word();
	if (const TomlNode *turn = table.find("for"))
		page.turn = duration_of(*turn);
	if (const TomlNode *priority = table.find("priority"))
		page.priority = static_cast<int>(priority->number(0, max_priority));
	page.when = parse_conditions(table.find("when"), own, readings);
}

} // namespace

std::vector<std::string> show_keys()
{
	std::vector<std::string> keys = entry_keys();
	keys.insert(keys.end(), turn_keys.begin(), turn_keys.end());
	keys.emplace_back("target");
	return keys;
}

Page parse_show(const TomlNode &table, ReadingTable &readings)
{
	table.allow(show_keys());
	const TomlNode *target = table.find("target");
	const bool only_icons = table.find("icons") && !target && !table.find("label") &&
				!ReadingTable::has_source(table);
	Page page;
	page.is_show = true;
	page.entries = {only_icons ? parse_icon_entry(table, readings)
				   : parse_entry(table, target ? target->word() : "", readings)};
	page.name = page.entries[0].name;
	parse_turn(table, page.entries[0].reading, readings, page);
	return page;
}

Page parse_page(const TomlNode &table, ReadingTable &readings)
{
	table.allow({"display", "for", "when", "priority", "icons", "blink", "blink_when", "show"});
	const TomlNode *shows = table.find("show");
	constexpr const char *example = "show.main = { text = \"HI\" }";
	if (shows ? shows->kind != TomlNode::Kind::table : !table.find("icons"))
		table.location.fail("give this page a line for each target, such as {}", example);

	Page page;
	page.name = "page";
	parse_turn(table, {}, readings, page);
	parse_decoration(table, {}, readings, page);
	for (const TomlNode &show : shows ? shows->entries() : std::vector<TomlNode>()) {
		if (show.kind != TomlNode::Kind::table)
			show.location.fail("a target of a page takes keys in braces, such as {}",
					   example);
		for (const TomlNode &node : show.entries())
			if (node.key == "target" || std::ranges::count(turn_keys, node.key) > 0)
				node.location.fail("{} does not go with one target of a page; set "
						   "it for the page, or use a [[show]]",
						   quote(node.key));
		show.allow(entry_keys());
		page.entries.push_back(parse_entry(show, show.key, readings));
	}
	return page;
}

} // namespace seglcd::feed
