# SPDX-License-Identifier: MIT
"""The verbs show, watch, snapshot and panels, in pipes and on terminals."""

import json
import os
import re
import signal
import subprocess
import termios
import time
import tomllib
import tty
from pathlib import Path
from xml.etree import ElementTree

import dbus.lowlevel
from fake_kernel import FakeKernel
from harness import BUILD, METER, PATIENCE, SERVICE, SOURCE, Case

SVG = "{http://www.w3.org/2000/svg}"
HOME = "\x1b[H"
ESCAPES = re.compile(r"\x1b\[[0-9;]*[mHJK]")
LIBRARY = sorted(path.stem for path in (SOURCE / "panels").glob("*.toml"))

RADIO = '[display.radio]\npanel = "wifi-disp"\nsimulate = true\n'
REAL_RADIO = '[display.radio]\npanel = "wifi-disp"\ni2c = { bus = 1 }\nrefresh_ms = 50\n'

COUNTING = """\
╭────────────────────────────────────────────╮
│ battery ■■·                                │
│     ╻  ╺━━━┓  ╺━━━┓  ╻   ╻  ┏━━━╸  ┏━━━╸   │
│     ┃      ┃      ┃  ┃   ┃  ┃      ┃       │
│     ┃  ┏━━━┛  ╺━━━┫  ┗━━━┫  ┗━━━┓  ┣━━━┓   │
│     ┃  ┃          ┃      ┃      ┃  ┃   ┃   │
│     ╹  ┗━━━╸  ╺━━━┛●     ╹  ╺━━━┛  ┗━━━┛   │
╰────────────────────────────────────────────╯
"""
STROKES = "╻╹╺╸┃━"


def widest(text):
    return max(len(line) for line in ESCAPES.sub("", text).splitlines())


def lit(facts):
    return {tuple(pair) for pair in facts["lit"]}


class Running:
    """A run of lcdctl whose output goes to a pipe or, given a size, to a terminal."""

    def __init__(self, case, *args, size=None, env=None):
        self.case, self.received = case, b""
        self.fd, far = os.openpty() if size else os.pipe()
        case.addCleanup(self.hang_up)
        os.set_blocking(self.fd, False)
        if size:
            tty.setraw(far)
            termios.tcsetwinsize(far, size)
        self.process = case.spawn_lcdctl(*args, stdout=far,
                                         env={**case.env, "TERM": "xterm", **(env or {})})
        os.close(far)

    def hang_up(self):
        if self.fd is not None:
            os.close(self.fd)
        self.fd = None

    def output(self):
        try:
            while block := os.read(self.fd, 65536):
                self.received += block
        except OSError:  # Nothing yet, or a terminal that lcdctl has left.
            pass
        return self.received.decode(errors="ignore")

    def finish(self):
        self.case.until(lambda: (self.output(), self.process.poll())[1] is not None)
        self.case.assertEqual((self.process.returncode, self.process.stderr.read()), (0, ""))
        return self.output()

    def screens(self):
        """Each whole repainting of the terminal."""
        return [part for part in self.output().split(HOME) if part.endswith("\x1b[J")]

    def until_screen(self, condition):
        return self.case.until(lambda: [s for s in self.screens()[-1:] if condition(s)])[0]

    def reports(self):
        """Each whole line of --json."""
        return [json.loads(line) for line in self.output().split("\n")[:-1]]

    def until_report(self, **wanted):
        return self.case.until(
            lambda: [r for r in self.reports()[-1:] if r == r | wanted], wanted)[0]


