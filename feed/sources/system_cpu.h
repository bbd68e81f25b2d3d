// SPDX-License-Identifier: MIT
// The `system` values of the processor.
#pragma once

#include "feed/sources/source.h"

#include <vector>

namespace seglcd::feed {

Outcome read_cpu_temperature();
/// The same where the SoC has a zone of its own, as on a Raspberry Pi, and otherwise null. No
/// sensor is better, and a register cannot hang, so this needs neither a search nor a thread.
std::unique_ptr<Source> open_soc_temperature(Sink &sink);

/// In percent, since the last call.
class CpuUsed {
public:
	Outcome operator()();

private:
	std::vector<double> last_; ///< The ticks of each column of /proc/stat.
};

} // namespace seglcd::feed
