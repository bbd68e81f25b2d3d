// SPDX-License-Identifier: MIT
#include "feed/display/compose.h"

#include <algorithm>

namespace seglcd::feed {
namespace {

/// The icons that the entries and pages want.
class Icons {
public:
	Icons(const Glass &glass, Edits &edits) : glass_(glass), edits_(edits) {}

	/// They go out with the field, when another layer covers it.
	void caption(const std::string &field, const std::vector<std::string> &icons)
	{
		for (const std::string &icon : icons) {
			if (glass_.is_backlight(icon))
				continue;
			std::optional<std::vector<std::string>> &captions = edits_[field].icons;
			(captions ? *captions : captions.emplace()).push_back(icon);
			// An icon that is switched off would cover the caption.
			if (const auto own = edits_.find(icon);
			    own != edits_.end() && own->second.on == false)
				edits_.erase(own);
		}
	}

	void light(const std::vector<std::string> &icons, double blink_hz)
	{
		for (const std::string &icon : icons) {
			Edit &edit = edits_[icon];
			edit.target = icon;
			edit.on = true;
			if (blink_hz > edit.blink.value_or(0) && !glass_.is_backlight(icon))
				edit.blink = blink_hz;
		}
	}

	/// It is no caption, so it is on even if its entry is covered.
	void light_backlight(const std::vector<std::string> &icons)
	{
		for (const std::string &icon : icons)
			if (glass_.is_backlight(icon))
				light({icon}, 0);
	}

private:
	const Glass &glass_;
	Edits &edits_;
};

void add_icons(const Glass &glass, const Step &step, Composition &result)
{
	Icons icons(glass, result.edits);
	std::vector<std::string> fields;
	bool fields_covered = false;
	for (const Showing &showing : step.entries) {
		const Placed &placed = *showing.placed;
		const bool field = placed.kind == Target::Kind::field;
		icons.light_backlight(placed.entry->icons);
		if (placed.entry->reading && result.targets.at(placed.target).placed != &placed) {
			fields_covered |= field;
		} else if (field) {
			icons.caption(placed.target, placed.entry->icons);
			fields.push_back(placed.target);
		} else {
			icons.light(placed.entry->icons, showing.blink_hz);
		}
	}
	icons.light_backlight(step.page->icons);
	if (fields_covered)
		return;
	for (const std::string &field : fields)
		icons.caption(field, step.page->icons);
	if (fields.empty())
		icons.light(step.page->icons, step.blink_hz);
}

} // namespace

Composition compose(const Plan &plan, const Readings &readings, const Moment &now,
		    std::vector<TurnState> turns)
{
	Composition result{.turns = std::move(turns)};
	result.turns.resize(plan.rotations.size());
	std::vector<Step> steps(plan.rotations.size());
	for (std::size_t i = 0; i < steps.size(); i++) {
		steps[i] = take_turns(plan.glass, plan.rotations[i], readings, now, steps[0],
				      result.turns[i]);
		result.until = std::min(result.until, steps[i].until);
		for (const Candidate &candidate : plan.rotations[i])
			for (const Condition *condition : candidate.conditions)
				if (condition->test != Condition::Test::time)
					result.readings.insert(condition->subject);
		// The page comes first, and so wins a tie.
		for (const Showing &showing : steps[i].entries) {
			if (!showing.placed->entry->reading)
				continue;
			result.readings.insert(*showing.placed->entry->reading);
			Showing &winner =
				result.targets.try_emplace(showing.placed->target, showing)
					.first->second;
			if (showing.strength > winner.strength)
				winner = showing;
		}
	}

	for (const auto &[target, showing] : result.targets) {
		Edit &edit = result.edits[target] = showing.edit;
		if (showing.blink_hz > 0 && edit.on != false && !plan.glass.is_backlight(target))
			edit.blink = showing.blink_hz;
	}
	if (plan.owns_backlight)
		result.edits.try_emplace(dbus::backlight_target,
					 Edit{.target = dbus::backlight_target, .on = false});
	for (const Step &step : steps)
		if (step.holds)
			add_icons(plan.glass, step, result);
	return result;
}

std::vector<Edit> update_between(const Edits &drawn, const Edits &wanted, const Now &now)
{
	// All targets go each time, since new content puts out the icons inside its field.
	std::vector<Edit> update;
	for (const auto &[target, edit] : wanted) {
		update.push_back(as_of(edit, now));
		if (!edit.blink && drawn.contains(target) && drawn.at(target).blink)
			update.back().blink = 0;
	}
	for (const auto &[target, edit] : drawn)
		if (!wanted.contains(target))
			update.push_back({.target = target, .clear = true});
	return update;
}

} // namespace seglcd::feed
