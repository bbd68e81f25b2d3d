// SPDX-License-Identifier: MIT
#pragma once

#include "lib/toml/toml_node.h"

namespace seglcd {

inline constexpr unsigned max_values = 20000;

/// Parses a file's bytes as people save them: see preprocess_toml(). Keys are lower-cased.
TomlNode parse_toml(std::string_view bytes, const std::string &file_name,
		    unsigned most_values = max_values);
TomlNode load_toml(const std::string &path);

/// The files PATH.d/*.toml that are not hidden, in the byte order of their names. There are none
/// without that directory. Throws Error if it cannot be read.
std::vector<std::string> drop_in_files(const std::string &path);

} // namespace seglcd
