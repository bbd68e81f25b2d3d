# SPDX-License-Identifier: MIT
"""A QEMU machine without a network, and a root shell in it (guest/test-shell)."""

import os
import pathlib
import shlex
import socket
import subprocess
import time
import unittest

TIMEOUT = 300


class Machine:
    """Boots vmlinuz, initrd and disk of a directory. The console goes to console.log there."""

    def __init__(self, directory):
        self.directory = directory
        self.boot()

    def boot(self):
        self.socket, theirs = socket.socketpair()
        self.socket.settimeout(TIMEOUT)
        self.pending = b""
        self.qemu = subprocess.Popen(
            shlex.split(f"""
                qemu-system-x86_64 -accel tcg -m 1024 -nodefaults -display none
                -no-reboot -kernel vmlinuz -initrd initrd
                -append 'console=ttyS0 quiet panic=-1 mitigations=off cryptomgr.notests'
                -drive file=disk,format=raw,if=virtio,cache=unsafe
                -chardev file,id=console,path=console.log,append=on -serial chardev:console
                -chardev socket,id=shell,fd={theirs.fileno()}
                -device virtio-serial -device virtserialport,chardev=shell,name=shell"""),
            cwd=self.directory, pass_fds=[theirs.fileno()], stdin=subprocess.DEVNULL)
        theirs.close()
        try:
            self.receive()
        except BaseException:
            self.stop()
            raise

    def stop(self):
        self.qemu.kill()
        self.qemu.wait()
        self.socket.close()

    def reboot(self):
        self.socket.sendall(b"systemctl reboot\0")
        self.qemu.wait(TIMEOUT)
        self.socket.close()
        self.boot()

    def receive(self):
        while b"\0" not in self.pending:
            data = self.socket.recv(65536)
            if not data:
                raise EOFError(f"the machine stopped; see {self.directory}/console.log")
            self.pending += data
        text, self.pending = self.pending.split(b"\0", 1)
        return text.decode(errors="replace")

    def attempt(self, command, user=None):
        """Returns the exit status of a shell command, and its output and errors together."""
        if user:
            command = (f"setpriv --reuid={user} --regid={user} --init-groups --reset-env "
                       f"sh -ec {shlex.quote(command)}")
        self.socket.sendall(command.encode() + b"\0")
        output = self.receive()
        return int(self.receive()), output

    def run(self, command, user=None):
        """Returns the output of a shell command, which must succeed."""
        status, output = self.attempt(command, user)
        if status:
            raise AssertionError(f"`{command}` failed with status {status}:\n{output}")
        return output

    def write(self, path, text):
        self.run(f"printf %s {shlex.quote(text)} >{path}")


class MachineCase(unittest.TestCase):
    """All its tests share one machine, whose journal is saved at the end."""

    maxDiff = None

    @classmethod
    def setUpClass(cls):
        cls.machine = Machine(os.environ["SEGLCD_MACHINE"])
        cls.addClassCleanup(cls.machine.stop)
        cls.addClassCleanup(cls.save_journal)
        cls.sh = cls.machine.run

    @classmethod
    def save_journal(cls):
        journal = cls.sh("journalctl -q -o short-monotonic")
        pathlib.Path(cls.machine.directory, f"{cls.__name__}-journal.log").write_text(journal)


def wait_for(probe, expected, seconds=120):
    """Calls probe until it returns what is expected."""
    deadline = time.monotonic() + seconds
    while (value := probe()) != expected:
        if time.monotonic() > deadline:
            raise AssertionError(f"waited for {expected!r}, and still have {value!r}")
        time.sleep(0.2)
