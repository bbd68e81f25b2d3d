// SPDX-License-Identifier: MIT
#include "feed/display/plan.h"

#include "feed/display/presentation.h"
#include "lib/base/text.h"

#include <algorithm>

namespace seglcd::feed {
namespace {

void check_icon(const Glass &glass, const std::string &name)
{
	if (!glass.is_backlight(name))
		check_edit(*glass.panel, {.target = name, .on = true});
	else if (!glass.has_backlight)
		fail(Fault::invalid, "this display has no backlight line; name one in seglcd.toml");
}

Candidate check_page(const Glass &glass, const Page &page)
{
	for (const std::string &icon : page.icons)
		check_icon(glass, icon);
	Candidate candidate{&page, {}, page.conditions()};
	for (const Entry &entry : page.entries) {
		const Placed placed = place(glass, page, entry);
		if (std::ranges::count(candidate.entries, placed.target, &Placed::target) > 0)
			fail(Fault::invalid, "this page names the target {} twice",
			     quote(placed.target));
		candidate.entries.push_back(placed);
	}
	return candidate;
}

bool names_backlight(const Glass &glass, const Page &page)
{
	const auto names = [&](const Decoration &decoration) {
		return std::ranges::any_of(decoration.icons, [&](const std::string &icon) {
			return glass.is_backlight(icon);
		});
	};
	return names(page) || std::ranges::any_of(page.entries, names);
}

/// The `for` of each entry that will take turns. Empty if the rotation cannot keep step.
std::vector<Duration> rhythm_of(Rotation &rotation)
{
	int top = 0;
	for (const Candidate &candidate : rotation) {
		if (!candidate.page->when.empty())
			return {};
		top = std::max(top, candidate.page->priority);
	}
	std::erase_if(rotation,
		      [&](const Candidate &candidate) { return candidate.page->priority < top; });
	std::vector<Duration> rhythm;
	for (const Candidate &candidate : rotation)
		rhythm.push_back(candidate.page->turn);
	return rhythm;
}

void join_rotation(Rotation &into, const Rotation &other)
{
	for (std::size_t i = 0; i < into.size(); i++) {
		into[i].entries.push_back(other[i].entries[0]);
		std::ranges::copy(other[i].conditions, std::back_inserter(into[i].conditions));
	}
}

} // namespace

Placed place(const Glass &glass, const Page &page, const Entry &entry)
{
	for (const std::string &icon : entry.icons)
		check_icon(glass, icon);
	Placed placed{&page, &entry, entry.target};
	if (!entry.reading)
		return placed;

	const Field *field = nullptr;
	if (glass.is_backlight(entry.target)) {
		check_icon(glass, entry.target);
	} else {
		const Target target = glass.panel->resolve(entry.target);
		placed.kind = target.kind;
		check_edit(*glass.panel, without_reading(placed));
		field = target.kind == Target::Kind::field ? &glass.panel->fields[target.field]
							   : nullptr;
	}
	const auto require = [&](bool holds, const char *key, const char *needs) {
		if (!holds)
			fail(Fault::invalid, "{} is for {}, which {} is not", key, needs,
			     entry.target.empty() ? "the default field" : quote(entry.target));
	};
	require(!entry.graph || (field && field->spec.matrix), "a graph", "a dot matrix");
	require(!entry.range || entry.graph || placed.kind == Target::Kind::bar, "range",
		"a bar or a graph");
	require(!(entry.above || entry.below || entry.equals) ||
			placed.kind == Target::Kind::element,
		entry.above   ? "above"
		: entry.below ? "below"
			      : "equals",
		"an icon");
	require(!(entry.align || entry.pad || entry.size) || field,
		entry.align ? "align"
		: entry.pad ? "pad"
			    : "size",
		"a field");
	if (field)
		placed.target = field->spec.name;
	return placed;
}

Plan make_plan(const Glass &glass, std::span<const Page *const> pages)
{
	Plan plan{.glass = glass, .rotations = std::vector<Rotation>(1)};
	std::map<std::string, Rotation> by_target;
	for (const Page *page : pages) {
		try {
			const Candidate candidate = check_page(glass, *page);
			if (!page->is_show)
				plan.rotations[0].push_back(candidate);
			else if (!page->entries[0].reading)
				plan.rotations.push_back({candidate});
			else
				by_target[candidate.entries[0].target].push_back(candidate);
			plan.owns_backlight |= names_backlight(glass, *page);
			plan.identity += page->identity + "\n";
			for (const Placed &placed : candidate.entries)
				plan.identity += placed.target + "\n";
		} catch (const Error &error) {
			plan.refused[page] = error.what();
		}
	}

	std::map<std::vector<Duration>, std::size_t> by_rhythm;
	for (auto &[target, rotation] : by_target) {
		const std::vector<Duration> rhythm = rhythm_of(rotation);
		if (rhythm.size() > 1 && !by_rhythm.emplace(rhythm, plan.rotations.size()).second)
			join_rotation(plan.rotations[by_rhythm[rhythm]], rotation);
		else
			plan.rotations.push_back(std::move(rotation));
	}
	return plan;
}

} // namespace seglcd::feed
