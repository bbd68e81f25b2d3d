// SPDX-License-Identifier: MIT
#pragma once

#include "lib/render/number.h"

#include <functional>
#include <string>

namespace seglcd::feed {

/// What a source gives, and what an entry shows.
struct Value {
	enum class Kind {
		payload, ///< Bytes that have yet to be read as a number or as text.
		text,
		number,
		clock,	   ///< `text` is a strftime format.
		duration,  ///< `number` has a unit of time.
		countdown, ///< `number` is the Unix time of the end.
	};
	Kind kind = Kind::payload;
	std::string text; ///< Of a number, its rounded spelling.
	Number number;
	bool as_written = false; ///< The text is never read as a number with a field's own unit.
	bool measured = false;	 ///< The decimals are a resolution, which moves with a scale.
	bool bytes = false;	 ///< It is shown with three digits and a prefix.
	bool found = false;	 ///< The text is what a search has found, so it lights an icon.

	static Value of_payload(std::string bytes) { return {.text = std::move(bytes)}; }
	static Value of_text(std::string text) { return {Kind::text, std::move(text)}; }
	static Value of_number(Number number);
	static Value of_measurement(double number, int decimals, std::string unit = "");
	/// In B or B/s.
	static Value of_bytes(double number, std::string unit);
	bool operator==(const Value &) const = default;
};

/// What came of a read or a conversion.
struct Outcome {
	enum class Kind {
		value,
		failed,	    ///< The last value is left to age.
		lacking,    ///< The payload is sound, but has nothing at the path.
		unmatched,  ///< Likewise for the pattern.
		no_reading, ///< The last value no longer holds.
	};
	Outcome(Value good) : value(std::move(good)) {}
	Outcome(Kind bad, std::string why) : kind(bad), problem(std::move(why)) {}
	static Outcome failed(std::string why) { return {Kind::failed, std::move(why)}; }
	static Outcome no_reading(std::string why) { return {Kind::no_reading, std::move(why)}; }
	explicit operator bool() const { return kind == Kind::value; }

	Kind kind = Kind::value;
	Value value;
	std::string problem;
};

/// Reads once, for as long as that takes.
using Read = std::function<Outcome()>;
/// What the read throws becomes a failed read.
Outcome outcome_of(const Read &read);

/// number × scale + offset as in decimal arithmetic, as far as a double holds it.
double scaled(double number, double scale, double offset = 0);
/// A number with its decimals and unit, or text in quotes.
std::string describe(const Value &value);

} // namespace seglcd::feed
