// SPDX-License-Identifier: MIT
// Text on any kind of field: whether it stands still, and with a label or a unit's symbol.
#include "lib/render/field_layout.h"

#include "lib/base/text.h"
#include "lib/panel/rotation.h"
#include "lib/panel/unit.h"
#include "lib/render/font.h"
#include "lib/render/placement.h"

#include <algorithm>
#include <cctype>

namespace seglcd {
namespace {

/// Null unless the glass has its degree sign between two digits, and the text fits around it.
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

std::unique_ptr<FieldLayout> fit_text(const Field &field, std::string_view text,
				      const Content &content)
{
	const std::u32string characters = text_for(field, text);
	auto layout = fit(field, characters, {content.align, false, true, content.size});
	if (layout || field.spec.matrix)
		return layout;
	return fit(field, characters, {.align = content.align});
}

/// Null unless the text ends in a unit that has a symbol, and the rest fits.
std::unique_ptr<FieldLayout> fit_text_with_symbol(const Field &field, std::string_view text,
						  const Content &content)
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
			fit_text(field, rest.substr(0, rest.find_last_not_of(' ') + 1), content);
		if (layout) {
			layout->symbol = std::move(symbol);
			layout->unit_shown = true;
		}
		return layout;
	}
	return nullptr;
}

std::unique_ptr<FieldLayout> lay_out_text(const Field &field, const Content &content)
{
	const auto still = [&](std::string_view text) {
		auto layout = fit_text(field, text, content);
		return layout ? std::move(layout) : fit_text_with_symbol(field, text, content);
	};
	if (auto layout =
		    content.label.empty() ? nullptr : still(content.label + " " + content.text)) {
		layout->labeled = true;
		return layout;
	}
	if (auto layout = still(content.text))
		return layout;
	const auto scroll = [&](const std::u32string &text) {
		return field.spec.matrix ? text_on_matrix(field, text, content.align, content.size)
					 : scroll_on_digits(field, text);
	};
	const std::u32string text = text_for(field, content.text);
	auto layout = scroll(text);
	// 11111 would seem to stand still on four digits, and read as 1111.
	const bool motionless = layout->last_step() > 0 && layout->at(0).lit == layout->at(1).lit &&
				layout->at(0).lit == layout->at(layout->last_step()).lit;
	return motionless ? scroll(text + U' ') : std::move(layout);
}

} // namespace

std::u32string text_for(const Field &field, std::string_view text)
{
	std::u32string characters =
		field.spec.matrix ? to_matrix_text(field, text) : to_font_text(text, field.font);
	while (characters.ends_with(U'\n'))
		characters.pop_back();
	if (!field.spec.matrix)
		std::ranges::replace(characters, U'\n', U' ');
	return characters;
}

std::unique_ptr<FieldLayout> fit(const Field &field, std::u32string_view text,
				 const PlacementRules &rules)
{
	if (field.spec.matrix) {
		auto layout = text_on_matrix(field, text, rules.align, rules.size);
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

std::vector<ElementId> symbol_for(const Field &field, std::string_view unit)
{
	for (const auto &[name, icons] : field.units)
		if (same_unit(name, unit) && !(name == "°" && field.spec.degree_after))
			return icons;
	return {};
}

std::unique_ptr<FieldLayout> lay_out_dashes(const Field &field, const Content &content)
{
	auto layout = field.spec.matrix
			      ? text_on_matrix(field, std::u32string(matrix_columns(field), U'-'),
					       content.align, content.size)
			      : std::make_unique<StillLayout>(dashes_on_digits(field));
	layout->dashes = true;
	return layout;
}

std::unique_ptr<FieldLayout> lay_out(const Field &field, const Content &content)
{
	if (content.kind == Content::Kind::bitmap)
		return bitmap_on_matrix(field, content.text);
	if (content.kind == Content::Kind::duration)
		return lay_out_duration(field, content, {}).value;
	return content.kind == Content::Kind::number ? lay_out_number(field, content)
						     : lay_out_text(field, content);
}

} // namespace seglcd
