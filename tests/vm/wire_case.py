# SPDX-License-Identifier: MIT
"""Reads a pdc-6x1 from the traffic that the machine's kernel has recorded."""

import pathlib
import re
import tomllib

from machine import MachineCase, wait_for

FONT = dict(zip("0123456789CHELO°- ", "abcdef bc abdeg abcdg bcfg acdfg acdefg abc abcdefg abcdfg "
                                     "adef bcefg adefg def abcdef abfg g ".split(" ")))
SOURCE = pathlib.Path(__file__).resolve().parents[2]
PANEL = SOURCE / "panels/pdc-6x1.toml"
PAIRS = {name: f"{seg[3:]}.{com}"
         for seg, row in tomllib.loads(PANEL.read_text())["pins"].items()
         for com, name in enumerate(row)}


def pairs_of(text):
    """The SEG.COM pairs that spell a text on a pdc-6x1."""
    pairs, digit = set(), 0
    for character in text:
        digit += character != "."
        parts = ["dp"] if character == "." else FONT[character]
        pairs |= {PAIRS[f"{digit}{part}"] for part in parts}
    return pairs


class WireCase(MachineCase):
    def glass(self, chip):
        """What the kernel's capture lights. A protocol or timing violation fails the test."""
        bus = {"ht1621": "gpio", "tm1621": "spi"}.get(chip, "i2c")
        # From a copy: on a slow machine refreshes make the capture grow faster than it is decoded.
        state = self.sh(f"cat /proc/lcd_probe_{bus} >/run/capture; replay {chip} </run/capture")
        return set(re.search(r"^lit(.*)", state, re.M)[1].split())

    def assert_shows(self, chip, text):
        wait_for(lambda: self.glass(chip), pairs_of(text))

    def serve_repository(self):
        """Serves /srv/apt as http://apt.test. Debian's own mirror is out of the machine's reach."""
        self.sh("rm -r /etc/apt/sources.list /var/lib/apt/lists/*; "
                "busybox httpd -p 127.0.0.1:80 -h /srv/apt")
