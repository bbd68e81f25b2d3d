// SPDX-License-Identifier: MIT
// The parts of lay_out() that depend on the kind of field.
#pragma once

#include "lib/render/field_layout.h"

namespace seglcd {

struct PlacementRules {
	Align align = Align::left;
	bool real_marks = false; ///< No mark may take a digit of its own.
	bool gapless = false;	 ///< No digit inside the text may be skipped.
};

/// Text of to_font_text() on a field of digits, without scrolling. Empty if it does not fit.
std::optional<FieldImage> place_on_digits(const Field &field, std::u32string_view text,
					  const PlacementRules &rules);
FieldImage dashes_on_digits(const Field &field);
std::unique_ptr<FieldLayout> scroll_on_digits(const Field &field, std::u32string_view text);

/// How many characters and lines of the 5x7 font a matrix holds.
unsigned matrix_columns(const Field &field);
unsigned matrix_lines(const Field &field);
std::unique_ptr<FieldLayout> text_on_matrix(const Field &field, std::u32string_view text,
					    Align align);
std::unique_ptr<FieldLayout> bitmap_on_matrix(const Field &field, std::string_view bytes);

} // namespace seglcd
