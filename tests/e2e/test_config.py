# SPDX-License-Identifier: MIT
"""seglcdd --check, and reloading."""

import os
import resource
import signal
import subprocess

import dbus
from board import METER, QUIET, RADIO, BoardCase
from harness import PATIENCE, SEGLCDD, SERVICE, SOURCE, needs_two_users, pairs, vector

DIGITS = vector("wifi-disp", "12345")


class Check(BoardCase):
    def check(self, config, status):
        self.write("seglcd.toml", config)
        result = subprocess.run([SEGLCDD, "--check", "--config", self.config], capture_output=True,
                                env=self.kernel.environment(self.env), text=True, timeout=PATIENCE)
        self.assertEqual((result.returncode, result.stdout), (status, ""), result.stderr)
        return result.stderr.replace(f"{self.dir}/", "")

    def test_a_good_config_is_silent_and_touches_no_hardware(self):
        self.assertEqual(self.check(METER + RADIO, 0), "")
        self.assertEqual((self.i2c.opens(), self.gpio.opens()), (0, 0))

    def test_an_error_has_its_file_and_line(self):
        self.assertRegex(self.check(METER + "refersh_ms = 1\n", 1), r'^seglcd.toml:4: .*"refresh_ms"')
        self.write("panels/mine.toml", 'chip = "ht1621"\n[pins]\nSEG0 = ["1a", "1z", "", ""]\n')
        self.assertRegex(self.check(METER.replace("pdc-6x1", "mine"), 1), r'^panels/mine.toml:3: .*"1z"')

    def test_files_as_windows_saves_them(self):
        panel = (SOURCE / "panels/pdc-6x1.toml").read_text().replace("\n", "\r\n")
        self.write("mine.toml", panel.encode("utf-16"))
        config = ("# Küche\n" + METER + 'text = "123456"\n').replace("pdc-6x1", "mine.toml")
        chip = self.attach_meter()
        self.start(config.replace("\n", "\r\n").encode("latin-1"))
        self.shows(chip, vector("pdc-6x1", "123456"))

    def test_an_endless_file_is_refused(self):
        self.config = "/dev/zero"
        self.assertIn("limit of 1 MiB", self.check("", 1))

    def test_an_escape_sequence_in_a_file_stays_text(self):
        self.assertNotIn("\x1b", self.check(METER + '"\\u001b[2J" = 1\n', 1))

    def test_the_daemon_does_not_start_on_a_bad_config(self):
        self.launch(METER + "contrast = 3\n")
        daemon, self.daemon = self.daemon, None
        self.assertEqual(daemon.wait(PATIENCE), 1)
        self.assertRegex(self.log(), "seglcd.toml:4: .*its contrast is set by the resistor")


