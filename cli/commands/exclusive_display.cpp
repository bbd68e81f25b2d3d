// SPDX-License-Identifier: MIT
#include "cli/commands/exclusive_display.h"

#include "cli/output/description.h"
#include "dbus/update_items.h"

#include <algorithm>
#include <climits>

namespace seglcd::cli {

void require_online(const dbus::DisplayProxy &display)
{
	if (!display->online)
		fail(Fault::failed, "the display is offline: {}", display->problem);
}

void draw_frame(const dbus::DisplayProxy &display, const std::string &layer, const Frame &frame)
{
	const Geometry all = display.geometry();
	dbus::PairList pairs;
	for (unsigned seg = all.first_seg; seg <= all.last_seg; seg++)
		for (unsigned com = 0; com < all.commons; com++)
			pairs.emplace_back(seg, com, frame.lit({seg, com}));
	display.client().call(layer, dbus::canvas_interface, "SetSegments", pairs);
}

ExclusiveDisplay::ExclusiveDisplay(dbus::DisplayProxy &display) : display_(display)
{
	require_online(display_);
	layer_ = display_.open_layer("", INT_MAX, 0);
}

ExclusiveDisplay::~ExclusiveDisplay()
{
	try {
		for (const auto &[property, value] : restore_)
			display_.set(property, value);
		display_.client().call(layer_, dbus::layer_interface, "Close");
	} catch (const std::exception &) {
		// The daemon or the layer has gone, and that is being reported already.
		return;
	}
}

void ExclusiveDisplay::override_setting(const char *property, const dbus::Variant &found,
					const dbus::Variant &wanted)
{
	if (found == wanted)
		return;
	restore_[property] = found;
	display_.set(property, wanted);
}

void ExclusiveDisplay::light(const Frame &frame)
{
	display_.invalidate();
	override_setting("Power", display_->power, true);
	override_setting("Blink", display_->blink_hz, 0.0);
	override_setting("AllPixels", display_->all_pixels, std::string("normal"));
	// Another layer may hold the backlight off.
	if (const Edit on{.target = dbus::backlight_target, .on = true};
	    VisibleContent(display_).backlight == false)
		display_.update(layer_, {&on, 1});
	if (display_->can("backlight"))
		override_setting("Backlight", display_->backlight, true);
	draw_frame(display_, layer_, frame);
	display_.invalidate();
	require_online(display_);
}

void ExclusiveDisplay::check()
{
	display_.invalidate();
	require_online(display_);
	if (!display_->power)
		fail(Fault::failed, "another program switched the display off");
	if (std::ranges::count(display_->layers, layer_, &dbus::ObjectPath::text) == 0)
		fail(Fault::failed, "the wizard's layer was closed, or seglcdd restarted");
}

} // namespace seglcd::cli
