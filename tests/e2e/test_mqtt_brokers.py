# SPDX-License-Identifier: MIT
"""Brokers that are old, strict, forgetful or overrun, and the most displays that a feed may have."""

import signal
import socket
import threading

from harness import METER
from mqtt_broker import HOST
from mqtt_case import BASE, HOME_ASSISTANT, MqttCase, show


class OldBroker:
    """Passes MQTT 3.1.1 on to a broker, refuses MQTT 5, and keeps what clients send."""

    def __init__(self, case):
        self.listener = case.enterContext(socket.create_server((HOST, 0)))
        self.port, self.broker, self.received = self.listener.getsockname()[1], case.mosquitto.port, b""
        threading.Thread(target=self.serve, daemon=True).start()

    def serve(self):
        for _ in range(2):
            client = self.listener.accept()[0]
            if b"MQTT\x05" in client.recv(99, socket.MSG_PEEK):
                client.recv(999)
                client.sendall(b"\x20\x02\x00\x01")
                client.close()
        with client, socket.create_connection((HOST, self.broker)) as broker:
            threading.Thread(target=self.pass_back, args=(broker, client), daemon=True).start()
            while data := client.recv(999):
                self.received += data
                broker.sendall(data)
            broker.shutdown(socket.SHUT_RDWR)

    @staticmethod
    def pass_back(broker, client):
        while data := broker.recv(999):
            client.sendall(data)


class Brokers(MqttCase):
    def broker_settings(self):
        return "max_queued_messages 100"

    def test_an_old_broker_works_and_is_asked_only_for_the_config_s_topics(self):
        meter = self.start(METER)
        old = OldBroker(self)
        self.client.publish("garden", "21", retain=True)
        self.feed.write('topic = "seglcd/pi"\n', show("garden"), port=old.port).start()
        self.reads(meter, "21")
        self.assertIn(b"garden", old.received)
        self.assertNotIn(b"seglcd/", old.received)

    def test_a_device_that_died_while_the_broker_restarted_gives_dashes(self):
        meter = self.start(METER)
        self.client.publish("a", "online", retain=True)
        self.feed.write(shows=show("t", 'availability = "a"')).start()
        self.publish_until_read("t", "340", meter, "340")
        self.mosquitto.stop()
        self.start_broker()
        self.dashes(meter)
        self.feed.logs("silent since the feed reconnected")

    def test_the_newest_retained_message_shows_though_the_broker_dropped_it(self):
        meter = self.start(METER)
        self.feed.write(shows=show("t")).start()
        self.publish_until_read("t", "1", meter, "1")
        publisher = self.mosquitto.client()
        self.feed.process.send_signal(signal.SIGSTOP)
        for number in range(10_001):
            publisher.paho.publish("t", f"{number:2000}", retain=True)
        publisher.sync()
        self.feed.process.send_signal(signal.SIGCONT)
        self.reads(meter, "10000")
        self.assertIn("being dropped", (self.dir / "mosquitto.log").read_text())

    def test_an_unknown_word_is_one_warning(self):
        meter = self.start(METER)
        self.feed.write(shows=show("t", 'availability = "a"')).start()
        self.publish_until_read("t", "1", meter, "1")
        for word in ("weg", "da", "weg"):
            self.client.publish("a", word)
        self.publish_until_read("t", "2", meter, "2")
        self.assertEqual(self.feed.log().count("name it with the key offline"), 1)
        self.feed.write(shows=show("t", 'availability = "a"\noffline = "Weg"')).reload()
        self.dashes(meter)


class ManyDisplays(MqttCase):
    def test_128_work_with_home_assistant_under_the_bus_s_default_limits(self):
        self.start("".join(METER.replace("meter", f"d{n}") for n in range(128)))
        self.start_control(HOME_ASSISTANT, "".join(show("t", f'display = "d{n}"\noffset = {n}') for n in range(128)))
        self.client.publish("t", "1000")
        for number in range(128):
            self.reads(self.display(f"d{number}"), str(1000 + number))
            self.state(f"d{number}/status", "online")
        self.client.publish(f"{BASE}/d127/alert", "HI")
        self.reads(self.display("d127"), "HI")
        # On a busy machine a call may time out, and is then made again.
        self.assertNotRegex(self.feed.log(), "warning(?!.*timed out)")
