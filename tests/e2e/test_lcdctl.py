# SPDX-License-Identifier: MIT
"""lcdctl's command line, against simulated displays."""

import json
import os
import re
import shlex
import signal
import subprocess

from harness import BUILD, METER, OTHER, PATIENCE, Case, needs_two_users, vector

RADIO = '[display.radio]\npanel = "wifi-disp"\nsimulate = true\nbacklight = 18\n'


class Drawing(Case):
    def setUp(self):
        super().setUp()
        self.meter = self.start(METER + RADIO)

    def shown_after(self, *args, **options):
        result = self.lcdctl(*args, **options)
        self.assertEqual((result.stdout, result.stderr), ("", ""))
        return self.meter.text()

    def test_text_lights_the_pairs_that_the_published_driver_does(self):
        self.assertEqual(self.shown_after("text", "123.456"), "123.456")
        self.assertEqual(self.meter.lit(), vector("pdc-6x1", "123.456"))

    def test_each_display_has_its_own_content(self):
        self.lcdctl("text", "123456")
        self.lcdctl("-d", "Radio", "text", "12.345")
        self.assertEqual(self.display("radio").lit(), vector("wifi-disp", "12.345"))
        self.assertEqual(self.meter.lit(), vector("pdc-6x1", "123456"))

    def test_only_a_letter_after_the_dashes_makes_an_option(self):
        self.assertEqual(self.shown_after("number", "-5"), "    -5")
        self.assertEqual(self.shown_after("text", "--:--"), " --.-- ")
        self.assertEqual(self.shown_after("text", "--", "-f"), "-f    ")
        self.assertEqual(self.shown_after("text", "--", "--"), "--    ")
        self.assertEqual(self.shown_after("text", "[a b]"), "[a b] ")
        self.assertEqual(self.shown_after("text", ""), "      ")
        self.assertEqual(self.shown_after("text", "Hi", "--align=right", "-f", "", "-dmeter"), "    Hi")

    def test_number_keeps_the_decimals_that_were_typed(self):
        self.assertEqual(self.shown_after("number", "37.10"), "  37.10")
        self.assertEqual(self.shown_after("number", "--decimals", "1", "37.15"), "   37.2")
        self.assertEqual(self.shown_after("number", "--decimals", "-1", "37.10"), "   37.1")
        self.assertEqual(self.shown_after("number", "21,5\r", env={"LC_ALL": "de_DE.UTF-8"}), "   21.5")
        self.assertEqual(self.shown_after("number", "nan"), "------")

    def test_a_refusal_names_the_value_and_changes_nothing(self):
        self.lcdctl("text", "GOOD")
        for args, words in [
            (("number", "1,234"), '"1,234" is ambiguous'),
            (("number", "abc"), '"abc" is not a number'),
            (("text", b"caf\xe9"), "not valid UTF-8"),
            (("text", "x" * 4097), "limit of 4096"),
            (("text", "-f", "mian", "1"), 'did you mean "main"'),
            (("text", "--for", "1h", "-f", "nope", "1"), '"nope"'),
            (("segment", "--for", "1h", "32", "0", "on"), "no SEG32 COM0"),
            (("-d", "metre", "text", "1"), 'did you mean "meter"'),
            (("bar", "battery", "1.5"), "1.5"),
            (("blink", "3"), "3 Hz"),
            (("contrast", "3"), "resistor"),
            (("contrast",), "resistor"),
            (("-d", "radio", "contrast", "16"), "16"),
            (("backlight", "on"), "no backlight"),
            (("-d", "radio", "tone", "2000"), "no buzzer"),
            (("pixels", "on"), "all pixels"),
        ]:
            with self.subTest(args=args[:3]):
                self.assertIn(words, self.lcdctl(*args, status=1).stderr)
                self.assertEqual((self.meter.text(), self.meter["Layers"]), ("GOOD  ", []))

    def test_a_bad_command_line_exits_2(self):
        for args in [("txet",), ("text",), ("--loud", "text", "1"), ("power", "maybe"), ("-d",),
                     ("text", "--for", "soon", "1"), ("text", "--for", "0s", "1"), ("list", "--all"),
                     ("text", "--scroll", "9ms", "1"), ("clock", "--scroll", "61s"), ("number", "--pad", "-1", "1"),
                     ("number", "1", "2"), ("--json=long",), ("--user", "--system"), ("-d", "meter", "status", "radio"), ("help", "txet"),
                     ("text", "--align", "up", "1"), ("segment", "x", "0", "on"), ("contrast", "x")]:
            with self.subTest(args=args):
                self.assertIn("lcdctl --help", self.lcdctl(*args, status=2).stderr)
        self.assertIn('"--for" needs a value', self.lcdctl("text", "1", "--for", status=2).stderr)
        self.assertIn('did you mean "--priority"', self.lcdctl("text", "--priorty", "1", "A", status=2).stderr)

    def test_the_words_for_no_reading_show_dashes_and_fail(self):
        for word in "unavailable", "Unknown", "NULL", "none", "", " ", "°C", "unknown °C", "null%":
            with self.subTest(word):
                self.lcdctl("number", "21.5")
                self.assertIn("dashes", self.lcdctl("number", word, status=1).stderr)
                self.assertEqual(self.meter.text(), "------")
        for word in "-nan", "-inf", "1e999", "-nan°C":
            with self.subTest(word):
                self.lcdctl("number", "21.5")
                self.assertEqual(self.shown_after("number", word), "------")

    def test_no_reading_may_end_in_any_unit_that_a_reading_may(self):
        self.stop()
        gauge = self.start(METER.replace("pdc-6x1", "pcf85176-6digit"))
        for words in ["unknown mH2O"], [" mH2O"], ["--unit", "pcs", "null pcs"]:
            self.lcdctl("number", "1.5 mH2O")
            self.lcdctl("number", *words, status=1)
            self.assertEqual(gauge.text(), "------", words)
        self.assertIn("no layer is held", self.lcdctl("number", "--priority", "3", "none", status=1).stderr)

    def test_a_bar_with_no_reading_goes_dark(self):
        for word, status in ("unavailable", 2), ("%", 2), ("nan", 1), ("-inf%", 1):
            self.lcdctl("bar", "battery", "1")
            self.lcdctl("bar", "battery", word, status=status)
            self.assertEqual(self.meter.lit(), set())

    def test_text_that_outlasts_its_time_warns(self):
        self.assertIn("takes 2.3s to scroll by", self.lcdctl("text", "--for", "1s", "12345678").stderr)
        self.assertEqual(self.lcdctl("text", "--for", "3s", "12345678").stderr, "")

    def test_a_clock_format_without_a_percent_sign_warns(self):
        self.assertIn('"HH:MM" has no %', self.lcdctl("clock", "HH:MM").stderr)
        self.assertEqual(self.lcdctl("clock", "%H:%M").stderr, "")

    def test_scroll_takes_a_duration(self):
        for verb, words in ("text", "HELLO WORLD"), ("clock", "%A %B"):
            self.lcdctl(verb, "--scroll", "0.5sec", words)
            self.assertEqual(self.meter["BaseContent"]["main"]["scroll_ms"], 500)

    def test_reports_take_the_display_as_an_argument(self):
        for verb in "status", "show":
            self.assertEqual(self.json(verb, "Radio")["name"], "radio")
        self.assertEqual(json.loads(self.spawn_lcdctl("watch", "-j", "radio").stdout.readline())["name"], "radio")

    def test_the_options_of_systemctl(self):
        rows = self.lcdctl("--system", "--no-pager", "--no-legend", "list").stdout.splitlines()
        self.assertEqual([row.split()[0] for row in rows], ["meter", "radio"])
        for args, one_line in [(("-j", "status"), False), (("--json=short", "status"), True),
                               (("--json", "show"), True), (("--json=pretty", "show"), False)]:
            with self.subTest(args):
                output = self.lcdctl(*args).stdout
                self.assertEqual((json.loads(output)["name"], output.count("\n") == 1), ("meter", one_line))

    def test_status_has_the_whole_text_and_what_is_lit_and_blinks(self):
        for args in [("text", "HELLO WORLD"), ("icon", "battery1", "on"), ("blink", "battery1", "0.5")]:
            self.lcdctl(*args)
        self.until(lambda: (6, 0) not in self.meter.lit(), "the dark phase")
        status = self.lcdctl().stdout
        for row in 'from the text "HELLO WORLD"', "Lit: battery1\n", "Blinking: battery1 at 0.5 Hz\n":
            self.assertIn(row, status)
        facts = self.json()
        self.assertEqual((facts["content"]["main"]["text"], facts["lit_icons"], facts["blinking"]),
                         ("HELLO WORLD", ["battery1"], {"battery1": 0.5}))

    def test_status_says_where_content_comes_from(self):
        for args, words in (["clock", "%H"], 'from the clock "%H"'), (["number", "nan"], "no reading"):
            self.lcdctl(*args)
            self.assertIn(words, self.lcdctl().stdout)
        self.assertIn("Backlight: on", self.lcdctl("status", "radio").stdout)

    def test_drawing_on_a_display_that_is_off_warns_unless_quiet(self):
        self.assertEqual(self.lcdctl("power", "off").stderr, "")
        for args in ("text", "1"), ("segment", "0", "0", "on"), ("blink", "1"):
            self.assertIn("meter is switched off", self.lcdctl(*args).stderr)
        self.assertEqual(self.lcdctl("-q", "text", "2").stderr, "")

    def test_a_missing_point_is_told_what_the_glass_has(self):
        self.assertIn("digits 1 to 6, and the marks 3dp, 4dp, 5dp",
                      self.lcdctl("icon", "1dp", "on", status=1).stderr)

    def test_names_as_json(self):
        self.assertEqual(self.json("names", "bars"), ["battery"])

    def test_icons_bars_segments_and_clear(self):
        self.lcdctl("bar", "battery", "67%")
        self.assertEqual(self.meter.lit(), {(6, 0), (8, 0)})
        self.lcdctl("icon", "BATTERY1", "off")
        self.lcdctl("icon", "3dp", "on")
        self.lcdctl("segment", "SEG31", "3", "on")
        self.assertEqual(self.meter.lit(), {(8, 0), (4, 0), (31, 3)})
        self.lcdctl("clear", "battery")
        self.assertEqual(self.meter.lit(), {(4, 0), (31, 3)})
        self.lcdctl("clear")
        self.assertEqual(self.meter.lit(), set())

    def test_settings_show_in_status(self):
        for args in [("contrast", "12"), ("blink", "0.5"), ("backlight", "off"), ("text", "21°C")]:
            self.lcdctl("-d", "radio", *args)
        status = self.json("-d", "radio")
        self.assertEqual({key: status[key] for key in ("contrast", "vlcd_ratio", "blink", "backlight", "text")},
                         {"contrast": 12, "vlcd_ratio": 0.849, "blink": 0.5, "backlight": False,
                          "text": {"main": "21°C "}})
        self.assertIn("12 of 15 (VLCD = 0.849 x VDD)", self.lcdctl("-d", "radio", "status").stdout)
        self.assertEqual(self.lcdctl("-d", "radio", "contrast").stdout, "12\n")

    def test_list_keeps_the_order_of_the_config(self):
        self.assertEqual([(d["name"], d["chip"], d["default"]) for d in self.json("list")],
                         [("meter", "ht1621", True), ("radio", "ht16c21", False)])
        self.assertRegex(self.lcdctl("list").stdout, r"\nmeter +ht1621 +pdc-6x1 +online +simulated +\(default\)\n")

    def test_text_from_a_client_stays_text(self):
        self.lcdctl("text", '\x1b[2J"\\')
        self.assertEqual(self.json()["text"]["main"], '\ufffd[2J"\\')
        outputs = [self.lcdctl().stdout, self.lcdctl("icon", "\x1b[2J\u009b", "on", status=1).stderr,
                   self.lcdctl("\x1b[2J", status=2).stderr]
        self.assertNotRegex("".join(outputs), "[\x1b\u009b]")

    def test_text_in_the_log_stays_text(self):
        self.write("seglcd.toml", METER.replace("pdc-6x1", "\\u001b[2J\\u009b\\nforged"))
        self.daemon.send_signal(signal.SIGHUP)
        self.until(lambda: "forged" in self.log())
        self.assertRegex(self.log(), r"no panel .*\[2J.*forged")
        self.assertNotRegex(self.log(), "[\x1b\u009b]")

    def test_self_test_lights_each_part_and_gives_the_content_back(self):
        self.lcdctl("text", "1")
        frames = self.changes(self.meter, "Segments")
        steps = self.lcdctl("test", "--step", "1ms").stdout.splitlines()
        self.assertEqual(steps, ["all on", *(f"digit {n}" for n in range(1, 7)),
                                 *(f"icon battery{n}" for n in (1, 2, 3))])
        self.until(lambda: len(frames) == 11)
        self.assertEqual(frames[0], [15] * 32)
        self.assertEqual(frames[1], [0] * 10 + [14, 15] + [0] * 20)
        self.assertEqual(frames[7], [0] * 6 + [1] + [0] * 25)
        self.assertEqual(self.meter.lit(), {(10, 1), (10, 2)})


