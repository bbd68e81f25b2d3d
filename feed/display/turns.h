// SPDX-License-Identifier: MIT
// Which candidate of a rotation shows when.
#pragma once

#include "feed/display/presentation.h"

#include <set>

namespace seglcd::feed {

struct Turn {
	std::size_t index = 0;
	Instant start;
	bool reminder = false; ///< The turn that an unknown condition gets once a minute.
	bool hidden = false;   ///< A page covered all of it at the last step.
	/// When the labels that opened the turn give way. It is `start` if there were none.
	std::optional<Instant> label_end;
	/// When the turn's first text that scrolls has gone by once.
	std::optional<Instant> pass_end;
};

/// What a rotation remembers from one call to the next.
struct TurnState {
	struct Change {
		unsigned seen = 0;
		Instant new_until;
	};
	struct Memory {
		Instant reminder_due = never;	       ///< Set while its `when` is unknown.
		std::map<std::size_t, Change> changes; ///< By the place of each `changed`.
	};
	Instant news_since; ///< A reading's earlier change has been shown already. On its clock.
	std::optional<Turn> turn;
	std::vector<Memory> candidates;
	std::map<int, std::size_t> next; ///< Whose turn is next, at each priority.
};

/// One entry of the candidate that has the turn.
struct Showing {
	const Placed *placed;
	Edit edit;
	double blink_hz = 0;
	std::string problem;
	/// Its page's priority, or -1 for dashes that yield to anything.
	int strength = 0;
	bool holds = true; ///< Or else its `when` is unknown.
};

struct Step {
	const Page *page = nullptr; ///< Null if nothing holds.
	bool holds = false;
	double blink_hz = 0; ///< The page's own.
	std::vector<Showing> entries;
	Instant until = never; ///< When to call again, unless a reading changes first.
};

/// `above` is the step of the pages. A turn that it hides wholly does not end, so that each
/// candidate is seen.
Step take_turns(const Glass &glass, const Rotation &rotation, const Readings &readings,
		const Moment &now, const Step &above, TurnState &state);

} // namespace seglcd::feed
