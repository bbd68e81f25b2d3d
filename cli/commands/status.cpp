// SPDX-License-Identifier: MIT
// lcdctl status
#include "cli/output/description.h"
#include "cli/output/json_reports.h"
#include "cli/verbs.h"
#include "lib/render/number.h"

#include <cmath>
#include <fmt/ranges.h>

namespace seglcd::cli {
namespace {

void row(std::string_view label, const std::string &value)
{
	if (!value.empty())
		fmt::print("{:>12}: {}\n", label, printable(value));
}

void print_hardware(const dbus::DisplayProxy &display)
{
	row("Display", display->name);
	if (!display->online)
		row("State", "offline: " + display->problem);
	else if (display->can("presence") || display->wiring == "simulated")
		row("State", "online");
	else
		row("State",
		    "online, unconfirmed: a write-only 3-wire chip cannot be seen to be absent");
	if (display->online)
		row("Problem", display->problem);
	row("Chip", display->chip + ", " + display->wiring);
	row("Panel",
	    display->panel_name.empty() ? "none; make one with lcdctl map" : display->panel_name);
	if (display->rotation != 0)
		row("Rotation", std::to_string(display->rotation));
	row("Power", display->power ? "on" : "off");
	row("Blink", display->blink_hz == 0 ? "off" : fmt::format("{:g} Hz", display->blink_hz));
	if (const double ratio = display->vlcd_ratio; display->can("contrast"))
		row("Contrast",
		    fmt::format("{} of {}{}", display->contrast, display->contrast_max,
				ratio != 0 ? fmt::format(" (VLCD = {:.3f} x VDD)", ratio) : ""));
	if (const auto covered = VisibleContent(display).backlight)
		row("Backlight", *covered ? "on, set by a layer" : "off, set by a layer");
	else if (display->can("backlight"))
		row("Backlight", display->backlight ? "on" : "off");
	if (display->all_pixels != "normal")
		row("All pixels", display->all_pixels);
	if (display->can("read"))
		row("Repairs", std::to_string(display->repairs));
}

/// What a field was given, unless the placed text says it all.
std::string describe_source(const Edit &edit, std::string_view placed)
{
	if (edit.clock)
		return fmt::format(", from the clock \"{}\"", *edit.clock);
	if (const int count = edit.count.value_or(0); edit.seconds)
		return count == 0  ? ", a duration"
		       : count < 0 ? ", counting down"
				   : ", counting up";
	if (edit.text)
		return trim(*edit.text) == trim(placed)
			       ? ""
			       : fmt::format(", from the text \"{}\"", *edit.text);
	const double value = edit.number.value_or(NAN);
	if (!edit.number_text && !std::isfinite(value))
		return ", no reading";
	const std::string number =
		(edit.number_text ? *edit.number_text : shortest_decimal(value)) +
		(edit.unit ? " " + *edit.unit : "");
	return number == trim(placed) ? "" : ", from the number " + number;
}

void print_content(const dbus::DisplayProxy &display)
{
	const VisibleContent visible(display);
	for (const auto &[field, placed] : display->text) {
		const auto source = visible.fields.find(field);
		row("Field",
		    fmt::format("{} \"{}\"{}", field, fmt::join(split(placed, '\n'), "\" \""),
				source == visible.fields.end()
					? ""
					: describe_source(source->second, placed)));
	}
	if (display->clock_unset)
		row("Clock",
		    "blinks, because the system time is not synchronized yet; see timedatectl");

	std::vector<std::string> lit = visible.lit;
	if (display.panel().elements.empty())
		for (const Pair pair : lit_pairs(display.frame()))
			lit.push_back(fmt::format("SEG{}/COM{}", pair.seg, pair.com));
	row("Lit", join(lit, " "));
	for (const auto &[target, hz] : visible.blinking)
		row("Blinking", fmt::format("{} at {:g} Hz", target, hz));
}

} // namespace

int run_status(Invocation &invocation)
{
	const dbus::DisplayProxy &display = invocation.display();
	const int status = display->online ? exit_done : exit_offline;
	if (invocation.has("json")) {
		fmt::print("{}", status_json(invocation, display));
		return status;
	}

	print_hardware(display);
	print_content(display);
	for (const LayerInfo &layer : layers_of(display, invocation.has("host")))
		row("Layer",
		    fmt::format("{}, {}", describe_layer(layer),
				layer.left.count() == 0 ? "until it is closed"
							: format_duration(layer.left) + " left"));
	for (const auto &[field, units] : units_of(display.panel()))
		row("Units", fmt::format("{} on {}", join(units, " "), field));
	row("Bars", join(bar_names(display.panel()), " "));
	row("Icons", join(display.panel().icon_names(), " "));
	row("Capabilities", join(display->capabilities, " "));
	return status;
}

} // namespace seglcd::cli
