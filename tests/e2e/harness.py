# SPDX-License-Identifier: MIT
"""The base of the end-to-end tests: the real seglcdd and lcdctl on a Testbed.

Under root, lcdctl runs as nobody unless a test says otherwise, since the bus policy and sd-bus let
root do what they refuse to everyone else.
"""

import atexit
import functools
import gc
import json
import shutil
import signal
import subprocess
import tempfile
import time
import tomllib
import unittest
from pathlib import Path

import dbus
import dbus.mainloop.glib
import testbed
from gi.repository import GLib
from testbed import BUILD, IS_ROOT, NOBODY, PATIENCE, SERVICE, SOURCE, as_user

SEGLCDD = BUILD / "bin/seglcdd"

ROOT = "/org/seglcd1"
MANAGER, DISPLAY, CANVAS, LAYER = (f"{SERVICE}.{n}" for n in ("Manager", "Display", "Canvas", "Layer"))
PROPERTIES = "org.freedesktop.DBus.Properties"

OTHER, STRANGER = testbed.OTHER, testbed.STRANGER
needs_two_users = unittest.skipUnless(IS_ROOT, "only root can act as a second user")

METER = '[display.meter]\npanel = "pdc-6x1"\nsimulate = true\n'

dbus.mainloop.glib.DBusGMainLoop(set_as_default=True)

# The collector runs on any thread, such as an MQTT client's, and would free an old D-Bus connection
# while GLib polls it. Case.setUp() collects instead.
gc.disable()


@functools.cache
def public_lcdctl():
    """A copy of lcdctl and the panels that nobody can reach, as the build tree may not be."""
    prefix = Path(tempfile.mkdtemp(prefix="seglcd-bin-"))
    atexit.register(shutil.rmtree, prefix)
    (prefix / "bin").mkdir()
    shutil.copy(BUILD / "bin/lcdctl", prefix / "bin")
    shutil.copytree(SOURCE / "panels", prefix / "share/seglcd/panels")
    subprocess.run(["chmod", "-R", "a+rX", prefix], check=True)
    return prefix / "bin/lcdctl"


def deliver_signals():
    while GLib.MainContext.default().iteration(False):
        pass


def pairs(masks):
    """The Segments property as a set of (SEG, COM)."""
    return {(seg, com) for seg, mask in enumerate(masks) for com in range(16) if mask >> com & 1}


def vector(panel, shown):
    """The pairs that a published driver lights for this text."""
    with open(SOURCE / f"tests/data/vectors/{panel}.toml", "rb") as file:
        vectors = tomllib.load(file)["vector"]
    return next({tuple(pair) for pair in v["lit"]} for v in vectors if v["text"] == [shown])


class Proxy:
    """One object of the daemon: proxy.SetText(...) calls, and proxy["Online"] reads or writes."""

    def __init__(self, connection, path, interface):
        self.connection, self.path, self.interface = connection, path, interface

    SIGNATURES = {
        "SetText": "ss", "SetNumber": "sdi", "SetIcon": "sb", "SetBar": "sd", "SetBlink": "sd",
        "SetSegments": "a(uub)", "Update": "a{sa{sv}}", "Clear": "",
    }
    OTHERS = {"OpenLayer": "siu", "Tone": "uu", "GetDisplay": "s", "ProbeI2c": "s",
              "TryDisplay": "ss"}

    def call(self, interface, member, signature="", *args):
        return self.connection.call_blocking(SERVICE, self.path, interface, member, signature, args,
                                             timeout=PATIENCE)

    def __getattr__(self, member):
        if member in self.SIGNATURES:
            return functools.partial(self.call, CANVAS, member, self.SIGNATURES[member])
        return functools.partial(self.call, self.interface, member, self.OTHERS.get(member, ""))

    def __getitem__(self, name):
        return self.call(PROPERTIES, "Get", "ss", self.interface, name)

    def __setitem__(self, name, value):
        self.call(PROPERTIES, "Set", "ssv", self.interface, name, value)

    def text(self, field=None):
        texts = self["Text"]
        return str(texts[field] if field else next(iter(texts.values())))

    def lit(self):
        return pairs(self["Segments"])

    def layer(self, name="", priority=0, timeout_ms=0):
        return Proxy(self.connection, self.OpenLayer(name, priority, timeout_ms), LAYER)


