// SPDX-License-Identifier: MIT
#pragma once

#include "cli/wizard/panel_file.h"
#include "lib/chip/chip.h"

namespace seglcd::cli {

/// What lcdctl setup has learnt of a display so far.
struct Plan {
	std::string name;
	const Chip *chip = nullptr;
	std::string vlcd;

	// One of these three is its wiring.
	std::vector<std::string> lines; ///< CS, WR and DATA.
	std::string spi;		///< "0.1".
	std::string i2c;		///< A bus number, or an adapter's name.
	std::string gpio_chip;
	unsigned address = 0;

	unsigned commons = 0; ///< Not 0 once commands may be sent to the chip.
	unsigned bias = 0;
	std::optional<unsigned> contrast;

	std::string panel;	///< The value of that key.
	std::string panel_text; ///< A panel file that is yet to be installed.

	/// The body of its [display.NAME] table.
	std::string keys() const;
	/// These two need the chip and a number of commons that it can drive.
	Setup setup() const;
	mapping::DriveSettings drive() const;
};

} // namespace seglcd::cli
