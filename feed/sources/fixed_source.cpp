// SPDX-License-Identifier: MIT
// `text` and `clock`. The daemon keeps a clock going, so the feed hands over only its format.
#include "feed/config/keys.h"
#include "feed/sources/source_kinds.h"
#include "lib/base/text.h"
#include "lib/render/timing.h"

namespace seglcd::feed {
namespace {

SourceSpec fixed_source(const TomlNode &node, Value::Kind kind)
{
	const Value value{.kind = kind, .text = text_of(node, max_text_bytes), .as_written = true};
	const auto open = [value](const SourceContext &context) {
		context.sink.report(value);
		return nullptr;
	};
	return {value.text, open, SourceSpec::Timing::fixed};
}

} // namespace

SourceSpec parse_text_source(const TomlNode &table, const Services & /*services*/)
{
	return fixed_source(table.require("text"), Value::Kind::text);
}

SourceSpec parse_clock_source(const TomlNode &table, const Services & /*services*/)
{
	for (const char *key : {"json", "match", "as", "scale", "offset", "decimals", "unit"})
		if (const TomlNode *stray = table.find(key))
			stray->location.fail("{} does not go with \"clock\"", quote(key));
	const TomlNode &clock = table.require("clock");
	SourceSpec source = fixed_source(clock, Value::Kind::clock);
	located(clock, [&] { return clock_text(clock.string(), {}); });
	return source;
}

} // namespace seglcd::feed
