// SPDX-License-Identifier: MIT
// Conditions, priorities and pages.
#include "tests/unit/feed_rig.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <random>

namespace seglcd::feed {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
constexpr Instant epoch = FeedRig::epoch;
const std::string a_and_b =
	"[reading.a]\nfile = 'a'\nmax_age = '10h'\n[reading.b]\nfile = 'b'\nmax_age = '10h'\n";

/// "1" if it holds, dashes if it is unknown, and "" if it is false. An empty payload is no reading.
std::string verdict(const std::string &when, const std::string &a, const std::string &b = "")
{
	FeedRig rig(a_and_b + "[[show]]\ntext = '1'\nwhen = " + when);
	const std::string seen = rig.give(0, a).give(1, b).at(0s).seen();
	return seen.substr(0, seen.find('|'));
}

TEST(FeedConditions, EachTest)
{
	const char *cases[][3] = {{"a < 20", "19.9 °C", "1"},
				  {"a<20", "20", ""},
				  {"a <= 20", "20.0", "1"},
				  {"a > -1", "0", "1"},
				  {"a >= 1e3", "999", ""},
				  {"a < 20", "low", "----"},
				  {"a < 20", "", "----"},
				  {"a == playing", "PLAYING", "1"},
				  {"a == \"on hold\"", "On Hold", "1"},
				  {"a == 5", "5.00", "1"},
				  {"a == b", "b", "1"},
				  {"a == rock and roll", "Rock and Roll", "1"},
				  {"a != 0", "E4", "1"},
				  {"a != 0", "0.0", ""},
				  {"a != 0", "", "----"},
				  {"a ~ ^E\\d+$", "E42", "1"},
				  {"a ~ LB", "OL", ""},
				  {"a ~ 0", "10", "1"},
				  {"a ~ x", "", "----"},
				  {"a", "on", "1"},
				  {"a", "0", ""},
				  {"not a", "off", "1"},
				  {"NOT a", "", "----"},
				  {"a present", "0", "1"},
				  {"a present", "", ""},
				  {"a changed", "0", "1"},
				  {"a changed", "", ""},
				  {"a.x[1] > 2", R"({"x":[0,3]})", "1"},
				  {"a.y present", R"({"x":1})", ""},
				  {"> 0", "", "1"},
				  {"not", "", ""}};
	for (const auto &[when, payload, expected] : cases)
		EXPECT_EQ(verdict(fmt::format("'{}'", when), payload), expected)
			<< when << " with " << payload;
}

TEST(FeedConditions, EveryComparisonSeesTheNumberBeforeItIsRounded)
{
	for (const auto &[when, seen] : {std::pair{"== 0", "|"}, {"!= 0", "0|"}, {"> 0", "0|"}}) {
		FeedRig rig(fmt::format("[[show]]\nfile = 'a'\ndecimals = 0\nwhen = '{}'", when));
		EXPECT_EQ(rig.give(0, "0.4").at(0s).seen(), seen) << when;
	}
}

TEST(FeedConditions, AnErrorMessageInPlaceOfAValueIsNotOff)
{
	FeedRig rig("[reading.a]\nfile = 'a'\nmatch = 'alarm=(.)'\n[[show]]\ntext = '1'\nwhen = "
		    "'not a'");
	EXPECT_THAT(rig.give(0, "alarm=0").at(0s).seen(), testing::StartsWith("1|"));
	EXPECT_THAT(rig.give(0, "no answer").at(1s).seen(), testing::StartsWith("----|"));
}

TEST(FeedConditions, ANumberThatIsOnlySpelledOtherwiseHasNotChanged)
{
	FeedRig rig("[[show]]\nfile = 'a'\nmax_age = '1h'\nwhen = 'changed'");
	EXPECT_THAT(rig.give(0, "50").at(0s).seen(), testing::StartsWith("50|"));
	EXPECT_THAT(rig.at(9s).give(0, "50.0").at(10s).seen(), testing::StartsWith("|"));
}

TEST(FeedConditions, InAListFalseWinsOverUnknown)
{
	EXPECT_EQ(verdict("['a', 'b']", "on", "on"), "1");
	EXPECT_EQ(verdict("['a', 'b']", "on", ""), "----");
	EXPECT_EQ(verdict("['a', 'b']", "", "off"), "");
	EXPECT_EQ(verdict("['a present', 'a > 1']", ""), "");
}

TEST(FeedConditions, AMistakeIsNamedWithItsLineAndTheCure)
{
	const std::pair<const char *, const char *> cases[] = {
		{"a = 1", "compare with =="},
		{"!a", "not NAME"},
		{"a => 1", "compare with"},
		{"a >", "write a value after the >"},
		{"a > b", "one number"},
		{"a > 1 kW", "no unit"},
		{"a > 1 and b < 2", "in a list"},
		{"a and b", "in a list"},
		{"a == 1 || a == 2", "for either of two values"},
		{"a == \"x\" or a == \"y\"", "for either of two values"},
		{"a != off and b > 2", "in a list"},
		{"a != off and b>2", "in a list"},
		{"a == 5 or 6", "for either of two values"},
		{"a chnaged", "one reading"},
		{"not a present", "lower priority"},
		{"22:00", "two different times"},
		{"25:00-07:00", "two different times"},
		{"", "write one such as"},
		{"a ~ (", "no regular expression"},
		{"a ~ \\t", "would mean the letter t"},
		{"aa > 1", "did you mean \"a\"?"},
		{"> 1", "no value of its own"}};
	for (const auto &[when, cure] : cases)
		EXPECT_THAT(refusal(fmt::format("{}[[page]]\nicons = 'in'\nwhen = '{}'", a_and_b,
						when)),
			    testing::AllOf(testing::StartsWith("feed.toml:9: "), HasSubstr(cure)));
	const std::string list = a_and_b + "[[show]]\ntext = '1'\nwhen = [" +
				 join(std::vector<std::string>(16, "'a'"));
	EXPECT_EQ(refusal(list + "]"), "no error");
	EXPECT_THAT(refusal(list + ", 'b']"), HasSubstr("limit of 16"));
	EXPECT_THAT(refusal(join(std::vector<std::string>(
					 129, "[[page]]\nshow.a.text = 'a'\nshow.b.text = 'b'"),
				 "\n")),
		    HasSubstr("limit of 256 entries"));
}

class FeedTimeRange : public testing::Test {
	void SetUp() override { ::setenv("TZ", "CET-1CEST,M3.5.0,M10.5.0/3", 1); }
	void TearDown() override { ::unsetenv("TZ"); }
};

TEST_F(FeedTimeRange, WakesOnlyAtItsEdgesAndWhenSummerTimeBegins)
{
	FeedRig rig("[[show]]\ntext = '1'\nwhen = '22:00-07:00'");
	// 28 March 2026, 21:00 local time. That night has an hour less.
	rig.now.wall += 1774728000s;
	std::vector<std::string> seen;
	for (Instant time = epoch; seen.size() < 5; time = rig.last.until)
		seen.push_back(
			fmt::format("{} {}", (time - epoch) / 1h, rig.at(time - epoch).seen()));
	EXPECT_THAT(seen, ElementsAre("0 |", "1 1|", "5 1|", "9 |", "24 1|"));
	rig.now.clock_set = false;
	EXPECT_EQ(rig.at(25h).seen(), "----|");
}

TEST(FeedPriorities, OnlyTheHighestThatHoldTakeTurnsAndTheGlassFollowsAtOnce)
{
	FeedRig rig(a_and_b + "[[show]]\ntext = '1'\n[[show]]\ntext = '2'\n"
			      "[[show]]\ntext = '3'\nwhen = 'a'\npriority = 1\nblink = 2");
	EXPECT_THAT(rig.give(0, "off").run(3), ElementsAre("0 1|", "5000 2|", "10000 1|"));
	EXPECT_EQ(rig.give(0, "on").at(11s).seen(), "3|");
	EXPECT_EQ(rig.edit("top").blink, 2);
	EXPECT_EQ(rig.last.until, never);
	EXPECT_EQ(rig.give(0, "off").at(12s).seen(), "2|");
	EXPECT_TRUE(rig.layer.blinks().empty());
}

TEST(FeedPriorities, ChangedHoldsForATurnOrAWholeScroll)
{
	FeedRig rig(a_and_b +
		    "[[show]]\nfrom = 'b'\n[[show]]\nfrom = 'a'\nwhen = 'changed'\nfor = 2");
	EXPECT_THAT(rig.give(0, "45").give(1, "0").run(9), ElementsAre("0 45|", "2000 0|"));
	EXPECT_EQ(rig.give(0, "").at(5s).give(0, "45").at(6s).seen(), "0|");
	EXPECT_THAT(rig.give(0, "HELLOPAL").run(9), ElementsAre("6000 HELL|", "8900 0|"));
}

TEST(FeedPriorities, AnUnknownConditionGetsATurnEachMinute)
{
	const std::string alarm = "[[show]]\ntext = 'Err'\nwhen = 'a'\npriority = 5\nicons = "
				  "'in'\nblink = 1\nlabel = 'CAFE'\n";
	EXPECT_THAT(FeedRig(a_and_b + alarm).run(2), ElementsAre("0 CAFE|", "1000 ----|"));
	FeedRig rig(a_and_b + alarm + "[[show]]\ntext = '1'");
	EXPECT_THAT(rig.run(6), ElementsAre("0 1|", "60000 CAFE|", "61000 ----|", "65000 1|",
					    "120000 CAFE|", "121000 ----|"));
	EXPECT_TRUE(rig.layer.blinks().empty());
	EXPECT_THAT(FeedRig(a_and_b + alarm + "[[show]]\ntext = '1'\npriority = 6").run(9),
		    ElementsAre("0 1|"));
	EXPECT_THAT(FeedRig(a_and_b +
			    "[[page]]\nwhen = 'a'\nshow.top.text = 'Err'\n[[show]]\ntext = '1'")
			    .run(4),
		    ElementsAre("0 1|", "60000 ----|", "65000 1|", "120000 ----|"));
}

TEST(FeedIcons, AnIconIsLitWhileAnythingWantsIt)
{
	FeedRig rig(a_and_b + "[[show]]\nicons = 'in'\nwhen = 'a'\nblink_when = 'a > 1'\n"
			      "[[show]]\ntarget = 'in'\nfrom = 'a'\nabove = 5\n"
			      "[[show]]\nfrom = 'b'\nwhen = 'present'\nicons = 'in'");
	EXPECT_EQ(rig.at(0s).seen(), "|");
	EXPECT_EQ(rig.give(0, "1").at(0s).seen(), "| in");
	EXPECT_EQ(rig.edit("in").blink, std::nullopt);
	EXPECT_EQ(rig.give(0, "2").at(0s).edit("in").blink, 1);
	EXPECT_EQ(rig.give(0, "0").give(1, "7").at(0s).seen(), "7| in");
}

TEST(FeedIcons, CaptionsGoOutWithTheirFieldButTheBacklightDoesNot)
{
	FeedRig rig(a_and_b + "[[page]]\nwhen = 'a'\nicons = ['in', 'backlight']\n"
			      "show.top = { text = '1', icons = 'wifi' }\nshow.low = { text = '2', "
			      "icons = 'out' }\n"
			      "[[show]]\ntarget = 'low'\ntext = '3'\nwhen = 'b'\npriority = 1");
	EXPECT_EQ(rig.give(0, "on").give(1, "off").at(0s).seen(), "1|2 in out wifi");
	const test::TestCanvas alert = test::TestCanvas(rig.panel).draw({.text = "55"});
	EXPECT_EQ(rig.seen(&alert), "55|2 out");
	EXPECT_EQ(rig.give(1, "on").at(0s).seen(), "1|3 wifi");
	EXPECT_EQ(rig.edit("backlight").on, true);
	EXPECT_EQ(rig.give(0, "off").at(0s).seen(), "|3");
	EXPECT_EQ(rig.edit("backlight").on, false);
}

TEST(FeedPages, ChangeInOneFrameAndLeaveOtherTargetsToTheirEntries)
{
	FeedRig rig("[[page]]\nfor = 1\nshow.top.text = 'HELLOPAL'\nshow.low.text = '1'\n"
		    "[[page]]\nfor = 1\nshow.top.text = 'A'\n"
		    "[[show]]\ntarget = 'low'\ntext = '7'\nfor = 1\n[[show]]\ntarget = 'low'\ntext "
		    "= '8'\nfor = 1");
	EXPECT_THAT(rig.run(5),
		    ElementsAre("0 HELL|1", "2900 A|8", "3900 HELL|1", "6800 A|7", "7800 HELL|1"));
}

/// Random entries and pages on two rows. Number n shows the digit n with the label n and, as a
/// page, the icon n, so that the glass tells whose each part is.
class RandomPanel {
public:
	struct Item {
		bool page;
		unsigned rows; ///< A bit for each.
		int priority;
		std::optional<std::size_t> switched_by;
		Instant waits_since = never;
	};

