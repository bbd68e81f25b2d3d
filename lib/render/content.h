// SPDX-License-Identifier: MIT
#pragma once

#include "lib/base/time.h"
#include "lib/panel/panel.h"
#include "lib/render/number.h"

#include <cmath>
#include <string>
#include <vector>

namespace seglcd {

enum class Align { left, right, center };

inline const std::vector<std::string> &align_names()
{
	static const std::vector<std::string> names = {"left", "right", "center"};
	return names;
}

inline constexpr std::size_t max_text_bytes = 4096;
inline constexpr unsigned default_scroll_ms = 300;
inline constexpr unsigned min_scroll_ms = 10;
inline constexpr unsigned max_scroll_ms = 60000;

/// What a field is asked to show.
struct Content {
	enum class Kind { text, number, clock, duration, bitmap };

	Kind kind = Kind::text;
	std::string text; ///< The text, the clock's format or the bitmap's bytes.
	Number number;
	unsigned pad = 0;
	double seconds = 0; ///< A duration, as it stood at the zero of the monotonic clock.
	int count = 0;	    ///< What each second adds to it.
	std::string label;
	std::vector<ElementId> icons;
	unsigned size = 1;
	Align align = Align::left;
	std::optional<unsigned> scroll_ms; ///< Empty for the display's default.

	/// Where a duration stands at `now`. A countdown goes on below zero. The result is in whole
	/// microseconds, so that no rounding error makes a countdown of 5:00 start at 5:01.
	double seconds_at(Instant now) const
	{
		const auto passed = std::chrono::floor<std::chrono::microseconds>(now - Instant{});
		return std::round(seconds * 1e6 + count * static_cast<double>(passed.count())) /
		       1e6;
	}
	/// Whether its text changes with time.
	bool runs() const { return kind == Kind::clock || count != 0; }
	bool operator==(const Content &) const = default;
};

/// How far from the left something starts when `spare` places are free.
constexpr std::size_t align_offset(Align align, std::size_t spare)
{
	if (align == Align::center)
		return spare / 2;
	return align == Align::right ? spare : 0;
}

} // namespace seglcd
