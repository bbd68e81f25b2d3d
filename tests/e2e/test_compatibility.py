# SPDX-License-Identifier: MIT
"""What worked with a release still works. tests/data/releases/README.md describes the records."""

import hmac
import json
import os
import re
import shlex
import shutil
import socket
import subprocess
import time
import tomllib
import uuid
from pathlib import Path
from xml.etree import ElementTree

import dbus
from feed_case import FeedCase
from harness import DISPLAY, PATIENCE, PROPERTIES, SEGLCDD, SOURCE, Case, public_lcdctl
from mqtt_broker import Mosquitto

# JSON keys whose values differ between runs or users, so that only their types are held.
VARYING = {"left_ms", "owner", "uid"}
JSON_OPTION = r"(^| )(-j|--json(=short|=pretty)?)( |$)"


def members(xml):
    """Each member with all that a caller relies on."""
    return {(interface.get("name"), member.tag, member.get("name"), member.get("type"), member.get("access"),
             tuple((arg.get("type"), arg.get("direction")) for arg in member.iter("arg")),
             tuple(note.get("value") for note in member.iter("annotation")))
            for interface in ElementTree.fromstring(xml).iter("interface") for member in interface}


def plain(value):
    """A D-Bus value as JSON would give it back."""
    return json.loads(json.dumps(value))


def lit(display):
    return " ".join(f"{seg},{com}" for seg, com in sorted(display.lit()))


def machine_identity():
    """The machine ID as sd_id128_get_machine_app_specific(3) hides it, and the board's serial number."""
    machine, serial = (path.read_bytes() if path.exists() else b"" for path in (
        Path("/etc/machine-id"), Path("/sys/firmware/devicetree/base/serial-number")))
    if not re.fullmatch(rb"[0-9a-f]{32}\n?", machine):
        return serial
    digest = hmac.digest(bytes.fromhex(machine.decode()), bytes.fromhex("6b1d52e0934c470ab57e21c80fd639a4"), "sha256")
    return uuid.UUID(bytes=digest[:16], version=4).hex.encode() + serial


def fnv1a(data):
    value = 0xcbf29ce484222325
    for byte in data:
        value = (value ^ byte) * 0x100000001b3 % 2**64
    return f"{value:016x}"


class Records:
    def setUp(self):
        super().setUp()
        self.records = SOURCE / "tests/data/releases" / self.folder
        self.recording = os.environ.get("SEGLCD_RECORD") == self.folder.split("/")[0]
        for path in self.records.glob("*.toml"):
            shutil.copy(path, self.dir)

    def recorded(self, name, results):
        if self.recording:
            lines = (json.dumps(result, ensure_ascii=False, separators=(",", ":")) for result in results)
            (self.records / name).write_text("".join(f"{line}\n" for line in lines))
        return [json.loads(line) for line in (self.records / name).read_text().splitlines()]

    def assert_extends(self, now, then, where):
        """Objects may have gained keys. Nothing else may differ."""
        if isinstance(then, dict):
            for key in then:
                self.assertIn(key, now, where)
                if key in VARYING:
                    self.assertIs(type(now[key]), type(then[key]), f"{where}: {key}")
                else:
                    self.assert_extends(now[key], then[key], f"{where}: {key}")
        elif isinstance(then, list):
            self.assertEqual(len(now), len(then), f"{where}: {now} was {then}")
            for new, old in zip(now, then):
                self.assert_extends(new, old, where)
        else:
            self.assertEqual((now, type(now)), (then, type(then)), where)

    def assert_as_recorded(self, name, results):
        self.assert_extends(results, self.recorded(name, results), name)

    def assert_becomes_as_recorded(self, name, observe):
        """For the feed, which does not say when it has done."""
        def differs():
            try:
                self.assert_extends(observe(), then, name)
            except AssertionError as error:
                return error

        if self.recording:
            time.sleep(2)
        then = self.recorded(name, observe())
        deadline = time.monotonic() + PATIENCE
        while error := differs():
            self.assertLess(time.monotonic(), deadline, f"{error}\n{self.log()}")
            time.sleep(0.02)


