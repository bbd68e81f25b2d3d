// SPDX-License-Identifier: MIT
#include "lib/base/program_output.h"

#include <utility>

namespace seglcd {
namespace {

/// Of the escape sequence at the start, in the forms of ECMA-48, or 0.
std::size_t escape_length(std::string_view bytes)
{
	if (!bytes.starts_with('\x1b'))
		return 0;
	// A title or link ends in BEL, or in the next sequence.
	if (bytes.starts_with("\x1b]")) {
		const std::size_t end = bytes.find_first_of("\a\x1b", 2);
		return end == std::string_view::npos ? 0 : end + (bytes[end] == '\a' ? 1 : 0);
	}
	const bool has_parameters = bytes.starts_with("\x1b[");
	std::size_t at = has_parameters ? 2 : 1;
	while (at < bytes.size() && bytes[at] >= ' ' && bytes[at] <= (has_parameters ? '?' : '/'))
		at++;
	return at < bytes.size() && bytes[at] >= '0' && bytes[at] <= '~' ? at + 1 : at;
}

} // namespace

std::string without_escapes(std::string_view bytes)
{
	std::string text;
	text.reserve(bytes.size());
	for (std::size_t at = 0; at < bytes.size(); at++) {
		if (const std::size_t length = escape_length(bytes.substr(at)))
			at += length - 1;
		else if (bytes[at] != '\x0e' && bytes[at] != '\x0f') // From tput sgr0.
			text += bytes[at];
	}
	return text;
}

void LineSplitter::take(std::string_view block, const std::function<void(std::string)> &on_line)
{
	for (const char byte : block) {
		if (byte != '\n' && byte != '\r') {
			if (partial_.size() <= limit_)
				partial_ += byte;
			ended_by_cr_ = false;
			continue;
		}
		// A CR before a line ends none, and the LF of a CRLF does not end a second one.
		if (!partial_.empty() || (byte == '\n' && !ended_by_cr_)) {
			on_line(std::exchange(partial_, {}));
			ended_by_cr_ = byte == '\r';
		} else if (byte == '\n') {
			ended_by_cr_ = false;
		}
	}
}

} // namespace seglcd
