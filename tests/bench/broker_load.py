# SPDX-License-Identifier: MIT
"""The feed beside mosquitto_sub, on a broker on loopback: one message, a flood, and a fleet."""

import importlib
import json
import select
import subprocess
import time
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path
from statistics import median
from typing import Any

from footprint import memory
from latency import spread
from rig import Options, Rig, Row, require, until

mqtt_broker: Any = importlib.import_module("mqtt_broker")

# Long enough for every process to be asleep when a message comes.
PAUSE = 0.01
# The feed's keep-alive: an idle one sends two bytes this often, and gets two.
PING_SECONDS = 10


def start_feed(rig: Rig, broker: Any, shows: str = "", keys: str = "") -> Any:
    config = rig.write("feed.toml", f'{shows}[mqtt]\nhost = "{mqtt_broker.HOST}"\nport = {broker.port}\n{keys}')
    with open(rig.dir / "feed.log", "ab") as log:
        return rig.spawn([rig.options.program("seglcd-feed"), "--config", config], stderr=log)


def mosquitto_sub(broker: Any, topic: str) -> list[object]:
    return ["mosquitto_sub", "-h", mqtt_broker.HOST, "-p", broker.port, "-t", topic]


def send(client: Any, topic: str, *payloads: str) -> int:
    """Writes short messages at once, as the client's own thread would not. Returns the time before."""
    bodies = (len(topic).to_bytes(2, "big") + (topic + payload).encode() for payload in payloads)
    packets = memoryview(b"".join(bytes([0x30, len(body)]) + body for body in bodies))
    connection = client.paho.socket()
    began = time.monotonic_ns()
    while packets := packets[connection.send(packets):]:
        select.select([], [connection], [])
    return began


def last_line(path: Path) -> list[str]:
    with open(path, "rb") as file:
        file.seek(max(0, path.stat().st_size - 80))
        return file.read().decode().split()[-2:]


def edges(rig: Rig) -> list[int]:
    """Waits for a change to reach the wire, and gives the time of each edge or transfer."""
    events: list[Any] = []
    until(lambda: events.extend(rig.kernel.events()) or events, "the wire")
    time.sleep(PAUSE)
    return [event.time if rig.gpio else event.end for event in events + rig.kernel.events()]


def shows(rig: Rig, text: str) -> bool:
    return f'"{text}"' in rig.run(["busctl", "get-property", "org.seglcd1", "/org/seglcd1/display/d0",
                                   "org.seglcd1.Display", "Text"])


def start_meter(stack: ExitStack, options: Options) -> Rig:
    rig: Rig = stack.enter_context(Rig(options))
    rig.add_meter()
    rig.start()
    return rig


def start_member(stack: ExitStack, options: Options) -> Rig:
    """On I2C that takes no time: bit-banging would add up on this machine's cores, as a fleet's does not."""
    rig: Rig = stack.enter_context(Rig(options))
    rig.add_i2c("ht16c21", [6], byte_us=0)
    rig.start()
    return rig


def latency_rows(options: Options) -> Iterator[Row]:
    with ExitStack() as stack:
        rigs = {name: start_meter(stack, options) for name in ("feed", "pipe")}
        broker = mqtt_broker.Mosquitto(rigs["feed"]).start()
        client = broker.client()
        start_feed(rigs["feed"], broker, '[[show]]\nmqtt = "feed"\n')
        sub = rigs["pipe"].spawn(mosquitto_sub(broker, "pipe"), stdout=subprocess.PIPE)
        rigs["pipe"].spawn([options.program("lcdctl"), "number", "-"], stdin=sub.stdout)
        for name, rig in rigs.items():
            client.publish(name, "999999", retain=True)
            until(lambda: shows(rig, "999999"), f"the {name}")
            time.sleep(0.3)
            rig.kernel.trace()

        times: dict[str, list[int]] = {name: [] for name in rigs}
        for number in range(options.size(1000, 3)):
            for name, rig in rigs.items():
                began = send(client, name, str(number))
                time.sleep(PAUSE)
                times[name].append(edges(rig)[0] - began)
    ours, pipe = times.values()
    yield Row("MQTT, publish to the first bit", f"{spread(ours)}, {median(ours) / median(pipe):.2f} × the pipe",
              "≤ 1 ×", median(ours) <= median(pipe), [f"`mosquitto_sub \\| lcdctl number -`: {spread(pipe)}"])


