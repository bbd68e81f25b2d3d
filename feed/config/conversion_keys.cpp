// SPDX-License-Identifier: MIT
#include "feed/config/conversion_keys.h"

#include "feed/config/keys.h"
#include "lib/base/text.h"
#include "lib/panel/unit.h"

namespace seglcd::feed {

Conversion parse_conversion(const TomlNode &table)
{
	using enum Value::Kind;
	constexpr unsigned max_decimals = 15;
	Conversion conversion;
	if (const TomlNode *json = table.find("json"))
		conversion.json =
			located(*json, [&path = json->string()] { return parse_json_path(path); });
	if (const TomlNode *match = table.find("match"))
		conversion.match =
			located(*match, [&written = match->string()] { return Pattern(written); });
	if (const TomlNode *as = table.find("as"))
		conversion.as = std::array{
			number, text, duration, countdown,
			number}[as->choice({"number", "text", "duration", "countdown", "graph"})];
	if (const TomlNode *scale = table.find("scale")) {
		conversion.scale = number_of(*scale);
		if (conversion.scale == 0)
			scale->location.fail("\"scale\" must not be 0");
	}
	if (const TomlNode *offset = table.find("offset"))
		conversion.offset = number_of(*offset);
	if (const TomlNode *decimals = table.find("decimals"))
		conversion.decimals = decimals->number(0, max_decimals);
	if (const TomlNode *unit = table.find("unit"))
		conversion.unit = trim(text_of(*unit, max_unit_bytes));

	for (const char *key : {"scale", "offset", "decimals", "unit", "range", "above", "below"}) {
		const TomlNode *node = table.find(key);
		if (node && conversion.as == text)
			node->location.fail("{} needs a number, but this entry has as = \"text\"",
					    quote(key));
		if (node)
			conversion.as = conversion.as.value_or(number);
	}
	conversion.tests = conversion.match && conversion.match->literal() &&
			   conversion.as.value_or(text) == text;
	return conversion;
}

} // namespace seglcd::feed
