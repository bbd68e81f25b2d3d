# SPDX-License-Identifier: MIT
"""Shared, followed and retried sources, files that are being written, and the stated limits."""

import json
import os
import signal
import subprocess
import time
from pathlib import Path

from feed_case import DASHES, QUICK, FeedCase
from harness import METER
from mqtt_case import ROWS


class Commands(FeedCase):
    def setUp(self):
        super().setUp()
        self.rows = self.start(ROWS)

    def runs(self):
        return (self.dir / "runs").stat().st_size

    def test_one_run_serves_all_its_entries_and_its_failure_is_one_line(self):
        source = 'command = "echo >>runs; cat value"\nevery = "1h"\n'
        self.put("value", '{"a": 1, "b": 2}')
        config = (f'[reading.r]\n{source}[[show]]\n{source}json = "b"\ntarget = "bottom"\n'
                  + '[[show]]\nfrom = "r.a"\n' * 19)
        self.start_feed(config)
        self.shows(self.rows, "1")
        self.shows(self.rows, "2", "bottom")
        self.assertEqual(self.runs(), 1)
        self.stop_feed()

        (self.dir / "value").unlink()
        self.start_feed(config)
        self.logged("exited with status 1")
        self.put("value", '{"a": 3, "b": 4}')
        self.shows(self.rows, "3")
        self.assertEqual((self.feed_log().count("exited with"), self.feed_log().count("reads again")), (1, 1))

    def test_no_frame_mixes_two_payloads_that_patterns_read_on_threads(self):
        os.mkfifo(self.dir / "lines")
        frames = self.changes(self.rows, "Text")
        self.start_feed("""[reading.r]
                           command = "cat lines"
                           follow = true
                           [[page]]
                           when = "r.state ~ ^ok"
                           show.top = { from = "r.t" }
                           show.bottom = { from = "r.name", match = ".+" }
                           [[show]]
                           text = "Err"
                           """)
        with open(self.dir / "lines", "w", buffering=1) as lines:
            for state, t, name in [("ok", 21, "In"), ("ok", 4, "Out"), ("error", -127, "In")] * 5:
                print(json.dumps({"state": state, "t": t, "name": name, "more": "x" * 2000}), file=lines)
                self.shows(self.rows, str(t) if state == "ok" else "Err")
        self.assertEqual({(frame["top"].strip(), frame["bottom"].strip()) for frame in frames
                          if frame["top"][-1].isdigit()}, {("21", "In"), ("4", "Out")})

    def test_a_timeout_may_be_shorter_or_longer_than_every(self):
        self.start_feed('[[show]]\ncommand = "sleep 0.3; echo 7"\nevery = "20ms"\ntimeout = "1h"\n'
                        '[[show]]\ntarget = "bottom"\ncommand = "sleep 1000"\nevery = "1h"\ntimeout = "50ms"')
        self.shows(self.rows, "7")
        self.logged("took longer than 50ms")

    def test_a_value_with_a_failing_status_suggests_the_cure(self):
        (answer,) = self.once('command = "echo inactive; exit 3"')
        self.assertRegex(answer, r'status 3; it printed "inactive".*\|\| true')

    def test_a_followed_command_gives_a_value_for_each_whole_line_and_is_started_again(self):
        os.mkfifo(self.dir / "lines")
        frames = self.changes(self.rows, "Text")
        self.start_feed('[[show]]\ncommand = "cat lines"\nfollow = true')
        for _ in range(2):
            with open(self.dir / "lines", "wb", buffering=0) as lines:
                lines.write(b"21\r\n2")
                self.shows(self.rows, "21")
                lines.write(b"2\r")
                self.shows(self.rows, "22")
                lines.write(b"\n9")
            self.shows(self.rows, "----")
        self.logged("the command has ended")
        self.assertEqual({frame["top"].strip() for frame in frames}, {"----", "21", "22"})

    def test_a_followed_command_that_floods_holds_up_nothing(self):
        self.put("value", "1\n")
        self.start_feed('[[show]]\ncommand = ["yes", "5"]\nfollow = true\n'
                        f'[[show]]\ntarget = "bottom"\nfile = "value"\n{QUICK}')
        self.shows(self.rows, "5")
        self.put("value", "2\n")
        self.shows(self.rows, "2", "bottom")

    def test_once_waits_for_the_line_that_has_the_value(self):
        self.assertEqual(self.once('command = "echo start; echo t=5; sleep 1000"\nfollow = true\nmatch = "t=(.*)"'),
                         ["5"])

    def test_256_commands_run_at_once_with_1024_descriptors(self):
        self.start_feed("".join(f'[[show]]\ncommand = "printf \'%600s\\\\n\' {n}; echo >>runs; exec sleep 1000"\n'
                                'follow = true\nmatch = "[0-9]+"\nfor = "1h"\n' for n in range(256)),
                        prefix=["prlimit", "--nofile=1024"])
        self.shows(self.rows, "0")
        self.until(lambda: (self.dir / "runs").exists() and self.runs() == 256)
        self.assertNotIn("warning", self.feed_log())


