# SPDX-License-Identifier: MIT
"""The package seglcd-feed under its real confinement, from install to purge. Started by tests/vm/run.

The steps build on each other, and run in the order of their numbers.
"""

import pathlib
import re
import unittest

from machine import MachineCase, wait_for

SOURCE = pathlib.Path(__file__).resolve().parents[2]
CONFIG = "/etc/seglcd/feed.toml"
DROP_IN = "/etc/systemd/system/seglcd-feed.service.d"
DASHES = "------"


def block(page, words):
    """The one block of code in a page of the manual that has these words."""
    blocks = re.findall(r"(?s)```\w*\n(.*?)```", (SOURCE / "docs" / page).read_text())
    (found,) = (text for text in blocks if words in text)
    return found


class Feed(MachineCase):
    def unit(self, name):
        return self.sh(f"systemctl show --value -p {name} seglcd-feed")

    def journal(self):
        return self.sh("journalctl --sync; journalctl -qb -o cat -p warning _COMM=seglcd-feed")

    def configure(self, config):
        self.machine.write(CONFIG, config)
        self.sh("systemctl reload seglcd-feed")

    def text(self):
        answer = self.sh("busctl get-property org.seglcd1 /org/seglcd1/display/meter "
                         "org.seglcd1.Display Text --json=short")
        return re.search(r'"main":"(.*)"', answer)[1].strip()

    def assert_shows(self, pattern):
        wait_for(lambda: bool(re.fullmatch(pattern, text := self.text())) or text, True)

    def assert_reads(self, keys, pattern):
        self.configure("")
        self.assert_shows("HELLO")
        self.configure(f'[[show]]\nevery = "3s"\n{keys}\n')
        self.assert_shows(pattern)

    def test_01_a_fresh_install_rests(self):
        self.sh("dpkg -i /root/seglcd.deb /root/seglcd-feed.deb")
        self.assertEqual((self.unit("ActiveState"), self.unit("NRestarts")), ("active", "0"))
        self.assertIn("no [[show]]", self.unit("StatusText"))
        self.assertEqual(self.journal(), "")
        self.machine.write("/etc/seglcd/seglcd.toml",
                           '[display.meter]\npanel = "pdc-6x1"\ntext = "HELLO"\nrefresh_ms = 0\n'
                           "gpio = { cs = 17, wr = 27, data = 22 }\n")
        self.sh("lcdctl reload")

    def test_02_the_service_is_confined(self):
        status = self.sh(f"cat /proc/{self.unit('MainPID')}/status")
        self.assertRegex(status, rf"Uid:\t{self.sh('id -u seglcd-feed')}\t")
        self.assertRegex(status, r"CapBnd:\t0+\n")
        self.assertRegex(status, r"Seccomp:\t2\n")
        print(self.sh("systemd-analyze security --threshold=20 seglcd-feed | tail -n 1"), flush=True)

    def test_03_the_kernels_lm75_driver_is_found_when_it_comes(self):
        self.assert_reads('sensor = "lm75/temp1"', DASHES)
        self.sh("modprobe i2c-stub chip_addr=0x48; modprobe lm75")
        adapter = self.sh("dirname $(grep -l stub /sys/bus/i2c/devices/i2c-*/name)")
        set_register = f"busybox i2cset -f -y {adapter.rsplit('-')[-1]} 0x48 0"
        # The datasheet's 0x1980 is 25.5 °C, and 0xe700 is -25 °C. SMBus sends the low byte first.
        self.sh(f"{set_register} 0x8019 w; echo lm75 0x48 >{adapter}/new_device")
        self.assert_shows("25.5°C")
        self.assertRegex(self.sh("seglcd-feed --list"), r'sensor = "lm75/temp1" +# 25.5 °C')
        self.sh(f"{set_register} 0x00e7 w")
        self.assert_shows("-25.0°C?")
        self.sh(f"echo 0x48 >{adapter}/delete_device")
        self.assert_shows(DASHES)

    def test_04_system_values(self):
        for name in ("cpu_used", "load", "memory_used", "disk_used", "uptime"):
            self.assert_reads(f'system = "{name}"\nunit = ""', r"[\d.]+")
        self.sh("mount -t tmpfs -o size=4m none /home; head -c 1M /dev/zero >/home/quarter; "
                "systemctl restart seglcd-feed")
        self.assert_reads('system = "disk_used"\npath = "/home"\nunit = ""', "25")
        self.assert_reads('system = "hostname"', "(?i)pi")
        self.sh("hostname 4711")
        self.assert_shows("4711")
        self.sh("hostname pi")

    def test_05_the_network(self):
        self.sh("modprobe dummy numdummies=1; busybox ifconfig dummy0 192.0.2.7; "
                "busybox route add default dummy0")
        self.assert_reads('system = "link"', "(?i)up")
        self.configure(block("cookbook.md", '"ip_address"'))
        # These addresses fit the glass. A frame of one that scrolled could pass between two looks.
        self.assert_shows(r"192\.0\.2\.7")
        self.assert_shows(r"(?!192\.0).+")
        self.sh("busybox ifconfig dummy0 192.0.2.8; busybox ip route replace default dev dummy0")
        self.assert_shows(r"192\.0\.2\.8")
        self.assert_reads('system = "ip_address"', r"192\.0\.2\.8")
        self.sh("busybox ifconfig dummy0 down")
        self.assert_shows(DASHES)
        self.sh("busybox ifconfig dummy0 0.0.0.0 up; busybox ip addr add 2001:db8::7/64 dev dummy0")
        self.assert_reads('system = "ip_address"\ninterface = "dummy0"\nmatch = "^2001:db8::(7)$"', "7")

    def test_06_sources_whose_hardware_is_missing_here(self):
        """Made-up devices in the real /sys, which the service sees through its confinement."""
        self.sh("""mount -t tmpfs none /sys/class/hwmon; cd /sys/class/hwmon; mkdir hwmon0 hwmon1
                   echo cpu_thermal >hwmon0/name; echo 48312 >hwmon0/temp1_input
                   echo rpi_volt >hwmon1/name; echo 0 >hwmon1/in0_lcrit_alarm
                   systemctl restart seglcd-feed""")
        self.assert_reads('system = "undervoltage"', "(?i)no")
        self.assert_reads('system = "cpu_temperature"', "48.3°C")
        self.sh("umount /sys/class/hwmon")
        self.assert_reads('system = "wifi_signal"', DASHES)
        wait_for(lambda: "no Wi-Fi connection" in self.journal(), True)

    def test_07_files_commands_and_a_broker(self):
        self.sh("echo 21300 >/run/level")
        self.assert_reads('file = "/run/lev*"\nscale = 0.001', "21.3")
        self.assert_reads('command = ["systemctl", "show", "--value", "-p", "NFailedUnits"]', r"\d+")
        self.sh("systemctl start mosquitto; until mosquitto_pub -h 127.0.0.1 -r -t garden "
                """-m '{"t": 12.5}'; do sleep 1; done""")
        self.configure('[[show]]\nmqtt = "garden"\njson = "t"\nmax_age = "1h"\n'
                       '[mqtt]\nhost = "localhost"\n')
        self.assert_shows("12.5")
        self.configure("")
        self.sh("systemctl stop mosquitto")

    def test_07_web_servers_are_reached_by_name(self):
        self.sh("mkdir -p /srv/web/api/states; busybox httpd -p 127.0.0.1:8123 -h /srv/web; "
                "echo secret >/root/token; install -m 640 -g seglcd-feed /root/token /etc/seglcd")
        self.machine.write("/srv/web/job", '{"progress": {"completion": 42}}')
        self.machine.write("/srv/web/api/states/sensor.garden",
                           '{"entity_id": "sensor.garden", "state": "17.5", '
                           '"attributes": {"unit_of_measurement": "°C"}}')
        self.assert_reads('url = "http://printer.test:8123/job"\njson = "progress.completion"', "42")
        self.assert_reads('entity = "sensor.garden"\n[home_assistant]\n'
                          'url = "http://homeassistant.test:8123"\n'
                          'token_file = "/etc/seglcd/token"', "17.5°C")

    def test_08_the_manuals_drop_ins_lift_the_confinement(self):
        self.sh("echo 1 >/tmp/level; echo 2 >/run/secret; chgrp video /run/secret; "
                "chmod 640 /run/secret; install -d -o seglcd-feed /var/cache/weather; "
                f"mknod -m 666 /dev/extra c 1 3; mkdir {DROP_IN}")
        self.assertIn("cap_net_raw", self.sh("getcap /usr/bin/ping"))
        for value, (setting, keys) in enumerate((
                ("PrivateTmp", 'file = "/tmp/level"'),
                ("SupplementaryGroups", 'file = "/run/secret"'),
                ("PrivateDevices", 'command = "cat /dev/extra && echo 3"'),
                ("ReadWritePaths", 'command = "touch /var/cache/weather/x && echo 4"'),
                ("SystemCallFilter=\n", 'command = "renice -n 1 $$ >&2 && echo 5"'),
                ("CapabilityBoundingSet", 'command = "ping -c 1 127.0.0.1 >/dev/null && echo 6"')), 1):
            before = self.journal().count("see CONFINEMENT")
            self.assert_reads(keys, DASHES)
            wait_for(lambda: self.journal().count("see CONFINEMENT") > before, True)
            self.machine.write(f"{DROP_IN}/override.conf",
                               "[Service]\n" + block("man/seglcd-feed.8.scd", setting))
            self.sh("systemctl daemon-reload; systemctl restart seglcd-feed")
            self.assert_shows(str(value))
        self.configure("")
        self.sh(f"rm -r {DROP_IN} /var/cache/weather; systemctl daemon-reload; "
                "systemctl restart seglcd-feed")

    def test_09_setting_the_clock_ages_nothing_and_stops_no_turn(self):
        self.configure('[[show]]\nfile = "/run/level"\nevery = "1h"\n[[show]]\ntext = "2"')
        for date in ("2040-01-01", "2030-01-01"):
            self.sh(f"date -s {date}")
            for text in ("21300", "2", "21300"):
                self.assert_shows(text)

    def test_10_the_watchdog_ends_a_feed_that_hangs(self):
        self.assert_reads('file = "/run/level"', "21300")
        self.sh(f"kill -STOP {self.unit('MainPID')}; echo 5 >/run/level")
        self.assert_shows("5")
        self.assertEqual(self.unit("NRestarts"), "1")

    def test_10_without_the_watchdog_a_hung_feeds_readings_still_leave(self):
        self.sh(f"mkdir {DROP_IN}; printf '[Service]\\nWatchdogSec=0' >{DROP_IN}/override.conf; "
                "systemctl daemon-reload; systemctl restart seglcd-feed")
        self.assert_shows("5")
        feed = self.unit("MainPID")
        self.sh(f"kill -STOP {feed}")
        self.assert_shows("HELLO")
        self.sh(f"kill -CONT {feed}")
        self.assert_shows("5")
        self.assertEqual(self.unit("MainPID"), feed)
        self.sh(f"rm -r {DROP_IN}; systemctl daemon-reload")

    def test_11_a_bad_config_fails_a_reload_and_a_start_once(self):
        self.sh(f"echo 'lable = 1' >>{CONFIG}")
        self.assertNotEqual(self.machine.attempt("systemctl reload seglcd-feed")[0], 0)
        self.sh("echo 6 >/run/level")
        self.assert_shows("6")
        self.assertNotEqual(self.machine.attempt("systemctl restart seglcd-feed")[0], 0)
        self.assertEqual(self.unit("ActiveState"), "failed")
        self.assertIn(f'{CONFIG}:4: unknown key "lable"', self.unit("StatusText"))
        self.assert_shows("HELLO")

    def test_12_it_starts_at_boot_and_follows_a_restart_of_the_daemon(self):
        self.machine.write(CONFIG, '[[show]]\ncommand = "echo 12"\n')
        self.machine.reboot()
        self.assert_shows("12")
        self.sh("systemctl restart seglcd")
        self.assert_shows("12")
        self.assertEqual(self.unit("NRestarts"), "0")

    def test_13_a_purge_leaves_nothing(self):
        self.sh("dpkg --purge seglcd-feed")
        self.assert_shows("HELLO")
        self.assertEqual(self.sh("grep -H seglcd-feed /etc/{passwd,shadow,group,gshadow} || true"), "")
        self.assertEqual(self.sh("find /etc /run /usr /var -name '*seglcd-feed*' -o "
                                 "-name 'feed.toml*'"), "")


if __name__ == "__main__":
    unittest.main()
