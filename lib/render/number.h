// SPDX-License-Identifier: MIT
// Numbers as text: reading what was typed, and rounding in decimal.
#pragma once

#include "lib/panel/spec.h"

#include <string>
#include <string_view>

namespace seglcd {

/// The shortest spelling that reads back as this finite value, without an exponent.
std::string shortest_decimal(double value);

/// Rounds a spelling of shortest_decimal() half away from zero, or pads it. Never gives "-0".
std::string round_decimal(std::string_view spelling, unsigned decimals);

/// Divides a spelling of shortest_decimal() by ten to a power.
std::string scale_decimal(std::string_view spelling, unsigned power);

struct Number {
	double value = 0;  ///< Infinite if the number is too large for a double.
	int decimals = -1; ///< The most to show, or -1 for as many as the value has.
	std::string exact; ///< In the form of shortest_decimal(), if `value` has lost digits.
	std::string unit;

	bool operator==(const Number &) const = default;
};

struct ParsedValue {
	enum class Kind {
		number,
		text,
		/// Empty, or `unavailable`, `unknown`, `null` or `none`, perhaps before a unit.
		/// Also a unit alone, if it is the expected one or cannot be a word: `°C`, but not
		/// `in`.
		no_reading,
		/// A comma might separate thousands, or the unit is not the expected one.
		refused,
	};

	Kind kind = Kind::text;
	Number number;	     ///< With as many decimals as were written.
	std::string problem; ///< Why it is not a number.
};

/// Reads a number as a person or a sensor writes it, whatever the locale: `21,5`, `+3`, `1e3`,
/// `nan`. It may end in a common unit or one of the field's. If a `unit` is expected, the number
/// gets that one. Never throws.
ParsedValue parse_value(std::string_view text, const FieldSpec &field = {},
			std::string_view unit = {});

/// Likewise without a unit, but throws Error unless it is a number.
Number parse_number(std::string_view text);

/// Whether it is a common unit or one of the field's.
bool is_known_unit(std::string_view unit, const FieldSpec &field = {});

} // namespace seglcd
