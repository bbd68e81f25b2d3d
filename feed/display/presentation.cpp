// SPDX-License-Identifier: MIT
#include "feed/display/presentation.h"

#include "feed/display/graph.h"
#include "feed/readings/times.h"
#include "lib/base/text.h"
#include "lib/render/canvas.h"

#include <algorithm>
#include <cmath>

namespace seglcd::feed {
namespace {

using Kind = Value::Kind;

bool lights_icon(const Entry &entry, const Value &value)
{
	if (entry.equals && !equals_as_text(value, *entry.equals) &&
	    !equals_as_number(value, *entry.equals).value_or(false))
		return false;
	const bool above = !entry.above || value.number.value > *entry.above;
	const bool below = !entry.below || value.number.value < *entry.below;
	// Limits that leave nothing between them mean what is outside.
	if (entry.above && entry.below && *entry.above >= *entry.below)
		return above || below;
	return entry.equals || entry.above || entry.below ? above && below : is_on(value);
}

double bar_level(const Entry &entry, const Value &value)
{
	const auto [empty, full] = entry.range.value_or(std::pair(0.0, 100.0));
	const std::optional<double> number = number_in(value);
	if (!number)
		fail(Fault::invalid, "a bar needs a number, not {}", quote(value.text));
	return std::clamp((*number - empty) / (full - empty), 0.0, 1.0);
}

/// Three digits and a prefix. Where room is short, the unit gives way first, and then the decimals.
void set_bytes(Edit &edit, const Panel &panel, Number number)
{
	std::string prefix;
	for (const char *larger : {"k", "M", "G", "T", "P"}) {
		if (number.value < 999.5)
			break;
		number.value /= 1000;
		prefix = larger;
	}
	const int most = prefix.empty() || number.value >= 99.95 ? 0
			 : number.value >= 9.995		 ? 1
								 : 2;
	for (int decimals = most; decimals >= 0; decimals--) {
		for (const std::string &unit : {prefix + number.unit, prefix}) {
			set_number(edit,
				   {.value = number.value, .decimals = decimals, .unit = unit});
			const Measure laid_out = measure(panel, edit);
			if (!laid_out.dashes && (laid_out.unit_shown || unit.empty()))
				return;
		}
	}
	fail(Fault::invalid, "the field cannot show {:.0f} with the prefix {}", number.value,
	     quote(prefix));
}

void set_content(Edit &edit, const Panel &panel, const Field &field, const Entry &entry,
		 const Value &value)
{
	// Text is a number after all if it ends in a unit that only this field knows.
	const bool may_be_number = value.kind == Kind::text && !value.as_written;
	const ParsedValue parsed =
		may_be_number ? parse_value(value.text, field.spec) : ParsedValue{};
	if (parsed.kind == ParsedValue::Kind::refused)
		throw Error(Fault::invalid, parsed.problem);

	if (value.kind == Kind::number || !parsed.number.unit.empty()) {
		edit.pad = entry.pad;
		if (value.bytes)
			set_bytes(edit, panel, value.number);
		else
			set_number(edit, value.kind == Kind::number ? value.number : parsed.number);
	} else if (value.kind == Kind::duration) {
		edit.seconds = seconds_in(value.number);
	} else if (value.kind == Kind::countdown) {
		edit.seconds = value.number.value;
		edit.count = -1;
	} else {
		(value.kind == Kind::clock ? edit.clock : edit.text) = value.text;
	}
}

void present_on_field(Presentation &shown, const Glass &glass, const Entry &entry,
		      const Reading &reading, const Moment &now)
{
	const Panel &panel = *glass.panel;
	const Field &field = panel.fields[panel.resolve(entry.target).field];
	if (entry.graph && !reading.history_stalled &&
	    std::ranges::any_of(reading.history, &std::optional<double>::has_value))
		shown.value = {.target = shown.value.target,
			       .bitmap = draw_graph(field, reading.history, entry.range)};
	if (entry.graph || !reading.value)
		return;
	if (reading.value->kind == Kind::countdown && !now.clock_set)
		fail(Fault::failed, "a countdown needs the time, and the clock is not set yet");

	Edit edit{.target = shown.value.target, .size = entry.size, .align = entry.align};
	set_content(edit, panel, field, entry, *reading.value);
	if (!entry.label.empty())
		edit.label = entry.label;
	// This also throws for what the daemon would refuse, and the rest of the Update with it.
	const Measure laid_out = measure(panel, as_of(edit, now), now);
	if (laid_out.dashes && !edit.count)
		fail(Fault::invalid, "{} does not fit the field {}", describe(*reading.value),
		     quote(field.spec.name));
	// The daemon keeps the count, and shows it once it fits.
	if (laid_out.dashes)
		shown.problem = fmt::format("the time left does not fit the field {} yet",
					    quote(field.spec.name));
	if (laid_out.label_fits)
		shown.label.reset();
	shown.value = std::move(edit);
	shown.value_pass = scroll_pass(laid_out.scroll_steps, glass.scroll_ms);
}

} // namespace

Edit without_reading(const Placed &placed)
{
	if (placed.kind == Target::Kind::bar)
		return {.target = placed.target, .level = 0};
	if (placed.kind == Target::Kind::element)
		return {.target = placed.target, .on = false};
	// Any number that is too large is dashes. NaN is too, but is unequal to itself.
	return {.target = placed.target, .number = INFINITY, .size = placed.entry->size};
}

Presentation present(const Glass &glass, const Placed &placed, const Reading &reading,
		     const Moment &now)
{
	const Entry &entry = *placed.entry;
	Presentation shown{without_reading(placed)};
	if (placed.kind == Target::Kind::field && !entry.label.empty())
		shown.label = {.target = placed.target, .text = entry.label, .size = entry.size};
	try {
		if (placed.kind == Target::Kind::field)
			present_on_field(shown, glass, entry, reading, now);
		else if (reading.value && reading.value->kind == Kind::clock)
			fail(Fault::invalid, "a clock is for a field, which {} is not",
			     quote(entry.target));
		else if (reading.value && placed.kind == Target::Kind::bar)
			shown.value.level = bar_level(entry, *reading.value);
		else if (reading.value)
			shown.value.on =
				!reading.unmatched_until && lights_icon(entry, *reading.value);
	} catch (const Error &error) {
		shown.problem = error.what();
	}
	if (shown.label)
		shown.label_pass = scroll_pass(measure(*glass.panel, *shown.label).scroll_steps,
					       glass.scroll_ms);
	return shown;
}

std::string advice_on(const Panel &panel, const Edit &edit)
{
	if (edit.clock)
		return clock_advice(panel, edit);
	return edit.text ? font_advice(panel, edit) : "";
}

Edit as_of(Edit edit, const Now &now)
{
	const std::chrono::duration<double> unix_time = now.wall.time_since_epoch();
	if (edit.count)
		edit.seconds = std::max(*edit.seconds - unix_time.count(), 0.0);
	return edit;
}

} // namespace seglcd::feed