class Show(Case):
    def setUp(self):
        super().setUp()
        self.meter = self.start(METER + RADIO)
        self.meter.Update({"main": {"text": "123.456"}, "battery": {"level": 0.67}})

    def on_terminal(self, columns=80, **env):
        return Running(self, "show", size=(24, columns), env=env).finish()

    def test_a_pipe_gets_the_glass_without_escape_sequences(self):
        self.assertEqual(self.lcdctl("show", env={"TERM": "xterm"}).stdout, COUNTING)

    def test_a_terminal_gets_color_unless_it_declines(self):
        self.assertIn("\x1b[48;5;", self.on_terminal())
        self.assertIn("\x1b[48;5;", self.on_terminal(NO_COLOR=""))
        self.assertEqual(self.on_terminal(NO_COLOR="1"), COUNTING)
        self.assertEqual(self.on_terminal(TERM="dumb"), COUNTING)

    def test_a_locale_without_utf8_gets_ascii(self):
        drawn = self.lcdctl("show", env={"LC_ALL": "C"}).stdout
        self.assertTrue(drawn.isascii(), drawn)
        self.assertIn("battery ##.", drawn)
        self.assertEqual(self.lcdctl("show", env={"LANG": "xx_YY.utf8"}).stdout, COUNTING)

    def test_a_narrow_terminal_shrinks_and_then_wraps_but_loses_no_digit(self):
        self.meter.SetText("", "888888")
        for columns, height in (45, 8), (30, 8), (20, 13):
            with self.subTest(columns):
                drawn = self.on_terminal(columns, NO_COLOR="1")
                self.assertLessEqual(widest(drawn), columns)
                self.assertEqual((drawn.count("┏"), drawn.count("\n")), (6, height), drawn)
                self.assertEqual(self.lcdctl("show", env={"COLUMNS": str(columns)}).stdout, drawn)

    def test_json_has_the_text_the_icons_and_the_pairs(self):
        facts = self.json("show")
        self.assertEqual(lit(facts), self.meter.lit())
        del facts["lit"]
        self.assertEqual(facts, {"name": "meter", "online": True, "problem": "", "power": True,
                                 "blink": 0, "text": {"main": "123.456"},
                                 "icons": ["battery1", "battery2"]})

    def test_it_draws_the_pairs_and_not_the_text(self):
        self.meter.SetText("", "     1")
        self.meter.SetSegments([(0, 3, True), (20, 1, True)])
        drawn = self.lcdctl("show").stdout
        self.assertIn("╺━━━┓   │", drawn)
        self.assertTrue(drawn.endswith("╯\nalso driven: SEG20 COM1\n"), drawn)

    def test_a_display_that_is_off_is_dark_and_says_so(self):
        self.lcdctl("power", "off")
        self.until(lambda: not self.meter.lit())
        drawn = self.lcdctl("show").stdout
        self.assertFalse(set(drawn) & set(STROKES), drawn)
        self.assertTrue(drawn.endswith("╯\nmeter is switched off\n"), drawn)
        self.assertIn("meter is switched off", self.lcdctl("snapshot", "off.svg").stderr)

    def test_a_full_disk_is_an_error(self):
        with open("/dev/full", "w") as full:
            process = self.spawn_lcdctl("show", stdout=full)
        self.assertEqual(process.wait(PATIENCE), 1)
        self.assertIn("cannot write the output: No space left", process.stderr.read())


class Chips(Case):
    def test_pixels_that_the_chip_forces_are_drawn(self):
        display = self.start('[display.d]\npanel = "mke-bu9796"\nsimulate = true\n')
        display.SetText("", "1.8.8.8.8")
        everything = self.lcdctl("show").stdout
        display.SetText("", "7")
        seven = self.lcdctl("show").stdout
        self.lcdctl("pixels", "on")
        self.until(lambda: self.lcdctl("show").stdout.startswith(everything))
        self.lcdctl("pixels", "normal")
        self.until(lambda: self.lcdctl("show").stdout == seven)

    def test_a_display_without_a_panel_is_a_grid_of_pins(self):
        display = self.start('[display.d]\nchip = "ht16c21"\nsimulate = true\n')
        display.SetSegments([(2, 1, True)])
        self.assertIn("│ COM1  ·  ·  ■  · ", self.lcdctl("show").stdout)

    def test_a_real_display_is_followed_through_unplugging(self):
        kernel = self.enterContext(FakeKernel(BUILD / "lib/libfake_kernel.so"))
        chip = kernel.i2c(1).attach("ht16c21")
        radio = self.start(REAL_RADIO, env=kernel.environment(self.env))
        watch = Running(self, "--json", "watch")
        radio.SetText("", "12.345")
        self.until(lambda: chip.glass() and [lit(r) for r in watch.reports()[-1:]] == [chip.glass()])
        shown = watch.reports()[-1]

        chip.unplug()
        self.assertIn("0x38", watch.until_report(online=False)["problem"])
        self.assertIn("╯\nradio is offline: ", self.lcdctl("show").stdout)
        chip.plug()
        watch.until_report(**shown)
        self.stop()


