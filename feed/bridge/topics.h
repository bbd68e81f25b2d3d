// SPDX-License-Identifier: MIT
// The topics below BASE, and the IDs that go with them.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace seglcd::feed {

/// One topic of a display, which is also one entity in Home Assistant.
struct Entity {
	/// States are published in this order, so `status` is last.
	enum class Kind { text, bar, icon, power, backlight, contrast, blink, alert, status };

	Kind kind = Kind::status;
	std::string name; ///< Of the field, bar or icon.

	bool operator==(const Entity &) const = default;
	bool operator<(const Entity &other) const
	{
		return kind != other.kind ? kind < other.kind : name < other.name;
	}
};

struct EntityPath {
	std::string display;
	Entity entity;
};

/// `meter/text/main` or `meter/power`.
std::string to_path(std::string_view display, const Entity &entity);
/// The reverse, for names in any case.
std::optional<EntityPath> parse_path(std::string_view path);

/// A name in letters, digits and `_`. No two give the same, so `-` can join them.
std::string to_id(std::string_view name);
std::string to_id(const Entity &entity);

} // namespace seglcd::feed
