# SPDX-License-Identifier: MIT
"""A pretend board for programs that use i2c-dev, spidev and libgpiod: see tests/fake_kernel/.

    with FakeKernel(build / "lib/libfake_kernel.so") as kernel:
        radio = kernel.i2c(1).attach("ht16c21")
        meter = kernel.gpio(0).attach("ht1621", cs=17, wr=27, data=22)
        daemon = subprocess.Popen(command, env=kernel.environment(os.environ))
        ...
        assert (1, 2) in meter.glass() and not meter.violations()

The chips keep their state when the program ends. Its lines are free once it has been waited for.
"""

import ctypes
import errno
import json
import os
import shutil
import tempfile
from collections import namedtuple
from pathlib import Path
from types import SimpleNamespace

_FUNC_I2C = 0x1
_FUNC_SMBUS_QUICK = 0x00010000
_FUNC_SMBUS_READ_BYTE = 0x00020000
_FUNC_SMBUS_WRITES = 0x00040000 | 0x00100000 | 0x00400000 | 0x02000000
_FUNC_SMBUS_WRITE_I2C_BLOCK = 0x08000000

# Times are CLOCK_MONOTONIC in ns, as from time.monotonic_ns(). `size` counts I2C's address byte.
Edge = namedtuple("Edge", "time node line level")
Transfer = namedtuple("Transfer", "start end node address size")


