// SPDX-License-Identifier: MIT
#pragma once

#include "lib/base/program_output.h"
#include "lib/render/content.h"

#include <optional>
#include <string>

namespace seglcd::cli {

/// Reads the lines of a file or pipe, and skips those that a newer one has replaced.
class LineReader {
public:
	explicit LineReader(int fd) : fd_(fd) {}

	/// Takes what has arrived, without waiting. Returns the last line that it completed,
	/// without terminal colours. One that is too long is cut just past max_text_bytes.
	std::optional<std::string> read_newest();
	bool ended() const { return ended_; }
	/// The errno that ended the input, or 0. The unfinished line is then dropped.
	int error() const { return error_; }

private:
	int fd_;
	LineSplitter lines_{max_text_bytes};
	bool ended_ = false;
	int error_ = 0;
};

} // namespace seglcd::cli
