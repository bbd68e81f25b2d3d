// SPDX-License-Identifier: MIT
#include "feed/readings/reading.h"

#include "lib/base/frame.h"
#include "lib/base/text.h"
#include "lib/panel/unit.h"

#include <fmt/format.h>
#include <utility>

namespace seglcd::feed {
namespace {

/// Without `max_age`. A device may send other messages between those that have the value.
constexpr std::chrono::minutes longest_lack{15};

void add_column(std::vector<std::optional<double>> &history, std::optional<double> column)
{
	if (history.size() == max_segs)
		history.erase(history.begin());
	history.push_back(column);
}

} // namespace

bool Reading::take(const ReadingSpec &spec, Outcome outcome, Instant arrival)
{
	using Kind = Outcome::Kind;
	const Instant end = spec.max_age ? arrival + *spec.max_age : never;
	const bool was_unmatched = unmatched_until.has_value();
	failed = outcome.kind == Kind::failed;
	const bool ends = outcome.kind == Kind::no_reading || (failed && !spec.max_age);
	bool changed = spec.graph;
	if (spec.graph)
		add_column(history, outcome ? number_in(outcome.value) : std::nullopt);

	problem = std::move(outcome.problem);
	if (outcome.kind == Kind::unmatched)
		unmatched_until = end;
	if (outcome || ends)
		unmatched_until.reset();
	if (outcome) {
		const Value &next = outcome.value;
		const bool number = next.kind == Value::Kind::number && next.number.exact.empty();
		const std::string spelling =
			(number ? fmt::to_string(next.number.value) : next.text) + next.number.unit;
		if (std::exchange(last_value, spelling) != spelling || changes == 0) {
			changes++;
			changed_at = arrival;
		}
		changed |= value != outcome.value;
		value = std::move(outcome.value);
		expires = end;
	} else if (ends) {
		changed |= std::exchange(value, {}).has_value();
		expires = never;
	} else if (!spec.max_age && value) {
		expires = std::min(expires, arrival + longest_lack);
	}
	history_stalled = !value && !spec.polled;
	return changed || was_unmatched != unmatched_until.has_value();
}

bool Reading::expire(const ReadingSpec &spec, Instant now)
{
	if (now < next_expiry())
		return false;
	if (now >= unmatched_until.value_or(never))
		unmatched_until.reset();
	if (now < expires)
		return true;
	history_stalled = !spec.polled || problem.empty();
	// A failed read has left its own gap.
	if (spec.graph && problem.empty())
		add_column(history, std::nullopt);
	if (problem.empty())
		problem = "no value has come for " +
			  format_duration(spec.max_age.value_or(longest_lack));
	value.reset();
	expires = never;
	return true;
}

Instant Reading::next_expiry() const
{
	return std::min(expires, unmatched_until.value_or(never));
}

std::optional<double> number_in(const Value &value)
{
	if (value.kind == Value::Kind::number || value.kind == Value::Kind::duration)
		return value.number.value;
	const ParsedValue parsed = parse_value(value.text);
	if (value.kind != Value::Kind::text || parsed.kind != ParsedValue::Kind::number)
		return std::nullopt;
	return parsed.number.value;
}

std::optional<bool> equals_as_number(const Value &value, const std::string &wanted)
{
	const ParsedValue parsed = parse_value(wanted, {}, value.number.unit);
	const std::optional<double> number = number_in(value);
	if (!number || parsed.kind != ParsedValue::Kind::number)
		return std::nullopt;
	return *number == parsed.number.value;
}

bool equals_as_text(const Value &value, const std::string &wanted)
{
	return trim_lower(value.text) == trim_lower(wanted);
}

bool is_on(const Value &value)
{
	for (const char *word : {"on", "true", "yes", "up", "online"})
		if (trim_lower(value.text) == word)
			return true;
	return value.found || value.kind == Value::Kind::countdown ||
	       number_in(value).value_or(0) != 0;
}

} // namespace seglcd::feed
