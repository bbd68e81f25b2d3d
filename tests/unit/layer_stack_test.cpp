// SPDX-License-Identifier: MIT
// Canvases, and how layers of them cover each other.
#include "daemon/state/layer_stack.h"
#include "daemon/state/saved_state.h"
#include "lib/toml/to_toml.h"
#include "tests/unit/glass.h"

#include <cmath>
#include <gmock/gmock.h>

namespace seglcd::test {
namespace {

using namespace std::chrono_literals;
using ::testing::HasSubstr;

constexpr Pair bell{30, 0};
constexpr long long dark_ms = 600;

std::shared_ptr<const Panel> appliance()
{
	return glass_like("8. 8.: 8. 8. 8 8", R"(
		SEG30 = ['bell', 'step1', 'step2', 'step3']
		SEG31 = ['stem+celsius+fahrenheit', 'celsius', 'fahrenheit', '']
		[[field]]
		name = 'time'
		digits = [1, 2, 3, 4]
		[[field]]
		name = 'track'
		digits = [5, 6]
		[[field]]
		name = 'dots'
		columns = 'SEG40..SEG47'
		rows = 'COM0..COM1'
		[[bar]]
		name = 'volume'
		steps = ['step1', 'step2', 'step3'])");
}

TEST(Canvas, ElementsOverrideTextUntilTheFieldGetsNewContent)
{
	TestCanvas canvas(appliance());
	canvas.draw({.text = "1234"}).draw({.target = "3DP", .on = true});
	canvas.set_pairs(std::array{PairState{{0, 0}, true}});
	EXPECT_EQ(canvas.draw({.target = "track", .number = 9}).seen(), "723.4 9");
	EXPECT_EQ(canvas.draw({.text = "1234"}).seen(), "1234 9");
}

TEST(Canvas, ANewAlignmentLeavesOverridesAlone)
{
	TestCanvas canvas(appliance());
	canvas.draw({.text = "12"}).draw({.target = "1dp", .on = true});
	EXPECT_EQ(canvas.draw({.align = "right"}).seen(), " . 12  ");
}

TEST(Canvas, ARawPairBlinksWithItsIcon)
{
	TestCanvas canvas(appliance());
	canvas.set_pairs(std::array{PairState{bell, true}});
	canvas.draw({.target = "bell", .blink = 1});
	EXPECT_TRUE(canvas.at({}).frame.lit(bell));
	EXPECT_FALSE(canvas.at(at_ms(dark_ms)).frame.lit(bell));
}

TEST(Canvas, ASharedPairIsLitWhileAnyOfItsNamesIs)
{
	TestCanvas canvas(appliance());
	canvas.draw({.target = "celsius", .on = true}).draw({.target = "fahrenheit", .on = false});
	EXPECT_EQ(canvas.at({}).frame.coms[31], 0b011);
}

TEST(Canvas, ABarRoundsToWholeSteps)
{
	TestCanvas canvas(appliance());
	for (const auto &[level, mask] :
	     {std::pair{1.0, 0b1110}, {0.5, 0b0110}, {0.49, 0b0010}, {0.16, 0}})
		EXPECT_EQ(canvas.draw({.target = "volume", .level = level}).at({}).frame.coms[30],
			  mask);
}

TEST(Canvas, BlinkingLeavesTheRestLitAndOutlastsNewContent)
{
	TestCanvas canvas(appliance());
	canvas.draw({.target = "1-2", .blink = 1}).draw({.text = "12:36"});
	EXPECT_EQ(canvas.seen(), "12:36  ");
	EXPECT_EQ(canvas.seen(dark_ms), "  :36  ");
	EXPECT_EQ(canvas.text(dark_ms), "12:36");
	EXPECT_EQ(canvas.draw({.target = "time", .blink = 1})
			  .draw({.target = "4", .blink = 0})
			  .seen(dark_ms),
		  "   6  ");
	EXPECT_EQ(canvas.draw({.text = "12:36", .clear = true}).seen(dark_ms), "12:36  ");
}

TEST(Canvas, BothEndsOfATextShowThoughAPassLastsAsLongAsABlink)
{
	for (long long start = 10'000; start < 12'000; start += 250) {
		for (const bool whole_glass : {false, true}) {
			TestCanvas canvas(glass_like("8 8 8 8"));
			canvas.draw({.text = "12345", .blink = whole_glass ? 0 : 0.5}, start);
			std::map<std::string, int> lit_ms;
			for (long long ms = 14'000; ms < 16'000; ms += 50)
				lit_ms[read_glass(canvas.panel(),
						  render(std::array<const Canvas *, 1>{&canvas},
							 at_ms(ms),
							 {.blink_hz = whole_glass ? 0.5 : 0})
							  .frame)] += 50;
			EXPECT_EQ(lit_ms,
				  (decltype(lit_ms){{"    ", 1000}, {"1234", 500}, {"2345", 500}}))
				<< start;
		}
	}
}

TEST(Canvas, NewContentResetsAlignmentButARepeatDoesNotRestartAScroll)
{
	TestCanvas canvas(appliance());
	EXPECT_EQ(canvas.draw({.text = "1"}).draw({.align = "right"}).text(), "   1");
	EXPECT_EQ(canvas.draw({.text = "2"}).text(), "2   ");
	canvas.draw({.text = "123456"})
		.apply(std::array{Edit{.text = "123456"}}, at_ms(900).steady);
	EXPECT_EQ(canvas.text(1000), "2345");
}

TEST(Canvas, AnUpdateDoesNotDependOnItsOrder)
{
	TestCanvas canvas(appliance());
	canvas.apply(std::vector<Edit>{{.target = "1dp", .on = true}, {.text = "1234"}}, {});
	EXPECT_EQ(canvas.seen(), "1.234  ");
}

TEST(Canvas, ARefusedUpdateChangesNothing)
{
	const std::pair<Edit, const char *> cases[] = {
		{{.target = "bel", .on = true}, "did you mean \"bell\""},
		{{.target = "bell", .text = "1"}, "\"bell\" is an icon"},
		{{.target = "time", .on = true}, "\"time\" is a field"},
		{{.target = "2-9", .blink = 1}, "\"2-9\""},
		{{.target = "volume", .level = NAN}, "the level is nan"},
		{{.text = "1", .number = 1}, "only one of"},
		{{.text = "1", .decimals = 1}, "needs a number"},
		{{.number = 1, .decimals = -2}, "decimals is -2"},
		{{.text = "\xff"}, "not valid UTF-8"},
		{{.text = std::string(4097, '1')}, "limit of 4096"},
		{{.clock = "%99999Y"}, "limit of 4096"},
		{{.align = "top"}, "\"top\""},
		{{.scroll_ms = 0}, "scroll_ms is 0"},
		{{.bitmap = {{1}}}, "needs a dot matrix"},
		{{.blink = 3}, "3 Hz"}};
	TestCanvas canvas(appliance());
	for (const auto &bad : cases) {
		EXPECT_THAT(error_of([&] {
				    canvas.apply(std::vector{Edit{.text = "8888"}, bad.first}, {});
			    }),
			    HasSubstr(bad.second));
		EXPECT_EQ(canvas.at({}).frame, Frame{});
	}
	EXPECT_THAT(error_of([&] {
			    canvas.set_pairs(
				    std::array{PairState{bell, true}, PairState{{72, 0}, true}});
		    }),
		    HasSubstr("no SEG72 COM0"));
	EXPECT_EQ(canvas.at({}).frame, Frame{});
}

TEST(Canvas, ComesBackWholeFromItsStateFile)
{
	for (const Edit &content :
	     std::vector<Edit>{{.text = "'''\"\\ #é\x1b\r\n\u00a0🔔\x7f", .scroll_ms = 40},
			       {.number = 5e-324, .decimals = 3, .align = "left"},
			       {.number = -INFINITY},
			       {.clock = "%H:%M"}}) {
		TestCanvas canvas(appliance());
		canvas.draw(content)
			.draw({.target = "2a", .on = false, .blink = 2})
			.draw({.target = "volume", .level = 0.5});
		canvas.draw({.target = "dots", .bitmap = {{0xff, 0x00}}, .blink = 0.5});
		canvas.set_pairs(std::array{PairState{{71, 15}, true}, PairState{bell, false}});

		const SavedContent saved = parse_saved_content(
			parse_toml(to_toml(to_node(SavedContent{false, 0.5, canvas.to_edits(),
								canvas.raw_pairs()})),
				   "state"));
		TestCanvas restored(appliance());
		EXPECT_THAT(restored.adopt(saved.edits, saved.pairs, {}), ::testing::IsEmpty());
		EXPECT_EQ(restored.fields().at(0).content, canvas.fields().at(0).content);
		EXPECT_EQ(restored.raw_covered(), canvas.raw_covered());
		for (const long long ms : {0, 300, 1100})
			EXPECT_EQ(restored.at(at_ms(ms)).frame, canvas.at(at_ms(ms)).frame);
	}
}

class Layers : public ::testing::Test {
protected:
	Layers()
	{
		stack.base().apply(std::vector<Edit>{{.text = "1111"},
						     {.target = "track", .text = "11"},
						     {.target = "bell", .on = true}},
				   {});
	}

