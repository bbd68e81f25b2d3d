# SPDX-License-Identifier: MIT
"""Durations, labels, captions and sizes, from lcdctl and D-Bus to the state file."""

import signal
import time

from harness import METER, Case

MATRIX = '[display.matrix]\npanel = "matrix-60x16"\nvlcd = "internal"\nsimulate = true\n'


class MeterCase(Case):
    def setUp(self):
        super().setUp()
        self.meter = self.start(METER + MATRIX)

    def restart(self):
        self.stop()
        self.start()


class Timer(MeterCase):
    def test_the_daemon_counts_down_by_itself_and_stays_at_zero(self):
        texts = self.changes(self.meter, "Text")
        self.lcdctl("timer", "1500ms")
        self.until(lambda: self.meter["BaseContent"]["main"]["seconds"] < -0.1 and texts)
        self.assertRegex(self.meter.text(), "^ *0.00$")
        self.assertIn("counting down", self.lcdctl("status").stdout)

    def test_the_count_goes_on_through_a_reload_and_a_restart(self):
        def reload():
            self.write("seglcd.toml", METER + "rotate = 180\n")
            self.manager.Reload()

        for arguments, start, count in [(("1h", "30m"), 5400, -1), ((), 0, 1)]:
            before = time.monotonic()
            self.lcdctl("timer", *arguments)
            after = time.monotonic()
            for event in reload, self.restart:
                event()
                least = time.monotonic() - after
                content = self.json("status")["content"]["main"]
                self.assertEqual(content["count"], count)
                self.assertTrue(least <= (content["seconds"] - start) * count <= time.monotonic() - before, content)

    def test_a_held_timer_does_not_start_over(self):
        self.spawn_lcdctl("timer", "--priority", "1", "1h")
        self.until(lambda: self.meter["VisibleContent"])
        drawn = time.monotonic()
        self.stop(signal.SIGKILL)
        self.start()
        self.until(lambda: self.meter["VisibleContent"])
        least = time.monotonic() - drawn
        self.assertLess(self.meter["VisibleContent"]["main"]["seconds"], 3600 - least)

    def test_a_bad_duration_is_a_usage_error(self):
        for length in "soon", "0", "":
            self.assertIn("such as 90s", self.lcdctl("timer", length, status=2).stderr)


class Keys(MeterCase):
    def test_the_new_keys_are_reported_and_saved(self):
        keys = {"seconds": 75, "count": 0, "icons": ["battery1", "battery2"], "align": "right"}
        self.meter.Update({"": keys})
        self.lcdctl("-d", "matrix", "text", "--size", "2", "Hi")
        for event in lambda: None, self.restart:
            event()
            self.assertEqual([self.meter[name] for name in ("BaseContent", "VisibleContent")], [{"main": keys}] * 2)
            status = self.json("status")
            self.assertEqual((status["content"], status["lit_icons"]), ({"main": keys}, keys["icons"]))
            self.assertEqual([edit["size"] for edit in self.json("status", "matrix")["content"].values()], [2])

    def test_each_verb_takes_a_label(self):
        for arguments in ("text", "1"), ("number", "2"), ("clock", "%H"), ("timer", "5m"):
            self.lcdctl(*arguments, "--label", "P")
            self.assertRegex(self.meter.text(), r"^ *P +\d")

    def test_a_size_needs_a_dot_matrix(self):
        self.assertIn("needs a dot matrix", self.lcdctl("number", "--size", "2", "1", status=1).stderr)
        self.assertIn("1 or 2", self.lcdctl("text", "--size", "3", "A", status=2).stderr)

    def test_a_clock_that_will_always_scroll_gets_a_format_that_fits(self):
        self.assertRegex(self.lcdctl("clock", "%H:%M:%S on %A").stderr, 'always scroll; "%H.*" fits')
        self.assertEqual(self.lcdctl("clock").stderr, "")
