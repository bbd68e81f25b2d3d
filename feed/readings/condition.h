// SPDX-License-Identifier: MIT
#pragma once

#include "feed/readings/reading.h"
#include "lib/render/timing.h"

namespace seglcd::feed {

/// In this order, so that the least of several tells whether all hold.
enum class Truth { no, unknown, yes };

/// The time, and whether the wall clock can be trusted.
struct Moment : Now {
	bool clock_set = true;
};

/// One text of `when` or `blink_when`.
struct Condition {
	enum class Test {
		less,
		at_most,
		greater,
		at_least,
		equal,
		unequal,
		on,
		off,
		present,
		changed,
		time
	};

	Location location;
	std::string text;
	Test test = Test::on;
	ReadingId subject = 0;		   ///< For `~`, a reading that does the search.
	std::optional<ReadingId> searched; ///< The one that it searches.
	std::string operand;
	double number = 0;
	std::chrono::minutes from{}, to{};
};

/// For `changed`, it only tells whether there is a value: the composer knows for how long it is
/// new.
Timed<Truth> evaluate(const Condition &condition, const Readings &readings, const Moment &now);

} // namespace seglcd::feed
