// SPDX-License-Identifier: MIT
#include "lib/panel/unit.h"
#include "lib/render/number.h"
#include "tests/unit/glass.h"

#include <cmath>
#include <gmock/gmock.h>

namespace seglcd::test {
namespace {

using ::testing::HasSubstr;

TEST(Decimal, IsTheShortestSpellingWithoutAnExponent)
{
	EXPECT_EQ(shortest_decimal(0.1 + 0.2), "0.30000000000000004");
	EXPECT_EQ(shortest_decimal(1e23), "100000000000000000000000");
	EXPECT_EQ(shortest_decimal(-1.5e-5), "-0.000015");
	EXPECT_EQ(shortest_decimal(0), "0");
}

TEST(Number, TakesWhatPeopleAndSensorsWrite)
{
	const std::tuple<const char *, double, int> cases[] = {
		{"21,5", 21.5, 1},	   {"+3", 3, 0},	 {"37.10\r", 37.1, 2},
		{" -.5 ", -0.5, 1},	   {"5.", 5, 0},	 {"0,123", 0.123, 3},
		{"1234,567", 1234.567, 3}, {"1.234", 1.234, 3},	 {"1e3", 1000, -1},
		{"\u22127", -7, 0},	   {"1,2345", 1.2345, 4}};
	for (const auto &[text, value, decimals] : cases) {
		EXPECT_EQ(parse_number(text).value, value) << text;
		EXPECT_EQ(parse_number(text).decimals, decimals) << text;
	}
}

TEST(Number, RefusesACommaThatMaySeparateThousands)
{
	for (const char *text : {"1,234", "-12,345", "1,234.5", "1.234,5", "1,234,567"})
		EXPECT_THAT(error_of([&] { parse_number(text); }), HasSubstr("ambiguous")) << text;
}

TEST(Number, RefusesAnythingElse)
{
	for (const char *text : {"", "-", "--5", "+-5", "0x10", "21 C", "1 234", "1.2.3", "."})
		EXPECT_THAT(error_of([&] { parse_number(text); }), HasSubstr("is not a number"))
			<< text;
}

TEST(Number, BeyondADoubleIsInfiniteOrZero)
{
	EXPECT_TRUE(std::isnan(parse_number("-nan").value));
	EXPECT_EQ(parse_number("-inf").value, -INFINITY);
	EXPECT_EQ(parse_number("1e999").value, INFINITY);
	EXPECT_EQ(parse_number("-1e99999999999999999999").value, -INFINITY);
	EXPECT_EQ(parse_number("1e-999").value, 0);
	EXPECT_EQ(parse_number("0e999").value, 0);
}

TEST(Number, KeepsTheDigitsThatADoubleLoses)
{
	EXPECT_EQ(parse_number("9007199254740993").exact, "9007199254740993");
	EXPECT_EQ(parse_number("-09.0071992547409930e+15").exact, "-9007199254740993");
	EXPECT_EQ(parse_number("0,49999999999999999999").exact, "0.49999999999999999999");
	for (const char *text : {"9007199254740992", "0.1", "21.500", "-0", "1e23", "007", "nan"})
		EXPECT_EQ(parse_number(text).exact, "") << text;

	Edit edit{.number = 1, .unit = "V"};
	set_number(edit, parse_number("9007199254740993"));
	EXPECT_EQ(edit, (Edit{.number_text = "9007199254740993", .decimals = 0}));
	set_number(edit, parse_value("1.50 A").number);
	EXPECT_EQ(edit, (Edit{.number = 1.5, .decimals = 2, .unit = "A"}));
}

using Kind = ParsedValue::Kind;

TEST(ParseValue, TakesACommonUnit)
{
	for (const std::string unit :
	     {"°",	"°C",	   "℉",	    "%",       "mV",	"kWh",	      "MW",
	      "hPa",	"s",	   "µs",    "kΩ",      "RPM",	"G",	      "Gi",
	      "mg/dL",	"mmol/L",  "L/s",   "€",       "€/kWh", "kWh/100km",  "BTU/h",
	      "μg/ft³", "fl. oz.", "inH₂O", "mm/d",    "kvarh", "EiB",	      "MiB/s",
	      "µS/cm",	"W/m²",	   "km/h",  "gal/min", "pCi/L", "BTU/(h⋅ft²)"})
		for (const char *space : {"", " ", "\u202F"})
			EXPECT_EQ(parse_value("-21,50" + (space + unit) + "\r").number,
				  (Number{-21.5, 2, "", unit}))
				<< unit;
	EXPECT_EQ(parse_value("51.1'C").number.unit, "°C");
	EXPECT_EQ(parse_value("3 cups", {.units = {{"cups", {"cup"}}}}).number.unit, "cups");
}

TEST(ParseValue, GivesTheExpectedUnitOrRefuses)
{
	const std::pair<const char *, const char *> cases[] = {
		{"3cups", "cups"}, {"3", "V"},	  {"3℃", "°C"},	    {"3°", "°F"},
		{"3'C", "°C"},	   {"3 C", "°C"}, {"3 RPM", "rpm"}, {"3%RH", "%"}};
	for (const auto &[text, unit] : cases)
		EXPECT_EQ(parse_value(text, {}, unit).number, (Number{3, 0, "", unit})) << text;
	EXPECT_EQ(parse_value("3 mW", {}, "MW").problem, "\"3 mW\" contradicts the unit \"MW\"");
	EXPECT_EQ(parse_value("3'F", {}, "°C").kind, Kind::refused);
	EXPECT_EQ(parse_value("V", {}, "V").kind, Kind::no_reading);
}

TEST(ParseValue, TellsTextFromAnAmbiguousNumberAndFromNoReading)
{
	for (const char *text : {"12abc", "12 v", "12 KW", "12k", "1 2V", "1e", "5 V V", "a,b",
				 ",,", "1,234 visitors", "A", "m", "in", "N/A", "none left"}) {
		EXPECT_EQ(parse_value(text).kind, Kind::text) << text;
		EXPECT_THAT(parse_value(text).problem, HasSubstr("is not a number")) << text;
	}
	for (const char *text : {"1,234", "-1,234.5 W"})
		EXPECT_EQ(parse_value(text).kind, Kind::refused) << text;
	for (const char *text : {"", " \r", "Unavailable", "UNKNOWN", "null", "None\n", "°C", " %",
				 "unavailable °C", "nullW", "km/h"})
		EXPECT_EQ(parse_value(text).kind, Kind::no_reading) << text;
}

TEST(LargerUnits, AreThoseThatPeopleWrite)
{
	const std::pair<const char *, const char *> cases[] = {
		{"MWh", "GWh 3, TWh 6, PWh 9, EWh 12"},
		{"TB/s", "PB/s 3, EB/s 6"},
		{"ns", "µs 3, ms 6, s 9"},
		{"cm", "m 2, km 5"},
		{"μg/m³", "mg/m³ 3, g/m³ 6, kg/m³ 9"}};
	const auto listed = [](const char *unit) {
		std::vector<std::string> names;
		for (const ScaledUnit &larger : larger_units(unit))
			names.push_back(fmt::format("{} {}", larger.unit, larger.power));
		return join(names);
	};
	for (const auto &[unit, larger] : cases)
		EXPECT_EQ(listed(unit), larger);
	for (const char *unit :
	     {"", "dB", "min", "m²", "cm3", "K", "°C", "KiB", "G", "ppm", "cups"})
		EXPECT_EQ(listed(unit), "") << unit;
}

} // namespace
} // namespace seglcd::test