class FakeKernel:
    """The board. Parts may be added while a program runs."""

    def __init__(self, library, record=True):
        """`record` keeps transcripts, of at most 1 MiB a chip between two readings."""
        self._library = str(Path(library).resolve())
        self._control = ctypes.CDLL(self._library).fake_kernel_control
        self._control.restype = ctypes.c_char_p
        memory = "/dev/shm" if os.access("/dev/shm", os.W_OK) else None
        self.root = Path(tempfile.mkdtemp(prefix="fake-kernel-", dir=memory))
        self.chips = []
        self.call("record", record)
        # The program may run as another user.
        self.root.chmod(0o777)
        (self.root / "state").chmod(0o666)
        self.write("dev/null", "")

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.close()

    def close(self):
        shutil.rmtree(self.root, ignore_errors=True)

    def environment(self, base=None):
        """`base` with the variables that put a program on this board."""
        base = dict(base or {})
        # Another user may not be able to reach the build directory.
        library = self.root / "libfake_kernel.so"
        if os.statvfs(self.root).f_flag & os.ST_NOEXEC:
            library = self._library
        elif not library.exists():
            shutil.copyfile(self._library, library)
            library.chmod(0o755)
        asan = base.get("ASAN_OPTIONS", os.environ.get("ASAN_OPTIONS", ""))
        return base | {
            "FAKE_KERNEL": str(self.root),
            "LD_PRELOAD": f"{library} {base.get('LD_PRELOAD', '')}".strip(),
            "ASAN_OPTIONS": f"{asan}:verify_asan_link_order=0".lstrip(":"),
        }

    def i2c(self, number=1, smbus_only=False, block_writes=True, reads=True, byte_us=0, name="fake",
            quick=True):
        """Adds /dev/i2c-NUMBER. A byte takes 90 us at 100 kHz."""
        functions = (
            _FUNC_SMBUS_WRITES
            | (0 if smbus_only else _FUNC_I2C)
            | (_FUNC_SMBUS_WRITE_I2C_BLOCK if block_writes else 0)
            | (_FUNC_SMBUS_QUICK if quick else 0)
            | (_FUNC_SMBUS_READ_BYTE if reads else 0)
        )
        self.call("add_node", f"i2c-{number}", functions, round(byte_us * 1000), "")
        self.write(f"sys/class/i2c-dev/i2c-{number}/name", f"{name}\n")
        return I2cAdapter(self, f"i2c-{number}")

    def gpio(self, number=0, label="pinctrl-bcm2711", lines=None):
        """Adds /dev/gpiochipNUMBER. `lines` are up to 64 names, by default GPIO0 to GPIO57."""
        name = f"gpiochip{number}"
        self.call("add_node", name, 0, 0, label, *(lines or [f"GPIO{n}" for n in range(58)]))
        self.write(f"sys/bus/gpio/devices/{name}/dev", f"254:{number}\n")
        return GpioChip(self, name)

    def spi(self, bus=0, cs=0, mode_3=True):
        """Adds /dev/spidevBUS.CS. A Pi's auxiliary ports have no mode 3."""
        self.call("add_node", f"spidev{bus}.{cs}", 3 if mode_3 else 2, 0, "")
        self.write(f"sys/class/spi_master/spi{bus}", "")
        return SpiPort(self, f"spidev{bus}.{cs}")

    def slow_down(self, call_us=16, interruptions=0, interruption_us=100):
        """Each ioctl spins as on a Pi Zero, and so many a second are held up for longer."""
        self.call("slow", call_us, interruptions and 1_000_000 // interruptions, interruption_us)

    def trace(self, on=True):
        """Starts or stops the timing of edges and transfers, up to 2**20 between two readings."""
        self.call("trace", on)

    def events(self):
        """Each Edge and Transfer since the last call."""
        return [
            Edge(start, node, what, value)
            if node.startswith("gpio")
            else Transfer(start, end, node, what, value)
            for start, end, node, what, value in self.call("events")
        ]

    def violations(self):
        """Those of all chips since the last call."""
        return [f"{chip.kind}: {text}" for chip in self.chips for text in chip.violations()]

    def call(self, *words):
        texts = [str(int(word) if isinstance(word, bool) else word).encode() for word in words]
        array = (ctypes.c_char_p * (len(texts) + 1))(*texts, None)
        answer = self._control(bytes(self.root), array).decode()
        if answer.startswith("!"):
            raise ValueError(answer[1:])
        return json.loads(answer)

    def write(self, name, text):
        path = self.root / name
        path.parent.mkdir(parents=True, exist_ok=True)
        for parent in Path(name).parents[:-1]:
            (self.root / parent).chmod(0o755)
        path.write_text(text)
        path.chmod(0o666)


class Node:
    """What I2C adapters, SPI ports and GPIO chips have in common."""

    def __init__(self, kernel, name):
        self._kernel = kernel
        self.name = name
        self.path = f"/dev/{name}"
        self.restore()

    def remove(self):
        """The node vanishes, and descriptors that are open give ENODEV for good."""
        (self._kernel.root / "dev" / self.name).unlink()
        self._call("remove")

    def restore(self):
        self._kernel.write(f"dev/{self.name}", "")

    def link(self, name):
        """Adds /dev/NAME, which starts with gpiochip or i2c-, as a symbolic link to this."""
        (self._kernel.root / "dev" / name).symlink_to(self.name)

    def refuse(self, error=errno.EACCES):
        """open() fails from now on; 0 ends that."""
        self._call("refuse", error)

    def fail(self, error=errno.EIO, after=0, count=-1, ms=0):
        """After `after` more transfers or line writes, `count` of them (-1: all) fail."""
        self._call("fault", after, count, ms, error)

    def hang(self, ms, error=errno.ETIMEDOUT):
        """Each transfer or line write takes `ms` and fails, or with error=0 succeeds."""
        self.fail(error, ms=ms)

    def heal(self):
        """Ends fail() and hang()."""
        self.fail(count=0)

    def opens(self):
        return self._call("counts")[0]

    def ioctls(self):
        return self._call("counts")[1]

    def _call(self, command, *words):
        return self._kernel.call(command, self.name, *words)


class I2cAdapter(Node):
    def attach(self, kind, address=0, vlcd_supply=False, seed=1):
        """Adds a chip, by default at its usual address. See sim::Board for the options."""
        return Chip(self._kernel, kind, seed, vlcd_supply, False, self.name, address)

    def rename(self, name):
        """What i2cdetect -l prints; "" takes the adapter out of that list."""
        self._kernel.write(f"sys/class/i2c-dev/{self.name}/name", name)

    def limit(self, size):
        """Refuses longer writes, as a USB adapter does."""
        self._call("limit", size)

    def own(self, address, owned=True):
        """A kernel driver has the address, so I2C_SLAVE gives EBUSY."""
        self._call("own", address, owned)


class SpiPort(Node):
    def attach(self, kind, seed=1):
        """Adds a 3-wire chip."""
        return Chip(self._kernel, kind, seed, False, True, self.name)


class GpioChip(Node):
    def attach(self, kind, cs, wr, data, rd=-1, irq=-1, stalls_spoil=False, seed=1):
        """Adds a 3-wire chip. Chips may share any line but CS."""
        return Chip(self._kernel, kind, seed, False, stalls_spoil, self.name, cs, wr, data, rd, irq)

    def level(self, line):
        """0 or 1. An IRQ line is 0 while its chip's watchdog has run out."""
        return self._call("line", line)["level"]

    def is_output(self, line):
        return self._call("line", line)["output"]

    def pulled_up(self, line):
        return self._call("line", line)["pulled_up"]

    def refuse_bias(self):
        """A request for a pull-up fails, as before Linux 5.5."""
        self._call("refuse_bias")

    def consumer(self, line):
        """Who holds the line, or ""."""
        return self._call("line", line)["consumer"]

    def hold(self, line, consumer):
        """Another program takes a free line; "" gives it back."""
        self._call("hold", line, consumer)

    def edge(self, line):
        """Makes one falling edge, as the time base would. Returns whether anyone listens."""
        return self._call("edge", line)


class Chip:
    def __init__(self, kernel, kind, *wiring):
        self._kernel = kernel
        self._name = str(len(kernel.chips))
        self.kind = kind
        self._call("add_chip", kind, *wiring)
        kernel.chips.append(self)

    def state(self):
        """The members of sim::Registers and sim::Counters, and `on`, `irq_hz`,
        `watchdog_expired` and `masks`, the lit COMs of each SEG."""
        return SimpleNamespace(**self._call("chip"))

    def glass(self):
        """The set of lit (SEG, COM)."""
        masks = enumerate(self.state().masks)
        return {(seg, com) for seg, mask in masks for com in range(16) if mask >> com & 1}

    def violations(self):
        """The first 16 since the last call."""
        return self._call("violations")

    def transcript(self):
        """The transfers since the last call, such as "80 00 ff" or "101 000001 0011"."""
        return self._call("transcript").split("|")[:-1]

    def power_cycle(self):
        self._call("power_cycle")

    def flip(self, seg, com):
        self._call("flip", seg, com)

    def unplug(self):
        self._call("plug", False)

    def plug(self):
        self._call("plug", True)

    def _call(self, command, *words):
        return self._kernel.call(command, self._name, *words)
