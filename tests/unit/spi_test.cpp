// SPDX-License-Identifier: MIT
// 3-wire chips on an SPI port, against bytes worked out from the datasheet's frames.
#include "tests/unit/driver_rig.h"

namespace seglcd::drivers {
namespace {

/// Notes each call in hex, with `|` between its transfers.
struct RecordingPort final : SpiBus {
	void write(const std::vector<Transfer> &transfers,
		   std::chrono::microseconds /*pulse*/) override
	{
		std::vector<std::string> texts;
		for (const Transfer &bytes : transfers) {
			texts.emplace_back();
			for (const std::uint8_t byte : bytes)
				texts.back() += fmt::format("{:02x}", byte);
		}
		calls.push_back(join(texts, "|"));
	}

	std::vector<std::string> calls;
};

struct Spi : testing::Test {
	/// What it takes to light these pairs on a blank HT1621.
	std::vector<std::string> change(const std::vector<Pair> &pairs)
	{
		controller.update({}, {});
		port.calls.clear();
		controller.update(frame_of(pairs), {});
		return port.calls;
	}

	RecordingPort port;
	SpiWire wire{port};
	Controller controller{{setup_of("ht1621", 4), nullptr, &wire}};
};

using testing::ElementsAre;

TEST_F(Spi, PadsAnOddNumberOfNibblesWithThreeBits)
{
	// 101 000001 0011 000
	EXPECT_THAT(change({{1, 2}, {1, 3}}), ElementsAre("a098"));
	// 101 000000 1000 0000 1000 000
	EXPECT_THAT(change({{0, 0}, {2, 0}}), ElementsAre("a04040"));
	EXPECT_THAT(change({{0, 0}, {31, 3}}), ElementsAre("a040|af88"));
	EXPECT_THAT(change({}), IsEmpty());
}

TEST_F(Spi, TakesInANeighbourThatIsWithinTheRamForAnEvenNumber)
{
	EXPECT_THAT(change({{0, 0}, {1, 0}}), ElementsAre("a04400"));
	// From address 29.
	EXPECT_THAT(change({{30, 0}, {31, 0}}), ElementsAre("ae8440"));
}

TEST_F(Spi, RefreshesInOneCall)
{
	change({});
	controller.refresh({}, {});
	// NORMAL, RC 256K, BIAS, SYS EN, TIMER DIS, WDT DIS, IRQ DIS, TONE OFF; SEG0-30; SEG31; LCD
	// ON.
	EXPECT_THAT(port.calls,
		    ElementsAre("9c618148040805400200|a0" + std::string(32, '0') + "|af80|8060"));
}

TEST(SpiPadding, CompletesNoCommandInAFrameOfAnyLength)
{
	const auto chip = make_simulator("ht1621", {});
	SpiWire wire(*chip->spi());
	for (unsigned count = 1; count <= 8; count++) {
		// SYS EN. Eight bits of padding would be SYS DIS.
		wire.frame({0b100, 3}, count, [&](unsigned) { wire.put({0x01 << 1, 9}); });
		wire.flush();
		EXPECT_TRUE(chip->chip.running()) << count;
	}
	EXPECT_THAT(chip->take_violations(), IsEmpty());
}

TEST(SpiMode, OnlyMode0SurvivesAClockThatSettlesAfterChipSelect)
{
	const std::uint8_t sys_en[] = {0x80, 0x20};
	for (const bool mode_3 : {false, true}) {
		const auto chip = make_simulator("ht1621", {});
		chip->chip.drive_spi(std::chrono::seconds(1), sys_en, default_pulse, mode_3);
		EXPECT_EQ(chip->chip.running(), !mode_3);
	}
}

} // namespace
} // namespace seglcd::drivers
