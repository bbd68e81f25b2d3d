# SPDX-License-Identifier: MIT
"""From a system without seglcd to a reading on the wire, in two commands. Started by tests/vm/run."""

import shlex
import time
import unittest

from machine import wait_for
from person import Person, module
from wire_case import WireCase

INSTALL = "curl -fsSL http://apt.test/install.sh | sudo sh"
SETUP = "sudo lcdctl setup"
KNOWS = {"connected": "gpio", "wired like this": "y", "Which chip": "ht1621"}


class PersonAtMachine(Person):
    """Runs setup in the machine, and sees a pdc-6x1 on the decoded wire."""

    def __init__(self, case):
        self.case, self.truth, self.knows = case, module("pdc-6x1"), KNOWS
        self.typed, self.transcript, self.waited = 0, "", 0
        self.send("cd; mkfifo keys; : >screen; "
                  f'({SETUP} <>keys && echo "status 0" || echo "status $?") >screen 2>&1 &')

    def lit(self):
        return {tuple(map(int, pair.split("."))) for pair in self.case.glass("ht1621")}

    def news(self):
        return self.case.sh("cat ~pi/screen").removeprefix(self.transcript)

    def send(self, command):
        began = time.monotonic()
        self.case.sh(command, "pi")
        wait_for(lambda: (text := self.news()).endswith("\n> ") or "\nstatus " in text or text, True)
        self.waited += time.monotonic() - began
        self.screen = self.news()
        self.transcript += self.screen
        self.case.assertNotRegex(self.screen, r"\nstatus [^0]", self.transcript)

    def type(self, line):
        self.typed += 1
        self.send(f"echo {shlex.quote(str(line))} >~/keys")


class FirstReading(WireCase):
    def test_install_and_setup_bring_the_cpus_temperature_to_the_glass(self):
        self.sh("""useradd -m pi; echo 'pi ALL=(ALL) NOPASSWD: ALL' >/etc/sudoers.d/pi
                   mount -t tmpfs none /sys/class/hwmon; cd /sys/class/hwmon; mkdir hwmon0
                   echo cpu_thermal >hwmon0/name; echo 48312 >hwmon0/temp1_input""")
        self.assertEqual(self.sh("find /etc /usr -name '*seglcd*'"), "")
        self.serve_repository()

        began = time.monotonic()
        self.assertIn(SETUP, self.sh(INSTALL, "pi"))
        installed = time.monotonic()
        person = PersonAtMachine(self).play(until="status 0")
        set_up = time.monotonic()
        print(f"\n$ {INSTALL}\n$ {SETUP}\n{person.transcript}", flush=True)
        self.assertIn("The display lcd is ready: pdc-6x1", person.transcript)
        self.assert_shows("ht1621", " 48.3°C")
        print(f"ok: install {installed - began:.0f} s, setup {person.waited:.0f} s for {person.typed} "
              f"answers, and a decoded reading {time.monotonic() - set_up:.0f} s later", flush=True)


if __name__ == "__main__":
    unittest.main()
