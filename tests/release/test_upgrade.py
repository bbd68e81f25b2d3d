# SPDX-License-Identifier: MIT
"""An upgrade from the last release through the repository. Started by tests/release/upgrade."""

import unittest

from wire_case import WireCase

CONFIG = """
[display.meter]
panel = "pdc-6x1"
gpio = { cs = 17, wr = 27, data = 22 }
refresh_ms = 0

[display.gauge]
chip = "ht16c21"
panel = "own.toml"
i2c = { bus = 1 }
vlcd = "internal"
"""
FEED = '[[show]]\ndisplay = "meter"\nfile = "/run/level"\nscale = 0.001\nevery = "1s"\n'


class Upgrade(WireCase):
    def running_programs(self):
        return self.sh("for unit in seglcd seglcd-feed; do "
                       "/proc/$(systemctl show --value -p MainPID $unit)/exe --version; done")

    def test_the_config_the_content_and_the_settings_stay(self):
        self.sh("dpkg -i /root/released/*.deb; echo 21300 >/run/level; "
                "cp /usr/share/seglcd/panels/pdc-6x1.toml /etc/seglcd/own.toml")
        self.machine.write("/etc/seglcd/seglcd.toml", CONFIG)
        self.machine.write("/etc/seglcd/feed.toml", FEED)
        self.sh("lcdctl reload; systemctl reload seglcd-feed; "
                "lcdctl -d gauge text 1234; lcdctl -d gauge contrast 9")
        self.assert_shows("ht1621", "   21.3")
        files = self.sh("sha256sum /etc/seglcd/*.toml")
        released = self.sh("dpkg-deb --field /root/released/seglcd_*.deb Version")
        self.assertEqual(self.running_programs().count(released), 2)

        self.serve_repository()
        self.sh("curl -fsSL http://apt.test/install.sh | sh")
        version = self.sh("dpkg-deb --field /root/seglcd.deb Version").split("~")[0]
        self.assertNotEqual(version, released)
        self.assertEqual(self.running_programs().count(version), 2)
        self.assertEqual(self.sh("sha256sum /etc/seglcd/*.toml"), files)
        self.assertIn('main "1234', self.sh("lcdctl -d gauge status"))
        self.assert_shows("ht16c21", "1234")
        self.assertEqual(self.sh("lcdctl -d gauge contrast"), "9")
        self.sh("echo 45600 >/run/level")
        self.assert_shows("ht1621", "   45.6")


if __name__ == "__main__":
    unittest.main()