class Files(FeedCase):
    def setUp(self):
        super().setUp()
        self.meter = self.start(METER)
        self.frames = self.changes(self.meter, "Text")

    def all_shown(self, last):
        self.until(lambda: self.frames and self.frames[-1]["main"].strip() == last)
        return [frame["main"].strip() for frame in self.frames if frame["main"] != DASHES]

    def test_the_last_value_stays_until_the_new_one_is_whole(self):
        self.put("v", "20\n")
        self.start_feed(f'[[show]]\nfile = "v"\n{QUICK}')
        self.shows(self.meter, "20")
        self.until(lambda: self.frames and "20" in self.frames[-1]["main"])
        self.frames.clear()
        for script, value in [("(printf 2; sleep 0.3; echo 1.7) >v", "21.7"),
                              ("(sleep 0.5; printf 2; sleep 0.2; printf 3) >v", "23"),
                              ("rm v; (sleep 0.2; printf 24) >v", "24"),
                              ("(echo; sleep 0.3; echo 25) >v", "25")]:
            subprocess.run(script, shell=True, cwd=self.dir, check=True)
            self.shows(self.meter, value)
        self.assertEqual(self.all_shown("25"), ["21.7", "23", "24", "25"])
        self.assertEqual(len(self.frames), 4)

    def test_a_program_may_keep_its_file_open(self):
        with open(self.dir / "v", "wb", buffering=0) as file:
            self.start_feed(f'[[show]]\nfile = "v"\n{QUICK}')
            for value in (b"1\n", b"22", b"33"):
                os.pwrite(file.fileno(), value, 0)
                self.shows(self.meter, value.decode().strip())

    def test_writers_that_wait_at_a_fifo_are_not_run_together(self):
        os.mkfifo(self.dir / "fifo")
        for write, expected in (("echo 21", "21"), ("printf 21", "no reading: several programs")):
            writers = [self.spawn(["sh", "-c", f"{write} >fifo"]) for _ in range(2)]
            self.until(lambda: all("partner" in Path(f"/proc/{writer.pid}/wchan").read_text() for writer in writers))
            # The first may be done before the second has woken, and then it was alone.
            self.assertRegex(self.once('file = "fifo"')[0], f"^(21$|{expected}|no reading: nothing has)")


class Stalls(FeedCase):
    def test_readings_leave_the_glass_when_the_feed_stops_but_fixed_text_stays(self):
        meter = self.start(METER + 'text = "bASE"\n' + ROWS)
        self.put("v", "20\n")
        self.start_feed(f'[[show]]\nfile = "v"\n{QUICK}[[show]]\ndisplay = "rows"\ntext = "HI"')
        self.shows(meter, "20")
        self.shows(self.display("rows"), "HI")
        self.feed.process.send_signal(signal.SIGSTOP)
        time.sleep(20)
        self.shows(meter, "bASE")
        self.shows(self.display("rows"), "HI")
        self.put("v", "21\n")
        self.feed.process.send_signal(signal.SIGCONT)
        self.shows(meter, "21")
