# SPDX-License-Identifier: MIT
"""A clock blinks while systemd-timedated says that the time is not set, and the feed does not trust it."""

import time

import dbus
import dbus.service
from feed_case import DASHES, FeedCase
from harness import METER, PROPERTIES

TIMEDATED = "org.freedesktop.timedate1"
CLOCK = METER + 'clock = "%H%M"\n'
POLICY = f"""<policy context="default"><allow own="{TIMEDATED}"/><allow send_destination="{TIMEDATED}"/></policy>
</busconfig>"""


class Timedated(dbus.service.Object):
    """As on a Raspberry Pi that has just booted, with no network."""

    def __init__(self, bus):
        super().__init__(bus, "/org/freedesktop/timedate1")
        self.asked = 0
        self.facts = {"Timezone": "UTC", "NTP": True, "NTPSynchronized": False, "RTCTimeUSec": dbus.UInt64(0)}
        bus.request_name(TIMEDATED)

    @dbus.service.method(PROPERTIES, "s", "a{sv}")
    def GetAll(self, interface):
        self.asked += 1
        return self.facts if interface == TIMEDATED else {}


class UnsetClock(FeedCase):
    def setUp(self):
        super().setUp()
        self.write("policy.conf", (self.dir / "policy.conf").read_text().replace("</busconfig>", POLICY))
        self.bus.call_blocking("org.freedesktop.DBus", "/", "org.freedesktop.DBus", "ReloadConfig", "", ())
        self.timedated = Timedated(self.bus)

    def unset_after_answer(self, config=CLOCK):
        asked = self.timedated.asked
        meter = self.start(config)
        self.until(lambda: self.timedated.asked > asked)
        return meter["ClockUnset"]

    def test_it_blinks_until_the_time_is_synchronised_and_never_after(self):
        self.assertTrue(self.unset_after_answer())
        meter = self.display()
        self.until(lambda: not meter.lit())
        self.until(meter.lit)

        changes = self.changes(meter, "ClockUnset")
        self.timedated.facts["NTPSynchronized"] = True
        self.until(lambda: changes == [False])

        # The kernel's flag falls again after hours without a server.
        self.stop()
        self.timedated.facts["NTPSynchronized"], self.timedated.asked = False, 0
        self.start()
        self.until(meter.lit)
        self.assertEqual((meter["ClockUnset"], self.timedated.asked), (False, 0))

    def test_status_says_why(self):
        self.assertTrue(self.unset_after_answer())
        self.assertIn("Clock: blinks, because the system time is not synchronized", self.lcdctl("status").stdout)
        self.assertTrue(self.json("status")["clock_unset"])

    def test_only_the_clock_blinks(self):
        self.assertTrue(self.unset_after_answer())
        meter = self.display()
        meter.SetIcon("battery1", True)
        self.until(lambda: meter.lit() == {(6, 0)})
        meter.SetText("", "1234")
        self.assertFalse(meter["ClockUnset"])

    def test_without_a_time_service_the_time_is_trusted(self):
        self.timedated.facts["NTP"] = False
        self.assertFalse(self.unset_after_answer())

    def test_an_rtc_counts_only_if_it_kept_the_time(self):
        for seconds, unset in ((30, True), (time.time() + 7200, False)):
            self.timedated.facts["RTCTimeUSec"] = dbus.UInt64(seconds * 1e6)
            self.assertEqual(self.unset_after_answer(), unset)
            self.stop()

    def test_the_config_turns_it_off(self):
        self.assertFalse(self.unset_after_answer(CLOCK + "blink_unset_clock = false\n"))

    def test_a_time_range_and_a_countdown_show_dashes_until_the_time_is_set(self):
        meter = self.start(METER)
        now = time.time()
        hours = "-".join(time.strftime("%H:%M", time.localtime(now + shift)) for shift in (-3600, 3600))
        for keys, shown in ((f'text = "dAY"\nwhen = "{hours}"', "dAY"),
                            (f'command = "echo {now - 5:.0f}"\nas = "countdown"', "00")):
            self.timedated.facts["NTPSynchronized"], self.timedated.asked = False, 0
            self.start_feed(f"[[show]]\n{keys}")
            self.until(lambda: self.timedated.asked > 1)
            self.assertEqual(meter.text(), DASHES)
            self.timedated.facts["NTPSynchronized"] = True
            self.until(lambda: meter.text().strip().endswith(shown))
            self.stop_feed()
