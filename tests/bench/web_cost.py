# SPDX-License-Identifier: MIT
"""What `url` costs seglcd-feed, beside `command = ["curl", ...]` on the same server."""

import os
import threading
import time
from collections.abc import Iterator
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from feed_cost import EVERY, cpu_us, start_feed
from footprint import memory
from rig import Options, Rig, Row


class Counter(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    reads = 0

    def handle(self) -> None:
        with suppress(ConnectionError):  # The feed is stopped in the middle of its reads.
            super().handle()

    def do_GET(self) -> None:
        Counter.reads += 1
        self.wfile.write(b'HTTP/1.1 200 OK\r\nContent-Length: 11\r\n\r\n{"t": 4711}')


def with_children_us(pid: int) -> float:
    ticks = Path(f"/proc/{pid}/stat").read_text().rsplit(")")[-1].split()[13:15]
    return cpu_us(pid) + sum(map(int, ticks)) * 1e6 / os.sysconf("SC_CLK_TCK")


def pass_reads(count: int) -> None:
    end = Counter.reads + count
    while Counter.reads < end:
        time.sleep(0.002)


def web_rows(options: Options) -> Iterator[Row]:
    count, many = options.size(100, 2), options.size(100_000, 20)
    with Rig(options) as rig, ThreadingHTTPServer(("127.0.0.1", 0), Counter) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        url = f"http://127.0.0.1:{server.server_port}/"
        rig.add_meter()
        rig.start()
        costs = []
        for source in (f'url = "{url}"', f'command = ["curl", "-sf", "{url}"]'):
            feed = start_feed(rig, f'{source}\njson = "t"\nevery = "{EVERY}s"', "4711")
            before = with_children_us(feed.pid)
            pass_reads(count)
            costs.append((with_children_us(feed.pid) - before) / count)
            feed.terminate()
            feed.wait()
        yield Row("Feed: CPU time for a `url`", f"{costs[0]:.0f} µs, {costs[0] / costs[1]:.2f} × curl", "≤ 0.2 ×",
                  costs[0] <= costs[1] / 5, [f"`command` with `curl`: {costs[1]:.0f} µs"])

        feed = start_feed(rig, "[[show]]\n".join(
            f'url = "{url}{n}"\njson = "t"\nevery = "10ms"\ntimeout = "10s"\n' for n in range(8)), "4711")
        pass_reads(many // 20)
        first = memory(feed.pid).private
        pass_reads(many)
        last = memory(feed.pid).private
        feed.terminate()
        feed.wait()
        server.shutdown()
    yield Row(f"Feed: private memory after {many:,} reads of 8 URLs", f"{last / 1e6:.2f} MB, {(last - first) / 1e3:+.0f} kB",
              "≤ 3, flat", last <= 3e6 and last - first <= many)
