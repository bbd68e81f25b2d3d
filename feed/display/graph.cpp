// SPDX-License-Identifier: MIT
#include "feed/display/graph.h"

#include "lib/render/field_layout.h"

#include <algorithm>
#include <cmath>

namespace seglcd::feed {

std::vector<std::uint8_t> draw_graph(const Field &matrix,
				     std::span<const std::optional<double>> history,
				     std::optional<std::pair<double, double>> range)
{
	const std::size_t width = matrix.spec.matrix->columns.size();
	const std::size_t height = matrix.spec.matrix->rows.size();
	const auto in_view = history.last(std::min(width, history.size()));
	std::pair<double, double> extremes(INFINITY, -INFINITY);
	for (const std::optional<double> &value : in_view)
		if (value)
			extremes = {std::min(extremes.first, *value),
				    std::max(extremes.second, *value)};
	const auto [bottom, top] = range.value_or(extremes);

	std::vector<std::uint8_t> bitmap(bitmap_size(matrix));
	for (std::size_t i = 0; i < in_view.size(); i++) {
		if (!in_view[i])
			continue;
		const double share = (*in_view[i] - bottom) / (top - bottom);
		const double level = std::isnan(share) ? 0.5 : std::clamp(share, 0.0, 1.0);
		const std::size_t x = width - in_view.size() + i;
		const std::size_t dots = 1 + std::lround(level * static_cast<double>(height - 1));
		for (std::size_t y = height - dots; y < height; y++)
			bitmap[y * (bitmap.size() / height) + x / 8] |= 0x80U >> x % 8;
	}
	return bitmap;
}

} // namespace seglcd::feed
