# SPDX-License-Identifier: MIT
"""Wake-ups while idle, and memory."""

import subprocess
import time
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import NamedTuple

from peers import Lcdd, Luma
from rig import Options, Rig, Row, read_line, until, write_line

# Growth of private memory that still counts as flat, in bytes a call. No allocation is as small.
FLAT = 0.1

# Calls under way at once. They share writes, so a million take less than a minute.
WINDOW = 32


def wake_ups(pid: int) -> int:
    """How often the threads of a process have gone to sleep."""
    return sum(int(line.split()[1])
               for status in Path(f"/proc/{pid}/task").glob("*/status")
               for line in status.read_text().splitlines() if line.startswith("voluntary_ctxt"))


class Memory(NamedTuple):
    resident: int
    private: int  # Anonymous pages: heap, stacks, and the data pages that were written to.

    def __str__(self) -> str:
        return f"{self.resident / 1e6:.2f} / {self.private / 1e6:.2f} MB"


def memory(pid: int) -> Memory:
    """Leaves out the mappings of the fake kernel."""
    totals = {"Rss:": 0, "Anonymous:": 0}
    counted = True
    for line in Path(f"/proc/{pid}/smaps").read_text().splitlines():
        key, value = line.split()[:2]
        if not key.endswith(":"):
            counted = "/fake-kernel-" not in line and "libfake_kernel" not in line
        elif counted and key in totals:
            totals[key] += int(value) * 1024
    return Memory(*totals.values())


def draw_and_save(rig: Rig) -> None:
    rig.lcdctl("text", "123456")
    if not rig.options.smoke:
        until((rig.dir / "run/d0.content.toml").exists, "the content to be saved")


def idle_rows(options: Options) -> Iterator[Row]:
    seconds = options.size(10, 0)
    with ExitStack() as stack:
        ours = {}
        for refresh_ms in (0, 1000):
            rig = stack.enter_context(Rig(options))
            rig.add_meter(refresh_ms)
            rig.start()
            draw_and_save(rig)
            ours[refresh_ms] = rig.pid
        rig = stack.enter_context(Rig(options))
        lcdd = Lcdd(rig) if options.peers else None
        time.sleep(options.size(0.5, 0))

        pids = [*ours.values(), *([lcdd.process.pid] if lcdd else [])]
        before = {pid: wake_ups(pid) for pid in pids}
        deadline = time.monotonic() + seconds
        while lcdd and (left := deadline - time.monotonic()) > 0:
            lcdd.read(left)
        woken = {pid: wake_ups(pid) - before[pid] for pid in pids}

    for refresh_ms, pid in ours.items():
        most = seconds * 1000 // refresh_ms if refresh_ms else 0
        yield Row(f"Idle wake-ups in {seconds} s, `refresh_ms = {refresh_ms}`", f"{woken[pid]}",
                  f"≤ {most}" if most else "0", woken[pid] <= most,
                  [f"LCDd: {woken[lcdd.process.pid]}"] if lcdd and not most else [])


def memory_of_others(options: Options) -> Iterator[str]:
    with Rig(options) as rig:
        empty = rig.spawn([options.program("bench_empty")], stdin=subprocess.PIPE,
                          stdout=subprocess.PIPE)
        write_line(empty)
        read_line(empty)
        yield f"empty program: {memory(empty.pid)}"
        if options.peers:
            yield f"LCDd: {memory(Lcdd(rig).process.pid)}"
            yield f"luma.lcd: {memory(Luma(rig).process.pid)}"


def memory_rows(options: Options) -> Iterator[Row]:
    others = list(memory_of_others(options))
    with Rig(options) as rig:
        rig.add_meter(refresh_ms=1000)
        rig.start()

        def row(what: str, beside: Sequence[str] = ()) -> Row:
            used = memory(rig.pid)
            return Row(what, str(used), "≤ 7 / 1", used.resident <= 7e6 and used.private <= 1e6,
                       beside)

        yield row("Memory with one display, resident / private", others)
        draw_and_save(rig)
        rig.lcdctl("reload")
        rig.client("flood", options.size(20_000, 10), WINDOW, 6)
        before = memory(rig.pid)
        calls = options.size(1_000_000, 100)
        rig.client("flood", calls, WINDOW, 6)
        growth = memory(rig.pid).private - before.private
        yield row(f"The same after a reload and {calls:,} calls")
        yield Row("Private growth over those calls", f"{growth / 1e3:.0f} kB",
                  f"≤ {FLAT * calls / 1e3:.0f}", growth <= FLAT * calls)
        rig.require_no_violation()

    with Rig(options) as rig:
        rig.displays.append('panel = "matrix-60x16"\nsimulate = true\nscroll_ms = 20\n')
        rig.start()
        rig.lcdctl("text", "客厅温度二十一度，室外正在下雨，请关好窗户")
        time.sleep(options.size(5, 0))
        yield row("The same while Chinese text scrolls on `matrix-60x16`")
