#!/usr/bin/python3
# SPDX-License-Identifier: MIT
"""Plays the audio front panel of Holtek's application note HA0290S through seglcd's D-Bus API."""

import argparse
import signal
import sys
import time
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import dbus  # type: ignore

SERVICE = "org.seglcd1"
DISPLAY = "org.seglcd1.Display"
CANVAS = "org.seglcd1.Canvas"

# What to do with one field, icon or run of digits: an item of the Update method.
Item = Mapping[str, str | float | bool]
ON: Item = {"on": True}
CLEAR: Item = {"clear": True}
BLINK: Item = {"blink": 1.0}
STEADY: Item = {"blink": 0.0}

HOURS = "1-2"
MINUTES = "3-4"


def text(value: str) -> Item:
    return {"text": value}


def tenths(value: int) -> Item:
    return {"number": value / 10, "decimals": 1}


def pair(high: int, low: int) -> Item:
    return text(f"{high:02}:{low:02}")


class Glass:
    """A layer on one display. The daemon removes it when this program ends, however it ends."""

    def __init__(self, bus: dbus.Bus, name: str) -> None:
        manager = bus.get_object(SERVICE, "/org/seglcd1")
        path = manager.GetDisplay(name, dbus_interface="org.seglcd1.Manager")
        display = bus.get_object(SERVICE, path)
        layer = display.OpenLayer("", 0, 0, dbus_interface=DISPLAY)
        self._properties = dbus.Interface(display, dbus.PROPERTIES_IFACE)
        self._canvas = dbus.Interface(bus.get_object(SERVICE, layer), CANVAS)

    def update(self, items: Mapping[str, Item]) -> None:
        """Changes all of the targets in one frame."""
        self._canvas.Update(items)

    def light_all(self) -> None:
        elements = self._properties.Get(DISPLAY, "Elements")
        self._canvas.SetSegments([(seg, com, True) for seg, com, _names in elements])

    def blink_all(self, hz: float) -> None:
        """The HT16C21 does this by itself."""
        self._properties.Set(DISPLAY, "Blink", dbus.Double(hz, variant_level=1))

    def clear(self) -> None:
        self._canvas.Clear()


@dataclass(frozen=True)
class Band:
    """Frequencies are in tenths of the unit."""

    icon: str
    unit: str
    lowest: int
    highest: int

    def seek(self, start: int, end: int, direction: int) -> Iterator[int]:
        """Each frequency after `start` up to `end`, wrapping at the edges of the band."""
        span = self.highest - self.lowest + 1
        while start != end:
            start = self.lowest + (start - self.lowest + direction) % span
            yield start


# The note seeks up to a lower frequency, and so wraps, but it does not say where.
AM = Band("am", "khz", 5310, 9999)
FM = Band("fm", "mhz", 760, 1080)


