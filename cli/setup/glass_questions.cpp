// SPDX-License-Identifier: MIT
#include "cli/setup/questions.h"
#include "cli/wizard/answer.h"
#include "cli/wizard/wizard.h"
#include "lib/base/text.h"
#include "lib/chip/vlcd.h"

#include <algorithm>
#include <array>

namespace seglcd::cli {
namespace {

using namespace mapping;

constexpr unsigned usual_commons = 4;
constexpr unsigned wire_orders = 6;

constexpr std::string_view blank_help =
	"Check VCC and GND, and that no wire is loose. If the board has a trimmer, turn\n"
	"it. A module for 5 V can be very faint at 3.3 V: look at it from the side.\n";

template <typename T>
T next_of(const std::vector<T> &values, T value)
{
	return values[(std::ranges::find(values, value) - values.begin() + 1) % values.size()];
}

/// A border, and a block in the top left corner.
Frame matrix_pattern(const MatrixSpec &matrix)
{
	const unsigned width = matrix.columns.size();
	const unsigned height = matrix.rows.size();
	Frame frame;
	for (unsigned x = 0; x < width; x++)
		for (unsigned y = 0; y < height; y++)
			frame.set({matrix.columns.at(x), matrix.rows.at(y)},
				  x == 0 || y == 0 || x + 1 == width || y + 1 == height ||
					  std::max(x, y) < height / 2);
	return frame;
}

class GlassQuestions {
public:
	GlassQuestions(Dialog &dialog, const Situation &situation, Plan &plan)
		: dialog_(dialog), situation_(situation), plan_(plan), chip_(*plan.chip)
	{
	}

	void run()
	{
		if (situation_.panel)
			return check_wires(*situation_.panel);
		if (offer_matrix())
			return;

		drive_with(std::max(usual_commons, chip_.modes[0].commons));
		const unsigned digits = count_digits();
		const Plan before = plan_;
		if (const LibraryPanel *known =
			    recognise(dialog_, candidates(digits),
				      [&](const LibraryPanel &next) { drive_for(next.panel); })) {
			plan_.panel = known->name;
			return;
		}

		plan_ = before;
		dialog_.remark(
			"The library does not have this glass, so we will map it. If an answer\n"
			"was a slip, type undo.");
		tune();
		const std::string text = ask_wiring(dialog_, plan_.drive(), candidates({}));
		const auto known = std::ranges::find(situation_.library, text, &LibraryPanel::text);
		if (known == situation_.library.end())
			plan_.panel_text = text;
		else
			plan_.panel = known->name;
	}

private:
	void drive_with(unsigned commons)
	{
		plan_.commons = commons;
		plan_.bias = chip_.default_bias(*chip_.mode_for(commons));
	}

	void drive_for(const Panel &panel)
	{
		drive_with(panel.spec.commons.value);
		if (panel.spec.bias)
			plan_.bias = panel.spec.bias->value;
	}

	bool can_drive(const Panel &panel) const
	{
		Plan plan = plan_;
		plan.commons = panel.spec.commons.value;
		return chip_.mode_for(plan.commons) && fits(panel, chip_, plan.drive().geometry);
	}

	Candidates candidates(std::optional<std::size_t> digits) const
	{
		Candidates found;
		for (const LibraryPanel &known : situation_.library)
			if (!known.panel.spec.pairs.empty() && can_drive(known.panel) &&
			    (!digits || digits == known.panel.digits.size()))
				found.push_back(&known);
		// The first pattern is driven as the first of them is, and must reach every COM.
		std::ranges::stable_sort(found, std::greater(), [](const LibraryPanel *known) {
			return known->panel.spec.commons.value;
		});
		return found;
	}

	/// Returns false if there is no order left to try, and then the first is back.
	bool try_next_wire_order()
	{
		if (plan_.lines.empty())
			return false;
		if (first_lines_.empty())
			first_lines_ = plan_.lines;
		// A line that is shared with another display has the same job on both.
		const std::set<std::string> shared = situation_.lines_of_others(plan_.name);
		const auto moves_shared = [&](std::size_t i) {
			return order_[i] != i && shared.contains(first_lines_[i]);
		};
		bool more = true;
		do {
			more = std::ranges::next_permutation(order_).found;
		} while (std::ranges::any_of(order_, moves_shared));
		for (std::size_t i = 0; i < order_.size(); i++)
			plan_.lines[i] = first_lines_[order_[i]];
		if (more)
			dialog_.remark(fmt::format("Trying order {} of {}: CS {}, WR {}, DATA {}.",
						   ++orders_tried_ + 1, wire_orders, plan_.lines[0],
						   plan_.lines[1], plan_.lines[2]));
		else
			orders_tried_ = 0;
		return more;
	}

	/// With the wiring among the options too, there is nothing to ask.
	void check_wires(const Panel &panel)
	{
		if (situation_.wiring_given() || plan_.lines.empty())
			return;
		// The daemon will say why a panel does not fit.
		if (!chip_.mode_for(panel.spec.commons.value))
			return;
		drive_with(panel.spec.commons.value);
		while (!dialog_.confirm({.frame = every_pair(),
					 .prompt = "Is the whole glass lit? (y or n)",
					 .help = std::string(blank_help)}))
			if (!try_next_wire_order())
				dialog_.remark(
					fmt::format("No order lit it.\n{}", trim(blank_help)));
	}

