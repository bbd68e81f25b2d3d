// SPDX-License-Identifier: MIT
#include "daemon/config/config_files.h"

#include "dbus/names.h"
#include "lib/base/file.h"
#include "lib/base/text.h"
#include "lib/toml/toml_file.h"

#include <algorithm>

namespace seglcd {
namespace {

void add_display(std::vector<TomlNode> &displays, const TomlNode &table)
{
	const auto first = std::ranges::find(displays, table.key, &TomlNode::key);
	if (first != displays.end())
		table.location.fail("the display {} is also in {}; rename or remove one of them",
				    quote(table.key), printable(*first->location.file));
	displays.push_back(table);
}

std::vector<TomlNode> read_displays(const ConfigFiles &files)
{
	std::vector<TomlNode> displays;
	if (!files.optional || !is_absent(files.path))
		displays = display_tables(load_toml(files.path));
	for (const std::string &path : drop_in_files(files.path))
		for (const TomlNode &table : display_tables(load_toml(path)))
			add_display(displays, table);
	return displays;
}

/// Nobody can look up a line of a text that is in no file.
void forget_locations(TomlNode &node)
{
	node.location = {};
	std::ranges::for_each(node.children, forget_locations);
}

} // namespace

Config ConfigFiles::load() const
{
	return parse_displays(read_displays(*this), path);
}

Config ConfigFiles::load_with_trial(const std::string &keys, const std::string &replaced) const
{
	TomlNode trial = parse_toml(keys, "keys");
	trial.key = dbus::trial_display;
	forget_locations(trial);

	std::vector<TomlNode> displays = read_displays(*this);
	const auto place = std::ranges::find(displays, replaced, &TomlNode::key) - displays.begin();
	add_display(displays, trial);
	// Keeping the order keeps the default display.
	if (place + 1 < std::ssize(displays)) {
		displays[place] = std::move(displays.back());
		displays.pop_back();
	}
	return parse_displays(displays, path);
}

} // namespace seglcd