class Watch(Case):
    def setUp(self):
        super().setUp()
        self.meter = self.start(METER + RADIO)

    def watch_json(self, *args):
        watch = Running(self, "--json", *args, "watch")
        watch.until_report(online=True)
        return watch

    def watch_screen(self, size=(24, 80), **env):
        watch = Running(self, "watch", size=size, env=env)
        self.until(watch.screens)
        return watch

    def calls(self):
        """A list that until() fills with the member of each call to the daemon."""
        seen = []

        def note(_connection, message):
            if isinstance(message, dbus.lowlevel.MethodCallMessage):
                seen.append(message.get_member())
            return dbus.lowlevel.HANDLER_RESULT_HANDLED

        monitor = self.connect()
        monitor.call_blocking("org.freedesktop.DBus", "/org/freedesktop/DBus",
                              "org.freedesktop.DBus.Monitoring", "BecomeMonitor", "asu",
                              ([f"type='method_call',destination='{SERVICE}'"], 0))
        monitor.add_message_filter(note)
        return seen

    def test_signals_alone_bring_every_change(self):
        watch = self.watch_json()
        calls = self.calls()
        texts = [f"{n:6}" for n in range(20)]
        for text in texts:
            self.meter.SetText("", text)
            watch.until_report(text={"main": text})
        self.meter.Clear()
        self.until(lambda: "Clear" in calls)
        self.assertEqual(calls, ["SetText"] * len(texts) + ["Clear"])

    def test_it_sleeps_while_nothing_changes(self):
        watch = self.watch_screen()

        def effort():
            status = Path(f"/proc/{watch.process.pid}/status").read_text()
            return re.findall(r"State:.*|ctxt_switches:.*", status)

        def slept():
            before = effort()
            time.sleep(1.1)
            return "sleeping" in before[0] and effort() == before

        self.until(slept)
        self.assertEqual(len(watch.screens()), 1)

    def test_it_ignores_other_displays(self):
        watch = self.watch_json("-d", "radio")
        self.meter.SetText("", "111111")
        self.display("radio").SetText("", "22222")
        watch.until_report(text={"main": "22222"})
        self.assertEqual({r["text"]["main"].strip() for r in watch.reports()}, {"", "22222"})

    def test_a_pipe_gets_plain_pictures_until_its_reader_leaves(self):
        watch = Running(self, "watch")
        self.until(watch.output)
        self.meter.Update({"main": {"text": "123.456"}, "battery": {"level": 0.67}})
        self.until(lambda: watch.output().endswith("╯\n\n" + COUNTING + "\n"))
        self.assertNotIn("\x1b", watch.output())
        watch.hang_up()
        self.assertEqual(watch.process.wait(PATIENCE), 0)

    def test_a_terminal_is_repainted_in_place_with_or_without_color(self):
        plain, colored = self.watch_screen(NO_COLOR="1"), self.watch_screen()
        self.meter.Update({"main": {"text": "123.456"}, "battery": {"level": 0.67}})
        plain.until_screen(lambda screen: ESCAPES.sub("", screen) == COUNTING)
        self.assertNotRegex(plain.output(), r"\x1b\[[0-9;]*m")
        self.assertIn("\x1b[48;5;", colored.until_screen(lambda screen: "●" in screen))

    def test_it_follows_the_size_of_the_terminal(self):
        watch = self.watch_screen()
        self.assertEqual(widest(watch.screens()[0]), 46)
        termios.tcsetwinsize(watch.fd, (6, 20))
        watch.process.send_signal(signal.SIGWINCH)
        screen = watch.until_screen(lambda screen: widest(screen) < 20)
        self.assertEqual(screen.count("\n"), 5)

    def test_a_terminal_that_fell_behind_skips_to_the_present(self):
        watch = self.watch_screen(NO_COLOR="1")
        watch.process.send_signal(signal.SIGSTOP)
        self.assertTrue(os.WIFSTOPPED(os.waitpid(watch.process.pid, os.WUNTRACED)[1]))
        for number in range(20):
            self.meter.SetNumber("", number, 0)
        self.meter.Update({"main": {"text": "123.456"}, "battery": {"level": 0.67}})
        self.until(lambda: self.lcdctl("show").stdout == COUNTING)
        watch.process.send_signal(signal.SIGCONT)
        watch.until_screen(lambda screen: ESCAPES.sub("", screen) == COUNTING)
        self.assertLessEqual(len(watch.screens()), 4)

    def test_it_blinks_whether_the_daemon_or_the_chip_does_it(self):
        for name in "meter", "radio":
            with self.subTest(name):
                display = self.display(name)
                display.SetText("", "8")
                eight = display.lit()
                display["Blink"] = 2.0
                watch = self.watch_json("-d", name)

                def phases():
                    return "".join({0: "-", len(eight): "8"}[len(r["lit"])] for r in watch.reports())

                self.until(lambda: "8-8" in phases())
                display["Blink"] = 0.0
                watch.until_report(blink=0, lit=sorted(map(list, eight)))

    def test_it_outlives_the_daemon(self):
        watch = self.watch_json()
        for text, ending in ("111111", signal.SIGTERM), ("222222", signal.SIGKILL):
            self.stop(ending)
            watch.until_report(online=False, problem="seglcdd is not running", lit=[])
            self.start().SetText("", text)
            watch.until_report(online=True, text={"main": text})

    def test_it_follows_a_reload_that_changes_the_glass(self):
        watch = self.watch_screen()
        self.write("seglcd.toml", METER.replace("pdc-6x1", "sonoff-elite"))
        self.manager.Reload()
        self.meter.SetIcon("celsius", True)
        self.assertNotIn("battery", watch.until_screen(lambda screen: "°C" in screen))

    def test_it_follows_a_display_that_goes_and_returns_and_a_new_default(self):
        named, default = self.watch_json("-d", "meter"), self.watch_json()
        self.write("seglcd.toml", RADIO)
        self.manager.Reload()
        named.until_report(name="meter", online=False)
        self.display().SetText("", "11111")
        default.until_report(name="radio", online=True, text={"main": "11111"})

        self.write("seglcd.toml", METER + RADIO)
        self.manager.Reload()
        self.meter.SetText("", "222222")
        for watch in named, default:
            watch.until_report(name="meter", online=True, text={"main": "222222"})

    def test_it_fails_without_its_display_or_its_bus(self):
        self.assertIn("there is no display", self.lcdctl("-d", "metre", "watch", status=1).stderr)
        watch = self.watch_json()
        self.stop()
        self.assertIn("seglcdd is not running", self.lcdctl("watch", status=1).stderr)
        self.broker.terminate()
        self.assertEqual(watch.process.wait(PATIENCE), 1)
        self.assertIn("stay on the bus", watch.process.stderr.read())


