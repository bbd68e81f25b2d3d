// SPDX-License-Identifier: MIT
#include "feed/bridge/device.h"

#include "dbus/update_items.h"
#include "lib/render/number.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace seglcd::feed {
namespace {

using Kind = Entity::Kind;

/// With more than this, the icons would crowd the device's page.
constexpr std::size_t many_icons = 8;

const char *on_off(bool on)
{
	return on ? "ON" : "OFF";
}

/// A bitmap has no text.
std::string text_of(const Edit &edit)
{
	if (!edit.number && !edit.number_text)
		return edit.text.value_or(edit.clock.value_or(""));
	if (edit.number && !std::isfinite(*edit.number))
		return "--";
	std::string digits = edit.number_text ? *edit.number_text : shortest_decimal(*edit.number);
	// No glass has as many, and a client may ask for billions.
	constexpr int most_decimals = 100;
	if (const int decimals = edit.decimals.value_or(-1); decimals >= 0)
		digits = round_decimal(digits, std::min(decimals, most_decimals));
	return digits + edit.unit.value_or("");
}

void add_targets(Device &device, const Panel &panel, const dbus::Items &base_content,
		 const std::vector<std::string> &feed_targets)
{
	std::map<std::string, Edit> edits;
	for (const Edit &edit : dbus::to_edits(base_content))
		edits.emplace(edit.target, edit);
	const auto is_lit = [&](const std::string &name) { return edits[name].on.value_or(false); };

	std::set<ElementId> parts;
	for (const Field &field : panel.fields) {
		parts.insert(field.elements.begin(), field.elements.end());
		if (!is_drawn_by_feed(panel, feed_targets, field.elements))
			device.entities[{Kind::text, field.spec.name}] = {
				text_of(edits[field.spec.name])};
	}
	for (const auto &[name, steps] : panel.bars) {
		parts.insert(steps.begin(), steps.end());
		const std::size_t lit = std::ranges::count_if(
			steps, [&](ElementId id) { return is_lit(panel.elements[id].name); });
		if (!is_drawn_by_feed(panel, feed_targets, steps))
			device.entities[{Kind::bar, name}] = {
				std::to_string((lit * 100 + steps.size() / 2) / steps.size())};
	}

	const std::size_t separate = std::ranges::count_if(
		panel.icons, [&](const auto &icon) { return !parts.contains(icon.second); });
	for (const auto &[name, id] : panel.icons)
		if (!is_drawn_by_feed(panel, feed_targets, {id}))
			device.entities[{Kind::icon, name}] = {on_off(is_lit(name)),
							       separate <= many_icons &&
								       !parts.contains(id)};
}

} // namespace

bool is_drawn_by_feed(const Panel &panel, const std::vector<std::string> &feed_targets,
		      std::vector<ElementId> elements)
{
	for (const std::string &name : feed_targets)
		if (const auto target = panel.find(name))
			for (const ElementId id : target->elements)
				std::erase(elements, id);
	return elements.empty();
}

Device describe_device(const dbus::DisplayProperties &display, const Panel &panel,
		       const std::vector<std::string> &feed_targets)
{
	Device device{.model = display.panel_name.empty() ? display.chip : display.panel_name,
		      .contrast_max = display.contrast_max};
	add_targets(device, panel, display.base_content, feed_targets);
	device.entities[{Kind::power}] = {on_off(display.power)};
	if (display.can("backlight"))
		device.entities[{Kind::backlight}] = {on_off(display.backlight)};
	if (display.can("contrast"))
		device.entities[{Kind::contrast}] = {std::to_string(display.contrast)};
	device.entities[{Kind::blink}] = {
		display.blink_hz == 0 ? "off" : shortest_decimal(display.blink_hz)};
	if (!panel.fields.empty())
		device.entities[{Kind::alert}] = {};
	device.entities[{Kind::status}] = {display.online ? "online" : "offline"};
	return device;
}

} // namespace seglcd::feed
