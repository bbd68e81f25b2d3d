// SPDX-License-Identifier: MIT
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

namespace seglcd {

/// Whether a file starts as a plain or raw PBM does. Two bytes are enough to tell.
bool is_pbm(std::string_view file);

/// The first image of a PBM file as the bitmap of a field, from its top left. Black is lit.
/// Throws Error: Fault::limit if it is past 1 MiB or larger than the field, and Fault::invalid if
/// it is no whole PBM.
std::vector<std::uint8_t> pbm_to_bitmap(std::string_view file, unsigned columns, unsigned rows);

} // namespace seglcd
