// SPDX-License-Identifier: MIT
#include "feed/readings/conversion.h"

#include "feed/config/keys.h"
#include "feed/readings/times.h"
#include "lib/base/text.h"
#include "lib/panel/unit.h"
#include "lib/render/content.h"

#include <cmath>

namespace seglcd::feed {
namespace {

using Kind = Value::Kind;

/// Home Assistant publishes a state's attributes as JSON, so their text is quoted.
Outcome unquote(const Outcome &whole)
{
	if (!whole || whole.value.kind != Kind::payload || !whole.value.text.starts_with('"'))
		return whole;
	const JsonPath root[1];
	const Outcome content = JsonValues(whole.value.text, root).at({});
	return content ? tidy_payload(content.value.text) : whole;
}

Outcome search(const Conversion &conversion, const Outcome &source)
{
	if (!conversion.match->defect().empty())
		return Outcome::no_reading(conversion.match->defect());
	if (!source)
		return source;
	const std::optional<std::string> found = conversion.match->find(source.value.text);
	if (conversion.tests && !found)
		return Value::of_text("");
	if (!found)
		return {Outcome::Kind::unmatched,
			"the pattern matches nothing in " + quote(source.value.text)};
	Outcome outcome = tidy_payload(*found);
	if (conversion.tests && !outcome)
		outcome = Value::of_text("");
	outcome.value.found = conversion.tests;
	return outcome;
}

Outcome extract(const Conversion &conversion, const Payload &payload)
{
	if (conversion.json && conversion.match)
		return search(conversion, payload.at(*conversion.json));
	if (conversion.match)
		return search(conversion, payload.whole());
	return conversion.json ? payload.at(*conversion.json) : unquote(payload.whole());
}

Outcome to_text(const Value &value)
{
	const std::string unit = value.kind == Kind::number ? value.number.unit : "";
	std::string text = fit_for_bus(value.text.substr(0, max_text_bytes + 1) + unit);
	if (text.size() > max_text_bytes)
		return Outcome::no_reading(fmt::format("the text is longer than the limit of {} "
						       "bytes; pick a part with json or match",
						       max_text_bytes));
	return Value{.kind = Kind::text, .text = std::move(text), .as_written = value.as_written};
}

Outcome to_number_or_text(const Conversion &conversion, const Value &value)
{
	ParsedValue parsed = parse_value(value.text);
	if (parsed.kind == ParsedValue::Kind::text)
		parsed = parse_value(value.text, {}, conversion.unit.value_or(""));
	if (parsed.kind == ParsedValue::Kind::text && conversion.as != Kind::number)
		return to_text(value);
	if (parsed.kind != ParsedValue::Kind::number)
		return Outcome::no_reading(parsed.problem);
	return Value::of_number(parsed.number);
}

Outcome adjust(const Conversion &conversion, const Value &value)
{
	Number number = value.number;
	const bool scales = conversion.scale || conversion.offset;
	if (scales) {
		const double scale = conversion.scale.value_or(1);
		// A sensor's resolution moves with the scale: 1234 W is 1.234 kW.
		const int shift = static_cast<int>(std::lround(std::log10(std::abs(scale))));
		const bool rounded = value.measured && number.decimals >= 0;
		number = {scaled(number.value, scale, conversion.offset.value_or(0)),
			  rounded ? std::max(number.decimals - shift, 0) : -1};
	}
	if (!std::isfinite(number.value))
		return Outcome::no_reading("the value is not a finite number");
	const std::string unit = conversion.unit.value_or(number.unit);
	if (!unit.empty() && !number.unit.empty() && !unit_stands_for(unit, number.unit))
		return Outcome::no_reading(
			fmt::format("the value is in {}, not {}; convert it with scale and offset",
				    quote(number.unit), quote(unit)));
	number.unit = unit;
	number.decimals = conversion.decimals.value_or(number.decimals);

	Value adjusted = Value::of_number(std::move(number));
	adjusted.measured = value.measured || conversion.decimals;
	adjusted.bytes = value.bytes && !scales && !conversion.decimals;
	return adjusted;
}

Outcome interpret(const Conversion &conversion, const Value &value)
{
	const Kind wanted = conversion.as.value_or(value.kind);
	const bool adjusts = conversion.scale || conversion.offset || conversion.unit;
	// A countdown that is paused comes as a duration.
	const bool as_time = wanted == Kind::duration || wanted == Kind::countdown;
	if (value.kind == Kind::countdown && wanted == Kind::number)
		return Outcome::no_reading("a countdown is no number");
	if ((value.kind == Kind::countdown && wanted != Kind::text) ||
	    (value.kind == Kind::duration && as_time && !adjusts))
		return value;

	Outcome outcome = value;
	if (wanted == Kind::text)
		outcome = to_text(value);
	else if (value.kind == Kind::duration)
		outcome = Value::of_number(value.number);
	else if (value.kind != Kind::number)
		outcome = to_number_or_text(conversion, value);
	if (outcome && outcome.value.kind == Kind::number)
		outcome = adjust(conversion, outcome.value);
	if (!outcome)
		return outcome;

	outcome.value.as_written |= conversion.as == Kind::text;
	outcome.value.found = value.found;
	if (wanted == Kind::duration)
		return to_duration(outcome.value);
	return wanted == Kind::countdown ? to_countdown(outcome.value) : outcome;
}

Outcome convert_one(const Conversion &conversion, const Payload &payload)
{
	const Outcome &whole = payload.whole();
	if (whole.value.kind == Kind::clock)
		return whole;
	if (conversion.decoder)
		return whole ? conversion.decoder->decode(payload.json()) : whole;
	const Outcome part = extract(conversion, payload);
	return part ? interpret(conversion, part.value) : part;
}

} // namespace

std::vector<JsonPath> Conversion::paths() const
{
	if (decoder)
		return decoder->paths;
	return json ? std::vector<JsonPath>{*json} : std::vector<JsonPath>{};
}

Outcome convert(std::span<const Conversion> conversions, const Payload &payload)
{
	return outcome_of([&] {
		Outcome outcome = convert_one(conversions[0], payload);
		if (outcome && conversions.size() > 1)
			return convert(conversions.subspan(1), std::move(outcome.value));
		return outcome;
	});
}

Outcome convert(std::span<const Conversion> conversions, Value value)
{
	return convert(conversions, Payload(std::move(value), conversions[0].paths()));
}

} // namespace seglcd::feed
