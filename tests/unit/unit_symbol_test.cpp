// SPDX-License-Identifier: MIT
// Units, labels and captions: what is spelled, and whose a symbol is.
#include "lib/panel/library.h"
#include "tests/unit/glass.h"

#include <cmath>
#include <gtest/gtest.h>

namespace seglcd::test {
namespace {

std::string seen_on(const char *shape, const Edit &edit)
{
	return TestCanvas(glass_like(shape)).draw(edit).seen();
}

TEST(SpelledUnit, GetsTheRoomThatTheNumberLeaves)
{
	EXPECT_EQ(seen_on("8 8 8. 8. 8. 8", {.number = 21.5, .unit = "°C"}), " 21.5°C");
	EXPECT_EQ(seen_on("8. 8. 8. 8.", {.number = 21.5, .unit = "℃"}), "21.5°");
	EXPECT_EQ(seen_on("8. 8. 8. 8.", {.number = -21.5, .unit = "°C"}), "-21.5");
	EXPECT_EQ(seen_on("8. 8. 8. 8.", {.number = 21.5, .unit = "kW"}), " 21.5");
	EXPECT_EQ(seen_on("8. 8. 8. 8.", {.number = 10, .unit = "s"}), " 10?");
	EXPECT_EQ(seen_on("8. 8. 8. 8.", {.number = NAN, .unit = "°C"}), "----");
}

TEST(Prefix, SavesANumberFromDashesOnlyIfTheNewUnitShows)
{
	const auto text = [](const char *shape, double value, const char *unit) {
		const Edit edit{.number = value, .unit = unit};
		const auto glass = glass_like(shape);
		std::string shown = TestCanvas(glass).draw(edit).text();
		EXPECT_EQ(measure(*glass, edit).dashes, shown.starts_with("--")) << shown;
		EXPECT_EQ(measure(*glass, edit).unit_shown, shown.back() > '9') << shown;
		return shown;
	};
	EXPECT_EQ(text("8. 8. 8. 8.", 9999, "W"), "9999");
	EXPECT_EQ(text("8. 8. 8. 8.", 12345, "W"), "12kW");
	EXPECT_EQ(text("8. 8. 8. 8.", 12345, "mV"), "12.3V");
	EXPECT_EQ(text("8. 8. 8. 8.", -1500, "W"), "-2kW");
	EXPECT_EQ(text("8. 8. 8. 8.", 654321, "W"), "0.7MW");
	EXPECT_EQ(text("8 8 8 8", 654321, "W"), "----");
	EXPECT_EQ(text("8 8 8 8", 999999, "W"), " 1MW");
	EXPECT_EQ(text("8. 8. 8. 8.", 12345, "rpm"), "----");
	EXPECT_EQ(text("8. 8. 8. 8.", 12345, "B/s"), "----");
}

TEST(Prefix, AloneIsALetterAfterThreeDigits)
{
	TestCanvas canvas(glass_like("8 8 8. 8. 8. 8"));
	for (const auto &[unit, strokes] :
	     {std::pair{"k", "acefg"}, {"M", "abcef"}, {"G", "acdef"}, {"T", "defg"}}) {
		for (const char *value : {"1.23", "12.3", "123"}) {
			const Edit edit{.number = std::stod(value), .unit = unit};
			EXPECT_EQ(trim(canvas.draw(edit).seen()), value + std::string("?"));
			EXPECT_EQ(lit_parts(canvas.panel(), canvas.at({}).frame, 6), strokes);
			EXPECT_TRUE(measure(canvas.panel(), edit).unit_shown);
		}
	}
}

TEST(Measure, TellsDashesAndWhetherTheWholeUnitShows)
{
	const std::tuple<double, const char *, bool, bool> cases[] = {
		{21, "°C", false, true},   {215, "°C", false, false}, {1234, "G", false, false},
		{12000, "W", false, true}, {12000, "G", true, false}, {NAN, "W", true, false},
		{5, "", false, false}};
	for (const auto &[value, unit, dashes, unit_shown] : cases) {
		const Measure found =
			measure(*glass_like("8 8 8 8"), {.number = value, .unit = unit});
		EXPECT_EQ(std::pair(found.dashes, found.unit_shown), std::pair(dashes, unit_shown))
			<< value << unit;
	}
}

TEST(Prefix, LightsItsSymbol)
{
	TestCanvas canvas(std::make_shared<Panel>(load_panel(SOURCE_DIR "/panels/lcm0844.toml")));
	const auto kilo = [&] {
		const Panel &panel = canvas.panel();
		return panel.shows(canvas.at({}).frame, panel.icons.at("unit_left_kilo_prefix"));
	};
	EXPECT_EQ(canvas.draw({.number = 999, .unit = "W"}).text(), "999");
	EXPECT_FALSE(kilo());
	EXPECT_EQ(canvas.draw({.number = 1234, .decimals = 0, .unit = "W"}).text(), "1.23");
	EXPECT_TRUE(kilo());
}

TEST(Label, IsShownOnlyIfItCostsTheContentNothing)
{
	const auto glass = glass_like("8. 8. 8. 8. 8. 8.");
	const auto seen = [&](Edit edit) {
		edit.label = "C";
		std::string text = TestCanvas(glass).draw(edit).seen();
		EXPECT_EQ(measure(*glass, edit).label_fits, trim(text).starts_with('C')) << text;
		return text;
	};
	EXPECT_EQ(seen({.number = -1.5}), " C -1.5");
	EXPECT_EQ(seen({.number = 21, .unit = "°C"}), "C 21°C");
	EXPECT_EQ(seen({.number = 21.5, .unit = "°C"}), " 21.5°C");
	EXPECT_EQ(seen({.number = 1.2345}), " 1.2345");
	EXPECT_EQ(seen({.number = NAN}), "------");
	EXPECT_EQ(seen({.text = "12"}), "C 12  ");
	EXPECT_EQ(seen({.text = "12345"}), "12345 ");
	EXPECT_EQ(seen({.clock = "1%n2"}), "C 1 2 ");
	EXPECT_EQ(measure(*glass, {.text = "123456789"}).scroll_steps, 3U);
	EXPECT_EQ(scroll_pass(3, 300).count(), 2600);
}

TEST(UnitPadAndLabel, NeedContentToGoWith)
{
	const auto error = [](const Edit &edit) { return error_of([&] { seen_on("8", edit); }); };
	EXPECT_EQ(error({.text = "1", .unit = "V"}), "unit for \"\" needs a number");
	EXPECT_EQ(error({.pad = 2}), "pad for \"\" needs a number");
	EXPECT_EQ(error({.label = "A"}), "label for \"\" needs text, a number or a clock");
	EXPECT_EQ(error({.number = 1, .unit = "a\nb"}),
		  "the unit \"a\\x0ab\" must be printable text of at most 32 bytes");
}

class UnitSymbol : public ::testing::Test {
protected:
	/// The first field's digits, and the lit icons.
	std::string seen(long long ms = 0) const
	{
		const Frame frame =
			render(std::array<const Canvas *, 2>{&base, &layer}, at_ms(ms)).frame;
		std::string text = read_glass(*glass, frame);
		text.pop_back();
		for (const auto &[name, element] : glass->icons)
			text += glass->shows(frame, element) ? " " + name : "";
		return text;
	}

