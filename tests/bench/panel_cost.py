# SPDX-License-Identifier: MIT
"""What whole panels cost seglcd-feed: many entries, conditions, a timer, and the cookbook's inverter and player."""

import importlib
import json
import os
import re
import time
from collections.abc import Iterator
from statistics import median
from typing import Any

from broker_load import edges
from feed_cost import EVERY, cpu_us, start_feed, watch_calls
from footprint import wake_ups
from rig import HERE, Options, Rig, Row, require, until

music_player: Any = importlib.import_module("music_player")

INVERTER = {"pv": {"watts": 1850}, "grid": {"volts": 231}, "load": {"watts": 740, "volts": 230},
            "battery": {"volts": 52.4, "percent": 75, "amps": 12.5}, "mode": "Line", "fault": 0}

# Each run is one poll and one page, as with the config. A call that changes nothing is left out.
SCRIPT = """n=0; while [ $((n += 1)) -le {count} ] && sleep {every}; do
	set -- $(inverter --json | jq '.pv.watts, .load.watts, .grid.volts, .load.volts, .battery.volts, .battery.percent')
	case $((n % 3)) in
	0) left=$1W right=$2W on="label_input label_pv1 label_load" off="label_left_batt label_right_batt" ;;
	1) left=$3V right=$4V on="label_ac label_output" off="label_pv1 label_load" ;;
	2) left=$5V right=$6% on="label_left_batt label_right_batt" off="label_input label_ac label_output" ;;
	esac
	lcdctl number -f left $left; lcdctl number -f right $right
	for icon in $off; do lcdctl icon $icon off; done
	for icon in $on; do lcdctl icon $icon on; done
done"""


def poll_cost(options: Options, entries: int) -> tuple[float, float]:
    """The feed's own CPU time for each poll of one command, and the processes that it starts for it."""
    count = options.size(100, 2)
    with Rig(options) as rig:
        rig.add_meter()
        rig.start()
        rig.write("values", json.dumps({f"k{n}": 4711 + n for n in range(200)}))
        runs = rig.write("runs", "")
        feed = start_feed(rig, "[[show]]\n".join(
            f'command = "echo >>{runs}; cat {rig.dir}/values"\nevery = "{EVERY}s"\njson = "k{n}"\n'
            for n in range(entries)), "4711")
        before = cpu_us(feed.pid), runs.stat().st_size, time.monotonic()
        time.sleep(count * EVERY)
        polls = (time.monotonic() - before[2]) / EVERY
        return (cpu_us(feed.pid) - before[0]) / polls, (runs.stat().st_size - before[1]) / polls


def entry_rows(options: Options) -> Iterator[Row]:
    (one, _), (twenty, processes), (many, _) = (poll_cost(options, entries) for entries in (1, 20, 200))
    yield Row("Feed: 20 entries on one command, a poll",
              f"{processes:.1f} processes; {twenty:.0f} µs, {twenty / one:.2f} × one entry", "1; ≤ 2 ×",
              round(processes) == 1 and twenty <= 2 * one, [f"one entry: {one:.0f} µs"])
    yield Row("The same with 200", f"{many:.0f} µs, {many / twenty:.1f} × 20 entries", "≤ 10 ×", many <= 10 * twenty)


def inverter_rows(options: Options) -> Iterator[Row]:
    count, every = options.size(30, 2), options.size(0.5, 0.1)
    cookbook = (HERE.parent.parent / "docs/cookbook.md").read_text()
    config = next(block for block in re.findall(r"(?s)```toml\n(.*?)```", cookbook) if "[reading.inv]" in block)
    with Rig(options) as rig:
        rig.displays.append('panel = "lcm0844"\nsimulate = true\n')
        rig.start()
        rig.write("bin/inverter", f"#!/bin/sh\necho '{json.dumps(INVERTER)}'\n").chmod(0o755)
        rig.env["PATH"] += f":{rig.dir}/bin"

        def feed_us(polls: int) -> float:
            feed = start_feed(rig, config.replace("5s", f"{every}s").replace("[[page]]", f"[[page]]\nfor = {every}"),
                              "231", first="")
            began = cpu_us(feed.pid)
            time.sleep(polls * every)
            used = cpu_us(feed.pid) - began
            feed.terminate()
            return used

        def script_us(script: str) -> float:
            _, status, usage = os.wait4(rig.spawn(["sh", "-c", script]).pid, 0)
            require(status == 0, "the shell script failed")
            return (usage.ru_utime + usage.ru_stime) * 1e6

        ours = feed_us(count) / count
        if options.peers:
            tool = script_us(f"for n in $(seq {count}); do inverter --json >/dev/null; done") / count
            theirs = script_us(SCRIPT.format(count=count, every=every)) / count
            yield Row("Feed: the cookbook's inverter, a poll and a page",
                      f"{(ours + tool) / 1e3:.1f} ms, {(ours + tool) / theirs:.3f} × the script", "≤ 0.05 ×",
                      ours + tool <= theirs / 20, [f"a script of `jq` and `lcdctl`: {theirs / 1e3:.0f} ms"])


def player_rows(options: Options) -> Iterator[Row]:
    example = HERE.parent.parent / "examples/audio-panel"
    with Rig(options) as rig:
        rig.displays.append(f'panel = "{example}/glass.toml"\ni2c = {{ bus = 0 }}\nvlcd = "internal"\nrefresh_ms = 0\n')
        rig.kernel.i2c(0, byte_us=90).attach("ht16c21")
        rig.start()
        mpd = music_player.Mpd(rig)
        until(mpd.load, "MPD")
        start_feed(rig, (example / "feed.toml").read_text(), ":", first="")
        delays = []
        for volume in range(options.size(9, 1)):
            # The last volume has gone by then, and a stopped player changes nothing else.
            time.sleep(options.size(2.5, 0))
            rig.kernel.trace()
            rig.kernel.events()
            began = time.monotonic_ns()
            require(mpd.mpc("volume", str(40 + volume)), "mpc failed")
            delays.append((edges(rig)[0] - began) / 1e6)
    yield Row("Feed: the cookbook's player, from `mpc volume` to the glass",
              f"{median(delays):.0f} ms (worst of {len(delays)}: {max(delays):.0f})", "≤ 200", median(delays) <= 200)


def idle_rows(options: Options) -> Iterator[Row]:
    seconds = options.size(10, 0)
    with Rig(options) as rig:
        rig.add_meter()
        rig.start()
        hour = time.localtime().tm_hour
        feed = start_feed(rig, f'text = "{time.time() + 599:.0f}"\nas = "countdown"\n'
                               f'when = ["present", "{hour}:00-{(hour + 12) % 24}:00"]', "9")
        count_calls = watch_calls(rig)
        asleep = wake_ups(feed.pid)
        time.sleep(seconds)
        woken, calls = wake_ups(feed.pid) - asleep, count_calls()
    yield Row(f"Feed: {seconds} s of a timer under two conditions", f"{woken} wake-ups, {calls} calls",
              "≤ 1 of each, for `KeepAlive`", woken <= 1 and calls <= 1)


def measure(options: Options) -> Iterator[Row]:
    for rows in (entry_rows, inverter_rows, player_rows, idle_rows):
        yield from rows(options)
