// SPDX-License-Identifier: MIT
#include "lib/render/canvas.h"

#include "lib/base/text.h"
#include "lib/render/number.h"

#include <algorithm>

namespace seglcd {
namespace {

Edit to_edit(const Panel &panel, const std::string &name, const Content &content, Instant now)
{
	Edit edit{.target = name,
		  .align = align_names()[static_cast<int>(content.align)],
		  .scroll_ms = content.scroll_ms};
	if (!content.label.empty())
		edit.label = content.label;
	if (content.size != 1)
		edit.size = content.size;
	if (!content.icons.empty())
		edit.icons.emplace();
	for (const ElementId icon : content.icons)
		edit.icons->push_back(panel.elements[icon].name);
	if (content.kind == Content::Kind::number) {
		set_number(edit, content.number);
		if (content.pad > 0)
			edit.pad = content.pad;
	} else if (content.kind == Content::Kind::text) {
		edit.text = content.text;
	} else if (content.kind == Content::Kind::clock) {
		edit.clock = content.text;
	} else if (content.kind == Content::Kind::duration) {
		edit.seconds = content.seconds_at(now);
		edit.count = content.count;
	} else {
		edit.bitmap.emplace(content.text.begin(), content.text.end());
	}
	return edit;
}

/// What a duration that stands at `seconds` will stand at, once it has counted for as long as the
/// monotonic clock has run.
double counted(double seconds, int count, Instant now)
{
	return Content{.seconds = seconds, .count = count}.seconds_at(now);
}

} // namespace

Canvas::Canvas(std::shared_ptr<const Panel> panel, Geometry geometry)
	: panel_(std::move(panel)), geometry_(geometry)
{
}

void Canvas::apply(std::span<const Edit> edits, Instant now, unsigned scroll_ms)
{
	std::vector<CheckedEdit> checked;
	checked.reserve(edits.size());
	for (const Edit &edit : edits)
		checked.push_back(check_edit(*panel_, edit));

	// A dictionary has no order, so the result must not depend on one: wholes come before
	// parts.
	for (const CheckedEdit &edit : checked)
		if (edit.clear)
			uncover(edit.target);
	for (const auto kind : {Target::Kind::field, Target::Kind::bar, Target::Kind::digits,
				Target::Kind::element}) {
		for (const CheckedEdit &edit : checked) {
			if (edit.target.kind != kind)
				continue;
			if (kind == Target::Kind::field)
				set_content(edit, now, scroll_ms);
			set_elements(edit);
		}
	}
}

void Canvas::set_pairs(std::span<const PairState> pairs)
{
	for (const PairState &state : pairs)
		if (!geometry_.has(state.pair))
			fail(Fault::invalid,
			     "this display has no SEG{} COM{}; it has SEG{} to SEG{} and COM0 to "
			     "COM{}",
			     state.pair.seg, state.pair.com, geometry_.first_seg,
			     geometry_.last_seg, geometry_.commons - 1);
	for (const PairState &state : pairs) {
		raw_covered_.set(state.pair);
		raw_lit_.set(state.pair, state.on);
	}
}

void Canvas::clear()
{
	*this = blank();
}

std::vector<Edit> Canvas::to_edits(Bars bars, Instant now) const
{
	std::vector<Edit> edits;
	std::map<std::string, std::size_t> indexes;
	const auto edit_for = [&](const std::string &target) -> Edit & {
		const auto [entry, fresh] = indexes.emplace(target, edits.size());
		return fresh ? edits.emplace_back(Edit{.target = target}) : edits[entry->second];
	};
	for (const auto &[index, drawn] : fields_) {
		const std::string &name = panel_->fields[index].spec.name;
		edit_for(name) = to_edit(*panel_, name, drawn.content, now);
	}
	std::map<ElementId, bool> elements = elements_;
	for (const auto &[name, steps] : panel_->bars) {
		const auto drawn = [&](ElementId step) { return elements.contains(step); };
		const auto lit = [&](ElementId step) { return elements.at(step); };
		if (bars == Bars::as_steps || !std::ranges::all_of(steps, drawn) ||
		    !std::ranges::is_partitioned(steps, lit))
			continue;
		edit_for(name).level = static_cast<double>(std::ranges::count_if(steps, lit)) /
				       static_cast<double>(steps.size());
		for (const ElementId step : steps)
			elements.erase(step);
	}
	for (const auto &[element, on] : elements)
		edit_for(panel_->elements[element].name).on = on;

	// Blinking goes by the name of the largest target that blinks as one.
	std::map<ElementId, double> blinks = blinks_;
	const auto name_whole = [&](const std::string &name, const std::vector<ElementId> &parts) {
		const auto first = parts.empty() ? blinks.end() : blinks.find(parts[0]);
		if (first == blinks.end() || std::ranges::any_of(parts, [&](ElementId part) {
			    return !blinks.contains(part) || blinks.at(part) != first->second;
		    }))
			return;
		edit_for(name).blink = first->second;
		for (const ElementId part : parts)
			blinks.erase(part);
	};
	for (const Field &field : panel_->fields)
		name_whole(field.spec.name, field.elements);
	for (const auto &[name, steps] : panel_->bars)
		name_whole(name, steps);
	for (const auto &[number, digit] : panel_->digits)
		name_whole(std::to_string(number), digit.elements_of(all_strokes));
	for (const auto &[element, hz] : blinks)
		edit_for(panel_->elements[element].name).blink = hz;
	return edits;
}

std::vector<PairState> Canvas::raw_pairs() const
{
	std::vector<PairState> pairs;
	for (unsigned seg = geometry_.first_seg; seg <= geometry_.last_seg; seg++)
		for (unsigned com = 0; com < geometry_.commons; com++)
			if (raw_covered_.lit({seg, com}))
				pairs.push_back({{seg, com}, raw_lit_.lit({seg, com})});
	return pairs;
}

std::vector<std::string> Canvas::adopt(std::span<const Edit> edits,
				       std::span<const PairState> pairs, Instant now)
{
	std::vector<std::string> refusals;
	const auto attempt = [&](auto draw) {
		try {
			draw();
		} catch (const Error &error) {
			refusals.emplace_back(error.what());
		}
	};
	// The usual refusal of a name searches all others for a suggestion, which would be
	// quadratic.
	for (Edit edit : edits) {
		if (edit.seconds)
			edit.seconds = counted(*edit.seconds, edit.count.value_or(0), now);
		if (panel_->find(edit.target))
			attempt([&] { apply({&edit, 1}, now); });
		else
			refusals.push_back("this glass has no " + quote(edit.target));
	}
	for (const PairState &pair : pairs)
		attempt([&] { set_pairs({&pair, 1}); });
	return refusals;
}

void Canvas::uncover(const Target &target)
{
	if (target.kind == Target::Kind::field)
		fields_.erase(target.field);
	for (const ElementId element : target.elements) {
		drop_overrides(element);
		blinks_.erase(element);
	}
}

void Canvas::drop_overrides(ElementId element)
{
	elements_.erase(element);
	for (const Pair pair : panel_->elements[element].pairs) {
		raw_covered_.set(pair, false);
		raw_lit_.set(pair, false);
	}
}

void Canvas::set_content(const CheckedEdit &edit, Instant now, unsigned scroll_ms)
{
	if (!edit.content && !fields_.contains(edit.target.field))
		return;
	const Field &field = panel_->fields[edit.target.field];
	const auto [entry, fresh] = fields_.try_emplace(edit.target.field);
	FieldContent &drawn = entry->second;

	Content content = edit.content.value_or(drawn.content);
	content.align = edit.align.value_or(content.align);
	if (edit.scroll_ms)
		content.scroll_ms = edit.scroll_ms;
	if (edit.content)
		content.seconds = counted(content.seconds, -content.count, now);
	if (fresh || drawn.content != content) {
		if (content.kind == Content::Kind::clock)
			drawn.scroll = {};
		drawn.layout = content.runs() ? nullptr : lay_out(field, content);
		drawn.scroll.replace(content.text,
				     scroll_pass(drawn.layout ? drawn.layout->last_step() : 0,
						 content.scroll_ms.value_or(scroll_ms)),
				     now);
		drawn.content = std::move(content);
	}

	if (!edit.content)
		return;
	for (const ElementId element : field.elements)
		drop_overrides(element);
	if (drawn.has_unit())
		for (const ElementId element : field.symbols)
			drop_overrides(element);
	// An icon that was lit by itself stays lit when its caption goes.
	for (const ElementId icon : drawn.content.icons)
		if (!elements_.contains(icon) || !elements_.at(icon))
			drop_overrides(icon);
}

void Canvas::set_elements(const CheckedEdit &edit)
{
	for (std::size_t i = 0; i < edit.target.elements.size(); i++) {
		const ElementId element = edit.target.elements[i];
		if (edit.lit) {
			drop_overrides(element);
			elements_[element] = i < *edit.lit;
		}
		if (edit.blink && *edit.blink == 0)
			blinks_.erase(element);
		else if (edit.blink)
			blinks_[element] = *edit.blink;
	}
}

Measure measure(const Panel &panel, const Edit &edit, const Now &now)
{
	CheckedEdit checked = check_edit(panel, edit);
	if (!checked.content)
		return {};
	if (edit.clock)
		checked.content->text = clock_text(*edit.clock, now).value;
	const auto layout = lay_out(panel.fields[checked.target.field], *checked.content);
	return {layout->labeled, layout->last_step(), layout->dashes, layout->unit_shown};
}

} // namespace seglcd
