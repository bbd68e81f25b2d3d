// SPDX-License-Identifier: MIT
// Which entries and pages of a display take turns with which.
#pragma once

#include "feed/config/feed_config.h"
#include "feed/display/glass.h"

namespace seglcd::feed {

/// An entry that is known to suit the glass.
struct Placed {
	const Page *page;
	const Entry *entry;
	std::string target; ///< In its one spelling. Empty if the entry only lights icons.
	Target::Kind kind = Target::Kind::element;
};

/// What shows for one turn: a [[page]], a [[show]], or [[show]]s that stay in step.
struct Candidate {
	const Page *page; ///< The first, which has the `when`, `for` and `priority` that count.
	std::vector<Placed> entries;
	std::vector<const Condition *> conditions; ///< As by Page::conditions(), for all entries.
};

/// Candidates that take turns.
using Rotation = std::vector<Candidate>;

struct Plan {
	Glass glass;
	std::vector<Rotation> rotations; ///< That of the pages comes first, even if it is empty.
	bool owns_backlight = false;
	std::string identity;
	/// Those that do not suit the glass and are left out, with the cause.
	std::map<const Page *, std::string> refused;
};

/// Throws Error, with the choices, if the glass lacks the target or an icon, or a key does not
/// suit.
Placed place(const Glass &glass, const Page &page, const Entry &entry);
Plan make_plan(const Glass &glass, std::span<const Page *const> pages);

} // namespace seglcd::feed
