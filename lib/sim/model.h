// SPDX-License-Identifier: MIT
#pragma once

#include "lib/base/frame.h"

#include <chrono>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

namespace seglcd::sim {

struct Part;

enum class Clock { internal, crystal, external };

/// What the commands have set. A chip leaves those that it lacks as they are here.
struct Registers {
	bool oscillator = false;
	bool display = false;
	Clock clock = Clock::internal;
	unsigned commons = 4;
	unsigned bias = 3;    ///< 3 is 1/3.
	unsigned vlcd = 0x30; ///< The HT16C2x's DE, VE and DA bits.
	double blink_hz = 0;
	unsigned frame_hz = 80;

	bool waveform_b = false;
	unsigned current = 2; ///< 0 to 3, rising.
	bool all_on = false;
	bool all_off = false;

	bool power_saving = false;
	bool input_bank = false;
	bool output_bank = false;
	unsigned subaddress = 0;

	bool tone = false;
	unsigned tone_hz = 4000;
	bool timer = false;
	bool watchdog = false;
	bool irq = false;
	unsigned time_base_hz = 128;

	bool operator==(const Registers &) const = default;
};

/// Totals that outlast a power cycle.
struct Counters {
	std::uint64_t transfers = 0;  ///< From START to STOP, or from CS low to CS high.
	std::uint64_t clocks = 0;     ///< WR and RD pulses, or nine for each I2C byte.
	std::uint64_t bytes = 0;      ///< I2C bytes, with the address.
	std::uint64_t flickers = 0;   ///< Commands that took the glass from on to off.
	std::uint64_t resets = 0;     ///< Software resets.
	std::uint64_t feeds = 0;      ///< Clears of the watchdog.
	std::uint64_t stalls = 0;     ///< Frames with a WR pulse of more than 125 us.
	std::uint64_t cut_frames = 0; ///< Frames that ended within an address, command or nibble.
	std::chrono::nanoseconds longest_unfed{}; ///< Between two clears of the watchdog.
};

/// What surrounds the chip.
struct Board {
	unsigned seed = 1;	  ///< For the RAM that the chip starts with.
	bool clock_fitted = true; ///< A crystal or an external clock is there to be selected.
	bool vlcd_supply = false; ///< The shared SEG/VLCD pin is wired to a supply.
	bool stalls_spoil = true; ///< After a stall a frame writes noise and its commands are lost.
};

/// The host's side of the 3-wire bus.
struct Levels {
	bool cs = true;
	bool wr = true;
	bool rd = true;
	bool data = true;
	bool driven = true; ///< Whether DATA is the host's output.
};

/// One chip, fed with I2C transfers or timed pin levels. It holds no pointer, so it can live in
/// memory that processes share. It is not thread-safe.
class Model {
public:
	/// Throws Error if no chip has that name.
	Model(std::string_view chip, const Board &around);

	const Part &part() const;

	/// Whether the chip can be strapped to answer at `address`.
	bool answers(unsigned address) const;
	/// One I2C transfer to the chip's address. False if a byte was not acknowledged.
	/// Without a time, the wait after a software reset is not checked.
	bool write(std::span<const std::uint8_t> bytes,
		   std::optional<std::chrono::nanoseconds> time = std::nullopt);
	bool read(std::span<std::uint8_t> bytes);

	/// The pins from `time` on. Those that differ from the last call change at once.
	void drive(std::chrono::nanoseconds time, Levels levels);
	/// One transfer from an SPI port in mode 3, or else 0, that starts at `time`. Returns its
	/// end. It is a Pi 5's worst case: the clock has the other mode's level until CS has
	/// fallen.
	std::chrono::nanoseconds drive_spi(std::chrono::nanoseconds time,
					   std::span<const std::uint8_t> bytes,
					   std::chrono::nanoseconds pulse, bool mode_3 = false);
	/// The level on DATA, which has a pull-up.
	bool data() const;

	bool running() const;
	/// Whether the glass is driven, and not blanked by a command.
	bool on() const;
	/// The pairs that the present duty scans.
	Geometry geometry() const;
	Frame glass() const;
	unsigned irq_hz() const;
	/// Whether the watchdog has run out by `time`, and so holds IRQ low.
	bool watchdog_expired(std::chrono::nanoseconds time) const;

	/// Registers go to their defaults and RAM to noise.
	void power_cycle();
	/// Inverts the RAM bit behind a pair of geometry().
	void flip(Pair pair);
	/// An unplugged chip is dark and deaf, and comes back as after a power cycle.
	void plug(bool in);

	/// The first 16 since the last call.
	std::vector<std::string> take_violations();
	/// The transfer that has just ended, once; else empty. I2C reads `80 00 ff` or `read 12
	/// 34`, with ` nack` after a refusal. A 3-wire frame reads `101 000001 0011`, with `r`
	/// before a nibble that the chip sent.
	std::string_view take_transfer();

	Registers registers;
	Counters counters;

	// The rest is for the decoders.

	void violation(std::string_view what);
	/// To be called after each command: counts flicker and checks what came to light.
	void settle();
	/// Sets the bits of `mask` in one cell.
	void store(unsigned cell, unsigned value, unsigned mask = 0xf);
	/// The cells that the present duty uses.
	unsigned cells() const;
	void note(char c);
	unsigned noise();

	/// RAM, as four COMs a cell with the lowest COM in bit 0, in the order of the SEGs.
	std::array<std::uint8_t, 240> ram{};
	/// The bits of `ram` that the host has set since power-up.
	std::array<std::uint8_t, 240> written{};
	unsigned pointer = 0; ///< A cell.
	Board board;

	struct Serial {
		enum class Phase { idle, id, command, address, data };

		Levels levels;
		Phase phase = Phase::idle;
		unsigned id = 0;
		unsigned shift = 0;
		unsigned bits = 0;
		unsigned bits_read = 0;
		bool output = true;
		bool sending = false; ///< The chip drives DATA: from a fall of RD to one of WR.
		bool pulsing = false; ///< The last edge of WR or RD in this frame was on WR.
		bool stalled = false;
		std::chrono::nanoseconds cs_at = long_ago;
		std::chrono::nanoseconds wr_at = long_ago;
		std::chrono::nanoseconds rd_at = long_ago;
		std::chrono::nanoseconds data_at = long_ago;
		std::chrono::nanoseconds latched_at = long_ago;
		std::chrono::nanoseconds fed_at = long_ago;
	} serial;

private:
	static constexpr std::chrono::nanoseconds long_ago = std::chrono::seconds(-1);

	unsigned cell_of(Pair pair) const;
	unsigned bit_of(Pair pair) const;
	void note_transfer(std::string_view start, std::span<const std::uint8_t> bytes, bool ack);

	unsigned row;
	std::uint32_t random;
	std::chrono::nanoseconds reset_at = long_ago;
	bool plugged = true;
	bool was_on = false;
	std::array<std::array<char, 96>, 16> violations{};
	unsigned violation_count = 0;
	std::array<char, 720> text{};
	unsigned text_size = 0;
	bool text_ready = false;
};

static_assert(std::is_trivially_copyable_v<Model>);

} // namespace seglcd::sim
