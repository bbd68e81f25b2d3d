// SPDX-License-Identifier: MIT
#include "cli/wizard/wizard.h"

#include "cli/wizard/answer.h"
#include "cli/wizard/diagrams.h"
#include "cli/wizard/pair_questions.h"
#include "lib/base/text.h"
#include "lib/panel/panel.h"
#include "lib/render/font.h"
#include "lib/toml/toml_file.h"

#include <algorithm>
#include <utility>

namespace seglcd::mapping {
namespace {

constexpr std::string_view count_help =
	"If the glass is blank, quit, and check the power, the wires and the pins in the\n"
	"config. If it is faint or patchy, try another commons, bias or contrast there.\n"
	"A dot matrix cannot be mapped: see matrix-60x16 and template in lcdctl panels.\n";

constexpr std::string_view review_help =
	"Type y to write the file. To be asked about something again, type the position\n"
	"of a digit, or the name of a point or symbol. If something that should be lit\n"
	"is blank, type missing.\n";

/// One pass through all the questions.
class Wizard {
public:
	Wizard(Dialog &dialog, const DriveSettings &drive, Candidates library)
		: dialog_(dialog), drive_(drive), wiring_{.geometry = drive.geometry},
		  library_(std::move(library))
	{
	}

	std::string run()
	{
		count_digits();
		PairQuestions questions(dialog_, wiring_);
		for (;;) {
			while (questions.ask_next())
				if (const LibraryPanel *known = offer_library())
					return known->text;
			if (forget_if_blank())
				continue;
			std::string file = write_panel(drive_, wiring_, choose_bars());
			if (review(Panel(parse_panel(parse_toml(file, "panel")))))
				return file;
		}
	}

private:
	void count_digits()
	{
		const std::string intro(count_intro);
		dialog_.ask({.frame = frame_of(wiring_.open_pairs()),
			     .intro = intro,
			     .prompt = "How many digits are there? (? if the glass is blank)",
			     .help = intro + std::string(count_help)},
			    [&](std::string_view text) { wiring_.groups = parse_groups(text); });
	}

	/// One whole digit is evidence enough to ask. Each panel is offered once.
	const LibraryPanel *offer_library()
	{
		if (std::ranges::none_of(wiring_.blocks(), [](const auto &entry) {
			    return whole_digit(strokes_in(entry.second));
		    }))
			return nullptr;
		Candidates matching;
		std::vector<std::string> names;
		for (const LibraryPanel *known : std::exchange(library_, {})) {
			if (!agrees(known->panel, wiring_))
				continue;
			matching.push_back(known);
			names.push_back(known->name);
		}
		const std::string intro =
			paragraph(fmt::format("Your answers so far match the library's {}.",
					      alternatives(names)),
				  dialog_.style());
		if (matching.empty() ||
		    !dialog_.confirm(
			    {.frame = every_pair(),
			     .intro = intro,
			     .prompt = "Check that with a few patterns? (y, or n to go on mapping)",
			     .help = intro}))
			return nullptr;
		const LibraryPanel *known = recognise(dialog_, matching);
		if (!known)
			dialog_.remark("So it is another glass, and we go on.");
		return known;
	}

	bool forget_if_blank()
	{
		if (std::ranges::any_of(wiring_.known,
					[](const auto &entry) { return !entry.second.empty(); }))
			return false;
		dialog_.remark(fmt::format("No pair lit anything, so we start over.\n{}",
					   trim(count_help)));
		wiring_.known.clear();
		return true;
	}

	/// Returns the steps in the order in which they fill, or none.
	std::vector<std::string> ask_steps(const BarSpec &bar)
	{
		Question question{
			.intro = paragraph("Numbered symbols: " + join(bar.steps, " "),
					   dialog_.style()) +
				 fmt::format("As a bar they show a level, filling from the one "
					     "that is lit now:\n    lcdctl bar {} 0.5\n",
					     bar.name),
			.prompt = "Make them a bar? (y, n, or r to fill from the other end)",
		};
		question.help = question.intro;
		for (const auto &[pair, observation] : wiring_.known)
			question.frame.set(pair, observation.icons.contains(bar.steps[0]));

		std::vector<std::string> steps;
		dialog_.ask(question, [&](std::string_view text) {
			if (text == "r")
				steps.assign(bar.steps.rbegin(), bar.steps.rend());
			else if (means_yes(text))
				steps = bar.steps;
			else if (!means_no(text))
				fail(Fault::invalid, "type y, n or r");
		});
		return steps;
	}

	std::vector<BarSpec> choose_bars()
	{
		std::vector<BarSpec> bars;
		for (const BarSpec &bar : possible_bars(wiring_)) {
			if (!chosen_steps_.contains(bar.steps))
				chosen_steps_[bar.steps] = ask_steps(bar);
			if (const auto &steps = chosen_steps_[bar.steps]; !steps.empty())
				bars.push_back({.name = bar.name, .steps = steps});
		}
		return bars;
	}