class Snapshot(Case):
    def test_a_file_and_standard_output_get_the_same_svg(self):
        self.start(METER).SetText("", "   1.7 ")
        result = self.lcdctl("snapshot", "glass.SVG")
        self.assertEqual((result.stdout, result.stderr), ("", ""))
        svg = (self.dir / "glass.SVG").read_text()
        self.assertEqual(self.lcdctl("snapshot", "-").stdout, svg)

        root = ElementTree.fromstring(svg)
        self.assertEqual(root.findtext(f"{SVG}title"), "meter: 1.7")
        shapes = [root.find(f".//*[@id='{group}']/{SVG}path").get("d").count("z")
                  for group in ("lit", "unlit")]
        self.assertEqual(shapes, [6, 42])

    def test_a_failure_names_its_cause_and_keeps_the_old_file(self):
        self.start(METER)
        self.assertIn("must end in .svg", self.lcdctl("snapshot", "seglcd.toml", status=2).stderr)
        self.assertEqual(self.config.read_text(), METER)
        self.assertIn("cannot write no/a.svg: No such file",
                      self.lcdctl("snapshot", "no/a.svg", status=1).stderr)
        old = self.write("old.svg", "old")
        self.stop()
        self.lcdctl("snapshot", old, status=1)
        self.assertEqual(old.read_text(), "old")

    def test_text_and_names_stay_text(self):
        self.write("glass.toml", """
            chip = "ht16c24"
            commons = 16
            field = [{ name = "<i>", columns = "SEG12..SEG70", rows = "COM0..COM15" }]
            [pins]
            SEG71 = ["</text><a>&", "", "", "", "", "", "", "", "", "", "", "", "", "", "", ""]
        """)
        display = self.start('[display.d]\npanel = "glass.toml"\nsimulate = true\n')
        display.SetIcon("</text><a>&", True)
        display.SetText("", '<b>&"\n\x1b[2J\x07\x9b')

        root = ElementTree.fromstring(self.lcdctl("snapshot", "-").stdout)
        self.assertIn('<b>&"', root.findtext(f"{SVG}title"))
        self.assertEqual([text.text for text in root.iter(f"{SVG}text")], ["</TEXT><A>&"])
        self.assertLessEqual({element.tag.removeprefix(SVG) for element in root.iter()},
                             set("svg title defs linearGradient stop g path rect text use".split()))

        drawn = Running(self, "show", size=(24, 80), env={"NO_COLOR": "1"}).finish()
        self.assertIn("[</text><a>&]", drawn)
        line = self.lcdctl("--json", "show").stdout
        self.assertEqual(json.loads(line)["text"], {"<i>": display.text()})
        for output in drawn, line, root.findtext(f"{SVG}title"):
            self.assertNotRegex(output, "[\x00-\x09\x0b-\x1f\x7f-\x9f]")

    def test_the_pictures_of_the_docs_are_what_the_product_makes(self):
        subprocess.run([SOURCE / "scripts/gallery", self.dir / "images"], check=True,
                       env={**self.env, "SEGLCD_BUILD": str(BUILD)}, timeout=10 * PATIENCE)
        names = sorted(os.listdir(self.dir / "images"))
        # test_cookbook.py makes the others.
        self.assertEqual(sorted(name for name in os.listdir(SOURCE / "docs/images")
                                if not name.startswith("cookbook-")), names)
        page = (SOURCE / "docs/panels.md").read_text()
        for name in LIBRARY:
            self.assertIn(f"{name}.svg", names)
            self.assertIn(f"images/{name}.svg", page)

        for name in names:
            with self.subTest(name, cure="run scripts/gallery"):
                made, kept = (re.split(r"(\d+\.?\d*)", (folder / "images" / name).read_text())
                              for folder in (self.dir, SOURCE / "docs"))
                self.assertTrue(made[::2] == kept[::2])
                # Another processor may round a coordinate the other way.
                self.assertLess(max(abs(float(a) - float(b))
                                    for a, b in zip(made[1::2], kept[1::2])), 0.11)


