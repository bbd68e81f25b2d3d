# SPDX-License-Identifier: MIT
"""Commands, states and alerts, over the real mosquitto."""

import json
import signal

import board
import dbus
from harness import LAYER, METER, Proxy
from mqtt_case import BASE, CONTROL, DIMMER, ROWS, MqttCase, show


class Commands(MqttCase):
    def test_each_command_changes_the_display_and_its_state(self):
        self.attach_meter()
        meter = self.start(board.METER + "backlight = 18\n" + DIMMER)
        self.start_control()
        for path, payload, state, read, value in [
            ("meter/text/main", "HELLO", "HELLO", meter.text, "HELLO "),
            ("meter/text/main", "", "", meter.text, "      "),
            ("meter/icon/battery1", "on", "ON", lambda: len(meter.lit()), 1),
            ("meter/icon/battery1", "Off", "OFF", lambda: len(meter.lit()), 0),
            ("meter/bar/battery", "60", "67", lambda: len(meter.lit()), 2),
            ("meter/blink", "0.5", "0.5", lambda: meter["Blink"], 0.5),
            ("meter/blink", "off", "off", lambda: meter["Blink"], 0),
            ("meter/backlight", "OFF", "OFF", lambda: meter["Backlight"], False),
            ("meter/power", "OFF", "OFF", lambda: meter["Power"], False),
            ("dimmer/contrast", "7.0", "7", lambda: self.display("dimmer")["Contrast"], 7),
        ]:
            with self.subTest(path=path, payload=payload):
                self.command(path, payload)
                self.state(path, state)
                self.until(lambda: read() == value, value)
                self.assertEqual(self.mosquitto.retained().get(f"{BASE}/{path}", ""), state)

    def test_a_bad_command_changes_nothing_and_is_logged(self):
        meter = self.start(METER + DIMMER)
        self.lcdctl("text", "KEEP")
        self.lcdctl("icon", "battery1", "on")
        self.start_control()
        before = self.mosquitto.retained()
        for path, payload, words in [
            ("meter/power", "maybe\n\x1b[2J", r'"maybe\x0a\x1b[2J" is neither ON nor OFF'),
            ("meter/bar/battery", "101", "not from 0 to 100"),
            ("meter/text/main", b"\xff", "UTF-8"),
            ("meter/text/main", "x" * 5000, "limit of 4096"),
            ("meter/text/mian", "x", 'did you mean "main"'),
            ("meter/text/battery1", "", "is not a field"),
            ("metre/power", "OFF", 'no display "metre"'),
            ("meter/backlight", "OFF", "backlight"),
            ("dimmer/contrast", "16", "not from 0 to 15"),
            ("meter/contrast", "1", "has no contrast control"),
        ]:
            with self.subTest(path=path):
                self.command(path, payload)
                self.feed.logs(words)
        self.assertEqual(self.mosquitto.retained(), before)
        self.assertEqual(meter.text(), "KEEP  ")

    def test_bad_commands_are_logged_at_a_limited_rate(self):
        self.start(METER)
        self.start_control()
        for number in range(500):
            self.client.paho.publish(f"{BASE}/meter/power/set", number)
        self.command("meter/text/main", "END")
        self.state("meter/text/main", "END")
        self.assertEqual(self.feed.log().count("ignoring"), 10)

    def test_what_the_broker_replays_is_ignored(self):
        meter = self.start(METER)
        for topic in (f"{BASE}/meter/text/main/set", f"{BASE}/meter/alert", "seglcd/all/alert"):
            self.client.publish(topic, "OLD", retain=True)
        self.start_control()
        self.feed.logs("three refusals", lambda log: log.count("it is retained") == 3)
        self.assertEqual(meter.lit(), set())
        self.client.publish(f"{BASE}/meter/text/main/set", "NEW", retain=True)
        self.reads(meter, "NEW")

    def test_a_target_that_a_show_fills_takes_no_command(self):
        rows = self.start(ROWS)
        self.start_control(shows='[[show]]\ntext = "A"\n')
        self.command("rows/text/top", "B")
        self.feed.logs('a [[show]] fills "top"')
        self.command("rows/text/bottom", "C")
        self.state("rows/text/bottom", "C")
        self.assertEqual(list(rows["BaseContent"]), ["bottom"])
        self.assertEqual(self.client.payloads(f"{BASE}/rows/text/top"), [])

    def test_nor_does_an_icon_that_a_show_lights(self):
        self.start(ROWS)
        self.start_control(shows='[[show]]\ntext = "A"\nicons = ["celsius"]\n')
        self.command("rows/icon/celsius", "ON")
        self.feed.logs('a [[show]] fills "celsius"')

    def test_a_display_that_hangs_holds_up_no_other_and_gets_the_last_command(self):
        self.i2c.attach("ht16c21")
        self.write("glass.toml", 'format = 1\nchip = "ht16c21"\ncommons = 4\nbias = "1/3"\n[pins]\n'
                   'SEG0 = ["1f", "1g", "1e", "1d"]\nSEG1 = ["1a", "1b", "1c", ""]\n')
        self.start('[display.slow]\npanel = "glass.toml"\nvlcd = "internal"\ni2c = { bus = 1 }\n' + METER,
                   {"SEGLCD_WRITE_TIMEOUT": None})
        self.start_control()
        self.i2c.hang(1000)
        # At a quarter of a second each, these would outlast the test's patience.
        for number in range(2000):
            self.client.paho.publish(f"{BASE}/slow/text/main/set", number)
        self.command("meter/text/main", "FAST")
        self.reads(self.display("meter"), "FAST")
        self.state("slow/text/main", "1999")
        self.i2c.heal()


