// SPDX-License-Identifier: MIT
// The `system` values of the processor.
#pragma once

#include "feed/sources/value.h"

#include <vector>

namespace seglcd::feed {

Outcome read_cpu_temperature();

/// In percent, since the last call.
class CpuUsed {
public:
	Outcome operator()();

private:
	std::vector<double> last_; ///< The ticks of each column of /proc/stat.
};

} // namespace seglcd::feed
