// SPDX-License-Identifier: MIT
#include "feed/presentation.h"

#include "lib/base/text.h"
#include "lib/render/canvas.h"
#include "lib/render/number.h"
#include "lib/render/timing.h"

#include <algorithm>
#include <cmath>

namespace seglcd::feed {
namespace {

using Kind = Value::Kind;

/// Fixed text may spell a number too.
std::optional<double> number_in(const Value &value)
{
	if (value.kind == Kind::number)
		return value.number;
	const ParsedValue parsed = parse_value(value.text);
	if (parsed.kind != ParsedValue::Kind::number)
		return std::nullopt;
	return parsed.number.value;
}

bool equals(const Value &value, const std::string &wanted)
{
	const std::optional<double> number = number_in(value);
	return trim_lower(value.text) == wanted ||
	       (number && number == number_in(Value::of_text(wanted)));
}

bool lights_icon(const Show &show, const Value &value)
{
	if (show.equals && !equals(value, *show.equals))
		return false;
	const bool above = !show.above || value.number > *show.above;
	const bool below = !show.below || value.number < *show.below;
	// Limits that leave nothing between them mean what is outside.
	if (show.above && show.below && *show.above >= *show.below)
		return above || below;
	if (show.equals || show.above || show.below)
		return above && below;

	for (const char *word : {"on", "true", "yes", "up", "online"})
		if (trim_lower(value.text) == word)
			return true;
	return number_in(value).value_or(0) != 0;
}

double bar_level(const Show &show, const Value &value)
{
	const auto [empty, full] = show.range.value_or(std::pair(0.0, 100.0));
	const std::optional<double> number = number_in(value);
	if (!number)
		fail(Fault::invalid, "a bar needs a number, not {}", quote(value.text));
	return std::clamp((*number - empty) / (full - empty), 0.0, 1.0);
}

/// Text is a number after all if it ends in a unit that only this field knows.
std::optional<Number> number_for(const Field &field, const Show &show, const Value &value)
{
	if (value.kind == Kind::number)
		return Number{value.number, value.decimals, value.exact, value.unit};
	if (show.timing == SourceKind::Timing::fixed || show.conversion.as)
		return std::nullopt;
	const ParsedValue parsed = parse_value(value.text, field.spec);
	if (parsed.kind == ParsedValue::Kind::refused)
		throw Error(Fault::invalid, parsed.problem);
	return parsed.number.unit.empty() ? std::nullopt : std::optional(parsed.number);
}

void set_content(Edit &edit, const Panel &panel, const Field &field, const Show &show,
		 const Value &value)
{
	const std::optional<Number> number = number_for(field, show, value);
	if (!number) {
		(value.kind == Kind::clock ? edit.clock : edit.text) = value.text;
		return;
	}
	set_number(edit, *number);
	const auto layout = lay_out(field, check_edit(panel, edit).content.value_or(Content{}));
	if (layout->at(0).text.find_first_of("0123456789") == std::string::npos)
		fail(Fault::invalid, "{} does not fit the field {}", describe(value),
		     quote(field.spec.name));
}

Edit blank_edit(Target::Kind kind)
{
	if (kind == Target::Kind::bar)
		return {.level = 0};
	if (kind == Target::Kind::element)
		return {.on = false};
	// Any number that is too large is dashes. NaN is too, but is unequal to itself.
	return {.number = INFINITY};
}

} // namespace

std::string check_show(const Panel &panel, const Show &show)
{
	const Target target = panel.resolve(show.target);
	Edit blank = blank_edit(target.kind);
	blank.target = show.target;
	check_edit(panel, blank);
	for (const std::string &icon : show.icons)
		check_edit(panel, {.target = icon, .on = true});

	const bool field = target.kind == Target::Kind::field;
	const auto refuse = [&](const char *key, const char *needs) {
		fail(Fault::invalid, "{} is for {}, which {} is not", key, needs,
		     show.target.empty() ? "the default field" : quote(show.target));
	};
	if (show.range && target.kind != Target::Kind::bar)
		refuse("range", "a bar");
	if ((show.above || show.below || show.equals) && target.kind != Target::Kind::element)
		refuse(show.above ? "above" : show.below ? "below" : "equals", "an icon");
	return field ? panel.fields[target.field].spec.name : show.target;
}

Presentation present(const Glass &glass, const Show &show, const std::optional<Value> &reading,
		     const Now &now)
{
	const Target target = glass.panel.resolve(show.target);
	Presentation shown{blank_edit(target.kind)};
	shown.value.target = show.target;
	const bool labeled = target.kind == Target::Kind::field && !show.label.empty();
	if (labeled)
		shown.label = {.target = show.target, .text = show.label};
	if (!reading)
		return shown;

	try {
		if (reading->kind == Kind::clock && target.kind != Target::Kind::field)
			fail(Fault::invalid, "a clock is for a field, which {} is not",
			     quote(show.target));
		Edit edit{.target = show.target};
		if (target.kind == Target::Kind::bar)
			edit.level = bar_level(show, *reading);
		else if (target.kind == Target::Kind::element)
			edit.on = lights_icon(show, *reading);
		else
			set_content(edit, glass.panel, glass.panel.fields[target.field], show,
				    *reading);
		if (labeled)
			edit.label = show.label;
		// The daemon would refuse the rest of the Update with it.
		check_edit(glass.panel, edit);
		if (labeled && measure(glass.panel, edit, now).label_fits)
			shown.label.reset();
		shown.value = edit;
	} catch (const Error &error) {
		shown.trouble = error.what();
	}
	return shown;
}

Instant::duration scroll_time(const Glass &glass, const Edit &edit, const Now &now)
{
	if (!edit.text && !edit.clock)
		return {};
	return scroll_pass(measure(glass.panel, edit, now).scroll_steps, glass.scroll_ms);
}

} // namespace seglcd::feed
