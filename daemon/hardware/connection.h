// SPDX-License-Identifier: MIT
#pragma once

#include "daemon/config/config.h"

namespace seglcd {

class Simulator;

/// The way to one display's chip, backlight and IRQ line, real or simulated.
/// Only its worker uses it. Any call but close() may throw Error.
class ChipConnection {
public:
	virtual ~ChipConnection() = default;

	/// The device is valid until close().
	virtual Device open() = 0;
	virtual void close() = 0;
	/// Ends a batch of transfers.
	virtual void finish() = 0;

	virtual void set_backlight(bool on) = 0;
	/// Takes the IRQ line, if there is one and it is not held yet.
	virtual void watch_irq() {}
	/// Readable when IRQ has fallen. Negative if there is no such line.
	virtual int irq_fd() = 0;
	/// Lets go of the line if it fails.
	virtual unsigned take_irqs() = 0;

	/// What the glass shows, if that can be seen.
	virtual std::optional<Frame> glass() const { return std::nullopt; }
};

std::unique_ptr<ChipConnection> make_real_connection(const Hardware &hardware, LinePool &pool);

std::shared_ptr<Simulator> make_simulator_for(const Hardware &hardware, unsigned seed);
std::unique_ptr<ChipConnection> make_simulated_connection(const Hardware &hardware,
							  std::shared_ptr<Simulator> chip);

} // namespace seglcd
