# SPDX-License-Identifier: MIT
"""What a reading costs seglcd-feed, beside a shell loop into lcdctl.

Both read the CPU temperature from one made-up thermal zone. The time of the daemon and the bus is
counted for neither, and nor is that of starting.
"""

import os
import subprocess
import time
from collections.abc import Callable, Iterator
from pathlib import Path

from footprint import memory, wake_ups
from rig import Options, Rig, Row, require, until

ZONE = "sys/class/thermal/thermal_zone0"
EVERY = 0.1
LOOP = """n=0; while [ $((n += 1)) -le {count} ] && sleep {every}; do
	awk '{{ printf "%.1f\\n", $1 / 1000 }}' {zone}/temp
done | lcdctl number --for 15s -"""


def cpu_us(pid: int) -> float:
    return sum(int(path.read_text().split()[0])
               for path in Path(f"/proc/{pid}/task").glob("*/schedstat")) / 1e3


def set_temperature(rig: Rig, millidegrees: int) -> None:
    rig.write(f"{ZONE}/new", f"{millidegrees}\n").replace(rig.dir / ZONE / "temp")


def pass_reads(rig: Rig, count: int, changing: bool) -> None:
    """A changing temperature is another at every read."""
    end = time.monotonic() + count * EVERY
    while (now := time.monotonic()) < end:
        if changing:
            set_temperature(rig, 40_000 + int(now * 4 / EVERY) % 200 * 100)
        time.sleep(EVERY / 4)


def loop_us(rig: Rig, count: int, changing: bool) -> float:
    loop = rig.spawn(["sh", "-c", LOOP.format(count=count, every=EVERY, zone=ZONE)])
    while not (ended := os.wait4(loop.pid, os.WNOHANG))[0]:
        pass_reads(rig, 1, changing)
    require(ended[1] == 0, "the shell loop failed")
    return (ended[2].ru_utime + ended[2].ru_stime) * 1e6


def start_feed(rig: Rig, keys: str, shown: str, first: str = "[[show]]\n") -> "subprocess.Popen[str]":
    config = rig.write("feed.toml", f"{first}{keys}\n")
    feed: subprocess.Popen[str] = rig.spawn(
        [rig.options.program("seglcd-feed"), "--config", config], stderr=subprocess.DEVNULL,
        env={**rig.env, "SEGLCD_FEED_ROOT": str(rig.dir)})
    until(lambda: shown in rig.run(["lcdctl", "status"]), "the feed's reading")
    pass_reads(rig, rig.options.size(10, 1), changing=False)
    return feed


def watch_calls(rig: Rig) -> Callable[[], int]:
    """Starts to count the calls to the daemon's layers."""
    log = rig.dir / "calls"
    with open(log, "w") as out:
        rig.spawn(["dbus-monitor", "--system", "type=method_call,path_namespace=/org/seglcd1"], stdout=out)
    until(log.read_text, "dbus-monitor")
    return lambda: log.read_text().count("method call")


def feed_rows(options: Options) -> Iterator[Row]:
    count = options.size(100, 2)
    for changing in (False, True):
        with Rig(options) as rig:
            rig.add_meter()
            rig.start()
            rig.write(f"{ZONE}/type", "cpu-thermal\n")
            set_temperature(rig, 48_300)
            feed = start_feed(rig, f'system = "cpu_temperature"\nevery = "{EVERY}s"', "48.3")
            count_calls = (lambda: 0) if changing else watch_calls(rig)
            before = cpu_us(feed.pid), wake_ups(feed.pid)
            pass_reads(rig, count, changing)
            after = cpu_us(feed.pid), wake_ups(feed.pid)
            ours, woken = ((end - start) / count for start, end in zip(before, after))
            calls = count_calls()
            used = memory(feed.pid)
            feed.terminate()
            theirs = (loop_us(rig, count + 1, changing) - loop_us(rig, 1, changing)) / count

        yield Row(f"Feed: CPU time for {'a changed' if changing else 'an unchanged'} reading",
                  f"{ours:.0f} µs, {woken:.1f} wake-ups", f"≤ {theirs / 10:.0f} µs",
                  ours <= theirs / 10, [f"shell loop into lcdctl: {theirs:.0f} µs"])
        if changing:
            yield Row("Feed: memory, resident / private", str(used), "≤ 3 private", used.private <= 3e6)
        else:
            yield Row(f"Feed: calls in {count * EVERY:.0f} s of unchanged readings", f"{calls}", "≤ 1", calls <= 1)

    with Rig(options) as rig:
        rig.add_meter()
        rig.start()
        feed = start_feed(rig, 'text = "8888888888"', "888")
        asleep = wake_ups(feed.pid)
        pass_reads(rig, count, changing=False)
        woken = wake_ups(feed.pid) - asleep
        yield Row(f"Feed: wake-ups in {count * EVERY:.0f} s of scrolling text", f"{woken}", "0",
                  woken == 0)
