// SPDX-License-Identifier: MIT
#include "cli/output/json_reports.h"

#include "cli/output/description.h"
#include "cli/output/json_value.h"

namespace seglcd::cli {
namespace {

using Array = JsonValue::Array;
using Object = JsonValue::Object;

std::string dump(const Invocation &invocation, const JsonValue &value,
		 bool pretty_by_default = true)
{
	const std::string mode = trim_lower(invocation.option("json"));
	return value.dump(mode.empty() ? pretty_by_default : mode == "pretty") + "\n";
}

Object summary_of(const dbus::DisplayProxy &display)
{
	return {{"name", display->name},	{"chip", display->chip},
		{"panel", display->panel_name}, {"wiring", display->wiring},
		{"problem", display->problem},	{"online", display->online},
		{"path", display.path()}};
}

Object content_of(const VisibleContent &visible)
{
	Object content;
	for (const auto &[field, edit] : visible.fields) {
		Object keys;
		for_each_key(edit, [&](const char *key, const auto &member) {
			if (member)
				keys[key] = *member;
		});
		content[field] = keys;
	}
	return content;
}

Object describe_entry(const LibraryEntry &entry)
{
	Object facts = {{"name", printable(entry.name)}, {"path", printable(entry.path)}};
	if (!entry.error.empty()) {
		facts["error"] = printable(entry.error);
		return facts;
	}

	const Panel &panel = entry.panel;
	Array fields;
	for (const Field &field : panel.fields) {
		if (const auto &matrix = field.spec.matrix)
			fields.emplace_back(Object{{"name", field.spec.name},
						   {"columns", matrix->columns.size()},
						   {"rows", matrix->rows.size()}});
		else
			fields.emplace_back(
				Object{{"name", field.spec.name}, {"digits", field.digits.size()}});
	}
	Array bars;
	for (const auto &bar : panel.bars)
		bars.emplace_back(bar.first);
	facts.insert({{"description", panel.spec.description},
		      {"chip", printable(panel.spec.chip ? panel.spec.chip->value : "")},
		      {"fields", fields},
		      {"bars", bars},
		      {"icons", panel.icon_names()},
		      {"units", units_of(panel)}});
	return facts;
}

} // namespace

std::string list_json(const Invocation &invocation, const std::list<dbus::DisplayProxy> &displays,
		      const std::string &default_path)
{
	Array list;
	for (const dbus::DisplayProxy &display : displays) {
		Object facts = summary_of(display);
		facts["default"] = display.path() == default_path;
		list.emplace_back(facts);
	}
	return dump(invocation, list);
}

std::string status_json(const Invocation &invocation, const dbus::DisplayProxy &display)
{
	Array layers;
	for (const LayerInfo &layer : layers_of(display, invocation.has("host")))
		layers.emplace_back(Object{
			{"name", layer.name},
			{"owner", layer.owner},
			{"uid", layer.uid},
			{"priority", layer.priority},
			{"left_ms", layer.left.count() == 0 ? JsonValue() : layer.left.count()}});

	const VisibleContent visible(display);
	Object facts = summary_of(display);
	facts.insert({{"capabilities", display->capabilities},
		      {"icons", display.panel().icon_names()},
		      {"bars", bar_names(display.panel())},
		      {"units", units_of(display.panel())},
		      {"power", display->power},
		      {"blink", display->blink_hz},
		      {"rotation", display->rotation},
		      {"repairs", display->repairs},
		      {"clock_unset", display->clock_unset},
		      {"text", Object(display->text.begin(), display->text.end())},
		      {"content", content_of(visible)},
		      {"lit_icons", visible.lit},
		      {"blinking", visible.blinking},
		      {"layers", display->layers.size()},
		      {"layer_details", layers}});
	if (display->can("contrast"))
		facts.insert(
			{{"contrast", display->contrast}, {"contrast_max", display->contrast_max}});
	if (display->vlcd_ratio != 0)
		facts["vlcd_ratio"] = display->vlcd_ratio;
	if (display->can("backlight"))
		facts["backlight"] = display->backlight;
	if (visible.backlight)
		facts["layer_backlight"] = *visible.backlight;
	if (display->can("all-pixels"))
		facts["all_pixels"] = display->all_pixels;
	return dump(invocation, facts);
}

std::string frame_json(const Invocation &invocation, const dbus::DisplayProxy &display,
		       const Frame &frame)
{
	Array icons;
	for (const auto &[icon, element] : display.panel().icons)
		if (display.panel().shows(frame, element))
			icons.emplace_back(icon);
	Array lit;
	for (const Pair pair : lit_pairs(frame))
		lit.emplace_back(Array{pair.seg, pair.com});
	const Object facts = {{"name", display->name},
			      {"online", display->online},
			      {"problem", display->problem},
			      {"power", display->power},
			      {"blink", display->blink_hz},
			      {"text", Object(display->text.begin(), display->text.end())},
			      {"icons", icons},
			      {"lit", lit}};
	return dump(invocation, facts, false);
}

std::string names_json(const Invocation &invocation, const std::vector<std::string> &names)
{
	return dump(invocation, names);
}

std::string panels_json(const Invocation &invocation, const std::vector<LibraryEntry> &library)
{
	Array list;
	for (const LibraryEntry &entry : library)
		list.emplace_back(describe_entry(entry));
	return dump(invocation, list);
}

std::string buses_json(const Invocation &invocation, const std::vector<FoundBus> &buses)
{
	Array list;
	for (const FoundBus &bus : buses) {
		Array addresses;
		for (const FoundAddress &found : bus.addresses)
			addresses.emplace_back(Object{{"address", found.address},
						      {"state", found.state},
						      {"display", found.display},
						      {"chips", chips_at(found.address)}});
		list.emplace_back(Object{{"kind", bus.kind},
					 {"path", bus.path},
					 {"label", bus.label},
					 {"problem", bus.problem},
					 {"addresses", addresses}});
	}
	return dump(invocation, list);
}

} // namespace seglcd::cli