def flood_rows(options: Options) -> Iterator[Row]:
    count = options.size(100_000, 100)
    with ExitStack() as stack:
        rig = start_meter(stack, options)
        broker = mqtt_broker.Mosquitto(rig).start()
        client = broker.client()
        feed = start_feed(rig, broker, '[[show]]\nmqtt = "flood"\n')
        client.publish("flood", "999999", retain=True)
        until(lambda: shows(rig, "999999"), "the feed")
        printed = rig.dir / "printed"
        with open(printed, "w") as out:
            rig.spawn([*mosquitto_sub(broker, "flood"), "-F", "%U %p"], stdout=out)
        until(printed.read_text, "mosquitto_sub")

        lags, private = [], []
        # The first flood only brings the feed's memory to its working size.
        for first in range(0, options.size(6, 2) * count, count):
            last = first + count - 1
            rig.kernel.trace()
            send(client, "flood", *map(str, range(first, last + 1)))
            until(lambda: last_line(printed)[-1] == str(last), "mosquitto_sub")
            until(lambda: shows(rig, f"{last:6}"), "the last value")
            on_glass = edges(rig)[-1] + time.time_ns() - time.monotonic_ns()
            lags.append(on_glass / 1e6 - float(last_line(printed)[0]) * 1e3)
            private.append(memory(feed.pid).private)
        rig.require_no_violation()
    lag, growth = median(lags[1:]), private[-1] - private[0]
    yield Row(f"MQTT, the last of {count:,} messages is on the glass",
              f"{lag:+.0f} ms after `mosquitto_sub` prints it (worst of {len(lags) - 1}: {max(lags[1:]):+.0f})",
              "≤ 100 ms", lag <= 100)
    yield Row(f"MQTT, the feed's private memory after {len(lags) - 1} more such floods",
              f"{private[-1] / 1e6:.2f} MB, {growth / 1e3:+.0f} kB", "flat", growth <= 0.1 * count * len(lags))


def alert_everywhere(client: Any, rigs: list[Rig], topic: str, text: str) -> int:
    began = send(client, topic, text)
    time.sleep(0.2)
    return max(edges(rig)[-1] for rig in rigs) - began


