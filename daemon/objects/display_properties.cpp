// SPDX-License-Identifier: MIT
// The properties of org.seglcd1.Display that change while it runs.
#include "daemon/objects/display_properties.h"

#include "daemon/objects/display_commands.h"
#include "dbus/convert.h"
#include "dbus/update_items.h"
#include "lib/chip/vlcd.h"

#include <algorithm>
#include <utility>

namespace seglcd {
namespace {

using Object = DisplayObject;

const DisplayState &state(const Object &object)
{
	return object.display().state;
}

const HardwareStatus &status(const Object &object)
{
	return object.display().hardware.status();
}

// clang-format off
bool online(const Object &object) { return status(object).online; }
std::string problem(const Object &object) { return status(object).problem; }
std::uint64_t repairs(const Object &object) { return status(object).repairs; }
bool power(const Object &object) { return state(object).power; }
double blink(const Object &object) { return state(object).blink_hz; }
std::vector<dbus::ObjectPath> layers(const Object &object) { return object.layer_paths(); }
bool clock_unset(const Object &object) { return object.display().clock_unset(); }
// clang-format on

std::vector<std::uint16_t> segments(const Object &object)
{
	return com_masks(object.display().hardware.glass(), object.config().geometry);
}

dbus::Dict<std::string> text(const Object &object)
{
	dbus::Dict<std::string> texts;
	for (const Field &field : object.config().panel->fields)
		texts.emplace_back(field.spec.name,
				   object.display().rendering().text[texts.size()]);
	return texts;
}

std::uint32_t contrast(const Object &object)
{
	return has_contrast(object.config().hardware.setup) ? state(object).contrast : 0;
}

double ratio(const Object &object)
{
	return vlcd_ratio(object.config().hardware.setup, state(object).contrast);
}

bool backlight(const Object &object)
{
	return object.config().hardware.backlight && state(object).backlight;
}

std::string all_pixels(const Object &object)
{
	return pixel_modes[static_cast<int>(state(object).pixels)];
}

dbus::Items base_content(const Object &object)
{
	const Instant now = std::chrono::steady_clock::now();
	return dbus::to_items(state(object).layers.base().to_edits(Canvas::Bars::as_steps, now));
}

dbus::Items visible_content(const Object &object)
{
	const Instant now = std::chrono::steady_clock::now();
	const LayerStack &stack = state(object).layers;
	std::vector<Edit> edits = stack.flatten(now).to_edits(Canvas::Bars::as_steps, now);
	if (stack.backlight() && object.config().hardware.backlight &&
	    dbus::is_backlight(*object.config().panel, dbus::backlight_target))
		edits.push_back({.target = dbus::backlight_target, .on = stack.backlight()});
	return dbus::to_items(edits);
}

dbus::LayerList layer_details(const Object &object)
{
	using namespace std::chrono;
	dbus::LayerList list;
	for (const Layer *layer : state(object).layers.layers()) {
		const auto left =
			std::max(ceil<milliseconds>(layer->expires - steady_clock::now()), 1ms);
		list.emplace_back(layer_path(object.display(), layer->id), layer->name,
				  layer->owner.uid, layer->priority,
				  layer->expires == never ? 0 : left.count());
	}
	return list;
}

// Every property once: its name, type and getter, and if it can be written, its setter.
// clang-format off
#define FRAME(PROPERTY) \
	PROPERTY("Segments", "aq", segments), \
	PROPERTY("Text", "a{ss}", text), \
	PROPERTY("Layers", "ao", layers)

#define STATE(PROPERTY, WRITABLE) \
	PROPERTY("Online", "b", online), \
	PROPERTY("Problem", "s", problem), \
	PROPERTY("Repairs", "t", repairs), \
	PROPERTY("VlcdRatio", "d", ratio), \
	PROPERTY("ClockUnset", "b", clock_unset), \
	WRITABLE("Power", "b", power, set_power), \
	WRITABLE("Blink", "d", blink, set_blink_rate), \
	WRITABLE("Contrast", "u", contrast, set_contrast), \
	WRITABLE("Backlight", "b", backlight, set_backlight), \
	WRITABLE("AllPixels", "s", all_pixels, set_all_pixels)
// clang-format on

const sd_bus_vtable vtable[] = {
	SD_BUS_VTABLE_START(0),
	FRAME(READ_ROW),
	STATE(READ_ROW, WRITE_ROW),
	SD_BUS_PROPERTY("BaseContent", "a{sa{sv}}", getter<base_content>, 0, 0),
	SD_BUS_PROPERTY("VisibleContent", "a{sa{sv}}", getter<visible_content>, 0, 0),
	SD_BUS_PROPERTY("LayerDetails", "a(osuiu)", getter<layer_details>, 0, 0),
	SD_BUS_VTABLE_END,
};

/// Sees every call to a display before the vtables do, and returns 0 to leave it to them.
int set_from_number(sd_bus_message *message, void *object, sd_bus_error *error)
{
	if (sd_bus_message_is_method_call(message, dbus::properties_interface, "Set") <= 0 ||
	    sd_bus_message_has_signature(message, "ssv") <= 0)
		return 0;
	bool taken = false;
	const int result = guarded(error, [&] {
		if (dbus::read<std::string>(message) != dbus::display_interface)
			return;
		const auto property = dbus::read<std::string>(message);
		const auto take = [&]<typename T>(std::string_view name,
						  void (*set)(Object &, const Call &, T)) {
			if (name != property)
				return false;
			const Call call(message);
			set(*static_cast<Object *>(object), call,
			    dbus::convert<T>(dbus::read<dbus::Variant>(message), property));
			call.reply();
			return true;
		};
		taken = take("Contrast", set_contrast) || take("Blink", set_blink_rate) ||
			take("Power", set_power) || take("Backlight", set_backlight);
	});
	return result < 0 ? result : static_cast<int>(taken);
}

} // namespace

dbus::Slot add_number_conversion(sd_bus *bus, DisplayObject &object)
{
	sd_bus_slot *slot = nullptr;
	dbus::check(sd_bus_add_object(bus, &slot, object.path().c_str(), set_from_number, &object),
		    "publish " + object.path());
	return dbus::Slot(slot);
}

dbus::Slot add_display_state(sd_bus *bus, DisplayObject &object)
{
	return add_interface(bus, object.path(), dbus::display_interface, vtable, &object);
}

PropertyWatches watch_frame(const DisplayObject &object)
{
	return {FRAME(WATCH)};
}

PropertyWatches watch_state(const DisplayObject &object)
{
	return {STATE(WATCH, WATCH)};
}

} // namespace seglcd
