// SPDX-License-Identifier: MIT
#pragma once

#include <string>

namespace seglcd::mapping {

/// Which daemon is to read the file.
enum class Reader {
	service, ///< The installed one, which sees neither home directories nor /tmp.
	remote,	 ///< The same, on another machine.
	user,	 ///< seglcdd --user.
	other,	 ///< One on a bus of its own.
};

/// Text as one word of a shell command.
std::string shell_word(const std::string &text);

/// The config line for a library name or an absolute path, and the commands that go with it.
std::string install_steps(Reader reader, const std::string &display, const std::string &path);

} // namespace seglcd::mapping