class Layers(Case):
    def setUp(self):
        super().setUp()
        self.meter = self.start(METER + 'text = "BASE"\n')

    def test_a_duration_ends_by_itself(self):
        texts = self.changes(self.meter, "Text")
        self.lcdctl("text", "--for", "1s", "HI")
        self.until(lambda: len(texts) == 2)
        self.assertEqual([text["main"] for text in texts], ["HI    ", "BASE  "])
        self.assertEqual(self.meter["Layers"], [])

    def test_a_repeated_command_renews_one_layer(self):
        for value in range(40):
            self.lcdctl("number", "--for", "1h", *(("-f", "MAIN") if value % 2 else ()), value)
        self.assertEqual((self.meter.text(), len(self.meter["Layers"])), ("    39", 1))
        self.lcdctl("clear")
        self.assertEqual(self.meter.text(), "    39")
        self.lcdctl("clear", "--all")
        self.assertEqual((self.meter.text(), self.meter["Layers"]), ("      ", []))

    def test_status_lists_each_layer(self):
        self.meter.layer("alarm", 10)
        self.lcdctl("text", "--for", "2h 30min", "--priority", "-1", "HI", user=None)
        self.assertRegex(self.lcdctl().stdout,
                         r'Layer: "alarm", owner \S+, priority 10, until it is closed\n'
                         r' *Layer: "lcdctl main at -1", owner \S+, priority -1, 2h (29|30)min.* left\n')
        facts = self.json()
        top, low = facts["layer_details"]
        self.assertEqual((facts["layers"], top["name"], top["uid"], top["priority"], top["left_ms"]),
                         (2, "alarm", os.geteuid(), 10, None))
        self.assertTrue(8_400_000 < low["left_ms"] <= 9_000_000, low)

    def test_only_a_drawing_under_a_layer_warns(self):
        self.meter.layer("alarm", 10).SetText("", "ALARM")
        for args in ("text", "1"), ("number", "--for", "1h", "1"), ("icon", "3dp", "on"), ("segment", "0", "1", "on"):
            self.assertRegex(self.lcdctl(*args).stderr, 'covered by the layer "alarm".*priority 10')
        for args in ("bar", "battery", "1"), ("text", "--for", "1h", "--priority", "10", "TOP"):
            self.assertEqual(self.lcdctl(*args).stderr, "")

    def test_a_priority_holds_until_interrupted(self):
        holder = self.spawn_lcdctl("text", "--priority", "-5", "HELD", stdin=subprocess.DEVNULL)
        self.until(lambda: self.meter.text() == "HELD  ")
        self.lcdctl("text", "--priority", "-6", "--for", "1h", "LOW")
        self.assertEqual(self.meter.text(), "HELD  ")
        holder.send_signal(signal.SIGINT)
        self.assertEqual(holder.wait(PATIENCE), 0)
        self.until(lambda: self.meter.text() == "LOW   ")

    def test_clear_all_ends_a_holder(self):
        holder = self.spawn_lcdctl("text", "--priority", "1", "HELD")
        self.until(lambda: self.meter.text() == "HELD  ")
        self.lcdctl("clear", "--all")
        self.assertEqual(holder.wait(PATIENCE), 0)

    def test_a_holder_draws_again_when_the_daemon_or_the_display_returns(self):
        holder = self.spawn_lcdctl("text", "--priority", "1", "HELD")
        for ending in signal.SIGTERM, signal.SIGKILL:
            self.until(lambda: self.meter.text() == "HELD  ")
            self.stop(ending)
            self.start()
        for config in RADIO, METER:
            self.write("seglcd.toml", config)
            self.manager.Reload()
        self.until(lambda: self.meter.text() == "HELD  ")
        self.assertEqual(self.meter["BaseContent"].get("main", {}).get("text", "BASE"), "BASE")
        self.lcdctl("clear", "--all")
        self.assertEqual(holder.wait(PATIENCE), 0)

    def test_blink_for_a_while_blinks_the_content_below(self):
        lit = self.meter.lit()
        self.lcdctl("blink", "--for", "1h", "2")
        self.until(lambda: not self.meter.lit())
        self.until(lambda: self.meter.lit() == lit)
        self.assertEqual(self.meter["Blink"], 0)

    @needs_two_users
    def test_clear_all_leaves_another_users_layer_unless_root_asks(self):
        self.lcdctl("text", "--for", "1h", "THEIRS", user=OTHER)
        self.assertIn("another user's layer stays", self.lcdctl("clear", "--all").stderr)
        self.assertEqual(self.meter.text(), "THEIRS")
        self.lcdctl("clear", "--all", user=0)
        self.assertEqual(self.meter["Layers"], [])


