# SPDX-License-Identifier: MIT
"""The source `mqtt`, over the real mosquitto."""

import signal
import time
from pathlib import Path

from harness import METER
from mqtt_case import CONTROL, ROWS, MqttCase, show


class Publishers(MqttCase):
    def test_zigbee2mqtt_fills_two_targets_from_one_topic(self):
        rows = self.start(ROWS)
        self.feed.write(shows=show("zigbee2mqtt/garden", 'json = "temperature"')
                        + show("zigbee2mqtt/garden", 'json = "humidity"\ntarget = "bottom"')).start()
        self.dashes(rows, "top")
        self.publish_until_read("zigbee2mqtt/garden", '{"battery":97,"humidity":48,"temperature":21.5}',
                                rows, "21.5", "top")
        self.reads(rows, "48", "bottom")

        self.client.publish("zigbee2mqtt/garden", '{"humidity":50}')
        self.reads(rows, "50", "bottom")
        self.assertEqual(rows.text("top").strip(), "21.5")
        self.client.publish("zigbee2mqtt/garden", '{"humidity":51,"temperature":null}')
        self.dashes(rows, "top")

    def test_tasmota(self):
        meter = self.start(METER)
        self.feed.write(shows=show("tele/plug/SENSOR", 'json = "ENERGY.Power[1]"\n'
                                   'availability = "tele/plug/LWT"')).start()
        self.publish_until_read("tele/plug/SENSOR",
                                '{"Time":"2025-01-01T10:00:00","ENERGY":{"Power":[12,340]}}', meter, "340")
        self.client.publish("tele/plug/LWT", "Offline")
        self.dashes(meter)
        self.client.publish("tele/plug/LWT", "Online")
        self.reads(meter, "340")

    def test_statestream(self):
        meter = self.start(METER)
        self.client.publish("ha/sensor/t/state", "21.5", retain=True)
        self.feed.write(shows=show("ha/sensor/t/state")).start()
        for nothing in ("unavailable", "unknown", ""):
            self.reads(meter, "21.5")
            self.client.publish("ha/sensor/t/state", nothing, retain=True)
            self.dashes(meter)
            self.client.publish("ha/sensor/t/state", "21.5", retain=True)

    def test_the_last_of_a_flood_shows(self):
        meter = self.start(METER)
        self.feed.write(shows=show("t")).start()
        self.publish_until_read("t", "1", meter, "1")
        for number in range(3000):
            self.client.paho.publish("t", number)
        self.reads(meter, "2999")

    def test_a_payload_past_the_limit_is_refused(self):
        meter = self.start(METER)
        self.feed.write(shows=show("t")).start()
        self.publish_until_read("t", "1", meter, "1")
        self.client.publish("t", "2" + " " * 2**20)
        self.feed.logs("limit")
        self.dashes(meter)

    def test_a_message_far_past_the_limit_never_reaches_the_feed(self):
        def bytes_read():
            return int(Path(f"/proc/{self.feed.process.pid}/io").read_text().split()[1])

        meter = self.start(METER)
        self.feed.write(shows=show("t")).start()
        self.publish_until_read("t", "1", meter, "1")
        before = bytes_read()
        self.client.publish("t", "2" + " " * 2**24)
        self.publish_until_read("t", "3", meter, "3")
        self.assertIn(bytes_read() - before, range(1, 2**20))

    def test_a_flapping_source_logs_a_few_lines(self):
        meter = self.start(METER)
        self.feed.write(shows=show("t")).start()
        self.publish_until_read("t", "1", meter, "1")
        for number in range(10_000):
            self.client.paho.publish("t", "unavailable")
            self.client.paho.publish("t", number)
        self.reads(meter, "9999")
        self.assertEqual(self.feed.log().count('mqtt = "t"'), 8, self.feed.log())

    def test_nothing_is_published_or_obeyed_without_control(self):
        meter = self.start(METER)
        self.feed.write('topic = "seglcd/pi"\n', show("t")).start()
        self.publish_until_read("t", "1", meter, "1")
        self.client.publish("seglcd/all/alert", "ALL")
        self.client.publish("seglcd/pi/meter/alert", "ONE")
        self.command("meter/power", "OFF")
        self.publish_until_read("t", "2", meter, "2")
        self.assertTrue(meter["Power"])
        self.feed.stop()
        self.client.sync()
        self.assertEqual({message.topic for message in self.client.messages},
                         {"t", "seglcd/all/alert", "seglcd/pi/meter/alert", "seglcd/pi/meter/power/set"})

    def test_once_prints_the_value_or_the_trouble_and_publishes_nothing(self):
        self.client.publish("t", "21.5", retain=True)
        self.feed.write(CONTROL, show("t"))
        self.assertIn("21.5", self.feed.once().stdout)
        self.assertEqual(self.mosquitto.retained(), {"t": "21.5"})
        self.feed.write(shows=show("silent") + '[[show]]\ncommand = "echo 1"\nevery = "1h"\n')
        self.assertIn("no message came", self.feed.once().stdout)
        self.mosquitto.stop()
        self.assertIn("Connection refused", self.feed.once().stdout)


