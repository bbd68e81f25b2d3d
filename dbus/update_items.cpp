// SPDX-License-Identifier: MIT
#include "dbus/update_items.h"

#include "dbus/convert.h"

namespace seglcd::dbus {
namespace {

template <typename T>
void assign(std::optional<T> &member, const std::string &key, const Variant &value)
{
	member = convert<T>(value, "the key " + quote(key));
}

void set_key(Edit &edit, const std::string &key, const Variant &value)
{
	std::optional<bool> clear;
	bool known = false;
	const auto set = [&](std::string_view name, auto &member) {
		if (name == key)
			assign(member, key, value);
		known = known || name == key;
	};
	for_each_key(edit, set);
	set("clear", clear);
	edit.clear = clear.value_or(edit.clear);
	if (known)
		return;

	std::vector<std::string> names = {"clear"};
	for_each_key(edit, [&](const char *name, auto & /*member*/) { names.emplace_back(name); });
	fail(Fault::invalid, "unknown key {}{}", quote(key), suggest(key, names));
}

} // namespace

bool is_backlight(const Panel &panel, std::string_view target)
{
	return trim_lower(target) == backlight_target && !panel.find(target);
}

Items to_items(std::span<const Edit> edits)
{
	Items items;
	for (const Edit &edit : edits) {
		Dict<Variant> &keys = items.emplace_back(edit.target, Dict<Variant>{}).second;
		for_each_key(edit, [&](const char *key, const auto &member) {
			if (member)
				keys.emplace_back(key, *member);
		});
		if (edit.clear)
			keys.emplace_back("clear", true);
	}
	return items;
}

std::vector<Edit> to_edits(const Items &items)
{
	std::vector<Edit> edits;
	for (const auto &[target, keys] : items) {
		Edit &edit = edits.emplace_back(Edit{.target = target});
		for (const auto &[key, value] : keys)
			set_key(edit, key, value);
	}
	return edits;
}

} // namespace seglcd::dbus
