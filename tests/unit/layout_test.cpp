// SPDX-License-Identifier: MIT
#include "tests/unit/glass.h"

#include "lib/panel/library.h"
#include "lib/render/font.h"

#include <climits>
#include <cmath>
#include <gtest/gtest.h>
#include <set>

namespace seglcd::test {
namespace {

using namespace std::chrono_literals;

constexpr const char *all_points = "8. 8. 8. 8.";
constexpr const char *pdc = "8 8 8. 8. 8. 8";
constexpr const char *two_points = "8. 8. 8 8";
constexpr const char *colon_only = "8 8: 8 8";
constexpr const char *half = "1 8 8 8";

/// What a person reads. The Text property must say the same.
std::string shown(const char *shape, const Edit &edit, long long ms = 0)
{
	TestCanvas canvas(glass_like(shape));
	canvas.draw(edit);
	EXPECT_EQ(canvas.text(ms), canvas.seen(ms));
	return canvas.seen(ms);
}

std::string number(const char *shape, double value, int decimals = -1)
{
	return shown(shape, {.number = value, .decimals = decimals});
}

std::string text(const char *shape, const char *words, long long ms = 0)
{
	return shown(shape, {.text = words}, ms);
}

TEST(Numbers, AreRoundedFromTheirDecimalSpelling)
{
	EXPECT_EQ(number(all_points, 0.05), " 0.05");
	EXPECT_EQ(number(all_points, 37.10, 2), "37.10");
	EXPECT_EQ(number(all_points, 1234.56), "1235");
	EXPECT_EQ(number(all_points, 9.9996), "10.00");
	EXPECT_EQ(number(all_points, 1.005, 2), " 1.01");
	EXPECT_EQ(number(all_points, -2.5, 0), "  -3");
	EXPECT_EQ(number(all_points, 5e-324), "0.000");
	EXPECT_EQ(number(all_points, 7, INT_MAX), "7.000");
}

TEST(Numbers, KeepTheDigitsThatWereTyped)
{
	const std::string twenty = join(std::vector<std::string>(20, "8."), " ");
	EXPECT_EQ(shown(twenty.c_str(), {.number_text = "9007199254740993"}),
		  "    9007199254740993");
	EXPECT_EQ(shown(all_points, {.number_text = "0.49999999999999999999", .decimals = 0}),
		  "   0");
	EXPECT_EQ(shown(all_points, {.number_text = "1e999"}), "----");
	EXPECT_EQ(error_of([] { shown(all_points, {.number_text = "1 V"}); }),
		  "\"1 V\" is not a number");
}

TEST(Numbers, ArePaddedWithWhatRoomIsLeft)
{
	EXPECT_EQ(shown(all_points, {.number = -7, .pad = 3}), "-007");
	EXPECT_EQ(shown(all_points, {.number = -7, .pad = UINT_MAX}), "-007");
	EXPECT_EQ(shown(all_points, {.number = 1.25, .pad = 4}), "01.25");
	EXPECT_EQ(shown(all_points, {.number = 1234, .pad = 2}), "1234");
	EXPECT_EQ(shown(all_points, {.number = 7, .unit = "°C", .pad = 3}), "007°");
	EXPECT_EQ(shown(half, {.number = 7, .pad = 4}), " 007");
}

TEST(Numbers, HaveNoNegativeZero)
{
	EXPECT_EQ(number(all_points, -0.04, 1), "  0.0");
	EXPECT_EQ(number(all_points, -0.0), "   0");
}

TEST(Numbers, ThatCannotBeShownGiveDashes)
{
	for (const double value : {9999.6, -1000.0, 1e308, double{NAN}, double{-INFINITY}})
		EXPECT_EQ(number(all_points, value), "----") << value;
}

TEST(Numbers, GoWhereThePointIs)
{
	EXPECT_EQ(number(pdc, 1.23456), "  1.235");
	EXPECT_EQ(number(two_points, 23.5), "23.5 ");
	EXPECT_EQ(number(two_points, 1.5), " 1.5 ");
	EXPECT_EQ(number(colon_only, 29.65), "  30");
}

TEST(Numbers, StepPastAHalfDigit)
{
	EXPECT_EQ(number(half, 1999), "1999");
	EXPECT_EQ(number(half, 2000), " ---");
	EXPECT_EQ(number(half, -999), " ---");
	EXPECT_EQ(number("8 8 1 8", 23), "23  ");
	EXPECT_EQ(number("8 8 1 8", 234), "23 4");
}

TEST(Numbers, UseTheMinusIcon)
{
	TestCanvas canvas(glass_like(
		all_points, "SEG40 = ['sign', '', '', '']\n"
			    "[[field]]\nname = 'v'\ndigits = [1, 2, 3, 4]\nminus = 'sign'"));
	const auto sign = [&] { return canvas.at({}).frame.lit({40, 0}); };
	EXPECT_EQ(canvas.draw({.number = -12.34}).seen(), "12.34");
	EXPECT_TRUE(sign());
	EXPECT_EQ(canvas.text(), "-12.34");
	EXPECT_EQ(canvas.draw({.number = -0.0001}).seen(), "0.000");
	EXPECT_FALSE(sign());
	EXPECT_EQ(canvas.draw({.number = -1e4}).seen(), "----");
	EXPECT_FALSE(sign());
	EXPECT_EQ(canvas.draw({.text = "-1234"}).seen(), "1234");
	EXPECT_TRUE(sign());
}

TEST(Marks, LightThePointOfTheDigitBefore)
{
	EXPECT_EQ(text(all_points, "8.8.8.8."), "8.8.8.8.");
	EXPECT_EQ(text(all_points, ".5"), " .5  ");
	EXPECT_EQ(text(all_points, "1..2"), "1. .2 ");
	EXPECT_EQ(text(all_points, "1,5"), "1.5  ");
	EXPECT_EQ(text(all_points, "21°C"), "21°C");
}

TEST(Marks, MakeTextSlide)
{
	EXPECT_EQ(text(pdc, "1.5"), "  1.5  ");
	EXPECT_EQ(text(pdc, "12:36"), " 12.36 ");
	EXPECT_EQ(text(pdc, "10.0.0.7"), " 10.0.0.7");
	EXPECT_EQ(shown(pdc, {.text = "1.5", .align = "right"}), "    1.5");
	EXPECT_EQ(shown(pdc, {.text = "12", .align = "center"}), "  12  ");
	EXPECT_EQ(text(half, "23"), " 23 ");
}

TEST(Marks, TakeADigitWhereTheGlassHasNoPlace)
{
	EXPECT_EQ(text(colon_only, "2.5"), "2_5 ");
	EXPECT_EQ(text(colon_only, ".5"), "_5  ");
	EXPECT_EQ(text("8 8 8 8", "1:2"), "1-2 ");
	EXPECT_EQ(text("8: 8 8. 8 8 8", "123:4"), "123-4 ");
	EXPECT_EQ(text("8. 8 8 8", "1.2.3"), "1_2_");
}

TEST(Marks, AreDrawnInOneWayThroughoutAText)
{
	EXPECT_EQ(text(pdc, "1:05:09"), "1-05-0");
	EXPECT_EQ(text(pdc, "1:05:09", 1000), " 05-09");
	EXPECT_EQ(text("8 8: 8 8 8 8", "1:2:3"), "1-2-3 ");
	EXPECT_EQ(text("8 8: 8 8 8 8", "1:2.3"), " 1:2_3 ");
}

TEST(Letters, BesideANumberNeverHaveANumeralsShape)
{
	// The reader has ? for whatever is no numeral.
	const auto seen = [](const char *words) {
		return std::string(trim(
			TestCanvas(glass_like("8. 8 8 8 8 8 8")).draw({.text = words}).seen()));
	};
	for (const char *words : {"10s", "10S", "10O", "10Z", "10z"})
		EXPECT_EQ(seen(words), "10?") << words;
	EXPECT_EQ(seen("O1"), "?1");
	EXPECT_EQ(seen("1.S"), "1.?");
	EXPECT_EQ(seen("10 s"), "10 ?");
	EXPECT_EQ(seen("SOS"), "505");
	EXPECT_EQ(seen("HELLO 1"), "????0 1");

	const auto glass = glass_like("8 8");
	for (const auto &[words, parts] : {std::pair{"1O", "cdeg"}, {"1s", "acdf"}, {"1l", "def"}})
		EXPECT_EQ(
			lit_parts(*glass, TestCanvas(glass).draw({.text = words}).at({}).frame, 2),
			parts);
}

TEST(Clock, ShowsItsLeadingZeros)
{
	::setenv("TZ", "UTC", 1);
	TestCanvas canvas(glass_like(colon_only));
	const Now five_past{{}, std::chrono::system_clock::time_point(5min)};
	EXPECT_EQ(read_glass(canvas.panel(), canvas.draw({.clock = "%H:%M"}).at(five_past).frame),
		  "00:05");
}

TEST(Clock, ThatWillAlwaysScrollGetsAFormatThatFits)
{
	::setenv("TZ", "UTC", 1);
	const auto advice = [](const char *shape, const char *format) {
		return clock_advice(*glass_like(shape), {.clock = format});
	};
	EXPECT_TRUE(advice(pdc, "%H:%M:%S").ends_with("always scroll; \"%H:%M\" fits"));
	EXPECT_TRUE(advice(all_points, "%F").ends_with("always scroll; \"%d.%m\" fits"));
	EXPECT_TRUE(advice("8", "%R").ends_with("always scroll"));
	EXPECT_EQ(advice(pdc, "%H:%M"), "");
	EXPECT_EQ(advice(pdc, "%A"), "");
}

TEST(Durations, TakeTheFinestFormThatFits)
{
	const auto text = [](const char *shape, double seconds) {
		return TestCanvas(glass_like(shape)).draw({.seconds = seconds}).text();
	};
	EXPECT_EQ(text(colon_only, 59.9), " 0:59");
	EXPECT_EQ(text(colon_only, 3599), "59:59");
	EXPECT_EQ(text(colon_only, 5400), "1h30");
	EXPECT_EQ(text(colon_only, 27 * 3600), " 27h");
	EXPECT_EQ(text(colon_only, 76 * 3600), "  3d");
	EXPECT_EQ(text(pdc, 76 * 3600), " 3d04h");
	EXPECT_EQ(text(pdc, 3909), "  1h05");
	EXPECT_EQ(text("8 8: 8 8: 8 8", 3909), " 1:05:09");
	for (const double seconds : {-1.0, 1000 * 86400.0, 1e300, double{NAN}}) {
		EXPECT_EQ(text(colon_only, seconds), "----") << seconds;
		EXPECT_TRUE(measure(*glass_like(colon_only), {.seconds = seconds}).dashes);
	}
	EXPECT_EQ(shown(pdc, {.seconds = 61, .label = "C"}), " C 1.01");
}

TEST(Durations, CountDownToZeroAndStayThere)
{
	TestCanvas canvas(glass_like(colon_only));
	canvas.draw({.seconds = 300, .count = -1}, 123456789);
	EXPECT_EQ(canvas.seen(123456789 + 999), " 5:00");
	EXPECT_EQ(canvas.draw({.align = "right"}, 123457000).seen(123457789), " 4:59");
	EXPECT_EQ(canvas.seen(123456789 + 299999), " 0:01");
	EXPECT_EQ(canvas.seen(999999999), " 0:00");
	EXPECT_EQ(canvas.at(at_ms(123456789 + 300000)).until, never);
	EXPECT_FALSE(canvas.at({}).follows_clock);
	const Now clock_was_set{at_ms(123457789).steady,
				std::chrono::system_clock::time_point(99h)};
	EXPECT_EQ(canvas.at(clock_was_set).text[0], " 4:59");

	TestCanvas copy(glass_like(colon_only));
	copy.adopt(canvas.to_edits(), {}, at_ms(123500000).steady);
	EXPECT_EQ(copy.to_edits(Canvas::Bars::as_steps, at_ms(123556789).steady)[0].seconds, 200);
	EXPECT_EQ(error_of([&] { canvas.draw({.count = 1}); }), "count for \"\" needs seconds");
	EXPECT_EQ(error_of([&] { canvas.draw({.seconds = 1, .count = 2}); }),
		  "count is 2, but must be -1 (down), 0 (still) or 1 (up)");
}

TEST(Scrolling, RestsAtBothEndsAndStepsEvenly)
{
	const std::pair<int, const char *> timeline[] = {
		{0, "1234"},	{999, "1234"},	{1000, "2345"}, {1299, "2345"}, {1300, "3456"},
		{1600, "4567"}, {2599, "4567"}, {2600, "1234"}, {3600, "2345"}};
	for (const auto &[ms, window] : timeline)
		EXPECT_EQ(text(all_points, "1234567", ms), window) << ms;

	TestCanvas canvas(glass_like(all_points));
	EXPECT_EQ(canvas.draw({.text = "1234567", .scroll_ms = 50}).at(at_ms(1020)).until,
		  at_ms(1050).steady);
	EXPECT_EQ(canvas.draw({.text = "1234"}).at(at_ms(1020)).until, never);
}

TEST(Scrolling, OfOneRepeatedDigitEndsInABlankSoThatItShows)
{
	TestCanvas canvas(glass_like(all_points));
	canvas.draw({.text = "11111"});
	EXPECT_EQ(canvas.seen(1000), "1111");
	EXPECT_EQ(canvas.seen(1300), "111 ");
}

TEST(Scrolling, CarriesOnWhenTheTextIsReplacedBeforeItsPassIsOver)
{
	TestCanvas canvas(glass_like(all_points));
	canvas.draw({.text = "12341"});
	EXPECT_EQ(canvas.draw({.text = "12342"}, 900).seen(1000), "2342");
	EXPECT_EQ(canvas.draw({.text = "12343", .clear = true}, 1100).seen(2099), "1234");
	EXPECT_EQ(canvas.seen(2100), "2343");
	// That text has had its 2 s, and so has the pause that follows the next.
	EXPECT_EQ(canvas.draw({.text = "12344"}, 4500).seen(5499), "1234");
	canvas.draw({.number = 1}, 5600).draw({.number = 2}, 6600);
	EXPECT_EQ(canvas.draw({.text = "12345"}, 7600).seen(7600), "1234");
}

TEST(Scrolling, KeepsItsPlaceWhenTheTextGrowsInALaterPass)
{
	TestCanvas canvas(glass_like(all_points));
	canvas.draw({.text = "12341"}).draw({.text = "12342"}, 1500);
	EXPECT_EQ(canvas.draw({.text = "123456789"}, 2500).seen(2500), "1234");
}

TEST(Scrolling, RestsOnNoPartOfANumberThatWouldFitAndOnNoFalseMinus)
{
	const std::tuple<const char *, const char *, const char *, const char *> cases[] = {
		{"8 8 8 8 8", "VOL 45", "VOL  ", "OL 45"},
		{"8 8 8 8 8", "45 VOL", "45 VO", "  VOL"},
		{"8 8 8 8 8", "t -12 C", "t -12", "-12 C"},
		{"8 8 8 8 8", "-12 deg", "-12 d", "  deg"},
		{pdc, "0:59:59", "0-59-5", " 59-59"},
		{pdc, "IP 10.0.0.7", "IP    ", " 10.0.0.7"},
		{all_points, "at 21.5 C", "at  ", "   C"},
		{all_points, "2026-12-24", "2026", "  24"},
		{all_points, "5°-10°", "5°- ", " 10°"},
		{all_points, "AB - 5", "AB -", "   5"},
		{all_points, "t -1234 AbC", "t   ", " AbC"},
		{all_points, "12345-AB", "1234", "5-AB"},
		{"8 8 8 8", ":12345", " 123", "2345"}};
	for (const auto &[shape, words, start, end] : cases) {
		TestCanvas canvas(glass_like(shape));
		const auto pass =
			scroll_pass(measure(canvas.panel(), {.text = words}).scroll_steps, 300);
		EXPECT_EQ(canvas.draw({.text = words}).text(), start) << words;
		EXPECT_EQ(canvas.text(pass.count() - 1), end) << words;
	}
}

TEST(Scrolling, StartsOverForOtherWordsButNotForOtherNumbers)
{
	TestCanvas canvas(glass_like(all_points));
	canvas.draw({.text = "Abbey Road 0:09"});
	for (int second = 1; second < 60; second++)
		canvas.draw({.text = fmt::format("Abbey Road 1:{:02}", second)}, 1000 * second);
	EXPECT_EQ(canvas.draw({.text = "Help me now 0:00"}, 60000).text(60999), "Help");
	EXPECT_EQ(canvas.draw({.text = "Let it be 0:09"}, 62000).text(62999), "Let ");
	EXPECT_EQ(canvas.draw({.text = "Let it be 0:10"}, 63000).text(63000), "et i");
}

TEST(Scrolling, ReachesTheEndOfATextWhoseWordsKeepChanging)
{
	TestCanvas canvas(glass_like(all_points));
	const char *winds[] = {"wind N calm", "wind NE calm", "wind ENE calm"};
	unsigned ends = 0;
	for (int round = 0; round < 60; round++)
		if (canvas.draw({.text = winds[round % 3]}, 500 * round).text(500 * round) ==
		    "calm")
			ends++;
	EXPECT_GE(ends, 4U);
}

TEST(Scrolling, SpellsOutMarksThatSomeDigitLacks)
{
	EXPECT_EQ(text(pdc, "10.0.0.77"), "10_0_0");
	EXPECT_EQ(text(pdc, "10.0.0.77", 1600), "0_0_77");
	EXPECT_EQ(text("8. 8. 8. 8", "1234.56"), "1234");
	EXPECT_EQ(text("8. 8. 8. 8", "1234.56", 1000), "234.5");
	EXPECT_EQ(text("8. 8. 8. 8", "12345.", 1300), "345. ");
	EXPECT_EQ(text(half, "12345", 1000), " 234");
}

TEST(Font, StripsAccentsAndNeverInventsADigit)
{
	EXPECT_EQ(to_font_text("\u22125º Łø"), U"-5° Lo");
	EXPECT_EQ(to_font_text("Ærø café\u0301 ñ"), U"\uFFFDro cafe n");
	EXPECT_EQ(to_font_text("21℃ −5"), U"21°C -5");
	EXPECT_EQ(to_font_text("2² 1½ 日\x1b"), U"2\uFFFD 1\uFFFD \uFFFD\uFFFD");
	EXPECT_EQ(TestCanvas(glass_like("8")).draw({.text = "日"}).seen(), "?");
}

TEST(Font, DropsNothingThatChangesTheSense)
{
	EXPECT_EQ(to_font_text("≠5 =\u03385 ≮5 5´"), U"\uFFFD5 =\uFFFD5 \uFFFD5 5\uFFFD");
	EXPECT_EQ(to_font_text("\r1\r2\r\n3\r"), U"1\n2\n3");
	EXPECT_EQ(text(all_points, "1\r2"), "1 2 ");
	EXPECT_EQ(to_font_text("Maß"), U"Mass");
	EXPECT_EQ(to_font_text("\uFEFF1\u20632 \u00AD5 a\u00ADb"), U"1\uFFFD2 \uFFFD5 ab");
}

TEST(Font, OfOnesOwnComesFirstWhereTheDigitCanDrawIt)
{
	PanelSpec spec = glass_like("1 8 8")->spec;
	for (const auto &[character, glyph] : {std::pair("7", "a+b+c+f"),
					       {"1", "e+f"},
					       {"Ω", "a+b+f+g"},
					       {"2", "h"},
					       {"g", "a+b+c+d+f+g"},
					       {"n", "a+b+c+f"}})
		add_glyph(spec.font, character, glyph);
	TestCanvas canvas(std::make_shared<Panel>(spec));
	const auto strokes_of = [&](const Edit &edit, unsigned digit) {
		return lit_parts(canvas.panel(), canvas.draw(edit).at({}).frame, digit);
	};
	EXPECT_EQ(strokes_of({.number = 7}, 3), "abcf");
	EXPECT_EQ(strokes_of({.number = 111}, 3), "ef");
	EXPECT_EQ(strokes_of({.number = 111}, 1), "bc");
	EXPECT_EQ(strokes_of({.number = 2}, 3), "abdeg");
	EXPECT_EQ(canvas.draw({.number = 5, .unit = "Ω"}).text(), " 5Ω");
	EXPECT_EQ(canvas.seen(), " 5°");
	EXPECT_EQ(canvas.draw({.text = "ω"}).text(), " \uFFFD ");

	// These have the shapes of a 9 and of the user's own 7.
	EXPECT_EQ(strokes_of({.text = "go"}, 2), "abcdfg");
	EXPECT_EQ(strokes_of({.number = 5, .unit = "g"}, 3), "acdef");
	EXPECT_EQ(strokes_of({.text = "5n"}, 3), "ceg");
}

TEST(Font, HasEveryPrintableCharacterOnEveryKindOfDigit)
{
	const auto fourteen = panel_from(
		"commons = 7\n[pins]\nSEG0 = ['1a', '1b', '1c', '1d', '1e', '1f', '1g1']\n"
		"SEG1 = ['1g2', '1h', '1i', '1j', '1k', '1l', '1m']");
	const Panel sixteen = load_panel(SOURCE_DIR "/panels/dm8ba10.toml");
	const auto seven = glass_like("8");
	std::u32string characters = U"°\uFFFD";
	for (char32_t character = U'!'; character <= U'~'; character++)
		characters += character;

	for (const Panel *panel : {seven.get(), fourteen.get(), &sixteen}) {
		const Digit &digit = panel->digits.at(1);
		std::set<Parts> capitals_and_numerals;
		for (const char32_t character : characters) {
			const Parts glyph = glyph_for(digit, character).value_or(0);
			EXPECT_NE(glyph, 0U) << static_cast<char>(character);
			if (character < 128 && (std::isupper(character) || std::isdigit(character)))
				capitals_and_numerals.insert(glyph);
		}
		EXPECT_TRUE(!digit.starburst() || capitals_and_numerals.size() == 36);
	}
	EXPECT_EQ(glyph_for(fourteen->digits.at(1), U'K'), strokes("efg1jk"));
	EXPECT_EQ(glyph_for(fourteen->digits.at(1), U'%'), strokes("cfgjm"));

	std::set<std::string_view> dots;
	for (const char32_t character : characters)
		dots.insert(dot_glyph(character));
	EXPECT_EQ(dots.size(), characters.size());
}

TEST(Font, LeavesAStrokeAloneThatWouldChangeAnotherDigit)
{
	TestCanvas canvas(panel_from(
		"[pins]\nSEG0 = ['1a', '1b', '1c', '1d']\nSEG1 = ['1e', '1f', '1g+2g', '']\n"
		"SEG2 = ['2a', '2b', '2c', '2d']\nSEG3 = ['2e', '2f', '', '']"));
	EXPECT_EQ(canvas.draw({.number = 70}).seen(), "70");
	EXPECT_EQ(canvas.draw({.number = 80}).seen(), "  ");
}

TEST(Targets, AreFoundAndSuggestedByTheirKind)
{
	TestCanvas canvas(glass_like(colon_only, "SEG40 = ['mains', '', '', '']"));
	EXPECT_EQ(canvas.draw({.target = "colon", .on = true}).seen(), "  :  ");
	EXPECT_EQ(error_of([&] { canvas.draw({.target = "maim", .on = true}); }),
		  "this glass has no icon \"maim\"; did you mean \"mains\"?");
	EXPECT_EQ(error_of([&] { canvas.draw({.target = "mainss", .text = "1"}); }),
		  "this glass has no field \"mainss\"; did you mean \"main\"?");
	EXPECT_EQ(error_of([] { glass_like("8: 8: 8")->resolve("colon"); }),
		  "this glass has the colons 1colon, 2colon; name one");
}

} // namespace
} // namespace seglcd::test
