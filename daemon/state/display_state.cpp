// SPDX-License-Identifier: MIT
#include "daemon/state/display_state.h"

#include "lib/render/font.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace seglcd {
namespace {

/// The form of SavedContent::configured.
std::string spell(const std::optional<Edit> &edit)
{
	if (!edit)
		return "";
	return edit->text ? "text " + *edit->text : "clock " + edit->clock.value_or("");
}

} // namespace

SavedSettings settings_to_save(const DisplayState &state, const DisplayConfig &config)
{
	return {state.contrast, config.contrast, state.backlight};
}

SavedContent content_to_save(const DisplayState &state, const DisplayConfig &config)
{
	const Canvas &base = state.layers.base();
	SavedContent content{state.power, state.blink_hz, base.to_edits(Canvas::Bars::as_levels),
			     base.raw_pairs(), spell(config.initial)};
	if (!base.fields().contains(0))
		return content;

	// The config's text belongs to the default field, whatever the next panel calls that.
	Edit &first = content.edits[0];
	if ((first.text || first.clock) && spell(first) == content.configured)
		first.target.clear();
	else
		content.configured.reset();
	return content;
}

std::vector<std::string> reconcile(DisplayState &state, const SavedState &saved,
				   const DisplayConfig &config, Instant now)
{
	const bool same_contrast =
		saved.settings && saved.settings->configured_contrast == config.contrast;
	state.contrast =
		same_contrast ? saved.settings->contrast : config.contrast.value_or(max_contrast);
	state.backlight = !saved.settings || saved.settings->backlight;
	if (!config.hardware.setup.chip->has(Feature::pixels))
		state.pixels = Pixels::normal;

	const SavedContent content = saved.content.value_or(SavedContent{.configured = ""});
	state.power = content.power;
	state.blink_hz = content.blink_hz;
	Canvas base(config.panel, config.geometry);
	std::vector<std::string> lost = base.adopt(content.edits, content.pairs, now);

	const bool new_text = content.configured && content.configured != spell(config.initial);
	if (new_text && base.fields().contains(0))
		base.apply(std::array{Edit{.clear = true}}, now);
	if (config.initial && !base.fields().contains(0) && (new_text || !lost.empty()))
		base.apply(std::array{*config.initial}, now);

	// Content that has not changed scrolls on undisturbed.
	const Canvas &old = state.layers.base();
	if (&old.panel() != &base.panel() || old.geometry() != base.geometry() ||
	    old.to_edits() != base.to_edits() || old.raw_covered() != base.raw_covered())
		state.layers.replace_base(std::move(base), now);
	return lost;
}

Frame frame_to_keep(const DisplayState &state)
{
	Canvas base = state.layers.base();
	for (const auto &[index, field] : state.layers.base().fields()) {
		const bool has_digits =
			std::ranges::any_of(to_font_text(field.content.text), is_numeral);
		if (!field.layout || (has_digits && field.scrolls()))
			base.apply(std::array{Edit{.target = base.panel().fields[index].spec.name,
						   .number = NAN}},
				   {});
	}
	// At the clock's zero all that blinks is lit, and text is at its start.
	return render(std::array<const Canvas *, 1>{&base}, {}).frame;
}

} // namespace seglcd
