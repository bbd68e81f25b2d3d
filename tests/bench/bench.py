# SPDX-License-Identifier: MIT
"""Measures seglcd beside its peers and its limits. scripts/bench builds what it needs and runs it.

It prints the Markdown table of docs/performance.md.
The exit status is 1 if a target is missed, and 2 if a measurement could not be made.
"""

import argparse
import os
import platform
import signal
import subprocess
import sys
from pathlib import Path

import broker_load
import feed_cost
import footprint
import latency
import panel_cost
import refresh
import scale
import stream
import web_cost
import wire
from rig import Failure, Options, Row

PARTS = {
    "wire": wire.measure,
    "refresh": refresh.measure,
    "call": latency.call_rows,
    "process": latency.process_rows,
    "stream": stream.stream_rows,
    "idle": footprint.idle_rows,
    "memory": footprint.memory_rows,
    "scale": scale.scale_rows,
    "flood": scale.flood_rows,
    "mqtt": broker_load.measure,
    "feed": feed_cost.feed_rows,
    "panel": panel_cost.measure,
    "web": web_cost.web_rows,
}
LONGEST_PART_SECONDS = 900


def machine() -> str:
    models = [line.split(":")[1].strip() for line in Path("/proc/cpuinfo").read_text().splitlines()
              if line.lower().startswith("model name") or line.startswith("Model")]
    kernel = ".".join(platform.release().split(".")[:2])
    return (f"{models[-1] if models else platform.machine()}, {os.cpu_count()} cores, "
            f"{platform.freedesktop_os_release()['PRETTY_NAME']}, Linux {kernel}. "
            f"Load average before the run: {os.getloadavg()[0]:.2f}.")


def show(row: Row, judged: bool) -> None:
    verdict = ("held" if row.held else "**missed**") if row.target and judged else ""
    cells = [row.what, row.figure, row.target, verdict, "; ".join(row.beside)]
    print(f"| {' | '.join(cells)} |", flush=True)


def stop(number: int, _frame: object) -> None:
    """Unwinds, so that every process that was started is ended."""
    raise Failure("out of time" if number == signal.SIGALRM else "interrupted")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="the build directory")
    parser.add_argument("parts", nargs="*", help=f"some of {', '.join(PARTS)}; all by default")
    parser.add_argument("--lcdd", type=Path, default=Path("/usr/sbin/LCDd"))
    parser.add_argument("--smoke", action="store_true",
                        help="only see that it runs: few samples, no peers and no verdicts")
    args = parser.parse_args()
    for name in set(args.parts) - set(PARTS):
        parser.error(f"no part '{name}'; there are {', '.join(PARTS)}")
    options = Options(args.build.resolve(), args.lcdd.resolve(), args.smoke)
    for number in (signal.SIGALRM, signal.SIGHUP, signal.SIGINT, signal.SIGTERM):
        signal.signal(number, stop)

    print(f"{machine()}\n")
    print("| Measure | seglcd | Target | Result | Peers and limits |\n|---|---|---|---|---|")
    targets = []
    for name in args.parts or PARTS:
        signal.alarm(LONGEST_PART_SECONDS)
        for row in PARTS[name](options):
            show(row, judged=not options.smoke)
            if row.target:
                targets.append(row.held)
    if options.smoke:
        return 0
    print(f"\n{sum(targets)} of {len(targets)} targets held.")
    return 0 if all(targets) else 1


if __name__ == "__main__":
    try:
        sys.exit(main())
    except (Failure, OSError, subprocess.TimeoutExpired) as failure:
        print(f"bench: {failure}", file=sys.stderr)
        sys.exit(2)
