// SPDX-License-Identifier: MIT
// What entries show when, and how a reading looks on its target.
#include "tests/unit/feed_rig.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

namespace seglcd::feed {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
constexpr Instant epoch = FeedRig::epoch;

/// Each has a source of its own.
std::string entries(const std::vector<std::string> &keys)
{
	std::string toml;
	for (const std::string &own : keys)
		toml += fmt::format("[[show]]\nfile = '{}'\nmax_age = '10h'\n{}\n", toml.size(),
				    own);
	return toml;
}

std::shared_ptr<const Panel> library_panel(const std::string &name)
{
	return std::make_shared<Panel>(
		parse_panel(load_toml(SOURCE_DIR "/panels/" + name + ".toml")));
}

TEST(FeedTurns, GoInOrderAndAnEntryWithNoReadingShowsDashes)
{
	FeedRig rig(entries({"for = '10s'", "", "for = '1s'"}));
	rig.give(0, "21.5").give(2, "HI");
	EXPECT_THAT(rig.run(4), ElementsAre("0 21.5|", "10000 ----|", "15000 HI|", "16000 21.5|"));
}

TEST(FeedTurns, ASingleEntryNeverWakes)
{
	EXPECT_EQ(FeedRig(entries({""})).give(0, "123456789 long").at(0s).last.until, never);
}

TEST(FeedTurns, ALateWakeNeitherDriftsNorSkips)
{
	FeedRig rig(entries({"", "", ""}));
	EXPECT_EQ(rig.give(2, "3").at(0s).at(5030ms).last.until, epoch + 10s);
	EXPECT_EQ(rig.at(1h).seen(), "3|");
	EXPECT_EQ(rig.last.until, epoch + 1h + 5s);
}

TEST(FeedTurns, ANewReadingShowsAtOnceAndKeepsTheTurnsEnd)
{
	FeedRig rig(entries({"", ""}));
	EXPECT_EQ(rig.at(0s).give(0, "7").at(2s).seen(), "7|");
	EXPECT_EQ(rig.last.until, epoch + 5s);
}

TEST(FeedTurns, ALabelStandsBesideTheValueIfThatLosesNothing)
{
	FeedRig rig(entries({"label = 'C'", "label = 'C'", "label = 'CPU'\nfor = '1s'"}));
	rig.give(0, "2.5").give(1, "21.5").give(2, "7");
	EXPECT_THAT(rig.run(6), ElementsAre("0 C 2.5|", "5000 C|", "6000 21.5|", "10000 CPU|",
					    "10500 7|", "11000 C 2.5|"));
}

TEST(FeedTurns, ASingleEntryShowsItsLabelOnce)
{
	FeedRig rig(entries({"label = 'CPU'"}));
	EXPECT_THAT(rig.give(0, "21.5").run(9), ElementsAre("0 CPU|", "1000 21.5|"));
	EXPECT_EQ(rig.give(0, "22.5").at(1min).seen(), "22.5|");
}

// Eight characters on four digits take four steps: two rests of 1 s, and three steps of 300 ms.
TEST(FeedTurns, TextThatScrollsGetsAWholePass)
{
	FeedRig rig(entries(
		{"for = '1s'", "for = '2s'\nlabel = 'AB'", "for = '2s'\nlabel = 'CAFECAFE'"}));
	rig.give(0, "HELLOPAL").give(1, "HELLOPAL").give(2, "7");
	EXPECT_THAT(rig.run(6), ElementsAre("0 HELL|", "2900 AB|", "3900 HELL|", "6800 CAFE|",
					    "9700 7|", "10700 HELL|"));
}

TEST(FeedTurns, TextThatKeepsChangingDoesNotKeepItsTurn)
{
	FeedRig rig(entries({"for = '1s'", ""}));
	EXPECT_EQ(rig.at(0s).give(0, "HELLOPAL").at(500ms).last.until, epoch + 3400ms);
	EXPECT_EQ(rig.give(0, "HELLOPAC").at(3s).last.until, epoch + 3400ms);
}

TEST(FeedTurns, ALongTextThatHasGoneDoesNotKeepItsTurn)
{
	FeedRig rig(entries({"for = '1s'", ""}));
	EXPECT_GT(rig.give(0, std::string(2000, 'A') + "B").at(0s).last.until, epoch + 600s);
	EXPECT_EQ(rig.give(0, "HELLOPAL").at(200ms).last.until, epoch + 3100ms);
	EXPECT_EQ(rig.give(0, "21.5").at(500ms).last.until, epoch + 1s);
}

TEST(FeedTurns, TargetsWithTheSameTimesStayInStepWhenOneScrolls)
{
	FeedRig rig(entries(
		{"for = 1", "for = 1", "for = 1\ntarget = 'low'", "for = 1\ntarget = 'low'"}));
	rig.give(0, "HELLOPAL").give(1, "A").give(2, "1").give(3, "2");
	EXPECT_THAT(rig.run(4), ElementsAre("0 HELL|1", "2900 A|2", "3900 HELL|1", "6800 A|2"));
}

TEST(FeedTargets, ANumberThatIsTooLargeIsDashesAndAProblem)
{
	FeedRig rig(entries({""}));
	EXPECT_EQ(rig.give(0, "12345").at(0s).seen(), "----|");
	EXPECT_THAT(rig.last.targets.at("top").problem, HasSubstr("12345 does not fit"));
}

TEST(FeedTargets, AUnitOfTheFieldMakesANumber)
{
	FeedRig rig(entries({""}));
	EXPECT_EQ(rig.give(0, "95 carbs").at(0s).seen(), "95| sugar");
	EXPECT_THAT(rig.give(0, "1,234 carbs").at(0s).last.targets.at("top").problem,
		    HasSubstr("ambiguous"));
}

TEST(FeedTargets, AlignAndPad)
{
	FeedRig rig(entries({"pad = 3", "target = 'low'\nalign = 'left'"}));
	EXPECT_EQ(rig.give(0, "7").give(1, "8").at(0s).seen(), "007|8");
	EXPECT_EQ(rig.edit("low").align, "left");
	EXPECT_EQ(rig.give(0, "HI").at(0s).seen(), "HI|8");
}

TEST(FeedTargets, BytesGetThreeDigitsAndAPrefix)
{
	const auto shown = [](double bytes, std::shared_ptr<const Panel> panel) {
		return FeedRig(entries({""}), std::move(panel))
			.give(0, Value::of_bytes(bytes, "B/s"))
			.at(0s)
			.seen();
	};
	const auto matrix = library_panel("matrix-60x16");
	EXPECT_EQ(shown(12, matrix), "12B/s");
	EXPECT_EQ(shown(999'499, matrix), "999kB/s");
	EXPECT_EQ(shown(999'500, matrix), "1.00MB/s");
	EXPECT_EQ(shown(14.26e9, matrix), "14.3GB/s");
	EXPECT_EQ(shown(14.26e9, test::glass_like("8. 8. 8. 8")), "14.3G");
	EXPECT_EQ(shown(14.26e9, test::glass_like("8 8 8")), "14G");
	EXPECT_EQ(shown(142e9, test::glass_like("8 8 8")), "---");
}

TEST(FeedTargets, ACountdownIsOneEditAndNeedsTheClock)
{
	FeedRig rig(entries({"as = 'countdown'"}), test::glass_like("8 8: 8 8"));
	rig.now.wall += 1798131600s;
	EXPECT_EQ(rig.give(0, "1798131900").at(0s).seen(), "5:00");
	const Edits first = rig.last.edits;
	EXPECT_EQ(rig.at(61s).seen(), "3:59");
	EXPECT_TRUE(rig.last.edits == first);
	EXPECT_EQ(rig.last.until, never);
	rig.now.clock_set = false;
	EXPECT_EQ(rig.at(62s).seen(), "----");
}

TEST(FeedTargets, AGraphHasAColumnForEachReadAndAGapForNoValue)
{
	const auto heights = [](const std::string &keys) {
		FeedRig rig(entries({"as = 'graph'\n" + keys}), library_panel("matrix-60x16"));
		for (int old = 0; old < 100; old++)
			rig.give(0, old < 40 ? "1000" : "10");
		rig.give(0, "40")
			.give(0, Outcome::failed(""))
			.give(0, "unavailable")
			.give(0, "20")
			.at(0s);
		std::vector<int> dots(5);
		for (std::size_t y = 0; y < 16; y++)
			for (std::size_t x = 55; x < 60; x++)
				dots[x - 55] +=
					rig.edit("main").bitmap->at(y * 8 + x / 8) >> (7 - x % 8) &
					1;
		return dots;
	};
	EXPECT_THAT(heights(""), ElementsAre(1, 16, 0, 0, 6));
	EXPECT_THAT(heights("range = [0, 30]"), ElementsAre(6, 16, 0, 0, 11));
}

TEST(FeedTargets, AGraphThatNoLongerMovesBecomesDashes)
{
	const auto graph_of = [](const std::string &source) {
		return FeedRig("[mqtt]\n[[show]]\nas = 'graph'\nmax_age = '1min'\n" + source,
			       library_panel("matrix-60x16"));
	};
	for (const char *source : {"mqtt = 't'", "command = 'x'\nfollow = true", "file = 'x'"}) {
		FeedRig rig = graph_of(source);
		EXPECT_TRUE(rig.give(0, "1").at(59s).edit("main").bitmap) << source;
		EXPECT_THAT(rig.at(1min).seen(), testing::StartsWith("---")) << source;
		EXPECT_TRUE(rig.give(0, "2").at(1min).edit("main").bitmap) << source;
		// Only a polled source goes on adding gaps.
		EXPECT_EQ(rig.give(0, "unavailable").at(1min).edit("main").bitmap.has_value(),
			  source[0] == 'f');
	}
}

TEST(FeedTargets, ABarFollowsItsRange)
{
	const auto level = [](const std::string &keys, const std::string &payload) {
		FeedRig rig(entries({"target = 'battery'\n" + keys}));
		EXPECT_EQ(rig.at(0s).edit("battery").level, 0);
		return rig.give(0, payload).at(0s).edit("battery").level;
	};
	EXPECT_EQ(level("", "75%"), 0.75);
	EXPECT_EQ(level("", "140"), 1);
	EXPECT_EQ(level("", "full"), 0);
	EXPECT_EQ(level("range = [3, 5]", "3.5"), 0.25);
	EXPECT_EQ(level("range = [3, 5]", "2"), 0);
	EXPECT_EQ(level("range = [200, 0]", "50"), 0.75);
	FeedRig rig(entries({"target = 'battery'"}));
	EXPECT_THAT(rig.give(0, "full").at(0s).last.targets.at("battery").problem,
		    HasSubstr("a bar needs a number"));
}

TEST(FeedTargets, WhatLightsAnIcon)
{
	const auto lighting = [](const std::string &keys, const std::string &payloads) {
		FeedRig rig(entries({"target = 'wifi'\n" + keys}));
		EXPECT_EQ(rig.at(0s).seen(), "|");
		std::vector<std::string> lit;
		for (const std::string_view payload : split(payloads, ' '))
			if (rig.give(0, std::string(payload)).at(0s).seen() == "| wifi")
				lit.emplace_back(payload);
		return join(lit, " ");
	};
	EXPECT_EQ(lighting("", "ON off True no Yes up down online 0 0.0 -1 x"),
		  "ON True Yes up online -1");
	EXPECT_EQ(lighting("above = 5", "4 5 6"), "6");
	EXPECT_EQ(lighting("below = 5", "0 5 6"), "0");
	EXPECT_EQ(lighting("above = 1\nbelow = 3", "1 2 3"), "2");
	EXPECT_EQ(lighting("above = 3\nbelow = 1", "0 2 4"), "0 4");
	EXPECT_EQ(lighting("equals = 'Open'", "open closed on 1"), "open");
	EXPECT_EQ(lighting("equals = 0", "0.00 1 off"), "0.00");
	EXPECT_EQ(lighting("equals = false", "false true"), "false");
	EXPECT_EQ(lighting("match = 'LB'", "OB_LB OL LB"), "OB_LB LB");
	EXPECT_EQ(lighting("match = 'LB'\nequals = 'LB'", "OB_LB OL"), "OB_LB");
	EXPECT_EQ(lighting("match = 'low=(.*)'", "low=yes OL low=no"), "low=yes");
}

TEST(FeedTargets, AnEntryThatDoesNotSuitTheGlassIsRefused)
{
	const auto refused = [](const std::string &toml) {
		const FeedRig rig(toml);
		return rig.plan.refused.empty() ? "" : rig.plan.refused.begin()->second;
	};
	EXPECT_EQ(refused(entries({"target = 'TOP'\nicons = ['wifi']"})), "");
	EXPECT_THAT(refused(entries({"target = 'wify'"})), HasSubstr("did you mean \"wifi\"?"));
	EXPECT_THAT(refused(entries({"icons = ['battery']"})), HasSubstr("is a bar"));
	EXPECT_THAT(refused(entries({"range = [0, 1]"})), HasSubstr("range is for a bar"));
	EXPECT_THAT(refused(entries({"target = 'battery'\nabove = 1"})),
		    HasSubstr("above is for an icon"));
	EXPECT_THAT(refused(entries({"as = 'graph'"})), HasSubstr("a graph is for a dot matrix"));
	EXPECT_THAT(refused(entries({"size = 2"})), HasSubstr("needs a dot matrix"));
	EXPECT_THAT(refused("[[page]]\nshow.top = { text = 'a' }\nshow.'' = { text = 'b' }"),
		    HasSubstr("\"top\" twice"));
}

} // namespace

} // namespace seglcd::feed
