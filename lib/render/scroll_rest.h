// SPDX-License-Identifier: MIT
// A scroll rests at both ends, long enough to be read. What would mislead there is left dark.
#pragma once

#include <string_view>

namespace seglcd {

struct TextRange {
	std::size_t first = 0;
	std::size_t last = 0; ///< One past the end.

	bool holds(std::size_t at) const { return at >= first && at < last; }
	std::u32string_view of(std::u32string_view text) const
	{
		return text.substr(first, last - first);
	}
};

/// The number that an edge before `text[at]` cuts in two, or else an empty range. A number is a
/// run of numerals with its sign and the marks inside it, so 10.0.42.7 is one.
TextRange number_across(std::u32string_view text, std::size_t at);

/// Whether `text[at]`, drawn as a dash with nothing before it, would read as a sign that it is not:
/// the hyphen of 2026-12, or the colon of 0:59.
bool passes_for_minus(std::u32string_view text, std::size_t at);

} // namespace seglcd
