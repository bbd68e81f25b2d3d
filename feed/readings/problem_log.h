// SPDX-License-Identifier: MIT
#pragma once

#include "feed/log_limit.h"
#include "feed/readings/store.h"

#include <map>

namespace seglcd::feed {

/// Logs when a reading gets a problem, fails for another cause, or has a value again.
class ProblemLog {
public:
	/// Forgets the readings that the config no longer has, and logs those that have a problem.
	void apply(const FeedConfig &config, const Readings &readings);
	void note(const Readings &readings, std::span<const Store::Report> reports);

private:
	struct State {
		std::string problem; ///< Empty while it reads.
		bool logged = false;
		LogLimit log;
	};
	const FeedConfig *config_ = nullptr;
	std::vector<State> states_;
};

} // namespace seglcd::feed
