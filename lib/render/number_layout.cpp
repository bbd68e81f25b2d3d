// SPDX-License-Identifier: MIT
// What a field shows of a number: how many decimals, and whether zeros, a unit and a label.
#include "lib/panel/unit.h"
#include "lib/render/placement.h"

#include <algorithm>
#include <cmath>

namespace seglcd {
namespace {

std::size_t room_of(const Field &field)
{
	return field.spec.matrix ? matrix_columns(field) : field.digits.size();
}

/// Tries the unit and then, for a temperature, the degree sign: each as a symbol, and else by
/// `spell`, which says whether there was room. Returns whether the whole unit shows.
template <typename Spell>
bool show_unit(const Field &field, const std::string &unit, std::vector<ElementId> &symbol,
	       Spell spell)
{
	for (const std::string &form : {unit, is_temperature(unit) ? "°" : unit}) {
		symbol = symbol_for(field, form);
		const std::u32string text = text_for(field, form);
		// Some would read as more of the number, and others not at all.
		const std::size_t numeric = text.find_first_of(U"0123456789.,: ");
		const bool legible = !text.empty() && text.find(U'\uFFFD') == text.npos &&
				     (field.spec.matrix ? numeric > 0 : numeric == text.npos);
		if (!symbol.empty() || (legible && spell(text)))
			return form == unit;
	}
	return false;
}

/// Null if the number does not fit. Its zeros, unit and label, in that order, get what room is
/// left.
std::unique_ptr<FieldLayout> fit_number(const Field &field, const Content &content,
					std::u32string text, const PlacementRules &rules)
{
	std::unique_ptr<FieldLayout> layout;
	const auto change_to = [&](std::u32string longer) {
		auto fitted = fit(field, longer, rules);
		if (!fitted)
			return false;
		layout = std::move(fitted);
		text = std::move(longer);
		return true;
	};
	if (!change_to(text))
		return nullptr;

	const std::size_t sign = text.starts_with(U'-') ? 1 : 0;
	const std::size_t whole = std::min(text.find(U'.'), text.size()) - sign;
	for (std::size_t pad = std::min<std::size_t>(content.pad, room_of(field)); pad > whole;
	     pad--)
		if (change_to(std::u32string(text).insert(sign, pad - whole, U'0')))
			break;

	const auto spell = [&](const std::u32string &unit) {
		return change_to(text + unit) ||
		       (field.spec.matrix && change_to(text + U'\n' + unit));
	};
	const std::string &unit = content.number.unit;
	std::vector<ElementId> symbol;
	const bool unit_shown = !unit.empty() && show_unit(field, unit, symbol, spell);
	const bool labeled =
		!content.label.empty() && change_to(text_for(field, content.label) + U' ' + text);
	if (!unit.empty() && !layout->symbol)
		layout->symbol = std::move(symbol);
	layout->unit_shown = unit_shown;
	layout->labeled = labeled;
	return layout;
}

/// The number divided by ten to `power`, with as many decimals as fit. Null if it does not fit.
/// A number that is divided must also show its unit.
std::unique_ptr<FieldLayout> fit_rounded(const Field &field, const Content &content, unsigned power)
{
	const Number &number = content.number;
	const std::string spelling =
		number.exact.empty() ? shortest_decimal(number.value) : number.exact;
	const std::size_t point = spelling.find('.');
	const std::size_t own = point == std::string::npos ? 0 : spelling.size() - point - 1;
	const int most = static_cast<int>(std::min(
		power + (number.decimals < 0 ? own : static_cast<std::size_t>(number.decimals)),
		room_of(field)));
	const std::string scaled = power == 0 ? spelling : scale_decimal(spelling, power);

	for (const bool gapless : {true, false}) {
		for (int decimals = most; decimals >= 0; decimals--) {
			// 400 kW must not become 0 MW, nor 600 kW 1 MW.
			if (power > 0 &&
			    std::abs(number.value) <
				    0.95 * std::pow(10, static_cast<int>(power) - decimals))
				break;
			const std::string text = round_decimal(scaled, decimals);
			auto layout = fit_number(field, content, {text.begin(), text.end()},
						 {content.align, true, gapless, content.size});
			if (layout && (power == 0 || layout->unit_shown))
				return layout;
		}
	}
	return nullptr;
}

std::unique_ptr<FieldLayout> fit_with_any_prefix(const Field &field, const Content &content)
{
	if (auto layout = fit_rounded(field, content, 0))
		return layout;
	Content scaled = content;
	scaled.pad = 0;
	for (const ScaledUnit &larger : larger_units(content.number.unit)) {
		scaled.number.unit = larger.unit;
		if (auto layout = fit_rounded(field, scaled, larger.power)) {
			layout->prefixed = true;
			return layout;
		}
	}
	if (content.size == 1)
		return nullptr;
	// Small characters leave a second line for the unit.
	Content small = content;
	small.size = 1;
	return fit_with_any_prefix(field, small);
}

} // namespace

std::unique_ptr<FieldLayout> lay_out_number(const Field &field, const Content &content)
{
	if (std::isfinite(content.number.value))
		if (auto layout = fit_with_any_prefix(field, content))
			return layout;

	auto dashes = lay_out_dashes(field, content);
	if (!content.number.unit.empty())
		dashes->unit_shown = show_unit(field, content.number.unit, dashes->symbol.emplace(),
					       [](const std::u32string &) { return false; });
	return dashes;
}

} // namespace seglcd
