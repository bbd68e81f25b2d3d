// SPDX-License-Identifier: MIT
#include "cli/wizard/install_steps.h"

#include "lib/base/config_path.h"
#include "lib/base/file.h"
#include "lib/base/text.h"
#include "lib/panel/library.h"
#include "lib/toml/to_toml.h"

#include <algorithm>
#include <cctype>

namespace seglcd::mapping {

std::string shell_word(const std::string &text)
{
	if (std::ranges::all_of(text, [](unsigned char c) {
		    return std::isalnum(c) || std::string_view("/._-").find(c) != std::string::npos;
	    }))
		return text;
	std::string word = "'";
	for (const char c : printable(text))
		word += c == '\'' ? "'\\''" : std::string(1, c);
	return word + "'";
}

std::string install_steps(Reader reader, const std::string &display, const std::string &path)
{
	const std::string config = default_config_path(reader == Reader::user);
	const bool installed = reader == Reader::service || reader == Reader::remote;
	std::string text;
	std::string panel = path;
	if (is_panel_path(path) && (reader == Reader::remote ||
				    (installed && !path.starts_with(directory_of(config) + '/')))) {
		panel = panel_directories(config)[0] + path.substr(path.rfind('/'));
		text = reader == Reader::remote
			       ? fmt::format("Copy it to {} on that machine.\n", printable(panel))
			       : fmt::format("Copy it to where the service can read it:\n\n"
					     "    sudo install -D -m 644 {} {}\n\n",
					     shell_word(path), shell_word(panel));
	}

	TomlNode line;
	line.set("panel", TomlNode::of_string(panel));
	const char *lcdctl = reader == Reader::user ? "lcdctl --user" : "lcdctl";
	return text + fmt::format("Put this line under [display.{}] in {}:\n\n"
				  "    {}\n\n"
				  "Then try it:\n\n"
				  "    {}{} reload\n"
				  "    {} -d {} test\n",
				  printable(display),
				  reader == Reader::other ? "the config" : printable(config),
				  trim(to_toml(line)), installed ? "sudo " : "", lcdctl, lcdctl,
				  shell_word(display));
}

} // namespace seglcd::mapping
