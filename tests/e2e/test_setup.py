# SPDX-License-Identifier: MIT
"""lcdctl detect and lcdctl setup on the fake kernel, run by the daemon's own user."""

import errno
import itertools
import random
import signal
import subprocess
import tomllib

from board import METER, RADIO, BoardCase
from harness import BUILD, OTHER, PATIENCE, SOURCE, STRANGER, needs_two_users, vector
from person import Person, module, wiring

ON_GPIO = {"connected": "gpio", "wired like this": "y", "Which chip": "ht1621"}
GIVEN = ("--panel", "pdc-6x1", "--gpio", "17,27,22")


class SetupCase(BoardCase):
    def boot(self, config=""):
        self.launch(config)
        self.bed.wait_for_daemon()

    def setup(self, *args, **options):
        return self.lcdctl("setup", *args, user=None, **options)

    def person(self, chip, truth, knows, *args):
        return Person(self, ["setup", *args], chip.glass, truth, knows, user=None)

    def files(self):
        """Each config and panel file, with its text."""
        found = [*self.dir.glob("*.toml"), *self.dir.glob("*.d/*"), *self.dir.glob("panels/*")]
        return {str(path.relative_to(self.dir)): path.read_text() for path in found}

    def table(self, name="lcd"):
        return tomllib.loads(self.files()[f"seglcd.toml.d/{name}.toml"])["display"][name]

    def running(self):
        return {display["name"]: display["panel"] for display in self.json("list")}


class Detect(SetupCase):
    def test_lists_what_answers_and_sends_no_data(self):
        self.i2c.attach("ht16c21")
        self.i2c.attach("ht16c24")
        self.i2c.attach("ht9b92")
        self.i2c.own(0x3E)
        self.boot(RADIO + "refresh_ms = 0\n")
        self.kernel.trace()
        output = self.lcdctl("detect", user=None).stdout
        self.assertEqual({(event.address, event.size) for event in self.kernel.events()},
                         {(0x39, 1), (0x3D, 1), (0x3F, 1)})
        self.assertIn("  0x38 is the display radio\n  0x3d answers; it may be ht16c24\n"
                      "  0x3e belongs to a kernel driver\n/dev/gpiochip0   pinctrl-bcm2711\n", output)
        self.assertIn("SPI is off", output)
        self.assertNotIn("I2C is off", output)
        self.assertEqual(self.json("detect", user=None)[0]["addresses"][1],
                         {"address": 0x3D, "state": "present", "display": "", "chips": ["ht16c24"]})

    def test_adapters_without_a_quick_write_and_a_stuck_bus(self):
        self.kernel.i2c(2, quick=False).attach("ht9b92")
        self.kernel.i2c(3, quick=False, smbus_only=True).attach("ht9b92")
        self.i2c.fail(errno.ETIMEDOUT)
        self.boot()
        stuck, plain, smbus, _ = self.json("detect", user=None)
        self.assertIn("look for a short", stuck["problem"])
        self.assertEqual([(found["address"], found["state"]) for found in plain["addresses"]],
                         [(0x3E, "present")])
        self.assertEqual({found["state"] for found in smbus["addresses"]}, {"unknown"})
        self.refused("InvalidArgs", "not an I2C bus", self.manager.ProbeI2c, "/dev/null")

    def test_says_how_to_enable_the_bus_of_the_header(self):
        self.i2c.remove()
        self.kernel.i2c(20)
        self.boot()
        self.assertIn("do_i2c 0", self.lcdctl("detect", user=None).stdout)
        self.assertIn("do_i2c 0", self.setup("--i2c", "1", status=1).stderr)
        self.assertIn("do_spi 0", self.setup(input="spi\n", status=1).stderr)

    @needs_two_users
    def test_only_root_may(self):
        self.boot()
        for user, verb in itertools.product((OTHER, STRANGER), ("detect", "setup")):
            self.assertIn("only root may", self.lcdctl(verb, user=user, status=1).stderr)
        for call in (["ProbeI2c", "s", "/dev/i2c-1"], ["TryDisplay", "ss", "simulate = true", ""]):
            busctl = self.spawn(["busctl", "call", "org.seglcd1", "/org/seglcd1", "org.seglcd1.Manager",
                                 *call], user=OTHER, stderr=subprocess.PIPE)
            self.assertIn("Access denied", busctl.stderr.read())
        self.assertEqual(self.i2c.opens(), 0)


