// SPDX-License-Identifier: MIT
// How one entry's reading looks on its target.
#pragma once

#include "feed/display/plan.h"

namespace seglcd::feed {

struct Presentation {
	/// A countdown's `seconds` is the Unix time of its end, so that it stays the same edit.
	Edit value;
	std::optional<Edit> label; ///< If it does not fit beside the value.
	/// How long each takes to scroll by once. Zero if it stands still.
	Instant::duration value_pass{}, label_pass{};
	std::string problem; ///< Why the reading does not suit the target.
};

/// Dashes on a field, and dark on a bar or an icon.
Edit without_reading(const Placed &placed);
Presentation present(const Glass &glass, const Placed &placed, const Reading &reading,
		     const Moment &now);
/// A warning about an edit that shows, though not as well as it could. Usually empty.
std::string advice_on(const Panel &panel, const Edit &edit);
/// The edit as Update takes it: with the time that a countdown has left.
Edit as_of(Edit edit, const Now &now);

} // namespace seglcd::feed
