# SPDX-License-Identifier: MIT
"""Presses Tab in a real bash and a real zsh, with a daemon to ask for names."""

import os
import pty
import re
import select
import shlex
import subprocess
import unittest

from testbed import BUILD, SOURCE, Testbed

PANEL = """
[pins]
SEG0 = ["1a", "1b", "1c", "1d"]
SEG1 = ["1e", "1f", "1g", "low oil"]
[[field]]
name = "track"
digits = [1]
units = { "kWh" = "low oil" }
"""
CONFIG = """
[display.meter]
panel = "pdc-6x1"
simulate = true
[display.radio]
chip = "ht16c21"
panel = "{panel}"
simulate = true
"""


class Completion:
    def setUp(self):
        bed = self.enterContext(Testbed(BUILD / "bin"))
        self.directory = bed.dir
        (self.directory / "glass.toml").write_text(PANEL)
        (self.directory / "_lcdctl").symlink_to(SOURCE / "cli/completions/lcdctl.zsh")
        bed.write("seglcd.toml", CONFIG.format(panel=self.directory / "glass.toml"))
        bed.launch()
        bed.wait_for_daemon()
        env = {**bed.env, "HOME": str(bed.dir), "DBUS_SESSION_BUS_ADDRESS": bed.address,
               "DBUS_SYSTEM_BUS_ADDRESS": f"unix:path={bed.dir}/none"}
        self.terminal, theirs = pty.openpty()
        self.addCleanup(os.close, self.terminal)
        shell = self.enterContext(subprocess.Popen(
            ["setsid", "--ctty", *self.shell], stdin=theirs, stdout=theirs, stderr=theirs,
            cwd=self.directory, env={**env, "TERM": "dumb"}))
        self.addCleanup(shell.kill)
        os.close(theirs)
        self.type(f"{self.set_up}; PS1='rea''dy> '\n")

    def type(self, keys, after=b"\n"):
        """Returns what the shell prints up to its next prompt."""
        os.write(self.terminal, keys.encode())
        seen = b""
        while b"ready> " not in seen.partition(after)[2]:
            self.assertTrue(select.select([self.terminal], [], [], 60)[0], seen)
            seen += os.read(self.terminal, 4096)
        return seen.decode()

    def words_after(self, keys):
        """Types the keys after `lcdctl`, and has the shell print the line's words."""
        seen = self.type(f"lcdctl {keys}\x01printf '<%s>' \n", after=b"<lcdctl>")
        return re.findall(r"<(.*?)>", seen[seen.index("<lcdctl>"):])

    def assert_completes(self, typed, rest):
        self.assertEqual(self.words_after(f"{typed}\t"), shlex.split(f"lcdctl {typed}{rest}"))

    def test_every_verb_of_the_help(self):
        usage = subprocess.check_output([BUILD / "bin/lcdctl", "--help"], text=True)
        verbs = re.findall(r"(?m)^  ([a-z]+)", usage)
        self.assertIn("text", verbs)
        for verb in verbs:
            # Tab adds a space to a word that it knows.
            self.assertEqual(self.words_after(f"{verb}\tX"), ["lcdctl", verb, "X"])

    def test_options_and_fixed_words(self):
        self.assert_completes("--no-l", "egend")
        self.assert_completes("--json=pr", "etty")
        self.assert_completes("--json=short sna", "pshot")
        self.assert_completes("help sna", "pshot")
        self.assert_completes("text --scr", "oll")
        self.assert_completes("sna", "pshot")
        self.assert_completes("number --dec", "imals")
        self.assert_completes("text --align c", "enter")
        self.assert_completes("-H pi@far power of", "f")
        self.assert_completes("segment --for 1s 3 2 of", "f")
        self.assert_completes("map -o gl", "ass.toml")
        self.assert_completes("setup --panel pdc", "-6x1")
        self.assert_completes("setup --name x --vlcd ti", "ed")

    def test_names_come_from_the_chosen_display(self):
        self.assert_completes("--user -d r", "adio")
        self.assert_completes("--user --display=m", "eter")
        self.assert_completes("--user text -f m", "ain")
        self.assert_completes("--user -d radio text -f t", "rack")
        self.assert_completes("text --user --display=radio -f t", "rack")
        self.assert_completes("--user status r", "adio")
        self.assert_completes("--user -d radio number --unit k", "Wh")
        self.assert_completes("--user blink 3d", "p")
        self.assert_completes("--user bar b", "attery")
        self.assert_completes("--user -d radio icon l", r"ow\ oil")
        self.assert_completes("--user -d radio blink t", "rack")

    def test_no_daemon_means_no_names(self):
        self.assert_completes("-d r", "")


class Bash(Completion, unittest.TestCase):
    shell = ["bash", "--norc"]
    set_up = f". {shlex.quote(str(SOURCE))}/cli/completions/lcdctl.bash"


class Zsh(Completion, unittest.TestCase):
    shell = ["zsh", "-f"]
    set_up = "bindkey -e; fpath=($PWD $fpath); autoload compinit; compinit -u -D"


if __name__ == "__main__":
    unittest.main()