class DropIns(SetupCase):
    def test_are_read_in_order_after_the_main_file(self):
        for name in "ba":
            self.write(f"seglcd.toml.d/{name}.toml", f'[display.{name}]\nchip = "ht1621"\nsimulate = true\n')
        self.write("seglcd.toml.d/a.toml~", "not read")
        self.boot('[display.z]\npanel = "pdc-6x1"\nsimulate = true\n')
        self.assertEqual(list(self.running()), ["z", "a", "b"])
        self.assertIn("matrix-60x16", self.lcdctl("-d", "a", "text", "HI", status=1).stderr)
        self.write("seglcd.toml.d/c.toml", '\n[display.Z]\nchip = "ht1621"\nsimulate = true\n')
        self.assertIn(f'c.toml:2: the display "z" is also in {self.config}',
                      self.lcdctl("reload", user=None, status=1).stderr)


class WithOptions(SetupCase):
    def test_asks_nothing_and_starts_a_clock(self):
        chip = self.attach_meter()
        self.boot()
        output = self.setup(*GIVEN).stdout
        self.assertNotIn(">", output)
        self.assertIn("marked 5 V", output)
        self.assertIn("could not be reloaded", output)
        self.assertEqual(self.table(), {"chip": "ht1621", "panel": "pdc-6x1",
                                        "gpio": {"cs": 17, "wr": 27, "data": 22}})
        self.lcdctl("text", "123456")
        self.shows(chip, vector("pdc-6x1", "123456"))
        self.spawn([BUILD / "bin/seglcd-feed", "--config", self.dir / "feed.toml.d/lcd.toml"],
                   stderr=subprocess.DEVNULL)
        self.until(lambda: self.display().text() != "123456")
        self.assertRegex(self.display().text(), r"\d\d.\d\d")

    def test_each_kind_of_wiring_and_running_again(self):
        self.attach_meter()
        self.kernel.spi(0, 1).attach("ht1621")
        self.i2c.attach("ht16c21")
        self.boot()
        for _ in range(2):
            self.setup(*GIVEN)
            self.setup("--panel", "pdc-6x1", "--spi", "0.1")
            self.setup("--panel", "wifi-disp", "--i2c", "1")
        self.setup("--panel", "LCM0844", "--gpio", "GPIO17, 27, 22")
        self.setup("--panel", "lcm59011", "--spi", "0.1", "--name", "LCD2")
        self.assertEqual(self.running(), {"lcd": "lcm0844", "lcd2": "lcm59011", "lcd3": "wifi-disp"})
        self.assertIn("the display lcd is wired there", self.setup(*GIVEN, "--name", "hall", status=1).stderr)
        self.assertEqual([name for name in self.files() if "feed" in name], ["feed.toml.d/lcd.toml"])

    def test_leaves_the_files_of_the_user_alone(self):
        self.write("feed.toml.d/mine.toml", '[[page]]\nshow.main = { text = "HI" }\n')
        self.write("panels/second.toml", "# mine\n")
        glass = self.write("home/glass.toml", (SOURCE / "panels/pdc-6x1.toml").read_text())
        self.boot(METER)
        before = self.files()
        self.assertIn("choose another --name", self.setup(*GIVEN, "--name", "meter", status=1).stderr)
        self.assertIn("line 17 is used twice", self.setup("--panel", glass, *GIVEN[2:], status=1).stderr)
        self.assertEqual(self.files(), before)

        second = ("--name", "second", "--panel", glass, "--gpio", "5,6,13")
        self.setup(*second)
        self.setup(*second)
        after = self.files()
        self.assertEqual(after.pop("panels/second-2.toml"), glass.read_text())
        self.write("seglcd.toml.d/second.toml", after.pop("seglcd.toml.d/second.toml") + 'text = "HI"\n')
        self.assertEqual(after, before)
        self.assertIn("choose another --name", self.setup(*second, status=1).stderr)
        self.assertEqual(self.table("second")["text"], "HI")

    def test_a_signal_while_the_chip_is_tried_changes_nothing(self):
        self.i2c.attach("ht16c21")
        del self.env["SEGLCD_WRITE_TIMEOUT"]
        self.boot()
        self.i2c.hang(200, error=0)
        for sig in (signal.SIGINT, signal.SIGKILL):
            process = self.spawn_lcdctl("setup", "--panel", "wifi-disp", "--i2c", "1", user=None)
            self.until(lambda: self.manager["Displays"])
            process.send_signal(sig)
            self.assertEqual(process.wait(PATIENCE), -sig if sig == signal.SIGKILL else 1)
            self.assertEqual(self.files(), {"seglcd.toml": ""})
            self.until(lambda: not self.manager["Displays"])
        self.i2c.heal()

    def test_the_clock_fits_the_glass_that_replaces_another(self):
        self.attach_meter()
        self.i2c.attach("ht16c24")
        self.i2c.attach("pcf85176")
        self.boot()
        for panel, wired, keys in (("sonoff-elite", GIVEN[2:], {"clock": "%H%M"}),
                                   ("lcm0844", GIVEN[2:], {"clock": "%Hh%M"}),
                                   ("pcf85176-t1t2", ("--i2c", "1"), {"target": "time", "clock": "%H:%M"}),
                                   ("matrix-60x16", ("--i2c", "1"), {"clock": "%H:%M", "size": 2})):
            output = self.setup("--panel", panel, "--name", "lcd", *wired, *["--chip", "ht1621"] * ("--gpio" in wired))
            entries = self.dir / "feed.toml.d/lcd.toml"
            self.assertEqual(tomllib.loads(entries.read_text())["show"][0], {"display": "lcd", "for": "10s", **keys})
        self.assertIn("must not tie it to VDD", output.stdout)

    def test_sends_nothing_while_two_addresses_fit(self):
        self.i2c.attach("ht16c21")
        self.i2c.attach("pcf85176", address=0x39)
        self.boot()
        self.kernel.trace()
        args = ("--panel", "pcf85176-2row", "--i2c", "1")
        self.assertIn("Which one is the display?", self.setup(*args, status=1).stdout)
        self.assertEqual({event.size for event in self.kernel.events()}, {1})
        self.setup(*args, input="2\n")
        self.lcdctl("power", "off")
        self.setup(*args, "--name", "lcd")
        self.assertEqual((self.table()["i2c"]["address"], self.display()["Power"]), (0x39, True))

    def test_refuses_what_cannot_work(self):
        self.gpio.hold(5, "relay")
        self.boot()
        for args, status, words in [
            ("--gpio 17,27", 2, "three different"),
            ("--gpio 17,17,22", 2, "three different"),
            ("--gpio pin11,pin13,pin15", 2, "so write 17"),
            ("--spi 0", 2, "BUS.CS"),
            ("--spi 0.0 --i2c 1", 2, "only one of"),
            ("--name ../x", 2, "--name takes"),
            ("--chip ssd1306", 2, "unknown chip"),
            ("--panel pdc-6x1 --i2c 1", 2, "takes --gpio or --spi"),
            ("--panel wifi-disp --spi 0.0", 2, "takes --i2c"),
            ("--panel pdc6x1", 1, 'did you mean "pdc-6x1"'),
            ("--panel wifi-disp --i2c 1", 1, "no free ht16c21 answers"),
            ("--panel wifi-disp --i2c 7", 1, "only 1"),
            ("--panel dm8ba10 --chip ht1621 --gpio 17,27,22", 1, "at most 4 commons"),
            ("--panel pdc-6x1 --gpio 5,6,13", 1, "relay"),
            ("--panel pdc-6x1 --gpio 2,3,4", 1, "SDA of I2C bus 1, which is enabled"),
            ("", 1, "stopped"),
        ]:
            with self.subTest(args):
                self.assertIn(words, self.setup(*args.split(), status=status).stderr)
        self.assertEqual(self.files(), {"seglcd.toml": ""})
        self.until(lambda: not self.manager["Displays"])


