// SPDX-License-Identifier: MIT
#pragma once

#include "lib/panel/panel.h"
#include "lib/render/content.h"

namespace seglcd {

/// What a client asks of one target: an item of the Update method.
struct Edit {
	std::string target;
	std::optional<std::string> text;
	std::optional<double> number;
	/// In place of `number`: decimal text, for more digits than a double holds.
	std::optional<std::string> number_text;
	std::optional<int> decimals;
	std::optional<std::string> unit;
	std::optional<unsigned> pad;
	std::optional<std::string> clock;
	std::optional<double> seconds;		       ///< A duration.
	std::optional<int> count;		       ///< -1 counts it down, and 1 up.
	std::optional<std::string> label;	       ///< Shown before the content, if both fit.
	std::optional<std::vector<std::string>> icons; ///< Lit along with the content.
	std::optional<unsigned> size; ///< Of the characters on a dot matrix: 1 or 2.
	std::optional<std::string> align;
	std::optional<unsigned> scroll_ms;
	std::optional<std::vector<std::uint8_t>> bitmap;
	std::optional<bool> on;
	std::optional<double> level;
	std::optional<double> blink;
	bool clear = false;

	bool operator==(const Edit &) const = default;
};

/// Calls `visit(key, member)` for each optional member, with its key in Update and the state file.
template <typename AnyEdit, typename Visit>
void for_each_key(AnyEdit &edit, Visit visit)
{
	visit("text", edit.text);
	visit("number", edit.number);
	visit("number_text", edit.number_text);
	visit("decimals", edit.decimals);
	visit("unit", edit.unit);
	visit("pad", edit.pad);
	visit("clock", edit.clock);
	visit("seconds", edit.seconds);
	visit("count", edit.count);
	visit("label", edit.label);
	visit("icons", edit.icons);
	visit("size", edit.size);
	visit("align", edit.align);
	visit("scroll_ms", edit.scroll_ms);
	visit("bitmap", edit.bitmap);
	visit("on", edit.on);
	visit("level", edit.level);
	visit("blink", edit.blink);
}

/// Sets or resets the edit's number, number_text, decimals and unit.
void set_number(Edit &edit, const Number &number);

/// An Edit that is known to suit its target.
struct CheckedEdit {
	Target target;
	std::optional<Content> content;
	std::optional<Align> align;
	std::optional<unsigned> scroll_ms;
	/// How many of the target's elements to light. The others are put out.
	std::optional<std::size_t> lit;
	std::optional<double> blink;
	bool clear = false;
};

/// Throws Error, quoting the bad value, if the edit cannot be done on this panel.
CheckedEdit check_edit(const Panel &panel, const Edit &edit);

} // namespace seglcd
