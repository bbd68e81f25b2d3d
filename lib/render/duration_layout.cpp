// SPDX-License-Identifier: MIT
// What a field shows of a duration, and when that next changes.
#include "lib/base/error.h"
#include "lib/render/placement.h"

#include <algorithm>
#include <cmath>
#include <cstdint>

namespace seglcd {
namespace {

using Seconds = std::int64_t;

constexpr Seconds minute = 60;
constexpr Seconds hour = 60 * minute;
constexpr Seconds day = 24 * hour;
/// About 31 years. Anything longer is dashes.
constexpr Seconds longest = 1'000'000'000;

/// The ways to write a duration, the finest first.
std::vector<std::string> spellings(Seconds seconds, bool round_up)
{
	const auto in = [&](Seconds unit) { return (seconds + (round_up ? unit - 1 : 0)) / unit; };
	if (seconds < 0 || seconds > longest)
		return {};
	if (seconds < hour)
		return {fmt::format("{}:{:02}", seconds / minute, seconds % minute)};

	const std::string full = fmt::format("{}:{:02}:{:02}", seconds / hour,
					     seconds / minute % 60, seconds % minute);
	const std::string days = fmt::format("{}d", in(day));
	if (seconds < 2 * day + (round_up ? 1 : 0))
		return {full, fmt::format("{}h{:02}", in(minute) / 60, in(minute) % 60),
			fmt::format("{}h", in(hour))};
	return {full, fmt::format("{}d{:02}h", in(hour) / 24, in(hour) % 24), days};
}

std::unique_ptr<FieldLayout> lay_out_seconds(const Field &field, const Content &content,
					     Seconds seconds)
{
	for (const std::string &spelling : spellings(seconds, content.count < 0)) {
		const std::u32string text(spelling.begin(), spelling.end());
		for (const bool gapless : {true, false}) {
			// Below an hour there is no other form, so the colon may take a digit.
			const PlacementRules rules{content.align, seconds >= hour, gapless,
						   content.size};
			auto layout = fit(field, text, rules);
			if (!layout)
				continue;
			auto labeled =
				content.label.empty()
					? nullptr
					: fit(field, text_for(field, content.label) + U' ' + text,
					      {content.align, true, gapless, content.size});
			if (!labeled)
				return layout;
			labeled->labeled = true;
			return labeled;
		}
	}
	return lay_out_dashes(field, content);
}

/// The first value that the count reaches whose text is not `text`, which is that of `from`.
/// Which form fits depends on the glass, so this searches: in growing strides, and then by halves.
std::optional<Seconds> next_change(const Field &field, const Content &content, Seconds from,
				   const std::string &text)
{
	const auto same = [&](Seconds seconds) {
		return lay_out_seconds(field, content, seconds)->at(0).text == text;
	};
	Seconds to = from;
	for (Seconds stride = 1; to == from || same(to); stride *= 2) {
		from = to;
		if (content.count < 0 ? from == 0 : from > longest)
			return std::nullopt;
		// A longer stride could leap from dashes to dashes, over a form that fits.
		to += content.count * std::min(stride, std::abs(from) / 2 + 1);
	}
	while (std::abs(to - from) > 1) {
		const Seconds middle = (from + to) / 2;
		(same(middle) ? from : to) = middle;
	}
	return to;
}

} // namespace

Timed<std::unique_ptr<FieldLayout>> lay_out_duration(const Field &field, const Content &content,
						     Instant now)
{
	const double exact = content.seconds_at(now);
	const double whole =
		content.count < 0 ? std::max(std::ceil(exact), 0.0) : std::floor(exact);
	if (!std::isfinite(exact) || std::abs(whole) > longest)
		return {lay_out_dashes(field, content), never};

	const auto seconds = static_cast<Seconds>(whole);
	auto layout = lay_out_seconds(field, content, seconds);
	const auto next = content.count == 0
				  ? std::nullopt
				  : next_change(field, content, seconds, layout->at(0).text);
	if (!next)
		return {std::move(layout), never};
	using std::chrono::microseconds;
	const microseconds wait(std::llround(std::abs(static_cast<double>(*next) - exact) * 1e6));
	return {std::move(layout), std::chrono::floor<microseconds>(now) + wait};
}

} // namespace seglcd
