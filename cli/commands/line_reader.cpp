// SPDX-License-Identifier: MIT
#include "cli/commands/line_reader.h"

#include <cerrno>
#include <poll.h>
#include <unistd.h>
#include <utility>

namespace seglcd::cli {

std::optional<std::string> LineReader::read_newest()
{
	// As much as the largest pipe holds. An endless file must not stop the drawing.
	constexpr int most_reads = 16;

	std::optional<std::string> newest;
	pollfd source{fd_, POLLIN};
	for (int reads = 0; reads < most_reads && !ended_ && ::poll(&source, 1, 0) > 0; reads++) {
		char buffer[65536];
		const ssize_t count = ::read(fd_, buffer, sizeof(buffer));
		if (count < 0 && (errno == EAGAIN || errno == EINTR))
			break;
		ended_ = count <= 0;
		if (count < 0) {
			error_ = errno;
			break;
		}
		if (ended_ && !lines_.partial().empty())
			newest = lines_.partial();
		lines_.take({buffer, static_cast<std::size_t>(count)},
			    [&](std::string line) { newest = std::move(line); });
	}
	// A line that was cut must stay too long.
	if (newest && newest->size() <= max_text_bytes)
		newest = without_escapes(*newest);
	return newest;
}

} // namespace seglcd::cli