class Panels(Case):
    def setUp(self):
        super().setUp()
        self.env |= {"DBUS_SYSTEM_BUS_ADDRESS": f"unix:path={self.dir}/none",
                     "DBUS_SESSION_BUS_ADDRESS": f"unix:path={self.dir}/none",
                     "XDG_CONFIG_HOME": str(self.dir)}

    def test_it_lists_the_library_without_a_bus(self):
        head, *rows = (line.split(maxsplit=2)
                       for line in self.lcdctl("--user", "panels").stdout.splitlines())
        self.assertEqual(head, ["NAME", "CHIP", "DESCRIPTION"])
        files = {name: tomllib.loads((SOURCE / f"panels/{name}.toml").read_text())
                 for name in LIBRARY}
        self.assertEqual(rows, [[name, f["chip"], f["description"]] for name, f in files.items()])

    def test_json_describes_fields_bars_and_icons(self):
        template = next(p for p in self.json("--user", "panels") if p["name"] == "template")
        self.assertEqual(template["fields"], [{"name": "reading", "digits": 4},
                                              {"name": "mode", "digits": 1},
                                              {"name": "graph", "columns": 20, "rows": 4}])
        self.assertEqual(template["bars"], ["battery"])
        self.assertIn("alarm", template["icons"])

    def test_own_files_come_first_and_a_broken_one_hides_no_other(self):
        self.write("seglcd/panels/PDC-6X1.toml",
                   'description = "Mine\\u001b[2J"\n[pins]\nSEG0 = ["a", "b", "c", "d"]\n')
        self.write("seglcd/panels/bad.toml", '[pins]\nSEG0 = ["1z", "", "", ""]\n')
        result = self.lcdctl("--user", "panels")
        self.assertRegex(result.stdout, r"\npdc-6x1 +- +Mine")
        self.assertRegex(result.stdout, r"\nbad +- +\(broken\)\n")
        self.assertNotIn("\x1b", result.stdout)
        self.assertEqual(result.stdout.count("\n"), len(LIBRARY) + 2)
        self.assertIn("bad.toml:2: ", result.stderr)

    def test_a_directory_that_cannot_be_read_hides_no_other(self):
        own = self.write("seglcd/panels/mine.toml", "").parent
        own.chmod(0)
        self.addCleanup(own.chmod, 0o755)
        result = self.lcdctl("--user", "--no-legend", "panels")
        self.assertEqual([row.split()[0] for row in result.stdout.splitlines()], LIBRARY)
        self.assertRegex(result.stderr, "warning: .*seglcd/panels: .*Permission denied")

    def test_an_installed_lcdctl_finds_its_own_library_even_when_moved(self):
        for part in "cli", "lib":
            subprocess.run(["cmake", "--install", BUILD / part], check=True, capture_output=True,
                           env={**os.environ, "DESTDIR": str(self.dir / "staged")})
        moved = (self.dir / "staged").rename(self.dir / "moved").resolve()
        listed = json.loads(subprocess.run([*moved.rglob("bin/lcdctl"), "--user", "--json", "panels"],
                                           env=self.env, check=True, capture_output=True).stdout)
        self.assertEqual([panel["name"] for panel in listed], LIBRARY)
        for panel in listed:
            self.assertTrue(Path(panel["path"]).is_relative_to(moved), panel["path"])

    def test_it_refuses_another_host(self):
        # With no ssh in PATH, not even a faulty lcdctl could connect.
        result = self.lcdctl("-H", "pi.invalid", "panels", status=2, env={"PATH": str(self.dir)})
        self.assertIn("files of this machine", result.stderr)
