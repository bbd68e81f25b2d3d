// SPDX-License-Identifier: MIT
// What hardware there is, for lcdctl detect and lcdctl setup.
#pragma once

#include "daemon/config/config.h"
#include "daemon/hardware/worker.h"
#include "daemon/objects/vtable.h"
#include "lib/service/event_source.h"

#include <future>
#include <optional>

namespace seglcd {

/// The path and label of each I2C adapter, SPI port and GPIO chip. It sends nothing.
dbus::Dict<std::string> list_buses();

/// Answers a call of ProbeI2c from a thread, since a stuck bus takes a second to say so.
class I2cProbe {
public:
	/// Leaves the addresses of the config's displays alone.
	I2cProbe(const Call &call, const std::string &path, const Config &running);

	bool done() const { return !result_.valid(); }

private:
	void reply();

	Call call_;
	EventFd finished_;
	FdWatch watch_;
	std::future<dbus::AddressList> result_;
};

} // namespace seglcd