class Release(Records):
    def test_every_member_is_still_served(self):
        display = self.start()
        served = set()
        for proxy in (self.manager, display, display.layer()):
            served |= members(proxy.call("org.freedesktop.DBus.Introspectable", "Introspect"))
        self.assertEqual(members((self.records / "interfaces.xml").read_text()) - served, set())

    def test_commands_give_the_same_results(self):
        display = self.start()
        results = []
        for line in (self.records / "commands").read_text().splitlines()[1:]:
            if line.startswith("#"):
                continue
            run = subprocess.run([public_lcdctl(), *shlex.split(line)], env=self.env, cwd=self.dir,
                                 stdin=subprocess.DEVNULL, capture_output=True, text=True)
            display.Update({})  # Unlike the write of a property, this waits for the glass.
            results.append({"command": line, "status": run.returncode, "lit": lit(display),
                            "json": json.loads(run.stdout) if re.search(JSON_OPTION, line) else None})
        for now, then in zip(results, self.recorded("results.jsonl", results), strict=True):
            self.assert_extends(now, then, then["command"])
        if self.recording:
            display.Update({"graph": {"bitmap": dbus.ByteArray(bytes(range(12)))}})
            self.stop()
            for name in ("state", "run"):
                shutil.copytree(self.dir / name, self.records / name, dirs_exist_ok=True)

    def test_config_panel_and_state_files_open_whole(self):
        check = subprocess.run([SEGLCDD, "--check", "--config", self.config], capture_output=True, text=True)
        self.assertEqual((check.returncode, check.stderr.count("warning")), (0, self.warnings), check.stderr)
        for folder in self.records.iterdir():
            if folder.name in ("state", "run"):
                shutil.copytree(folder, self.dir / folder.name, dirs_exist_ok=True)
        self.start()
        displays = [self.display(name) for name in self.json("names", "displays")]
        self.assert_as_recorded("restored.jsonl",
                                [plain(display.call(PROPERTIES, "GetAll", "s", DISPLAY)) for display in displays])
        self.assertNotRegex(self.log(), "left out|state file")

    def test_the_library_keeps_its_panels(self):
        panels = {panel["name"]: panel | {"path": "", "description": ""} for panel in self.json("panels")}
        for panel in panels.values():  # A field may gain units.
            panel["units"] = {field: dict.fromkeys(units) for field, units in panel["units"].items()}
        for then in self.recorded("panels.jsonl", panels.values()):
            self.assert_extends(panels[then["name"]], then, then["name"])


class Release010(Release, Case):
    folder, warnings = "0.1.0", 2

    def test_every_key_of_update_is_still_taken(self):
        display = self.start()
        display.Update({"reading": {"clear": True, "clock": "%H", "blink": 0.0}})
        display.Update({"reading": {"number": 1.25, "decimals": 1, "align": "left", "scroll_ms": dbus.UInt32(10)},
                        "mode": {"text": "A"}, "alarm": {"on": True}, "battery": {"level": 0.34},
                        "graph": {"bitmap": dbus.ByteArray(b"\x80" + bytes(11))}})
        self.assertEqual(display["Text"], {"reading": "1.3  ", "mode": "A", "graph": ""})
        self.assertLessEqual({(11, 3), (12, 0), (20, 0)}, display.lit())

    def test_saved_blinking_goes_on(self):
        shutil.copytree(self.records / "run", self.dir / "run", dirs_exist_ok=True)
        self.start()
        meter = self.display("meter")
        meter["Power"], meter["Blink"] = True, 0.0
        meter.SetBar("battery", 1)
        self.until(lambda: (6, 0) in meter.lit())
        self.until(lambda: (6, 0) not in meter.lit(), "the saved blinking")

    def test_the_daemon_keeps_its_exit_statuses(self):
        bad = self.write("bad.toml", "[display.a]\n")
        for args, status in [(["--version"], 0), (["--help"], 0), (["-h"], 0), (["--nonsense"], 2), (["word"], 2),
                             (["--config"], 2), ([f"--config={bad}", "--check"], 1), (["--config", bad], 1)]:
            self.assertEqual(subprocess.run([SEGLCDD, *args], env=self.env, capture_output=True).returncode,
                             status, args)


