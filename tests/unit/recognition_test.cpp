// SPDX-License-Identifier: MIT
#include "cli/wizard/recognition.h"
#include "tests/unit/person.h"

#include <random>

namespace seglcd::mapping {
namespace {

/// What seven patterns can tell apart.
constexpr std::size_t provable_pairs = 126;

const std::vector<LibraryPanel> &library()
{
	static const std::vector<LibraryPanel> panels = load_library({SOURCE_DIR "/panels"});
	return panels;
}

/// The name of the panel that the glass is taken for, or "".
std::string taken_for(Person &person)
{
	Candidates candidates;
	for (const LibraryPanel &known : library())
		if (known.panel.digits.size() == person.truth.digits.size() &&
		    fits(known.panel, *find_chip(person.drive.chip), person.drive.geometry))
			candidates.push_back(&known);
	Dialog dialog(person, every_pair(), {});
	const LibraryPanel *known = recognise(dialog, candidates);
	EXPECT_LE(person.typed, 7U);
	return known ? known->name : "";
}

std::string taken_for(const PanelSpec &glass)
{
	Person person(glass);
	return taken_for(person);
}

template <typename Check>
void for_each_module(Check check)
{
	ASSERT_GT(library().size(), 20U);
	for (const LibraryPanel &known : library()) {
		SCOPED_TRACE(known.name);
		if (!known.panel.spec.pairs.empty())
			check(known.name, known.panel.spec);
	}
}

TEST(Recognition, KnowsEveryModule)
{
	for_each_module([](const std::string &name, const PanelSpec &spec) {
		EXPECT_EQ(taken_for(spec), name);
	});
}

TEST(Recognition, RefusesScrambledGlass)
{
	std::mt19937 random(1);
	for_each_module([&](const std::string & /*name*/, PanelSpec spec) {
		for (unsigned round = 0; round < 5; round++) {
			for (std::size_t i = spec.pairs.size(); i > 1; i--)
				std::swap(spec.pairs[i - 1].pair, spec.pairs[random() % i].pair);
			EXPECT_EQ(taken_for(spec), "");
		}
	});
}

TEST(Recognition, RefusesGlassWithTwoDigitsSwapped)
{
	const PanelSpec &spec =
		std::ranges::find(library(), "dm8ba10", &LibraryPanel::name)->panel.spec;
	for (const auto &[first, second] : {std::pair{1U, 9U}, {2U, 10U}, {1U, 10U}, {2U, 9U}}) {
		PanelSpec glass = spec;
		for (PairSpec &pair : glass.pairs) {
			const auto part = parse_part_name(pair.names[0]);
			if (part && (part->parts & all_strokes) != 0 &&
			    (part->digit == first || part->digit == second))
				pair.names[0].replace(0, std::to_string(part->digit).size(),
						      std::to_string(first + second - part->digit));
		}
		EXPECT_EQ(taken_for(glass), "") << first << " and " << second;
	}
}

TEST(Recognition, RefusesGlassWithOneSymbolMore)
{
	for_each_module([](const std::string & /*name*/, PanelSpec spec) {
		const Wiring pins{.geometry = Person(spec).drive.geometry};
		for (const Pair pair : pins.open_pairs()) {
			if (std::ranges::count(spec.pairs, pair, &PairSpec::pair) > 0)
				continue;
			spec.pairs.push_back({pair, {"extra"}});
			EXPECT_EQ(taken_for(spec), "");
			return;
		}
	});
}

/// Two pairs that every pattern lights alike could be swapped unseen. Where there are too many
/// pairs to avoid that, they must be too far apart for a slip in the wiring.
TEST(Recognition, TellsEachPairFromEveryOther)
{
	struct Recorder : Person {
		using Person::Person;
		void light(const Frame &frame) override
		{
			for (const PairSpec &spec : truth.spec.pairs)
				history[spec.pair] += frame.lit(spec.pair) ? '1' : '0';
			Person::light(frame);
		}
		std::map<Pair, std::string> history;
	};
	for_each_module([](const std::string &name, const PanelSpec &spec) {
		Recorder person(spec);
		ASSERT_EQ(taken_for(person), name);

		std::map<std::string, std::vector<Pair>> alike;
		for (const auto &[pair, history] : person.history) {
			EXPECT_THAT(history, testing::HasSubstr("1"));
			alike[history].push_back(pair);
		}
		EXPECT_GE(alike.size(), std::min(spec.pairs.size(), provable_pairs));
		for (const auto &[history, pairs] : alike)
			for (std::size_t i = 1; i < pairs.size(); i++)
				EXPECT_GE(pairs[i].seg - pairs[i - 1].seg, 8U) << history;
	});
}

} // namespace
} // namespace seglcd::mapping
