// SPDX-License-Identifier: MIT
#include "cli/setup/install.h"

#include "cli/setup/own_files.h"
#include "lib/base/config_path.h"
#include "lib/base/file.h"
#include "lib/base/text.h"
#include "lib/panel/library.h"
#include "lib/render/canvas.h"
#include "lib/toml/to_toml.h"
#include "lib/toml/toml_file.h"

#include <algorithm>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

namespace seglcd::cli {
namespace {

constexpr std::string_view first_entries = R"([[show]]
display = "{0}"
{1}
for = "10s"

[[show]]
display = "{0}"
system = "cpu_temperature"
label = "CPU"
)";

bool suits_clock(const Panel &panel, const Field &field)
{
	const auto has_colon = [](const Digit &digit) { return digit.has_mark(colon_part); };
	return std::ranges::any_of(field.digits, has_colon) &&
	       measure(panel, {.target = field.spec.name, .clock = "%H:%M"}).scroll_steps == 0;
}

std::string clock_keys(const Panel &panel)
{
	const Field &usual = panel.fields[panel.resolve("").field];
	const auto &matrix = usual.spec.matrix;
	if (matrix && matrix->rows.size() >= 16 && matrix->columns.size() >= 30)
		return "clock = \"%H:%M\"\nsize = 2";
	// In a field that is meant for a temperature, 21.30 would pass for one.
	const auto suits = [&](const Field &field) { return suits_clock(panel, field); };
	if (const auto other = std::ranges::find_if(panel.fields, suits);
	    other != panel.fields.end() && !suits(usual)) {
		TomlNode keys;
		keys.set("target", TomlNode::of_string(other->spec.name));
		return to_toml(keys) + "clock = \"%H:%M\"";
	}
	for (const char *format : {"%H:%M", "%H%M"}) {
		if (measure(panel, {.clock = format}).scroll_steps == 0)
			return fmt::format("clock = \"{}\"", format);
	}
	// It has to scroll, and 23.2 would pass for a temperature.
	return "clock = \"%Hh%M\"";
}

/// Names the plan's panel file. Returns its path if it is yet to be written: no file is replaced,
/// and no library name is hidden.
std::string place_panel(Plan &plan, const std::string &config_path)
{
	const std::vector<std::string> directories = panel_directories(config_path);
	const std::map<std::string, std::string> panels = list_panels(directories);
	for (unsigned n = 1;; n++) {
		plan.panel = n == 1 ? plan.name : fmt::format("{}-{}", plan.name, n);
		const auto found = panels.find(plan.panel);
		if (found == panels.end())
			return fmt::format("{}/{}.toml", directories[0], plan.panel);
		if (file_exists(found->second) && read_file(found->second) == plan.panel_text)
			return "";
	}
}

void replace_config(dbus::Client &client, const std::string &path, const std::string &text)
{
	const bool existed = !is_absent(path);
	if (existed && !is_own_file(path))
		fail(Fault::failed, "{} has been changed, so it was left alone", printable(path));
	const std::string before = existed ? read_file(path) : "";
	write_creating_directory(path, marked_as_own(text));
	try {
		client.call(dbus::manager_path, dbus::manager_interface, "Reload");
	} catch (const Error &) {
		if (existed)
			replace_file(path, before);
		else
			::unlink(path.c_str());
		throw;
	}
}

bool feed_has_entries(const std::string &feed_path)
{
	std::vector<std::string> paths = drop_in_files(feed_path);
	if (!is_absent(feed_path))
		paths.push_back(feed_path);
	return std::ranges::any_of(paths, [](const std::string &path) {
		const TomlNode file = load_toml(path);
		return file.find("show") || file.find("page");
	});
}

bool reload_feed()
{
	std::string words[] = {"systemctl", "reload-or-restart", "seglcd-feed.service"};
	char *const argv[] = {words[0].data(), words[1].data(), words[2].data(), nullptr};
	// It must not inherit the signals that Terminal blocks.
	sigset_t none;
	sigemptyset(&none);
	posix_spawnattr_t attributes;
	::posix_spawnattr_init(&attributes);
	::posix_spawnattr_setsigmask(&attributes, &none);
	::posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);
	pid_t child = 0;
	const int error = ::posix_spawnp(&child, argv[0], nullptr, &attributes, argv, environ);
	::posix_spawnattr_destroy(&attributes);
	int status = 0;
	return error == 0 && ::waitpid(child, &status, 0) == child && status == 0;
}

} // namespace

void install_display(dbus::Client &client, Trial &trial, mapping::Terminal &terminal,
		     const std::string &config_path, Plan plan)
{
	const std::string panel_path =
		plan.panel_text.empty() ? "" : place_panel(plan, config_path);
	const std::string path = drop_in_path(config_path, plan.name);
	try {
		if (!panel_path.empty())
			write_creating_directory(panel_path, plan.panel_text);
		trial.run(plan);
		if (terminal.interrupted())
			fail(Fault::failed, "stopped");
		replace_config(client, path,
			       fmt::format("[display.{}]\n{}", plan.name, plan.keys()));
	} catch (const Error &) {
		if (!panel_path.empty())
			::unlink(panel_path.c_str());
		throw;
	}
	terminal.print("\n");
	for (const std::string &written : {panel_path, path})
		if (!written.empty())
			terminal.print(fmt::format("Wrote {}.\n", printable(written)));
}

bool start_feed(mapping::Terminal &terminal, const std::string &config_path,
		const std::string &display, const Panel &panel)
{
	const std::string feed_path = directory_of(config_path) + "/feed.toml";
	const std::string path = drop_in_path(feed_path, display);
	try {
		const std::string text =
			marked_as_own(fmt::format(first_entries, display, clock_keys(panel)));
		// Entries that were written for the glass that is replaced may not suit this one.
		if (is_own_file(path) ? read_file(path) == text
				      : feed_has_entries(feed_path) || !is_absent(path))
			return false;
		write_creating_directory(path, text);
	} catch (const Error &error) {
		terminal.print(
			fmt::format("The feed was left alone: {}.\n", printable(error.what())));
		return false;
	}

	terminal.print(fmt::format("Wrote {}.\n", printable(path)));
	// The service reads no other config.
	if (config_path == default_config_path(false) && reload_feed())
		return true;
	terminal.print(
		"The feed could not be reloaded. Once seglcd-feed runs and has read that file,\n"
		"the glass shows the time and the CPU's temperature.\n");
	return false;
}

} // namespace seglcd::cli