class Readings(Case):
    def setUp(self):
        super().setUp()
        self.meter = self.start(METER + '[display.elite]\npanel = "sonoff-elite"\nsimulate = true\n')

    def test_a_unit_is_spelled_and_zeros_fill(self):
        for args, shown in [(("21.5 °C",), " 21.5°C"), (("--unit", "°C", "-3"), "  -3°C"),
                            (("4", "°C"), "   4°C"), (("--pad", "3", "-7"), "  -007")]:
            self.lcdctl("number", *args)
            self.assertEqual(self.meter.text(), shown)
        for args in ("12abc",), ("--unit", "mW", "5MW"):
            self.lcdctl("number", *args, status=1)
            self.assertEqual(self.meter.text(), "  -007")

    def test_a_unit_lights_its_symbol_and_the_reports_have_it(self):
        self.lcdctl("-d", "elite", "number", "21.5°C")
        facts = self.json("status", "elite")
        field, content = next(iter(facts["content"].items()))
        self.assertEqual((facts["text"][field], facts["lit_icons"], content["unit"]), (" 21.5", ["celsius"], "°C"))
        self.assertIn("°C", facts["units"][field])
        self.assertIn("°C", self.json("-d", "elite", "names", "units"))
        self.assertEqual([p["units"] for p in self.json("panels") if p["name"] == "sonoff-elite"], [facts["units"]])
        self.assertIn("from the number 21.5 °C", self.lcdctl("status", "elite").stdout)

    def test_each_line_of_a_stream_has_its_own_unit(self):
        stream = self.spawn_lcdctl("number", "-")
        for line, shown in ("21.5°C", " 21.5°C"), ("7", "     7"):
            print(line, file=stream.stdin, flush=True)
            self.until(lambda: self.meter.text() == shown, shown)


