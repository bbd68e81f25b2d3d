// SPDX-License-Identifier: MIT
#pragma once

#include "feed/readings/conversion.h"
#include "feed/sources/source.h"
#include "lib/toml/toml_node.h"

namespace seglcd::feed {

/// An index into the config's readings, and into Readings.
using ReadingId = std::size_t;

/// A reading as the config describes it: a source, and what is done to its payload.
struct ReadingSpec {
	Location location;
	std::string name;     ///< For messages: `from = "inverter.pv"`.
	std::string identity; ///< By which a reload knows that it is unchanged.
	std::size_t source = 0;
	std::vector<Conversion> conversions; ///< At least one.
	std::optional<Duration> max_age;
	bool polled = false;
	bool graph = false;
};

/// What is known of a reading. It reads no clock, and its times may be those of any one clock.
struct Reading {
	/// Each of these tells whether the glass or a condition may have to change.
	bool take(const ReadingSpec &spec, Outcome outcome, Instant arrival);
	bool expire(const ReadingSpec &spec, Instant now);
	/// When to call expire().
	Instant next_expiry() const;

	std::optional<Value> value;
	std::string problem; ///< Why the last outcome had no value.
	bool failed = false; ///< That outcome was a failed read.
	/// Set while the last payload did not match the pattern, which switches an icon off.
	std::optional<Instant> unmatched_until;
	unsigned changes = 0; ///< Counts the first value, and each that differs from the last.
	Instant changed_at;   ///< The arrival of the last of those.
	std::vector<std::optional<double>> history; ///< For a graph, the oldest first.
	bool history_stalled = false; ///< There is no value, and no gaps come to show that.

	Instant expires = never;
	std::string last_value;
};

using Readings = std::vector<Reading>;

/// Fixed text may spell a number too.
std::optional<double> number_in(const Value &value);
/// Empty unless both are numbers.
std::optional<bool> equals_as_number(const Value &value, const std::string &wanted);
/// In any letter case. The text of a number is rounded.
bool equals_as_text(const Value &value, const std::string &wanted);
/// Whether it says "on" in one of the usual ways.
bool is_on(const Value &value);

} // namespace seglcd::feed