	explicit RandomPanel(unsigned seed) : random_(seed), rig_(make_config(), make_glass()) {}

	void run()
	{
		Instant next_value = epoch;
		for (Instant time = epoch; time < epoch + 10min && !testing::Test::HasFailure();
		     time = std::min(rig_.last.until, next_value)) {
			if (time == next_value) {
				const std::size_t source = pick(2);
				switches_[source] = std::array{"on", "off", ""}[pick(3)];
				rig_.give(source, switches_[source]);
				next_value += pick(2) == 0 ? 1ms + pick(3000) * 1ms : 3min;
			}
			rig_.at(time - epoch);
			ASSERT_GT(rig_.last.until, time);
			check_frame();
			check_waits(time);
		}
	}

	std::string toml = a_and_b;

private:
	unsigned pick(unsigned count) { return random_() % count; }

	static std::shared_ptr<const Panel> make_glass()
	{
		return test::glass_like(
			"8 8 8 8 8 8",
			"SEG30 = ['i0', 'i1', 'i2', 'i3']\nSEG31 = ['i4', 'i5', '', '']\n"
			"[[field]]\nname = 'r0'\ndigits = [1, 2, 3]\n"
			"[[field]]\nname = 'r1'\ndigits = [4, 5, 6]\n");
	}

	std::string make_config()
	{
		for (unsigned n = 0, count = 1 + pick(6); n < count; n++) {
			Item item{pick(2) == 0, 1 + pick(2), static_cast<int>(pick(2))};
			item.rows = item.page ? 1 + pick(3) : item.rows;
			toml += fmt::format("[[{}]]\nfor = {}\npriority = {}\nicons = 'i{}'\n",
					    item.page ? "page" : "show", 1 + pick(3), item.priority,
					    n);
			if (pick(2) == 0)
				toml += fmt::format("when = '{}'\n",
						    "ab"[item.switched_by.emplace(pick(2))]);
			for (const unsigned row : {0, 1}) {
				const std::string keys =
					item.page ? fmt::format("show.r{}.", row) : "";
				if ((item.rows >> row & 1) != 0)
					toml += fmt::format(
						"{0}text = '{1}'\n{0}label = '{2}'\n{3}", keys,
						std::string(1 + 2 * pick(3),
							    static_cast<char>('0' + n)),
						std::string(pick(2), static_cast<char>('0' + n)),
						item.page ? ""
							  : fmt::format("target = 'r{}'\n", row));
			}
			items_.push_back(item);
		}
		return toml;
	}

