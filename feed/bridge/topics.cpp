// SPDX-License-Identifier: MIT
#include "feed/bridge/topics.h"

#include "feed/mqtt/mqtt_config.h"
#include "lib/base/text.h"

#include <algorithm>
#include <array>
#include <fmt/core.h>

namespace seglcd::feed {
namespace {

constexpr std::array<std::string_view, 9> kind_names = {
	"text", "bar", "icon", "power", "backlight", "contrast", "blink", "alert", "status"};

bool has_name(Entity::Kind kind)
{
	return kind <= Entity::Kind::icon;
}

std::string from_level(std::string_view level)
{
	std::string name;
	for (std::size_t at = 0; at < level.size(); at++) {
		const auto byte = level[at] == '%' && at + 2 < level.size()
					  ? parse_unsigned(level.substr(at + 1, 2), 16)
					  : std::nullopt;
		name += byte ? static_cast<char>(*byte) : level[at];
		at += byte ? 2 : 0;
	}
	return trim_lower(name);
}

} // namespace

std::string to_path(std::string_view display, const Entity &entity)
{
	return fmt::format("{}/{}{}", to_level(display), kind_names[static_cast<int>(entity.kind)],
			   has_name(entity.kind) ? "/" + to_level(entity.name) : "");
}

std::optional<EntityPath> parse_path(std::string_view path)
{
	const std::vector<std::string_view> levels = split(path, '/');
	if (levels.size() < 2)
		return std::nullopt;
	const auto *found = std::ranges::find(kind_names, levels[1]);
	const auto kind = static_cast<Entity::Kind>(found - kind_names.begin());
	if (found == kind_names.end() || levels.size() != (has_name(kind) ? 3 : 2))
		return std::nullopt;
	return EntityPath{from_level(levels[0]),
			  {kind, has_name(kind) ? from_level(levels[2]) : ""}};
}

std::string to_id(std::string_view name)
{
	std::string id;
	for (const char byte : name) {
		if ((byte >= 'a' && byte <= 'z') || (byte >= '0' && byte <= '9'))
			id += byte;
		else
			id += fmt::format("_{:02x}", static_cast<unsigned char>(byte));
	}
	return id;
}

std::string to_id(const Entity &entity)
{
	return fmt::format("{}{}", kind_names[static_cast<int>(entity.kind)],
			   has_name(entity.kind) ? "-" + to_id(entity.name) : "");
}

} // namespace seglcd::feed
