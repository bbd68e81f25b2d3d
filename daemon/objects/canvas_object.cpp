// SPDX-License-Identifier: MIT
// org.seglcd1.Canvas
#include "daemon/objects/canvas_object.h"

#include "dbus/update_items.h"

#include <unistd.h>

namespace seglcd {
namespace {

template <typename Change>
void draw(CanvasObject &object, const Call &call, Change change)
{
	// A layer with a short timeout may be gone by the end of drawn().
	Display &display = object.display();
	Canvas *canvas = object.canvas_for(call);
	if (!canvas)
		return;
	change(*canvas);
	object.drawn();
	reply_when_written(display, call);
}

/// Takes the edits of the backlight, which no canvas knows, out of `edits`, and merges them.
Edit take_backlight(std::vector<Edit> &edits, const DisplayConfig &config)
{
	Edit merged;
	std::erase_if(edits, [&](const Edit &edit) {
		if (!dbus::is_backlight(*config.panel, edit.target))
			return false;
		require_backlight(config);
		if (edit != Edit{.target = edit.target, .on = edit.on, .clear = edit.clear})
			fail(Fault::invalid, "the backlight takes only the keys on and clear");
		merged.on = edit.on ? edit.on : merged.on;
		merged.clear = merged.clear || edit.clear;
		return true;
	});
	return merged;
}

void apply(CanvasObject &object, const Call &call, std::vector<Edit> edits)
{
	draw(object, call, [&](Canvas &canvas) {
		const DisplayConfig &config = object.display().config();
		const Edit backlight = take_backlight(edits, config);
		canvas.apply(edits, std::chrono::steady_clock::now(), config.scroll_ms);
		if (backlight.on || backlight.clear)
			object.set_backlight(backlight.on);
	});
}

void update(CanvasObject &object, const Call &call, const dbus::Items &items)
{
	apply(object, call, dbus::to_edits(items));
}

void set_text(CanvasObject &object, const Call &call, const std::string &field,
	      const std::string &text)
{
	apply(object, call, {{.target = field, .text = text}});
}

void set_number(CanvasObject &object, const Call &call, const std::string &field, double value,
		std::int32_t decimals)
{
	apply(object, call, {{.target = field, .number = value, .decimals = decimals}});
}

void set_icon(CanvasObject &object, const Call &call, const std::string &name, bool on)
{
	apply(object, call, {{.target = name, .on = on}});
}

void set_bar(CanvasObject &object, const Call &call, const std::string &name, double level)
{
	apply(object, call, {{.target = name, .level = level}});
}

void set_blink(CanvasObject &object, const Call &call, const std::string &target, double hz)
{
	apply(object, call, {{.target = target, .blink = hz}});
}

void set_segments(CanvasObject &object, const Call &call, const dbus::PairList &pairs)
{
	std::vector<PairState> states;
	states.reserve(pairs.size());
	for (const auto &[seg, com, on] : pairs)
		states.push_back({{seg, com}, on});
	draw(object, call, [&](Canvas &canvas) { canvas.set_pairs(states); });
}

void clear(CanvasObject &object, const Call &call)
{
	draw(object, call, [&](Canvas &canvas) {
		canvas.clear();
		object.set_backlight(std::nullopt);
	});
}

void covered_by(CanvasObject &object, const Call &call,
		const std::vector<std::tuple<std::uint32_t, std::uint32_t>> &list)
{
	std::vector<Pair> pairs;
	pairs.reserve(list.size());
	for (const auto &[seg, com] : list)
		pairs.push_back({seg, com});
	const Layer *layer = object.display().state.layers.covering(object.layer_id(), pairs);
	call.reply(layer ? layer_path(object.display(), layer->id) : dbus::ObjectPath{"/"});
}

const sd_bus_vtable vtable[] = {
	SD_BUS_VTABLE_START(0),
	SD_BUS_METHOD_WITH_ARGS("SetText", SD_BUS_ARGS("s", field, "s", text), SD_BUS_NO_RESULT,
				method<set_text>, anyone),
	SD_BUS_METHOD_WITH_ARGS("SetNumber", SD_BUS_ARGS("s", field, "d", value, "i", decimals),
				SD_BUS_NO_RESULT, method<set_number>, anyone),
	SD_BUS_METHOD_WITH_ARGS("SetIcon", SD_BUS_ARGS("s", name, "b", on), SD_BUS_NO_RESULT,
				method<set_icon>, anyone),
	SD_BUS_METHOD_WITH_ARGS("SetBar", SD_BUS_ARGS("s", name, "d", level), SD_BUS_NO_RESULT,
				method<set_bar>, anyone),
	SD_BUS_METHOD_WITH_ARGS("SetSegments", SD_BUS_ARGS("a(uub)", pairs), SD_BUS_NO_RESULT,
				method<set_segments>, anyone),
	SD_BUS_METHOD_WITH_ARGS("SetBlink", SD_BUS_ARGS("s", target, "d", hz), SD_BUS_NO_RESULT,
				method<set_blink>, anyone),
	SD_BUS_METHOD_WITH_ARGS("Update", SD_BUS_ARGS("a{sa{sv}}", items), SD_BUS_NO_RESULT,
				method<update>, anyone),
	SD_BUS_METHOD_WITH_ARGS("Clear", SD_BUS_NO_ARGS, SD_BUS_NO_RESULT, method<clear>, anyone),
	SD_BUS_METHOD_WITH_ARGS("CoveredBy", SD_BUS_ARGS("a(uu)", pairs), SD_BUS_RESULT("o", layer),
				method<covered_by>, anyone),
	SD_BUS_VTABLE_END,
};

} // namespace

dbus::Slot add_canvas_interface(sd_bus *bus, const std::string &path, CanvasObject &object)
{
	return add_interface(bus, path, dbus::canvas_interface, vtable, &object);
}

dbus::ObjectPath layer_path(const Display &display, std::uint64_t id)
{
	// The process ID keeps a path from before a restart from reaching some other layer.
	return {fmt::format("{}/layer/{}_{}", dbus::display_path(display.config().name), ::getpid(),
			    id)};
}

void require_backlight(const DisplayConfig &config)
{
	if (!config.hardware.backlight)
		fail(Fault::unsupported,
		     "{} has no backlight line; name one in the config, such as backlight = 18",
		     config.name);
}

void reply_when_written(Display &display, const Call &call)
{
	if (call.expects_reply())
		display.hardware.when_written([call](bool /*written*/) { call.reply(); });
}

} // namespace seglcd