	std::uint64_t open(int priority, const std::string &name = "",
			   std::chrono::milliseconds timeout = {})
	{
		return stack.open_layer(name, alice, priority, timeout, {}).id;
	}
	void draw(std::uint64_t id, const Edit &edit, long long ms = 0)
	{
		stack.find_layer(id)->canvas.apply({&edit, 1}, at_ms(ms).steady);
		stack.drawn_on(id, at_ms(ms).steady);
	}
	Rendering at(long long ms = 0) const { return stack.render(at_ms(ms), {}); }
	std::string seen(long long ms = 0) const
	{
		return read_glass(stack.base().panel(), at(ms).frame);
	}

	const Caller alice{":1.1", 1000};
	LayerStack stack{appliance(), whole_chip};
};

TEST_F(Layers, CoverOnlyWhatWasDrawnOnThem)
{
	const auto layer = open(-100);
	EXPECT_EQ(seen(), "111111");
	draw(layer, {.text = "2"});
	draw(layer, {.target = "bell", .on = false});
	EXPECT_EQ(seen(), "2   11");
	EXPECT_FALSE(at().frame.lit(bell));
	draw(layer, {.target = "bell", .clear = true});
	EXPECT_TRUE(at().frame.lit(bell));
}

TEST_F(Layers, HigherPriorityWinsAndThenTheLatestDrawn)
{
	const auto high = open(5);
	const auto first = open(1);
	const auto second = open(1);
	draw(high, {.text = "5555"});
	draw(second, {.text = "3333"});
	draw(first, {.text = "2222"});
	EXPECT_EQ(seen(), "555511");
	stack.close_layer(high);
	EXPECT_EQ(seen(), "222211");
	draw(second, {.text = "4444"});
	EXPECT_EQ(seen(), "444411");
}

TEST_F(Layers, HideRawPairsBlinkingAndScrollingBelowThem)
{
	stack.base().apply(std::vector<Edit>{{.text = "123456789", .blink = 1}}, {});
	stack.base().set_pairs(std::array{PairState{{0, 0}, true}});
	draw(open(0), {.text = "1111"});
	EXPECT_EQ(seen(dark_ms), "111111");
	EXPECT_EQ(at().until, never);
}

TEST_F(Layers, CanBlinkWhatIsBelow)
{
	draw(open(0), {.target = "track", .blink = 1});
	EXPECT_EQ(seen(), "111111");
	EXPECT_EQ(seen(dark_ms), "1111  ");
}

TEST_F(Layers, TimeOutFromTheLastDrawing)
{
	const auto layer = open(0, "", 1000ms);
	draw(layer, {.text = "2222"}, 900);
	EXPECT_EQ(stack.expire(at_ms(1899).steady), at_ms(1900).steady);
	EXPECT_EQ(seen(), "222211");
	EXPECT_EQ(stack.expire(at_ms(1900).steady), never);
	EXPECT_EQ(seen(), "111111");
}

TEST_F(Layers, WithANameBelongToTheUser)
{
	const auto layer = open(0, "alarm");
	EXPECT_EQ(stack.open_layer("alarm", {":1.2", alice.uid}, 7, {}, {}).id, layer);
	EXPECT_EQ(stack.find_layer(layer)->priority, 7);
	EXPECT_NE(stack.open_layer("alarm", {":1.3", 1001}, 0, {}, {}).id, layer);
}

TEST_F(Layers, AreLimitedForEachClientAndDisplay)
{
	const auto named = open(0, "alarm");
	for (int i = 1; i < 32; i++)
		open(0);
	EXPECT_THAT(error_of([&] { open(0); }), HasSubstr("limit of 32"));
	EXPECT_EQ(open(0, "alarm"), named);
	for (unsigned uid = 32; uid < 128; uid++)
		stack.open_layer("x", {":1.9", uid}, 0, {}, {});
	EXPECT_THAT(error_of([&] {
			    stack.open_layer("", {":1.10", 0}, 0, {}, {});
		    }),
		    HasSubstr("limit of 128"));
}

TEST_F(Layers, HaveNamesOfLimitedLength)
{
	EXPECT_THAT(error_of([&] { open(0, std::string(256, 'x')); }), HasSubstr("limit of 255"));
}

TEST_F(Layers, MoveToAnotherPanelAsFarAsItHasRoom)
{
	draw(open(0), {.text = "42"});
	stack.replace_base(
		{glass_like("8 8 8", "[[field]]\nname = 'time'\ndigits = [2, 3]"), whole_chip}, {});
	EXPECT_EQ(seen(), " 42");
}

TEST_F(Layers, WithoutATimeoutLastAsLongAsAnyOpener)
{
	const auto shared = open(0, "alarm");
	const auto timed = open(0, "", 1000ms);
	stack.open_layer("alarm", {":1.2", alice.uid}, 0, {}, {});
	EXPECT_FALSE(stack.close_layers_of(alice.connection));
	EXPECT_TRUE(stack.close_layers_of(":1.2"));
	EXPECT_FALSE(stack.find_layer(shared));
	EXPECT_TRUE(stack.find_layer(timed));
}

TEST_F(Layers, FlattenToWhatIsUncovered)
{
	stack.base().apply(std::vector<Edit>{{.blink = 1}, {.target = "track", .blink = 2}}, {});
	draw(open(1), {.text = "123456789"});
	draw(open(0), {.text = "LOW"});
	draw(open(0), {.target = "bell", .blink = 0.5});
	EXPECT_THAT(stack.flatten({}).to_edits(),
		    ::testing::ElementsAre(
			    Edit{.target = "time", .text = "123456789", .align = "left"},
			    Edit{.target = "track", .text = "11", .align = "left", .blink = 2},
			    Edit{.target = "bell", .on = true, .blink = 0.5}));
}

TEST_F(Layers, NameTheTopOneThatCoversAPair)
{
	const auto high = open(2);
	const auto low = open(1);
	const std::array pairs = {bell};
	draw(high, {.text = "2"});
	EXPECT_EQ(stack.covering(0, pairs), nullptr);
	draw(low, {.target = "bell", .on = false});
	EXPECT_EQ(stack.covering(0, pairs), stack.find_layer(low));
	EXPECT_EQ(stack.covering(low, pairs), nullptr);
	stack.find_layer(high)->canvas.set_pairs(std::array{PairState{bell, true}});
	EXPECT_EQ(stack.covering(0, pairs), stack.find_layer(high));
	EXPECT_EQ(stack.covering(low, pairs), stack.find_layer(high));
}

} // namespace
} // namespace seglcd::test
