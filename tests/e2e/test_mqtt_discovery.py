# SPDX-License-Identifier: MIT
"""What the feed tells Home Assistant, and what it leaves retained. tests/home_assistant has the
real one read it."""

import json
import re
import signal

from harness import METER
from mqtt_case import BASE, CONTROL, DIMMER, HOME_ASSISTANT, ROWS, MqttCase, show

FILL_TOP = '[[show]]\ndisplay = "rows"\ntext = "A"\n'


class DiscoveryCase(MqttCase):
    def configs(self, prefix="homeassistant"):
        """The retained ones, by the display's name."""
        configs = [json.loads(payload) for topic, payload in self.mosquitto.retained().items()
                   if re.fullmatch(rf"{prefix}/device/[a-zA-Z0-9_-]+/config", topic)]
        return {config["device"]["name"].split(" ", 1)[1]: config for config in configs}

    def sent(self, display):
        return [message.payload for message in self.client.messages
                if message.topic.endswith(f"-{display}/config")]

    def stop_feed(self):
        self.feed.stop(signal.SIGKILL)
        self.state("status", "offline")

    def reload_daemon(self, config):
        self.write("seglcd.toml", config)
        self.manager.Reload()

    def leaves_nothing_with(self, word):
        self.until(lambda: not [item for item in self.mosquitto.retained().items()
                                if word in "".join(item)], f"{word} to be deleted")


class Devices(DiscoveryCase):
    def test_a_display_is_a_device_and_is_the_same_after_a_restart(self):
        self.start(METER)
        self.start_control(HOME_ASSISTANT)
        config = self.configs()["meter"]
        self.assertEqual(
            {c["name"]: c["platform"] for c in config["components"].values()
             if c.get("enabled_by_default", True)},
            {"main": "text", "battery": "number", "Power": "switch", "Blink": "select",
             "Alert": "notify", "Problem": "binary_sensor"})
        self.assertEqual(config["availability"],
                         [{"topic": f"{BASE}/status"}, {"topic": f"{BASE}/meter/status"}])
        self.stop_feed()
        self.start_control(HOME_ASSISTANT)
        self.assertEqual(self.configs(), {"meter": config})

    def test_contrast_has_its_range_and_another_prefix_has_its_own_birth_message(self):
        self.start(DIMMER)
        self.start_control(HOME_ASSISTANT + 'discovery_prefix = "ha"\n')
        (contrast,) = (c for c in self.configs("ha")["dimmer"]["components"].values() if c["name"] == "Contrast")
        self.assertEqual((contrast["min"], contrast["max"]), (0, 15))
        self.client.publish("ha/status", "online")
        self.until(lambda: len(self.sent("dimmer")) == 2)

    def test_odd_names_give_topics_and_ids_that_work_and_differ(self):
        self.write("glass.toml", 'format = 1\nchip = "ht1621"\ncommons = 4\nbias = "1/3"\n[pins]\n'
                   'SEG0 = ["a/b", "a b", "a_b", "a%2fb"]\nSEG1 = ["#", "温度", "set", "a-b"]\n')
        names = ["a/b", "a b", "a#b", "küche 🌡", 'a"\\b']
        self.start("".join(f"[display.'{name}']\npanel = 'glass.toml'\nsimulate = true\n" for name in names))
        self.start_control(HOME_ASSISTANT)
        configs = self.configs()
        ids = [c["unique_id"] for config in configs.values() for c in config["components"].values()]
        self.assertEqual(len(set(ids)), len(names) * (8 + 3))
        for name in names:
            icons = [c for key, c in configs[name]["components"].items() if key.startswith("icon")]
            for count, icon in enumerate(icons, 1):
                self.client.publish(icon["command_topic"], "ON")
                self.until(lambda: self.client.last(icon["state_topic"]) == "ON", icon["name"])
                self.until(lambda: len(self.display(name).lit()) == count, icon["name"])
        self.assertNotIn("ignoring", self.feed.log())

    def test_many_icons_are_disabled_at_first(self):
        self.start('[display.panel]\npanel = "lcm0844"\nsimulate = true\n')
        self.start_control(HOME_ASSISTANT)
        self.assertEqual({c.get("enabled_by_default") for key, c in
                          self.configs()["panel"]["components"].items() if key.startswith("icon")}, {False})

    def test_it_announces_again_when_home_assistant_or_the_broker_comes_back(self):
        self.start(METER)
        # An entry that goes must not take the subscription with it.
        self.start_control(HOME_ASSISTANT, show("homeassistant/status", 'target = "battery1"'))
        self.feed.write(HOME_ASSISTANT).reload()
        self.state("meter/icon/battery1", "OFF")
        retained = self.mosquitto.retained()
        self.client.publish("homeassistant/status", "online")
        self.until(lambda: len(self.client.payloads(f"{BASE}/meter/power")) == 2)
        self.assertEqual(len(self.sent("meter")), 3)

        self.mosquitto.stop()
        self.start_broker()
        self.state("status", "online")
        self.assertEqual(self.mosquitto.retained(), retained)
        self.command("meter/text/main", "BACK")
        self.state("meter/text/main", "BACK")