	std::string after(const Edit &edit)
	{
		base.draw(edit);
		TestCanvas copy(glass);
		EXPECT_TRUE(copy.adopt(base.to_edits(), base.raw_pairs(), {}).empty());
		EXPECT_EQ(copy.to_edits(), base.to_edits());
		for (const long long ms : {0, 500})
			EXPECT_EQ(copy.at(at_ms(ms)).frame, base.at(at_ms(ms)).frame);
		return seen();
	}

	std::shared_ptr<const Panel> glass = glass_like("8. 8. 8. 8. 8", R"(
		SEG40 = ["stem", "c", "f", "v_and_a"]
		[[field]]
		name = "top"
		digits = [1, 2, 3, 4]
		units = { "°C" = "stem+c", "°F" = "stem+f", "V" = "v_and_a" }
		[[field]]
		name = "bottom"
		digits = [5]
		units = { "A" = "v_and_a" })");
	TestCanvas base{glass};
	TestCanvas layer{glass};
};

TEST_F(UnitSymbol, ComesAndGoesWithItsContent)
{
	EXPECT_EQ(after({.number = 21.5, .unit = "°C"}), " 21.5 c stem");
	EXPECT_EQ(after({.number = 7, .unit = "℉", .pad = 2, .label = "C"}), "C 07 f stem");
	EXPECT_EQ(after({.number_text = "9007199254740993e9", .unit = "V"}), "---- v_and_a");
	EXPECT_EQ(after({.number = 5, .unit = "v"}), "  5?");
	after({.number = 1, .unit = "V"});
	EXPECT_EQ(after({.number = 2}), "   2");
	after({.number = 1, .unit = "V"});
	EXPECT_EQ(after({.clear = true}), "    ");
}

TEST_F(UnitSymbol, ThatWasLitAsAnIconGivesWayOnlyToAUnit)
{
	after({.target = "c", .on = true});
	EXPECT_EQ(after({.number = 1}), "   1 c");
	EXPECT_EQ(after({.clear = true}), "     c");
	EXPECT_EQ(after({.number = 1, .unit = "°"}), "  1°");
	EXPECT_EQ(after({.target = "f", .on = true}), "  1° f");
	after({.target = "stem", .on = false});
	EXPECT_EQ(after({.number = 1, .unit = "°C"}), "   1 c stem");
}

TEST_F(UnitSymbol, IsCoveredWithItsContent)
{
	base.draw({.number = 21, .unit = "°C"}).draw({.target = "v_and_a", .on = true});
	layer.draw({.text = "5"});
	EXPECT_EQ(seen(), "5    v_and_a");
	layer.draw({.number = 70, .unit = "°F"});
	EXPECT_EQ(seen(), "  70 f stem");
	layer.clear();
	EXPECT_EQ(seen(), "  21 c stem v_and_a");
}

TEST_F(UnitSymbol, BlinksWithItsContent)
{
	after({.target = "v_and_a", .on = true});
	after({.number = 1, .blink = 1});
	EXPECT_EQ(seen(500), "     v_and_a");
	EXPECT_EQ(after({.number = 21, .unit = "°C"}), "  21 c stem");
	EXPECT_EQ(seen(500), "    ");
	after({.blink = 0});
	after({.target = "4", .blink = 1});
	EXPECT_EQ(seen(500), "  2  c stem");
	layer.draw({.blink = 1});
	EXPECT_EQ(seen(500), "    ");
}

TEST_F(UnitSymbol, ThatTwoFieldsShareIsLitOnlyIfRightForBoth)
{
	after({.number = 230, .unit = "V"});
	EXPECT_EQ(after({.target = "bottom", .number = 5, .unit = "A"}), " 230 v_and_a");
	EXPECT_EQ(after({.target = "bottom", .number = 5, .unit = "%"}), " 230");
	after({.number = 21, .unit = "°C"});
	EXPECT_EQ(after({.target = "bottom", .number = 5, .unit = "A"}), "  21 c stem");
}

TEST_F(UnitSymbol, ThatStaysDarkTurnsANumberThatNeedsItsPrefixIntoDashes)
{
	EXPECT_EQ(after({.number = 12345, .unit = "mV"}), "12.35 v_and_a");
	EXPECT_EQ(after({.target = "bottom", .number = 5, .unit = "%"}), "----");
	EXPECT_EQ(after({.target = "bottom", .number = 5, .unit = "A"}), "12.35 v_and_a");
}

TEST_F(UnitSymbol, SavesTextFromScrolling)
{
	EXPECT_EQ(after({.text = "21°C"}), "21°C");
	EXPECT_EQ(after({.text = "21.5 °C\n"}), "21.5  c stem");
	EXPECT_EQ(after({.text = "12345°C"}), "1234");
	EXPECT_EQ(after({.text = "123mV"}), "123?");
}

using Caption = UnitSymbol;
using Names = std::vector<std::string>;

TEST_F(Caption, IsLitBlinksAndGoesWithItsContent)
{
	after({.target = "c", .on = false});
	EXPECT_EQ(after({.number = 21, .icons = Names{"c", "Stem"}, .blink = 1}), "  21 c stem");
	EXPECT_EQ(seen(500), "    ");
	layer.draw({.text = "55"});
	EXPECT_EQ(seen(), "55  ");
	layer.clear();
	EXPECT_EQ(after({.text = "1", .icons = Names{"f"}}), "1    f");
	after({.target = "f", .on = true});
	after({.text = "2", .icons = Names{"f", "c"}});
	EXPECT_EQ(after({.clear = true}), "     f");
}

TEST_F(Caption, OfTwoFieldsIsSteadyOrDarkIfOneOfThemIsSteadyOrCovered)
{
	after({.number = 1, .icons = Names{"c"}, .blink = 1});
	after({.target = "bottom", .number = 2, .icons = Names{"c"}});
	EXPECT_EQ(seen(500), "     c");
	after({.target = "bottom", .blink = 1});
	EXPECT_EQ(seen(500), "    ");
	layer.draw({.target = "bottom", .text = "5"});
	EXPECT_EQ(seen(), "   1");
	layer.draw({.target = "bottom", .text = "5", .icons = Names{"c"}});
	EXPECT_EQ(seen(), "   1 c");
}

TEST_F(Caption, MustBeAnIconAndHaveContent)
{
	const auto error = [&](const Edit &edit) { return error_of([&] { base.draw(edit); }); };
	EXPECT_EQ(error({.text = "1", .icons = Names{"stern"}}),
		  "this glass has no icon \"stern\"; did you mean \"stem\"?");
	EXPECT_EQ(error({.text = "1", .icons = Names{"top"}}),
		  "\"top\" is a field, but a caption needs an icon or element");
	EXPECT_EQ(error({.icons = Names{"c"}}),
		  "icons for \"\" needs content to caption, such as text or a number");
}

TEST(DegreeSymbol, ServesATemperatureThatCannotBeSpelled)
{
	TestCanvas canvas(glass_like("8. 8. 8. 8.",
				     "SEG40 = ['degree', '', '', '']\n[[field]]\nname = 'v'\n"
				     "digits = [1, 2, 3, 4]\nunits = { '°' = 'degree' }"));
	EXPECT_EQ(canvas.draw({.number = 21.5, .unit = "°C"}).seen(), " 21.5");
	EXPECT_TRUE(canvas.at({}).frame.lit({40, 0}));
	EXPECT_EQ(canvas.draw({.number = 21, .unit = "°C"}).seen(), "21°C");
	EXPECT_FALSE(canvas.at({}).frame.lit({40, 0}));
}

} // namespace
} // namespace seglcd::test
