// SPDX-License-Identifier: MIT
// What both ends of the interface have to agree on.
#pragma once

#include "dbus/message.h"

#include <cstdlib>

namespace seglcd::dbus {

inline constexpr const char *service = "org.seglcd1";
inline constexpr const char *manager_path = "/org/seglcd1";
inline constexpr const char *manager_interface = "org.seglcd1.Manager";
inline constexpr const char *display_interface = "org.seglcd1.Display";
inline constexpr const char *canvas_interface = "org.seglcd1.Canvas";
inline constexpr const char *layer_interface = "org.seglcd1.Layer";
inline constexpr const char *properties_interface = "org.freedesktop.DBus.Properties";
inline constexpr const char *objects_interface = "org.freedesktop.DBus.ObjectManager";
/// The name of the display that TryDisplay adds.
inline constexpr const char *trial_display = "lcdctl-setup";

/// The argument of Update, and the type of the Fields property.
using Items = Dict<Dict<Variant>>;
using FieldList = std::vector<std::tuple<std::string, Dict<Variant>>>;
using BarList = std::vector<std::tuple<std::string, std::vector<std::string>>>;
using ElementList = std::vector<std::tuple<std::uint32_t, std::uint32_t, std::vector<std::string>>>;
using PairList = std::vector<std::tuple<std::uint32_t, std::uint32_t, bool>>;
/// Path, name, owner, priority and milliseconds left.
using LayerList = std::vector<
	std::tuple<ObjectPath, std::string, std::uint32_t, std::int32_t, std::uint32_t>>;
/// Address, state and display: the result of ProbeI2c.
using AddressList = std::vector<std::tuple<std::uint32_t, std::string, std::string>>;
using GeometryTuple = std::tuple<std::uint32_t, std::uint32_t, std::uint32_t>;

inline std::string display_path(const std::string &name)
{
	char *path = nullptr;
	check(sd_bus_path_encode("/org/seglcd1/display", name.c_str(), &path));
	return Handle<char, ::free>(path).get();
}

inline std::string display_name(const std::string &path)
{
	char *name = nullptr;
	check(sd_bus_path_decode(path.c_str(), "/org/seglcd1/display", &name));
	return name ? Handle<char, ::free>(name).get() : "";
}

/// Matches the signal that a name has come to the bus, or has left it.
inline std::string name_owner_rule(std::string_view name)
{
	return fmt::format(
		"type='signal',sender='org.freedesktop.DBus',member='NameOwnerChanged',arg0='{}'",
		name);
}

inline const char *error_name(Fault fault)
{
	constexpr const char *names[] = {SD_BUS_ERROR_INVALID_ARGS, SD_BUS_ERROR_NOT_SUPPORTED,
					 SD_BUS_ERROR_LIMITS_EXCEEDED, SD_BUS_ERROR_ACCESS_DENIED,
					 SD_BUS_ERROR_FAILED};
	return names[static_cast<int>(fault)];
}

} // namespace seglcd::dbus
