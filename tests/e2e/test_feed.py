# SPDX-License-Identifier: MIT
"""seglcd-feed with the real daemon: above all, that no old reading stays on the glass."""

import os
import re
import signal
import subprocess
import time
from pathlib import Path

from feed_case import DASHES, FEED, QUICK, FeedCase, running
from harness import METER
from testbed import PATIENCE, SOURCE

VALUE = f'[[show]]\nfile = "value"\n{QUICK}'
BASE = METER + 'text = "bASE"\n'
OTHER = '[display.other]\npanel = "sonoff-elite"\nsimulate = true\n'


def steps(display):
    """How many steps of pdc-6x1's battery are lit."""
    return len(display.lit() & {(6, 0), (8, 0), (10, 0)})


class Readings(FeedCase):
    def setUp(self):
        super().setUp()
        self.meter = self.start(BASE)
        self.put("value", "21.5\n")

    def test_five_lines_show_the_time_and_the_temperature(self):
        self.put("sys/class/thermal/thermal_zone0/type", "cpu-thermal\n")
        self.put("sys/class/thermal/thermal_zone0/temp", "48312\n")
        self.start_feed('[[show]]\nclock = "%H:%M"\n\n[[show]]\nsystem = "cpu_temperature"\n')
        self.until(lambda: re.fullmatch(r"\d\d\D?\d\d", self.meter.text().strip()))
        self.shows(self.meter, "48.3°C")

    def test_a_value_that_cannot_be_read_ages_and_each_change_is_logged_once(self):
        self.start_feed('[[show]]\nfile = "value"\nevery = "20ms"\nmax_age = "2s"\n'
                        '[[show]]\nfile = "value"\ntarget = "battery"\nevery = "20ms"\n')
        self.shows(self.meter, "21.5")
        self.until(lambda: steps(self.meter) == 1)
        before = len(self.feed_log())
        (self.dir / "value").unlink()
        self.shows(self.meter, DASHES)
        self.assertEqual(steps(self.meter), 0)
        self.put("value", "22")
        self.shows(self.meter, "22")
        lines = [line for line in self.feed_log()[before:].splitlines() if "feed.toml:1:" in line]
        self.assertEqual(len(lines), 2, lines)
        self.assertIn("No such file", lines[0])
        self.assertIn("reads again: 22", lines[1])

    def test_the_log_tells_of_a_clock_that_never_fits_and_of_a_missing_font(self):
        self.env["SEGLCD_UNIFONT"] = str(self.dir / "none.hex")
        self.stop()
        self.start(METER + '[display.dots]\npanel = "matrix-60x16"\nsimulate = true\n')
        self.start_feed('[[show]]\ndisplay = "meter"\nclock = "%H:%M:%S %p"\n'
                        '[[show]]\ndisplay = "dots"\ntext = "温度"')
        self.logged("so it will always scroll; ")
        self.logged("install the package unifont")

    def test_a_clock_lights_no_icon(self):
        self.start_feed('[[show]]\nclock = "%H"\ntarget = "battery1"\nbelow = 5\n')
        self.logged('a clock is for a field, which "battery1" is not')
        self.assertEqual(steps(self.meter), 0)

    def test_a_failed_read_keeps_the_value_but_word_of_no_reading_ends_it(self):
        self.put("value", '{"t": 5}')
        self.start_feed(VALUE + 'json = "t"')
        self.shows(self.meter, "5")
        self.put("value", '{"other": 6}')
        self.logged('the JSON has no "t"')
        self.shows(self.meter, "5")
        for payload in ('{"t": null}', "unavailable", "", '{"t": "1,234"}', '{"t": 1234567}'):
            self.put("value", payload)
            self.shows(self.meter, DASHES)
            self.put("value", '{"t": 7}')
            self.shows(self.meter, "7")

    def test_a_file_that_is_no_longer_written_can_expire(self):
        self.start_feed(VALUE + 'modified_within = "1h"')
        self.shows(self.meter, "21.5")
        os.utime(self.dir / "value", (0, time.time() - 3700))
        self.shows(self.meter, DASHES)

    def test_its_readings_go_with_it_and_lcdctl_shows_on_top(self):
        for sig in (signal.SIGTERM, signal.SIGKILL):
            self.start_feed(VALUE)
            self.shows(self.meter, "21.5")
            self.lcdctl("text", "--for", "1h", "toP")
            self.shows(self.meter, "toP")
            self.lcdctl("clear", "--all", user=None)
            self.lcdctl("text", "bASE")
            self.shows(self.meter, "21.5")
            self.stop_feed(sig)
            self.shows(self.meter, "bASE")

    def test_a_second_feed_does_not_keep_the_readings_of_the_first(self):
        self.put("second.toml", '[[show]]\ntarget = "battery"\ntext = "100"')
        self.spawn([FEED, "--config", "second.toml"], stderr=subprocess.DEVNULL)
        self.start_feed(VALUE)
        self.until(lambda: steps(self.meter) == 3 and "21.5" in self.meter.text())
        self.stop_feed(signal.SIGKILL)
        self.shows(self.meter, "bASE")

    def test_turns_carry_their_icons_and_labels(self):
        frames = self.changes(self.meter, "Text")
        # The same target by two names.
        self.start_feed('[[show]]\ntext = "1"\nlabel = "A"\nicons = ["battery1"]\nfor = "300ms"\n'
                        '[[show]]\ntext = "222222"\nlabel = "b"\nfor = "600ms"\n'
                        'display = "Meter"\ntarget = "main"\n')
        self.until(lambda: "|A 1|b|222222|A 1" in "".join(f"|{f['main'].strip()}" for f in frames))
        self.until(lambda: self.meter.lit() >= {(6, 0), (11, 1)})
        self.until(lambda: self.meter.lit() & {(6, 0), (1, 0)} == {(1, 0)})

    def test_an_unchanged_value_makes_no_call(self):
        self.start_feed('[[show]]\ncommand = "echo >>reads; cat value"\nevery = "200ms"\n'
                        'max_age = "1h"')
        self.shows(self.meter, "21.5")
        # Of two layers of one priority, the one that was drawn on last shows.
        self.meter.layer("", -10).SetText("", "LASt")
        reads = (self.dir / "reads").stat().st_size
        self.until(lambda: (self.dir / "reads").stat().st_size > reads + 3)
        self.assertEqual(self.meter.text(), "LASt  ")
        self.put("value", "22")
        self.shows(self.meter, "22")

    def test_one_entry_that_the_glass_lacks_does_not_stop_the_others(self):
        self.start_feed('[[show]]\ntarget = "batery"\ntext = "1"\n'
                        '[[show]]\ndisplay = "nowhere"\ntext = "1"\n' + VALUE)
        self.shows(self.meter, "21.5")
        self.assertRegex(self.feed_log(), r'feed.toml:1: .*"batery"; did you mean "battery"')
        self.assertIn('display "nowhere"', self.feed_log())
        said = self.run_feed("--once", "--config", "feed.toml", status=1).stdout
        self.assertEqual(said.count("cannot be shown"), 2, said)

    def test_no_source_holds_up_another(self):
        os.mkfifo(self.dir / "fifo")
        self.addCleanup(os.close, os.open(self.dir / "fifo", os.O_RDWR))
        self.put("large", "1" * 1_000_000)
        stuck = ('file = "fifo"', 'command = "sleep 1000"', 'command = ["yes"]',
                 'file = "large"\nmatch = "([0-9]+)x"')
        config = "".join(f'[[show]]\ntarget = "battery"\nevery = "1s"\n{keys}\n' for keys in stuck)
        self.start_feed(config + VALUE)
        for words in ('"fifo": no value has come', "took longer than 1s", "limit of 1 MiB"):
            self.logged(words)
        self.put("value", "1")
        self.shows(self.meter, "1")
        self.reload_feed(VALUE)
        self.put("value", "2")
        self.shows(self.meter, "2")

    def test_a_large_payload_is_shown_too(self):
        self.put("value", f'{{"pad": "{"x" * 100_000}", "t": 5}}')
        self.start_feed(VALUE + 'json = "t"')
        self.shows(self.meter, "5")
        self.put("value", '{"t": 6}')
        self.shows(self.meter, "6")

    def test_a_commands_children_end_with_it(self):
        def child_of(command, every):
            self.reload_feed(f'[[show]]\nevery = "{every}"\n'
                             f'command = "sleep 1000 & ln -s $! {every}; {command}"')
            self.until((self.dir / every).is_symlink)
            return int(os.readlink(self.dir / every))

        def ends(pid):
            self.until(lambda: not running(pid))

        self.start_feed("")
        ends(child_of("echo 1", "1h"))
        self.shows(self.meter, "1")
        ends(child_of("trap '' TERM; wait", "1s"))
        child = child_of("wait", "3h")
        self.reload_feed("")
        ends(child)
        self.until(lambda: not any(f") Z {self.feed.process.pid} " in stat for stat in process_stats()))
        child = child_of("wait", "2h")
        self.stop_feed()
        ends(child)

    def test_a_payload_stays_text(self):
        self.put("value", b"$(touch pwned)\x1b]0;\xff\nsecond")
        self.start_feed(VALUE + 'as = "number"')
        self.logged(r"$(touch pwned)\x1b]0;\xff")
        self.assertNotIn("\nsecond", self.feed_log())
        self.reload_feed(VALUE)
        self.until(lambda: self.meter.text() not in (DASHES, "bASE  "))
        self.assertFalse((self.dir / "pwned").exists())


