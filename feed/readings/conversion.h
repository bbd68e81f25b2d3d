// SPDX-License-Identifier: MIT
// From what a source gives to what an entry shows.
#pragma once

#include "feed/readings/pattern.h"
#include "feed/readings/payload.h"

namespace seglcd::feed {

/// The keys apply in this order.
struct Conversion {
	/// It takes the place of all the others.
	std::optional<JsonDecoder> decoder;
	std::optional<JsonPath> json;
	std::optional<Pattern> match;
	/// The pattern is a test: finding nothing gives empty text, and is no failure.
	bool tests = false;
	std::optional<Value::Kind> as;
	std::optional<double> scale;
	std::optional<double> offset;
	std::optional<int> decimals;
	std::optional<std::string> unit;

	/// What it takes from a JSON payload.
	std::vector<JsonPath> paths() const;
};

/// Applies each to the result of the one before. The payload must know the paths of the first. It
/// never gives a payload, nor text that D-Bus would refuse.
Outcome convert(std::span<const Conversion> conversions, const Payload &payload);
/// For a value that nothing else takes from.
Outcome convert(std::span<const Conversion> conversions, Value value);

} // namespace seglcd::feed
