# SPDX-License-Identifier: MIT
"""What `cmake --install` puts where, and that the manual keeps up with the programs."""

import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

from testbed import BUILD, SOURCE, Testbed


def output(*command, **options):
    return subprocess.run(command, check=True, text=True, stdout=subprocess.PIPE, **options).stdout


def uncommented(path):
    sample = path.read_text()
    assert not re.search(r"(?m)^[^#\n]", sample), f"{path} must do nothing as it is shipped"
    return re.sub(r"(?m)^#(?! )", "", sample)


class Install(unittest.TestCase):
    def install(self, prefix):
        """Returns the staging directory."""
        stage = Path(self.enterContext(tempfile.TemporaryDirectory()))
        output(os.environ["CMAKE"], "--install", BUILD, "--prefix", prefix,
               env={**os.environ, "DESTDIR": str(stage)})
        return stage

    def test_everything_lands_under_destdir_and_the_prefix(self):
        stage = self.install("/opt/lcd")
        prefix = stage / "opt/lcd"
        files = {str(path.relative_to(prefix)) for path in stage.rglob("*") if path.is_file()}
        manifest = (BUILD / "install_manifest.txt").read_text().split("\n")
        self.assertEqual({f"/opt/lcd/{name}" for name in files}, set(manifest))
        self.assertLessEqual({
            "bin/lcdctl", "bin/seglcdd", "lib/sysusers.d/seglcd.conf",
            "lib/udev/rules.d/60-seglcd.rules", "share/bash-completion/completions/lcdctl",
            "share/dbus-1/interfaces/org.seglcd1.Display.xml",
            "share/dbus-1/system.d/org.seglcd1.conf", "share/man/man1/lcdctl.1",
            "share/man/man5/seglcd.toml.5", "share/man/man5/seglcd-panel.5",
            "share/man/man8/seglcdd.8", "share/seglcd/panels/pdc-6x1.toml",
            "bin/seglcd-feed", "lib/sysusers.d/seglcd-feed.conf", "share/man/man5/feed.toml.5",
            "share/man/man8/seglcd-feed.8", "share/seglcd/feed.toml"}, files)
        for unit, program in (("seglcd", "seglcdd"), ("seglcd-feed", "seglcd-feed")):
            self.assertRegex((prefix / f"lib/systemd/system/{unit}.service").read_text(),
                             rf"\nExecStart=/opt/lcd/bin/{program}\s")

    def test_only_the_feed_links_libcurl(self):
        self.assertEqual([program for program in ("seglcdd", "lcdctl", "seglcd-feed")
                          if "libcurl" in output("ldd", BUILD / "bin" / program)], ["seglcd-feed"])

    def test_the_feeds_sample_config_is_valid_once_uncommented(self):
        prefix = self.install("/usr") / "usr"
        config = uncommented(prefix / "share/seglcd/feed.toml")
        self.assertIn("\n[[show]]", config)
        (prefix / "all.toml").write_text(config)
        output(prefix / "bin/seglcd-feed", "--check", "--config", prefix / "all.toml")

    def test_a_moved_install_runs_the_sample_config_with_its_own_library(self):
        prefix = self.install("/usr") / "usr"
        config = uncommented(prefix / "share/seglcd/seglcd.toml")
        (prefix / "all.toml").write_text(config)
        output(prefix / "bin/seglcdd", "--check", "--config", prefix / "all.toml")

        panels = prefix / "share/seglcd/panels"
        (panels / "pdc-6x1.toml").rename(panels / "only-here.toml")
        preview = config[config.index("[display.preview]"):].replace("pdc-6x1", "only-here")
        with Testbed(prefix / "bin") as bed:
            bed.write("seglcd.toml", preview)
            bed.launch()
            bed.wait_for_daemon()
            output("lcdctl", "text", "123.456", env=bed.env)
            self.assertIn('"123.456"', output("lcdctl", "status", env=bed.env))

    def test_the_man_pages_have_every_verb_and_option_of_the_help(self):
        for program, page in (("lcdctl", "lcdctl.1"), ("seglcdd", "seglcdd.8"),
                              ("seglcd-feed", "seglcd-feed.8")):
            text = (SOURCE / f"docs/man/{page}.scd").read_text()
            usage = output(BUILD / "bin" / program, "-h")
            words = re.findall(r"(?m)(?<=^  )[a-z]+|--[a-z-]+", usage)
            self.assertGreater(len(words), 4)
            self.assertEqual([word for word in words if f"*{word}*" not in text], [], page)


if __name__ == "__main__":
    unittest.main()