class Ghosts(DiscoveryCase):
    def setUp(self):
        super().setUp()
        self.start(METER + ROWS)
        self.lcdctl("--display", "rows", "text", "TOP")
        self.start_control(HOME_ASSISTANT)
        self.assertEqual(set(self.configs()), {"meter", "rows"})

    def top_is_deleted(self):
        self.leaves_nothing_with("text/top")
        self.client.sync()
        deletion, rest = (json.loads(payload)["components"] for payload in self.sent("rows")[-2:])
        self.assertEqual(deletion, {**rest, "text-top": {"platform": "text"}})

    def test_a_display_that_is_removed(self):
        self.reload_daemon(METER)
        self.leaves_nothing_with("rows")
        self.assertEqual(set(self.configs()), {"meter"})

    def test_a_display_that_is_removed_while_the_feed_is_away(self):
        self.client.publish(f"{BASE}/a/user/topic", "mine", retain=True)
        self.stop_feed()
        self.reload_daemon(METER)
        self.start_control(HOME_ASSISTANT)
        self.leaves_nothing_with("rows")
        self.assertEqual(self.mosquitto.retained()[f"{BASE}/a/user/topic"], "mine")

    def test_a_display_that_is_removed_while_a_broker_that_forgets_is_away(self):
        self.feed.process.send_signal(signal.SIGSTOP)
        self.mosquitto.stop()
        self.reload_daemon(METER)
        self.start_broker()
        self.feed.process.send_signal(signal.SIGCONT)
        self.until(lambda: self.sent("rows")[-1:] == [""])

    def test_a_field_that_a_show_comes_to_fill(self):
        self.feed.write(HOME_ASSISTANT, FILL_TOP).reload()
        self.top_is_deleted()

    def test_a_field_that_goes_while_the_feed_is_away(self):
        self.stop_feed()
        self.reload_daemon(METER + ROWS.replace("sonoff-elite", "pdc-6x1"))
        self.start_control(HOME_ASSISTANT)
        self.leaves_nothing_with("text/top")
        deletion = json.loads(self.sent("rows")[-2])["components"]
        self.assertEqual(deletion["text-top"], {"platform": "text"})

    def test_deletions_wait_for_home_assistant(self):
        self.client.publish("homeassistant/status", "offline")
        self.command("rows/text/bottom", "SEEN")
        self.state("rows/text/bottom", "SEEN")
        self.feed.write(HOME_ASSISTANT, FILL_TOP).reload()
        self.reads(self.display("rows"), "A", "top")
        self.reload_daemon(ROWS)
        self.state("meter/status", "offline")
        self.command("rows/text/bottom", "HELD")
        self.state("rows/text/bottom", "HELD")
        self.assertEqual((len(self.sent("meter")), len(self.sent("rows"))), (1, 1))
        self.client.publish("homeassistant/status", "online")
        self.leaves_nothing_with("meter")
        self.top_is_deleted()

    def test_a_daemon_that_is_away_deletes_nothing(self):
        configs = self.configs()
        self.stop_feed()
        self.stop()
        self.start_control(HOME_ASSISTANT)
        self.assertEqual(self.client.last(f"{BASE}/rows/status"), "offline")
        for _ in range(2):
            self.start()
            self.state("rows/status", "online")
            self.stop()
            self.state("rows/status", "offline")
        self.assertEqual(self.configs(), configs)
        self.assertNotIn("", self.sent("rows"))

    def test_home_assistant_turned_off_or_moved_while_the_feed_is_away(self):
        self.stop_feed()
        self.start_control(HOME_ASSISTANT + 'discovery_prefix = "other"\n')
        self.assertEqual((set(self.configs()), set(self.configs("other"))), (set(), {"meter", "rows"}))
        self.stop_feed()
        self.start_control(CONTROL)
        self.leaves_nothing_with("/config")

    def test_a_second_feed_that_only_reads_deletes_nothing(self):
        self.client.publish("t", "12", retain=True)
        self.another_feed().write(f'topic = "{BASE}"\n', show("t")).start()
        self.reads(self.display("meter"), "12")
        self.client.sync()
        self.assertEqual(len(self.sent("rows")), 1)

    def test_control_turned_off_by_a_reload(self):
        self.feed.write(f'topic = "{BASE}"\n').reload()
        self.leaves_nothing_with("")

    def test_a_reload_with_another_topic(self):
        self.feed.write('topic = "seglcd/hall"\nhome_assistant = true\n').reload()
        self.until(lambda: self.client.last("seglcd/hall/status") == "online")
        self.leaves_nothing_with(BASE)
        self.assertEqual(set(self.configs()), {"meter", "rows"})

    def test_a_reload_without_mqtt(self):
        self.feed.config.write_text(FILL_TOP)
        self.feed.reload()
        self.leaves_nothing_with("")
