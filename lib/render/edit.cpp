// SPDX-License-Identifier: MIT
#include "lib/render/edit.h"

#include "lib/base/text.h"
#include "lib/panel/unit.h"
#include "lib/render/number.h"
#include "lib/render/placement.h"
#include "lib/render/timing.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace seglcd {
namespace {

void require_kind(const Edit &edit, const Target &target, Target::Kind kind, std::string_view key)
{
	constexpr const char *kinds[] = {"a field", "a bar", "an icon or element",
					 "a range of digits"};
	if (target.kind != kind)
		fail(Fault::invalid, "{} is {}, but {} needs {}", quote(edit.target),
		     kinds[static_cast<int>(target.kind)], key, kinds[static_cast<int>(kind)]);
}

std::string check_text(std::string text)
{
	if (text.size() > max_text_bytes)
		fail(Fault::limit, "the text has {} bytes, more than the limit of {}", text.size(),
		     max_text_bytes);
	if (!valid_utf8(text))
		fail(Fault::invalid, "the text {} is not valid UTF-8", quote(text));
	return text;
}

Content check_bitmap(const Field &field, const std::string &bytes)
{
	if (!field.spec.matrix)
		fail(Fault::invalid, "the field {} has digits, but a bitmap needs a dot matrix",
		     quote(field.spec.name));
	if (bytes.size() != bitmap_size(field))
		fail(Fault::invalid, "the bitmap has {} bytes, but the {}x{} field {} takes {}",
		     bytes.size(), field.spec.matrix->columns.size(),
		     field.spec.matrix->rows.size(), quote(field.spec.name), bitmap_size(field));
	return {.kind = Content::Kind::bitmap, .text = bytes};
}

Content check_number(const Edit &edit)
{
	Number number =
		edit.number ? Number{*edit.number} : parse_number(check_text(*edit.number_text));
	number.decimals = edit.decimals.value_or(-1);
	if (number.decimals < -1)
		fail(Fault::invalid, "decimals is {}, but must be -1 (as the value has) or more",
		     number.decimals);
	number.unit = check_unit(edit.unit.value_or(""));
	return {.kind = Content::Kind::number,
		.number = number,
		.pad = edit.pad.value_or(0),
		.align = Align::right};
}

Content check_duration(const Edit &edit)
{
	const int count = edit.count.value_or(0);
	if (count < -1 || count > 1)
		fail(Fault::invalid, "count is {}, but must be -1 (down), 0 (still) or 1 (up)",
		     count);
	return {.kind = Content::Kind::duration,
		.seconds = *edit.seconds,
		.count = count,
		.align = Align::right};
}

std::vector<ElementId> check_icons(const Panel &panel, const std::vector<std::string> &names)
{
	std::set<ElementId> icons;
	for (const std::string &name : names) {
		const Target icon = panel.resolve(name, Target::Kind::element);
		require_kind({.target = name}, icon, Target::Kind::element, "a caption");
		icons.insert(icon.elements.begin(), icon.elements.end());
	}
	return {icons.begin(), icons.end()};
}

unsigned check_size(const Field &field, unsigned size)
{
	if (size != 1 && size != 2)
		fail(Fault::invalid, "size is {}, but must be 1 or 2", size);
	if (size == 2 && !field.spec.matrix)
		fail(Fault::invalid, "the field {} has digits, but size 2 needs a dot matrix",
		     quote(field.spec.name));
	return size;
}

Content check_content(const Field &field, const Edit &edit)
{
	if (edit.bitmap)
		return check_bitmap(field, {edit.bitmap->begin(), edit.bitmap->end()});
	if (field.spec.matrix && (matrix_columns(field) == 0 || matrix_lines(field) == 0))
		fail(Fault::unsupported,
		     "the field {} is too small for the 5x7 font; send a bitmap",
		     quote(field.spec.name));
	if (edit.text)
		return {.kind = Content::Kind::text, .text = check_text(*edit.text)};
	if (edit.clock) {
		clock_text(check_text(*edit.clock), {});
		return {.kind = Content::Kind::clock, .text = *edit.clock};
	}
	return edit.seconds ? check_duration(edit) : check_number(edit);
}

Align check_align(const std::string &name)
{
	const auto found = std::ranges::find(align_names(), trim_lower(name));
	if (found == align_names().end())
		fail(Fault::invalid, "cannot align {}; choose {}", quote(name),
		     alternatives(align_names()));
	return static_cast<Align>(found - align_names().begin());
}

bool for_field(const Edit &edit)
{
	return edit.text || edit.number || edit.number_text || edit.clock || edit.seconds ||
	       edit.bitmap || edit.align || edit.scroll_ms;
}

std::optional<Target::Kind> wanted_kind(const Edit &edit)
{
	if (for_field(edit))
		return Target::Kind::field;
	if (edit.on)
		return Target::Kind::element;
	return edit.level ? std::optional(Target::Kind::bar) : std::nullopt;
}

void check_field_keys(const Panel &panel, const Edit &edit, CheckedEdit &checked)
{
	const bool number = edit.number || edit.number_text;
	const int contents = edit.text.has_value() + edit.number.has_value() +
			     edit.number_text.has_value() + edit.clock.has_value() +
			     edit.seconds.has_value() + edit.bitmap.has_value();
	if (contents > 1)
		fail(Fault::invalid, "{} takes only one of text, number, clock, seconds and bitmap",
		     quote(edit.target));
	if (!number && (edit.decimals || edit.unit || edit.pad))
		fail(Fault::invalid, "{} for {} needs a number",
		     edit.decimals ? "decimals"
		     : edit.unit   ? "unit"
				   : "pad",
		     quote(edit.target));
	if (edit.count && !edit.seconds)
		fail(Fault::invalid, "count for {} needs seconds", quote(edit.target));
	if ((edit.label || edit.size) && (contents == 0 || edit.bitmap))
		fail(Fault::invalid, "{} for {} needs text, a number or a clock",
		     edit.label ? "label" : "size", quote(edit.target));
	if (edit.icons && contents == 0)
		fail(Fault::invalid,
		     "icons for {} needs content to caption, such as text or a number",
		     quote(edit.target));
	if (for_field(edit))
		require_kind(edit, checked.target, Target::Kind::field, "text or a number");

	if (contents > 0) {
		const Field &field = panel.fields[checked.target.field];
		checked.content = check_content(field, edit);
		checked.content->size = check_size(field, edit.size.value_or(1));
		if (edit.icons)
			checked.content->icons = check_icons(panel, *edit.icons);
		checked.content->label = trim(check_text(edit.label.value_or("")));
	}
	if (edit.align)
		checked.align = check_align(*edit.align);
	if (edit.scroll_ms && (*edit.scroll_ms < min_scroll_ms || *edit.scroll_ms > max_scroll_ms))
		fail(Fault::invalid, "scroll_ms is {}, but must be from {} to {}", *edit.scroll_ms,
		     min_scroll_ms, max_scroll_ms);
	checked.scroll_ms = edit.scroll_ms;
}

} // namespace

