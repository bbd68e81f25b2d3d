// SPDX-License-Identifier: MIT
#pragma once

#include <optional>
#include <string_view>

namespace seglcd::feed {

/// What the payload of an availability topic says. Empty for a word that is not known, unless the
/// user has named an `offline_word`.
std::optional<bool> says_offline(std::string_view payload, std::string_view offline_word);

} // namespace seglcd::feed
