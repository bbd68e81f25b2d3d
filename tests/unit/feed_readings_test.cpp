// SPDX-License-Identifier: MIT
// Named readings, and how readings age.
#include "feed/readings/poller.h"
#include "tests/unit/feed_rig.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

namespace seglcd::feed {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

TEST(FeedReadings, SourcesThatAreWrittenAlikeAreOne)
{
	const FeedConfig config =
		config_of("[reading.a]\ncommand = 'x'\nevery = '5000ms'\n"
			  "[[show]]\nfrom = 'a.b'\n[[show]]\ncommand = 'x'\njson = 'c'\n"
			  "[[show]]\ncommand = 'x'\nevery = '6s'\n[[show]]\nfile = 'x'");
	std::vector<std::size_t> sources;
	for (const ReadingSpec &reading : config.readings)
		sources.push_back(reading.source);
	EXPECT_THAT(sources, ElementsAre(0, 0, 1, 2));
}

TEST(FeedReadings, ANameIsTheConvertedValueAndAPathIsInThePayload)
{
	FeedRig rig(
		"[reading.r]\nfile = 'x'\njson = 'mw'\nscale = 0.001\n[reading.pv]\nfrom = 'r.pv'\n"
		"[[show]]\nfrom = 'R'\noffset = 1\n[[show]]\ntarget = 'low'\nfrom = 'pv.Volts[1]'");
	rig.give(0, R"({"mw":2500,"pv":{"Volts":[1,48]},"pad":")" + std::string(9000, 'x') + "\"}");
	EXPECT_EQ(rig.at(0s).seen(), "3.5|48");
	EXPECT_EQ(rig.at(15s).seen(), "----|----");
}

TEST(FeedReadings, AtMost256)
{
	std::string toml;
	for (int i = 0; i < 256; i++)
		toml += fmt::format("[reading.r{}]\nfrom = 'r{}'\n", i, i + 1);
	EXPECT_THAT(refusal(toml + "[reading.r256]\ntext = 'a'"),
		    HasSubstr(":513: more than the limit of 256 readings"));
}

TEST(FeedAgeing, WithAMaxAgeEveryFailureLeavesTheValueToAge)
{
	FeedRig rig("[mqtt]\n[[show]]\nmqtt = 't'\njson = 'w'\nmax_age = '50min'");
	rig.give(0, R"({"w":100})")
		.at(1min)
		.give(0, "{")
		.give(0, R"({"t":1})")
		.give(0, std::string(max_payload + 1, ' '));
	EXPECT_EQ(rig.at(50min - 1ms).seen(), "100|");
	EXPECT_EQ(rig.at(50min).seen(), "----|");
}

TEST(FeedAgeing, WithoutOneAnUnreadablePayloadEndsTheReading)
{
	for (const std::string &payload : {std::string("{"), std::string(max_payload + 1, ' ')}) {
		FeedRig rig("[mqtt]\n[[show]]\nmqtt = 't'\njson = 'w'");
		EXPECT_EQ(rig.give(0, R"({"w":100})").at(500h).seen(), "100|");
		EXPECT_EQ(rig.give(0, payload).at(500h).seen(), "----|");
	}
}

TEST(FeedAgeing, WithoutOneMessagesThatLackTheValueEndIt15MinutesAfterTheFirst)
{
	FeedRig rig("[mqtt]\n[[show]]\nmqtt = 't'\njson = 'w'");
	rig.give(0, R"({"w":1})").give(0, R"({"t":1})").at(10min).give(0, R"({"w":100})");
	rig.at(20min).give(0, R"({"t":1})").at(30min).give(0, R"({"t":2})");
	EXPECT_EQ(rig.at(35min - 1ms).seen(), "100|");
	EXPECT_EQ(rig.at(35min).seen(), "----|");
}

TEST(FeedPolling, RetriesDoubleUpToALimit)
{
	Backoff backoff;
	std::vector<Duration> waits(5);
	std::ranges::generate(waits, [&] { return backoff.next(10s); });
	EXPECT_THAT(waits, ElementsAre(2s, 4s, 8s, 10s, 10s));
	backoff.reset();
	EXPECT_EQ(backoff.next(10s), 2s);
}

} // namespace

} // namespace seglcd::feed
