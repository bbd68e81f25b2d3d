// SPDX-License-Identifier: MIT
#include "feed/config/keys.h"

#include "lib/base/file.h"
#include "lib/base/text.h"
#include "lib/base/time.h"
#include "lib/render/number.h"

#include <algorithm>
#include <cmath>

namespace seglcd::feed {

std::chrono::milliseconds duration_of(const TomlNode &node)
{
	const auto duration = parse_duration(node.word());
	if (!duration || *duration < std::chrono::milliseconds(10))
		node.location.fail("{} must be a time from 10ms to 49 days, such as \"5s\" or "
				   "\"2min\", not {}",
				   quote(node.key), quote(node.word()));
	return *duration;
}

std::string path_of(const TomlNode &node)
{
	const std::string &path = node.string();
	if (trim(path).empty() || path.find('\0') != std::string::npos || path.starts_with('~'))
		node.location.fail("{} must be a path such as \"/run/level\", not {}",
				   quote(node.key), quote(path));
	if (path.starts_with('/') || !node.location.file)
		return path;
	return directory_of(*node.location.file) + "/" + path;
}

double number_of(const TomlNode &node)
{
	const ParsedValue quoted = parse_value(node.text);
	const bool sound = quoted.kind == ParsedValue::Kind::number && quoted.number.unit.empty();
	const double number = sound ? quoted.number.value : node.real();
	if (!std::isfinite(number))
		node.location.fail("{} must be a finite number", quote(node.key));
	return number;
}

std::string text_of(const TomlNode &node, std::size_t most_bytes)
{
	std::string text = fit_for_bus(node.string());
	if (text.size() > most_bytes)
		node.location.fail("the {} is longer than the limit of {} bytes", node.key,
				   most_bytes);
	return text;
}

std::vector<TomlNode> list_of(const TomlNode &node)
{
	return node.kind == TomlNode::Kind::array ? node.items() : std::vector{node};
}

std::string fit_for_bus(std::string_view bytes)
{
	std::u32string characters = decode_utf8(bytes);
	std::ranges::replace_if(
		characters,
		[](char32_t c) {
			return c == 0 || (c & 0xfffe) == 0xfffe || (c >= 0xfdd0 && c <= 0xfdef);
		},
		replacement_character);
	return encode_utf8(characters);
}

} // namespace seglcd::feed
