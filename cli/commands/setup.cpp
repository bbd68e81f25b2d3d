// SPDX-License-Identifier: MIT
// lcdctl setup
#include "cli/output/screen.h"
#include "cli/setup/install.h"
#include "cli/setup/questions.h"
#include "cli/setup/wiring_tables.h"
#include "cli/verbs.h"
#include "cli/wizard/diagrams.h"
#include "cli/wizard/progress_file.h"
#include "lib/base/file.h"
#include "lib/base/text.h"

#include <fcntl.h>
#include <filesystem>
#include <sys/stat.h>
#include <unistd.h>

namespace seglcd::cli {
namespace {

using namespace mapping;

/// Drives the chip as the plan says at the moment of each question.
class SetupConsole : public Console {
public:
	SetupConsole(Terminal &terminal, Trial &trial, const Plan &plan,
		     const ProgressFile &progress)
		: terminal_(terminal), trial_(trial), plan_(plan), progress_(progress)
	{
	}

	void light(const Frame &frame) override
	{
		// An answer such as a GPIO line can prove wrong only now, and must be open to undo.
		refusal_.reset();
		try {
			if (plan_.commons == 0)
				trial_.end();
			else
				trial_.run(plan_).light(frame);
		} catch (const Error &error) {
			refusal_ = error.what();
			print(paragraph(fmt::format("The glass cannot be lit: {}. Type undo to "
						    "change an answer, or quit.",
						    printable(*refusal_)),
					style()));
		}
	}

	void print(std::string_view text) override { terminal_.print(text); }

	void save(const std::vector<Answer> &answers) override
	{
		// A user's daemon may run without the directory of its config.
		std::error_code reported_by_save;
		std::filesystem::create_directories(directory_of(progress_.path()),
						    reported_by_save);
		progress_.save(answers);
	}

	TerminalStyle style() const override
	{
		TerminalStyle style = output_style();
		style.color = false;
		return style;
	}

	std::optional<std::string> read_line() override
	{
		std::optional<std::string> line = terminal_.read_line();
		if (refusal_ && !trim_lower(line.value_or("")).starts_with("undo"))
			throw Error(Fault::failed, *refusal_);
		if (line && !refusal_)
			trial_.check();
		return line;
	}

private:
	Terminal &terminal_;
	Trial &trial_;
	const Plan &plan_;
	const ProgressFile &progress_;
	std::optional<std::string> refusal_; ///< Why the last frame could not be lit.
};

std::string given_wiring(const Situation &situation)
{
	const Plan &given = situation.given;
	if (!has_pi_header(situation.buses))
		return voltage_warning;
	if (!given.lines.empty())
		return gpio_table(given.lines);
	if (given.spi == "0.0" || given.spi == "0.1")
		return spi_table(given.spi == "0.1");
	return situation.i2c_path == "/dev/i2c-1" ? i2c_table() : voltage_warning;
}

/// An old answer about the VLCD pin must not be used on another board, so this asks first.
std::vector<Answer> earlier_answers(Terminal &terminal, const ProgressFile &progress)
{
	std::vector<Answer> earlier = progress.matches() ? progress.load() : std::vector<Answer>{};
	if (earlier.empty())
		return earlier;
	const auto same =
		terminal.confirm(fmt::format("An unfinished setup stopped after answer {}.\n"
					     "Go on with the same module, wired the same way?",
					     earlier.size()));
	if (!same)
		fail(Fault::failed, "stopped");
	return *same ? earlier : std::vector<Answer>{};
}

Plan interview(Terminal &terminal, Trial &trial, const Situation &situation,
	       const ProgressFile &progress)
{
	Plan plan;
	bool complete = false;
	SetupConsole console(terminal, trial, plan, progress);
	Dialog dialog(console, every_pair(), earlier_answers(terminal, progress));
	dialog.run([&] {
		plan = situation.given;
		ask_connection(dialog, situation, plan);
		ask_chip(dialog, situation, plan);
		ask_glass(dialog, situation, plan);
		complete = true;
	});
	if (!complete)
		fail(Fault::failed, "stopped");
	return plan;
}

void report(Invocation &invocation, Terminal &terminal, const Situation &situation,
	    const std::string &name)
{
	dbus::Client &client = invocation.client();
	dbus::DisplayProxy display(client, name);
	wait_until_online(display);
	for (const std::string &warning : client.get<std::vector<std::string>>(
		     dbus::manager_path, dbus::manager_interface, "Warnings"))
		invocation.warn(warning);

	if (!display->power)
		display.set("Power", true);
	const bool has_field = !display.panel().fields.empty();
	const bool fed =
		has_field && start_feed(terminal, situation.config_path, name, display.panel());
	terminal.print(fmt::format("The display {} is ready: {} on {}.\n", name,
				   printable(display->panel_name), printable(display->wiring)));
	if (fed)
		terminal.print("It shows the time and the CPU's temperature.\n");
	if (!situation.wirings.empty() && !situation.wirings.contains(name) &&
	    dbus::DisplayProxy(client, "")->name == name)
		terminal.print("It is now the default display, since its file is read first.\n");
	terminal.print(fmt::format("Try: lcdctl{} -d {} {}\n",
				   invocation.has("user") ? " --user" : "", name,
				   has_field ? "text --for 5s HELLO" : "test"));
}

} // namespace

int run_setup(Invocation &invocation)
{
	// The bus would take its descriptor, and be read for answers.
	if (::fcntl(STDIN_FILENO, F_GETFD) < 0 && ::open("/dev/null", O_RDONLY) < 0)
		fail(Fault::failed, "standard input is closed");
	// The services read the files as users of their own.
	::umask(022);

	const Situation situation = look_around(invocation);
	const ProgressFile progress(directory_of(situation.config_path) + "/setup.progress",
				    situation.fingerprint());
	Terminal terminal;
	if (situation.wiring_given())
		terminal.print(given_wiring(situation));
	Plan plan;
	try {
		Trial trial(invocation.client());
		plan = interview(terminal, trial, situation, progress);
		install_display(invocation.client(), trial, terminal, situation.config_path, plan);
	} catch (const Error &error) {
		fail(Fault::failed, "{}; the config is as it was{}", error.what(),
		     progress.matches() ? ", and the same command goes on from your answers" : "");
	}
	if (progress.matches())
		progress.remove();
	report(invocation, terminal, situation, plan.name);
	return exit_done;
}

} // namespace seglcd::cli
