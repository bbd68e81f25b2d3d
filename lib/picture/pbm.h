// SPDX-License-Identifier: MIT
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

namespace seglcd {

/// Whether a file starts as a plain or raw PBM does. Two bytes are enough to tell.
bool is_pbm(std::string_view file);

/// The first image of a PBM file as the bitmap of a field, from its top left. Black is lit.
/// Throws Error if the file is no whole PBM of at most 1 MiB, or does not fit the field.
std::vector<std::uint8_t> pbm_to_bitmap(std::string_view file, unsigned columns, unsigned rows);

} // namespace seglcd
