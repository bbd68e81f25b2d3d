// SPDX-License-Identifier: MIT
#include "cli/wizard/pair_questions.h"

#include "cli/wizard/answer.h"
#include "cli/wizard/diagrams.h"
#include "lib/base/error.h"
#include "lib/base/text.h"

#include <utility>

#include <algorithm>

namespace seglcd::mapping {
namespace {

constexpr unsigned questions_per_diagram = 9;

constexpr std::string_view guess_help =
	"Now a guess at a whole digit. If one digit looks like this and all else is\n"
	"blank, type its position, counting from 1 at the top left. If not, type n.\n";

constexpr std::string_view proof_help =
	"Now a few shapes on the whole digits, to check each of their strokes. Other\n"
	"digits stay blank. If digits 2 and 5 differ, type 2 5; if all do, type n.\n";

constexpr std::string_view pair_help =
	"Digits count from 1, left to right, top row first. Ignore faint shadows.\n"
	"To see where a stroke belongs, type all. Name a minus sign \"minus\", and number\n"
	"a gauge's steps in the order in which it fills. Each dot of a colon after digit\n"
	"2 is 2colon, or 2dp+2colon if that dot is the point too.\n";

/// The known pairs that light one of the same strokes.
std::vector<Pair> rivals_of(const Wiring &wiring, const Observation &observation)
{
	std::vector<Pair> rivals;
	for (const auto &[digit, block] : wiring.blocks())
		for (const auto &[pair, parts] : block)
			if (observation.parts.contains(digit) &&
			    (observation.parts.at(digit) & parts) != 0)
				rivals.push_back(pair);
	return rivals;
}

} // namespace

Observation PairQuestions::ask_observation(Pair pair)
{
	Question question{
		.frame = frame_of({pair}),
		.prompt = fmt::format("SEG{} COM{}: what is lit?", pair.seg, pair.com),
		.help = stroke_diagram().append(pair_help),
	};
	if (wiring_.known.empty()) {
		question.intro = question.help;
		questions_until_diagram_ = questions_per_diagram;
	} else if (questions_until_diagram_ == 0) {
		question.intro = stroke_diagram();
		questions_until_diagram_ = questions_per_diagram;
	}
	questions_until_diagram_--;

	Observation observation;
	dialog_.ask(question, [&](std::string_view text) {
		observation = parse_observation(text, wiring_.digit_count());
	});
	return observation;
}

void PairQuestions::ask_pair(Pair pair)
{
	Observation observation = ask_observation(pair);
	std::vector<Pair> rivals = rivals_of(wiring_, observation);
	if (!rivals.empty() && rechecked_.insert(pair).second) {
		dialog_.remark(fmt::format(
			"{} is on SEG{} COM{} already. Look again; if you are sure, repeat it.",
			join(wiring_.known.at(rivals[0]).names(), "+"), rivals[0].seg,
			rivals[0].com));
		observation = ask_observation(pair);
		for (const Pair rival : rivals_of(wiring_, observation)) {
			if (guessed_.contains(rival) || !rechecked_.insert(rival).second)
				continue;
			dialog_.remark(fmt::format("Then SEG{} COM{} needs another look.",
						   rival.seg, rival.com));
			wiring_.known.erase(rival);
		}
	}

	const std::set<std::string> icons = wiring_.icons();
	// Any word is a name, a mistyped "none" too, so say how it was taken.
	for (const std::string &icon : observation.icons)
		dialog_.acknowledge(icons.contains(icon)
					    ? icon + " is on another pair too. If they should not "
						     "light together, undo."
					    : "New symbol: " + icon);
	wiring_.known[pair] = std::move(observation);
	unused_.skip_after(pair);
}

void PairQuestions::ask_guess(const Guess &guess)
{
	const Parts figure = strokes_in(guess.block);
	Question question{
		.prompt = "Which digit is fully lit, with nothing else? (its position, or n)",
		.help = std::string(guess_help) + draw_figure(figure, dialog_.style()),
	};
	if (!std::exchange(explained_guess_, true))
		question.intro = question.help;
	for (const auto &entry : guess.block)
		question.frame.set(entry.first);

	unsigned digit = 0;
	dialog_.ask(question, [&](std::string_view text) {
		if (means_no(text))
			return;
		if (means_yes(text))
			fail(Fault::invalid,
			     "type the position of the digit, counting from 1 at the left");
		const unsigned named = parse_digit(text, wiring_.digit_count());
		if (guess.digit != 0 && named != guess.digit)
			fail(Fault::invalid,
			     "you named one of these strokes as digit {}'s; count again, or type n",
			     guess.digit);
		for (const Pair rival : rivals_of(wiring_, {.parts = {{named, figure}}}))
			if (!guess.block.contains(rival))
				fail(Fault::invalid,
				     "digit {} is on other pins; count again, undo, or type n",
				     named);
		digit = named;
	});
	questions_until_diagram_ -= questions_until_diagram_ > 0 ? 1 : 0;
	if (digit == 0)
		return;

	predictor_.hit();
	unproved_[digit] = guess.block;
	for (const auto &[pair, parts] : guess.block)
		if (wiring_.known.try_emplace(pair, Observation{.parts = {{digit, parts}}}).second)
			guessed_.insert(pair);
}

std::set<unsigned> PairQuestions::ask_wrong_digits(const Figures &figures, bool first)
{
	const std::string picture = draw_digits(wiring_.groups, figures, dialog_.style());
	Question question{
		.intro = picture,
		.prompt = "Does the glass match this picture? (y, or the digits that differ)",
		.help = std::string(proof_help) + picture,
	};
	if (first)
		question.intro = question.help;
	for (const auto &[digit, figure] : figures)
		for (const auto &[pair, parts] : unproved_.at(digit))
			question.frame.set(pair, (parts & figure) != 0);

	std::set<unsigned> wrong;
	dialog_.ask(question, [&](std::string_view text) {
		std::set<unsigned> named;
		if (means_no(text)) {
			for (const auto &entry : unproved_)
				named.insert(entry.first);
		} else if (!means_yes(text)) {
			for (const std::string_view word : words_of(text))
				named.insert(parse_digit(word, wiring_.digit_count()));
			if (named.empty())
				fail(Fault::invalid, "type y, n, or the positions of digits");
		}
		for (const unsigned digit : named)
			if (!unproved_.contains(digit))
				fail(Fault::invalid,
				     "digit {} is not being checked; if it is not blank, type n",
				     digit);
		wrong = std::move(named);
	});
	questions_until_diagram_ = 0;
	return wrong;
}

/// A person may mix strokes up too, and then every guess from that digit is wrong as well.
void PairQuestions::recheck_named_digits()
{
	for (const auto &[digit, block] : wiring_.blocks())
		if (plain_digit(wiring_, block) && !proved_.contains(block))
			unproved_.try_emplace(digit, block);
}

/// Returns whether the person had named all of its strokes.
bool PairQuestions::forget(unsigned digit)
{
	const Block block = std::move(unproved_.extract(digit).mapped());
	const auto guessed = [&](const auto &entry) { return guessed_.contains(entry.first); };
	const bool named = std::ranges::none_of(block, guessed);
	for (const auto &entry : block)
		if (named || guessed(entry))
			wiring_.known.erase(entry.first);
	if (!named)
		predictor_.disproved();
	return named;
}

void PairQuestions::prove()
{
	bool first = true;
	bool bad_model = false;
	for (Figures figures : proof_figures(unproved_)) {
		std::erase_if(figures,
			      [&](const auto &entry) { return !unproved_.contains(entry.first); });
		if (figures.empty())
			continue;
		for (const unsigned digit : ask_wrong_digits(figures, std::exchange(first, false)))
			bad_model |= forget(digit);
	}
	if (bad_model)
		predictor_ = {};
	for (const auto &entry : std::exchange(unproved_, {}))
		proved_.insert(entry.second);
	guessed_.clear();
}

bool PairQuestions::ask_next()
{
	const std::vector<Pair> open = wiring_.open_pairs();
	const bool digits_done = open.empty() || wiring_.has_all_digits();
	if (digits_done)
		recheck_named_digits();
	if (digits_done && !unproved_.empty())
		prove();
	else if (open.empty())
		return false;
	else if (const auto guess = predictor_.next(wiring_))
		ask_guess(*guess);
	else if (!unused_.skip_trailing_segs())
		ask_pair(next_pair(wiring_, open));
	return true;
}

} // namespace seglcd::mapping
