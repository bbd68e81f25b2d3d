// SPDX-License-Identifier: MIT
#include "cli/wizard/wiring.h"

#include <algorithm>

namespace seglcd::mapping {

std::vector<std::string> Observation::names() const
{
	std::vector<std::string> all;
	for (const auto &[digit, lit] : parts)
		for (const std::string &name : names_of(lit))
			all.push_back(std::to_string(digit) + name);
	all.insert(all.end(), icons.begin(), icons.end());
	return all;
}

Parts strokes_in(const Block &block)
{
	Parts parts = 0;
	for (const auto &entry : block)
		parts |= entry.second;
	return parts;
}

bool whole_digit(Parts parts)
{
	return parts == seven_strokes || parts == all_strokes;
}

Frame frame_of(const std::vector<Pair> &pairs)
{
	Frame frame;
	for (const Pair pair : pairs)
		frame.set(pair);
	return frame;
}

Frame every_pair()
{
	Frame frame;
	frame.coms.fill(0xffff);
	return frame;
}

unsigned Wiring::digit_count() const
{
	return groups.empty() ? 0 : groups.back().first + groups.back().count - 1;
}

std::vector<Pair> Wiring::open_pairs() const
{
	std::vector<Pair> open;
	for (unsigned seg = geometry.first_seg; seg <= geometry.last_seg; seg++)
		for (unsigned com = 0; com < geometry.commons; com++)
			if (!known.contains({seg, com}))
				open.push_back({seg, com});
	return open;
}

std::map<unsigned, Block> Wiring::blocks() const
{
	std::map<unsigned, Block> found;
	for (const auto &[pair, observation] : known)
		for (const auto &[digit, parts] : observation.parts)
			if ((parts & all_strokes) != 0)
				found[digit][pair] = parts & all_strokes;
	return found;
}

std::set<std::string> Wiring::icons() const
{
	std::set<std::string> found;
	for (const auto &entry : known)
		found.insert(entry.second.icons.begin(), entry.second.icons.end());
	return found;
}

bool Wiring::has_all_digits() const
{
	static constexpr Parts middle = strokes("g");
	static constexpr Parts half_digit = strokes("bc");
	const std::map<unsigned, Block> found = blocks();
	return found.size() == digit_count() && std::ranges::all_of(found, [](const auto &entry) {
		       const Parts parts = strokes_in(entry.second);
		       return whole_digit(parts) || (parts & ~middle) == half_digit;
	       });
}

bool Wiring::seg_wired(unsigned seg) const
{
	return std::any_of(known.lower_bound({seg, 0}), known.lower_bound({seg + 1, 0}),
			   [](const auto &entry) { return !entry.second.empty(); });
}

bool Wiring::com_wired(unsigned com) const
{
	return std::ranges::any_of(known, [&](const auto &entry) {
		return entry.first.com == com && !entry.second.empty();
	});
}

} // namespace seglcd::mapping
