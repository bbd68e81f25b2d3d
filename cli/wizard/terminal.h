// SPDX-License-Identifier: MIT
#pragma once

#include "lib/base/fd.h"

#include <csignal>
#include <optional>
#include <string>
#include <string_view>

namespace seglcd::mapping {

/// Standard input and output, be they a terminal or pipes. While it exists, Ctrl-C, SIGTERM, a
/// hang-up and a closed output do not kill the program but end its input.
class Terminal {
public:
	Terminal();
	~Terminal();
	Terminal(const Terminal &) = delete;
	Terminal &operator=(const Terminal &) = delete;

	/// Unbuffered.
	void print(std::string_view text);
	/// Prompts for a line. Of one that is too long for an answer, only the start is kept.
	std::optional<std::string> read_line();
	/// Asks until it is told y or n. Empty if the person leaves.
	std::optional<bool> confirm(std::string_view question);
	/// Whether one of those signals has come.
	bool interrupted() const;

private:
	/// Empty at the end of input and after a signal.
	std::optional<char> read_byte();

	sigset_t old_mask_{};
	Fd signals_;
	bool ended_ = false;
};

} // namespace seglcd::mapping
