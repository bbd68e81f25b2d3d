// SPDX-License-Identifier: MIT
// org.seglcd1.Manager
#include "daemon/objects/manager_object.h"

#include "daemon/service.h"

#include <filesystem>
#include <unistd.h>

namespace seglcd {
namespace {

std::string version(const Service & /*service*/)
{
	return SEGLCD_VERSION;
}

dbus::ObjectPath default_display(const Service &service)
{
	const DisplayObject *object = service.default_display();
	return {object ? object->path() : "/"};
}

std::vector<dbus::ObjectPath> displays(const Service &service)
{
	std::vector<dbus::ObjectPath> paths;
	for (const std::string &name : service.names())
		paths.push_back({dbus::display_path(name)});
	return paths;
}

std::vector<std::string> warnings(const Service &service)
{
	return service.warnings();
}

void get_display(Service &service, const Call &call, const std::string &name)
{
	call.reply(dbus::ObjectPath{service.find(name).path()});
}

std::string config_path(const Service &service)
{
	return printable(std::filesystem::absolute(service.config_path()).string());
}

/// Refuses all but root and the daemon's own user. False while the caller is not known yet.
bool admit(Service &service, const Call &call,
	   std::string_view refusal = "only root may look for hardware; run lcdctl with sudo")
{
	const auto uid = service.callers().uid_of(call);
	if (uid && *uid != 0 && *uid != ::geteuid())
		fail(Fault::denied, "{}", refusal);
	return uid.has_value();
}

void reload(Service &service, const Call &call)
{
	if (admit(service, call, "only root may reload; run sudo lcdctl reload"))
		service.reload([call] { call.reply(); });
}

void get_buses(Service &service, const Call &call)
{
	if (admit(service, call))
		call.reply(list_buses());
}

void probe_bus(Service &service, const Call &call, const std::string &bus)
{
	if (admit(service, call))
		service.probe_i2c(call, bus);
}

void try_display(Service &service, const Call &call, const std::string &keys,
		 const std::string &replaced)
{
	if (admit(service, call))
		service.try_display(call.sender(), keys, replaced, [call] { call.reply(); });
}

const sd_bus_vtable vtable[] = {
	SD_BUS_VTABLE_START(0),
	SD_BUS_PROPERTY("Version", "s", getter<version>, 0, SD_BUS_VTABLE_PROPERTY_CONST),
	SD_BUS_PROPERTY("DefaultDisplay", "o", getter<default_display>, 0, announced),
	SD_BUS_PROPERTY("Displays", "ao", getter<displays>, 0, announced),
	SD_BUS_PROPERTY("Warnings", "as", getter<warnings>, 0, 0),
	SD_BUS_PROPERTY("ConfigPath", "s", getter<config_path>, 0, SD_BUS_VTABLE_PROPERTY_CONST),
	SD_BUS_METHOD_WITH_ARGS("GetDisplay", SD_BUS_ARGS("s", name), SD_BUS_RESULT("o", display),
				method<get_display>, anyone),
	SD_BUS_METHOD_WITH_ARGS("Reload", SD_BUS_NO_ARGS, SD_BUS_NO_RESULT, method<reload>, anyone),
	SD_BUS_METHOD_WITH_ARGS("ListBuses", SD_BUS_NO_ARGS, SD_BUS_RESULT("a{ss}", buses),
				method<get_buses>, anyone),
	SD_BUS_METHOD_WITH_ARGS("ProbeI2c", SD_BUS_ARGS("s", bus),
				SD_BUS_RESULT("a(uss)", addresses), method<probe_bus>, anyone),
	SD_BUS_METHOD_WITH_ARGS("TryDisplay", SD_BUS_ARGS("s", keys, "s", replaced),
				SD_BUS_NO_RESULT, method<try_display>, anyone),
	SD_BUS_VTABLE_END,
};

} // namespace

std::vector<dbus::Slot> add_manager(sd_bus *bus, Service &service)
{
	sd_bus_slot *objects = nullptr;
	dbus::check(sd_bus_add_object_manager(bus, &objects, dbus::manager_path));
	std::vector<dbus::Slot> slots;
	slots.emplace_back(objects);
	slots.push_back(
		add_interface(bus, dbus::manager_path, dbus::manager_interface, vtable, &service));
	return slots;
}

void announce_displays(sd_bus *bus)
{
	emit_changed(bus, dbus::manager_path, dbus::manager_interface,
		     {"DefaultDisplay", "Displays"});
}

} // namespace seglcd
