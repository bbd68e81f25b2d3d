// SPDX-License-Identifier: MIT
// The parts of lay_out(): those for each kind of content, and those for each kind of field.
#pragma once

#include "lib/render/field_layout.h"

namespace seglcd {

struct PlacementRules {
	Align align = Align::left;
	bool real_marks = false; ///< No mark may take a digit of its own.
	bool gapless = false;	 ///< No digit inside the text may be skipped.
	unsigned size = 1;	 ///< Of the characters on a matrix.
};

/// UTF-8 in the characters that the field can show.
std::u32string text_for(const Field &field, std::string_view text);
/// Null if the text would have to scroll. A number's sign goes to the field's minus icon, and that
/// of other text does if need be.
std::unique_ptr<FieldLayout> fit(const Field &field, std::u32string_view text,
				 const PlacementRules &rules);
/// The icons of the field's symbol for a unit. Empty if it has none.
std::vector<ElementId> symbol_for(const Field &field, std::string_view unit);

std::unique_ptr<FieldLayout> lay_out_number(const Field &field, const Content &content);
std::unique_ptr<FieldLayout> lay_out_dashes(const Field &field, const Content &content);

/// Text of to_font_text() on a field of digits, without scrolling. Empty if it does not fit.
std::optional<FieldImage> place_on_digits(const Field &field, std::u32string_view text,
					  const PlacementRules &rules);
FieldImage dashes_on_digits(const Field &field);
std::unique_ptr<FieldLayout> scroll_on_digits(const Field &field, std::u32string_view text);

/// How many characters and lines of the 5x7 font a matrix holds.
unsigned matrix_columns(const Field &field);
unsigned matrix_lines(const Field &field);
bool holds_unifont(const Field &field);
/// The part of text_for() that chooses the font.
std::u32string to_matrix_text(const Field &field, std::string_view text);
/// It scrolls if it has to.
std::unique_ptr<FieldLayout> text_on_matrix(const Field &field, std::u32string_view text,
					    Align align, unsigned size);
std::unique_ptr<FieldLayout> bitmap_on_matrix(const Field &field, std::string_view bytes);

} // namespace seglcd
