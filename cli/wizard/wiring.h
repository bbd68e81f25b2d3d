// SPDX-License-Identifier: MIT
#pragma once

#include "lib/base/frame.h"
#include "lib/panel/stroke.h"

#include <map>
#include <set>
#include <vector>

namespace seglcd::mapping {

/// Parts by digit number.
using Figures = std::map<unsigned, Parts>;

/// What one pair lights. Empty if the pair is unused.
struct Observation {
	Figures parts;
	std::set<std::string> icons;

	bool empty() const { return parts.empty() && icons.empty(); }
	/// As a panel file spells them: "1b", "1c", "battery".
	std::vector<std::string> names() const;
	bool operator==(const Observation &) const = default;
};

/// Digits that stand together, and become a field.
struct Group {
	unsigned row = 1;
	unsigned first = 1;
	unsigned count = 0;
};

/// The strokes of one digit, by the pair that lights them.
using Block = std::map<Pair, Parts>;

Parts strokes_in(const Block &block);
/// Whether these are all the strokes of a seven-stroke or a starburst digit.
bool whole_digit(Parts parts);
Frame frame_of(const std::vector<Pair> &pairs);
/// Of any chip.
Frame every_pair();

/// What is known about a glass so far.
struct Wiring {
	Geometry geometry;
	std::vector<Group> groups;
	std::map<Pair, Observation> known;

	unsigned digit_count() const;
	/// The pairs that are not known yet, in order.
	std::vector<Pair> open_pairs() const;
	/// Each digit of which a stroke is known. Points and colons are left out.
	std::map<unsigned, Block> blocks() const;
	std::set<std::string> icons() const;
	/// Whether every digit that was counted is whole, or looks like a half digit.
	bool has_all_digits() const;
	/// Whether a known pair of this SEG lights something.
	bool seg_wired(unsigned seg) const;
	bool com_wired(unsigned com) const;
};

} // namespace seglcd::mapping