class Show:
    """The five steps. Its clock counts the pauses, so the frames are the same at any speed."""

    def __init__(self, glass: Glass, speed: float, stepping: bool) -> None:
        self._glass = glass
        self._speed = speed
        self._stepping = stepping
        self._due = time.monotonic()
        self._now_ms = 0
        self._clock_set_ms: int | None = None
        self._track_began_ms: int | None = None

    def play(self) -> None:
        self._self_test()
        self._clock_and_alarms()
        self._player("ipod", 1, treble=(154, 179), bass=(217, 198))
        self._tuner()
        self._player("mp3", 3, treble=(178, 190), bass=(198, 178))

    def _self_test(self) -> None:
        self._glass.light_all()
        self._hold(3000, "all on")
        self._glass.blink_all(1)
        try:
            self._hold(3000, "all blinking")
        finally:
            self._glass.blink_all(0)
        self._glass.clear()
        self._draw({"info": text("16C21")})
        self._hold(3000, "banner")

    def _clock_and_alarms(self) -> None:
        self._clock_set_ms = self._now_ms
        self._draw({"info": CLEAR})
        self._hold(2000, "clock")
        self._hold(2000, "next minute")
        self._clock_set_ms, running = None, self._clock_set_ms
        self._set_alarm("alarm1", 7, 24)
        self._set_alarm("alarm2", 22, 38)
        self._clock_set_ms = running

    def _set_alarm(self, icon: str, hour: int, minute: int) -> None:
        self._draw({"clock": CLEAR, icon: ON, "time": pair(0, 0), HOURS: BLINK})
        self._hold(3000, f"{icon} hours")
        for value in range(1, hour + 1):
            self._draw({"time": pair(value, 0), HOURS: STEADY})
            self._hold(200)
        self._draw({MINUTES: BLINK})
        self._hold(3000, f"{icon} minutes")
        for value in range(1, minute + 1):
            self._draw({"time": pair(hour, value), MINUTES: STEADY})
            self._hold(200)
        self._hold(1000, f"{icon} set")
        self._draw({icon: CLEAR})

    def _player(
        self, source: str, track: int, treble: tuple[int, int], bass: tuple[int, int]
    ) -> None:
        self._draw({source: ON})
        self._start_track(track)
        self._adjust("treble", *treble)
        self._start_track(track + 1)
        self._adjust("bass", *bass)
        self._track_began_ms = None
        self._draw({source: CLEAR, "info": CLEAR})
        self._hold(3000, f"{source} off")

    def _start_track(self, track: int) -> None:
        self._track_began_ms = None
        self._draw({"info": text(f"PLAY{track}")})
        self._hold(2000, f"track {track}")
        self._track_began_ms = self._now_ms
        self._hold(2000)

    def _adjust(self, tone: str, start: int, end: int) -> None:
        self._draw({tone: ON, "db": ON, "st": ON, "info": tenths(start)})
        self._hold(2000, f"{tone} from")
        direction = 1 if end > start else -1
        for level in range(start + direction, end + direction, direction):
            self._draw({"info": tenths(level), "st": BLINK})
            self._hold(500, f"{tone} moving" if level == start + direction else "")
        self._draw({"st": STEADY})
        self._hold(2000, f"{tone} to")
        self._draw({tone: CLEAR, "db": CLEAR, "st": CLEAR, "info": CLEAR})

    def _tuner(self) -> None:
        for band, start, above, below in (AM, 9876, 5376, 9931), (FM, 967, 846, 942):
            self._draw({"tuner": ON, band.icon: ON, band.unit: ON, "info": tenths(start)})
            self._hold(2000, band.icon)
            self._seek(band, start, above, 1)
            self._seek(band, above, below, -1)
            self._draw({band.icon: CLEAR, band.unit: CLEAR, "info": CLEAR})
        self._draw({"tuner": CLEAR})
        self._hold(2000, "tuner off")

    def _seek(self, band: Band, start: int, end: int, direction: int) -> None:
        way = f"{band.icon} {'up' if direction > 0 else 'down'}"
        for frequency in band.seek(start, end, direction):
            self._draw({"info": tenths(frequency), "tuner": BLINK})
            self._hold(100, f"{way} seeking" if frequency == start + direction else "")
        self._draw({"tuner": STEADY})
        self._hold(2000, f"{way} found")

    def _time_items(self) -> dict[str, Item]:
        """The track's elapsed time while one plays, else the time of day once it is set."""
        if self._track_began_ms is not None:
            elapsed = (self._now_ms - self._track_began_ms) // 1000
            return {"time": pair(*divmod(elapsed, 60)), "clock": CLEAR}
        if self._clock_set_ms is None:
            return {}
        # It starts at 12:36:58. A real appliance would send {"clock": "%H:%M"} once instead.
        minutes = 12 * 60 + 36 + (58_000 + self._now_ms - self._clock_set_ms) // 60_000
        return {"time": pair(*divmod(minutes, 60)), "clock": ON}

    def _draw(self, items: Mapping[str, Item]) -> None:
        self._glass.update({**self._time_items(), **items})

    def _hold(self, ms: int, key_frame: str = "") -> None:
        """Lets time pass, and keeps the time field running."""
        if key_frame and self._stepping:
            input(key_frame + "\n")
            self._due = time.monotonic()
        for _ in range(ms // 100):
            before = self._time_items()
            self._now_ms += 100
            self._due += 0.1 / self._speed
            time.sleep(max(0.0, self._due - time.monotonic()))
            if self._time_items() != before:
                self._draw({})


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--display", default="audio", help="the display's name (default: audio)")
    parser.add_argument("--user", action="store_true", help="use the session bus")
    parser.add_argument("--speed", type=float, default=1, help="play this many times as fast")
    parser.add_argument("--loop", action="store_true", help="start over after the last step")
    parser.add_argument("--step", action="store_true", help="name each key frame and await Enter")
    options = parser.parse_args()
    if not options.speed > 0:
        parser.error(f"the speed must be above 0, not {options.speed:g}")

    # Whole-glass blinking is not on the layer, so an ending must pass through blink_all(0).
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        glass = Glass(dbus.SessionBus() if options.user else dbus.SystemBus(), options.display)
        while True:
            Show(glass, options.speed, options.step).play()
            if not options.loop:
                return 0
            glass.clear()
    except dbus.DBusException as error:
        print(f"{parser.prog}: {error.get_dbus_message()}", file=sys.stderr)
        return 1
    except (EOFError, KeyboardInterrupt):
        return 0


if __name__ == "__main__":
    sys.exit(main())
