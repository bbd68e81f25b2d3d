// SPDX-License-Identifier: MIT
#include "lib/sim/model.h"

#include "lib/base/error.h"
#include "lib/sim/part.h"

#include <algorithm>
#include <utility>

namespace seglcd::sim {
namespace {

constexpr unsigned vlcd_de = 0x20;

unsigned find_row(std::string_view chip)
{
	for (unsigned row = 0; row < parts().size(); row++)
		if (parts()[row].name == chip)
			return row;
	fail(Fault::unsupported, "there is no simulator for the chip \"{}\"", chip);
}

} // namespace

Model::Model(std::string_view chip, const Board &around)
	: board(around), row(find_row(chip)), random(around.seed)
{
	power_cycle();
}

const Part &Model::part() const
{
	return parts()[row];
}

bool Model::answers(unsigned address) const
{
	return part().decode && (address == part().address ||
				 (part().has(two_addresses) && address == part().address + 1));
}

bool Model::write(Bytes bytes, std::optional<std::chrono::nanoseconds> time)
{
	if (time && *time - reset_at < std::chrono::milliseconds(1))
		violation("a transfer within 1 ms of a software reset");
	const std::uint64_t resets = counters.resets;
	const std::size_t taken = plugged ? part().decode(*this, bytes) : 0;
	if (time && counters.resets != resets)
		reset_at = *time;
	const bool ack = plugged && taken == bytes.size();
	note_transfer("", bytes.first(plugged ? std::min(taken + 1, bytes.size()) : 0), ack);
	return ack;
}

bool Model::read(std::span<std::uint8_t> bytes)
{
	if (!part().has(readable))
		violation("a read from a write-only chip");
	if (!plugged || !part().has(readable)) {
		note_transfer("read", {}, false);
		return false;
	}
	for (std::uint8_t &byte : bytes)
		byte = read_ht16c2x(*this);
	note_transfer("read", bytes, true);
	return true;
}

void Model::drive(std::chrono::nanoseconds time, Levels levels)
{
	const bool was_selected = !serial.levels.cs;
	if (!was_selected && !levels.cs) {
		text_size = 0;
		text_ready = false;
	}
	if (plugged)
		drive_ht1621(*this, time, levels);
	serial.levels = levels;
	if (was_selected && levels.cs) {
		counters.transfers++;
		text_ready = true;
	}
}

std::chrono::nanoseconds Model::drive_spi(std::chrono::nanoseconds time, Bytes bytes,
					  std::chrono::nanoseconds pulse, bool mode_3)
{
	Levels levels{.wr = !mode_3, .data = serial.levels.data};
	const auto step = [&] { drive(std::exchange(time, time + pulse), levels); };
	step();
	levels.cs = false;
	step();
	// In mode 0 the first bit takes the clock to its idle level.
	if (mode_3) {
		levels.wr = true;
		step();
	}
	for (unsigned bit = 0; bit < bytes.size() * 8; bit++) {
		levels.data = bytes[bit / 8] << bit % 8 & 0x80;
		for (const bool clock : {false, true}) {
			levels.wr = clock;
			step();
		}
	}
	levels.wr = mode_3;
	step();
	levels.cs = true;
	step();
	return time;
}

bool Model::data() const
{
	return serial.levels.driven ? serial.levels.data : serial.output;
}

bool Model::running() const
{
	return registers.oscillator && (registers.clock == Clock::internal || board.clock_fitted);
}

bool Model::on() const
{
	return running() && registers.display && !registers.all_off;
}

Geometry Model::geometry() const
{
	const unsigned commons = registers.commons;
	return {part().has(coms_take_segs) ? commons - 4 : part().first_seg, part().segs - 1,
		commons};
}

unsigned Model::cells() const
{
	return (part().segs - geometry().first_seg) * ((registers.commons + 3) / 4);
}

unsigned Model::cell_of(Pair pair) const
{
	return (pair.seg - geometry().first_seg) * ((registers.commons + 3) / 4) + pair.com / 4;
}

unsigned Model::bit_of(Pair pair) const
{
	const bool second_bank = registers.output_bank && registers.commons <= 2;
	return 1U << (pair.com % 4 + (second_bank ? 2 : 0));
}

Frame Model::glass() const
{
	Frame frame;
	if (!on())
		return frame;
	const Geometry area = geometry();
	for (unsigned seg = area.first_seg; seg <= area.last_seg; seg++) {
		if (seg == part().vlcd_seg && !(registers.vlcd & vlcd_de))
			continue;
		unsigned coms = 0;
		for (unsigned com = 0; com < area.commons; com += 4)
			coms |= ram[cell_of({seg, com})] / bit_of({seg, 0}) << com;
		frame.coms[seg] = (registers.all_on ? ~0U : coms) & ((1U << area.commons) - 1);
	}
	return frame;
}

unsigned Model::irq_hz() const
{
	return running() && registers.timer && registers.irq ? registers.time_base_hz : 0;
}

bool Model::watchdog_expired(std::chrono::nanoseconds time) const
{
	const std::chrono::nanoseconds longest = std::chrono::seconds(4);
	return running() && registers.watchdog && registers.irq &&
	       time - serial.fed_at > longest / registers.time_base_hz;
}

void Model::power_cycle()
{
	registers = {};
	if (part().has(ht1622_commands)) {
		registers.commons = 8;
		registers.bias = 4;
	} else if (!part().decode) {
		// The datasheet names no default, so take one that a driver will not want by luck.
		registers.commons = 2;
		registers.bias = 2;
	}
	for (std::uint8_t &cell : ram)
		cell = noise() & 0xf;
	written = {};
	pointer = 0;
	serial = {.levels = serial.levels};
	was_on = false;
}

void Model::flip(Pair pair)
{
	if (!geometry().has(pair))
		fail(Fault::invalid, "the {} does not scan SEG{} COM{}", part().name, pair.seg,
		     pair.com);
	ram[cell_of(pair)] ^= bit_of(pair);
}

void Model::plug(bool in)
{
	if (std::exchange(plugged, in) != in)
		power_cycle();
}

void Model::settle()
{
	if (on() && board.vlcd_supply && (registers.vlcd & vlcd_de))
		violation("a SEG waveform is driven into the supply on the VLCD pin");
	if (on() == std::exchange(was_on, on()))
		return;
	if (!on()) {
		counters.flickers++;
		return;
	}
	const Geometry area = geometry();
	for (unsigned seg = area.first_seg; seg <= area.last_seg; seg++)
		for (unsigned com = 0; com < area.commons; com++)
			if (!(written[cell_of({seg, com})] & bit_of({seg, com})))
				return violation(fmt::format(
					"display on while SEG{} COM{} is unwritten", seg, com));
}

void Model::store(unsigned cell, unsigned value, unsigned mask)
{
	ram[cell] = (ram[cell] & ~mask) | (value & mask);
	written[cell] |= mask;
}

unsigned Model::noise()
{
	random = random * 1664525 + 1013904223;
	return random >> 24;
}

void Model::violation(std::string_view what)
{
	if (violation_count == violations.size())
		return;
	auto &slot = violations[violation_count];
	slot[what.copy(slot.data(), slot.size() - 1)] = '\0';
	violation_count++;
}

std::vector<std::string> Model::take_violations()
{
	std::vector<std::string> list(violation_count);
	for (unsigned i = 0; i < violation_count; i++)
		list[i] = violations[i].data();
	violation_count = 0;
	return list;
}

void Model::note(char c)
{
	if (text_size < text.size())
		text[text_size++] = c;
}

void Model::note_transfer(std::string_view start, Bytes bytes, bool ack)
{
	counters.transfers++;
	counters.bytes += 1 + bytes.size();
	counters.clocks += 9 * (1 + bytes.size());

	text_size = 0;
	const auto word = [this](std::string_view letters) {
		if (text_size)
			note(' ');
		for (const char c : letters)
			note(c);
	};
	word(start);
	for (const std::uint8_t byte : bytes) {
		const char *digits = "0123456789abcdef";
		const char hex[] = {digits[byte >> 4], digits[byte & 0xf]};
		word({hex, 2});
	}
	if (!ack)
		word("nack");
	text_ready = true;
}

std::string_view Model::take_transfer()
{
	return {text.data(), std::exchange(text_ready, false) ? text_size : 0};
}

} // namespace seglcd::sim
