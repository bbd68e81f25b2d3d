// SPDX-License-Identifier: MIT
#pragma once

#include "lib/base/time.h"
#include "lib/service/log.h"

#include <utility>

namespace seglcd::feed {

/// Logs the changes of one state, and falls silent when the state keeps changing.
class LogLimit {
public:
	void log(Severity severity, const std::string &line)
	{
		constexpr unsigned most = 8;
		const Instant now = std::chrono::steady_clock::now();
		if (now - std::exchange(last_change_, now) > std::chrono::minutes(10))
			changes_ = 0;
		if (changes_ == most)
			return;
		log_line(severity, ++changes_ < most ? line
						     : line + " (no more is logged until that has "
							      "not changed for 10 minutes)");
	}

private:
	Instant last_change_;
	unsigned changes_ = 0;
};

} // namespace seglcd::feed
