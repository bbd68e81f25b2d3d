// SPDX-License-Identifier: MIT
#include "lib/render/render.h"

#include "lib/render/placement.h"
#include "lib/render/timing.h"

#include <algorithm>
#include <map>
#include <set>

namespace seglcd {
namespace {

class Compositor {
public:
	Compositor(const Panel &panel, const Now &now, const RenderOptions &options,
		   bool slow_blink)
		: panel_(panel), now_(now), options_(options), slow_blink_(slow_blink),
		  elements_(panel.elements.size())
	{
		result_.text.resize(panel.fields.size());
		for (std::size_t i = 0; i < panel.fields.size(); i++)
			result_.text[i].assign(panel.fields[i].digits.size(), ' ');
	}

	/// `above` are the canvases that will be painted over this one.
	void paint(const Canvas &canvas, std::span<const Canvas *const> above)
	{
		std::map<ElementId, std::vector<const Field *>> captions;
		std::set<ElementId> covered_captions;
		for (const auto &entry : canvas.fields()) {
			const std::vector<ElementId> &icons = entry.second.content.icons;
			// A hidden scroll or clock must not wake anyone.
			if (std::ranges::any_of(above, [&](const Canvas *other) {
				    return other->fields().contains(entry.first);
			    })) {
				covered_captions.insert(icons.begin(), icons.end());
				continue;
			}
			paint_field(entry.first, entry.second);
			for (const ElementId icon : icons)
				captions[icon].push_back(&panel_.fields[entry.first]);
		}
		// If one of an icon's fields is covered, it would caption what covers that field.
		for (auto &[icon, fields] : captions) {
			if (covered_captions.contains(icon))
				continue;
			cover(icon, true);
			owners_[icon] = std::move(fields);
		}
		for (const auto &[element, on] : canvas.elements())
			cover(element, on);
		for (unsigned seg = 0; seg < max_segs; seg++) {
			const unsigned covered = canvas.raw_covered().coms[seg];
			raw_covered_.coms[seg] |= covered;
			raw_lit_.coms[seg] =
				(raw_lit_.coms[seg] & ~covered) | canvas.raw_lit().coms[seg];
			steady_.coms[seg] |= covered;
		}
		for (const auto &[element, hz] : canvas.blinks()) {
			elements_[element].hz = hz;
			for (const Pair pair : panel_.elements[element].pairs)
				steady_.set(pair, false);
		}
	}

	Rendering finish()
	{
		refuse_dark_prefixes();
		blink_symbols();
		Frame frame = raw_lit_;
		for (ElementId id = 0; id < elements_.size(); id++) {
			const State &state = elements_[id];
			if (!state.on && state.hz == 0)
				continue;
			for (const Pair pair : panel_.elements[id].pairs) {
				if (!raw_covered_.lit(pair) && state.on && lit_phase(state.hz))
					frame.set(pair);
				else if (raw_lit_.lit(pair) && !steady_.lit(pair) &&
					 !lit_phase(state.hz))
					frame.set(pair, false);
			}
		}
		if (frame != Frame{} && lit_phase(options_.blink_hz))
			result_.frame = frame;
		return std::move(result_);
	}

private:
	struct State {
		bool on = false;
		double hz = 0;
	};

	template <typename T>
	T take(Timed<T> timed)
	{
		result_.until = std::min(result_.until, timed.until);
		return std::move(timed.value);
	}

	bool lit_phase(double hz) { return take(blink_phase(hz, now_.steady)); }

	/// Hides all that lower canvases drew here, their blinking included.
	void cover(ElementId element, bool on)
	{
		elements_[element] = {on};
		owners_.erase(element);
		for (const Pair pair : panel_.elements[element].pairs) {
			raw_covered_.set(pair, false);
			raw_lit_.set(pair, false);
		}
	}

	std::string time_text(const std::string &format)
	{
		result_.follows_clock = true;
		try {
			return take(clock_text(format, now_));
		} catch (const Error &) {
			// A format at the very limit of length can outgrow it in another month.
			return "-";
		}
	}

