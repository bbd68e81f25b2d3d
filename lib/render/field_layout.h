// SPDX-License-Identifier: MIT
#pragma once

#include "lib/panel/panel.h"
#include "lib/render/content.h"
#include "lib/render/timing.h"

#include <memory>

namespace seglcd {

/// What a field shows at one moment.
struct FieldImage {
	std::vector<ElementId> lit;
	std::string text; ///< As placed: a space for a blank digit, and marks after their digit.
};

/// Content laid out on a field, once, so that each step of a scroll is cheap.
/// It refers to the field, which must outlive it.
class FieldLayout {
public:
	virtual ~FieldLayout() = default;

	/// 0 if the content stands still.
	virtual std::size_t last_step() const { return 0; }
	virtual FieldImage at(std::size_t step) const = 0;

	/// Set if the content has a unit: which of the field's symbols to light, perhaps none.
	std::optional<std::vector<ElementId>> symbol;
	bool labeled = false;
	bool dashes = false;	 ///< They stand for a number or duration that cannot be shown.
	bool unit_shown = false; ///< The whole unit, as a symbol or spelled out.
	bool prefixed =
		false; ///< The number moved to a larger prefix, so it is wrong without its unit.
};

class StillLayout final : public FieldLayout {
public:
	explicit StillLayout(FieldImage image) : image_(std::move(image)) {}
	FieldImage at(std::size_t /*step*/) const override { return image_; }

private:
	FieldImage image_;
};

/// For any field. A clock's `text` must be the time by now, and no longer its format.
std::unique_ptr<FieldLayout> lay_out(const Field &field, const Content &content);

/// A duration as it stands at `now`, and when the field's text next changes.
Timed<std::unique_ptr<FieldLayout>> lay_out_duration(const Field &field, const Content &content,
						     Instant now);

std::size_t bitmap_size(const Field &field);

} // namespace seglcd
