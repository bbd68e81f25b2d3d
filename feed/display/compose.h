// SPDX-License-Identifier: MIT
// What a display shows. It reads no clock, and makes no call.
#pragma once

#include "feed/display/turns.h"

namespace seglcd::feed {

/// By target. Each is whole: what it does not say is off.
using Edits = std::map<std::string, Edit>;

struct Composition {
	Edits edits;
	std::map<std::string, Showing> targets; ///< The entry that has each of them.
	std::vector<TurnState> turns;		///< To pass to the next call with the same plan.
	Instant until = never;			///< When to call again, unless a reading changes.
	std::set<ReadingId> readings;		///< Those whose change would matter.
};

Composition compose(const Plan &plan, const Readings &readings, const Moment &now,
		    std::vector<TurnState> turns = {});

/// The Update that takes a layer from one composition to the next.
std::vector<Edit> update_between(const Edits &drawn, const Edits &wanted, const Now &now);

} // namespace seglcd::feed
