// SPDX-License-Identifier: MIT
// The verbs that set or command the hardware.
#include "cli/commands/remote_canvas.h"
#include "cli/output/description.h"
#include "cli/verbs.h"

namespace seglcd::cli {
namespace {

constexpr int default_tone_ms = 200;

int set_property(Invocation &invocation, const std::string &property, const dbus::Variant &value)
{
	invocation.display().set(property, value);
	warn_if_offline(invocation);
	return exit_done;
}

} // namespace

int run_contrast(Invocation &invocation)
{
	if (!invocation.args.empty())
		return set_property(invocation, "Contrast",
				    static_cast<std::uint32_t>(
					    parse_integer(invocation.args[0], "the contrast", 0)));

	// Without contrast any write is refused, with the words on how this chip's is set.
	dbus::DisplayProxy &display = invocation.display();
	if (!display->can("contrast"))
		display.set("Contrast", display->contrast);
	fmt::print("{}\n", display->contrast);
	return exit_done;
}

int run_power(Invocation &invocation)
{
	return set_property(invocation, "Power", parse_switch(invocation.args[0]));
}

int run_backlight(Invocation &invocation)
{
	const bool on = parse_switch(invocation.args[0]);
	set_property(invocation, "Backlight", on);
	const dbus::DisplayProxy &display = invocation.display();
	if (display->online && !display->problem.empty())
		invocation.warn(display->problem);
	if (VisibleContent(display).backlight == !on)
		invocation.warn(
			"a layer covers the backlight, so this applies when that layer ends");
	return exit_done;
}

int run_pixels(Invocation &invocation)
{
	return set_property(invocation, "AllPixels", trim_lower(require_utf8(invocation.args[0])));
}

int run_tone(Invocation &invocation)
{
	const std::vector<std::string> &args = invocation.args;
	const std::uint32_t hz = parse_integer(args[0], "the frequency", 0);
	const std::uint32_t ms =
		args.size() > 1 ? parse_integer(args[1], "the length in ms", 0) : default_tone_ms;

	dbus::DisplayProxy &display = invocation.display();
	display.call("Tone", hz, ms);
	if (!display->online)
		invocation.warn("the display is offline, so nothing sounds: " + display->problem);
	return exit_done;
}

int run_reset(Invocation &invocation)
{
	invocation.display().call("Reset");
	warn_if_offline(invocation);
	return exit_done;
}

int run_reload(Invocation &invocation)
{
	dbus::Client &client = invocation.client();
	client.call(dbus::manager_path, dbus::manager_interface, "Reload");
	if (!invocation.has("quiet"))
		for (const std::string &warning : client.get<std::vector<std::string>>(
			     dbus::manager_path, dbus::manager_interface, "Warnings"))
			fmt::print(stderr, "{}\n", printable(warning));
	for (const dbus::DisplayProxy &display : invocation.all_displays())
		if (!display->online || !display->problem.empty())
			invocation.warn(fmt::format("{}{}: {}", display->name,
						    display->online ? "" : " is offline",
						    display->problem));
	return exit_done;
}

} // namespace seglcd::cli
