// SPDX-License-Identifier: MIT
#include "feed/conversion.h"

#include "feed/json_path.h"
#include "feed/source.h"
#include "lib/base/text.h"
#include "lib/panel/unit.h"
#include "lib/render/content.h"
#include "lib/render/number.h"

#include <algorithm>
#include <cmath>

namespace seglcd::feed {
namespace {

using Kind = Value::Kind;

constexpr unsigned max_decimals = 15;

std::shared_ptr<const regex_t> compile(const TomlNode &node)
{
	auto regex = std::make_unique<regex_t>();
	if (const int error =
		    ::regcomp(regex.get(), node.string().c_str(), REG_EXTENDED | REG_NEWLINE)) {
		char cause[100];
		::regerror(error, regex.get(), cause, sizeof(cause));
		node.location.fail("{} is no regular expression: {}", quote(node.string()), cause);
	}
	return {regex.release(), [](regex_t *compiled) {
			::regfree(compiled);
			delete compiled;
		}};
}

std::string first_group(const regex_t &regex, const std::string &text)
{
	regmatch_t groups[2] = {{0, static_cast<regoff_t>(text.size())}};
	if (::regexec(&regex, text.c_str(), std::size(groups), groups, REG_STARTEND) != 0)
		fail(Fault::failed, "the pattern matches nothing in {}", quote(text));
	const regmatch_t &group = groups[regex.re_nsub > 0 ? 1 : 0];
	return group.rm_so < 0 ? "" : text.substr(group.rm_so, group.rm_eo - group.rm_so);
}

/// Without a byte-order mark, CRs, the NUL that ends a C string, and the blanks around it.
std::string tidy(std::string_view payload)
{
	if (payload.starts_with("\uFEFF"))
		payload.remove_prefix(3);
	std::string text(trim(payload.substr(0, payload.find_last_not_of('\0') + 1)));
	std::erase(text, '\r');
	return text;
}

void require_reading(const std::string &payload)
{
	if (payload.empty())
		throw NoReading("the value is empty");
	if (parse_value(payload).kind == ParsedValue::Kind::no_reading)
		throw NoReading("the value is " + quote(payload));
}

Value extract(const Conversion &conversion, Value value)
{
	if (value.text.size() > max_payload)
		fail(Fault::limit, "the payload is larger than the limit of 1 MiB");
	const auto narrow_to = [&](std::string_view payload) {
		value = Value::of_payload(tidy(payload));
		require_reading(value.text);
	};
	if (value.kind == Kind::payload)
		narrow_to(value.text);
	// Home Assistant publishes a state's attributes as JSON, so their text is quoted.
	if (value.kind == Kind::payload && !conversion.json && !conversion.match)
		narrow_to(unquote_json(value.text));
	if (conversion.json)
		narrow_to(json_value_at(value.text, *conversion.json));
	if (conversion.match)
		narrow_to(first_group(*conversion.match, value.text));
	return value;
}

Value to_text(const std::string &bytes)
{
	std::u32string characters = decode_utf8(bytes.substr(0, max_text_bytes + 1));
	// D-Bus takes neither NUL nor Unicode's noncharacters.
	std::ranges::replace_if(
		characters,
		[](char32_t c) {
			return c == 0 || (c & 0xfffe) == 0xfffe || (c >= 0xfdd0 && c <= 0xfdef);
		},
		replacement_character);
	std::string text = encode_utf8(characters);
	if (text.size() > max_text_bytes)
		throw NoReading(fmt::format("the text is longer than the limit of {} bytes; pick a "
					    "part with json or match",
					    max_text_bytes));
	return Value::of_text(std::move(text));
}

Value to_number_or_text(const Conversion &conversion, const std::string &text)
{
	ParsedValue parsed = parse_value(text);
	if (parsed.kind == ParsedValue::Kind::text)
		parsed = parse_value(text, {}, conversion.unit.value_or(""));
	if (parsed.kind == ParsedValue::Kind::text && conversion.as != Kind::number)
		return to_text(text);
	if (parsed.kind != ParsedValue::Kind::number)
		throw NoReading(parsed.problem);
	const Number &typed = parsed.number;
	Value value = Value::of_number(typed.value, typed.decimals, typed.unit);
	value.exact = typed.exact;
	return value;
}

/// Whether a number in its own unit may be shown with the other.
bool stands_for(const std::string &shown, const std::string &own)
{
	return shown.empty() || own.empty() || unit_stands_for(shown, own);
}

Value adjust(const Conversion &conversion, Value value, bool measured)
{
	if (conversion.scale || conversion.offset) {
		const double scale = conversion.scale.value_or(1);
		// A sensor's resolution moves with the scale: 1234 W is 1.234 kW.
		const int shift = static_cast<int>(std::lround(std::log10(std::abs(scale))));
		value.decimals = measured ? std::max(value.decimals - shift, 0) : -1;
		value.number = scaled(value.number, scale, conversion.offset.value_or(0));
		value.unit.clear();
		value.exact.clear();
	}
	if (conversion.unit && !stands_for(*conversion.unit, value.unit))
		throw NoReading(fmt::format("the value is in {}, not {}; convert it with scale and "
					    "offset",
					    quote(value.unit), quote(*conversion.unit)));
	Value adjusted =
		Value::of_number(value.number, conversion.decimals.value_or(value.decimals),
				 conversion.unit.value_or(value.unit));
	adjusted.exact = value.exact;
	return adjusted;
}

} // namespace

double number_of(const TomlNode &node)
{
	double number = 0;
	try {
		const bool quoted = node.kind == TomlNode::Kind::string;
		number = quoted ? parse_number(node.text).value : node.real();
	} catch (const Error &) {
		node.real(); // Fails in the usual words.
	}
	if (!std::isfinite(number))
		node.location.fail("{} must be a finite number", quote(node.key));
	return number;
}

Conversion parse_conversion(const TomlNode &show)
{
	Conversion conversion;
	if (const TomlNode *json = show.find("json")) {
		conversion.json = json->string();
		try {
			parse_json_path(*conversion.json);
		} catch (const Error &error) {
			json->location.fail("{}", error.what());
		}
	}
	if (const TomlNode *match = show.find("match"))
		conversion.match = compile(*match);
	if (const TomlNode *as = show.find("as"))
		conversion.as = as->choice({"number", "text"}) == 0 ? Kind::number : Kind::text;
	if (const TomlNode *scale = show.find("scale")) {
		conversion.scale = number_of(*scale);
		if (conversion.scale == 0)
			scale->location.fail("\"scale\" must not be 0");
	}
	if (const TomlNode *offset = show.find("offset"))
		conversion.offset = number_of(*offset);
	if (const TomlNode *decimals = show.find("decimals"))
		conversion.decimals = decimals->number(0, max_decimals);
	if (const TomlNode *unit = show.find("unit")) {
		if (unit->string().size() > max_unit_bytes)
			unit->location.fail("the unit is longer than the limit of {} bytes",
					    max_unit_bytes);
		conversion.unit = to_text(std::string(trim(unit->string()))).text;
	}

	for (const char *key : {"scale", "offset", "decimals", "unit", "range", "above", "below"}) {
		const TomlNode *node = show.find(key);
		if (node && conversion.as == Kind::text)
			node->location.fail("{} needs a number, but this entry has as = \"text\"",
					    quote(key));
		if (node)
			conversion.as = Kind::number;
	}
	return conversion;
}

Value convert(const Conversion &conversion, Value value)
{
	if (value.kind == Kind::clock)
		return value;
	value = extract(conversion, std::move(value));
	const bool measured = value.kind == Kind::number;
	const Kind wanted = conversion.as.value_or(value.kind);
	if (wanted == Kind::text)
		return to_text(value.text + value.unit);
	if (!measured)
		value = to_number_or_text(conversion, value.text);
	return value.kind == Kind::number ? adjust(conversion, std::move(value), measured) : value;
}

std::string describe(const Value &value)
{
	if (value.kind != Kind::number)
		return quote(value.text);
	const std::string &digits = value.exact.empty() ? value.text : value.exact;
	return value.unit.empty() ? digits : digits + " " + printable(value.unit);
}

} // namespace seglcd::feed
