// SPDX-License-Identifier: MIT
// Plays the person in front of the mapping wizard.
#pragma once

#include "cli/wizard/answer.h"
#include "cli/wizard/wizard.h"
#include "lib/base/text.h"
#include "lib/bus/bit_bang_wire.h"
#include "lib/chip/controller.h"
#include "lib/panel/panel.h"
#include "lib/sim/simulator.h"
#include "lib/toml/toml_file.h"

#include <algorithm>
#include <deque>
#include <gmock/gmock.h>

namespace seglcd::mapping {

inline std::map<Pair, std::set<std::string>> wiring_of(const PanelSpec &spec)
{
	std::map<Pair, std::set<std::string>> wiring;
	for (const PairSpec &pair : spec.pairs)
		wiring[pair.pair] = {pair.names.begin(), pair.names.end()};
	return wiring;
}

/// The strokes of each digit in a picture, read by their places around the digit's number.
inline Figures read_picture(std::string_view text)
{
	const std::array<std::array<const char *, 5>, 5> places = {{{"", "a1", "", "a2", ""},
								    {"f", "h", "i", "j", "b"},
								    {"", "g1", "", "g2", ""},
								    {"e", "m", "l", "k", "c"},
								    {"", "d1", "", "d2", ""}}};
	Figures figures;
	const auto lines = split(text, '\n');
	for (std::size_t y = 5; y < lines.size(); y++) {
		if (lines[y].find_first_not_of(" 0123456789") != std::string_view::npos)
			continue;
		std::size_t x = 0;
		for (const std::string_view word : split(lines[y], ' ')) {
			for (std::size_t i = 0; i < 25 && !word.empty(); i++) {
				const std::string_view line = lines[y - 5 + i / 5];
				if (x - 2 + i % 5 < line.size() && line[x - 2 + i % 5] != ' ' &&
				    *places[i / 5][i % 5])
					figures[*parse_unsigned(word)] |=
						parts_named(places[i / 5][i % 5]);
			}
			x += word.size() + 1;
		}
	}
	return figures;
}

/// Answers from what the simulated chip lights on the true glass, and from the words on the screen.
/// The wizard's frames go to the real driver, and are not looked at.
class Person : public Console {
public:
	explicit Person(const PanelSpec &spec) : truth(spec)
	{
		const Chip *chip = find_chip(spec.chip->value);
		Device device{.setup = {chip, *chip->mode_for(spec.commons.value),
					spec.bias ? spec.bias->value : 3}};
		drive = {chip->name, device.setup.scan, device.setup.bias};
		simulator_ = make_simulator(chip->name, {});
		device.i2c = simulator_->i2c();
		if (simulator_->pins())
			device.wire = &wire_.emplace(*simulator_->pins());
		controller_.emplace(device);
	}

	void light(const Frame &frame) override { controller_->update(frame, {}); }
	void print(std::string_view text) override { transcript += text; }
	TerminalStyle style() const override { return {.ascii = true}; }
	void save(const std::vector<Answer> &answers) override { saved = answers; }

	std::optional<std::string> read_line() override
	{
		const std::string screen = transcript.substr(read_);
		read_ = transcript.size();
		if (typed >= leave_after)
			return std::nullopt;
		typed++;
		if (screen.ends_with("Press Enter to go back.\n")) {
			names_when_all_lit = look().names.size();
			return "";
		}
		if (screen.find("Try again") == std::string::npos)
			screen_ = screen;
		for (auto &[trigger, lines] : slips) {
			if (lines.empty() || screen_.find(trigger) == std::string::npos)
				continue;
			std::string line = lines.front();
			lines.pop_front();
			return line;
		}
		return answer();
	}

	/// The file, which is kept in `result` too.
	PanelSpec map(std::vector<Answer> earlier = {})
	{
		result = map_glass(*this, drive, std::move(earlier));
		if (!result)
			throw std::runtime_error("the wizard did not finish:\n" + transcript);
		return Panel(parse_panel(parse_toml(*result, "result"))).spec;
	}

	void expect_exact() { EXPECT_EQ(wiring_of(map()), wiring_of(truth.spec)) << transcript; }
	unsigned budget() const { return truth.spec.pairs.size() * 12 / 10 + 15; }

	Panel truth;
	DriveSettings drive;
	/// Lines to type instead of the truth, one each time that the screen has their key.
	std::map<std::string, std::deque<std::string>> slips;
	unsigned leave_after = 1000;
	unsigned typed = 0;
	std::size_t names_when_all_lit = 0;
	std::string transcript;
	std::vector<Answer> saved;
	std::optional<std::string> result;

private:
	struct View {
		std::vector<std::string> names;
		Figures figures;
		std::set<std::string> others;
	};

