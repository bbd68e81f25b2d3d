# SPDX-License-Identifier: MIT
"""Starting, stopping, crashing, and what is saved."""

import random
import resource
import signal
import socket
import subprocess
import time
import tomllib

import dbus
from board import METER, RADIO, BoardCase
from harness import PATIENCE, SEGLCDD, SERVICE, SOURCE, vector

DIGITS = vector("wifi-disp", "12345")


class Exit(BoardCase):
    def test_sigterm_applies_on_exit(self):
        meter, radio = self.attach_meter(), self.i2c.attach("ht16c21")
        self.start(METER + 'text = "123456"\n' + RADIO + 'text = "12345"\non_exit = "keep"\n')
        self.display("radio").SetBlink("", 2)
        self.stop()
        self.assertEqual((meter.state().on, meter.state().oscillator), (False, False))
        self.assertEqual(radio.glass(), DIGITS)
        self.assertEqual(self.gpio.consumer(17), "")

    def kept(self, draw):
        chip = self.i2c.attach("ht16c21")
        draw(self.start(RADIO + 'text = "12345"\non_exit = "keep"\n'))
        self.stop()
        return chip.glass()

    def dashes(self):
        display = self.start(RADIO)
        display.SetText("", "-----")
        return display.lit()

    def test_keep_leaves_out_layers(self):
        self.assertEqual(self.kept(lambda display: display.layer(timeout_ms=600_000).SetText("", "99")), DIGITS)

    def test_keep_turns_a_clock_to_dashes(self):
        self.assertEqual(self.kept(lambda display: display.Update({"": {"clock": "%H%M"}})), self.dashes())

    def test_keep_leaves_no_part_of_a_longer_value(self):
        self.assertEqual(self.kept(lambda display: display.SetText("", "1234567")), self.dashes())

    def test_keep_knows_full_width_digits(self):
        self.assertEqual(self.kept(lambda display: display.SetText("", "１２３４５６７")), self.dashes())

    def test_a_chip_is_switched_off_before_a_reload_takes_it_for_another(self):
        chip = self.i2c.attach("pcf8576")
        self.start(RADIO.replace("wifi-disp", "pcf8576-4-6digit") + 'text = "21.5"\n')
        self.until(chip.glass)
        self.write("seglcd.toml", RADIO)
        self.manager.Reload()
        self.shows(chip, set())
        self.stop()
        self.assertIn("a read from a write-only chip", chip.violations())

    def test_a_bad_config_tells_systemd_the_cause_and_not_to_restart(self):
        manager = self.enterContext(socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM))
        manager.bind(str(self.dir / "notify"))
        manager.settimeout(PATIENCE)
        self.write("seglcd.toml", RADIO + "contrast = 16\n")
        run = subprocess.run([SEGLCDD, "--sysexits", "--config", self.config], capture_output=True,
                             env=self.env | {"NOTIFY_SOCKET": f"{self.dir}/notify"}, timeout=PATIENCE)
        self.assertIn(f"\nRestartPreventExitStatus={run.returncode}\n",
                      (SOURCE / "systemd/seglcd.service.in").read_text())
        self.assertRegex(manager.recv(4096).decode(), "^STATUS=.*seglcd.toml:4: .*contrast")

    def test_losing_the_bus_is_a_failure_so_that_systemd_restarts_it(self):
        chip = self.i2c.attach("ht16c21")
        self.start(RADIO + 'text = "12345"\n')
        daemon, self.daemon = self.daemon, None
        self.broker.terminate()
        self.assertEqual(daemon.wait(PATIENCE), 1)
        self.assertIn("lost the connection to the bus", self.log())
        self.assertFalse(chip.state().on)

    def test_a_second_daemon_leaves_the_hardware_alone(self):
        chip = self.i2c.attach("ht16c21")
        self.start(RADIO + 'text = "12345"\n')
        second = subprocess.run([SEGLCDD, "--config", self.config], env=self.kernel.environment(self.env),
                                capture_output=True, text=True, timeout=PATIENCE)
        self.assertEqual(second.returncode, 1)
        self.assertIn("another seglcdd is running", second.stderr)
        self.assertEqual(chip.glass(), DIGITS)

    def test_systemd_hears_ready_watchdog_and_stopping(self):
        manager = self.enterContext(socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM))
        manager.bind(str(self.dir / "notify"))
        manager.settimeout(PATIENCE)

        def hear(word):
            while word not in manager.recv(256).decode().split():
                pass

        self.launch("", {"NOTIFY_SOCKET": f"{self.dir}/notify", "WATCHDOG_USEC": "400000"})
        hear("READY=1")
        self.assertTrue(self.bus.name_has_owner(SERVICE))
        hear("WATCHDOG=1")
        hear("WATCHDOG=1")
        self.daemon.terminate()
        hear("STOPPING=1")
        self.stop(0)

    def test_user_takes_the_session_bus_and_the_users_config(self):
        self.write("home/.config/seglcd/seglcd.toml", '[display.mine]\npanel = "pdc-6x1"\nsimulate = true\n')
        env = {"DBUS_SESSION_BUS_ADDRESS": self.address, "DBUS_SYSTEM_BUS_ADDRESS": f"unix:path={self.dir}/none",
               "HOME": f"{self.dir}/home"}
        self.daemon = self.spawn([SEGLCDD, "--user"], env=self.env | env, stderr=subprocess.DEVNULL)
        self.until(lambda: self.bus.name_has_owner(SERVICE))
        self.assertEqual(self.json("--user", "status", env=env)["name"], "mine")
        self.lcdctl("status", env=env, status=1)