	void paint_field(std::size_t index, const FieldContent &drawn)
	{
		const Field &field = panel_.fields[index];
		std::shared_ptr<const FieldLayout> layout = drawn.layout;
		const bool clock = drawn.content.kind == Content::Kind::clock;
		if (clock) {
			Content time = drawn.content;
			time.text = time_text(time.text);
			layout = lay_out(field, time);
		} else if (!layout) {
			layout = take(lay_out_duration(field, drawn.content, now_.steady));
		}

		const Instant start = drawn.scroll.start();
		FieldImage image = layout->at(take(scroll_step(
			layout->last_step(), drawn.content.scroll_ms.value_or(options_.scroll_ms),
			slow_blink_ ? between_slow_blinks(start) : start, now_.steady)));
		for (const ElementId element : field.elements)
			cover(element, false);
		for (const ElementId element : image.lit)
			elements_[element] = {true, clock && options_.blink_clocks ? 1.0 : 0.0};
		if (layout->symbol)
			paint_symbol(field, *layout->symbol);
		if (layout->prefixed && layout->symbol)
			prefixed_[index] = &drawn;
		result_.text[index] = std::move(image.text);
	}

	/// An icon that two fields share stays dark unless it is right for both.
	void paint_symbol(const Field &field, const std::vector<ElementId> &symbol)
	{
		for (const ElementId element : field.symbols) {
			if (std::ranges::count(symbol, element) == 0)
				wrong_units_.insert(element);
			cover(element, !wrong_units_.contains(element));
			owners_[element] = {&field};
		}
	}

	/// Another field or layer may have put out the symbol that makes 12.3 mean 12345.
	void refuse_dark_prefixes()
	{
		for (const auto &[index, drawn] : prefixed_) {
			if (std::ranges::all_of(*drawn->layout->symbol, [&](ElementId element) {
				    return elements_[element].on;
			    }))
				continue;
			FieldImage dashes =
				lay_out_dashes(panel_.fields[index], drawn->content)->at(0);
			for (const ElementId element : panel_.fields[index].elements)
				elements_[element].on = std::ranges::count(dashes.lit, element) > 0;
			result_.text[index] = std::move(dashes.text);
		}
	}

	/// A unit's symbol or a caption blinks when the whole of each of its fields does.
	void blink_symbols()
	{
		for (const auto &[icon, fields] : owners_) {
			const double hz = elements_[fields[0]->elements[0]].hz;
			const auto blinks = [&](const Field *field) {
				return std::ranges::all_of(field->elements, [&](ElementId part) {
					return elements_[part].hz == hz;
				});
			};
			if (elements_[icon].hz == 0 && std::ranges::all_of(fields, blinks))
				elements_[icon].hz = hz;
		}
	}

	const Panel &panel_;
	const Now &now_;
	const RenderOptions &options_;
	const bool slow_blink_; ///< Whether anything blinks at 0.5 Hz.
	std::vector<State> elements_;
	/// The fields whose symbol or caption an icon is.
	std::map<ElementId, std::vector<const Field *>> owners_;
	std::set<ElementId> wrong_units_;
	std::map<std::size_t, const FieldContent *> prefixed_; ///< By field.
	Frame raw_covered_;
	Frame raw_lit_;
	Frame steady_; ///< Raw pairs that lie above any blinking of their elements.
	Rendering result_;
};

} // namespace

Rendering render(std::span<const Canvas *const> canvases, const Now &now,
		 const RenderOptions &options)
{
	bool slow_blink = options.blink_hz == 0.5;
	for (const Canvas *canvas : canvases)
		for (const auto &[element, hz] : canvas->blinks())
			slow_blink = slow_blink || hz == 0.5;
	Compositor compositor(canvases[0]->panel(), now, options, slow_blink);
	for (std::size_t i = 0; i < canvases.size(); i++)
		compositor.paint(*canvases[i], canvases.subspan(i + 1));
	return compositor.finish();
}

} // namespace seglcd