class OwnGlass(Case):
    def start_with(self, pins):
        self.write("glass.toml", f'chip = "ht16c24"\ncommons = 4\n[pins]\n{pins}\n')
        return self.start('[display.d]\npanel = "glass.toml"\nsimulate = true\n')

    def test_points_and_the_colon_are_targets(self):
        display = self.start_with('SEG0 = ["1a", "1b", "1c", "1d"]\nSEG1 = ["1e", "1f", "1g", "1dp"]\n'
                                  'SEG2 = ["1colon", "mail", "", ""]')
        self.assertEqual(self.json("names", "targets"), ["mail", "main", "1dp", "1colon", "colon"])
        self.lcdctl("blink", "colon", "1")
        self.assertEqual(display["BaseContent"], {"1colon": {"blink": 1}})
        self.assertIn('did you mean "mail"', self.lcdctl("icon", "mains", "on", status=1).stderr)
        self.assertIn('did you mean "main"', self.lcdctl("text", "-f", "mails", "1", status=1).stderr)

    def test_any_icon_name_gives_valid_json(self):
        self.start_with('SEG0 = ["🔔", "a", "b", "c"]').SetIcon("🔔", True)
        self.assertEqual((self.json("show")["icons"], self.json()["lit_icons"]), (["🔔"], ["🔔"]))
        self.assertIn("🔔", self.json("names", "icons"))

    def test_every_verb_works_with_more_icons_than_a_call_may_hold(self):
        def cell(seg, com):
            return "+".join(f"i{seg}_{com}_{n}" for n in range(15))

        display = self.start_with("\n".join(
            f"SEG{seg} = {json.dumps([cell(seg, com) for com in range(4)])}" for seg in range(72)))
        self.assertEqual(len(self.json("names", "icons")), 4320)
        for args in [("icon", "i0_0_0", "on"), ("blink", "--for", "1h", "1"), ("icon", "--for", "1h", "i9_0_0", "on"),
                     ("icon", "i9_0_0", "off"), ("status",), ("list",), ("show",), ("snapshot", "-"),
                     ("names", "targets"), ("power", "on"), ("reset",)]:
            self.lcdctl(*args)
        self.assertEqual(len(self.json()["blinking"]), 4319)
        self.assertIn("lit", self.spawn_lcdctl("-j", "watch").stdout.readline())
        self.lcdctl("clear", "--all")
        self.assertEqual((display.lit(), display["Layers"]), (set(), []))


