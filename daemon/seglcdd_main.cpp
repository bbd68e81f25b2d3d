// SPDX-License-Identifier: MIT
#include "daemon/run.h"
#include "lib/base/command_line.h"
#include "lib/base/config_path.h"
#include "lib/base/text.h"
#include "lib/service/event_source.h"
#include "lib/service/log.h"

#include <csignal>
#include <malloc.h>
#include <sysexits.h>
#include <systemd/sd-daemon.h>

using namespace seglcd;

namespace {

constexpr int exit_usage = 2;

constexpr OptionSpec option_specs[] = {
	{"config", 0, " FILE", "Read this file, not /etc/seglcd/seglcd.toml"},
	{"user", 0, "", "Use the session bus and ~/.config/seglcd"},
	{"check", 0, "", "Check the config and its panels, and exit"},
	{"sysexits", 0, "", "Exit with 78, not 1, if the config is bad"},
	{"version", 0, "", "Print the version"},
	{"help", 'h', "", "Print this help"},
};

int run(const CommandLine &line)
{
	if (line.has("help")) {
		fmt::print("Usage: seglcdd [OPTION...]\n\nDrives segment LCDs, and offers them on "
			   "D-Bus.\n\n");
		for (const OptionSpec &spec : option_specs)
			fmt::print("{}", describe_option(spec));
		return EXIT_SUCCESS;
	}
	if (line.has("version")) {
		fmt::print("seglcdd {}\n", SEGLCD_VERSION);
		return EXIT_SUCCESS;
	}
	if (!line.args.empty())
		throw UsageError("unexpected argument " + quote(line.args[0]));

	const bool check = line.has("check");
	const bool named = !line.option("config").empty();
	const ConfigFiles files{named ? line.option("config")
				      : default_config_path(line.has("user")),
				!named && !check};
	if (!check)
		block_signals({SIGTERM, SIGINT, SIGHUP});

	Config config;
	try {
		config = files.load();
	} catch (const Error &error) {
		if (check)
			fmt::print(stderr, "{}\n", error.what());
		else
			log_line(Severity::error, error.what());
		sd_notifyf(0, "STATUS=%s", printable(error.what()).c_str());
		return line.has("sysexits") ? EX_CONFIG : EXIT_FAILURE;
	}
	if (check) {
		for (const std::string &warning : config.warnings)
			fmt::print(stderr, "{}\n", warning);
		return EXIT_SUCCESS;
	}

	// The workers allocate little, and an arena for each would only cost memory.
	::mallopt(M_ARENA_MAX, 1);
	return run_daemon(line.has("user"), std::move(config), files);
}

} // namespace

int main(int argc, char **argv)
{
	try {
		return run(CommandLine(argc, argv, option_specs));
	} catch (const UsageError &error) {
		std::fprintf(stderr, "seglcdd: %s\nSee seglcdd --help.\n", error.what());
		return exit_usage;
	} catch (const std::exception &error) {
		log_line(Severity::error, error.what());
		return EXIT_FAILURE;
	}
}
