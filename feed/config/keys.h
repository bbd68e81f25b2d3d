// SPDX-License-Identifier: MIT
// The values of the config's keys. Each throws Error with the location.
#pragma once

#include "lib/toml/toml_node.h"

#include <chrono>

namespace seglcd::feed {

/// Such as that of `every`.
std::chrono::milliseconds duration_of(const TomlNode &node);
/// It counts from the config's directory unless it is absolute.
std::string path_of(const TomlNode &node);
/// It may be in quotes.
double number_of(const TomlNode &node);
/// Text that D-Bus takes.
std::string text_of(const TomlNode &node, std::size_t most_bytes);
/// The items of a list, or a single value as a list of one.
std::vector<TomlNode> list_of(const TomlNode &node);

/// Replaces what is not UTF-8, and what D-Bus refuses: NUL and Unicode's noncharacters.
std::string fit_for_bus(std::string_view bytes);

/// Adds the node's location to the Error that `parse` throws.
template <typename Parse>
auto located(const TomlNode &node, const Parse &parse)
{
	try {
		return parse();
	} catch (const Error &error) {
		node.location.fail("{}", error.what());
	}
}

} // namespace seglcd::feed
