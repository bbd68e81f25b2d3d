// SPDX-License-Identifier: MIT
#include "feed/display/turns.h"

#include <algorithm>
#include <utility>

namespace seglcd::feed {
namespace {

using namespace std::chrono_literals;

constexpr auto reminder_interval = 1min;

Instant::duration label_share(const Page &page)
{
	return std::min<Instant::duration>(1s, Instant::duration(page.turn) / 2);
}

/// A label that scrolls takes nothing from the time of the value.
Instant end_of(const Turn &turn, const Page &page)
{
	const Instant after_label = turn.label_end.value_or(turn.start) - label_share(page);
	return std::max(std::max(turn.start, after_label) + page.turn,
			turn.pass_end.value_or(turn.start));
}

/// The looks of a candidate's entries, and the times that they need.
struct Looks {
	std::vector<Presentation> entries;
	Instant::duration label_time{};
	Instant::duration pass{};
};

/// What a candidate's conditions come to.
struct Verdict {
	Truth when = Truth::yes;
	bool just_changed = false;
	std::vector<Truth> conditions;

	/// Of the next conditions, from `first` on.
	double blink_hz(const Decoration &decoration, std::size_t &first) const
	{
		bool holds = true;
		for (const std::size_t end = first + decoration.blink_when.size(); first < end;
		     first++)
			holds = holds && conditions[first] == Truth::yes;
		return holds ? decoration.blink_hz : 0;
	}
};

class Stepper {
public:
	Stepper(const Glass &glass, const Rotation &rotation, const Readings &readings,
		const Moment &now, const Step &above, TurnState &state)
		: glass_(glass), rotation_(rotation), readings_(readings), now_(now), above_(above),
		  state_(state)
	{
	}

	Step step()
	{
		state_.candidates.resize(rotation_.size());
		for (std::size_t i = 0; i < rotation_.size(); i++) {
			verdicts_.push_back(judge(rotation_[i], state_.candidates[i]));
			if (verdicts_[i].when == Truth::yes)
				top_ = std::max(top_, rotation_[i].page->priority);
		}
		const std::optional<Turn> before = state_.turn;
		choose();
		if (std::optional<Turn> &turn = state_.turn) {
			show(*turn, before);
			turn->hidden = hidden(turn->index, turn->reminder);
			if (!turn->hidden && (turn->reminder || eligible_.size() > 1))
				wake_at(end());
		}
		for (std::size_t i = 0; i < rotation_.size(); i++)
			if (rotation_[i].page->priority >= top_)
				wake_at(state_.candidates[i].reminder_due);
		return std::move(step_);
	}

private:
	void wake_at(Instant time)
	{
		if (time > now_.steady)
			step_.until = std::min(step_.until, time);
	}

	Looks looks_of(const Candidate &candidate, bool with_readings) const
	{
		static const Reading none;
		Looks looks;
		for (const Placed &placed : candidate.entries) {
			const std::optional<ReadingId> id = placed.entry->reading;
			const Presentation &shown = looks.entries.emplace_back(present(
				glass_, placed, id && with_readings ? readings_[*id] : none, now_));
			looks.pass = std::max(looks.pass, shown.value_pass);
			if (shown.label)
				looks.label_time =
					std::max({looks.label_time, label_share(*candidate.page),
						  shown.label_pass});
		}
		return looks;
	}

	Verdict judge(const Candidate &candidate, TurnState::Memory &memory)
	{
		Verdict verdict;
		for (std::size_t i = 0; i < candidate.conditions.size(); i++) {
			const Condition &condition = *candidate.conditions[i];
			const bool in_when = i < candidate.page->when.size();
			auto [truth, until] = evaluate(condition, readings_, now_);
			if (condition.test == Condition::Test::changed && truth == Truth::yes) {
				TurnState::Change &change = memory.changes[i];
				const Reading &subject = readings_[condition.subject];
				if (change.seen != subject.changes &&
				    subject.changed_at >= state_.news_since) {
					verdict.just_changed |=
						in_when && change.new_until <= now_.steady;
					change = {subject.changes, end_of_whole_turn(candidate)};
				}
				until = change.new_until;
				truth = now_.steady < until ? Truth::yes : Truth::no;
			}
			wake_at(until);
			verdict.conditions.push_back(truth);
			if (in_when)
				verdict.when = std::min(verdict.when, truth);
		}
		if (verdict.when != Truth::unknown)
			memory.reminder_due = never;
		else if (memory.reminder_due == never)
			memory.reminder_due = now_.steady + reminder_interval;
		return verdict;
	}

	/// Of one that starts now.
	Instant end_of_whole_turn(const Candidate &candidate) const
	{
		const Looks looks = looks_of(candidate, true);
		const Instant label_end = now_.steady + looks.label_time;
		return end_of({.start = now_.steady,
			       .label_end = label_end,
			       .pass_end = label_end + looks.pass},
			      *candidate.page);
	}

	Instant end() const { return end_of(*state_.turn, *rotation_[state_.turn->index].page); }
	bool due(std::size_t i) const { return state_.candidates[i].reminder_due <= now_.steady; }

	int strength_of(std::size_t i, const Placed &placed, bool reminder) const
	{
		return verdicts_[i].when == Truth::yes || reminder ? placed.page->priority : -1;
	}

