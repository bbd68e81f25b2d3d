// SPDX-License-Identifier: MIT
#include "cli/invocation.h"

#include "lib/base/time.h"

#include <algorithm>
#include <charconv>
#include <climits>

namespace seglcd::cli {

Invocation::Invocation(int argc, char **argv, std::span<const OptionSpec> specs)
	: CommandLine(argc, argv, specs)
{
	if (has("user") && (has("host") || has("system")))
		throw UsageError(fmt::format("--user and --{} do not go together",
					     has("host") ? "host" : "system"));
	if (!option("json").empty() &&
	    parse_choice(option("json"), "--json", {"short", "pretty", "off"}) == "off")
		options.erase("json");
	if (!args.empty()) {
		verb = args[0];
		args.erase(args.begin());
	}
}

dbus::Client &Invocation::client()
{
	return client_ ? *client_ : client_.emplace(has("user"), option("host"));
}

dbus::DisplayProxy &Invocation::display()
{
	return display_ ? *display_ : display_.emplace(client(), require_utf8(option("display")));
}

std::list<dbus::DisplayProxy> Invocation::all_displays()
{
	std::list<dbus::DisplayProxy> displays;
	for (const std::string &name : client().display_names())
		displays.emplace_back(client(), name);
	return displays;
}

std::optional<int> Invocation::integer(std::string_view name, int least) const
{
	if (!has(name))
		return std::nullopt;
	return parse_integer(option(name), fmt::format("--{}", name), least);
}

std::optional<std::chrono::milliseconds> Invocation::duration(std::string_view name) const
{
	const auto parsed = parse_duration(option(name));
	if (has(name) && !parsed)
		throw UsageError(fmt::format(
			"--{} takes a duration from 1ms to 49d, such as 500ms, 3s or 1m30s, not {}",
			name, quote(option(name))));
	return parsed;
}

void Invocation::warn(std::string_view message) const
{
	if (!has("quiet"))
		fmt::print(stderr, "lcdctl: warning: {}\n", printable(message));
}

std::string require_utf8(std::string text)
{
	// sd-bus also refuses the code points that Unicode calls noncharacters.
	const auto forbidden = [](char32_t code) {
		return code == 0 || (code & 0xFFFE) == 0xFFFE || (code >= 0xFDD0 && code <= 0xFDEF);
	};
	if (!valid_utf8(text) || std::ranges::any_of(decode_utf8(text), forbidden))
		fail(Fault::invalid, "{} is not valid UTF-8 text", quote(text));
	return text;
}

bool parse_switch(const std::string &word)
{
	return parse_choice(word, "the state", {"on", "off"}) == "on";
}

int parse_integer(const std::string &word, std::string_view what, int least)
{
	int value = 0;
	const char *end = word.data() + word.size();
	const auto result = std::from_chars(word.data(), end, value);
	if (result.ec != std::errc() || result.ptr != end || value < least)
		throw UsageError(fmt::format(
			"{} must be a whole number{}, not {}", what,
			least == INT_MIN ? "" : fmt::format(" from {} up", least), quote(word)));
	return value;
}

std::string parse_choice(const std::string &word, std::string_view what,
			 const std::vector<std::string> &choices)
{
	if (std::ranges::count(choices, trim_lower(word)) == 0)
		throw UsageError(fmt::format("{} must be {}, not {}", what, alternatives(choices),
					     quote(word)));
	return trim_lower(word);
}

} // namespace seglcd::cli
