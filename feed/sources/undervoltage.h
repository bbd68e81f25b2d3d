// SPDX-License-Identifier: MIT
#pragma once

#include "feed/sources/value.h"

#include <memory>

namespace seglcd::feed {

/// Whether a Raspberry Pi's supply has dipped since the last call.
class Undervoltage {
public:
	Outcome operator()();

private:
	struct Watch;
	std::shared_ptr<Watch> watch_;
};

} // namespace seglcd::feed
