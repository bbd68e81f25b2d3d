// SPDX-License-Identifier: MIT
// What a field shows of its content: how many decimals, and whether zeros, a unit and a label.
#include "lib/render/field_layout.h"

#include "lib/base/text.h"
#include "lib/panel/rotation.h"
#include "lib/panel/unit.h"
#include "lib/render/font.h"
#include "lib/render/placement.h"

#include <algorithm>
#include <cctype>
#include <cmath>

namespace seglcd {
namespace {

std::u32string text_for(const Field &field, std::string_view text)
{
	std::u32string characters = to_font_text(text, field.font);
	while (characters.ends_with(U'\n'))
		characters.pop_back();
	if (!field.spec.matrix)
		std::ranges::replace(characters, U'\n', U' ');
	return characters;
}

std::unique_ptr<FieldLayout> fit(const Field &field, std::u32string_view text,
				 const PlacementRules &rules);

/// Null unless the text has a degree sign, and fits on either side of the one between the digits.
std::unique_ptr<FieldLayout> fit_around_degree(const Field &field, std::u32string_view text,
					       PlacementRules rules)
{
	const std::size_t at = text.find(U'°');
	// Upside down, the sign would read as a point.
	if (!field.spec.degree_after || at == text.npos || field.digits[0].upside_down)
		return nullptr;
	const auto sign = field.digits.begin() + digits_before_degree(field.spec);
	const Field left{
		.digits = {field.digits.begin(), sign}, .minus = field.minus, .font = field.font};
	const Field right{.digits = {sign, field.digits.end()}, .font = field.font};
	const std::u32string_view before = text.substr(0, at);
	rules.align = Align::right;
	const auto head = fit(left, before.substr(0, before.find_last_not_of(U' ') + 1), rules);
	rules.align = Align::left;
	const auto tail = place_on_digits(right, text.substr(at + 1), rules);
	if (!head || !tail)
		return nullptr;

	FieldImage image = head->at(0);
	image.lit.insert(image.lit.end(), tail->lit.begin(), tail->lit.end());
	image.text += "°" + tail->text;
	auto layout = std::make_unique<StillLayout>(std::move(image));
	layout->symbol = field.units.at("°");
	return layout;
}

/// Null if the text would have to scroll. A number's sign goes to the field's minus icon, and that
/// of other text does if need be.
std::unique_ptr<FieldLayout> fit(const Field &field, std::u32string_view text,
				 const PlacementRules &rules)
{
	if (field.spec.matrix) {
		auto layout = text_on_matrix(field, text, rules.align);
		return layout->last_step() == 0 ? std::move(layout) : nullptr;
	}

	if (auto layout = fit_around_degree(field, text, rules))
		return layout;

	const bool sign = field.minus && text.starts_with(U'-');
	std::optional<FieldImage> image;
	if (!sign || !rules.real_marks)
		image = place_on_digits(field, text, rules);
	if (!image && sign) {
		image = place_on_digits(field, text.substr(1), rules);
		if (image) {
			image->lit.push_back(*field.minus);
			image->text.insert(0, 1, '-');
		}
	}
	return image ? std::make_unique<StillLayout>(std::move(*image)) : nullptr;
}

std::unique_ptr<FieldLayout> fit_text(const Field &field, std::string_view text, Align align)
{
	const std::u32string characters = text_for(field, text);
	auto layout = fit(field, characters, {.align = align, .gapless = true});
	return layout ? std::move(layout) : fit(field, characters, {.align = align});
}

/// The icons of the field's symbol for a unit. Empty if it has none. A degree sign between two
/// digits does not count, since it is placed as a part of the text.
std::vector<ElementId> symbol_for(const Field &field, std::string_view unit)
{
	for (const auto &[name, icons] : field.units)
		if (same_unit(name, unit) && !(name == "°" && field.spec.degree_after))
			return icons;
	return {};
}

/// Null unless the text ends in a unit that has a symbol, and the rest fits.
std::unique_ptr<FieldLayout> fit_text_with_symbol(const Field &field, std::string_view text,
						  Align align)
{
	const auto letter = [&](std::size_t at) {
		return std::isalpha(static_cast<unsigned char>(text[at])) != 0;
	};
	text = text.substr(0, text.find_last_not_of(" \t\r\n") + 1);
	for (std::size_t at = text.size() - std::min(text.size(), max_unit_bytes); at < text.size();
	     at++) {
		// The W of SLOW is no unit, and that of kW is not the whole unit.
		if (at > 0 && letter(at - 1) && letter(at))
			continue;
		std::vector<ElementId> symbol = symbol_for(field, text.substr(at));
		if (symbol.empty())
			continue;
		const std::string_view rest = text.substr(0, at);
		auto layout =
			fit_text(field, rest.substr(0, rest.find_last_not_of(' ') + 1), align);
		if (layout)
			layout->symbol = std::move(symbol);
		return layout;
	}
	return nullptr;
}

std::unique_ptr<FieldLayout> lay_out_text(const Field &field, const Content &content)
{
	const auto still = [&](std::string_view text) {
		auto layout = fit_text(field, text, content.align);
		return layout ? std::move(layout)
			      : fit_text_with_symbol(field, text, content.align);
	};
	if (auto layout =
		    content.label.empty() ? nullptr : still(content.label + " " + content.text)) {
		layout->labeled = true;
		return layout;
	}
	if (auto layout = still(content.text))
		return layout;
	const auto scroll = [&](const std::u32string &text) {
		return field.spec.matrix ? text_on_matrix(field, text, content.align)
					 : scroll_on_digits(field, text);
	};
	const std::u32string text = text_for(field, content.text);
	auto layout = scroll(text);
	// 11111 would seem to stand still on four digits, and read as 1111.
	const bool motionless = layout->last_step() > 0 && layout->at(0).lit == layout->at(1).lit &&
				layout->at(0).lit == layout->at(layout->last_step()).lit;
	return motionless ? scroll(text + U' ') : std::move(layout);
}

/// The value with each number of decimals that might fit, the most first.
std::vector<std::u32string> roundings(const Number &number, std::size_t room)
{
	if (!std::isfinite(number.value))
		return {};
	const std::string spelling =
		number.exact.empty() ? shortest_decimal(number.value) : number.exact;
	const std::size_t point = spelling.find('.');
	const std::size_t own = point == std::string::npos ? 0 : spelling.size() - point - 1;
	const std::size_t most = std::min(
		number.decimals < 0 ? own : static_cast<std::size_t>(number.decimals), room);

	std::vector<std::u32string> found;
	for (std::size_t fewer = 0; fewer <= most; fewer++) {
		const std::string rounded = round_decimal(spelling, most - fewer);
		found.emplace_back(rounded.begin(), rounded.end());
	}
	return found;
}

/// Tries the unit and then, for a temperature, the degree sign: each as a symbol, and else by
/// `spell`, which says whether there was room. Returns a value for FieldLayout::symbol.
template <typename Spell>
std::optional<std::vector<ElementId>> show_unit(const Field &field, const std::string &unit,
						Spell spell)
{
	if (unit.empty())
		return std::nullopt;
	for (const std::string &form : {unit, is_temperature(unit) ? "°" : unit}) {
		std::vector<ElementId> symbol = symbol_for(field, form);
		const std::u32string text = text_for(field, form);
		// Some would read as more of the number, and others not at all.
		const bool legible = text.find_first_of(U"0123456789.,: \uFFFD") == text.npos;
		if (!symbol.empty() || (legible && spell(text)))
			return symbol;
	}
	return std::vector<ElementId>{};
}

/// Null if the number does not fit. Its zeros, unit and label, in that order, get what room is
/// left.
std::unique_ptr<FieldLayout> fit_number(const Field &field, const Content &content,
					std::u32string text, const PlacementRules &rules,
					std::size_t room)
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
	for (std::size_t pad = std::min<std::size_t>(content.pad, room); pad > whole; pad--)
		if (change_to(std::u32string(text).insert(sign, pad - whole, U'0')))
			break;
	const std::u32string bare = text;
	auto symbol = show_unit(field, content.number.unit,
				[&](const std::u32string &unit) { return change_to(text + unit); });
	const bool unit_shown = symbol && (!symbol_for(field, content.number.unit).empty() ||
					   text == bare + text_for(field, content.number.unit));
	const bool labeled =
		!content.label.empty() && change_to(text_for(field, content.label) + U' ' + text);
	if (!layout->symbol)
		layout->symbol = std::move(symbol);
	layout->unit_shown = unit_shown;
	layout->labeled = labeled;
	return layout;
}

std::unique_ptr<FieldLayout> lay_out_number(const Field &field, const Content &content)
{
	const std::size_t room = field.spec.matrix ? matrix_columns(field) : field.digits.size();
	const std::vector<std::u32string> candidates = roundings(content.number, room);
	for (const bool gapless : {true, false}) {
		const PlacementRules rules{content.align, true, gapless};
		for (const std::u32string &text : candidates)
			if (auto layout = fit_number(field, content, text, rules, room))
				return layout;
	}

	auto dashes = field.spec.matrix
			      ? text_on_matrix(field, std::u32string(room, U'-'), content.align)
			      : std::make_unique<StillLayout>(dashes_on_digits(field));
	dashes->symbol =
		show_unit(field, content.number.unit, [](const std::u32string &) { return false; });
	dashes->dashes = true;
	return dashes;
}

} // namespace

std::unique_ptr<FieldLayout> lay_out(const Field &field, const Content &content)
{
	if (content.kind == Content::Kind::bitmap)
		return bitmap_on_matrix(field, content.text);
	return content.kind == Content::Kind::number ? lay_out_number(field, content)
						     : lay_out_text(field, content);
}

} // namespace seglcd