void set_number(Edit &edit, const Number &number)
{
	edit.number.reset();
	edit.number_text.reset();
	edit.unit.reset();
	if (number.exact.empty())
		edit.number = number.value;
	else
		edit.number_text = number.exact;
	edit.decimals = number.decimals;
	if (!number.unit.empty())
		edit.unit = number.unit;
}

CheckedEdit check_edit(const Panel &panel, const Edit &edit)
{
	CheckedEdit checked{.target = panel.resolve(edit.target, wanted_kind(edit)),
			    .blink = edit.blink,
			    .clear = edit.clear};
	check_field_keys(panel, edit, checked);

	const std::size_t count = checked.target.elements.size();
	if (edit.on) {
		require_kind(edit, checked.target, Target::Kind::element, "on or off");
		checked.lit = *edit.on ? count : 0;
	}
	if (edit.level) {
		require_kind(edit, checked.target, Target::Kind::bar, "a level");
		if (!(*edit.level >= 0 && *edit.level <= 1))
			fail(Fault::invalid, "the level is {}, but must be from 0 to 1",
			     *edit.level);
		checked.lit = std::lround(*edit.level * static_cast<double>(count));
	}
	if (edit.blink)
		check_blink_rate(*edit.blink);
	return checked;
}

} // namespace seglcd
