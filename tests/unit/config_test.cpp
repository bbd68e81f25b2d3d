// SPDX-License-Identifier: MIT
// Config and panel files: as people save them, and with each kind of mistake.
#include "daemon/config/config.h"
#include "tests/unit/glass.h"

#include <gmock/gmock.h>

namespace seglcd::test {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::StartsWith;

Config config_from(const std::string &bytes)
{
	return parse_config(parse_toml(bytes, "c.toml"), SOURCE_DIR "/c.toml");
}

std::string utf16(const std::string &text, bool big_endian)
{
	std::string bytes;
	for (const char32_t code : decode_utf8(text))
		for (const int shift : {big_endian ? 8 : 0, big_endian ? 0 : 8})
			bytes += static_cast<char>(code >> shift);
	return bytes;
}

std::string with_line_ends(const std::string &text, const char *end)
{
	std::string result;
	for (const std::string_view line : split(text, '\n'))
		result += std::string(line) + end;
	return result;
}

std::string repeat(const std::string &text, int times)
{
	std::string result;
	while (times-- > 0)
		result += text;
	return result;
}

struct Mistake {
	std::string file;
	int line;
	const char *words;
};

TEST(Config, ReadsTheSameHoweverItWasSaved)
{
	const std::string plain =
		"[display.radio]\npanel = 'wifi-disp'\ntext = '21°C'\ni2c = { bus = 1 }\n";
	const DisplayConfig expected = config_from(plain).displays[0];
	const std::string loosely_typed =
		"[Display.' Radio ']\nPANEL\u00a0= ' WIFI-disp '\ntext = '21°C'\n"
		"chip = 'HT16C21A'\ni2c = { Bus = '/dev/i2c-1', address = '0x38' }\n"
		"vlcd = 'Internal'\nframe_hz = '80'";
	const std::string variants[] = {"\uFEFF" + plain,
					with_line_ends(plain, "\r\n"),
					with_line_ends(plain, "\r"),
					utf16("\uFEFF" + with_line_ends(plain, "\r\n"), false),
					utf16("\uFEFF" + plain, true),
					utf16(plain, false),
					"# K\xfc\xdf \xb0 \"\n" + plain + "\x1a",
					loosely_typed};
	for (const std::string &bytes : variants) {
		const DisplayConfig read = config_from(bytes).displays[0];
		EXPECT_EQ(std::tie(read.name, read.panel_name),
			  std::tie(expected.name, expected.panel_name));
		EXPECT_TRUE(read.hardware == expected.hardware) << printable(bytes);
		EXPECT_EQ(read.initial->text, "21°C");
	}
}

TEST(Config, ReadsTheSurrogatePairsOfUtf16)
{
	const std::string bytes =
		utf16("\uFEFFx = '", true) + "\xd8\x3d\xdd\x14" + utf16("'", true);
	EXPECT_EQ(parse_toml(bytes, "c.toml").require("x").string(), "🔔");
}

TEST(Config, HasTheDocumentedDefaults)
{
	const Config config = config_from(
		"[display.z]\nchip = 'ht16c21'\ncommons = 6\nvlcd = 'tied'\ni2c.bus = 1\n"
		"[display.a]\nchip = 'ht1622'\nsimulate = true");
	const DisplayConfig &first = config.displays[0];
	EXPECT_EQ(config.default_display, "z");
	EXPECT_EQ(first.hardware.describe(), "/dev/i2c-1 at 0x38");
	EXPECT_EQ(first.hardware.setup.scan, (Geometry{4, 19, 8}));
	EXPECT_EQ(first.geometry, (Geometry{4, 18, 6}));
	EXPECT_EQ(first.refresh.count(), 1000);
	EXPECT_FALSE(first.keep_on_exit);
	EXPECT_EQ(config.displays[1].geometry.commons, 8U);
}

TEST(Config, PutsChipsThatShareWrAndDataOnOneBus)
{
	const Config config =
		config_from("[display.a]\nchip = 'ht1621'\ngpio = { cs = 1, wr = 27, data = 22 }\n"
			    "[display.b]\nchip = 'ht1621'\ndefault = true\n"
			    "gpio = { cs = 2, wr = 'GPIO27', data = 22, rd = 3 }\n"
			    "[display.c]\nchip = 'ht1621'\ngpio = { cs = 4, wr = 5, data = 6 }");
	const auto &all = config.displays;
	EXPECT_EQ(config.default_display, "b");
	EXPECT_EQ(all[0].bus, all[1].bus);
	EXPECT_NE(all[0].bus, all[2].bus);
	EXPECT_EQ(all[1].hardware.gpio->wr, "27");
	EXPECT_TRUE(all[0].hardware.gpio->bus_reads);
	EXPECT_FALSE(all[2].hardware.gpio->bus_reads);
}

TEST(Config, NamesTheLineAndCauseOfEachMistake)
{
	const std::string meter =
		"[display.m]\npanel = 'pdc-6x1'\ngpio = { cs = 1, wr = 2, data = 3 }\n";
	const std::string radio = "[display.r]\npanel = 'wifi-disp'\ni2c = { bus = 1 }\n";
	std::string many_displays;
	for (int i = 0; i <= 128; i++)
		many_displays +=
			fmt::format("[display.d{}]\npanel = 'pdc-6x1'\nsimulate = true\n", i);
	const Mistake mistakes[] = {
		{meter + "refersh_ms = 1", 4, "did you mean \"refresh_ms\""},
		{"[display.m]\npanel = 'pdc-6x1'\ngpio = { cs = 1, wr = 2, data = 3, rd = 1 }", 3,
		 "as CS of \"m\" and as RD"},
		{meter + "text = 2026-12-21", 4, "a date or time; put it in quotes"},
		{meter + "text = \"\\\"#\"\nrotate = 1", 5, "0 or 180"},
		{many_displays, 3 * 128 + 1, "limit of 128 displays"},
		{meter + "rd = 4", 4, "inside gpio"},
		{meter + "format = 1", 4, "above the first table"},
		{meter + "text = HELLO", 4, "in quotes"},
		{"[display.m]\npanel = 'pdc-6x1'\ngpio = { cs = 1, clk = 2, data = 3 }", 3,
		 "\"wr\""},
		{meter + "PANEL = 'x'", 4, "given twice"},
		{meter + "contrast = 3", 4, "resistor"},
		{meter + "bias = '1/4'", 4, "no bias 1/4, only 1/3 or 1/2"},
		{meter + "commons = 3", 4, "but 4 in the panel"},
		{meter + "frame_hz = 80", 4, "the ht1621 has no setting \"frame_hz\""},
		{meter + "timebase_hz = 3", 4, "0, 1, 2, 4, 8, 16, 32, 64 or 128"},
		{meter + "timebase_hz = 1\nwatchdog_ms = 4000", 1, "share the IRQ pin"},
		{meter + "pulse_us = 3", 4, "from 4 to 50"},
		{meter + "i2c = { bus = 1 }", 4, "3-wire"},
		{meter + "text = 'a'\nclock = '%H'", 5, "not both"},
		{meter + "text = 12", 4, "in quotes"},
		{meter + "text = '21\xb0'", 4, "\\xb0 is not UTF-8"},
		{meter + "text = \u201cHI\u201d", 4, "straight quotes"},
		{meter + "text = 'open\n", 4, "closing quote"},
		{meter + "on_exit = 'stay'", 4, "off or keep"},
		{meter + "backlight = 'GPIO3'", 4, "used twice: as DATA"},
		{meter + "[display.n]\nchip = 'ht1621'\ngpio = { cs = 1, wr = 2, data = 3 }", 6,
		 "as CS of \"m\" and as CS of \"n\""},
		{meter + "[display.n]\nchip = 'ht1621'\ngpio = { cs = 5, wr = 2, data = 4 }", 6,
		 "both WR and DATA"},
		{meter + "default = true\n" + radio + "default = true", 8, "already the default"},
		{radio + "[display.s]\npanel = 'wifi-disp'\ni2c = { bus = '/dev/i2c-1', address = "
			 "56 }",
		 6, "one address"},
		{radio + "contrast = 16", 4, "from 0 to 15, not 16"},
		{radio + "chip = 'ht16c12'", 4, "unknown chip"},
		{"[display.r]\nchip = 'ht16c21'\ni2c = { bus = 1 }", 1, "needs vlcd"},
		{"[display.r]\nchip = 'ht9b92'\ncommons = 8", 3, "at most 4 commons"},
		{"[display.r]\nchip = 'ht9b92'", 1, "needs its wiring"},
		{"[display.r]\nsimulate = true", 1, "needs a chip"},
		{"[display.m]\nchip = 'ht1621'\ngpio = { cs = 1, wr = 2 }", 3,
		 "\"data\" is missing"},
		{"[display.m]\npanel = 'pdc6x1'", 2, "did you mean \"pdc-6x1\""},
		{"[display.m]\npanel = 'mine.toml'", 2, "cannot find"},
		{"\npanel = 'pdc-6x1'", 2, "belongs to no display"},
		{"[display]\npanel = 'pdc-6x1'", 2, "belongs to no display"},
		{"future = 1\nformat = 2", 2, "newer"},
		{"\nx = " + repeat("[", 100000), 2, "limit of 16 levels"},
		{repeat("a.", 100000) + "a = 1", 1, "limit of 16 levels"},
		{"x = [" + repeat("1,", 100000) + "]", 1, "limit of 20000 values"}};
	for (const Mistake &mistake : mistakes)
		EXPECT_THAT(error_of([&] { config_from(mistake.file); }),
			    AllOf(StartsWith(fmt::format("c.toml:{}: ", mistake.line)),
				  HasSubstr(mistake.words)));
}

TEST(Config, BlamesThePanelsLineForAPinThatTheChipLacks)
{
	EXPECT_THAT(
		error_of([] {
			config_from("[display.r]\npanel = 'wifi-disp'\nsimulate = true\nvlcd = "
				    "'resistor'");
		}),
		::testing::ContainsRegex(
			"wifi-disp.toml:[0-9]+: the panel uses SEG19, but vlcd = \"resistor\""));
	EXPECT_THAT(error_of([] {
			    config_from("[display.r]\npanel = 'lcm0844'\nchip = "
					"'ht16c21'\nsimulate = true");
		    }),
		    ::testing::ContainsRegex("lcm0844.toml:[0-9]+: the ht16c21 has no SEG20"));
}

TEST(Config, WarnsOfAnEightBitOrDecimalAddress)
{
	const std::string start = "[display.r]\npanel = 'wifi-disp'\ni2c = { bus = 1, address = ";
	for (const char *rest : {"0x70 }", "38 }"})
		EXPECT_THAT(config_from(start + rest).warnings,
			    ::testing::ElementsAre(AllOf(StartsWith("c.toml:3: warning: "),
							 HasSubstr("address = 0x38"))));
}

TEST(PanelFile, IgnoresCaseSpacesAndLeadingZeros)
{
	EXPECT_TRUE(
		same_panel(panel_from("[Pins]\nseg07 = [' 1A ', '01 b + 1C', ' ', 'Bell']")->spec,
			   panel_from("[pins]\nSEG7 = ['1a', '1b+1c', '', 'bell']")->spec));
}

TEST(PanelFile, NamesTheLineAndCauseOfEachMistake)
{
	const std::string pins = "[pins]\nSEG0 = ['1a', '1b', '1c', 'bell']\n";
	const std::string field = "[[field]]\nname = 'f'\n";
	const Mistake mistakes[] = {
		{pins + "SEG1 = ['1d',\n'1x', '', '']", 4, "unknown stroke \"1x\""},
		{pins + "SEG1 = ['0a', '', '', '']", 3, "count from 1"},
		{pins + "SEG1 = ['1d', '1e']", 3, "too short"},
		{pins + "SEG00 = ['', '', '', '']", 3, "SEG0 is given twice"},
		{pins + "SEG72 = ['', '', '', '']", 3, "SEG72"},
		{pins + "COM1 = ['', '', '', '']", 3, "not a pin"},
		{pins + "SEG1 = ['a+', '', '', '']", 3, "empty"},
		{pins + "SEG1 = [\"\\u001b\", '', '', '']", 3, "control character"},
		{pins + "[[field]]\nname = 'Bell'\ndigits = [1]", 4, "for an icon and for a field"},
		{pins + field + "digits = [1]\n[[bar]]\nname = 'f'\nsteps = ['bell']", 7,
		 "for a field and for a bar"},
		{pins + field + "digits = [1, 2]", 4, "digit 2"},
		{pins + field + "digits = [1, 1]", 4, "used twice"},
		{pins + field + "digits = [1]\nminus = 'bel'", 4, "did you mean \"bell\""},
		{pins + field + "columns = 'SEG0..SEG5'\nrows = 'COM0..COM3'", 4,
		 "SEG0 COM0 is used twice"},
		{pins + field + "columns = 'SEG1..SEG5'\nrows = 'COM0..COM4'", 4, "COM4"},
		{pins + field + "digits = []", 4, "has no digits"},
		{pins + field + "digits = 1", 5, "a list"},
		{pins + field + "digits = [1]\nminus = '1a'", 4, "must be an icon"},
		{pins + "[[field]]\nname = '1st'\ndigits = [1]", 4, "may not start with a digit"},
		{pins + "[[bar]]\nname = 'b'\nsteps = []", 4, "has no steps"},
		{pins + "[[bar]]\nname = 'b'\nsteps = ['bell', 'bell']", 4, "given twice"},
		{pins + "SEG1 = ['" + repeat("x", 65) + "', '', '', '']", 3, "limit of 64 bytes"},
		{pins + "SEG1 = ['" + repeat("x+", 16) + "x', '', '', '']", 3, "limit of 16 names"},
		{"pins = 3", 1, "a table"},
		{pins + "[field]\nname = 'f'", 3, "[[field]]"},
		{"bias = 3\n" + pins, 1, "such as \"1/3\""},
		{"format = 2\n" + pins, 1, "newer"},
		{"", 1, "empty"}};
	for (const Mistake &mistake : mistakes)
		EXPECT_THAT(error_of([&] { panel_from(mistake.file); }),
			    AllOf(StartsWith(fmt::format("test.toml:{}: ", mistake.line)),
				  HasSubstr(mistake.words)));
}

TEST(PanelFile, WarnsOfNamesThatAreHardlyMeantAsIcons)
{
	EXPECT_THAT(lint_panel(*panel_from("[pins]\nSEG0 = ['f1', 'g1', 'e1', 'd1']")),
		    ::testing::ElementsAre(HasSubstr("put the digit first: \"1f\"")));
	EXPECT_THAT(lint_panel(*panel_from("[pins]\nSEG0 = ['bell', 'NC', '', '']")),
		    ::testing::ElementsAre(HasSubstr("for an unused pair")));
}

TEST(PanelFile, WarnsOfADigitThatTextCannotFill)
{
	EXPECT_THAT(lint_panel(*glass_like("8 8", "[[field]]\nname = 'f'\ndigits = [1]")),
		    ::testing::ElementsAre(HasSubstr("digit 2 is in no field")));
	EXPECT_THAT(lint_panel(*panel_from("[pins]\nSEG0 = ['1b', '1c+2b', '2c', '']")),
		    ::testing::Contains(HasSubstr("digit 1 shares a pair with another digit")));
}

TEST(PanelFile, WarnsOfAnUnusualDigit)
{
	EXPECT_THAT(lint_panel(*glass_like("1 8")), ::testing::IsEmpty());
	EXPECT_THAT(
		lint_panel(*panel_from(
			"[pins]\nSEG0 = ['1a', '1b', '1c', '1d']\nSEG1 = ['1e', '1g1', '', '']")),
		::testing::ElementsAre("test.toml:2: warning: digit 1 has an unusual set of "
				       "strokes: it lacks f g2"));
}

} // namespace
} // namespace seglcd::test
