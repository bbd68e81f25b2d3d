// SPDX-License-Identifier: MIT
#pragma once

#include "dbus/display_proxy.h"
#include "lib/base/command_line.h"

#include <list>

namespace seglcd::cli {

enum Exit { exit_done = 0, exit_failed = 1, exit_usage = 2, exit_offline = 3 };

/// One run of lcdctl: its command line, and the connection once a verb needs it.
class Invocation : public CommandLine {
public:
	/// Throws UsageError.
	Invocation(int argc, char **argv, std::span<const OptionSpec> specs);

	dbus::Client &client();
	/// The one that -d names, or the default.
	dbus::DisplayProxy &display();
	/// In the order of the config.
	std::list<dbus::DisplayProxy> all_displays();

	/// These read an option, if it was given, and throw UsageError for a bad value.
	std::optional<int> integer(std::string_view name, int least) const;
	std::optional<std::chrono::milliseconds> duration(std::string_view name) const;

	/// Writes to standard error, unless --quiet was given.
	void warn(std::string_view message) const;

	std::string verb; ///< Empty if none was given. It is not among the `args`.

private:
	std::optional<dbus::Client> client_;
	std::optional<dbus::DisplayProxy> display_;
};

/// Passes on text that D-Bus can carry, and throws Error for any other.
std::string require_utf8(std::string text);

/// These throw UsageError, which calls the value `what`.
bool parse_switch(const std::string &word);
int parse_integer(const std::string &word, std::string_view what, int least);
std::string parse_choice(const std::string &word, std::string_view what,
			 const std::vector<std::string> &choices);

} // namespace seglcd::cli
