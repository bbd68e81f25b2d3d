// SPDX-License-Identifier: MIT
// Config and panel files as people type them.
#include "daemon/config/config.h"
#include "tests/unit/glass.h"

#include <gmock/gmock.h>

namespace seglcd::test {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

/// The library is the source tree's.
Config typed_config(const std::string &text)
{
	return parse_config(parse_toml(text, "c.toml"), SOURCE_DIR "/c.toml");
}

std::string config_error(const std::string &text)
{
	return error_of([&] { typed_config(text); });
}

TEST(TypedConfig, TakesWhatHasOneMeaning)
{
	const Config strict =
		typed_config("[display.'living room']\npanel = 'pdc-6x1'\ngpio = { cs = 17, wr = "
			     "27, data = 22 }\n"
			     "[display.'küche']\nchip = 'ht9b92'\nbias = '1/3'\nsimulate = true\n"
			     "i2c = { bus = 1, address = 0x3e }");
	const Config typed = typed_config(
		"[display.living room]\npanel = pdc-6x1.toml\n"
		"gpio = {\n  cs = 17.0, # chip select\n\n  wr = 27\n  data = 22,\n}\n"
		"[ display.küche ]\nchip = ht9b92 # bare\nbias = 1/3\nsimulate = True\n"
		"i2c = { bus = 1, address = 3e }");
	ASSERT_EQ(typed.displays.size(), 2U);
	for (const int i : {0, 1}) {
		EXPECT_EQ(typed.displays[i].name, strict.displays[i].name);
		EXPECT_TRUE(typed.displays[i].hardware == strict.displays[i].hardware) << i;
		EXPECT_TRUE(
			same_panel(typed.displays[i].panel->spec, strict.displays[i].panel->spec))
			<< i;
	}
}

TEST(TypedConfig, NamesTheLineAndTheCure)
{
	const std::pair<const char *, const char *> mistakes[] = {
		{"text = HELLO", "c.toml:4: put text in quotes: text = \"HELLO\""},
		{"clock = %H %M", "c.toml:4: put text in quotes: clock = \"%H %M\""},
		{"clock = %H#%M", "; put text in quotes"},
		{"scroll_ms = 17.5", "c.toml:4: \"scroll_ms\" must be a whole number"},
		{"scroll_ms = 3e", "c.toml:4: \"scroll_ms\" must be a whole number"},
		{"font = {\n'7' = 'a'\n\nrotate = 0", "c.toml:4: the closing } is missing"},
		{"font = {\n'7' = 'a'\n}\nrotate = 90", "c.toml:7: \"rotate\" must be 0 or 180"},
		{"font = { 'Ω' = 'a', 'ω' = 'b',\n'7' = 'a+x'\n}",
		 "c.toml:5: unknown stroke \"x\""},
		{"font = { '7' = 'a+dp' }", "c.toml:4: unknown stroke \"dp\""},
		{"font = { '7' = '' }", "c.toml:4: unknown stroke \"\""},
		{"[display.m.font]\nab = 'a'", "c.toml:5: the font's key \"ab\" must be one"},
		{"font = { ' ' = 'g' }", "c.toml:4: the font cannot have \" \""}};
	for (const auto &[lines, message] : mistakes)
		EXPECT_THAT(
			config_error(
				std::string("[display.m]\npanel = 'pdc-6x1'\nsimulate = true\n") +
				lines),
			HasSubstr(message));
	EXPECT_THAT(config_error("[display.m]\npanel = './pdc-6x1.toml'"),
		    HasSubstr("cannot find"));
}

TEST(TypedConfig, WarnsOfAClockThatNeverChanges)
{
	const std::string display = "[display.m]\npanel = 'pdc-6x1'\nsimulate = true\n";
	EXPECT_THAT(
		typed_config(display + "clock = 'HH:MM'").warnings,
		ElementsAre(HasSubstr("c.toml:4: warning: the clock format \"HH:MM\" has no %")));
	EXPECT_THAT(typed_config(display + "clock = %H:%M").warnings, IsEmpty());
}

TEST(TypedConfig, RotatesAndRestylesOnlyItsOwnDisplay)
{
	const std::string display = "]\npanel = 'pdc-6x1'\nsimulate = true\n";
	const Config config =
		typed_config("[display.a" + display + "rotate = 180\n[display.b" + display +
			     "font = { m = 'c', M = 'B + c' }\n[display.c" + display);
	EXPECT_TRUE(config.displays[0].panel->spec.upside_down);
	EXPECT_EQ(config.displays[1].panel->spec.font,
		  (Font{{U'm', strokes("c")}, {U'M', strokes("bc")}}));
	EXPECT_FALSE(config.displays[2].panel->spec.upside_down);
	EXPECT_THAT(config.displays[2].panel->spec.font, IsEmpty());
}

TEST(TypedPanel, TakesAVendorsTable)
{
	const auto typed =
		panel_from("[pins]\nSEG0 = [1f, 1g, 1e, 1d]\nSEG1 = [1a, 1b+1c, DP1, --]\n"
			   "SEG2 = [/, __,\n'--', bell,]\nchip = 'ht1621'\n"
			   "[[field]]\nname = v\ndigits = [1]\nbias = 1/3");
	const auto strict = panel_from(
		"chip = 'ht1621'\nbias = '1/3'\n[pins]\nSEG0 = ['1f', '1g', '1e', '1d']\n"
		"SEG1 = ['1a', '1b+1c', '1dp', '']\nSEG2 = ['', '', '', 'bell']\n"
		"[[field]]\nname = 'v'\ndigits = [1]");
	EXPECT_TRUE(same_panel(typed->spec, strict->spec));
	EXPECT_THAT(error_of([] { panel_from("chip = 'a'\n[pins]\nchip = 'b'"); }),
		    HasSubstr("test.toml:3: \"chip\" is given twice"));
	EXPECT_THAT(error_of([] { panel_from("[pins]\nSEG0 = [1f 1g 1e 1d]"); }),
		    HasSubstr("test.toml:2: \"1f 1g 1e 1d\" needs commas"));
}

TEST(TypedPanel, DP2IsThePointOfDigit2AndKeepsItsName)
{
	TestCanvas canvas(glass_like("8 8 8", "SEG40 = ['DP2', '', '', '']"));
	EXPECT_EQ(canvas.draw({.number = 12.5}).seen(), "12.5");
	EXPECT_EQ(canvas.draw({.target = "DP2", .on = false}).seen(), "125");
	EXPECT_THAT(lint_panel(canvas.panel()), IsEmpty());
}

TEST(TypedPanel, ANameStaysAnIconWhereItIsUsedAsOneOrCannotBeAPoint)
{
	const auto glass =
		glass_like("8. 8 8", "SEG40 = ['DP1', 'DP9', 'dp2', '--']\n"
				     "SEG41 = ['/', 'P1', 'COL', '']\n"
				     "[[field]]\nname = 'v'\ndigits = [1, 2, 3]\nminus = '--'\n"
				     "[[bar]]\nname = 'b'\nsteps = ['DP2', '/']");
	EXPECT_THAT(glass->icon_names(), ElementsAre("--", "/", "col", "dp1", "dp2", "dp9", "p1"));
	EXPECT_THAT(lint_panel(*glass),
		    ElementsAre(HasSubstr("\"dp1\" is taken as an icon; for a point"),
				HasSubstr("\"col\" is taken as an icon; for a colon")));
	EXPECT_THAT(lint_panel(*glass_like("8", "SEG40 = ['P1', '', '', '']")),
		    ElementsAre(HasSubstr("\"p1\" is taken as an icon; for a point")));
}

TEST(TypedPanel, RefusesAUnitWithoutASymbol)
{
	const auto error = [](const std::string &units) {
		return error_of([&] {
			glass_like("8.", "SEG40 = ['watt', 'sign', '', '']\n[[field]]\nname = 'v'\n"
					 "digits = [1]\nminus = 'sign'\nunits = " +
						 units);
		});
	};
	EXPECT_EQ(error("{ mW = 'watt', MW = 'Watt' }"), "no error");
	EXPECT_THAT(error("{ W = 'wat' }"), HasSubstr("did you mean \"watt\""));
	EXPECT_THAT(error("{ W = '1dp' }"), HasSubstr("must be an icon"));
	EXPECT_THAT(error("{ W = 'sign' }"), HasSubstr("no minus sign"));
	EXPECT_THAT(error("{ W = '' }"), HasSubstr("give a unit and its icons"));
	EXPECT_THAT(error("{ '°C' = 'watt', '℃' = 'watt' }"), HasSubstr("given twice"));
}

} // namespace
} // namespace seglcd::test
