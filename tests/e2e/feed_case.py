# SPDX-License-Identifier: MIT
"""The base of the tests of seglcd-feed. Its /sys and /proc are those of the test's directory."""

import os
import signal
import subprocess
from pathlib import Path

from harness import Case
from testbed import BUILD, PATIENCE

FEED = BUILD / "bin/seglcd-feed"
DASHES = "------"

# Reads come quickly, and no reading expires just because the machine is slow.
QUICK = 'every = "20ms"\nmax_age = "1h"\n'


def running(pid):
    """Whether there is such a process, and it is no zombie."""
    try:
        return Path(f"/proc/{pid}/stat").read_text().rsplit(")")[-1].split()[0] != "Z"
    except (FileNotFoundError, ProcessLookupError):
        return False


def with_fake_resolver(env, answer):
    """An environment in which a look-up hangs until the file `answer` lists its addresses."""
    library = (BUILD / "lib/libfake_resolver.so").resolve(strict=True)
    return {**env, "LD_PRELOAD": str(library), "FAKE_RESOLVER": str(answer),
            "ASAN_OPTIONS": os.environ.get("ASAN_OPTIONS", "") + ":verify_asan_link_order=0"}


class Feed:
    """One seglcd-feed, with NAME.toml and NAME.log in the test's directory."""

    def __init__(self, case, name):
        self.case = case
        self.config, self.log_file = case.dir / f"{name}.toml", case.dir / f"{name}.log"
        self.process = None

    def configs_read(self):
        return sum(self.log().count(words) for words in ("info: running", "no [[show]]", "keeping the old"))

    def start(self, env=None, prefix=()):
        with open(self.log_file, "wb") as log:
            self.process = self.case.spawn([*prefix, FEED, "--config", self.config.name], stderr=log,
                                           env=env or self.case.env)
        self.case.until(self.configs_read, "the feed to start")
        return self

    def once(self, env=None):
        return subprocess.run([FEED, "--config", self.config, "--once"], env=env or self.case.env, text=True,
                              capture_output=True, timeout=PATIENCE)

    def reload(self):
        before = self.configs_read()
        self.process.send_signal(signal.SIGHUP)
        self.case.until(lambda: self.configs_read() > before, "the feed to reload")

    def stop(self, sig=signal.SIGTERM):
        process, self.process = self.process, None
        process.send_signal(sig)
        self.case.assertEqual(process.wait(PATIENCE), -sig if sig == signal.SIGKILL else 0, self.log())

    def log(self):
        return self.log_file.read_text(errors="replace") if self.log_file.exists() else ""

    def logs(self, words, check=None):
        self.case.until(lambda: check(self.log()) if check else words in self.log(), words)


class FeedCase(Case):
    def setUp(self):
        super().setUp()
        self.env["SEGLCD_FEED_ROOT"] = str(self.dir)
        self.feed = Feed(self, "feed")

    def tearDown(self):
        if self.feed.process:
            self.stop_feed()
        super().tearDown()

    def put(self, name, content):
        """Replaces a file, so that no reader sees half of it."""
        os.replace(self.write(f"{name}~", content), self.dir / name)

    def start_feed(self, config, **options):
        self.put("feed.toml", config)
        self.feed.start(**options)

    def stop_feed(self, sig=signal.SIGTERM):
        self.feed.stop(sig)

    def reload_feed(self, config):
        self.put("feed.toml", config)
        self.feed.reload()

    def feed_log(self):
        return self.feed.log()

    def log(self):
        return super().log() + self.feed_log()

    def logged(self, words):
        self.feed.logs(words)

    def program(self, name, script):
        """A stand-in for a program that a config runs."""
        self.write(f"bin/{name}", f"#!/bin/sh\n{script}\n").chmod(0o755)
        self.env["PATH"] = f"{self.dir}/bin:{self.env['PATH']}"

    def shows(self, display, text, field=None):
        self.until(lambda: display.text(field).strip() == text, text)

    def run_feed(self, *args, status=0, env=None):
        result = subprocess.run([FEED, *args], env={**self.env, **(env or {})}, cwd=self.dir,
                                capture_output=True, encoding="utf-8", timeout=4 * PATIENCE)
        self.assertIn(result.returncode, (0, 1) if status is None else (status,), result)
        return result

    def once(self, *entries, env=None):
        """What --once says of each entry, given as its keys."""
        self.put("once.toml", "".join(f"[[show]]\n{keys}\n" for keys in entries))
        result = self.run_feed("--once", "--config", "once.toml", status=None, env=env)
        self.assertEqual(result.stderr, "")
        answers = [line.split('": ', 1)[1] for line in result.stdout.splitlines()]
        self.assertEqual(result.returncode, any("no reading" in answer for answer in answers))
        return answers