	/// Each digit shows its number, and all else is lit. It is drawn from the parsed file.
	Question test_pattern(const Panel &panel) const
	{
		const auto wanted = [&](const std::string &name) {
			const auto part = parse_part_name(name);
			if (!part)
				return true;
			const Digit &digit = panel.digits.at(part->digit);
			const Parts glyph =
				glyph_for(digit, U'0' + digit.number % 10).value_or(digit.parts);
			return (part->parts & all_strokes & ~glyph) == 0;
		};

		Question question;
		std::vector<std::string> names;
		for (const PairSpec &spec : panel.spec.pairs) {
			if (!std::ranges::all_of(spec.names, wanted))
				continue;
			question.frame.set(spec.pair);
			names.insert(names.end(), spec.names.begin(), spec.names.end());
		}
		question.intro =
			"Every pair is mapped. The glass should show this test pattern:\n" +
			draw_named(wiring_.groups, names, dialog_.style());
		return question;
	}

	std::string warnings(const Panel &panel) const
	{
		constexpr std::string_view lead = "warning: ";
		std::string text;
		for (const std::string &warning : lint_panel(panel))
			text += paragraph(
				fmt::format("Note: {}.",
					    warning.substr(warning.find(lead) + lead.size())),
				dialog_.style());
		const std::map<unsigned, Block> blocks = wiring_.blocks();
		for (unsigned digit = 1; digit <= wiring_.digit_count(); digit++)
			if (!blocks.contains(digit))
				text += fmt::format("Note: no stroke of digit {} was found.\n",
						    digit);
		return text;
	}

	/// The pairs to ask about again if this digit or name is wrong.
	std::vector<Pair> pairs_named(std::string_view word) const
	{
		Observation doubt;
		bool unused = word == "missing";
		if (parse_unsigned(word)) {
			const unsigned digit = parse_digit(word, wiring_.digit_count());
			doubt.parts[digit] = all_strokes;
			unused = !whole_digit(strokes_in(wiring_.blocks()[digit]));
		} else if (!unused) {
			doubt = parse_observation(word, wiring_.digit_count());
		}

		std::vector<Pair> pairs;
		for (const auto &[pair, observation] : wiring_.known) {
			bool hit = unused && observation.empty();
			for (const auto &[digit, parts] : doubt.parts)
				hit |= observation.parts.contains(digit) &&
				       (observation.parts.at(digit) & parts) != 0;
			for (const std::string &icon : doubt.icons)
				hit |= observation.icons.contains(icon);
			if (hit)
				pairs.push_back(pair);
		}
		if (pairs.empty() && word == "missing")
			fail(Fault::invalid, "every pair has a name; type one that is wrong");
		if (pairs.empty())
			fail(Fault::invalid, "no pair is named {}; if it is not lit, type missing",
			     quote(word));
		return pairs;
	}

	/// Returns whether all is well. If not, the pairs in doubt are open again.
	bool review(const Panel &panel)
	{
		Question question = test_pattern(panel);
		question.intro += warnings(panel);
		question.prompt =
			"Is the test pattern right? (y, or the digits and names that are not)";
		question.help = question.intro + std::string(review_help);

		std::set<Pair> doubted;
		dialog_.ask(question, [&](std::string_view text) {
			if (means_yes(text))
				return;
			if (means_no(text) || words_of(text).empty())
				fail(Fault::invalid, "say what is wrong, such as 3 or battery1, or "
						     "type missing if something stays blank");
			std::set<Pair> pairs;
			for (const std::string_view word : words_of(text))
				for (const Pair pair : pairs_named(word))
					pairs.insert(pair);
			doubted = std::move(pairs);
		});
		for (const Pair pair : doubted)
			wiring_.known.erase(pair);
		return doubted.empty();
	}

	Dialog &dialog_;
	const DriveSettings &drive_;
	Wiring wiring_;
	Candidates library_;
	std::map<std::vector<std::string>, std::vector<std::string>> chosen_steps_;
};

} // namespace

std::string ask_wiring(Dialog &dialog, const DriveSettings &drive, Candidates library)
{
	return Wizard(dialog, drive, std::move(library)).run();
}

std::optional<std::string> map_glass(Console &console, const DriveSettings &drive,
				     std::vector<Answer> earlier, const Candidates &library)
{
	Dialog dialog(console, frame_of(Wiring{.geometry = drive.geometry}.open_pairs()),
		      std::move(earlier));
	std::optional<std::string> file;
	dialog.run([&] { file = ask_wiring(dialog, drive, library); });
	return file;
}

} // namespace seglcd::mapping