class States(MqttCase):
    def test_they_follow_every_change_of_the_base_content_and_no_frame(self):
        meter = self.start(METER)
        self.start_control()
        for words, state in [(["number", "21.50"], "21.50"), (["number", "nan"], "--"),
                             (["number", "-7 °C"], "-7°C"), (["number", "1" * 20], "1" * 20),
                             (["clock", "%S"], "%S"), (["text", "A LONG TEXT"], "A LONG TEXT")]:
            self.lcdctl(*words)
            self.state("meter/text/main", state)
        meter.Update({"main": {"scroll_ms": dbus.UInt32(10)}})

        seen = len(self.client.messages)
        frames = self.changes(meter, "Text")
        self.until(lambda: len(frames) > 5)
        meter.layer().SetText("", "COVER")
        self.lcdctl("power", "off")
        self.state("meter/power", "OFF")
        self.assertEqual([m.topic for m in self.client.messages[seen:]], [f"{BASE}/meter/power"])

    def test_the_display_s_status_follows_the_hardware_and_the_daemon(self):
        chip = self.i2c.attach("ht16c21")
        self.start(board.bare("ht16c21", more=board.BRISK))
        self.start_control()
        self.state("ht16c21/status", "online")
        chip.unplug()
        self.state("ht16c21/status", "offline")
        chip.plug()
        self.state("ht16c21/status", "online")
        for sig in (signal.SIGTERM, signal.SIGKILL):
            self.stop(sig)
            self.state("ht16c21/status", "offline")
            self.start()
            self.state("ht16c21/status", "online")

    def test_the_feed_s_status_is_offline_however_it_ends(self):
        self.start(METER)
        for sig in (signal.SIGTERM, signal.SIGKILL):
            self.start_control()
            self.feed.stop(sig)
            self.state("status", "offline")
            self.assertEqual(self.mosquitto.retained()[f"{BASE}/status"], "offline")

    def test_a_text_that_was_cleared_while_the_feed_was_away_is_not_left_retained(self):
        self.start(METER)
        self.lcdctl("text", "OLD")
        self.start_control()
        self.feed.stop()
        self.state("status", "offline")
        self.lcdctl("clear")
        self.start_control()
        self.assertNotIn(f"{BASE}/meter/text/main", self.mosquitto.retained())

    def test_two_feeds_on_one_topic_both_say_so(self):
        self.start(METER)
        self.start_control()
        self.assertNotIn("another", self.feed.log())
        second = self.another_feed().write(CONTROL).start()
        for feed in (self.feed, second):
            feed.logs(f'another seglcd-feed uses the topic "{BASE}"')
        second.stop()
        self.until(lambda: self.client.payloads(f"{BASE}/status")[-2:] == ["offline", "online"])
        self.assertEqual(len(self.client.payloads(f"{BASE}/feed")), 3)