	Truth truth_of(const Item &item) const
	{
		const std::string_view state =
			item.switched_by ? switches_[*item.switched_by] : "on";
		return state.empty() ? Truth::unknown : state == "on" ? Truth::yes : Truth::no;
	}

	std::optional<std::size_t> owner_of(unsigned row) const
	{
		const auto found = rig_.last.targets.find(fmt::format("r{}", row));
		if (found == rig_.last.targets.end())
			return std::nullopt;
		const Page &page = *found->second.placed->page;
		return std::stoul((page.is_show ? page.entries[0].icons : page.icons)[0].substr(1));
	}

	void check_frame()
	{
		const std::string seen = rig_.seen();
		const std::vector<std::string_view> rows =
			split(std::string_view(seen).substr(0, seen.find(" i")), '|');
		std::set<std::size_t> pages;
		for (const unsigned row : {0, 1}) {
			const std::optional<std::size_t> owner = owner_of(row);
			const std::string own = owner ? fmt::format("{} -", *owner) : "";
			EXPECT_EQ(rows[row].find_first_not_of(own), std::string::npos) << seen;
			if (owner && items_[*owner].page)
				pages.insert(*owner);
			EXPECT_TRUE(!owner || truth_of(items_[*owner]) != Truth::no) << seen;
			if (owner && truth_of(items_[*owner]) == Truth::unknown &&
			    !rig_.edit(fmt::format("r{}", row)).text) {
				EXPECT_EQ(rows[row], "---");
			}
		}
		EXPECT_LE(pages.size(), 1U) << seen;
		for (std::size_t n = 0; n < items_.size(); n++) {
			bool whole = truth_of(items_[n]) == Truth::yes;
			for (const unsigned row : {0, 1})
				whole = whole &&
					((items_[n].rows >> row & 1) == 0 || owner_of(row) == n);
			EXPECT_EQ(seen.find(fmt::format(" i{}", n)) != std::string::npos, whole)
				<< n << " in " << seen;
		}
	}