class WithoutADisplay(Case):
    def test_a_missing_daemon_gets_a_plain_message(self):
        self.assertEqual(self.lcdctl("text", "1", status=1).stderr,
                         "lcdctl: seglcdd is not running; start it with sudo systemctl start seglcd\n")

    def test_an_empty_config_runs_quietly_and_lcdctl_says_how_to_add_a_display(self):
        self.assertEqual(self.start("# nothing yet\n").path, "/")
        self.assertIn("/etc/seglcd/seglcd.toml", self.lcdctl("text", "1", status=1).stderr)
        self.assertEqual(self.json("list"), [])
        self.assertEqual(self.log(), "")

    def test_help_fits_a_screen(self):
        lines = self.lcdctl("--help").stdout.splitlines()
        self.assertLessEqual(max(map(len, lines)), 80)
        self.assertLessEqual(len(lines), 40)

    def test_each_program_gives_its_version_usage_and_options(self):
        self.start(METER)
        for program, option in ("lcdctl", "--quiet"), ("seglcdd", "--check"), ("seglcd-feed", "--once"):
            def output(argument):
                return subprocess.check_output([BUILD / "bin" / program, argument], env=self.env, text=True)

            self.assertEqual(output("--version"), f"{program} {self.manager['Version']}\n")
            self.assertRegex(output("--help"), rf"(?s)^Usage: {program} .*\n .*{option} +\w")
        self.assertRegex(self.lcdctl("help", "text").stdout, r"(?s)^Usage: lcdctl .*\n +--scroll.*no --for")

    def test_each_verb_has_help_with_an_example_that_is_well_formed(self):
        verbs = re.findall(r"(?m)^  ([a-z]+)", self.lcdctl("--help").stdout)
        self.assertIn("text", verbs)
        for verb in [*verbs, "names"]:
            with self.subTest(verb):
                text = self.lcdctl("help", verb).stdout
                self.assertEqual(self.lcdctl(verb, "--help").stdout, text)
                self.assertLessEqual(max(map(len, text.splitlines())), 80)
                example = shlex.split(text.partition("Example:\n  lcdctl ")[2])
                self.assertIn(verb, example)
                # With no daemon, only a wrong command line would exit 2.
                self.lcdctl(*example, status=0 if verb == "panels" else 1)