class OldReadings(MqttCase):
    def setUp(self):
        super().setUp()
        self.rows = self.start(ROWS)

    def follow(self, more=""):
        """The bottom row shows the topic `z`, which tells how far the feed has got."""
        self.feed.write(shows=show("t", more) + show("z", 'target = "bottom"'))
        self.feed.reload() if self.feed.process else self.feed.start()

    def caught_up(self):
        self.mark = getattr(self, "mark", 0) + 1
        self.publish_until_read("z", self.mark, self.rows, str(self.mark), "bottom")

    def knows_what_is_retained(self):
        """The feed asks at most once a second."""
        time.sleep(1)
        self.caught_up()
        self.caught_up()

    def replace_a_retained_value(self, retain):
        self.client.publish("t", "20.0", retain=True)
        self.follow()
        self.reads(self.rows, "20.0")
        self.client.publish("t", "21.5", retain=retain)
        self.reads(self.rows, "21.5")
        self.knows_what_is_retained()

    def restart_broker(self, **retained):
        """As if it had kept these on its disk."""
        self.feed.process.send_signal(signal.SIGSTOP)
        self.mosquitto.stop()
        self.start_broker()
        for topic, payload in retained.items():
            self.client.publish(topic, payload, retain=True)
        self.feed.process.send_signal(signal.SIGCONT)
        self.caught_up()

    def test_a_dead_device_s_retained_value_never_shows(self):
        self.client.publish("t", "21.5", retain=True)
        self.client.publish("zz", '{"state":"offline"}', retain=True)
        texts = self.changes(self.rows, "Text")
        self.follow('availability = "zz"')
        self.caught_up()
        self.assertEqual([text for text in texts if "21" in text["top"]], [])
        self.client.publish("zz", '{"state":"online"}', retain=True)
        self.reads(self.rows, "21.5")

    def test_neither_a_replay_nor_a_reload_nor_availability_makes_a_value_young(self):
        self.client.publish("t", "21.5", retain=True)
        keys = 'availability = "a"\nmax_age = "1s"\n'
        self.follow(keys)
        self.feed.logs("no value has come for 1s")
        self.caught_up()
        self.dashes(self.rows)
        time.sleep(1)
        texts = self.changes(self.rows, "Text")

        self.restart_broker(t="21.5")
        self.client.publish("a", "offline")
        self.client.publish("a", "online")
        self.follow(keys + "decimals = 1")
        self.feed.logs("the reload", lambda log: log.count("running") == 2)
        self.caught_up()
        self.assertEqual([text for text in texts if "21" in text["top"]], [])

    def test_a_leftover_retained_message_does_not_replace_a_newer_one(self):
        self.replace_a_retained_value(retain=False)
        self.restart_broker(t="20.0")
        self.assertEqual(self.rows.text().strip(), "21.5")

    def test_nor_does_one_that_was_retained_after_the_feed_had_subscribed(self):
        self.follow('availability = "a"')
        self.caught_up()
        self.client.publish("a", "online", retain=True)
        self.client.publish("t", "20.0", retain=True)
        self.client.publish("t", "21.5")
        self.reads(self.rows, "21.5")
        self.knows_what_is_retained()
        self.restart_broker(t="20.0", a="online")
        self.assertEqual(self.rows.text().strip(), "21.5")

        self.client.publish("a", "offline")
        self.dashes(self.rows)
        self.knows_what_is_retained()
        self.restart_broker(t="20.0", a="online")
        self.assertEqual(set(self.rows.text().strip()), {"-"})

    def test_a_value_that_changed_back_during_an_outage_shows(self):
        self.replace_a_retained_value(retain=True)
        self.restart_broker(t="20.0")
        self.reads(self.rows, "20.0")

    def test_a_change_of_the_mqtt_table_does_not_revive_a_retained_value(self):
        self.replace_a_retained_value(retain=False)
        self.feed.write(CONTROL, show("t") + show("z", 'target = "bottom"')).reload()
        self.feed.connected(2)
        self.caught_up()
        self.assertEqual(self.rows.text().strip(), "21.5")

    def test_a_slow_pattern_on_a_large_payload_holds_up_no_later_value(self):
        self.follow("match = '(.*) W'")
        self.publish_until_read("t", "11 W", self.rows, "11")
        self.client.publish("t", "word 12 " * 100_000)
        self.client.publish("t", "22 W")
        self.reads(self.rows, "22")

    def test_the_newest_value_of_a_burst_of_large_messages_shows(self):
        def message(key, value, size):
            return '{"%s":%d,"pad":"%s"}' % (key, value, "x" * size)

        self.follow('json = "t"')
        self.publish_until_read("t", '{"t":20}', self.rows, "20")
        for burst, newest in [
            ([("t", 25, 70_000), ("battery", 90, 0)], "25"),
            ([("t", 21, 70_000), ("t", 22, 70_000), ("t", 23, 70_000)], "23"),
            ([("t", 26, 5000), ("t", 27, 5000), ("battery", 90, 5000)], "27"),
        ]:
            self.feed.process.send_signal(signal.SIGSTOP)
            for parts in burst:
                self.client.publish("t", message(*parts))
            self.client.sync()
            self.feed.process.send_signal(signal.SIGCONT)
            self.reads(self.rows, newest)

    def test_a_reload_keeps_a_value_that_was_not_retained(self):
        self.follow()
        self.publish_until_read("t", "21.5", self.rows, "21.5")
        self.follow("offset = 1")
        self.reads(self.rows, "22.5")
        self.assertEqual(self.feed.log().count("connected to the broker"), 1)