class WithQuestions(SetupCase):
    def test_from_nothing_to_a_library_module(self):
        chip = self.attach_meter()
        self.boot()
        person = self.person(chip, module("pdc-6x1"), ON_GPIO).play()
        self.assertEqual(person.ends(0), "")
        self.assertIn("CS       GPIO17    11", person.transcript)
        self.assertIn("even if it is marked 5 V", person.transcript)
        self.assertLessEqual(max(len(line) for line in person.transcript.splitlines() if "/tmp" not in line), 80)
        self.assertEqual(self.running(), {"lcd": "pdc-6x1"})
        self.assertFalse((self.dir / "setup.progress").exists())
        self.assertEqual([path.name for path in self.dir.glob("*/lcdctl-setup*")], [])

        second = self.gpio.attach("ht1621", cs=5, wr=6, data=13)
        self.person(second, module("lcm59011"), {"Which display": "1", **ON_GPIO}).play().ends(0)
        self.person(chip, module("lcm0844"), {"Which display": "lcd", **ON_GPIO}).play().ends(0)
        self.assertEqual(self.running(), {"lcd": "lcm0844", "lcd2": "lcm59011"})

    def test_recognises_every_module_in_eight_answers(self):
        self.boot()
        chips = {}
        for path in sorted(SOURCE.glob("panels/*.toml")):
            panel = tomllib.loads(path.read_text())
            if path.stem == "template" or "pins" not in panel:
                continue
            kind = panel["chip"]
            if kind not in chips and kind.startswith(("ht162", "tm", "vk")):
                chips[kind] = self.kernel.spi(0, len(chips)).attach(kind), ["--spi", f"0.{len(chips)}"]
            elif kind not in chips:
                chips[kind] = self.kernel.i2c(10 + len(chips)).attach(kind), ["--i2c", f"{10 + len(chips)}"]
            chip, wired = chips[kind]
            with self.subTest(path.stem):
                person = self.person(chip, wiring(path), {"VLCD": "internal"},
                                     "--name", "lcd", "--chip", kind, *wired).play()
                person.ends(0)
                self.assertEqual(self.running(), {"lcd": path.stem})
                self.assertLessEqual(person.typed, 8)
        self.assertGreater(len(chips), 8)

    def test_a_library_module_is_offered_even_after_a_slip(self):
        chip = self.attach_meter()
        self.boot()
        knows = {**ON_GPIO, "How many digits": [5, 6], "look good": "y", "a few patterns": "y"}
        self.person(chip, module("pdc-6x1"), knows).play().ends(0)
        self.assertEqual(self.running(), {"lcd": "pdc-6x1"})
        self.assertEqual([name for name in self.files() if "panels" in name], [])

    def test_an_answer_that_ends_the_setup_is_asked_for_again(self):
        self.i2c.attach("ht16c24")
        self.boot()
        self.assertIn("not wired as", self.setup("--i2c", "1", input="ht16c24a\ninternal\ny\nn\n", status=1).stderr)
        self.assertIn("a border", self.setup("--i2c", "1", input="y\ny\n").stdout)
        self.assertEqual(self.running(), {"lcd": "matrix-60x16"})

    def test_finds_each_order_of_three_wires(self):
        self.boot()
        for number, order in enumerate(itertools.permutations(range(3))):
            lines = [30 + 3 * number + offset for offset in range(3)]
            wired = dict(zip(("cs", "wr", "data"), (lines[index] for index in order)))
            chip = self.gpio.attach("ht1621", **wired)
            knows = {**ON_GPIO, "wired like this": ",".join(map(str, lines))}
            for panel in ([], ["--panel", "pdc-6x1"]):
                chip.power_cycle()
                self.person(chip, module("pdc-6x1"), knows, "--name", "lcd", *panel).play().ends(0)
                self.assertEqual(self.table()["gpio"], wired)
                self.lcdctl("text", "123456")
                self.shows(chip, vector("pdc-6x1", "123456"))
                self.lcdctl("clear")
            chip.violations()  # The wrong orders break the protocol.

    def test_a_glass_that_stays_blank_gets_advice(self):
        self.boot()
        output = self.setup("--chip", "ht1621", "--gpio", "17,27,22", input="n\n" * 6 + "y\n", status=1).stdout
        self.assertEqual(output.count("Trying order"), 5)
        self.assertIn("Check VCC and GND", output)

    def test_a_refused_line_can_be_taken_back_and_shared_lines_keep_their_jobs(self):
        self.attach_meter()
        self.gpio.hold(6, "relay")
        self.boot()
        self.setup(*GIVEN)
        output = self.setup("--name", "second", "--chip", "ht1621", status=1,
                            input="gpio\n6,27,22\nundo\n5,27,22\nn\n").stdout
        self.assertRegex(output, "(?s)cannot be lit.*relay.*Took back.*Check VCC and GND")
        self.assertNotIn("Trying order", output)

    def test_tunes_and_maps_a_stranger_and_never_guesses_vlcd(self):
        chip = self.i2c.attach("ht16c21")
        truth = module("wifi-disp")
        places = [pair for pair in truth if truth[pair].startswith("2")]
        truth |= dict(zip(places, random.Random(1).sample([truth[pair] for pair in places], len(places))))
        self.boot()
        self.kernel.trace()
        knows = {"connected": "1", "Which chip": "ht16c21", "VLCD": "internal",
                 "a few patterns": "y", "look good": ["c", "c", "b", "-", "-", "+", "h", "y"]}
        person = self.person(chip, truth, knows).play("Where does the VLCD")
        self.assertIn("A sensor or an OLED", person.transcript)
        self.assertIn("marked 5 V", person.transcript)
        for guess in ("", "y", "all"):
            self.assertIn("Where does the VLCD", person.type(guess))
        self.assertEqual({event.size for event in self.kernel.events()}, {1})

        person.play("8 commons, bias 1/4")
        self.assertEqual((chip.state().commons, chip.state().bias), (8, 4))
        person.play().ends(0)
        self.assertEqual(self.table(), {"chip": "ht16c21", "panel": "lcd", "vlcd": "internal",
                                        "contrast": 14, "i2c": {"bus": 1, "address": 0x38}})
        self.assertEqual(wiring(self.dir / "panels/lcd.toml"), truth)
        self.assertEqual((chip.state().commons, chip.state().bias, self.display()["Contrast"]), (4, 4, 14))

    def test_offers_the_matrix_for_an_ht16c24(self):
        chip = self.i2c.attach("ht16c24")
        self.boot()
        knows = {"Which chip": "ht16c24a", "VLCD": "internal", "60 by 16": "y", "a border": "y"}
        person = self.person(chip, {}, knows, "--i2c", "1").play("a border")
        self.assertLess({(12, 0), (71, 15), (19, 7)}, chip.glass())
        self.assertNotIn((20, 8), chip.glass())
        person.play().ends(0)
        self.assertEqual(self.running(), {"lcd": "matrix-60x16"})
        self.assertIn("copy that file without the column",
                      self.setup("--i2c", "1", input="ht16c24\nresistor\n", status=1).stdout)

    def test_asks_for_the_gpio_chip_of_another_board(self):
        self.gpio.remove()
        self.kernel.gpio(1, "bank-a")
        chip = self.kernel.gpio(2, "bank-b").attach("ht1621", cs=1, wr=2, data=3)
        self.boot()
        knows = {"connected": "gpio", "Which GPIO lines": "1 2 3", "Which GPIO chip": "2"}
        person = self.person(chip, module("pdc-6x1"), knows, "--panel", "pdc-6x1").play()
        self.assertNotIn("Header pin", person.transcript)
        self.assertEqual(self.table()["gpio"], {"chip": "bank-b", "cs": 1, "wr": 2, "data": 3})

    def test_a_signal_at_any_question_changes_nothing_and_keeps_the_answers(self):
        chip = self.attach_meter()
        self.boot()
        self.setup("--panel", "lcm0844", *GIVEN[2:])
        self.lcdctl("text", "123")
        before, shown = self.files(), self.until(chip.glass)
        knows = {"Go on": "y", "Which display": "lcd", **ON_GPIO}
        for number, sig in enumerate(itertools.cycle((signal.SIGINT, signal.SIGKILL, signal.SIGHUP)), 1):
            person = self.person(chip, module("pdc-6x1"), knows).play(f"[{number}]")
            self.assertEqual(person.typed, int(number > 1))
            if "Wrote" in person.type(person.answer()):
                break
            person.process.send_signal(sig)
            person.ends(-sig if sig == signal.SIGKILL else 1)
            self.assertEqual(self.files(), before)
            self.shows(chip, shown)
            self.assertEqual(self.running(), {"lcd": "lcm0844"})
        self.assertGreater(number, 8)
        person.ends(0)
        self.assertEqual(self.running(), {"lcd": "pdc-6x1"})

    def test_undo_ends_the_trial_and_a_second_setup_is_refused(self):
        chip = self.attach_meter()
        self.boot()
        person = self.person(chip, module("pdc-6x1"), ON_GPIO).play("How many digits")
        self.assertIn("another lcdctl setup", self.setup(*GIVEN, status=1).stderr)
        self.assertIn("Which chip", person.type("undo"))
        self.assertEqual(self.running(), {})
        person.play().ends(0)
