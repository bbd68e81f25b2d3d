// SPDX-License-Identifier: MIT
#pragma once

#include "lib/panel/panel.h"

namespace seglcd {

/// The glass as it is seen upside down: its digits, strokes and pixels get the viewer's names.
/// A point or colon stays between its digits. With no digit to its left, it becomes an icon.
PanelSpec rotate_half_turn(const Panel &panel);

/// Indexes into Panel::fields: the rows from the top, each from the left. A field without a `row`
/// has one of its own, after the field before it in the file.
std::vector<std::vector<std::size_t>> field_rows(const Panel &panel);

/// How many of a field's digits stand to the left of its degree sign. It needs `degree_after`.
std::size_t digits_before_degree(const FieldSpec &field);

} // namespace seglcd