class Reload(BoardCase):
    def setUp(self):
        super().setUp()
        self.meter, self.radio = self.attach_meter(), self.i2c.attach("ht16c21")

    def reload(self, config, status=0):
        self.write("seglcd.toml", config)
        return self.lcdctl("reload", user=0, status=status)

    def test_displays_come_and_go_and_the_unchanged_one_is_not_touched(self):
        radio = self.start(RADIO + QUIET)
        radio.layer().SetText("", "12345")
        self.shows(self.radio, DIGITS)
        self.radio.transcript()
        added, removed = self.signals("InterfacesAdded"), self.signals("InterfacesRemoved")

        self.reload(METER + 'text = "123456"\n' + RADIO + QUIET)
        self.shows(self.meter, vector("pdc-6x1", "123456"))
        self.assertEqual(self.display()["Name"], "meter")

        self.write("seglcd.toml", RADIO + QUIET)
        self.daemon.send_signal(signal.SIGHUP)
        self.until(lambda: not self.meter.state().on and not self.gpio.consumer(17) and removed)
        self.assertEqual([seen[0][0] for seen in (added, removed)], ["/org/seglcd1/display/meter"] * 2)
        self.assertEqual((self.radio.transcript(), radio.text()), ([], "12345"))

    def test_a_display_that_is_removed_and_added_again_has_only_its_settings(self):
        def restart(config):
            self.stop()
            self.start(config)

        self.start(METER + RADIO)
        for apply in self.reload, restart:
            self.display("meter").SetText("", "KEPT")
            self.display("radio").SetText("", "12345")
            self.display("radio")["Contrast"] = 5
            apply(METER)
            apply(METER + RADIO)
            radio = self.display("radio")
            self.assertEqual((radio["BaseContent"], radio["Contrast"]), ({}, 5))
            self.assertEqual(self.display("meter").text(), "KEPT  ")

    def test_the_base_never_shows_through_a_layer(self):
        panel = (SOURCE / "panels/wifi-disp.toml").read_text()
        self.write("mine.toml", panel.replace("triangle_lower", "wifi"))
        radio = self.start(RADIO + 'text = "BASE"\n')
        radio.layer().SetText("", "12345")
        self.until(lambda: radio.lit() == DIGITS)
        frames, texts = self.changes(radio, "Segments"), self.changes(radio, "Text")
        for config in RADIO, RADIO + "simulate = true\n", RADIO.replace("wifi-disp", "mine.toml"):
            self.reload(config + 'text = "NEW"\n')
            self.until(lambda: radio["Online"])
        self.shows(self.radio, DIGITS)
        self.assertEqual(([masks for masks in frames if pairs(masks) != DIGITS], texts), ([], []))

    def test_a_bad_config_is_refused_and_the_old_one_runs_on(self):
        radio = self.start(RADIO)
        self.assertIn("seglcd.toml:4: ", self.reload(RADIO + "contrast = 16\n", 1).stderr)
        self.daemon.send_signal(signal.SIGHUP)
        self.until(lambda: self.log().count("keeping the old config") == 2)
        radio.SetText("", "12345")
        self.shows(self.radio, DIGITS)

    def test_a_display_moves_to_other_lines_with_its_content(self):
        other = self.attach_meter(cs=5, wr=6, data=13)
        self.start(METER).SetText("", "123456")
        self.reload(METER.replace("cs = 17, wr = 27, data = 22", "cs = 5, wr = 6, data = 13"))
        self.shows(other, vector("pdc-6x1", "123456"))
        self.until(lambda: not self.meter.state().on)

    def test_an_edited_panel_file_applies(self):
        panel = (SOURCE / "panels/wifi-disp.toml").read_text()
        self.write("mine.toml", panel)
        config = RADIO.replace("wifi-disp", "mine.toml")
        radio = self.start(config)
        icons = self.changes(radio, "Icons")
        radio.SetText("", "12345")

        self.write("mine.toml", panel.replace("triangle_lower", "wifi").replace("SEG2 ", "SEG0 "))
        self.reload(config)
        self.shows(self.radio, {(0 if seg == 2 else seg, com) for seg, com in DIGITS})
        self.until(lambda: icons and "wifi" in icons[0])

    def test_a_contrast_changed_in_the_config_wins_over_the_saved_one(self):
        radio = self.start(RADIO + "contrast = 12\n")
        radio["Contrast"] = dbus.UInt32(5)
        self.reload(RADIO + "contrast = 12\n")
        self.assertEqual(radio["Contrast"], 5)
        self.reload(RADIO + "contrast = 10\n")
        self.until(lambda: self.radio.state().vlcd == 0x35)

        radio["Contrast"] = dbus.UInt32(5)
        self.stop()
        self.assertEqual(self.start()["Contrast"], 5)
        self.stop()
        self.assertEqual(self.start(RADIO + "contrast = 8\n")["Contrast"], 8)

    def test_the_configs_text_moves_to_the_default_field_of_a_new_panel(self):
        config = '[display.d]\npanel = "{}"\nsimulate = true\ntext = "HI"\n'.format
        display = self.start(config("pdc-6x1"))
        self.reload(config("lcm0844"))
        self.assertEqual(display.text("left"), "HI ")
        self.assertNotIn("left out", self.log())
        display.SetText("", "42")
        self.reload(config("pdc-6x1"))
        self.assertEqual(display.text(), "HI    ")
        self.assertIn('left out 1 things that were drawn for another panel, such as: this glass has no "left"',
                      self.log())

    def test_a_config_directory_that_cannot_be_read_is_not_an_empty_one(self):
        self.write("home/seglcd/seglcd.toml", '[display.d]\npanel = "pdc-6x1"\nsimulate = true\n')
        env = {"DBUS_SESSION_BUS_ADDRESS": self.address, "XDG_CONFIG_HOME": f"{self.dir}/home"}
        self.daemon = self.spawn([SEGLCDD, "--user"], env=self.env | env, stderr=subprocess.DEVNULL)
        self.until(lambda: self.bus.name_has_owner(SERVICE))
        # Unlike its rights, a link to itself keeps root out of a directory too.
        (self.dir / "home/seglcd/panels").symlink_to("panels")
        self.refused("Failed", "panels: cannot list", self.manager.Reload)
        (self.dir / "home/seglcd").rename(self.dir / "home/moved")
        (self.dir / "home/seglcd").symlink_to("seglcd")
        self.refused("Failed", "seglcd.toml: cannot open", self.manager.Reload)
        self.assertEqual(self.display()["Name"], "d")

    def test_a_reload_that_runs_out_of_descriptors_changes_nothing(self):
        radio = self.start(RADIO + 'text = "12345"\n')
        many = "".join(f'[display.d{n}]\nchip = "ht1621"\nsimulate = true\n' for n in range(40))
        limit = resource.prlimit(self.daemon.pid, resource.RLIMIT_NOFILE)
        in_use = len(os.listdir(f"/proc/{self.daemon.pid}/fd"))
        resource.prlimit(self.daemon.pid, resource.RLIMIT_NOFILE, (in_use + 10, limit[1]))
        self.assertIn("too few threads or file descriptors", self.reload(many, 1).stderr)
        self.assertEqual(self.manager["Displays"], [radio.path])
        self.shows(self.radio, DIGITS)

        self.reload(RADIO + METER)
        resource.prlimit(self.daemon.pid, resource.RLIMIT_NOFILE, limit)
        self.reload(many)
        self.assertEqual(len(self.manager["Displays"]), 40)

    def test_a_read_that_a_reload_overtakes_gives_the_ram(self):
        radio = self.start(RADIO + QUIET + 'text = "12345"\n')
        self.manager.Reload()
        self.write("seglcd.toml", RADIO + QUIET + 'text = "12345"\nframe_hz = 160\n')
        answers = []
        # Both calls then wait in the daemon's socket.
        self.daemon.send_signal(signal.SIGSTOP)
        self.bus.call_async(SERVICE, radio.path, radio.interface, "ReadRam", "", (), answers.append, answers.append)
        self.bus.call_async(SERVICE, self.manager.path, self.manager.interface, "Reload", "", (), None, None)
        self.bus.name_has_owner(SERVICE)
        self.daemon.send_signal(signal.SIGCONT)
        self.until(lambda: answers)
        self.assertEqual(pairs(answers[0]), DIGITS)

    @needs_two_users
    def test_only_root_may_reload(self):
        self.start(RADIO)
        self.assertIn("sudo lcdctl reload", self.lcdctl("reload", status=1).stderr)
