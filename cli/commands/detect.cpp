// SPDX-License-Identifier: MIT
// lcdctl detect
#include "cli/output/json_reports.h"
#include "cli/setup/survey.h"
#include "cli/verbs.h"
#include "lib/base/text.h"

namespace seglcd::cli {
namespace {

std::string describe(const FoundAddress &found)
{
	if (found.state == "display")
		return "is the display " + found.display;
	if (found.state == "driver")
		return "belongs to a kernel driver";
	return fmt::format("{}; it may be {}",
			   found.state == "present" ? "answers" : "cannot be asked on this adapter",
			   alternatives(chips_at(found.address)));
}

void print_bus(const FoundBus &bus)
{
	fmt::print("{}\n", printable(trim(fmt::format("{:<16} {}", bus.path, bus.label))));
	for (const FoundAddress &found : bus.addresses)
		fmt::print("  {:#04x} {}\n", found.address, printable(describe(found)));
	if (!bus.problem.empty())
		fmt::print("  {}\n", printable(bus.problem));
	else if (bus.kind == "i2c" && bus.addresses.empty())
		fmt::print("  nothing answers at the address of a supported chip\n");
}

} // namespace

int run_detect(Invocation &invocation)
{
	std::vector<FoundBus> buses = list_buses(invocation.client());
	for (FoundBus &bus : buses)
		if (bus.kind == "i2c")
			probe(invocation.client(), bus);
	if (invocation.has("json")) {
		fmt::print("{}", buses_json(invocation, buses));
		return exit_done;
	}

	for (const FoundBus &bus : buses)
		print_bus(bus);
	fmt::print("\n");
	for (const char *kind : {"i2c", "spi", "gpio"})
		if (is_off(buses, kind))
			fmt::print("Note: {}.\n", how_to_enable(kind));
	fmt::print("Sensors and OLEDs use the same I2C addresses, and a chip on GPIO lines or SPI\n"
		   "cannot answer. To add a display, run sudo lcdctl setup.\n");
	return exit_done;
}

} // namespace seglcd::cli
