# SPDX-License-Identifier: MIT
"""The real Home Assistant, set up with the examples of docs/home-assistant.md. `run` starts this."""

import http.client
import json
import os
import re
import signal
import subprocess
import time
from pathlib import Path

import board
from feed_case import FEED
from harness import METER, PATIENCE, SOURCE
from mqtt_broker import HOST, reserve_port
from mqtt_case import MqttCase

PYTHON = os.environ["HOME_ASSISTANT_PYTHON"]
MANUAL = (SOURCE / "docs/home-assistant.md").read_text()
SHOW_ENTITY, SHOW_TIMER, CONNECT, _ = re.findall(r"```toml\n(.*?)```", MANUAL, re.DOTALL)

SHOW_SENSOR = '[[show]]\nmqtt = "garden"\ndecimals = 1\navailability = "homeassistant/status"\n'

CONFIGURATION = """
api:
timer:
  washer: {duration: "0:10:00"}
mqtt:
  - sensor: {name: Garden temperature, state_topic: garden, unit_of_measurement: "°C",
             availability_topic: garden/status, json_attributes_topic: garden/more}
  - binary_sensor: {name: Doorbell, state_topic: doorbell}
""" + "".join(re.findall(r"```yaml\n(.*?)```", MANUAL, re.DOTALL))

ROWS = '[display."Küche 1/2"]\npanel = "sonoff-elite"\nsimulate = true\n'
DIMMER = board.bare("ht16c21", more=board.BRISK + "backlight = { line = 19 }\n")


