// SPDX-License-Identifier: MIT
#include "daemon/config/sections.h"

#include "lib/base/text.h"
#include "lib/chip/vlcd.h"
#include "lib/panel/library.h"
#include "lib/panel/rotation.h"

#include <algorithm>

namespace seglcd {
namespace {

constexpr unsigned config_format = 1;
constexpr unsigned max_refresh_ms = 24 * 60 * 60 * 1000;

const std::vector<std::string> &display_keys()
{
	static const std::vector<std::string> keys = [] {
		std::vector<std::string> all = {
			"panel", "chip",      "commons",	   "bias",	 "i2c",
			"gpio",	 "backlight", "pulse_us",	   "simulate",	 "contrast",
			"text",	 "clock",     "default",	   "refresh_ms", "on_exit",
			"spi",	 "scroll_ms", "blink_unset_clock", "rotate",	 "font"};
		for (const Chip &chip : all_chips())
			for (const Option &option : chip.options)
				if (std::ranges::count(all, option.key) == 0)
					all.push_back(option.key);
		return all;
	}();
	return keys;
}

/// Loads each panel file once, however many displays use it.
class Panels {
public:
	Panels(const std::string &config_path, std::vector<std::string> &warnings)
		: config_path_(config_path), warnings_(warnings)
	{
	}

	std::shared_ptr<const Panel> get(const TomlNode &key)
	{
		const std::string path = locate_panel(key.string(), config_path_, key.location);
		std::shared_ptr<const Panel> &panel = loaded_[path];
		if (panel)
			return panel;
		try {
			panel = std::make_shared<Panel>(load_panel(path));
		} catch (const Error &error) {
			// A file that cannot be read has no line of its own to blame.
			if (error.fault == Fault::failed)
				key.location.fail("{}", error.what());
			throw;
		}
		for (std::string &warning : lint_panel(*panel))
			warnings_.push_back(std::move(warning));
		return panel;
	}

private:
	const std::string &config_path_;
	std::vector<std::string> &warnings_;
	std::map<std::string, std::shared_ptr<const Panel>> loaded_;
};

/// Both are part of the panel's spec, since they change how content is laid out.
void parse_rotation_and_font(const TomlNode &table, DisplayConfig &display)
{
	const TomlNode *rotate = table.find("rotate");
	const TomlNode *font = table.find("font");
	const bool upside_down = rotate && rotate->choice({"0", "180"}) == 1;
	if (!upside_down && !font)
		return;

	PanelSpec spec = upside_down ? rotate_half_turn(*display.panel) : display.panel->spec;
	if (font)
		for (const TomlNode &glyph : font->entries())
			add_glyph(spec.font, glyph.exact_key, glyph.string(), glyph.location);
	display.panel = std::make_shared<Panel>(std::move(spec));
}

void parse_initial(const TomlNode &table, DisplayConfig &display)
{
	const TomlNode *text = table.find("text");
	const TomlNode *clock = table.find("clock");
	if (text && clock)
		clock->location.fail("a display starts with either text or a clock, not both");
	const TomlNode *given = text ? text : clock;
	if (!given)
		return;

	Edit edit;
	(text ? edit.text : edit.clock) = given->string();
	try {
		check_edit(*display.panel, edit);
	} catch (const Error &error) {
		given->location.fail("{}", error.what());
	}
	display.initial = std::move(edit);
}

void refuse_misplaced_keys(const TomlNode &table)
{
	constexpr std::pair<std::string_view, std::string_view> homes[] = {
		{"cs wr data rd irq", "inside gpio = { }"},
		{"bus address", "inside i2c = { } or spi = { }"},
		{"format", "above the first table"}};
	for (const TomlNode &entry : table.entries())
		for (const auto &[keys, home] : homes)
			if (std::ranges::count(split(keys, ' '), entry.key) > 0)
				entry.location.fail("{} belongs {}", quote(entry.key), home);
}

DisplayConfig parse_display(const TomlNode &table, Panels &panels)
{
	if (table.kind != TomlNode::Kind::table)
		table.location.fail(
			"{} belongs to no display; start with a line such as [display.meter]",
			quote(table.key));
	refuse_misplaced_keys(table);
	table.allow(display_keys());

	DisplayConfig display{.name = parse_name(table.key, table.location),
			      .location = table.location};
	if (const TomlNode *panel = table.find("panel")) {
		display.panel = panels.get(*panel);
		const std::string_view name = trim(panel->string());
		display.panel_name =
			printable(is_panel_path(name) ? std::string(name) : trim_lower(name));
	} else {
		display.panel = std::make_shared<Panel>();
	}
	parse_chip(table, display);
	parse_wiring(table, display);
	parse_rotation_and_font(table, display);
	parse_initial(table, display);

	if (const TomlNode *contrast = table.find("contrast")) {
		if (!has_contrast(display.hardware.setup))
			contrast->location.fail("{}", contrast_refusal(display.hardware.setup));
		display.contrast = contrast->number(0, max_contrast);
	}
	if (const TomlNode *refresh = table.find("refresh_ms"))
		display.refresh = std::chrono::milliseconds(refresh->number(0, max_refresh_ms));
	if (const TomlNode *on_exit = table.find("on_exit"))
		display.keep_on_exit = on_exit->choice({"off", "keep"}) == 1;
	if (const TomlNode *scroll = table.find("scroll_ms"))
		display.scroll_ms = scroll->number(min_scroll_ms, max_scroll_ms);
	if (const TomlNode *blink = table.find("blink_unset_clock"))
		display.blink_unset_clock = blink->boolean();
	return display;
}

} // namespace

std::vector<TomlNode> display_tables(const TomlNode &file)
{
	file.check_format(config_format);
	for (const TomlNode &entry : file.entries())
		if (std::ranges::count(display_keys(), entry.key) > 0)
			entry.location.fail(
				"{} belongs to no display; put a line such as [display.meter] "
				"above it",
				quote(entry.key));
	file.allow({"format", "display"});
	const TomlNode *tables = file.find("display");
	return tables ? tables->entries() : std::vector<TomlNode>{};
}

Config parse_displays(const std::vector<TomlNode> &tables, const std::string &path)
{
	Config config;
	Panels panels(path, config.warnings);
	for (const TomlNode &table : tables) {
		if (config.displays.size() == max_displays)
			table.location.fail("more than the limit of {} displays", max_displays);
		const DisplayConfig &display =
			config.displays.emplace_back(parse_display(table, panels));
		if (const std::string mistake = display.hardware.address_mistake();
		    !mistake.empty())
			config.warnings.push_back(
				table.require("i2c").location.describe("warning: " + mistake));

		if (const TomlNode *clock = table.find("clock");
		    clock && clock->string().find('%') == std::string::npos)
			config.warnings.push_back(clock->location.describe(fmt::format(
				"warning: the clock format {} has no %, so it never changes; hours "
				"and minutes are \"%H:%M\"",
				quote(clock->string()))));

		const TomlNode *flag = table.find("default");
		if (!flag || !flag->boolean())
			continue;
		if (!config.default_display.empty())
			flag->location.fail("{} is already the default display",
					    quote(config.default_display));
		config.default_display = display.name;
	}
	assign_buses(tables, config.displays);
	check_pi_header(tables, config);
	if (config.default_display.empty() && !config.displays.empty())
		config.default_display = config.displays[0].name;
	return config;
}

Config parse_config(const TomlNode &file, const std::string &path)
{
	return parse_displays(display_tables(file), path);
}

} // namespace seglcd
