// SPDX-License-Identifier: MIT
// Where the wires go on a Raspberry Pi's header, each with the warning about 5 V.
#pragma once

#include <string>
#include <vector>

namespace seglcd::cli {

inline constexpr const char *voltage_warning =
	"Power the module from 3.3 V, even if it is marked 5 V: at 5 V it misreads the\n"
	"signals, and can put 5 V on the board's pins. Wire it with the power off.\n";

/// `lines` are the GPIO numbers of CS, WR and DATA.
std::string gpio_table(const std::vector<std::string> &lines);
/// For chip select 0 or 1 of SPI0.
std::string spi_table(bool second);
std::string i2c_table();

} // namespace seglcd::cli
