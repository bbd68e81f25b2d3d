#!/usr/bin/python3
# SPDX-License-Identifier: MIT
"""Shows each volume from standard input for two seconds, as a knob would. Needs python3-dbus."""

import sys

import dbus  # type: ignore

SERVICE = "org.seglcd1"
PRIORITY, TIMEOUT_MS = 0, 2000


def show(bus: dbus.Bus, volume: int) -> None:
    manager = bus.get_object(SERVICE, "/org/seglcd1")
    display = bus.get_object(SERVICE, manager.GetDisplay("", dbus_interface=f"{SERVICE}.Manager"))

    # A timed layer's path is gone once it expires, so open the layer before every drawing. Its
    # name makes that renew the layer if it is still there.
    path = display.OpenLayer("volume", PRIORITY, TIMEOUT_MS, dbus_interface=f"{SERVICE}.Display")
    layer = bus.get_object(SERVICE, path, introspect=False)
    try:
        layer.Update({"": {"number": volume, "label": "VOL"}},
                     signature="a{sa{sv}}", dbus_interface=f"{SERVICE}.Canvas")
    except dbus.DBusException as error:
        # The layer has gone between the two calls, and would have taken the drawing along.
        if error.get_dbus_name() != "org.freedesktop.DBus.Error.UnknownObject":
            raise


def main() -> None:
    bus = dbus.SystemBus()
    for line in sys.stdin:
        show(bus, int(line))


if __name__ == "__main__":
    try:
        main()
    except (dbus.DBusException, ValueError) as error:
        sys.exit(f"volume.py: {error}")
