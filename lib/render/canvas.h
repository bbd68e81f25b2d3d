// SPDX-License-Identifier: MIT
#pragma once

#include "lib/render/edit.h"
#include "lib/render/field_layout.h"
#include "lib/render/timing.h"

#include <span>

namespace seglcd {

struct PairState {
	Pair pair;
	bool on = false;
};

struct FieldContent {
	Content content;
	/// Null for a clock or a running duration, whose text is not fixed.
	std::shared_ptr<const FieldLayout> layout;
	ScrollPosition scroll;

	bool has_unit() const { return layout && layout->symbol; }
	bool scrolls() const { return layout && layout->last_step() > 0; }
};

/// All that has been drawn by one party: a display's base content, or a layer.
/// What it has not drawn on stays uncovered.
class Canvas {
public:
	Canvas(std::shared_ptr<const Panel> panel, Geometry geometry);

	/// Does all of the edits, or throws Error and does none. `scroll_ms` is the display's
	/// default.
	void apply(std::span<const Edit> edits, Instant now,
		   unsigned scroll_ms = default_scroll_ms);
	/// Sets all of the pairs, or throws Error and sets none.
	void set_pairs(std::span<const PairState> pairs);
	void clear();

	/// A level also holds on another glass, where the bar has more or fewer steps.
	enum class Bars { as_steps, as_levels };
	/// Edits that, one after another and followed by raw_pairs(), draw the same on an empty
	/// canvas. A running duration is given as it stands at `now`.
	std::vector<Edit> to_edits(Bars bars = Bars::as_steps, Instant now = {}) const;
	std::vector<PairState> raw_pairs() const;
	/// Draws as much of the content as this canvas's glass has room for. Returns what it has
	/// not. The edits are those that to_edits() gives for the zero of the monotonic clock.
	std::vector<std::string> adopt(std::span<const Edit> edits,
				       std::span<const PairState> pairs, Instant now);

	const Panel &panel() const { return *panel_; }
	/// An empty one of the same glass.
	Canvas blank() const { return {panel_, geometry_}; }
	const Geometry &geometry() const { return geometry_; }
	/// By index into Panel::fields.
	const std::map<std::size_t, FieldContent> &fields() const { return fields_; }
	const std::map<ElementId, bool> &elements() const { return elements_; }
	const std::map<ElementId, double> &blinks() const { return blinks_; }
	/// The raw pairs that are covered, and those of them that are lit.
	const Frame &raw_covered() const { return raw_covered_; }
	const Frame &raw_lit() const { return raw_lit_; }

private:
	void uncover(const Target &target);
	void drop_overrides(ElementId element);
	void set_content(const CheckedEdit &edit, Instant now, unsigned scroll_ms);
	void set_elements(const CheckedEdit &edit);

	std::shared_ptr<const Panel> panel_;
	Geometry geometry_;
	std::map<std::size_t, FieldContent> fields_;
	std::map<ElementId, bool> elements_;
	std::map<ElementId, double> blinks_;
	Frame raw_covered_;
	Frame raw_lit_;
};

struct Measure {
	bool label_fits = false;
	std::size_t scroll_steps = 0; ///< For scroll_pass().
	bool dashes = false;	      ///< A number or duration does not fit.
	bool unit_shown = false;      ///< The whole unit shows, as a symbol or spelled out.
};

/// How an edit's content would lie on its field, a clock's at `now`. Throws as apply() would.
Measure measure(const Panel &panel, const Edit &edit, const Now &now = {});

// Each of these gives a warning about an edit that apply() takes, or else nothing.

/// The clock's format will always scroll.
std::string clock_advice(const Panel &panel, const Edit &edit);
/// A dot matrix could show the characters, if GNU Unifont were installed.
std::string font_advice(const Panel &panel, const Edit &edit);

} // namespace seglcd