	/// Whether the rules let another keep the item off the glass for good.
	bool outranked(const Item &item) const
	{
		return std::ranges::any_of(items_, [&](const Item &other) {
			const bool rivals =
				(other.rows & item.rows) != 0 || (other.page && item.page);
			return rivals && truth_of(other) == Truth::yes &&
			       (other.priority > item.priority ||
				(other.priority == item.priority && other.page && !item.page));
		});
	}

	void check_waits(Instant now)
	{
		for (std::size_t n = 0; n < items_.size(); n++) {
			Item &item = items_[n];
			const Instant since = std::min(item.waits_since, now);
			// A whole round of six turns takes less than 30 s.
			EXPECT_LT(now - since, item.switched_by ? 90s : 30s)
				<< n << " never gets its turn";
			bool shows = false;
			for (const unsigned row : {0, 1}) {
				// Two unknown conditions may be due at once. The dashes then stand
				// for both.
				const std::optional<std::size_t> owner = owner_of(row);
				const bool dashes = owner && (item.rows >> row & 1) != 0 &&
						    truth_of(item) == Truth::unknown &&
						    truth_of(items_[*owner]) == Truth::unknown;
				shows = shows || owner == n || dashes;
			}
			item.waits_since = shows || truth_of(item) == Truth::no || outranked(item)
						   ? never
						   : since;
		}
	}

