# SPDX-License-Identifier: MIT
"""The life of the package on one machine, from install to purge. Started by tests/vm/run.

The steps build on each other, and run in the order of their numbers.
"""

import unittest

from machine import wait_for
from wire_case import WireCase, pairs_of

CONFIG = "/etc/seglcd/seglcd.toml"
PLUGGED = "/sys/module/lcd_probe/parameters/plugged"
METER = "org.seglcd1 /org/seglcd1/display/meter"
I2C_CHIPS = ("ht16c21", "ht16c24", "ht9b92")


class Package(WireCase):
    def assert_refused(self, command, user, reason):
        status, output = self.machine.attempt(command, user)
        self.assertEqual(status, 1, output)
        self.assertIn(reason, output)

    def unit(self, name):
        return self.sh(f"systemctl show --value -p {name} seglcd")

    def journal(self, priority):
        return self.sh(f"journalctl --sync; journalctl -qb -o cat -p {priority} _COMM=seglcdd")

    def test_01_a_fresh_install_runs_quietly_and_says_how_to_add_a_display(self):
        self.assertEqual(self.sh("grep -cE '^(gpio|i2c|spi|seglcd):' /etc/group || true"), "0")
        self.sh("useradd outsider; dpkg -i /root/seglcd.deb")
        self.assertEqual(self.unit("ActiveState"), "active")
        self.assertEqual(self.unit("NRestarts"), "0")
        self.assertEqual(self.journal("warning"), "")
        self.assert_refused("lcdctl text HELLO", None, CONFIG)
        self.assertEqual(self.sh("stat -c '%G %a' /dev/gpiochip0 /dev/i2c-1 /dev/spidev0.0"),
                         "gpio 660\ni2c 660\nspi 660")

    def test_02_the_sample_config_works_for_an_ordinary_user(self):
        self.sh("useradd -m -G gpio pi; useradd -G i2c wirer; useradd -G seglcd member")
        self.sh(rf"sed -i '/^#\[display.meter/,/^$/s/^#//' {CONFIG}; lcdctl reload")
        self.assert_shows("ht1621", "HELLO")
        self.assertEqual(self.sh("lcdctl text 123.456", "pi"), "")
        self.assert_shows("ht1621", "123.456")

    def test_03_the_i2c_chips_get_the_right_bytes(self):
        # A refresh would only make the GPIO capture long and slow to decode.
        config = self.sh(f"sed '/^text/a refresh_ms = 0' {CONFIG}") + "\n"
        for chip in I2C_CHIPS:
            config += f'[display.{chip}]\nchip = "{chip}"\npanel = "pdc-6x1"\ni2c.bus = 1\n'
            config += 'vlcd = "internal"\n' if chip != "ht9b92" else ""
        self.machine.write(CONFIG, config)
        self.sh("systemctl reload seglcd")
        for chip, number in zip(I2C_CHIPS, ("162.100", "1624.07", "99258.3")):
            self.assertEqual(self.sh(f"lcdctl -d {chip} number {number}", "pi"), "")
            self.assert_shows(chip, number)
        self.assertEqual(self.journal("warning"), "")

    def test_04_each_group_may_draw_and_set_but_not_reload(self):
        for digit, user in enumerate(("pi", "wirer", "member")):
            self.sh(f"lcdctl text {digit}; lcdctl -d ht16c21 contrast {digit + 7}", user)
            self.assert_shows("ht1621", str(digit))
            self.assert_refused("lcdctl reload", user, "root")
        wait_for(lambda: "vlcd 0x36" in self.sh("replay ht16c21 </proc/lcd_probe_i2c"), True)

    def test_05_an_outsider_may_only_read(self):
        self.assertIn('main "2', self.sh("lcdctl status", "outsider"))
        self.sh(f"lcdctl -d ht9b92 show; lcdctl list; busctl introspect {METER}; "
                "busctl call org.seglcd1 /org/seglcd1 org.freedesktop.DBus.ObjectManager "
                f"GetManagedObjects; busctl call {METER} org.freedesktop.DBus.Peer Ping",
                "outsider")
        for verb in ("text 8", "text --for 1h 8", "power off"):
            self.assert_refused(f"lcdctl {verb}", "outsider", "group seglcd")
        self.assert_refused(f"busctl set-property {METER} org.seglcd1.Display Power b false",
                            "outsider", "Failed to set property")
        self.assert_refused("lcdctl reload", "outsider", "root")
        self.assertEqual(self.glass("ht1621"), pairs_of("2"))

    def test_06_the_service_is_confined(self):
        status = self.sh(f"cat /proc/{self.unit('MainPID')}/status")
        self.assertRegex(status, rf"Uid:\t{self.sh('id -u seglcd')}\t")
        self.assertRegex(status, r"CapBnd:\t0+\n")
        self.assertRegex(status, r"Seccomp:\t2\n")
        self.assertNotEqual(self.sh(f"readlink /proc/{self.unit('MainPID')}/ns/net"),
                            self.sh("readlink /proc/1/ns/net"))
        print(self.sh("systemd-analyze security --threshold=15 seglcd | tail -n 1"), flush=True)

        # Root, put into the service's control group, can open nothing but I2C, GPIO and SPI.
        enter = "echo $BASHPID >/sys/fs/cgroup/system.slice/seglcd.service/cgroup.procs"
        self.sh(f": </dev/rtc0; {enter}; : </dev/i2c-1; : </dev/gpiochip0; : </dev/spidev0.0")
        self.assert_refused(f"{enter}; : </dev/rtc0", None, "not permitted")

    def test_07_a_display_returns_with_its_adapter(self):
        self.sh(f"echo 0 >{PLUGGED}; test ! -e /dev/i2c-1")
        wait_for(lambda: self.machine.attempt("lcdctl -d ht16c24 status")[0], 3)
        self.assertIn("offline", self.sh("lcdctl -d ht16c24 text 2424", "pi"))
        self.sh(f"echo 1 >{PLUGGED}")
        for chip, text in zip(I2C_CHIPS, ("162.100", "2424", "99258.3")):
            self.assert_shows(chip, text)

    def test_08_a_bad_config_is_refused_and_the_journal_has_priorities(self):
        self.sh(f"echo 'pannel = 1' >>{CONFIG}")
        self.assert_refused("lcdctl reload", None, f"{CONFIG}:")
        self.sh(f"sed -i '$d' {CONFIG}")
        self.assertRegex(self.journal("err..err"), r"\Akeeping the old config: .*pannel.*\Z")
        self.assertIn("ht16c24: offline", self.journal("warning..warning"))
        self.assertIn("ht16c24: online", self.journal("info..info"))

    def test_09_a_clock_follows_the_time_and_the_time_zone(self):
        # Hours alone, so that only the change itself can wake the daemon.
        self.sh("date -s '2031-01-15 10:00 UTC'; lcdctl clock %H")
        self.assert_shows("ht1621", "10")
        self.sh("date -s '2031-01-15 04:00 UTC'")
        self.assert_shows("ht1621", "04")
        self.sh("ln -sf /usr/share/zoneinfo/Asia/Tokyo /etc/localtime")
        self.assert_shows("ht1621", "13")

    def test_10_lcdctl_reaches_a_host_over_ssh(self):
        self.sh("systemctl start ssh")
        self.sh("mkdir ~/.ssh; cd ~/.ssh; ssh-keygen -q -t ed25519 -N '' -f id_ed25519; "
                "cp id_ed25519.pub authorized_keys; "
                "echo localhost $(cat /etc/ssh/ssh_host_ed25519_key.pub) >known_hosts; "
                "DBUS_SYSTEM_BUS_ADDRESS=unix:path=/none lcdctl -H pi@localhost text 2222", "pi")
        self.assert_shows("ht1621", "2222")

    def test_11_a_stop_blanks_the_glass_and_a_call_starts_the_service(self):
        self.sh("lcdctl text 1111; systemctl stop seglcd")
        self.assertEqual(self.unit("Result"), "success")
        for chip in ("ht1621", *I2C_CHIPS):
            self.assertEqual(self.glass(chip), set(), chip)
        self.sh("lcdctl list", "outsider")
        self.assert_shows("ht1621", "1111")
        self.assert_shows("ht16c24", "2424")

    def test_12_a_crash_restarts_the_service(self):
        self.sh("systemctl kill -s KILL seglcd")
        wait_for(lambda: (self.unit("NRestarts"), self.unit("ActiveState")), ("1", "active"))
        self.assertIn('main "1111', self.sh("lcdctl status"))

    def test_13_content_survives_a_reinstall(self):
        before = self.unit("MainPID")
        self.sh("dpkg -i /root/seglcd.deb")
        self.assertNotIn(self.unit("MainPID"), (before, "0"))
        self.assert_shows("ht1621", "1111")
        self.assert_shows("ht9b92", "99258.3")

    def test_14_a_reboot_brings_the_configured_text_and_the_saved_contrast(self):
        self.machine.reboot()
        self.assert_shows("ht1621", "HELLO")
        self.assertEqual(self.sh("lcdctl -d ht16c21 contrast", "pi"), "9")
        self.sh("lcdctl -d ht16c21 text 14", "pi")
        self.assert_shows("ht16c21", "14")

    def test_15_a_chip_on_the_spi_port_is_driven_through_spidev(self):
        self.sh(f"echo >>{CONFIG}; sed -n '/^#.display.port/,/^$/s/^#//p' {CONFIG} >/root/port; "
                f"cat /root/port >>{CONFIG}; echo 'chip = \"tm1621\"' >>{CONFIG}; lcdctl reload")
        for text in ("123.456", "-78"):
            self.assertEqual(self.sh(f"lcdctl -d port text -- {text}", "pi"), "")
            self.assert_shows("tm1621", text)
        # It stays right through refreshes.
        messages = "cat /sys/class/spi_master/spi0/statistics/messages"
        before = int(self.sh(messages))
        wait_for(lambda: int(self.sh(messages)) > before + 2, True)
        self.assertEqual(self.glass("tm1621"), pairs_of("-78"))

    def test_16_the_headers_shared_lines_and_an_adapters_name_are_seen_from_the_service(self):
        self.sh(f"cp {CONFIG} /root/good.toml; echo 'backlight = 3' >>{CONFIG}")
        self.assert_refused("lcdctl reload", None, "line 3 is SCL of I2C bus 1")
        self.sh(f"sed 's/^i2c.bus = 1/i2c.bus = \"lcd-probe\"/' /root/good.toml >{CONFIG}; "
                f"echo 'backlight = 9' >>{CONFIG}; lcdctl reload; lcdctl -d ht9b92 text 16")
        self.assert_shows("ht9b92", "16")
        self.assertIn("line 9 is MISO of SPI0, which is enabled", self.journal("warning"))

    def test_17_a_bad_config_at_start_fails_once_and_the_status_says_why(self):
        self.sh(f"systemctl stop seglcd; echo 'pannel = 1' >>{CONFIG}")
        self.assertNotEqual(self.machine.attempt("systemctl start seglcd")[0], 0)
        # A unit that is to be restarted is "activating" instead.
        self.assertEqual((self.unit("ActiveState"), self.unit("NRestarts")), ("failed", "0"))
        self.assertRegex(self.machine.attempt("journalctl --sync; systemctl status -l seglcd")[1],
                         rf"{CONFIG}:\d+: unknown key")
        self.sh(f"cp /root/good.toml {CONFIG}; systemctl start seglcd")
        self.assert_shows("ht1621", "HELLO")

    def test_18_a_purge_leaves_nothing(self):
        self.sh("cp /usr/bin/lcdctl /root/client; dpkg --purge seglcd")
        self.assertEqual(self.glass("ht1621"), set())
        self.assertEqual(self.sh("grep -H seglcd /etc/{passwd,shadow,group,gshadow} || true"), "")
        self.assertEqual(self.sh("find /etc /run /tmp /usr /var -name '*seglcd*' -o "
                                 "-name '*lcdctl*' -o -nouser -o -nogroup"), "")
        self.assert_refused("/root/client status", None, "seglcdd is not running")
        self.assertNotRegex(self.sh("dmesg"), r"BUG:|WARNING:|Oops")


if __name__ == "__main__":
    unittest.main()