class Alerts(MqttCase):
    def alert(self, topic=f"{BASE}/meter/alert", **keys):
        self.client.publish(topic, json.dumps(keys))

    def layers(self, display):
        return [(layer["Priority"], layer["TimeoutMs"])
                for layer in (Proxy(self.bus, path, LAYER) for path in display["Layers"])
                if layer["Name"].startswith("alert")]

    def test_text_covers_a_reading_for_ten_seconds(self):
        meter = self.start(METER)
        self.client.publish("t", "21.5", retain=True)
        self.start_control(shows=show("t"))
        self.reads(meter, "21.5")
        self.client.publish(f"{BASE}/meter/alert", "DOOR")
        self.reads(meter, "DOOR")
        self.assertEqual(self.layers(meter), [(10, 10000)])
        self.alert(text="SHORT", **{"for": "200ms"})
        self.reads(meter, "21.5")

    def test_the_fleet_s_topic_reaches_every_display_that_has_a_field(self):
        self.start(DIMMER + METER + ROWS)
        self.feed.write('alert_topic = "house/alert"\n').start()
        self.publish_until_read("house/alert", '{"text": "HELP", "tone": 2000}', self.display("meter"), "HELP")
        self.reads(self.display("rows"), "HELP", "top")
        # The broker may be quicker than the daemon at the start.
        lines = [line for line in self.feed.log().splitlines() if "has yet to answer" not in line]
        self.assertEqual(len(lines), 2, lines)
        self.client.sync()
        self.assertEqual({message.topic for message in self.client.messages}, {"house/alert"})

    def test_a_lower_priority_waits_below_and_empty_text_ends_an_alert(self):
        meter = self.start(METER)
        self.start_control()
        self.alert(text="FIRE", priority=20, **{"for": "1h"})
        self.alert(text="DOOR", **{"for": "1h"})
        self.until(lambda: len(self.layers(meter)) == 2)
        self.assertEqual(meter.text(), "FIRE  ")
        self.alert(text="", priority=20)
        self.reads(meter, "DOOR")

    def test_text_that_scrolls_gets_a_whole_pass(self):
        meter = self.start(METER)
        self.start_control()
        self.alert(text="0123456789" * 10, **{"for": "1s"})
        self.until(lambda: self.layers(meter))
        # A rest at either end, and 93 steps between.
        self.assertEqual(self.layers(meter), [(10, 2000 + 93 * 300)])

    def test_it_blinks_and_sounds_and_the_next_does_neither(self):
        chip = self.attach_meter()
        meter = self.start(board.METER)
        self.start_control()
        self.assertNotEqual(chip.state().tone_hz, 2000)
        self.alert(text="DOOR", blink=2, tone=2000, **{"for": "1h"})
        self.until(lambda: chip.state().tone_hz == 2000)
        self.assertEqual(meter["VisibleContent"]["main"]["blink"], 2)
        self.alert(text="CALM", **{"for": "1h"})
        self.reads(meter, "CALM")
        self.assertNotIn("blink", meter["VisibleContent"]["main"])

    def test_a_chip_with_no_buzzer_skips_the_tone(self):
        radio = self.start('[display.radio]\npanel = "wifi-disp"\nsimulate = true\n')
        self.start_control()
        self.alert(f"{BASE}/radio/alert", text="12", tone=2000)
        self.reads(radio, "12")
        self.command("radio/power", "OFF")
        self.state("radio/power", "OFF")
        self.assertNotIn("failed", self.feed.log())

    def test_a_bad_alert_leaves_the_one_that_shows(self):
        meter = self.start(METER)
        self.start_control()
        self.alert(text="DOOR", **{"for": "1h"})
        self.client.publish(f"{BASE}/meter/alert", '{"text": "FIRE"')
        self.alert(text="FIRE", blink=3, **{"for": "1s"})
        self.feed.logs("not valid JSON")
        self.feed.logs("cannot blink at 3 Hz")
        self.reads(meter, "DOOR")
        self.assertEqual(self.layers(meter), [(10, 3600000)])

    def test_alerts_work_after_the_daemon_restarts_and_none_is_kept_for_it(self):
        self.start(METER)
        self.start_control()
        self.stop()
        self.state("meter/status", "offline")
        self.alert(text="LATE")
        self.feed.logs("ignoring")
        meter = self.start()
        self.state("meter/status", "online")
        self.assertEqual(meter["Layers"], [])
        self.alert(text="DOOR")
        self.reads(meter, "DOOR")
