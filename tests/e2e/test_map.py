# SPDX-License-Identifier: MIT
"""lcdctl map, played from the lit pairs of a simulated display and the words on the screen."""

import os
import re
import signal
import tomllib

from fake_kernel import FakeKernel
from harness import BUILD, PATIENCE, Case
from person import Person, module, wiring

BARE = '[display.meter]\nchip = "ht1621"\nsimulate = true\n'


class Mapper(Person):
    """Runs the wizard, and looks at a display to which a module of the library is wired."""

    def __init__(self, case, display, *args, glass="pdc-6x1", terminal=False, check="n"):
        super().__init__(case, ["map", "-o", "glass.toml", *args], display.lit, module(glass),
                         {"a few patterns": check}, terminal)


class Map(Case):
    def setUp(self):
        super().setUp()
        self.file = self.dir / "glass.toml"
        self.progress = self.dir / "glass.toml.progress"

    def assert_exact(self, person):
        self.assertEqual(person.ends(0), "")
        self.assertEqual(wiring(self.file), person.truth)
        self.assertFalse(self.progress.exists())

    def test_the_file_and_its_config_line_work_at_once(self):
        person = Mapper(self, self.start(BARE)).play()
        self.assert_exact(person)
        self.assertLessEqual(person.typed, 26)

        self.assertIn("[display.meter]", person.screen)
        self.write("seglcd.toml", BARE + re.search(r"panel = .*", person.screen)[0])
        self.lcdctl("reload", user=None)
        self.lcdctl("text", "71.7")
        self.lcdctl("bar", "battery", "0.67")
        self.assertEqual({person.truth[pair] for pair in self.display().lit()},
                         set("2a 2b 2c 3b 3c 3dp 4a 4b 4c battery1 battery2".split()))

    def test_a_library_panel_is_offered_after_the_first_digit(self):
        person = Mapper(self, self.start(BARE), check="y").play("match the library's pdc-6x1")
        self.assertLessEqual(person.typed, 9)
        self.assert_exact(person.play())
        self.assertIn('panel = "pdc-6x1"', person.screen)

    def test_a_glass_that_only_begins_like_a_library_panel_is_mapped(self):
        person = Mapper(self, self.start(BARE), check="y")
        person.truth[10, 0], person.truth[10, 1] = person.truth[10, 1], person.truth[10, 0]
        self.assert_exact(person.play())
        self.assertIn("So it is another glass", person.transcript)

    def test_an_irregular_glass_on_i2c_from_a_terminal(self):
        display = self.start('[display.kit]\nchip = "ht16c21"\nbias = "1/4"\nvlcd = "internal"\n'
                             'simulate = true\n')
        self.assert_exact(Mapper(self, display, glass="wifi-disp", terminal=True).play())
        header = tomllib.loads(self.file.read_text())
        self.assertEqual([header[key] for key in ("chip", "commons", "bias", "vlcd")],
                         ["ht16c21", 4, "1/4", "internal"])

        # The keys that the display needed without a panel may stay.
        self.write("seglcd.toml", self.config.read_text() + 'panel = "glass.toml"\n')
        self.lcdctl("reload", user=None)
        self.lcdctl("number", "1")
        self.assertEqual(self.display().lit(), {(2, 2), (2, 3)})

    def test_a_rotated_display_is_refused_with_the_cure(self):
        display = self.start(BARE + "rotate = 180\n")
        self.assertRegex(self.lcdctl("map", "-o", "glass.toml", status=1).stderr, "rotate = 180.*take that line out")
        self.assertEqual((display["Layers"], self.file.exists(), self.progress.exists()), ([], False, False))

    def test_a_bad_answer_is_explained_and_a_wrong_one_undone(self):
        person = Mapper(self, self.start(BARE)).play(until="SEG0 COM1")
        self.assertIn("there is no digit 9", person.type("9c"))
        self.assertIn("at most 200 bytes", person.type("x" * 5000))
        self.assertNotIn("\x1b", person.type("\x1b[2J"))
        self.assertIn("SEG0 COM2", person.type("1a"))
        self.assertIn('Took back "1a"', person.type("undo"))
        self.assertEqual(person.lit(), {(0, 1)})
        self.assert_exact(person.play())

    def test_it_goes_on_after_every_kind_of_interruption(self):
        display = self.start(BARE)
        for question, stop, status in (
                ("[3]", lambda process: process.stdin.close(), 1),
                ("[8]", lambda process: process.send_signal(signal.SIGINT), 1),
                ("[12]", lambda process: process.send_signal(signal.SIGHUP), 1),
                ("[16]", lambda process: process.kill(), -signal.SIGKILL)):
            person = Mapper(self, display).play(until=question)
            stop(person.process)
            self.assertEqual("glass.toml.progress" in person.ends(status), status == 1)
            self.assertFalse(self.file.exists())
        person = Mapper(self, display)
        self.assertIn("Going on after answer 15", person.screen)
        self.assertIn("[16]", person.screen)
        self.assert_exact(person.play())

    def test_it_replaces_a_file_only_when_told_to(self):
        display = self.start(BARE)
        self.write("glass.toml", "precious")
        for typed in ("", "n\n", "6\n5dp\n"):
            result = self.lcdctl("map", "-o", "glass.toml", input=typed, status=1)
            self.assertIn("left as it is", result.stderr)
        self.assertEqual(self.file.read_text(), "precious")

        person = Mapper(self, display)
        person.type("y")
        person.play(until="pattern right")
        self.assertEqual(self.file.read_text(), "precious")
        self.assert_exact(person.play())

    def test_a_file_that_appears_meanwhile_is_asked_about_too(self):
        display = self.start(BARE)
        person = Mapper(self, display).play(until="pattern right")
        self.write("glass.toml", "precious")
        self.assertIn("Replace it?", person.type("y"))
        person.type("n")
        person.ends(1)
        self.assertEqual(self.file.read_text(), "precious")
        self.assert_exact(Mapper(self, display, "--force"))

    def test_it_refuses_a_bad_place_before_the_first_question(self):
        self.start(BARE)
        self.assertIn("-o", self.lcdctl("map", status=2).stderr)
        self.write("notes.progress", "mine")
        for name, cause in (("run", "not a regular file"), ("nowhere/a.toml", "cannot write"),
                            ("notes", "notes.progress is in the way")):
            result = self.lcdctl("map", "-o", name, input="6\n", status=1)
            self.assertIn(cause, result.stderr)
            self.assertNotIn("How many", result.stdout)
        self.assertEqual((self.dir / "notes.progress").read_text(), "mine")

    def test_a_closed_input_is_refused(self):
        self.start(BARE)
        process = self.spawn_lcdctl("map", "-o", "glass.toml", preexec_fn=lambda: os.close(0))
        self.assertEqual(process.wait(PATIENCE), 1)
        self.assertIn("standard input, which is closed", process.stderr.read())

    def test_answers_for_another_display_are_neither_used_nor_lost(self):
        self.start(BARE + '[display.kit]\nchip = "ht16c21"\nsimulate = true\n')
        self.lcdctl("map", "-o", "glass.toml", input="6\n5dp", status=1)
        saved = self.progress.read_text()
        self.assertIn("5dp", saved)
        result = self.lcdctl("-d", "kit", "map", "-o", "glass.toml", input="6\n", status=1)
        self.assertIn("another display", result.stderr)
        self.assertEqual(self.progress.read_text(), saved)

    def test_content_power_and_blinking_come_back(self):
        display = self.start(BARE)
        display.SetSegments([(20, 2, True)])
        display["Blink"], display["Power"] = 1.0, False
        person = Mapper(self, display).play(until="SEG0 COM0")
        self.assertEqual((display["Power"], display["Blink"], display.lit()), (True, 0, {(0, 0)}))

        person.process.send_signal(signal.SIGINT)
        person.ends(1)
        self.assertEqual((display["Power"], display["Blink"], display["Layers"]), (False, 1, []))
        display["Blink"], display["Power"] = 0.0, True
        self.until(lambda: display.lit() == {(20, 2)})

    def test_an_answer_about_a_glass_that_went_dark_is_dropped(self):
        display = self.start(BARE)
        person = Mapper(self, display).play(until="SEG0 COM1")
        display["Power"] = False
        person.type("none")
        self.assertIn("switched the display off", person.ends(1))

        person = Mapper(self, display)
        self.assertIn("SEG0 COM1", person.screen)
        self.stop()
        display = self.start()
        person.type("none")
        self.assertIn("seglcdd restarted", person.ends(1))
        self.assertIn("SEG0 COM1", Mapper(self, display).screen)

    def test_an_offline_display_is_refused_with_its_problem(self):
        kernel = self.enterContext(FakeKernel(BUILD / "lib/libfake_kernel.so"))
        kernel.i2c(1)
        display = self.start('[display.kit]\nchip = "ht16c21"\nvlcd = "internal"\ni2c = { bus = 1 }\n',
                             env=kernel.environment(self.env))
        result = self.lcdctl("map", "-o", "glass.toml", status=1)
        self.assertIn(f"offline: {display['Problem']}", result.stderr)
        self.assertIn("0x38", result.stderr)
        self.assertFalse(self.progress.exists())
