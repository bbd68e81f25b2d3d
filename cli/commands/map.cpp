// SPDX-License-Identifier: MIT
// lcdctl map
#include "cli/commands/exclusive_display.h"
#include "cli/output/screen.h"
#include "cli/verbs.h"
#include "cli/wizard/install_steps.h"
#include "cli/wizard/progress_file.h"
#include "cli/wizard/terminal.h"
#include "cli/wizard/wizard.h"
#include "lib/base/config_path.h"
#include "lib/base/file.h"
#include "lib/panel/library.h"

#include <algorithm>
#include <cstdlib>
#include <fcntl.h>
#include <sys/stat.h>

namespace seglcd::cli {
namespace {

using namespace mapping;

class RealConsole : public Console {
public:
	RealConsole(Terminal &terminal, ExclusiveDisplay &exclusive, const ProgressFile &progress)
		: terminal_(terminal), display_(exclusive), progress_(progress)
	{
	}

	void light(const Frame &frame) override { display_.light(frame); }
	void print(std::string_view text) override { terminal_.print(text); }
	void save(const std::vector<Answer> &answers) override { progress_.save(answers); }

	TerminalStyle style() const override
	{
		TerminalStyle style = output_style();
		style.color = false;
		return style;
	}

	std::optional<std::string> read_line() override
	{
		std::optional<std::string> line = terminal_.read_line();
		// What someone saw on a glass that had gone dark must not be kept.
		if (line)
			display_.check();
		return line;
	}

private:
	Terminal &terminal_;
	ExclusiveDisplay &display_;
	const ProgressFile &progress_;
};

/// Throws Error if the name is taken by something other than a file or a link to one.
bool taken(const std::string &path)
{
	struct stat status = {};
	if (::lstat(path.c_str(), &status) < 0)
		return false;
	if (::stat(path.c_str(), &status) < 0 || !S_ISREG(status.st_mode))
		fail(Fault::invalid, "{} is not a regular file; give a name such as glass.toml",
		     printable(path));
	return true;
}

void ask_to_replace(Terminal &terminal, const std::string &path)
{
	if (!terminal.confirm(printable(path) + " exists. Replace it?").value_or(false))
		fail(Fault::failed, "{} was left as it is; give another name, or --force",
		     printable(path));
}

Reader reader_for(const Invocation &invocation)
{
	if (invocation.has("host"))
		return Reader::remote;
	if (invocation.has("user"))
		return Reader::user;
	return std::getenv("DBUS_SYSTEM_BUS_ADDRESS") ? Reader::other : Reader::service;
}

/// Returns the panel file's text.
std::string interview(Terminal &terminal, ExclusiveDisplay &exclusive, const DriveSettings &drive,
		      const ProgressFile &progress, const std::vector<LibraryPanel> &library)
{
	const std::vector<Answer> earlier = progress.load();
	// A folder that cannot be written must show now, and not after the last question.
	progress.save(earlier);
	if (!earlier.empty())
		terminal.print(
			fmt::format("Going on after answer {}. To start again, type undo all.\n",
				    earlier.size()));

	Candidates candidates;
	const Chip *chip = find_chip(drive.chip);
	for (const LibraryPanel &known : library)
		if (chip && fits(known.panel, *chip, drive.geometry))
			candidates.push_back(&known);

	RealConsole console(terminal, exclusive, progress);
	std::string cause = "stopped";
	try {
		if (std::optional<std::string> file =
			    map_glass(console, drive, earlier, candidates))
			return std::move(*file);
	} catch (const Error &error) {
		cause = error.what();
	}
	if (progress.load().empty()) {
		progress.remove();
		throw Error(Fault::failed, cause);
	}
	fail(Fault::failed, "{}; run the same command to go on from the answers in {}", cause,
	     printable(progress.path()));
}

} // namespace

int run_map(Invocation &invocation)
{
	const std::string path = invocation.option("output");
	if (path.empty() || path == "-")
		throw UsageError("map needs a file to write, as in lcdctl map -o glass.toml");
	// The bus would take its descriptor, and be read for answers.
	if (::fcntl(STDIN_FILENO, F_GETFD) < 0)
		fail(Fault::failed, "map reads its answers from standard input, which is closed");
	dbus::DisplayProxy &display = invocation.display();
	const std::string name = display->name;
	const DriveSettings drive{display->chip, display.geometry(), display->bias, display->vlcd};
	if (display->rotation != 0)
		fail(Fault::invalid,
		     "{} has rotate = {}, but a panel file describes the glass the right way up; "
		     "take that line out of the config and reload, map the glass turned upright "
		     "(its points at the bottom), and then put the line back",
		     name, display->rotation);

	Terminal terminal;
	ExclusiveDisplay exclusive(display);
	const bool existed = taken(path);
	if (existed && !invocation.has("force"))
		ask_to_replace(terminal, path);

	terminal.print(fmt::format("Mapping {} ({}): look at the glass, and type what you see.\n",
				   printable(name), printable(drive.chip)));
	const ProgressFile progress(path, drive);
	const std::vector<LibraryPanel> library =
		load_library(panel_directories(default_config_path(invocation.has("user"))));
	const std::string file = interview(terminal, exclusive, drive, progress, library);

	if (taken(path) && !existed && !invocation.has("force"))
		ask_to_replace(terminal, path);
	replace_file(path, file);
	progress.remove();
	const auto known = std::ranges::find(library, file, &LibraryPanel::text);
	const bool copy = known != library.end();
	terminal.print(
		fmt::format("\nWrote {}{}.\n{}", printable(path),
			    copy ? ", a copy of the library's " + printable(known->name) : "",
			    install_steps(reader_for(invocation), name,
					  copy ? known->name : real_path(path).value_or(path))));
	return exit_done;
}

} // namespace seglcd::cli