	View look() const
	{
		View view;
		const Frame glass = simulator_->glass();
		for (const PairSpec &pair : truth.spec.pairs)
			if (glass.lit(pair.pair))
				view.names.insert(view.names.end(), pair.names.begin(),
						  pair.names.end());
		for (const std::string &name : view.names) {
			const auto part = parse_part_name(name);
			if (part && (part->parts & all_strokes) != 0)
				view.figures[part->digit] |= part->parts;
			else
				view.others.insert(name);
		}
		return view;
	}

	bool asked(const char *words) const { return screen_.find(words) != std::string::npos; }

	/// Where a digit stands is on the glass for all to see, but only lit ones are counted.
	std::string count_digits(const View &view) const
	{
		std::string text;
		std::optional<unsigned> row;
		for (const Field &field : truth.fields) {
			text += text.empty() ? "" : row && row == field.spec.row ? " " : "/";
			text += std::to_string(
				std::ranges::count_if(field.spec.digits, [&](unsigned digit) {
					return view.figures.contains(digit);
				}));
			row = field.spec.row;
		}
		return text.empty() ? "0" : text;
	}

	std::string full_digit(const View &view) const
	{
		if (view.figures.size() != 1 || !view.others.empty())
			return "n";
		const auto [digit, parts] = *view.figures.begin();
		const bool full = parts == (truth.digits.at(digit).parts & all_strokes);
		return full && (parts & seven_strokes) == seven_strokes ? std::to_string(digit)
									: "n";
	}

	std::string bar_order(const View &view) const
	{
		for (const BarSpec &bar : truth.spec.bars) {
			if (view.others.contains(bar.steps.front()))
				return "y";
			if (view.others.contains(bar.steps.back()))
				return "r";
		}
		return "n";
	}

	std::string differences(View view) const
	{
		Figures wanted = read_picture(screen_);
		std::vector<std::string> wrong;
		for (const auto &entry : truth.digits)
			if (wanted[entry.first] != view.figures[entry.first])
				wrong.push_back(std::to_string(entry.first));
		if (!asked("test pattern"))
			return !wrong.empty() ? join(wrong, " ") : view.others.empty() ? "y" : "n";

		const std::size_t list = std::min(screen_.find("Also lit:"), screen_.size());
		std::string listed = screen_.substr(list);
		std::ranges::replace(listed, '\n', ' ');
		for (const PairSpec &pair : truth.spec.pairs)
			if (pair.names.size() == 1 && truth.icons.contains(pair.names[0]) &&
			    !view.others.contains(pair.names[0]))
				return "missing";
		for (const std::string &name : view.others)
			EXPECT_THAT(listed, testing::HasSubstr(" " + name + " "));
		return wrong.empty() ? "y" : join(wrong, " ");
	}

	/// Whether a picture and its list are just what the glass shows.
	static bool shows(const View &view, std::string picture)
	{
		Figures figures = read_picture(picture);
		picture = picture.substr(0, picture.find("\n["));
		std::ranges::replace(picture, '\n', ' ');
		constexpr std::string_view lead = "Also lit:";
		std::set<std::string> listed;
		if (const std::size_t list = picture.find(lead); list != picture.npos)
			for (const std::string_view word :
			     words_of(std::string_view(picture).substr(list + lead.size())))
				listed.emplace(word);
		return figures == view.figures && listed == view.others;
	}

	std::string which_picture(const View &view) const
	{
		for (unsigned number = 1;; number++) {
			const std::size_t start = screen_.find(fmt::format("Picture {},", number));
			if (start == screen_.npos)
				return "n";
			const std::size_t end = screen_.find("Picture ", start + 1);
			if (shows(view, screen_.substr(start, end - start)))
				return std::to_string(number);
		}
	}

	std::string answer() const
	{
		const View view = look();
		if (asked("show just this?"))
			return shows(view, screen_) ? "y" : "n";
		if (asked("Which picture"))
			return which_picture(view);
		if (asked("what is lit?"))
			return view.names.empty() ? "none" : join(view.names, "+");
		if (asked("anything at all lit?"))
			return view.names.empty() ? "n" : "y";
		if (asked("How many digits"))
			return count_digits(view);
		if (asked("Which digit is fully lit"))
			return full_digit(view);
		if (asked("Make them a bar?"))
			return bar_order(view);
		if (asked("match this picture?") || asked("Is the test pattern right?"))
			return differences(view);
		throw std::runtime_error("an unknown question: " + screen_);
	}

	std::unique_ptr<Simulator> simulator_;
	std::optional<BitBangWire> wire_;
	std::optional<Controller> controller_;
	std::size_t read_ = 0;
	std::string screen_;
};

} // namespace seglcd::mapping
