// SPDX-License-Identifier: MIT
#include "feed/list_sources.h"
#include "feed/read_once.h"
#include "feed/run_feed.h"
#include "lib/base/command_line.h"
#include "lib/base/config_path.h"
#include "lib/base/file.h"
#include "lib/base/text.h"
#include "lib/service/event_source.h"
#include "lib/service/log.h"
#include "lib/toml/toml_file.h"

#include <csignal>
#include <malloc.h>
#include <sysexits.h>
#include <systemd/sd-daemon.h>
#include <unistd.h>

using namespace seglcd;
using namespace seglcd::feed;

namespace {

constexpr int exit_usage = 2;

constexpr OptionSpec option_specs[] = {
	{"config", 0, " FILE", "Read this file, not /etc/seglcd/feed.toml"},
	{"user", 0, "", "Use the session bus and ~/.config/seglcd"},
	{"list", 0, "", "Print this machine's sources and their values"},
	{"once", 0, "", "Read each source once and print it, drawing nothing"},
	{"check", 0, "", "Check the config, and exit"},
	{"sysexits", 0, "", "Exit with 78, not 1, if the config is bad"},
	{"version", 0, "", "Print the version"},
	{"help", 'h', "", "Print this help"},
};

void prepare_process()
{
	block_signals({SIGTERM, SIGINT, SIGHUP, SIGCHLD});
	// A command's exit status is lost where SIGCHLD was inherited as ignored.
	std::signal(SIGCHLD, SIG_DFL);
	std::signal(SIGPIPE, SIG_IGN);
	// The threads allocate little, and an arena for each would only cost memory.
	::mallopt(M_ARENA_MAX, 1);
	// Left to itself, the threshold would rise, and large payloads' memory would never go back.
	::mallopt(M_MMAP_THRESHOLD, 128 * 1024);
}

int run(const CommandLine &line)
{
	if (line.has("help")) {
		fmt::print(
			"Usage: seglcd-feed [OPTION...]\n\nShows live readings on the displays of "
			"seglcdd.\n\n");
		for (const OptionSpec &spec : option_specs)
			fmt::print("{}", describe_option(spec));
		return EXIT_SUCCESS;
	}
	if (line.has("version")) {
		fmt::print("seglcd-feed {}\n", SEGLCD_VERSION);
		return EXIT_SUCCESS;
	}
	if (!line.args.empty())
		throw UsageError("unexpected argument " + quote(line.args[0]));
	if (line.has("check") + line.has("once") + line.has("list") > 1)
		throw UsageError("give only one of --check, --once and --list");

	const bool user = line.has("user");
	const bool service = !line.has("check") && !line.has("once");
	const bool named = !line.option("config").empty();
	const std::string path =
		named ? line.option("config") : default_config_path(user, "feed.toml");
	const auto read_config = [&] {
		const std::vector<std::string> drop_ins = drop_in_files(path);
		std::vector<TomlNode> files;
		if (named || !is_absent(path) || (!service && drop_ins.empty()))
			files.push_back(load_toml(path));
		for (const std::string &drop_in : drop_ins)
			files.push_back(load_toml(drop_in));
		return parse_feed_config(files);
	};
	if (!line.has("check"))
		prepare_process();
	if (line.has("list"))
		return list_sources(read_config);

	FeedConfig config;
	try {
		config = read_config();
	} catch (const Error &error) {
		if (service)
			log_line(Severity::error, error.what());
		else
			fmt::print(stderr, "{}\n", error.what());
		sd_notifyf(0, "STATUS=%s", printable(error.what()).c_str());
		return line.has("sysexits") ? EX_CONFIG : EXIT_FAILURE;
	}
	if (service)
		return run_feed(user, std::move(config), read_config);
	if (line.has("once"))
		return read_once(user, std::move(config));
	for (const std::string &warning : config.warnings)
		fmt::print(stderr, "{}\n", warning);
	return EXIT_SUCCESS;
}

int run_and_report(int argc, char **argv)
{
	try {
		return run(CommandLine(argc, argv, option_specs));
	} catch (const UsageError &error) {
		std::fprintf(stderr, "seglcd-feed: %s\nSee seglcd-feed --help.\n", error.what());
		return exit_usage;
	} catch (const std::exception &error) {
		log_line(Severity::error, error.what());
		return EXIT_FAILURE;
	}
}

} // namespace

int main(int argc, char **argv)
{
	const int status = run_and_report(argc, argv);
	// A read or a name look-up may still hang on a thread. exit() would free what that uses:
	// OpenSSL's state, and every static object.
	if (list_directory("/proc/self/task").size() != 1) {
		std::fflush(stdout);
		::_exit(status);
	}
	return status;
}