	std::mt19937 random_;
	std::vector<Item> items_;
	const char *switches_[2] = {"", ""};
	FeedRig rig_;
};

/// Entry n has readings that begin with the digit n, and the unit whose symbol is the icon un.
TEST(FeedPages, RandomReadingsNeverStandUnderAnothersUnit)
{
	const auto glass = test::glass_like(
		"8 8 8",
		"SEG30 = ['u1', 'u2', 'u3', 'u4']\n[[field]]\nname = 'r'\ndigits = [1, 2, 3]\n"
		"units = { V = 'u1', A = 'u2', W = 'u3', Hz = 'u4' }\n");
	std::mt19937 random(1);
	std::set<char> numbers_seen;
	for (unsigned round = 0; round < 50 && !HasFailure(); round++) {
		std::string toml;
		for (const char *unit : {"V", "A", "W", "Hz"}) {
			const bool page = random() % 2 == 0;
			toml += fmt::format(
				"[[{0}]]\nfor = {1}\npriority = {2}\nwhen = '{3} {4}'\n"
				"{5}from = '{3}'\n[reading.{3}]\nfile = '{3}'\nunit = '{3}'\n",
				page ? "page" : "show", 1 + random() % 3, random() % 2, unit,
				std::array{"present", "changed", "> 15"}[random() % 3],
				page ? "show.r." : "");
		}
		SCOPED_TRACE(toml);
		FeedRig rig(toml, glass);
		for (Instant::duration time{}; time < 1min; time += random() % 1500 * 1ms) {
			const std::size_t id = random() % rig.readings.size();
			const ReadingSpec &spec = rig.config.readings[id];
			const std::string name = rig.config.sources[spec.source].identity;
			const std::size_t n = std::string_view("VAWz").find(name.back()) + 1;
			rig.give(spec.source,
				 random() % 4 == 0 ? "" : fmt::format("{}{}", n, random() % 10));
			const std::string seen = rig.at(time).seen();
			if (seen.empty() || std::isdigit(seen[0]) == 0)
				continue;
			EXPECT_EQ(seen.substr(2), fmt::format(" u{}", seen[0]));
			numbers_seen.insert(seen[0]);
		}
	}
	EXPECT_THAT(numbers_seen, ElementsAre('1', '2', '3', '4'));
}

TEST(FeedPages, RandomConfigsNeverMixOrStarve)
{
	for (unsigned seed = 0; seed < 100 && !HasFailure(); seed++) {
		RandomPanel panel(seed);
		SCOPED_TRACE(panel.toml);
		panel.run();
	}
}

} // namespace

} // namespace seglcd::feed