def fleet_rows(options: Options) -> Iterator[Row]:
    size = options.size(50, 2)
    with ExitStack() as stack:
        rigs = [start_member(stack, options) for _ in range(size)]
        broker = mqtt_broker.Mosquitto(rigs[0]).start()
        client = broker.client("seglcd/+/status")

        def all_online() -> bool:
            return len({m.topic for m in client.messages if m.payload == "online"}) == size

        empty = memory(broker.process.pid).private
        for number, rig in enumerate(rigs):
            start_feed(rig, broker, keys=f'topic = "seglcd/pi{number:04}"\nhome_assistant = true\n')
            rig.kernel.trace()
        until(all_online, "the fleet")
        broker_bytes = (memory(broker.process.pid).private - empty) / size
        subs = []

        client.publish("pipes", "PIPE", retain=True)
        for rig in rigs:
            pipe = rig.spawn(mosquitto_sub(broker, "pipes"), stdout=subprocess.PIPE)
            subs.append(pipe)
            rig.spawn([options.program("lcdctl"), "text", "--for", "10s", "--priority", "10", "-"],
                      stdin=pipe.stdout)
            until(lambda: shows(rig, "PIPE  "), "the pipe")
            edges(rig)

        ours, piped = [], []
        for number in range(options.size(30, 1)):
            # Every digit changes, as it does for a real alert.
            text = str(number % 9 + 1) * 6
            piped.append(alert_everywhere(client, rigs, "pipes", "000000"))
            ours.append(alert_everywhere(client, rigs, "seglcd/all/alert", text))
        require(all(shows(rig, text) for rig in rigs), "an alert is missing")
        for sub in subs:
            sub.kill()

        # As for a connection that has lasted, the first wait is then the shortest.
        time.sleep(options.size(PING_SECONDS, 0))
        broker.stop()
        time.sleep(options.size(3, 0))
        client = broker.start().client("seglcd/+/status")
        began = time.monotonic()
        until(all_online, "the fleet to come back")
        back = time.monotonic() - began
        retained = broker.retained()

    ratio = median(ours) / median(piped)
    yield Row(f"MQTT, an alert is on the glass of all {size} feeds",
              f"{median(ours) / 1e6:.1f} ms, {ratio:.2f} × the pipe", "≤ 1 ×", ratio <= 1,
              [f"`mosquitto_sub \\| lcdctl text --for`: {median(piped) / 1e6:.1f} ms"])
    yield Row(f"MQTT, all {size} are back after the broker was down for 3 s", f"{back:.1f} s", "≤ 10 s", back <= 10)
    # A packet has up to five bytes besides its topic and payload.
    messages = len(retained) / size
    sent = sum(len(topic) + len(payload.encode()) + 5 for topic, payload in retained.items()) / size
    yield Row("MQTT, what a display with Home Assistant asks of its broker",
              f"{messages:.0f} retained messages of {sent / 1e3:.1f} kB in all, sent at each connection; "
              f"{broker_bytes / 1e3:.0f} kB of its memory; a ping every {PING_SECONDS} s",
              beside=[f"so 10,000: {messages * 1e4:,.0f} messages and {sent / 100:.0f} MB after a restart, "
                      f"{broker_bytes / 100:.0f} MB of memory, {10_000 // PING_SECONDS:,} pings a second"])


def large_payload_rows(options: Options) -> Iterator[Row]:
    def entries(count: int) -> str:
        return "".join(f'[[show]]\ndisplay = "d1"\nmqtt = "large"\njson = "k{n}"\nfor = "1h"\n' for n in range(count))

    def payload(first: int, size: int) -> str:
        return json.dumps({"k0": first, **{f"k{n}": 1000 + n for n in range(1, size // 15)}})

    def arrived(rig: Rig, value: int) -> bool:
        return str(value) in rig.run(["lcdctl", "-d", "d1", "status"])

    for count in (100, 256):
        with Rig(options) as rig:
            rig.add_meter()
            rig.displays.append('panel = "pdc-6x1"\nsimulate = true\n')
            rig.start()
            broker = mqtt_broker.Mosquitto(rig).start()
            client = broker.client()
            client.publish("large", payload(777777, 5000), retain=True)
            feed = start_feed(rig, broker, entries(count) + '[[show]]\nmqtt = "other"\n' * (count < 256))
            until(lambda: arrived(rig, 777777), "the feed")
            if count == 256:
                before = memory(feed.pid).resident
                client.publish("large", payload(888888, 900_000))
                until(lambda: arrived(rig, 888888), "the large message")
                growth = memory(feed.pid).resident - before
                yield Row("MQTT, resident growth from 1 MB for 256 entries", f"{growth / 1e6:.1f} MB", "≤ 10",
                          growth <= 10e6)
                continue
            delays, large = [], payload(0, 60_000)
            for number in range(options.size(5, 1)):
                time.sleep(0.5)
                rig.kernel.trace()
                for _ in range(options.size(200, 2)):
                    client.paho.publish("large", large)
                client.sync()
                began = send(client, "other", str(number))
                delays.append((edges(rig)[0] - began) / 1e6)
            yield Row("MQTT, another display's reading after 200 × 60 kB for 100 entries",
                      f"{median(delays):.0f} ms (worst of 5: {max(delays):.0f})", "≤ 100", median(delays) <= 100)


def measure(options: Options) -> Iterator[Row]:
    for rows in (latency_rows, flood_rows, large_payload_rows, fleet_rows):
        yield from rows(options)
