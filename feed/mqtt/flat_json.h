// SPDX-License-Identifier: MIT
#pragma once

#include <map>
#include <string>
#include <string_view>

namespace seglcd::feed {

/// The members of a JSON object, each as text. Throws Error unless all are strings or numbers,
/// but with `any_type` only if it is no object.
std::map<std::string, std::string> parse_flat_json(std::string_view document,
						   bool any_type = false);

} // namespace seglcd::feed
