// SPDX-License-Identifier: MIT
// The output of other programs, which may have been written for a terminal.
#pragma once

#include <functional>
#include <string>
#include <string_view>

namespace seglcd {

/// Drops a terminal's colours, titles, links and other escape sequences.
std::string without_escapes(std::string_view bytes);

/// Cuts a stream into lines, which end in LF, CR or both.
class LineSplitter {
public:
	/// A longer line is cut one byte past the limit, so that an endless one costs no memory.
	explicit LineSplitter(std::size_t limit) : limit_(limit) {}

	void take(std::string_view block, const std::function<void(std::string)> &on_line);
	/// The line that has not ended yet.
	const std::string &partial() const { return partial_; }

private:
	std::size_t limit_;
	std::string partial_;
	bool ended_by_cr_ = false;
};

} // namespace seglcd
