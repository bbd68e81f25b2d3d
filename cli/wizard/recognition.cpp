// SPDX-License-Identifier: MIT
#include "cli/wizard/recognition.h"

#include "cli/wizard/answer.h"
#include "cli/wizard/diagrams.h"
#include "lib/base/file.h"
#include "lib/base/text.h"
#include "lib/panel/library.h"
#include "lib/toml/toml_file.h"

#include <algorithm>
#include <unistd.h>

namespace seglcd::mapping {
namespace {

/// With the count of the digits, that makes eight answers. It tells 126 pairs apart.
constexpr std::size_t max_patterns = 7;

constexpr std::string_view pattern_help =
	"Now a few patterns, to check each stroke and symbol. In the lists, 3dp is the\n"
	"point after digit 3, and words are the library's names for symbols. Nothing\n"
	"else may be lit; ignore faint shadows.\n";

Observation observation_of(const PairSpec &pair)
{
	Observation observation;
	for (const std::string &name : pair.names) {
		if (const auto part = parse_part_name(name))
			observation.parts[part->digit] |= part->parts;
		else
			observation.icons.insert(name);
	}
	return observation;
}

/// A pattern that lights half of each set of pairs which the earlier ones have not told apart.
/// Nothing if each pair has been told from every other, from a dead one and from an unused one.
std::optional<Frame> next_pattern(const Panel &panel, const std::vector<Frame> &earlier)
{
	std::map<unsigned, std::vector<Pair>> alike; // By the patterns that lit them.
	// Past this many the patterns repeat, and in the file's order two digits would be lit
	// alike.
	constexpr std::size_t repeat = 1U << max_patterns;
	std::vector<PairSpec> specs = panel.spec.pairs;
	if (specs.size() > repeat)
		std::reverse(specs.begin(), specs.end() - repeat);
	for (const PairSpec &spec : specs) {
		unsigned history = 0;
		for (const Frame &frame : earlier)
			history = history << 1 | (frame.lit(spec.pair) ? 1 : 0);
		alike[history].push_back(spec.pair);
	}

	// Unused pairs are always lit, so that a glass which has more shows it.
	Frame pattern = every_pair();
	bool needed = false;
	for (const auto &[history, pairs] : alike) {
		const bool like_dead = history == 0;
		const bool like_unused = history + 1 == 1U << earlier.size();
		needed |= pairs.size() > 1 || like_dead || like_unused;
		const bool last_chance = like_dead && earlier.size() + 1 == max_patterns;
		for (std::size_t i = 0; i < pairs.size(); i++)
			pattern.set(pairs[i], last_chance || (i % 2 == 0) != like_unused);
	}
	return needed ? std::optional(pattern) : std::nullopt;
}

std::vector<Group> groups_of(const Panel &panel)
{
	std::vector<Group> groups;
	std::set<unsigned> placed;
	unsigned row = 0;
	std::optional<unsigned> last_row;
	for (const Field &field : panel.fields) {
		row += last_row && last_row == field.spec.row ? 0 : 1;
		last_row = field.spec.row;
		const std::size_t start = groups.size();
		for (const Digit &digit : field.digits) {
			if (!placed.insert(digit.number).second)
				continue;
			if (groups.size() == start ||
			    groups.back().first + groups.back().count != digit.number)
				groups.push_back({row, digit.number, 0});
			groups.back().count++;
		}
	}
	for (const auto &entry : panel.digits)
		if (!placed.contains(entry.first))
			groups.push_back({row + 1, entry.first, 1});
	return groups;
}

std::string picture_of(const Panel &panel, const Frame &frame, const TerminalStyle &style)
{
	std::vector<std::string> names;
	for (const PairSpec &spec : panel.spec.pairs)
		if (frame.lit(spec.pair))
			names.insert(names.end(), spec.names.begin(), spec.names.end());
	return draw_named(groups_of(panel), names, style);
}

/// Returns the candidates that would look as the glass does.
Candidates ask_pattern(Dialog &dialog, const Candidates &candidates, const Frame &frame, bool first)
{
	std::vector<std::string> pictures;
	std::vector<Candidates> looks;
	for (const LibraryPanel *candidate : candidates) {
		const std::string picture = picture_of(candidate->panel, frame, dialog.style());
		const std::size_t index = std::ranges::find(pictures, picture) - pictures.begin();
		if (index == pictures.size()) {
			pictures.push_back(picture);
			looks.emplace_back();
		}
		looks[index].push_back(candidate);
	}

	const bool several = pictures.size() > 1;
	Question question{.frame = frame,
			  .prompt =
				  several ? "Which picture does the glass show? (its number, or n)"
					  : "Does the glass show just this? (y or n)"};
	for (std::size_t i = 0; i < pictures.size(); i++) {
		const LibraryPanel &known = *looks[i][0];
		if (several || first)
			question.intro +=
				paragraph(fmt::format("{} {}: {}",
						      several ? fmt::format("Picture {},", i + 1)
							      : "It may be",
						      known.name, known.panel.spec.description),
					  dialog.style());
		question.intro += pictures[i];
	}
	question.help = std::string(pattern_help) + question.intro;
	if (first)
		question.intro = question.help;

	Candidates left;
	dialog.ask(question, [&](std::string_view text) {
		if (means_no(text))
			return;
		const unsigned number =
			several ? parse_unsigned(text).value_or(0) : parse_yes_no(text);
		if (number == 0 || number > looks.size())
			fail(Fault::invalid, "type 1 to {}, or n if it shows none", looks.size());
		left = looks[number - 1];
	});
	return left;
}

} // namespace

std::vector<LibraryPanel> load_library(const std::vector<std::string> &directories)
{
	std::map<std::string, LibraryPanel> found;
	for (const std::string &directory : directories) {
		if (::access(directory.c_str(), R_OK) < 0)
			continue;
		for (const auto &[name, path] : list_panels({directory})) {
			try {
				const std::string text = read_file(path);
				const Panel panel(parse_panel(parse_toml(text, path)));
				found.try_emplace(name, LibraryPanel{name, text, panel});
			} catch (const Error &) {
				// lcdctl panels reports it. It still hides a later one of its name.
				found.try_emplace(name);
			}
		}
	}
	std::vector<LibraryPanel> library;
	for (auto &[name, known] : found)
		if (name != "template" && !known.panel.elements.empty())
			library.push_back(std::move(known));
	return library;
}

bool fits(const Panel &panel, const Chip &chip, const Geometry &geometry)
{
	const Chip *own = panel.spec.chip ? find_chip(panel.spec.chip->value) : &chip;
	if (!own || own->ops != chip.ops ||
	    (panel.spec.bias && std::ranges::count(chip.biases, panel.spec.bias->value) == 0))
		return false;
	return std::ranges::all_of(panel.elements, [&](const Element &element) {
		return std::ranges::all_of(element.pairs,
					   [&](Pair pair) { return geometry.has(pair); });
	});
}

bool agrees(const Panel &panel, const Wiring &wiring)
{
	std::map<Pair, Observation> wired;
	for (const PairSpec &spec : panel.spec.pairs)
		wired[spec.pair] = observation_of(spec);
	// People make up their own names for symbols.
	return panel.digits.size() == wiring.digit_count() &&
	       std::ranges::all_of(wiring.known, [&](const auto &entry) {
		       const Observation &there = wired[entry.first];
		       return there.parts == entry.second.parts &&
			      there.icons.empty() == entry.second.icons.empty();
	       });
}

const LibraryPanel *recognise(Dialog &dialog, Candidates candidates,
			      const std::function<void(const LibraryPanel &)> &prepare)
{
	std::vector<Frame> shown;
	while (!candidates.empty()) {
		const auto pattern = next_pattern(candidates[0]->panel, shown);
		if (!pattern || shown.size() == max_patterns)
			return candidates[0];
		if (prepare)
			prepare(*candidates[0]);
		candidates = ask_pattern(dialog, candidates, *pattern, shown.empty());
		shown.push_back(*pattern);
	}
	return nullptr;
}

} // namespace seglcd::mapping