def process_stats():
    for path in Path("/proc").glob("[0-9]*/stat"):
        try:
            yield path.read_text()
        except OSError:
            pass


class Lifecycle(FeedCase):
    def setUp(self):
        super().setUp()
        self.put("value", "21.5\n")

    def reload_daemon(self, config):
        self.write("seglcd.toml", config)
        self.manager.Reload()

    def test_it_waits_for_the_daemon_and_outlives_it(self):
        self.start_feed(VALUE)
        self.logged("seglcdd is not running")
        for value, sig in (("1", signal.SIGKILL), ("2", signal.SIGTERM), ("3", signal.SIGTERM)):
            self.put("value", value)
            self.shows(self.start(METER), value)
            self.stop(sig)

    def test_a_daemon_that_was_stopped_for_long_gets_the_present_value(self):
        meter = self.start(METER)
        self.start_feed(VALUE)
        self.shows(meter, "21.5")
        self.daemon.send_signal(signal.SIGSTOP)
        self.put("value", "1")
        self.logged("cannot draw on meter")
        self.put("value", "2")
        self.daemon.send_signal(signal.SIGCONT)
        self.shows(meter, "2")

    def test_a_daemon_that_did_not_answer_at_first_is_tried_again(self):
        meter = self.start(METER)
        self.daemon.send_signal(signal.SIGSTOP)
        self.start_feed(VALUE)
        self.assertNotIn("does not answer", self.feed_log(), "the start waited for the daemon")
        self.logged("does not answer")
        self.daemon.send_signal(signal.SIGCONT)
        self.shows(meter, "21.5")

    def test_displays_come_go_and_become_the_default(self):
        meter = self.start(BASE)
        self.start_feed(VALUE + '[[show]]\ndisplay = "other"\ntarget = "bottom"\ntext = "8"')
        for _ in range(2):
            self.reload_daemon(BASE + OTHER)
            self.shows(self.display("other"), "8", "bottom")
            self.shows(meter, "21.5")
            self.reload_daemon(BASE + OTHER + "default = true\n")
            self.shows(self.display("other"), "21.5", "top")
            self.shows(meter, "bASE")
            self.reload_daemon(BASE)
            self.shows(meter, "21.5")

    def test_nothing_stays_of_a_target_that_a_new_panel_lacks(self):
        panel = (SOURCE / "panels/pdc-6x1.toml").read_text()
        self.put("glass.toml", panel)
        config = '[display.meter]\npanel = "glass.toml"\nsimulate = true\n'
        meter = self.start(config)
        self.start_feed(VALUE + '[[show]]\ntarget = "battery"\ntext = "100"')
        self.until(lambda: steps(meter) == 3)
        self.put("glass.toml", panel.replace('name = "battery"', 'name = "charge"'))
        self.reload_daemon(config)
        self.until(lambda: steps(meter) == 0 and "21.5" in meter.text())
        self.put("glass.toml", panel)
        self.reload_daemon(config)
        self.until(lambda: steps(meter) == 3)

    def test_a_reload_keeps_what_is_unchanged_and_removes_what_is_gone(self):
        meter = self.start(BASE)
        self.start_feed(VALUE + '[[show]]\ntarget = "battery"\ntext = "100"')
        self.until(lambda: steps(meter) == 3 and "21.5" in meter.text())
        (self.dir / "value").unlink()
        self.reload_feed("# moved\n" + VALUE)
        self.until(lambda: steps(meter) == 0)
        self.assertEqual(meter.text().strip(), "21.5")
        self.reload_feed(VALUE + "scale = 2")
        self.shows(meter, DASHES)
        self.reload_feed("")
        self.shows(meter, "bASE")
        self.assertEqual(meter["Layers"], [])

    def test_neither_a_reload_nor_a_new_daemon_shows_an_old_change_again(self):
        config = VALUE + 'when = "changed"\nfor = "3s"\npriority = 1\n[[show]]\ntext = "{}"\n'
        self.put("value", "7\n")
        meter = self.start(METER)
        self.start_feed(config.format("idLE"))
        self.shows(meter, "7")
        self.shows(meter, "idLE")
        frames = self.changes(meter, "Text")
        self.reload_feed(config.format("rESt"))
        self.shows(meter, "rESt")
        self.stop()
        self.shows(self.start(), "rESt")
        self.assertNotIn("7", "".join(frame["main"] for frame in frames))
        self.put("value", "8\n")
        self.shows(self.display(), "8")

    def test_a_bad_config_is_refused_and_the_old_one_runs_on(self):
        meter = self.start(METER)
        self.start_feed(VALUE)
        self.reload_feed('[[show]]\nfiel = "value"')
        self.logged('keeping the old config: feed.toml:2: unknown key "fiel"')
        self.put("value", "4")
        self.shows(meter, "4")

        checked = self.run_feed("--check", "--config", "feed.toml", status=1)
        self.assertTrue(checked.stderr.startswith("feed.toml:2: "), checked.stderr)
        self.assertIn("error: feed.toml:2: ", self.run_feed("--sysexits", "--config", "feed.toml", status=78).stderr)
        self.run_feed("--once", "--list", status=2)

    def test_it_ends_when_the_bus_goes(self):
        self.start_feed(VALUE)
        self.broker.terminate()
        feed, self.feed.process = self.feed.process, None
        self.assertEqual(feed.wait(PATIENCE), 1)

    def test_user_takes_the_session_bus_and_its_own_config(self):
        meter = self.start(METER)
        self.put("home/.config/seglcd/feed.toml", '[[show]]\ntext = "USEr"')
        self.spawn([FEED, "--user"], stderr=subprocess.DEVNULL,
                   env={**self.env, "HOME": f"{self.dir}/home", "DBUS_SYSTEM_BUS_ADDRESS": "unix:path=none",
                        "DBUS_SESSION_BUS_ADDRESS": self.address})
        self.shows(meter, "USEr")

    def test_the_configs_of_the_manual_are_valid(self):
        for page in ("README.md", "docs/feed.md", "docs/cookbook.md", "docs/man/feed.toml.5.scd"):
            blocks = re.findall(r"(?ms)^```\w*\n(.*?)^```", (SOURCE / page).read_text())
            blocks = [block for block in blocks if re.search(r"(?m)^\[\[(show|page)", block) and "$ " not in block]
            self.assertTrue(blocks)
            for block in blocks:
                self.put("feed.toml", block)
                self.assertEqual(self.run_feed("--check", "--config", "feed.toml").stderr, "")

    def test_drop_ins_follow_the_main_file_in_the_order_of_their_names(self):
        meter = self.start(METER)
        frames = self.changes(meter, "Text")
        self.put("feed.toml.d/b.toml", '[[show]]\nfrom = "r"\nfor = "300ms"')
        self.put("feed.toml.d/a.toml", '[[show]]\ntext = "2"\nfor = "300ms"\n[reading.r]\ntext = "3"')
        self.put("feed.toml.d/c.toml.bak", "junk")
        self.start_feed('[[show]]\ntext = "1"\nfor = "300ms"')
        self.until(lambda: "1231" in "".join(frame["main"].strip() for frame in frames))
        self.reload_feed('[reading.r]\ntext = "4"')
        self.logged('feed.toml.d/a.toml:4: the reading "r" is in feed.toml already')

    def test_no_reload_shows_what_is_below_the_feed(self):
        meter = self.start(BASE)
        self.start_feed(VALUE)
        self.shows(meter, "21.5")
        frames = self.changes(meter, "Text")
        for number, config in enumerate((BASE, BASE + OTHER, BASE + "scroll_ms = 100\n", BASE)):
            self.reload_daemon(config)
            self.reload_feed(VALUE + f'label = "{"AC"[number % 2]}"')
            self.put("value", f"{number}\n")
            self.until(lambda: meter.text().endswith(f" {number}"))
        self.assertNotIn("bASE", "".join(frame["main"] for frame in frames))