	bool offer_matrix()
	{
		for (const LibraryPanel &known : situation_.library) {
			const Panel &panel = known.panel;
			if (!panel.spec.pairs.empty() || !panel.fields[0].spec.matrix)
				continue;
			if (!can_drive(panel)) {
				if (panel.spec.chip && panel.spec.chip->value == chip_.name)
					dialog_.remark(
						fmt::format("The last column of {} is this board's "
							    "VLCD pin. For a dot matrix, type\n"
							    "quit, copy that file without the "
							    "column, and give the copy as --panel.",
							    printable(known.name)));
				continue;
			}
			const MatrixSpec &matrix = *panel.fields[0].spec.matrix;
			if (!dialog_.confirm(
				    {.prompt = fmt::format(
					     "Is the glass a dot matrix of {} by {}? (y or n)",
					     matrix.columns.size(), matrix.rows.size()),
				     .help = "Type n if it has digits and symbols.\n"}))
				continue;
			drive_for(panel);
			if (!dialog_.confirm({.frame = matrix_pattern(matrix),
					      .prompt = "Does it show a border, and a square at "
							"the top left? (y or n)",
					      .help = std::string(blank_help)}))
				fail(Fault::failed,
				     "if the glass is blank, check its power and VLCD; otherwise "
				     "it is not wired as {0} is, so copy {0}.toml from the "
				     "library, change its columns and rows as seglcd-panel(5) "
				     "explains, and "
				     "give the copy as --panel",
				     printable(known.name));
			plan_.panel = known.name;
			return true;
		}
		return false;
	}

	unsigned count_digits()
	{
		Question question{.frame = every_pair(),
				  .intro = std::string(count_intro),
				  .prompt = "How many digits are there? (n if it is blank, f if "
					    "faint or patchy)",
				  .help = std::string(count_intro).append(blank_help)};
		for (;; question.intro.clear()) {
			std::optional<unsigned> digits;
			bool faint = false;
			dialog_.ask(question, [&](std::string_view text) {
				faint = text == "f" || text == "faint" || text == "patchy";
				if (!faint && !means_no(text) && text != "blank")
					digits = Wiring{.groups = parse_groups(text)}.digit_count();
			});
			if (digits)
				return *digits;
			if (!faint && try_next_wire_order())
				continue;
			if (!faint)
				dialog_.remark(std::string(trim(blank_help)));
			tune();
		}
	}

	/// Lets the person step through the ways to drive the glass.
	void tune()
	{
		std::vector<unsigned> all_commons;
		for (const Geometry &mode : chip_.modes)
			all_commons.push_back(mode.commons);
		const bool dims = has_contrast(plan_.setup());
		Question question{
			.intro = fmt::format(
				"Make the glass look its best: all of it dark and even, and with "
				"half of it lit,\n"
				"no shadow on the rest. Type a letter to try the next value:\n"
				"    c  commons: with too few, parts stay blank; with too many, "
				"all is faint\n"
				"    b  bias: the wrong one gives faint strokes, or shadows\n"
				"{}"
				"    h  light half of the glass, or all of it again\n",
				dims ? "    +  more contrast, and - less\n" : "")};
		question.help = question.intro + std::string(blank_help);

		for (bool half = false, done = false; !done; question.intro.clear()) {
			const unsigned contrast = plan_.contrast.value_or(max_contrast);
			question.frame = every_pair();
			for (unsigned seg = 0; half && seg < max_segs; seg += 2)
				question.frame.coms[seg] = 0;
			question.prompt = fmt::format(
				"{} commons, bias 1/{}{}. Does it look good? (y, c, b, {}h)",
				plan_.commons, plan_.bias,
				dims ? fmt::format(", contrast {}", contrast) : "",
				dims ? "+, -, " : "");
			dialog_.ask(question, [&](std::string_view text) {
				if (text == "c" || text == "commons")
					drive_with(next_of(all_commons, plan_.commons));
				else if (text == "b" || text == "bias")
					plan_.bias = next_of(chip_.biases, plan_.bias);
				else if (text == "h" || text == "half")
					half = !half;
				else if (means_yes(text))
					done = true;
				else if (text != "+" && text != "-")
					fail(Fault::invalid, "type y, or the letter of what to "
							     "change; ? lists them");
				else if (!dims)
					throw Error(Fault::invalid,
						    contrast_refusal(plan_.setup()));
				else if (contrast == (text == "+" ? max_contrast : 0))
					fail(Fault::invalid, "the contrast goes from 0 to {}",
					     max_contrast);
				else
					plan_.contrast = text == "+" ? contrast + 1 : contrast - 1;
			});
		}
	}

	Dialog &dialog_;
	const Situation &situation_;
	Plan &plan_;
	const Chip &chip_;
	std::vector<std::string> first_lines_;
	std::array<std::size_t, 3> order_ = {0, 1, 2};
	unsigned orders_tried_ = 0;
};

} // namespace

void ask_glass(Dialog &dialog, const Situation &situation, Plan &plan)
{
	GlassQuestions(dialog, situation, plan).run();
}

} // namespace seglcd::cli