class Release020(Release, Case):
    folder, warnings = "0.2.0", 0

    def test_every_new_key_of_update_is_still_taken(self):
        display = self.start()
        display.Update({"reading": {"number_text": "7", "unit": "W", "pad": dbus.UInt32(2), "label": "A"}})
        self.assertEqual(display.text("reading"), "A 07")
        self.assertIn((8, 2), display.lit())


class Feed020(Records, FeedCase):
    folder = "0.2.0/feed"

    def setUp(self):
        super().setUp()
        self.inputs = tomllib.loads((self.records / "inputs.toml").read_text())
        for name, content in self.inputs["files"].items():
            self.write(name, f"{content}\n")
        self.mosquitto = Mosquitto(self.bed).start()
        self.client = self.mosquitto.client()

    def feed_config(self, name):
        return (self.records / name).read_text().replace("port = 1883", f"port = {self.mosquitto.port}")

    def glass(self, name):
        display = self.display(name)
        return {"display": name, "text": plain(display["Text"]), "lit": lit(display)}

    def retained(self, feed_id):
        """Each retained message, with words in place of what differs between machines and versions."""
        def general(text):
            text = re.sub(r',"sw_version":"[^"]*"', "", text.replace(feed_id, "FEED_ID"))
            return re.sub(rf'(seglcd/|"){re.escape(socket.gethostname())}([/ ])', r"\1HOSTNAME\2", text)

        return {general(topic): json.loads(general(payload)) if topic.endswith("/config") else general(payload)
                for topic, payload in sorted(self.mosquitto.retained().items())}

    def test_every_config_passes_the_check(self):
        for name in ("sources.toml", "control.toml", "defaults.toml", "check-only.toml"):
            self.assertEqual(self.run_feed("--check", "--config", name).stderr, "")

    def test_it_keeps_its_exit_statuses(self):
        bad = self.write("bad.toml", "[[show]]\n")
        for args, status in [(["--version"], 0), (["--help"], 0), (["-h"], 0), (["--list"], 0), (["--nonsense"], 2),
                             (["--check", "--once"], 2), (["--user", f"--config={bad}", "--check"], 1),
                             (["--config", bad], 1), (["--config", bad, "--sysexits"], 78)]:
            self.run_feed(*args, status=status)

    def test_sources_give_the_same_values_and_glass(self):
        for topic, payload in self.inputs["retained"].items():
            self.client.publish(topic, payload, retain=True)
        self.start()
        self.start_feed(self.feed_config("sources.toml"))
        names = self.json("names", "displays")
        self.assert_becomes_as_recorded("glass.jsonl", lambda: [self.glass(name) for name in names])
        once = self.run_feed("--once", "--config", "feed.toml", status=1).stdout
        self.assert_as_recorded("once.jsonl", re.sub("(no reading).*", r"\1", once).splitlines())

    def test_topics_take_the_same_commands(self):
        meter = self.start((self.records / "control-displays.toml").read_text())
        self.start_feed(self.feed_config("control.toml"))
        self.until(lambda: self.mosquitto.retained().get("hall/lcd/status") == "online")
        for line in (self.records / "messages").read_text().splitlines()[1:]:
            self.client.publish(*line.split(" ", 1))
        self.assert_becomes_as_recorded("control.jsonl", lambda: [
            self.retained(fnv1a(machine_identity() + b"hall/lcd")), lit(meter),
            [priority for *_, priority, _ in plain(meter["LayerDetails"]) if priority > 0]])

    def test_default_topics_and_ids_are_the_same(self):
        meter = self.start((self.records / "control-displays.toml").read_text())
        self.start_feed(self.feed_config("defaults.toml"))
        feed_id = fnv1a(machine_identity() or f"seglcd/{socket.gethostname()}".encode())
        self.assert_becomes_as_recorded("defaults.jsonl", lambda: [self.retained(feed_id)])
        self.client.publish("seglcd/all/alert", "FIRE")
        self.shows(meter, "FIRE")