class State(BoardCase):
    def setUp(self):
        super().setUp()
        self.chip = self.i2c.attach("ht16c21")

    def saved(self, name, key):
        path = self.dir / name
        return tomllib.loads(path.read_text())[key] if path.exists() else None

    def reboot(self):
        self.stop()
        for path in (self.dir / "run").iterdir():
            path.unlink()

    def test_content_outlasts_a_restart_and_only_settings_a_reboot(self):
        display = self.start(RADIO + 'text = "67890"\n')
        display.SetText("", "12345")
        display.layer(timeout_ms=600_000).SetText("", "LAYER")
        display["Contrast"], display["Blink"], display["Power"] = dbus.UInt32(7), 2.0, False
        self.stop()

        self.start()
        self.assertEqual((display.text(), display["Contrast"], display["Blink"], display["Power"]),
                         ("12345", 7, 2, False))
        self.assertFalse(self.chip.state().on)
        self.reboot()

        self.start()
        self.assertEqual((display.text(), display["Contrast"], display["Blink"], display["Power"]),
                         ("67890", 7, 0, True))

    def test_a_text_changed_in_the_config_wins_unless_a_client_drew(self):
        display = self.start(RADIO + 'text = "11111"\n')
        display.SetIcon("triangle_upper", True)
        for config, shown in (('text = "22222"', "22222"), ("", "     "), ('text = "33333"', "33333")):
            self.stop()
            self.start(f"{RADIO}{config}\n")
            self.assertEqual(display.text(), shown)
        self.assertIn("triangle_upper", self.lcdctl("--json", "show").stdout)

        display.SetText("", "12345")
        self.stop()
        self.start(RADIO + 'text = "44444"\n')
        self.assertEqual(display.text(), "12345")

    def test_every_kind_of_content_is_saved(self):
        display = self.start('[display.d]\npanel = "template"\nsimulate = true\n')
        fields = [str(name) for name, _ in display["Fields"]]
        display.Update({fields[0]: {"number": 0.1 + 0.2, "decimals": 2, "align": "left"},
                        fields[1]: {"text": "é"}, "graph": {"bitmap": dbus.ByteArray(b"\x90" * 12)},
                        display["Bars"][0][0]: {"level": 0.5}})
        display.SetSegments([(70, 3, True)])
        before = display["Segments"], display["Text"]
        self.stop()
        self.start()
        self.assertEqual((display["Segments"], display["Text"]), before)
        self.assertNotIn("warning", self.log())

    def test_nothing_is_saved_without_the_variables(self):
        unset = {"STATE_DIRECTORY": None, "RUNTIME_DIRECTORY": None}
        self.start(RADIO, unset).SetText("", "12345")
        self.stop()
        self.assertEqual(self.start(None, unset).text(), "     ")

    def test_a_change_is_saved_without_an_exit(self):
        display = self.start(RADIO)
        display.SetText("", "12345")
        display["Contrast"] = dbus.UInt32(3)
        self.until(lambda: self.saved("state/radio.settings.toml", "contrast") == 3
                   and self.saved("run/radio.content.toml", "item"))
        self.stop(signal.SIGKILL)
        self.chip.power_cycle()
        self.start()
        self.assertEqual((self.chip.glass(), self.chip.state().vlcd), (DIGITS, 0x3C))

    def test_kill_in_the_middle_of_a_frame_or_a_save(self):
        meter, dice = self.attach_meter(), random.Random(1)
        for _ in range(6):
            display = self.start(METER + "refresh_ms = 1\npulse_us = 30\n")
            self.shows(meter, display.lit())
            end = time.monotonic() + dice.uniform(0.49, 0.51)
            while time.monotonic() < end:
                display.SetNumber("", dice.randrange(10**6), 0)
            self.stop(signal.SIGKILL)
        self.write("run/meter.content.toml.new~", "format = 1\npow")
        self.assertRegex(self.start().text(), r"^ *\d+$")
        # On a busy machine the daemon may fail to time so many pulses, and then says so.
        self.assertNotRegex(self.log(), "warning: (?!meter: offline: the CPU is too busy)")

    def test_a_damaged_or_newer_state_file_is_kept_aside(self):
        self.write("state/radio.settings.toml", "format = 2\ncontrast = 3\nbacklight = true\nbrightness = 1\n")
        self.write("run/radio.content.toml", b"\0\0\0\0")
        self.assertEqual(self.start(RADIO + 'text = "12345"\n')["Contrast"], 15)
        self.assertEqual(self.chip.glass(), DIGITS)
        self.assertEqual(self.saved("state/radio.settings.toml.bad", "brightness"), 1)
        self.assertEqual(self.log().count(".bad"), 2)

    def test_a_full_disk_costs_only_the_saving(self):
        display = self.start(RADIO, stderr=subprocess.PIPE)
        display["Contrast"] = dbus.UInt32(3)
        self.until(lambda: self.saved("state/radio.settings.toml", "contrast") == 3)

        def hear(words):
            self.assertTrue(any(words in line for line in self.daemon.stderr), words)

        resource.prlimit(self.daemon.pid, resource.RLIMIT_FSIZE, (8, -1))
        display["Contrast"] = dbus.UInt32(4)
        hear("going on without saving")
        self.assertEqual(self.saved("state/radio.settings.toml", "contrast"), 3)
        self.until(lambda: self.chip.state().vlcd == 0x3B)

        resource.prlimit(self.daemon.pid, resource.RLIMIT_FSIZE, (-1, -1))
        self.stop()
        self.assertEqual(self.saved("state/radio.settings.toml", "contrast"), 4)

    def test_old_content_does_not_come_back_after_a_failed_save(self):
        display = self.start(RADIO, stderr=subprocess.PIPE)
        display.SetText("", "21.5")
        self.until(lambda: self.saved("run/radio.content.toml", "item"))
        resource.prlimit(self.daemon.pid, resource.RLIMIT_FSIZE, (8, -1))
        display.SetText("", "99.9")
        self.assertTrue(any("going on without saving" in line for line in self.daemon.stderr))
        self.stop(signal.SIGKILL)
        self.assertEqual(self.start().text(), "     ")

    def test_content_that_a_panel_had_no_place_for_does_not_come_back(self):
        config = '[display.d]\npanel = "{}"\nsimulate = true\n'.format
        for change in ("reload", "restart"):
            with self.subTest(change):
                self.start(config("pdc-6x1")).SetText("", "21.5")
                self.stop()
                self.start(config("pdc-6x1" if change == "reload" else "lcm0844"))
                self.write("seglcd.toml", config("lcm0844"))
                if change == "reload":
                    self.manager.Reload()
                self.stop()
                self.assertEqual(self.start(config("pdc-6x1")).text(), "      ")
                self.stop()

    def test_settings_that_keep_changing_spare_the_card_and_outlast_a_crash(self):
        display = self.start(RADIO)
        for contrast in (1, 2, 3):
            display["Contrast"] = dbus.UInt32(contrast)
            self.until(lambda: self.saved("run/radio.new-settings.toml", "contrast") == contrast)
        self.assertEqual(self.saved("state/radio.settings.toml", "contrast"), 1)
        self.stop(signal.SIGKILL)
        self.assertEqual(self.start()["Contrast"], 3)

        display["Contrast"] = dbus.UInt32(4)
        self.stop()
        self.assertIsNone(self.saved("run/radio.new-settings.toml", "contrast"))
        self.assertEqual(self.saved("state/radio.settings.toml", "contrast"), 4)

    def test_a_directory_that_cannot_be_written_is_logged_once(self):
        for name in ("state", "run"):
            (self.dir / name).rmdir()
        display = self.start(RADIO)
        display.SetText("", "67890")
        self.until(lambda: "going on without saving" in self.log())
        display.SetText("", "12345")
        self.shows(self.chip, DIGITS)
        self.stop()
        self.assertEqual(self.log().count("going on without saving"), 1)
