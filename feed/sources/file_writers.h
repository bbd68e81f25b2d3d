// SPDX-License-Identifier: MIT
// Tells whether a program is in the middle of writing a file.
#pragma once

#include "lib/base/time.h"

#include <string>

namespace seglcd::feed {

/// What has happened to a file since it was first asked about.
struct Writes {
	enum class State { unknown, open, closed };
	State state = State::unknown; ///< Whether the last write has been followed by a close.
	unsigned writes = 0;
	unsigned closes = 0; ///< By writers.
	unsigned opens = 0;  ///< By readers too. Counted only for a FIFO.
};

/// For any thread. It wakes nothing: the kernel queues the events until the next call.
Writes writes_to(const std::string &path, bool fifo);

} // namespace seglcd::feed
