# SPDX-License-Identifier: MIT
"""Runs the cookbook's configs as they are written, and judges them by the glass.

With SEGLCD_PICTURES set to a directory, it also saves the cookbook's pictures there.
"""

import json
import os
import re
import time

from feed_case import FeedCase
from music_player import Mpd
from testbed import SOURCE

COOKBOOK = (SOURCE / "docs/cookbook.md").read_text()


def blocks(heading):
    section = COOKBOOK.split(f"\n## {heading}\n")[1].split("\n## ")[0]
    return re.findall(r"(?s)```toml\n(.*?)```", section)


class Recipe(FeedCase):
    def cook(self, heading, most_lines, **options):
        config = blocks(heading)[-1]
        self.assertLessEqual(config.count("\n"), most_lines)
        self.start_feed(config, **options)

    def glass(self, panel, more=""):
        self.lcd = self.start(f'[display.lcd]\npanel = "{panel}"\nsimulate = true\n{more}')
        self.names = {(seg, com): names for seg, com, names in self.lcd["Elements"]}

    def seen(self):
        """The fields with bars between them, and the names of all that is lit, which can be a frame behind."""
        frame = self.lcd.call("org.freedesktop.DBus.Properties", "GetAll", "s", self.lcd.interface)
        lit = {name for (seg, com), names in self.names.items() for name in names
               if frame["Segments"][seg] >> com & 1}
        return "|".join(text.strip() for text in frame["Text"].values()), lit

    def sees(self, text, lit="", dark="", picture=None):
        def matches():
            shown, icons = self.seen()
            if not (re.fullmatch(text, shown) and icons >= set(lit.split()) and not icons & set(dark.split())):
                return False
            if picture and "SEGLCD_PICTURES" in os.environ:
                self.lcdctl("snapshot", f"{os.environ['SEGLCD_PICTURES']}/cookbook-{picture}.svg", user=None)
                return self.seen() == (shown, icons)
            return True

        self.until(matches, f"{text} with {lit}")


class Player(Recipe):
    def test_it_follows_a_real_mpd(self):
        self.assertEqual(blocks("A music player"), [(SOURCE / "examples/audio-panel/feed.toml").read_text()])
        mpd = Mpd(self.bed)
        self.until(mpd.load)
        self.glass(SOURCE / "examples/audio-panel/glass.toml")
        self.cook("A music player", 35)

        self.sees(r"\d\d:\d\d\|", "clock", "mp3")
        mpd.mpc("play")
        mpd.mpc("seek", "1:23")
        self.sees(r"1:\d\d\|HELLO", "mp3", "clock", picture="player")
        turned = time.monotonic()
        mpd.mpc("volume", "45")
        self.sees(r"\d:\d\d\|V +45", dark="mp3")
        self.sees(r"\d:\d\d\|HELLO", "mp3")
        self.assertGreaterEqual(time.monotonic() - turned, 2)
        mpd.mpc("stop")
        self.sees(r"\d\d:\d\d\|", "clock", "mp3")
        mpd.process.kill()
        self.sees(r"\d\d:\d\d\|-----", "clock", "mp3")


class Inverter(Recipe):
    def report(self, amps, mode, fault):
        self.put("report", json.dumps({
            "pv": {"watts": 1850}, "grid": {"volts": 231}, "load": {"watts": 740, "volts": 230},
            "battery": {"volts": 52.4, "percent": 75, "amps": amps}, "mode": mode, "fault": fault}))

    def test_three_pages_the_flow_and_a_fault(self):
        self.program("inverter", "cat report")
        self.report(12.5, "Battery", 0)
        self.glass("lcm0844")
        self.cook("A solar inverter", 70)
        self.sees(r"1\.85\|\|740", "label_input label_pv1 label_load unit_left_kilo_prefix unit_left_watt battery3 "
                  "load1 arrow_acdc_to_batt pv1_symbol",
                  "unit_right_kilo_prefix battery4 load2 arrow_batt_to_acdc ac_line label_ac", picture="inverter")
        self.sees(r"231\|\|230", "label_ac label_output unit_left_volt", "label_pv1 label_load unit_left_kilo_prefix")
        self.report(-3, "Line", 0)
        self.sees(r"52\.4\|\|75", "label_left_batt unit_right_percent arrow_batt_to_acdc ac_line",
                  "label_input arrow_acdc_to_batt")
        said = self.run_feed("--once", "--config", "feed.toml").stdout
        self.assertIn('  when "inv.fault != 0": false (the value is 0)\n', said)
        self.assertIn("  left: 1850 W, by the page of line 5, which holds at priority 0\n", said)

        self.report(0, "Fault", 52)
        self.sees(r"Err\|\|52", "label_error warning_triangle 1a", "label_input label_left_batt unit_left_volt")
        self.sees(r"Err\|\|52", "battery3", "label_error 1a")
        (self.dir / "report").unlink()
        self.sees(r"---\|\|---", dark="label_error battery1 pv1_symbol")


