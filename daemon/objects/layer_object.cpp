// SPDX-License-Identifier: MIT
// org.seglcd1.Layer
#include "daemon/objects/layer_object.h"

namespace seglcd {
namespace {

std::string name(const LayerObject &object)
{
	return object.layer().name;
}

std::uint32_t owner(const LayerObject &object)
{
	return object.layer().owner.uid;
}

std::int32_t priority(const LayerObject &object)
{
	return object.layer().priority;
}

std::uint32_t timeout_ms(const LayerObject &object)
{
	return object.layer().timeout.count();
}

void close(LayerObject &object, const Call &call)
{
	object.close(call);
}

void keep_alive(LayerObject &object, const Call &call, std::uint32_t ms)
{
	object.keep_alive(call, std::chrono::milliseconds(ms));
}

const sd_bus_vtable vtable[] = {
	SD_BUS_VTABLE_START(0),
	SD_BUS_PROPERTY("Name", "s", getter<name>, 0, SD_BUS_VTABLE_PROPERTY_CONST),
	SD_BUS_PROPERTY("Owner", "u", getter<owner>, 0, SD_BUS_VTABLE_PROPERTY_CONST),
	SD_BUS_PROPERTY("Priority", "i", getter<priority>, 0, 0),
	SD_BUS_PROPERTY("TimeoutMs", "u", getter<timeout_ms>, 0, 0),
	SD_BUS_METHOD_WITH_ARGS("Close", SD_BUS_NO_ARGS, SD_BUS_NO_RESULT, method<close>, anyone),
	SD_BUS_METHOD_WITH_ARGS("KeepAlive", SD_BUS_ARGS("u", ms), SD_BUS_NO_RESULT,
				method<keep_alive>, anyone),
	SD_BUS_VTABLE_END,
};

} // namespace

LayerObject::LayerObject(sd_bus *bus, Callers &callers, Display &display, std::uint64_t id)
	: bus_(bus), callers_(callers), path_(layer_path(display, id).text), display_(display),
	  id_(id), canvas_slot_(add_canvas_interface(bus, path_, *this)),
	  layer_slot_(add_interface(bus, path_, dbus::layer_interface, vtable, this))
{
	sd_bus_emit_object_added(bus_, path_.c_str());
}

LayerObject::~LayerObject()
{
	sd_bus_emit_object_removed(bus_, path_.c_str());
}

void LayerObject::close(const Call &call)
{
	const auto uid = callers_.uid_of(call);
	if (!uid)
		return;
	if (!layer().owned_by({call.sender(), *uid}) && *uid != 0)
		fail(Fault::denied, "only its owner or root may close {}", path_);

	// Redrawing destroys this object.
	Display &display = display_;
	display.state.layers.close_layer(id_);
	display.redraw();
	reply_when_written(display, call);
}

void LayerObject::keep_alive(const Call &call, std::chrono::milliseconds time)
{
	if (!canvas_for(call))
		return;
	layer().alive_until = time.count() == 0 ? never : std::chrono::steady_clock::now() + time;
	call.reply();
	// This sets the display's timer, and may destroy this object.
	display_.redraw();
}

Canvas *LayerObject::canvas_for(const Call &call)
{
	const auto uid = callers_.uid_of(call);
	if (!uid)
		return nullptr;
	if (!layer().owned_by({call.sender(), *uid}))
		fail(Fault::denied, "only its owner may draw on {}", path_);
	return &layer().canvas;
}

void LayerObject::drawn()
{
	display_.state.layers.drawn_on(id_, std::chrono::steady_clock::now());
	display_.redraw();
}

Layer &LayerObject::layer() const
{
	Layer *found = display_.state.layers.find_layer(id_);
	if (!found)
		fail(Fault::invalid, "the layer {} has been closed", path_);
	return *found;
}

} // namespace seglcd
