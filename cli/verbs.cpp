// SPDX-License-Identifier: MIT
#include "cli/verbs.h"

#include <algorithm>

namespace seglcd::cli {
namespace {

constexpr std::size_t many = SIZE_MAX;

struct Verb {
	std::string_view name;
	int (*run)(Invocation &);
	std::string_view arguments;
	std::size_t least;
	std::size_t most;
	std::string_view options; ///< Besides the global ones.
	std::string_view summary; ///< Empty for a verb that the general help leaves out.
	std::string_view details;
	std::string_view example;
};

// clang-format off
constexpr OptionSpec options[] = {
	{"display", 'd', " DISPLAY", "Use this display, not the default one"},
	{"host", 'H', " [USER@]HOST", "Reach another machine over ssh"},
	{"system", 0, "", "Use the system bus (the default)"},
	{"user", 0, "", "Use the session bus, for seglcdd --user"},
	{"json", 'j', "[=short|pretty]", "Print reports as JSON"},
	{"quiet", 'q', "", "Print no warnings"},
	{"no-legend", 0, "", "Print no table headers"},
	{"no-pager", 0, "", "Accepted, though no pager is ever used"},
	{"help", 'h', "", "Print this, or explain a verb; see lcdctl(1)"},
	{"version", 0, "", "Print the version"},

	{"field", 'f', " FIELD", "Use this field, not the panel's first"},
	{"align", 0, " WHERE", "Align left, right or center"},
	{"label", 0, " TEXT", "Show this before the value, if both fit"},
	{"size", 0, " 1|2", "Draw characters of this size on a dot matrix"},
	{"scroll", 0, " DURATION", "Scroll by one position in this time"},
	{"decimals", 0, " N", "Show at most N decimals; -1 for all it has"},
	{"unit", 0, " UNIT", "Add a unit, such as °C or kWh"},
	{"pad", 0, " N", "Fill with zeros to N digits before the point"},
	{"for", 0, " DURATION", "Draw on a layer that lasts this long"},
	{"priority", 0, " N", "Draw on a layer above those of lower priority"},
	{"all", 0, "", "Also close the layers of --for and --priority"},
	{"step", 0, " DURATION", "Show each step this long, not 600ms"},
	{"output", 'o', " FILE", "Write this panel file"},
	{"force", 0, "", "Replace the file without asking"},
	{"name", 0, " NAME", "Call the display this, not lcd"},
	{"panel", 0, " PANEL", "Use this panel of the library, or this file"},
	{"chip", 0, " CHIP", "The controller, such as ht1621"},
	{"gpio", 0, " CS,WR,DATA", "It is on these GPIO lines"},
	{"spi", 0, " BUS.CS", "It is on this SPI port, such as 0.0"},
	{"i2c", 0, " BUS", "It is on this I2C bus, such as 1"},
	{"vlcd", 0, " WIRING", "How an HT16C2x's VLCD pin is wired"},
};

constexpr std::string_view global_options =
	"display host system user json quiet no-legend no-pager help version";

constexpr Verb verbs[] = {
	{"list", run_list, "", 0, 0, "", "List the displays",
	 "Each has its chip, panel, state and wiring.",
	 "--json list"},
	{"status", run_status, "[DISPLAY]", 0, 1, "", "Describe the display (the default verb)",
	 "It gives the settings, the content, what is lit and what blinks, and the layers.\n"
	 "For a display that is offline it gives the cause, and exits with 3.",
	 "status meter"},
	{"show", run_show, "[DISPLAY]", 0, 1, "", "Draw the glass in the terminal",
	 "With --json it prints the text, the lit icons and the lit pairs instead.",
	 "show meter"},
	{"watch", run_watch, "[DISPLAY]", 0, 1, "", "Draw the glass whenever it changes",
	 "It runs until interrupted. With --json it prints a line for each change.",
	 "watch meter"},
	{"snapshot", run_snapshot, "FILE.svg|-", 1, 1, "", "Draw the glass as SVG",
	 "With - it writes to standard output.",
	 "snapshot glass.svg"},
	{"text", run_text, "TEXT...|-", 1, many, "field align label size scroll for priority",
	 "Show text, or follow standard input",
	 "Text that does not fit scrolls. With - it shows the newest line of the input.",
	 "text --for 3s HELLO"},
	{"number", run_number, "VALUE|-", 1, 2,
	 "field align label size decimals unit pad for priority",
	 "Show a number, or follow standard input",
	 "VALUE may end in a unit. A number that does not fit shows as dashes, and so do\n"
	 "unavailable, unknown, null and none. With - it shows the newest line of input.",
	 "number --decimals 1 21.46°C"},
	{"clock", run_clock, "[FORMAT]", 0, 1, "field align label size scroll for priority",
	 "Show the time",
	 "The daemon keeps it up to date. FORMAT is that of strftime(3), by default %H:%M.",
	 "clock %H:%M:%S"},
	{"timer", run_timer, "[DURATION]", 0, many, "field align label size for priority",
	 "Count down, or up from zero",
	 "The daemon keeps the count. A countdown stays at 0:00 when it ends.",
	 "timer 4m30s"},
	{"image", run_image, "FILE|-", 1, 1, "field for priority", "Draw a PBM image on a dot matrix",
	 "It is drawn from the top left, with black lit. With - it reads standard input.",
	 "image logo.pbm"},
	{"icon", run_icon, "NAME on|off", 2, 2, "for priority",
	 "Switch an icon, or an element such as 3dp",
	 "lcdctl status lists the icons of the glass.",
	 "icon battery1 on"},
	{"bar", run_bar, "NAME LEVEL", 2, 2, "for priority", "Fill a bar",
	 "LEVEL is from 0 to 1, or a percentage.",
	 "bar battery 75%"},
	{"segment", run_segment, "SEG COM on|off", 3, 3, "for priority", "Switch one pair of pins",
	 "The pins are numbered as in the chip's datasheet. This needs no panel.",
	 "segment 4 0 on"},
	{"blink", run_blink, "[TARGET] off|0.5|1|2", 1, 2, "for priority",
	 "Blink the glass or a part of it",
	 "The rate is in hertz. TARGET is a field, bar, icon, point (3dp), colon, digit\n"
	 "(3) or digits (1-2), and blinks until it is stopped by name, or cleared.",
	 "blink 1-2 0.5"},
	{"clear", run_clear, "[TARGET]", 0, 1, "field all", "Clear the glass or a part of it",
	 "What was drawn with --for or --priority stays, unless --all is given.",
	 "clear --all"},
	{"contrast", run_contrast, "[0-15]", 0, 1, "", "Print or set the contrast",
	 "Only some chips can do this. The value survives a reboot.",
	 "contrast 12"},
	{"power", run_power, "on|off", 1, 1, "", "Switch the display",
	 "A display that is off keeps its content, and accepts more.",
	 "power off"},
	{"backlight", run_backlight, "on|off", 1, 1, "", "Switch the backlight",
	 "This needs the key backlight in the display's config.",
	 "backlight on"},
	{"tone", run_tone, "2000|4000 [MS]", 1, 2, "", "Sound the buzzer",
	 "The frequency is in hertz, and the length 200 ms unless given.",
	 "tone 2000 500"},
	{"pixels", run_pixels, "on|off|normal", 1, 1, "", "Force all pixels on or off",
	 "Only some chips can do this. The content returns with normal.",
	 "pixels on"},
	{"test", run_test, "", 0, 0, "step", "Light everything, then each digit and icon",
	 "It prints the name of each step, and then the content returns.",
	 "test --step 300ms"},
	{"panels", run_panels, "", 0, 0, "", "List the panel library",
	 "The names are values for the key panel in the config. This needs no daemon.",
	 "panels"},
	{"detect", run_detect, "", 0, 0, "", "List the buses, and the chips that answer",
	 "It sends no data, and skips what a driver or a display has. This needs root.",
	 "detect"},
	{"setup", run_setup, "", 0, 0, "name panel chip gpio spi i2c vlcd",
	 "Add a display, and start a clock on it",
	 "It asks for what the options and the hardware leave open, and writes the config.\n"
	 "Run it again to resume, to add a display or to replace one. This needs root.",
	 "setup --panel pdc-6x1 --gpio 17,27,22"},
	{"map", run_map, "-o FILE", 0, 0, "output force", "Find the wiring, and write a panel file",
	 "It lights parts of the glass and asks what you see. Run it again to resume.",
	 "map -o glass.toml"},
	{"reset", run_reset, "", 0, 0, "", "Set the chip up from scratch",
	 "The content is then sent again.",
	 "-d meter reset"},
	{"reload", run_reload, "", 0, 0, "", "Apply a changed config",
	 "A bad config is refused, and the old one runs on. This needs root.",
	 "reload"},
	{"names", run_names, "displays|fields|icons|bars|targets|units", 1, 1, "", "",
	 "Print one name a line, for scripts and shell completion.",
	 "names icons"},
};
// clang-format on

bool among(std::string_view names, std::string_view name)
{
	return std::ranges::count(split(names, ' '), name) > 0;
}

std::string synopsis(const Verb &verb)
{
	return std::string(trim(fmt::format("{} {}", verb.name, verb.arguments)));
}

void print_options(std::string_view names)
{
	fmt::print("{}", names.empty() ? "" : "\n");
	for (const OptionSpec &spec : options)
		if (among(names, spec.name))
			fmt::print("{}", describe_option(spec));
}

void print_general_help()
{
	fmt::print(
		"Usage: lcdctl [OPTION...] VERB    (lcdctl help VERB gives its own options)\n\n");
	for (const Verb &verb : verbs)
		if (!verb.summary.empty())
			fmt::print("  {:<29} {}\n", synopsis(verb), verb.summary);
	print_options(global_options);
}

void print_help(const Verb &verb)
{
	fmt::print("Usage: lcdctl [OPTION...] {}\n\n{}{}{}\n", synopsis(verb), verb.summary,
		   verb.summary.empty() ? "" : ".\n", verb.details);
	print_options(verb.options);
	if (among(verb.options, "priority"))
		fmt::print(
			"\nWith --priority and no --for, lcdctl keeps running, and the layer ends "
			"with it.\n");
	fmt::print("\nExample:\n  lcdctl {}\n", verb.example);
}

const Verb &find_verb(std::string_view name)
{
	std::vector<std::string> names;
	for (const Verb &verb : verbs) {
		if (verb.name == name)
			return verb;
		names.emplace_back(verb.name);
	}
	throw UsageError(fmt::format("unknown verb {}{}", quote(name), suggest(name, names)));
}

} // namespace

std::span<const OptionSpec> all_options()
{
	return options;
}

int dispatch(Invocation &invocation)
{
	std::vector<std::string> &args = invocation.args;
	if (invocation.has("help") || invocation.verb == "help") {
		const std::string topic =
			invocation.verb == "help" && !args.empty() ? args[0] : invocation.verb;
		if (topic.empty() || topic == "help")
			print_general_help();
		else
			print_help(find_verb(topic));
		return exit_done;
	}
	if (invocation.has("version")) {
		fmt::print("lcdctl {}\n", SEGLCD_VERSION);
		return exit_done;
	}

	const Verb verb = find_verb(invocation.verb.empty() ? "status" : invocation.verb);
	for (const auto &option : invocation.options)
		if (!among(global_options, option.first) && !among(verb.options, option.first))
			throw UsageError(fmt::format("{} takes no --{}", verb.name, option.first));
	if (args.size() < verb.least || args.size() > verb.most)
		throw UsageError("usage: lcdctl " + synopsis(verb));
	if (verb.arguments == "[DISPLAY]" && !args.empty()) {
		const std::string &named =
			invocation.options.emplace("display", args[0]).first->second;
		if (trim_lower(named) != trim_lower(args[0]))
			throw UsageError(fmt::format("{} takes one display, not {} and {}",
						     verb.name, quote(named), quote(args[0])));
	}
	return verb.run(invocation);
}

} // namespace seglcd::cli