class Case(unittest.TestCase):
    """Each test gets a directory, a bus and, with start(), a daemon that must exit cleanly."""

    maxDiff = None

    def setUp(self):
        gc.collect()
        self.bed = bed = self.enterContext(testbed.Testbed(BUILD / "bin"))
        self.dir, self.config, self.broker, self.address = bed.dir, bed.config, bed.broker, bed.address
        self.env = bed.env
        self.env["PATH"] = f"{public_lcdctl().parent}:/usr/bin:/bin"
        self.env["SEGLCD_WRITE_TIMEOUT"] = "20s"
        self.daemon = None
        self.bus = self.connect()
        self.manager = Proxy(self.bus, ROOT, MANAGER)

    def tearDown(self):
        if self.daemon and self.daemon.poll() is None:
            self.stop()
        elif self.daemon:
            self.fail(f"seglcdd ended with {self.daemon.returncode}:\n{self.log()}")
        self.assertNotIn("violation", self.log())

    def write(self, name, content):
        return self.bed.write(name, content)

    def spawn(self, command, user=None, **options):
        """A process that is killed, if it still runs, when the test ends."""
        process = self.bed.spawn(command, user, **{"env": self.env, **options})
        # Sooner than the bed would: before anything that the test has set up for it goes.
        self.addCleanup(process.wait)
        self.addCleanup(process.kill)
        return process

    def connect(self):
        connection = dbus.bus.BusConnection(self.address)
        connection.set_exit_on_disconnect(False)
        self.addCleanup(connection.close)
        return connection

    def launch(self, config=None, env=None, prefix=(), **options):
        """Starts the daemon, with the last config if none is given, and does not wait for it."""
        if config is not None:
            self.write("seglcd.toml", config)
        self.bed.env = self.env
        self.daemon = self.bed.launch(env, prefix, **options)

    def start(self, config=None, env=None, **options):
        """Starts the daemon, and returns its default display."""
        self.launch(config, env, **options)
        self.bed.wait_for_daemon()
        return self.display()

    def stop(self, sig=signal.SIGTERM):
        daemon, self.daemon = self.daemon, None
        daemon.send_signal(sig)
        self.assertEqual(daemon.wait(PATIENCE), -sig if sig == signal.SIGKILL else 0, self.log())
        self.until(lambda: not self.bus.name_has_owner(SERVICE))

    def log(self):
        return self.bed.log()

    def display(self, name=None, connection=None):
        path = self.manager.GetDisplay(name) if name else self.manager["DefaultDisplay"]
        return Proxy(connection or self.bus, path, DISPLAY)

    def lcdctl(self, *args, status=0, input=None, user=NOBODY, env=None):
        """Runs lcdctl and checks its exit status. Arguments and input may be bytes."""
        result = subprocess.run([public_lcdctl(), *(a if isinstance(a, bytes) else str(a) for a in args)],
                                input=input.encode() if isinstance(input, str) else input or b"",
                                env={**self.env, **(env or {})}, cwd=self.dir, capture_output=True,
                                timeout=4 * PATIENCE, **as_user(user))
        result.stdout, result.stderr = result.stdout.decode(), result.stderr.decode()
        self.assertEqual(result.returncode, status, f"lcdctl {args}: {result.stderr}")
        return result

    def json(self, *args, **options):
        return json.loads(self.lcdctl("--json", *args, **options).stdout)

    def spawn_lcdctl(self, *args, user=NOBODY, **options):
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        return self.spawn([public_lcdctl(), *args], user=user, **{**pipes, **options})

    def until(self, condition, what=None):
        """Polls until the condition gives something true, and delivers the signals sent until then."""
        deadline = time.monotonic() + PATIENCE
        while True:
            deliver_signals()
            if result := condition():
                # Those that came while the condition waited for a reply.
                deliver_signals()
                return result
            self.assertLess(time.monotonic(), deadline, f"gave up waiting: {what or ''}\n{self.log()}")
            time.sleep(0.004)

    def signals(self, member, path=None):
        """A list that until() fills with the arguments of each such signal."""
        seen = []
        self.bus.add_signal_receiver(lambda *args: seen.append(args), member, path=path)
        return seen

    def changes(self, display, name):
        """A list that until() fills with each announced value of a property."""
        seen = []

        def note(_interface, changed, _invalidated):
            if name in changed:
                seen.append(changed[name])

        self.bus.add_signal_receiver(note, "PropertiesChanged", path=display.path)
        return seen

    def refused(self, error, words, call, *args):
        with self.assertRaises(dbus.DBusException) as caught:
            call(*args)
        self.assertEqual(caught.exception.get_dbus_name(), f"org.freedesktop.DBus.Error.{error}",
                         caught.exception)
        self.assertIn(words, caught.exception.get_dbus_message())