	bool hidden(std::size_t i, bool reminder) const
	{
		const auto covered = [&](const Placed &placed) {
			return std::ranges::any_of(above_.entries, [&](const Showing &other) {
				return other.placed->target == placed.target &&
				       other.strength >= strength_of(i, placed, reminder);
			});
		};
		return above_.page && std::ranges::all_of(rotation_[i].entries, covered);
	}

	void find_eligible()
	{
		for (std::size_t i = 0; i < rotation_.size(); i++)
			if (rotation_[i].page->priority >= top_ &&
			    (verdicts_[i].when == Truth::yes || due(i)))
				eligible_.insert(i);
		// One that a page hides must not keep a reminder of a higher priority waiting.
		const auto is_hidden = [&](std::size_t i) { return hidden(i, due(i)); };
		if (!std::ranges::all_of(eligible_, is_hidden))
			std::erase_if(eligible_, is_hidden);
		if (!eligible_.empty())
			return;
		for (std::size_t i = 0; i < rotation_.size(); i++)
			if (verdicts_[i].when == Truth::unknown)
				eligible_.insert(i);
	}

	void choose()
	{
		std::optional<Turn> &turn = state_.turn;
		// A reminder counts only once it has been seen.
		if (turn && turn->reminder && turn->hidden)
			turn = {.index = turn->index, .start = now_.steady, .reminder = true};
		const bool over = turn && now_.steady >= end();
		if (over && std::exchange(turn->reminder, false) && due(turn->index)) {
			Instant &next = state_.candidates[turn->index].reminder_due;
			next += reminder_interval * ((now_.steady - next) / reminder_interval + 1);
		}
		find_eligible();
		if (eligible_.empty())
			return turn.reset();

		const auto news = std::ranges::find_if(
			eligible_, [&](std::size_t i) { return verdicts_[i].just_changed; });
		if (news != eligible_.end()) {
			turn = {.index = *news, .start = now_.steady, .reminder = due(*news)};
			return;
		}
		if (turn && eligible_.contains(turn->index) &&
		    (turn->reminder || !due(turn->index)) &&
		    (!over || eligible_.size() == 1 || hidden(turn->index, turn->reminder)))
			return;

		const auto after = eligible_.lower_bound(state_.next[top_]);
		const std::size_t index = after == eligible_.end() ? *eligible_.begin() : *after;
		state_.next[top_] = index + 1;
		// Counting from the end keeps the turns from drifting, but a delay must not skip
		// one.
		const bool in_time =
			over && now_.steady - end() < label_share(*rotation_[index].page);
		turn = {.index = index,
			.start = in_time ? end() : now_.steady,
			.reminder = due(index)};
	}

	void show(Turn &turn, const std::optional<Turn> &before)
	{
		const Candidate &candidate = rotation_[turn.index];
		const Verdict &verdict = verdicts_[turn.index];
		step_.page = candidate.page;
		step_.holds = verdict.when == Truth::yes;
		const Looks looks = looks_of(candidate, step_.holds);

		turn.label_end = turn.label_end.value_or(turn.start + looks.label_time);
		const bool labels = looks.label_time > 0s && now_.steady < *turn.label_end;
		if (labels)
			wake_at(*turn.label_end);
		else // Once the values have shown, a label does not come back alone.
			turn.label_end = std::min(*turn.label_end, now_.steady);
		// Later text may only shorten the turn, or one that keeps changing would never end
		// it.
		if (labels || looks.pass == 0s)
			turn.pass_end.reset();
		else
			turn.pass_end =
				std::min(turn.pass_end.value_or(never), now_.steady + looks.pass);
		// Clearing makes text scroll from its start, even if the last turn had the same.
		const bool restarts =
			!before || before->start != turn.start || before->pass_end != turn.pass_end;

		std::size_t condition = candidate.page->when.size();
		const double page_hz = verdict.blink_hz(*candidate.page, condition);
		step_.blink_hz = step_.holds ? page_hz : 0;
		for (std::size_t i = 0; i < candidate.entries.size(); i++) {
			const Placed &placed = candidate.entries[i];
			const Presentation &shown = looks.entries[i];
			const bool label = labels && shown.label;
			const double hz = verdict.blink_hz(*placed.entry, condition);
			step_.entries.push_back(
				{&placed, label ? *shown.label : shown.value,
				 step_.holds && hz > 0 ? hz : step_.blink_hz, shown.problem,
				 strength_of(turn.index, placed, turn.reminder), step_.holds});
			step_.entries.back().edit.clear =
				restarts && (label ? shown.label_pass : shown.value_pass) > 0s;
		}
	}

	const Glass &glass_;
	const Rotation &rotation_;
	const Readings &readings_;
	const Moment &now_;
	const Step &above_;
	TurnState &state_;
	std::vector<Verdict> verdicts_;
	int top_ = -1; ///< The highest priority that holds.
	std::set<std::size_t> eligible_;
	Step step_;
};

} // namespace

Step take_turns(const Glass &glass, const Rotation &rotation, const Readings &readings,
		const Moment &now, const Step &above, TurnState &state)
{
	return Stepper(glass, rotation, readings, now, above, state).step();
}

} // namespace seglcd::feed
