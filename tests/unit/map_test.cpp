// SPDX-License-Identifier: MIT
#include "cli/wizard/install_steps.h"
#include "lib/base/file.h"
#include "lib/panel/library.h"
#include "tests/unit/person.h"

#include <random>

namespace seglcd::mapping {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

const char *const modules[] = {"dm8ba10",  "ht1621-4digit-degree", "lcm0844",
			       "lcm59011", "lywsd03mmc-b19",	   "mke-bu9796",
			       "pdc-6x1",  "sonoff-elite",	   "tesla-4dr821b",
			       "wifi-disp"};

PanelSpec module(const std::string &name)
{
	return load_panel(SOURCE_DIR "/panels/" + name + ".toml").spec;
}

/// A glass on an HT1621, from rows such as "1a 1b - 1dp" that start at SEG0.
PanelSpec glass_of(const std::vector<std::string> &rows)
{
	PanelSpec spec{.chip = {{"ht1621"}}};
	for (unsigned seg = 0; seg < rows.size(); seg++) {
		const auto cells = split(rows[seg], ' ');
		spec.commons.value = cells.size();
		for (unsigned com = 0; com < cells.size(); com++) {
			const auto names = split(cells[com], '+');
			if (cells[com] != "-")
				spec.pairs.push_back({{seg, com}, {names.begin(), names.end()}});
		}
	}
	return spec;
}

/// `digits` digits that are each wired as `rows`, where # is the digit's number.
PanelSpec repeated(unsigned digits, const std::vector<std::string> &rows)
{
	std::vector<std::string> all;
	for (unsigned digit = 1; digit <= digits; digit++) {
		for (std::string row : rows) {
			std::ranges::replace(row, '#', static_cast<char>('0' + digit));
			all.push_back(row);
		}
	}
	return glass_of(all);
}

/// The same on every platform, which std::shuffle is not.
template <typename T>
void scramble(std::vector<T> &items, std::mt19937 &random)
{
	for (std::size_t i = items.size(); i > 1; i--)
		std::swap(items[i - 1], items[random() % i]);
}

/// Deals the names of the pairs that `chosen` picks out anew among those pairs.
template <typename Choose>
void scramble_pairs(PanelSpec &spec, std::mt19937 &random, Choose chosen)
{
	std::vector<PairSpec *> picked;
	for (PairSpec &pair : spec.pairs)
		if (chosen(pair))
			picked.push_back(&pair);
	for (std::size_t i = picked.size(); i > 1; i--)
		std::swap(picked[i - 1]->names, picked[random() % i]->names);
}

std::map<std::string, std::vector<std::string>> bars_of(const PanelSpec &spec)
{
	std::map<std::string, std::vector<std::string>> bars;
	for (const BarSpec &bar : spec.bars)
		bars[bar.name] = bar.steps;
	return bars;
}

TEST(Map, RecoversEveryModuleWithinItsBudget)
{
	for (const std::string name : modules) {
		SCOPED_TRACE(name);
		Person person(module(name));
		const Panel made(person.map());
		EXPECT_EQ(wiring_of(made.spec), wiring_of(person.truth.spec));
		EXPECT_LE(person.typed, name == "pdc-6x1" ? 25 : person.budget())
			<< person.transcript;
		EXPECT_EQ(made.spec.chip->value, person.drive.chip);
		EXPECT_EQ(made.spec.bias->value, person.drive.bias);
		EXPECT_EQ(bars_of(made.spec), bars_of(person.truth.spec));
		ASSERT_EQ(made.fields.size(), person.truth.fields.size());
		for (std::size_t i = 0; i < made.fields.size(); i++) {
			EXPECT_EQ(made.fields[i].spec.digits, person.truth.fields[i].spec.digits);
			EXPECT_EQ(made.fields[i].spec.minus, person.truth.fields[i].spec.minus);
		}
		EXPECT_THAT(person.transcript, testing::Not(HasSubstr("Try again")));
		for (const std::string_view line : split(person.transcript, '\n'))
			EXPECT_LE(line.size(), 80U) << line;

		// The page's table is what the wizard takes today.
		EXPECT_THAT(read_file(SOURCE_DIR "/docs/mapping.md"),
			    HasSubstr(fmt::format("| `{}` | {} | {} |", name,
						  made.spec.pairs.size(), person.typed)));
	}
}

TEST(Map, PredictsForwardReversedTransposedAndThreePinWirings)
{
	const PanelSpec forward = repeated(8, {"#f #g #e #d", "#a #b #c -"});
	PanelSpec reversed = forward;
	PanelSpec transposed = forward;
	for (std::size_t i = 0; i < forward.pairs.size(); i++) {
		reversed.pairs[i].pair.seg = 15 - forward.pairs[i].pair.seg;
		const unsigned digit = i / 7;
		transposed.pairs[i].pair = {static_cast<unsigned>(digit / 4 * 7 + i % 7),
					    digit % 4};
	}
	const PanelSpec three_pin = repeated(8, {"#b #c -", "#a #g #d", "#f #e -"});
	// One answer for each of the 56 strokes would be far more.
	for (const PanelSpec &spec : {forward, reversed, transposed, three_pin}) {
		Person person(spec);
		person.expect_exact();
		EXPECT_LE(person.typed, spec.commons.value == 3 ? 40U : 30U) << person.transcript;
	}
}

void expect_exact_after_any_swap_in_digit_2(unsigned digits, const std::vector<std::string> &rows)
{
	const PanelSpec plain = repeated(digits, rows);
	const std::size_t each = plain.pairs.size() / digits;
	for (std::size_t i = each; i < 2 * each; i++) {
		for (std::size_t j = i + 1; j < 2 * each; j++) {
			PanelSpec spec = plain;
			std::swap(spec.pairs[i].names, spec.pairs[j].names);
			Person person(spec);
			person.expect_exact();
			EXPECT_THAT(person.transcript, HasSubstr("fully lit"));
		}
	}
}

TEST(Map, NoticesAnyTwoStrokesSwappedInAPredictedDigit)
{
	expect_exact_after_any_swap_in_digit_2(3, {"#f #g #e #d", "#a #b #c #dp"});
	expect_exact_after_any_swap_in_digit_2(
		2, {"#a1 #h #f #g1", "#m #l #e #d1", "#a2 #i #b #j", "#g2 #k #c #d2"});
}

TEST(Map, RecoversScrambles)
{
	std::vector<PanelSpec> specs;
	for (const char *name : modules)
		specs.push_back(module(name));
	for (unsigned seed = 0; seed < 40; seed++) {
		SCOPED_TRACE(seed);
		std::mt19937 random(seed);
		PanelSpec spec = specs[seed % specs.size()];
		const Geometry geometry = Person(spec).drive.geometry;
		const unsigned digit = 1 + random() % 4;
		std::vector<Pair> places = Wiring{.geometry = geometry}.open_pairs();
		std::vector<unsigned> segs;
		for (unsigned seg = geometry.first_seg; seg <= geometry.last_seg; seg++)
			segs.push_back(seg);
		scramble(places, random);
		scramble(segs, random);

		const unsigned kind = seed / specs.size() % 4;
		scramble_pairs(spec, random, [&](const PairSpec &pair) {
			const auto part = parse_part_name(pair.names[0]);
			return kind == 0 || (kind == 1 && part && part->digit == digit &&
					     (part->parts & all_strokes) != 0);
		});
		for (std::size_t i = 0; i < spec.pairs.size() && kind >= 2; i++) {
			Pair &pair = spec.pairs[i].pair;
			pair = kind == 2 ? places[i]
					 : Pair{segs[pair.seg - geometry.first_seg], pair.com};
		}
		Person(spec).expect_exact();
	}
}

TEST(Map, HandlesJoinedStrokesAndGlassWithoutDigits)
{
	// A clock's tens of hours, in a place where a whole digit is guessed.
	Person(glass_of({"2f 2g 2e 2d", "2a 2b 2c 2colon", "1f 1g 1e 1a+1d", "- 1b 1c pm"}))
		.expect_exact();
	Person(repeated(3, {"#a #h #f #g1", "#m #l #e #d", "#i #b #j -", "#g2 #k #c #dp"}))
		.expect_exact();
	Person(repeated(3, {"#f #g #e -", "#a+#d #b #c -"})).expect_exact();
	Person(glass_of({"stem+celsius+fahrenheit celsius", "fahrenheit main"})).expect_exact();
}

TEST(Map, SkipsAnUnusedComInBulk)
{
	Person person(repeated(8, {"#b #c #dp -", "#a #g #d -", "#f #e icon_#x -"}));
	person.expect_exact();
	EXPECT_THAT(person.transcript, testing::Not(HasSubstr("SEG9 COM3")));
}

TEST(Map, KeepsFieldAndBarNamesApartFromIcons)
{
	PanelSpec spec = glass_of({"1f 1g 1e 1d", "1a 1b 1c main", "tank tank_2 tank_10 tank_1"});
	spec.fields = {{.name = "digits", .digits = {1}}};
	spec.bars = {{.name = "level", .steps = {"tank_10", "tank_2", "tank_1"}}};
	const PanelSpec made = Person(spec).map();
	EXPECT_EQ(made.fields.at(0).name, "main_digits");
	EXPECT_EQ(made.bars.at(0).name, "tank_bar");
	EXPECT_THAT(made.bars.at(0).steps, ElementsAre("tank_10", "tank_2", "tank_1"));
}

TEST(Map, DeclaresUnitsForSymbolsNamedAfterThem)
{
	using Units = decltype(FieldSpec::units);
	PanelSpec spec = glass_of({"1f 1g 1e 1d", "1a 1b 1c celsius", "2f 2g 2e 2d",
				   "2a 2b 2c percent", "fahrenheit degree kelvin wifi"});
	Units units = {
		{"°C", {"celsius"}}, {"°F", {"fahrenheit"}}, {"°", {"degree"}}, {"%", {"percent"}}};
	spec.fields = {{.name = "both", .digits = {1, 2}}};
	EXPECT_EQ(Person(spec).map().fields.at(0).units, units);

	spec.fields = {{.name = "one", .digits = {1}}, {.name = "two", .digits = {2}}};
	const PanelSpec made = Person(spec).map();
	units.erase("%");
	EXPECT_EQ(made.fields.at(0).units, units);
	EXPECT_EQ(made.fields.at(1).units, (Units{{"%", {"percent"}}}));
}

TEST(Map, ExplainsABadAnswerAndAsksAgain)
{
	const std::string pair = "SEG0 COM1:";
	const std::string cases[][3] = {
		{"How many", "six", "\"six\" is not a count"},
		{"How many", "888888", "not what they show"},
		{"How many", "4/", "a count for each row"},
		{"How many", "undo", "no answer to take back"},
		{pair, "", "type an answer"},
		{pair, "c", "digit's position first"},
		{pair, "c6", "digit's position first"},
		{pair, "6", "such as 6a"},
		{pair, "6z", "\"z\" is no stroke"},
		{pair, "7c", "there is no digit 7"},
		{pair, "0dp", "digits count from 1"},
		{pair, "y", "name what is lit"},
		{pair, "+", "give 1 to 16 names"},
		{pair, "low battery", "low_battery"},
		{pair, "\x1b[A", "\\x1b[a\" cannot be a name"},
		{pair, std::string(41, 'x'), "at most 40"},
		{pair, std::string(201, 'x'), "at most 200"},
		{pair, "undo it", "undo and a number"},
		{"fully lit", "y", "the position of the digit"},
		{"fully lit", "6", "digit 6 is on other pins"},
		{"this picture", "7", "there is no digit 7"},
		{"anything at all", "maybe", "type y or n"},
		{"a bar?", "3", "type y, n or r"},
		{"pattern right", "n", "say what is wrong"},
		{"pattern right", "wifi", "no pair is named \"wifi\""},
	};
	for (const auto &[trigger, line, explanation] : cases) {
		Person person(module("pdc-6x1"));
		person.slips[trigger] = {line};
		person.expect_exact();
		std::ranges::replace(person.transcript, '\n', ' ');
		EXPECT_THAT(person.transcript, HasSubstr(explanation));
		EXPECT_EQ(person.typed, person.saved.size() + 1) << line;
	}
}

TEST(Map, RefusesADigitThatThePictureDoesNotCheck)
{
	// Its first digit is a half digit.
	Person person(module("mke-bu9796"));
	person.slips["this picture"] = {"1"};
	person.expect_exact();
	EXPECT_THAT(person.transcript, HasSubstr("digit 1 is not being checked"));
	EXPECT_EQ(person.typed, person.saved.size() + 1);
}

TEST(Map, TakesOtherSpellings)
{
	Person person(module("mke-bu9796"));
	person.slips = {
		{"SEG0 COM0:", {" 5F\r"}}, {"SEG0 COM3:", {"4."}}, {"SEG8 COM2:", {"1b, 1c"}}};
	person.expect_exact();
	EXPECT_EQ(person.typed, person.saved.size());
}

TEST(Map, ShowsHelpAndTheWholeGlassOnRequest)
{
	Person person(module("pdc-6x1"));
	person.slips = {{"SEG0 COM2:", {"all"}}, {"How many", {"?"}}};
	person.expect_exact();
	EXPECT_EQ(person.names_when_all_lit, 48U);
	EXPECT_THAT(person.transcript, HasSubstr("check the power"));
	EXPECT_EQ(person.typed, person.saved.size() + 3);
}

TEST(Map, UndoTakesBackAnswers)
{
	Person person(module("pdc-6x1"));
	person.slips = {{"SEG0 COM0:", {"4dp"}},
			{"SEG0 COM1:", {"undo"}},
			{"fully lit", {"undo 3"}},
			{"a bar?", {"undo all"}}};
	person.expect_exact();
	EXPECT_THAT(person.transcript, HasSubstr("Took back \"4dp\""));
	EXPECT_THAT(person.transcript, HasSubstr("Took back 3 answers"));
	EXPECT_THAT(person.transcript, HasSubstr("Took back 23 answers"));
}

TEST(Map, SaysOnceThatAWordWasTakenForASymbol)
{
	Person person(module("pdc-6x1"));
	person.slips = {{"SEG0 COM0:", {"nome"}}, {"SEG0 COM2:", {"undo"}}};
	person.slips["Took back \"6c\""] = {"undo1"};
	person.expect_exact();
	const std::size_t first = person.transcript.find("New symbol: nome\n");
	EXPECT_NE(first, std::string::npos);
	EXPECT_EQ(person.transcript.rfind("New symbol: nome\n"), first);
}

TEST(Map, ResumesAfterAnyAnswer)
{
	const PanelSpec spec = module("pdc-6x1");
	Person straight(spec);
	straight.map();
	for (unsigned count = 0; count < straight.typed; count++) {
		Person first(spec);
		first.leave_after = count;
		ASSERT_FALSE(map_glass(first, first.drive));
		Person second(spec);
		second.map(first.saved);
		EXPECT_EQ(second.result, straight.result);
		EXPECT_EQ(second.typed, straight.typed - count);
	}
}

TEST(Map, DropsSavedAnswersFromTheFirstThatDoesNotFit)
{
	Person first(module("pdc-6x1"));
	first.map();
	first.saved[5].question++;
	Person second(first.truth.spec);
	second.map(first.saved);
	EXPECT_THAT(second.transcript, HasSubstr("Saved answer 6 does not fit"));
	EXPECT_EQ(second.typed, first.typed - 5);
	EXPECT_EQ(second.result, first.result);
}

TEST(Map, MendsAStrokeThatWasNamedTwice)
{
	// The truth is 6c on SEG0 COM1 and 6b on SEG0 COM2.
	for (const auto &[trigger, line] : {std::pair{"SEG0 COM1:", "6b"}, {"SEG0 COM2:", "6c"}}) {
		Person person(module("pdc-6x1"));
		person.slips[trigger] = {line};
		person.expect_exact();
		EXPECT_THAT(person.transcript, HasSubstr("is on SEG0 COM1 already"));
	}
}

TEST(Map, NoticesStrokesThatThePersonMixedUpInTheFirstDigit)
{
	// The test pattern has a 6 there, which lights both.
	Person person(module("pdc-6x1"));
	person.slips = {{"SEG0 COM1:", {"6e"}}, {"SEG1 COM1:", {"6c"}}};
	person.expect_exact();
	EXPECT_LE(person.typed, 45U) << "it should predict again from the mended digit";
}

TEST(Map, TheTestPatternBringsOutMistakes)
{
	Person overlooked(module("pdc-6x1"));
	overlooked.slips["SEG8 COM0:"] = {"none"};
	overlooked.expect_exact();

	Person swapped(module("pdc-6x1"));
	swapped.slips = {{"SEG0 COM1:", {"6b"}}, {"SEG0 COM2:", {"6c"}}};
	swapped.expect_exact();

	Person misnamed(module("pdc-6x1"));
	misnamed.slips = {{"SEG8 COM0:", {"batery2"}}, {"pattern right", {"batery2"}}};
	EXPECT_TRUE(same_panel({.bars = misnamed.map().bars}, {.bars = misnamed.truth.spec.bars}));
}

// An error here would come again with each resume, and leave no question at which to undo.
TEST(Map, AnyAnswersLeadToAQuestionOrAValidFile)
{
	const char *const words[] = {"y",    "n",    "n",     "n",	   "r",	      "1",
				     "2",    "3",    "1/2",   "1a",	   "1b",      "2a1",
				     "2h",   "1dp",  "2:",    "1b+2b",	   "main",    "top",
				     "top1", "top2", "minus", "minus2+1g", "missing", "undo"};
	unsigned files = 0;
	for (unsigned seed = 0; seed < 20; seed++) {
		SCOPED_TRACE(seed);
		std::mt19937 random(seed);
		Person person(glass_of({"- -"}));
		person.drive.geometry.last_seg = 5;
		person.leave_after = 100;
		for (unsigned i = 0; i < person.leave_after; i++)
			person.slips[""].emplace_back(words[random() % std::size(words)]);
		ASSERT_NO_THROW(files += map_glass(person, person.drive) ? 1 : 0)
			<< person.transcript;
	}
	EXPECT_GT(files, 0U);
}

TEST(Map, StartsOverIfNothingWasSeen)
{
	Person person(glass_of({"- bell"}));
	person.slips["SEG0 COM1:"] = {"none"};
	person.expect_exact();
	EXPECT_THAT(person.transcript, HasSubstr("No pair lit anything"));
}

TEST(Map, AdvisesACopyOnlyIfTheServiceCannotReadTheFile)
{
	const std::string home =
		install_steps(Reader::service, "meter", "/home/pi/pi's lcd/a.toml");
	EXPECT_THAT(home, HasSubstr("sudo install -D -m 644 '/home/pi/pi'\\''s lcd/a.toml' "
				    "/etc/seglcd/panels/a.toml\n"));
	EXPECT_THAT(home, HasSubstr("[display.meter] in /etc/seglcd/seglcd.toml"));
	EXPECT_THAT(home, HasSubstr("panel = \"/etc/seglcd/panels/a.toml\"\n"));
	EXPECT_THAT(install_steps(Reader::remote, "meter", "/etc/seglcd/a.toml"),
		    HasSubstr("Copy it to /etc/seglcd/panels/a.toml on that machine"));

	for (const Reader reader : {Reader::service, Reader::user}) {
		const std::string path = reader == Reader::user ? "/tmp/a" : "/etc/seglcd/a.toml";
		const std::string text = install_steps(reader, "meter", path);
		EXPECT_THAT(text, testing::Not(HasSubstr("Copy")));
		EXPECT_THAT(text, HasSubstr("panel = \"" + path + "\"\n"));
	}
}

} // namespace
} // namespace seglcd::mapping