class HomeAssistant(MqttCase):
    bad_tokens = 0

    def broker_settings(self):
        self.write("password", "open sesame\n")
        users = self.write("users", "lcd:open sesame\n")
        subprocess.run(["mosquitto_passwd", "-U", users], check=True, capture_output=True)
        return f"password_file {users}"

    def setUp(self):
        super().setUp()
        self.port = reserve_port(self.bed)
        self.write("ha/configuration.yaml", CONFIGURATION)
        # What its dialog for adding MQTT would save.
        entry = {"entry_id": "mqtt", "domain": "mqtt", "title": "MQTT", "source": "user", "version": 2,
                 "data": {"broker": HOST, "port": self.mosquitto.port, "protocol": "5"}}
        self.write("ha/.storage/core.config_entries",
                   json.dumps({"version": 1, "key": "core.config_entries", "data": {"entries": [entry]}}))
        self.chip = self.i2c.attach("ht16c21")
        self.meter = self.start(METER + ROWS + DIMMER)

    def tearDown(self):
        self.stop_home_assistant()
        super().tearDown()
        complaints = re.findall(r"^(?:WARNING|ERROR|CRITICAL).*", self.its_log(), re.MULTILINE)
        self.assertEqual(["invalid authentication" in line for line in complaints], [True] * self.bad_tokens,
                         complaints)

    def its_log(self):
        path = self.dir / "ha.log"
        return path.read_text() if path.exists() else ""

    def log(self):
        return super().log() + self.its_log()

    def configure_feed(self, shows=""):
        """As the manual has it, on the host `hall`."""
        mqtt = CONNECT.replace("homeassistant.local", HOST).replace("/etc/seglcd/mqtt-", "")
        self.feed.config.write_text(
            f'{mqtt}port = {self.mosquitto.guarded_port}\ntopic = "seglcd/hall"\n{shows}')
        self.feed.reload() if self.feed.process else self.feed.start()

    def start_home_assistant(self):
        births = self.client.payloads("homeassistant/status").count("online")
        with open(self.dir / "ha.log", "ab") as log:
            self.instance = self.spawn(
                [PYTHON, Path(__file__).with_name("instance.py"), self.dir / "ha", self.port],
                stdout=subprocess.PIPE, stderr=log)
        self.token = self.instance.stdout.readline().strip()
        self.assertTrue(self.token, self.its_log())
        self.until(lambda: self.client.payloads("homeassistant/status").count("online") > births)

    def stop_home_assistant(self):
        self.instance.terminate()
        self.assertEqual(self.instance.wait(PATIENCE), 0, self.its_log())

    def api(self, path, body=None):
        connection = http.client.HTTPConnection(HOST, self.port, timeout=PATIENCE)
        try:
            connection.request("GET" if body is None else "POST", f"/api/{path}", body and json.dumps(body),
                               {"Authorization": f"Bearer {self.token}"})
            response = connection.getresponse()
            self.assertEqual(response.status, 200, self.its_log())
            return json.load(response)
        finally:
            connection.close()

    def call(self, service, entity, **data):
        self.api(f"services/{entity.split('.')[0]}/{service}", {"entity_id": entity, **data})

    def states(self):
        time.sleep(0.05)
        return {entity["entity_id"]: entity["state"] for entity in self.api("states")
                if ".hall_" in entity["entity_id"]}

    def has(self, wanted):
        """None stands for an entity that must not be there."""
        def differences():
            states = self.states()
            return {key: states.get(key) for key in wanted if states.get(key) != wanted[key]}
        try:
            self.until(lambda: not differences())
        except AssertionError as error:
            raise AssertionError(f"wanted {wanted}, but it has {self.states()}") from error

    def registered(self, word):
        """Its devices and entities, disabled ones too, as of its last stop."""
        def load(kind):
            return json.loads((self.dir / f"ha/.storage/core.{kind}_registry").read_text())["data"]
        names = [device["name"] for device in load("device")["devices"]]
        names += [entity["entity_id"] for entity in load("entity")["entities"]]
        return [name for name in names if word in name]

    def services_change_the_glass(self, text, level):
        rows, dimmer = self.display("küche 1/2"), self.display("ht16c21")
        self.call("set_value", "text.hall_kuche_1_2_bottom", value=text)
        self.reads(rows, text, "bottom")
        self.call("send_message", "notify.hall_kuche_1_2_alert", message=text[::-1])
        self.reads(rows, text[::-1], "top")
        for service, on in (("turn_off", False), ("turn_on", True)):
            self.call(service, "switch.hall_meter_power")
            self.call(service, "switch.hall_ht16c21_backlight")
            self.until(lambda: self.meter["Power"] == on and dimmer["Backlight"] == on)
        self.call("turn_on", "switch.hall_kuche_1_2_celsius")
        self.until(lambda: rows["BaseContent"].get("celsius", {}).get("on"))
        self.call("set_value", "number.hall_ht16c21_contrast", value=level)
        self.until(lambda: dimmer["Contrast"] == level)
        self.call("set_value", "number.hall_meter_battery", value=100)
        self.until(lambda: self.meter["VisibleContent"].get("battery3", {}).get("on"))
        self.call("select_option", "select.hall_meter_blink", option="0.5")
        self.until(lambda: self.meter["Blink"] == 0.5)

    def lcdctl_changes_the_states(self, text):
        self.lcdctl("--display", "küche 1/2", "text", "--field", "bottom", text * 100)
        self.lcdctl("--display", "küche 1/2", "icon", "celsius", "off")
        self.lcdctl("bar", "battery", "33%")
        self.lcdctl("blink", "off")
        self.has({"text.hall_kuche_1_2_bottom": (text * 100)[:255], "switch.hall_kuche_1_2_celsius": "off",
                  "number.hall_meter_battery": "33", "select.hall_meter_blink": "off"})

    def sensor_and_doorbell_reach_the_glass(self, value, shown):
        self.client.publish("garden", value)
        self.until(lambda: self.meter.text().strip().startswith(shown), shown)
        self.client.publish("doorbell", "OFF")
        self.client.publish("doorbell", "ON")
        self.reads(self.meter, "DOOR")
        self.client.publish("seglcd/all/alert", "")

    def test_the_manual_from_nothing_to_a_doorbell_and_through_a_restart(self):
        self.start_home_assistant()
        self.configure_feed()
        self.has({"text.hall_meter_main": "", "binary_sensor.hall_meter_problem": "off",
                  "number.hall_ht16c21_contrast": "15", "switch.hall_kuche_1_2_celsius": "off"})
        self.call("set_value", "text.hall_meter_main", value="HELLO")
        self.reads(self.meter, "HELLO")
        self.configure_feed(SHOW_SENSOR)
        self.dashes(self.meter)
        self.has({"text.hall_meter_main": None})

        self.services_change_the_glass("12AB", 7)
        self.lcdctl_changes_the_states("ABC")
        self.sensor_and_doorbell_reach_the_glass("21.46", "21.5")

        entities = set(self.states())
        self.stop_home_assistant()
        self.dashes(self.meter)
        self.start_home_assistant()
        self.has({"text.hall_kuche_1_2_top": "", "number.hall_ht16c21_contrast": "7"})
        self.assertEqual(set(self.states()), entities)
        self.services_change_the_glass("34CE", 3)
        self.lcdctl_changes_the_states("DEF")
        self.sensor_and_doorbell_reach_the_glass("-3", "-3.0")

    def test_entities_reach_the_glass_with_only_a_token(self):
        def write_token(token):
            self.write("token~", f"{token}\n").replace(self.dir / "ha-token")

        rows = self.display("küche 1/2")
        self.client.publish("garden/status", "online", retain=True)
        self.client.publish("garden", "21.5", retain=True)
        self.client.publish("garden/more", '{"battery": 80}', retain=True)
        self.start_home_assistant()
        write_token("wrong")
        self.bad_tokens = 1
        config = (SHOW_ENTITY + 'display = "küche 1/2"\n'
                  '[[show]]\nentity = "sensor.garden_temperature"\nattribute = "battery"\n'
                  'display = "küche 1/2"\ntarget = "bottom"\n' + SHOW_TIMER)
        self.feed.config.write_text(config.replace("homeassistant.local:8123", f"{HOST}:{self.port}")
                                    .replace("/etc/seglcd/", "").replace("\nentity", '\nevery = "1s"\nentity'))
        self.feed.start().logs("refuses the token")
        write_token(self.token)
        self.reads(rows, "21.5", "top")
        self.assertEqual(rows["VisibleContent"]["top"]["unit"], "°C")
        self.reads(rows, "80", "bottom")
        self.reads(self.meter, "")

        def timer():
            return self.meter["VisibleContent"].get("main", {})

        self.call("start", "timer.washer")
        self.until(lambda: timer().get("count") == -1 and 0 < timer()["seconds"] <= 600)
        self.call("pause", "timer.washer")
        self.until(lambda: timer().get("count") == 0 and 0 < timer()["seconds"] <= 600)
        self.call("cancel", "timer.washer")
        self.reads(self.meter, "")

        self.client.publish("garden/status", "offline")
        self.dashes(rows, "top")
        self.dashes(rows, "bottom")
        self.client.publish("garden/status", "online")
        self.reads(rows, "21.5", "top")
        self.stop_home_assistant()
        self.dashes(rows, "top")
        self.client.publish("garden", "22.5", retain=True)
        self.start_home_assistant()
        self.reads(rows, "22.5", "top")
        listed = subprocess.run([FEED, "--list", "--config", self.feed.config], capture_output=True, text=True)
        self.assertIn('entity = "sensor.garden_temperature"  # 22.5 °C (Garden temperature)', listed.stdout)

    def test_faults_make_entities_unavailable_and_removals_leave_no_ghost(self):
        self.configure_feed()
        self.start_home_assistant()
        well = {"switch.hall_ht16c21_power": "on", "binary_sensor.hall_ht16c21_problem": "off",
                "switch.hall_meter_power": "on"}
        self.has(well)
        self.chip.unplug()
        self.has({**well, "switch.hall_ht16c21_power": "unavailable",
                  "binary_sensor.hall_ht16c21_problem": "on"})
        self.chip.plug()
        self.has(well)

        # While the feed is dead, one display goes and another loses its bar and the bar's icons.
        self.feed.stop(signal.SIGKILL)
        self.until(lambda: set(self.states().values()) == {"unavailable"})
        other_glass = METER.replace("pdc-6x1", "sonoff-elite")
        self.write("seglcd.toml", other_glass + ROWS)
        self.manager.Reload()
        self.configure_feed()
        self.has({"switch.hall_ht16c21_power": None, "number.hall_meter_battery": None,
                  "text.hall_meter_top": ""})

        # While Home Assistant is down, another goes, and a field is filled.
        self.stop_home_assistant()
        self.assertEqual(self.registered("ht16c21") + self.registered("meter_battery"), [])
        self.assertIn("hall küche 1/2", self.registered("1/2"))
        self.configure_feed(SHOW_SENSOR)
        self.dashes(self.display())
        self.write("seglcd.toml", other_glass)
        self.manager.Reload()
        self.start_home_assistant()
        self.has({"text.hall_meter_bottom": "", "text.hall_meter_top": None, "text.hall_kuche_1_2_top": None})
        self.stop_home_assistant()
        self.assertEqual(self.registered("che") + self.registered("meter_top"), [])