class Weather(Recipe):
    def outdoor(self, millidegrees):
        self.put("sys/bus/w1/devices/28-0316a2795cff/temperature", f"{millidegrees}\n")

    def at_hour(self, hour):
        return {**self.env, "TZ": f"LCD{time.gmtime().tm_hour - hour}"}

    def test_rows_in_step_frost_and_the_backlight(self):
        self.put("sys/bus/iio/devices/iio:device0/name", "bme280\n")
        self.put("sys/bus/iio/devices/iio:device0/in_temp_input", "21340\n")
        self.outdoor(4500)
        self.glass("sonoff-elite", 'backlight = { chip = "gpiochip0", line = 18 }\n')
        frames = self.changes(self.lcd, "Text")

        def backlight():
            return bool(dict(self.lcd["VisibleContent"])["backlight"]["on"])

        self.cook("A weather station", 35, env=self.at_hour(12))
        self.sees(r"21\.3\|In", "celsius")
        self.assertTrue(backlight())
        self.stop_feed()
        self.cook("A weather station", 35, env=self.at_hour(2))
        self.sees(r"4\.5\|Out", "celsius")
        self.assertFalse(backlight())
        self.outdoor(-3500)
        self.sees(r"-3\.5\|Out", "celsius 4a 5a", picture="weather")
        self.sees(r"-3\.5\|Out", "5a", "celsius 4a")
        self.assertTrue(backlight())
        pairs = {(frame["top"].strip(), frame["bottom"].strip()) for frame in frames if re.search(r"\d", frame["top"])}
        self.assertEqual(pairs, {("21.3", "In"), ("4.5", "Out"), ("-3.5", "Out")})


class Server(Recipe):
    def test_the_address_the_disk_the_rate_and_failed_units(self):
        self.put("proc/net/route", "lo 00000000 0100007F 0003 0 0 9 00000000 0\n")
        self.put("proc/net/dev", "lo: 7000 1 0 0 0 0 0 0 9000 1 0 0 0 0 0 0\n")
        self.program("systemctl", "cat failed")
        self.put("failed", "0\n")
        self.glass("pdc-6x1")
        frames = self.changes(self.lcd, "Text")
        self.cook("A server", 30)
        self.sees(r"127.0.*")
        for text in ("dISC", r"[\d.]+[kMGT]B?", r"(dL +)?0(B.*)?", "dISC"):
            self.sees(text)
        self.assertNotIn("FAIL", "".join(frame["main"] for frame in frames))
        self.put("failed", "2\n")
        self.sees("FAIL 2", "1a", picture="server")


class Graph(Recipe):
    def test_a_reading_stands_beside_its_graph(self):
        library = (SOURCE / "panels/matrix-60x16.toml").read_text()
        self.put("glass.toml", library.split("[[field]]")[0] + blocks("A reading beside its graph")[0])
        self.glass("glass.toml")
        zone = "sys/class/thermal/thermal_zone0"
        self.put(f"{zone}/type", "cpu-thermal\n")
        self.put(f"{zone}/temp", "40000\n")
        self.cook("A reading beside its graph", 20)

        def heights():
            return [mask.bit_count() for mask in self.lcd["Segments"][48:72]]

        self.until(lambda: heights()[-1] == 1)
        degrees = [80]
        if "SEGLCD_PICTURES" in os.environ:
            degrees = [44, 47, 46, 52, 60, 68, 74, 72, 76, 70, 62, 57, 52, 49, 46, 49, 44, 49, 55, 61, 66, 63, 58]
        for value in degrees:
            self.put(f"{zone}/temp", f"{value}000\n")
            self.sees(rf"{value}\.0°C\|", picture="graph")
        self.until(lambda: heights()[-1] == 1 + round(15 * (degrees[-1] - 40) / 40))
        self.assertIn(1, heights()[:-1])
