// SPDX-License-Identifier: MIT
#pragma once

#include <cstdint>
#include <type_traits>

namespace seglcd::mapping {

/// FNV-1a, over characters or other small numbers.
template <typename Range>
std::uint32_t checksum_of(const Range &items)
{
	std::uint32_t sum = 2166136261U;
	for (const auto item : items)
		sum = (sum ^ static_cast<std::make_unsigned_t<decltype(item)>>(item)) * 16777619U;
	return sum;
}

} // namespace seglcd::mapping
