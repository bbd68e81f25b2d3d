# SPDX-License-Identifier: MIT
"""Plays application_note.py on the glass of examples/audio-panel. It waits at each key frame."""

import os
import signal
import subprocess
import sys
import tomllib

from harness import PATIENCE, SOURCE, Case

EXAMPLE = SOURCE / "examples/audio-panel"

GLYPHS = {
    "abcdef": "0", "bc": "1", "abdeg": "2", "abcdg": "3", "bcfg": "4", "acdfg": "5", "acdefg": "6",
    "abc": "7", "abcdefg": "8", "abcdfg": "9", "": " ", "adef": "C", "abefg": "P", "def": "L",
    "abcefg": "A", "bcdfg": "Y",
}
LEGENDS = "alarm1 alarm2 am bass clock db fm ipod khz mhz mp3 st treble tuner"
ALL = f"88:88|8888.8|{LEGENDS}"

# What the application note asks for: each key frame's name, and then its time, its other digits
# and its legends. One that blinks has two phases.
SELF_TEST = [
    ("all on", ALL),
    ("all blinking", ALL),
    ("banner", "    |16C21|"),
]
CLOCK_AND_ALARMS = [
    ("clock", "12:36|     |clock"),
    ("next minute", "12:37|     |clock"),
    ("alarm1 hours", "00:00|     |alarm1", "  :00|     |alarm1"),
    ("alarm1 minutes", "07:00|     |alarm1", "07:  |     |alarm1"),
    ("alarm1 set", "07:24|     |alarm1"),
    ("alarm2 hours", "00:00|     |alarm2", "  :00|     |alarm2"),
    ("alarm2 minutes", "22:00|     |alarm2", "22:  |     |alarm2"),
    ("alarm2 set", "22:38|     |alarm2"),
]
IPOD = [
    ("track 1", "12:37|PLAY1|clock ipod"),
    ("treble from", "00:02|  15.4|db ipod st treble"),
    ("treble moving", "00:04|  15.5|db ipod st treble", "00:04|  15.5|db ipod treble"),
    ("treble to", "00:16|  17.9|db ipod st treble"),
    ("track 2", "12:37|PLAY2|clock ipod"),
    ("bass from", "00:02|  21.7|bass db ipod st"),
    ("bass moving", "00:04|  21.6|bass db ipod st", "00:04|  21.6|bass db ipod"),
    ("bass to", "00:13|  19.8|bass db ipod st"),
    ("ipod off", "12:38|     |clock"),
]
TUNER = [
    ("am", "12:38| 987.6|am clock khz tuner"),
    ("am up seeking", "12:38| 987.7|am clock khz tuner", "12:38| 987.7|am clock khz"),
    ("am up found", "12:38| 537.6|am clock khz tuner"),
    ("am down seeking", "12:38| 537.5|am clock khz tuner", "12:38| 537.5|am clock khz"),
    ("am down found", "12:38| 993.1|am clock khz tuner"),
    ("fm", "12:38|  96.7|clock fm mhz tuner"),
    ("fm up seeking", "12:38|  96.8|clock fm mhz tuner", "12:38|  96.8|clock fm mhz"),
    ("fm up found", "12:39|  84.6|clock fm mhz tuner"),
    ("fm down seeking", "12:39|  84.5|clock fm mhz tuner", "12:39|  84.5|clock fm mhz"),
    ("fm down found", "12:39|  94.2|clock fm mhz tuner"),
    ("tuner off", "12:39|     |clock"),
]
MP3 = [
    ("track 3", "12:39|PLAY3|clock mp3"),
    ("treble from", "00:02|  17.8|db mp3 st treble"),
    ("treble moving", "00:04|  17.9|db mp3 st treble", "00:04|  17.9|db mp3 treble"),
    ("treble to", "00:10|  19.0|db mp3 st treble"),
    ("track 4", "12:39|PLAY4|clock mp3"),
    ("bass from", "00:02|  19.8|bass db mp3 st"),
    ("bass moving", "00:04|  19.7|bass db mp3 st", "00:04|  19.7|bass db mp3"),
    ("bass to", "00:14|  17.8|bass db mp3 st"),
    ("mp3 off", "12:40|     |clock"),
]


class AudioPanel(Case):
    def setUp(self):
        super().setUp()
        glass = (EXAMPLE / "glass.toml").read_text()
        self.pins = tomllib.loads(glass)["pins"]
        self.write("glass.toml", glass)
        self.audio = self.start((EXAMPLE / "seglcd.toml").read_text())

    def play(self, *args):
        return self.spawn([sys.executable, "-B", SOURCE / "tests/e2e/application_note.py", *args],
                          stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE)

    def next_key_frame(self, player):
        os.set_blocking(player.stdout.fileno(), False)
        received = []

        def whole_line():
            self.assertIsNone(player.poll())
            received.append(player.stdout.buffer.read() or b"")
            return received[-1].endswith(b"\n")

        self.until(whole_line)
        return b"".join(received).decode().strip()

    def read_glass(self):
        """What a person would read, from the lit pairs and the pin table alone."""
        names = {self.pins[f"SEG{seg}"][com] for seg, com in self.audio.lit()}

        def digit(number):
            strokes = "".join(s for s in "abcdefg" if f"{number}{s}" in names)
            marks = [mark for part, mark in (("dp", "."), ("colon", ":")) if f"{number}{part}" in names]
            return GLYPHS.get(strokes, f"<{strokes}>") + "".join(marks)

        legends = " ".join(sorted(name for name in names if name[:1].isalpha()))
        return "|".join(["".join(map(digit, range(1, 5))), "".join(map(digit, range(5, 10))), legends])

    def expect(self, name, phases):
        """The example stands still, so only these phases may show, and each must."""
        seen = set()

        def all_seen():
            seen.add(self.read_glass())
            self.assertLessEqual(seen, set(phases), name)
            return seen == set(phases)

        self.until(all_seen, name)
        self.assertEqual(self.audio["Blink"], 1 if name == "all blinking" else 0, name)

    def test_all_five_steps_and_then_the_first_again(self):
        self.assertEqual(self.audio["Chip"], "ht16c21")
        player = self.play("--step", "--loop", "--speed", "1000")
        for name, *phases in SELF_TEST + CLOCK_AND_ALARMS + IPOD + TUNER + MP3 + SELF_TEST[:1]:
            self.assertEqual(self.next_key_frame(player), name)
            self.expect(name, phases)
            print(file=player.stdin, flush=True)

    def test_it_ends_by_itself_and_uncovers_the_content(self):
        self.audio.SetText("info", "12345")
        player = self.play("--speed", "1000")
        self.assertEqual((player.communicate(timeout=4 * PATIENCE), player.returncode), (("", ""), 0))
        self.until(lambda: self.read_glass() == "    |12345|")

    def test_stopping_it_in_the_self_test_leaves_no_blinking(self):
        player = self.play("--step", "--speed", "1000")
        self.next_key_frame(player)
        print(file=player.stdin, flush=True)
        self.assertEqual(self.next_key_frame(player), "all blinking")
        player.send_signal(signal.SIGTERM)
        self.assertEqual(player.wait(PATIENCE), 0)
        self.until(lambda: not self.audio.lit())
        self.assertEqual(self.audio["Blink"], 0)

    def test_a_wrong_display_is_one_line_of_error(self):
        player = self.play("--display", "video")
        self.assertRegex(player.communicate(timeout=PATIENCE)[1],
                         r"\Aapplication_note.py: there is no display .*video.*\n\Z")
        self.assertEqual(player.returncode, 1)
