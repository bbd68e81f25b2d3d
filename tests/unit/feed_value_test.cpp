// SPDX-License-Identifier: MIT
// The feed's config, and the way from a payload to a value.
#include "lib/base/file.h"
#include "tests/unit/feed_rig.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

namespace seglcd::feed {
namespace {

using namespace std::chrono_literals;
using testing::HasSubstr;
using testing::StartsWith;

/// The value as --once prints it, "none: ..." if it ends the reading, or "failed: ...".
std::string converted(const std::string &keys, const Value &value)
{
	const Outcome outcome = convert(
		config_of("[[show]]\nfile = 'x'\n" + keys).readings.at(0).conversions, value);
	if (outcome)
		return describe(outcome.value);
	return (outcome.kind == Outcome::Kind::no_reading ? "none: " : "failed: ") +
	       outcome.problem;
}

std::string converted(const std::string &keys, const std::string &payload)
{
	return converted(keys, Value::of_payload(payload));
}

TEST(FeedConfig, TimesHaveTheirDefaults)
{
	const FeedConfig config = config_of(
		"[[show]]\nclock = '%H'\nmax_age = 1\n[[show]]\nsystem = 'load'\n"
		"[[show]]\nfile = 'x'\nevery = '1min'\nfor = 2\n"
		"[[show]]\ncommand = 'x'\nfollow = true\n[[show]]\nsensor = 'scd41/temp'\n"
		"[[show]]\ncommand = 'x'\ntimeout = '1min'");
	EXPECT_EQ(config.pages[0].turn, 5s);
	EXPECT_EQ(config.pages[2].turn, 2s);
	EXPECT_EQ(config.sources[1].every, 5s);
	std::vector<std::optional<Duration>> ages;
	for (const ReadingSpec &reading : config.readings)
		ages.push_back(reading.max_age);
	EXPECT_THAT(ages, testing::ElementsAre(std::nullopt, 15s, 3min, std::nullopt, 25s, 65s));
}

TEST(FeedConfig, TakesAnyCaseQuotedNumbersAndWindowsLineEnds)
{
	const FeedConfig config =
		config_of("\xEF\xBB\xBF[[Show]]\r\nSYSTEM = ' Load '\r\nTarget = ' Top'\r\n"
			  "icons = 'WiFi'\r\nscale = '0,5'\r\ndecimals = '1'\r\n");
	EXPECT_EQ(config.pages[0].entries[0].target, "top");
	EXPECT_THAT(config.pages[0].entries[0].icons, testing::ElementsAre("wifi"));
	EXPECT_EQ(config.readings[0].conversions[0].scale, 0.5);
	EXPECT_EQ(config.readings[0].conversions[0].decimals, 1);
}

TEST(FeedConfig, AMistakeIsNamedWithItsLine)
{
	const std::pair<const char *, const char *> cases[] = {
		{"label = 'x'", "1: this entry has no source"},
		{"text = 'a'\nclock = '%H'", "3: this entry has two sources"},
		{"sytem = 'load'", "2: unknown key \"sytem\"; did you mean \"system\"?"},
		{"system = 'cpu_temprature'",
		 "2: unknown system value \"cpu_temprature\"; did you"},
		{"system = 'load'\npath = '/'", "3: \"path\" does not go with \"load\""},
		{"file = 'x'\ninterface = 'eth0'", "3: \"interface\" goes only with \"system\""},
		{"file = '~/x'", "2: \"file\" must be a path"},
		{"sensor = 'lm75'", "2: \"lm75\" is neither DEVICE/CHANNEL"},
		{"command = []", "2: the command is empty"},
		{"command = ['a', 1]", "2: \"command\" must be text"},
		{"mqtt = 'a/b'", "2: this entry needs a broker"},
		{"clock = '%H'\nscale = 2", "3: \"scale\" does not go with \"clock\""},
		{"file = 'x'\nevery = 0", "3: \"every\" must be a time"},
		{"file = 'x'\nfor = 'soon'", "3: \"for\" must be a time"},
		{"file = 'x'\njson = 'a[b]'", "3: \"a[b]\" is no JSON path"},
		{"file = 'x'\njson = ''", "3: \"\" is no JSON path"},
		{"file = 'x'\njson = '/a~2'", "3: \"/a~2\" is no JSON Pointer"},
		{"file = 'x'\nmatch = '('", "3: \"(\" is no regular expression"},
		{"command = 'x'\nfollow = true\ntimeout = 1", "4: \"follow\" is not polled"},
		{"file = 'x'\nfollow = true", "3: \"follow\" goes only with \"command\""},
		{"from = 'a'\nevery = 1\n[reading.a]\nfile = 'x'", "3: \"from\" is not polled"},
		{"from = 'outdor.t'\n[reading.outdoor]\nfile = 'x'",
		 "2: there is no reading \"outdor\"; did you mean \"outdoor\"?"},
		{"from = 'a'\n[reading.a]\nfrom = 'b.x'\n[reading.b]\nfrom = 'a'",
		 "6: these readings come from each other in a circle: a, b, a"},
		{"text = 'x'\n[reading.not]\nfile = 'x'", "3: \"not\" is a word of conditions"},
		{"text = 'x'\n[reading.'a b']\nfile = 'x'", "3: \"a b\" cannot name a reading"},
		{"text = 'x'\n[reading]\nfile = 'x'", "4: a reading needs a name"},
		{"text = 'x'\nblink = 3", "3: cannot blink"},
		{"text = 'x'\npriority = 101", "3: \"priority\" must be"},
		{"text = 'x'\n[[page]]\nshow.a = { text = 'x', when = 'x' }",
		 "4: \"when\" does not go with one target"},
		{"text = 'x'\n[[page]]\nshow.a = 'x'",
		 "4: a target of a page takes keys in braces"},
		{"text = 'x'\n[[page]]\nshow.a = { text = 'x' }\nshow.A = { text = 'y' }", "5: "},
		{"url = 'ftp://me:hunter2@host/'", "2: \"url\" must start with http"},
		{"entity = 'sensor.x'", "2: this entry needs a table [home_assistant]"},
		{"entity = '../x'", "2: \"../x\" is no entity's ID"},
		{"file = 'x'\nscale = 0", "3: \"scale\" must not be 0"},
		{"file = 'x'\noffset = nan", "3: \"offset\" must be a finite number"},
		{"file = 'x'\nabove = 'many'", "3: \"above\" must be a number"},
		{"file = 'x'\nrange = [1, 1]", "3: \"range\" must be two different numbers"},
		{"file = 'x'\nas = 'text'\nunit = 'V'", "4: \"unit\" needs a number"},
	};
	for (const auto &[keys, message] : cases)
		EXPECT_THAT(refusal(std::string("[[show]]\n") + keys),
			    StartsWith(std::string("feed.toml:") + message));
	EXPECT_THAT(refusal("[mqtt]\n[[show]]\nmqtt = 't'\nevery = 1"),
		    StartsWith("feed.toml:4: "));
	EXPECT_THAT(refusal("[[show]]\ntext = 'a'\nlabel = '" + std::string(257, 'x') + "'"),
		    HasSubstr("limit of 256"));
	EXPECT_THAT(refusal(join(std::vector<std::string>(257, "[[show]]\ntext = 'a'"), "\n")),
		    StartsWith("feed.toml:513: "));
	EXPECT_THAT(refusal("clock = '%H'"), HasSubstr("put a line [[show]] above it"));
	EXPECT_THAT(refusal("[show]\nclock = '%H'"), HasSubstr("two pairs of brackets"));
	EXPECT_THAT(refusal("[[page]]\nshow.a = { text = 'x' }\nshow.a = { text = 'y' }"),
		    testing::ContainsRegex("^feed.toml:3: .*show.a.* given twice"));
	EXPECT_THAT(refusal("format = 2"), HasSubstr("newer"));
}

TEST(FeedConfig, TheSampleIsEmptyUntilItIsUncommented)
{
	const std::string sample = read_file(SOURCE_DIR "/systemd/feed.toml");
	EXPECT_TRUE(config_of(sample).pages.empty());
	std::string uncommented;
	for (const std::string_view line : split(sample, '\n'))
		uncommented += fmt::format(
			"{}\n", line.substr(line.starts_with('#') && !line.starts_with("# ")));
	EXPECT_EQ(config_of(uncommented).pages.size(), 5U);
}

TEST(FeedValue, IsANumberIfItReadsAsOne)
{
	EXPECT_EQ(converted("", "\xEF\xBB\xBF 21,50\r\n"), "21.50");
	EXPECT_EQ(converted("", "21.5°C"), "21.5 °C");
	EXPECT_EQ(converted("", "9007199254740993"), "9007199254740993");
	EXPECT_EQ(converted("", "12abc"), "\"12abc\"");
	EXPECT_EQ(converted("", "192.168.0.7"), "\"192.168.0.7\"");
	EXPECT_EQ(converted("as = 'text'", "007"), "\"007\"");
	EXPECT_EQ(converted("", Value::of_text("none")), "\"none\"");
	for (const char *keys :
	     {"as = 'number'", "scale = 1", "offset = 0", "decimals = 1", "unit = 'V'"})
		EXPECT_EQ(converted(keys, "12abc"), "none: \"12abc\" is not a number") << keys;
}

TEST(FeedValue, AJsonStringLosesItsQuotes)
{
	EXPECT_EQ(converted("unit = '°C'", "\"21.5\"\n"), "21.5 °C");
	EXPECT_EQ(converted("", R"("K\u00fcche")"), "\"Küche\"");
	EXPECT_EQ(converted("", R"("a" b)"), quote(R"("a" b)"));
	EXPECT_EQ(converted(R"(match = '"(.)')", R"("57")"), "5");
	for (const char *payload : {R"("unavailable")", R"("")"})
		EXPECT_THAT(converted("", payload), StartsWith("none: ")) << payload;
}

TEST(FeedValue, SomePayloadsEndTheReading)
{
	for (const char *payload : {"", " \n", "unavailable", "Unknown\n", "null", "NONE", "nan",
				    "1e999", "1,234", "1,234 W"})
		EXPECT_THAT(converted("", payload), StartsWith("none: ")) << payload;
	for (const char *payload : {"unavailable", "", R"({"a":{"b":null}})", R"({"a":null})",
				    R"({"a":{"b":""}})", R"({"a":{"b":"unknown"}})"})
		EXPECT_THAT(converted("json = 'a.b'", payload), StartsWith("none: ")) << payload;
	EXPECT_THAT(converted("match = 't=(.*)'", "t=\n"), StartsWith("none: "));
	EXPECT_THAT(converted("", std::string(4097, 'x')), StartsWith("none: the text is longer"));
}

TEST(FeedValue, ScalingLeavesNoBinaryNoise)
{
	EXPECT_EQ(converted("scale = 2", "1.00000000000000000001"), "2");
	EXPECT_EQ(converted("scale = 0.001", "21300"), "21.3");
	EXPECT_EQ(converted("scale = 0.1", "3"), "0.3");
	EXPECT_EQ(converted("offset = -273.15", "273.25"), "0.1");
	EXPECT_EQ(converted("scale = 100", "1.1"), "110");
	EXPECT_EQ(converted("scale = 0.3333333333333333", "3"), "1");
	EXPECT_EQ(converted("scale = 0.001\ndecimals = 2", "1005"), "1.01");
	EXPECT_THAT(converted("scale = 1e300", "1e300"), StartsWith("none: "));
}

TEST(FeedValue, NeverCarriesAWrongUnit)
{
	const Value celsius = Value::of_measurement(21.312, 1, "°C");
	EXPECT_EQ(converted("", celsius), "21.3 °C");
	EXPECT_EQ(converted("decimals = 2", celsius), "21.31 °C");
	EXPECT_EQ(converted("unit = ''", celsius), "21.3");
	EXPECT_EQ(converted("unit = '°'", celsius), "21.3 °");
	EXPECT_EQ(converted("offset = 273.15", celsius), "294.5");
	EXPECT_EQ(converted("scale = 1.8\noffset = 32\nunit = '°F'", celsius), "70.4 °F");
	EXPECT_THAT(converted("unit = '°F'", celsius), StartsWith("none: the value is in \"°C\""));
	EXPECT_THAT(converted("unit = 'W'", "5 kW"), StartsWith("none: "));
	EXPECT_EQ(converted("scale = 0.001\nunit = 'kW'", "1500 W"), "1.5 kW");
	EXPECT_EQ(converted("scale = 1000", Value::of_measurement(3.3012, 3, "V")), "3301");
	EXPECT_EQ(converted("unit = 'cars'", "5 cars"), "5 cars");
}

TEST(FeedValue, JsonPaths)
{
	EXPECT_THAT(converted("json = 'a'", R"({"a":[1]})"), HasSubstr("not a single value"));
	const std::string json =
		R"({"x":{"Power":[7]},"ENERGY":{"Power":[1,2.50,[4]],"On":true},"a.b/c":"21.5"})";
	EXPECT_EQ(converted("json = 'ENERGY.Power[1]'", json), "2.50");
	EXPECT_EQ(converted("json = 'ENERGY.Power[2][0]'", json), "4");
	EXPECT_EQ(converted("json = '/ENERGY/Power/0'", json), "1");
	EXPECT_EQ(converted("json = 'ENERGY.On'", json), "\"true\"");
	EXPECT_EQ(converted("json = '/a.b~1c'", json), "21.5");
	EXPECT_EQ(converted("json = '[1].t'", R"([{"t":1},{"t":2}])"), "2");
	EXPECT_EQ(converted("json = 'ENERGY.Powr'", json),
		  "failed: the JSON has no \"ENERGY.Powr\"; did you mean \"Power\"?");
	for (const char *path : {"ENERGY", "ENERGY.Power[3]", "Power[0]", "ENERGY.On.x"})
		EXPECT_THAT(converted(fmt::format("json = '{}'", path), json),
			    StartsWith("failed: "))
			<< path;
	EXPECT_THAT(converted("json = 'a'", R"({"a":21,"b")"),
		    StartsWith("failed: the payload is not valid JSON"));
}

TEST(FeedValue, MatchTakesTheFirstGroupOfAnyLine)
{
	EXPECT_EQ(converted("match = '^b: *([0-9.]+)$'", "a: 1\r\nb:  2.5\r\nc: 3\r\n"), "2.5");
	EXPECT_EQ(converted("match = '[0-9]+'", "up 12 days"), "12");
	EXPECT_EQ(converted("json = 'v'\nmatch = 'v([0-9]+)'", R"({"v":"v12"})"), "12");
	EXPECT_EQ(converted(R"(match = '\.([0-9]+)$')", Value::of_text("192.168.0.7")), "7");
	EXPECT_THAT(converted("match = 'x(.)'", "abc"),
		    StartsWith("failed: the pattern matches nothing"));
}

TEST(FeedValue, LimitsAreExact)
{
	const auto nested = [](std::size_t levels) {
		return R"({"a":1,"b":)" + std::string(levels - 1, '[') +
		       std::string(levels - 1, ']') + "}";
	};
	EXPECT_EQ(converted("json = 'a'", nested(64)), "1");
	EXPECT_THAT(converted("json = 'a'", nested(65)), HasSubstr("limit of 64 levels"));
	EXPECT_EQ(converted("", "5" + std::string(max_payload - 1, ' ')), "5");
	EXPECT_THAT(converted("", "5" + std::string(max_payload, ' ')),
		    StartsWith("failed: the payload is larger"));
}

TEST(FeedValue, TextIsFitForTheBus)
{
	using namespace std::string_literals;
	EXPECT_EQ(convert(std::vector<Conversion>(1), Value::of_payload("a\0b\xFF\xEF\xBF\xBF\0"s))
			  .value.text,
		  "a\uFFFDb\uFFFD\uFFFD");
}

TEST(FeedValue, WhatRealProgramsPrint)
{
	const char *cases[][3] = {
		{"", "21\r22\r", R"("21\x0a22")"},
		{"match = '^2(2)$'", "21\r22\r", "2"},
		{"", "\x1b[1;32m21.5\x1b(B\x1b[m\x1b[K\n", "21.5"},
		{"", "\x1b]0;title\a\x1b]8;;file:/x\x1b\\21.5\x1b]8;;\x1b\\", "21.5"},
		{"", "\x1b[32m21.5\x1b[m\x0f", "21.5"},
		{"",
		 "\x1b"
		 "721\x1b"
		 "8",
		 "21"},
		{"", "\x1b[>4;2m\x1b[2 q21", "21"},
		{R"(match = '([\d\-\.]+)')", "t=-21.5", "-21.5"},
		{R"(match = '[+\-\d.]+')", "t=-21.5", "-21.5"},
		{R"(match = '\[([^\]]*)\]')", "Mono: [75%] [on]", "75 %"},
		{R"(match = '[^\]+$')", R"(C:\21)", "21"},
		{R"(match = '[\\]([0-9]+)')", R"(C:\21)", "21"},
		{"as = 'number'", "0.31 EUR/kWh", "0.31 EUR/kWh"},
		{R"(match = '=([1-9]\d*)')", "w=215", "215"},
		{R"(match = '=([[:alpha:]\d.]+)')", "w=21.5;", "21.5"},
		{R"(match = '\\d\s(\w+)')", R"(\d 215)", "215"},
		{"json = 'w'", R"({"t":nan,"s":"a \" nan","w":250})", "250"},
		{"json = 's'", R"({"t":-Infinity,"s":"a nan, b"})", R"("a nan, b")"},
		{"json = 'pm2.5'", R"({"pm2.5":12})", "12"},
		{"json = 'a.b'", R"({"a":{"b":2},"a.b":1})", "2"},
		{"json = 'a.b'", R"({"a.b":1,"a":{"b":2}})", "2"},
		{"unit = '°C'", "51.1'C", "51.1 °C"},
		{"unit = '°C'", "38.5 C", "38.5 °C"},
		{"unit = \"\"\"\\\n  °C\"\"\"", "38.5", "38.5 °C"},
		{"as = 'number'", "1200 RPM", "1200 RPM"},
		{"as = 'number'", "14G", "14 G"},
		{"as = 'number'", "95 mg/dL", "95 mg/dL"},
		{"as = 'number'", "2.5 L/s", "2.5 L/s"},
		{"as = 'number'", "0.31 €", "0.31 €"},
	};
	for (const auto &[keys, payload, expected] : cases)
		EXPECT_EQ(converted(keys, payload), expected) << keys << payload;
	for (const char *payload : {R"({"w":NaN})", R"({"w":[]})", R"({"w":{}})",
				    R"({"w":"unavailable °C"})", R"({"w":"°C"})"})
		EXPECT_THAT(converted("json = 'w'", payload), StartsWith("none: ")) << payload;
}

TEST(FeedValue, AnEscapeThatWouldMeanALetterIsAWarningAndNoReading)
{
	for (const char *keys :
	     {R"(match = 'w\t(.*)')", R"(match = '[\s,](.*)')", R"(match = '\D(.*)')"}) {
		EXPECT_THAT(converted(keys, "wt,sD5"), StartsWith("none: \\")) << keys;
		EXPECT_THAT(config_of(std::string("[[show]]\nfile = 'x'\n") + keys).warnings,
			    testing::ElementsAre(StartsWith("feed.toml:3: warning: ")));
	}
}

TEST(FeedValue, ALongTextIsSearchedLineByLine)
{
	const std::string filler(800'000, 'x');
	EXPECT_THAT(converted("match = '(.*) W'", filler),
		    StartsWith("failed: the pattern matches nothing"));
	EXPECT_EQ(converted("match = '^(.*) W|y'", filler + "\n22 W\n23 W"), "22");
}

TEST(FeedValue, ScalingKeepsTheDigitsOfAValueWithNoResolution)
{
	EXPECT_EQ(converted("offset = -9.5", Value::of_measurement(9.81, -1)), "0.31");
	EXPECT_EQ(converted("scale = 0.001", Value::of_measurement(1234, -1)), "1.234");
}

TEST(FeedValue, Durations)
{
	const std::pair<const char *, const char *> cases[] = {
		{"90", "90"},	       {"1.5 h", "1.5 h"},  {"75:30", "4530 s"},
		{"1:02:03", "3723 s"}, {"0:05.5", "5.5 s"}, {"1h 30min", "5400 s"}};
	for (const auto &[payload, expected] : cases)
		EXPECT_EQ(converted("as = 'duration'", payload), expected);
	EXPECT_EQ(converted("as = 'duration'\nunit = 'min'", "45"), "45 min");
	for (const char *payload : {"1:75", "1:2", "5 W", "soon", "1:02:03:04", "-1:00"})
		EXPECT_THAT(converted("as = 'duration'", payload), StartsWith("none: ")) << payload;
}

TEST(FeedValue, Countdowns)
{
	const FeedConfig config = config_of("[[show]]\nfile = 'x'\nas = 'countdown'");
	const auto end_of = [&](const char *payload) {
		const Outcome outcome =
			convert(config.readings[0].conversions, Value::of_payload(payload));
		return outcome ? outcome.value.number.value : -1;
	};
	// From date -u -d 2026-12-24T17:00:00Z +%s.
	for (const char *payload :
	     {"1798131600", "2026-12-24T17:00:00Z", "2026-12-24T18:00:00+01:00",
	      "2026-12-24 12:00-0500", "2026-12-24T17:00:00.000000+00:00"})
		EXPECT_EQ(end_of(payload), 1798131600) << payload;
	for (const char *payload :
	     {"300", "1798131600000", "2026-02-30T10:00:00Z", "2026-12-24", "17:00"})
		EXPECT_EQ(end_of(payload), -1) << payload;
}

} // namespace
} // namespace seglcd::feed
