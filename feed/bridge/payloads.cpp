// SPDX-License-Identifier: MIT
#include "feed/bridge/payloads.h"

#include "feed/mqtt/flat_json.h"
#include "lib/render/number.h"
#include "lib/render/timing.h"

#include <cmath>

namespace seglcd::feed {
namespace {

void check_size(std::string_view bytes, std::size_t limit)
{
	if (bytes.size() > limit)
		fail(Fault::limit, "it has {} bytes, more than the limit of {}", bytes.size(),
		     limit);
}

std::string parse_text(std::string_view text)
{
	check_size(text, max_text_bytes);
	if (!valid_utf8(text) || text.find('\0') != std::string_view::npos)
		fail(Fault::invalid, "{} is not text in UTF-8", quote(text));
	return std::string(text);
}

bool parse_switch(std::string_view text)
{
	const std::string word = trim_lower(text);
	if (word != "on" && word != "off")
		fail(Fault::invalid, "{} is neither ON nor OFF", quote(text));
	return word == "on";
}

double parse_between(std::string_view text, double least, double most)
{
	const double value = parse_number(text).value;
	if (!(value >= least && value <= most))
		fail(Fault::invalid, "{} is not from {:.0f} to {:.0f}", quote(text), least, most);
	return value;
}

int parse_whole(std::string_view text, double least, double most)
{
	const double value = parse_between(text, least, most);
	if (value != std::floor(value))
		fail(Fault::invalid, "{} is not a whole number", quote(text));
	return static_cast<int>(value);
}

double parse_blink(std::string_view text)
{
	const double hz = trim_lower(text) == "off" ? 0 : parse_number(text).value;
	check_blink_rate(hz);
	return hz;
}

void set_key(Alert &alert, const std::string &key, const std::string &value)
{
	if (key == "text") {
		alert.text = parse_text(value);
	} else if (key == "for") {
		const auto length = parse_duration(value);
		if (!length)
			fail(Fault::invalid, "{} is not a time such as 10s", quote(value));
		alert.length = *length;
	} else if (key == "priority") {
		alert.priority = parse_whole(value, INT32_MIN, INT32_MAX);
	} else if (key == "blink") {
		alert.blink_hz = parse_blink(value);
	} else if (key == "tone") {
		const double hz = parse_number(value).value;
		if (hz != 0 && hz != 2000 && hz != 4000)
			fail(Fault::invalid, "the tones are 2000 and 4000, not {}", quote(value));
		alert.tone_hz = static_cast<unsigned>(hz);
	} else {
		fail(Fault::invalid, "unknown key {}{}", quote(key),
		     suggest(key, {"text", "for", "priority", "blink", "tone"}));
	}
}

/// Broken JSON is an error, and must not scroll by as text. `{hello}` is text.
bool is_meant_as_json(std::string_view payload)
{
	payload = trim(payload);
	return payload.starts_with('{') && trim(payload.substr(1)).find_first_of("\"'}") == 0;
}

} // namespace

Change parse_change(const Entity &entity, std::string_view payload, unsigned contrast_max)
{
	using Kind = Entity::Kind;
	check_size(payload, max_text_bytes);
	switch (entity.kind) {
	case Kind::text:
		if (payload.empty())
			return Edit{.target = entity.name, .clear = true};
		return Edit{.target = entity.name, .text = parse_text(payload)};
	case Kind::bar:
		return Edit{.target = entity.name, .level = parse_between(payload, 0, 100) / 100};
	case Kind::icon:
		return Edit{.target = entity.name, .on = parse_switch(payload)};
	case Kind::power:
		return Setting{"Power", parse_switch(payload)};
	case Kind::backlight:
		return Setting{"Backlight", parse_switch(payload)};
	case Kind::contrast:
		if (contrast_max == 0)
			fail(Fault::unsupported, "the display has no contrast control");
		return Setting{"Contrast",
			       static_cast<std::uint32_t>(parse_whole(payload, 0, contrast_max))};
	case Kind::blink:
		return Setting{"Blink", parse_blink(payload)};
	case Kind::alert:
	case Kind::status:
		break;
	}
	throw Error(Fault::invalid, "that cannot be set");
}

Alert parse_alert(std::string_view payload)
{
	if (!is_meant_as_json(payload))
		return {.text = parse_text(payload)};

	// JSON's escapes take up to six bytes for one.
	check_size(payload, 8 * max_text_bytes);
	const auto object = parse_flat_json(payload);
	Alert alert;
	for (const auto &[key, value] : object)
		set_key(alert, key, value);
	if (!object.contains("text"))
		fail(Fault::invalid, "{} has no \"text\"", quote(payload));
	return alert;
}

} // namespace seglcd::feed
