# SPDX-License-Identifier: MIT
"""A test case with seglcdd, mosquitto and seglcd-feed."""

from board import BoardCase
from feed_case import Feed
from mqtt_broker import HOST, Mosquitto

BASE = "seglcd/pi"
CONTROL = f'topic = "{BASE}"\ncontrol = true\n'
HOME_ASSISTANT = f'topic = "{BASE}"\nhome_assistant = true\n'
ROWS = '[display.rows]\npanel = "sonoff-elite"\nsimulate = true\n'
DIMMER = '[display.dimmer]\nchip = "ht16c21"\nvlcd = "internal"\nsimulate = true\n'


def show(topic, more=""):
    return f'[[show]]\nmqtt = "{topic}"\n{more}\n'


class MqttFeed(Feed):
    def write(self, mqtt="", shows="", host=HOST, port=None):
        self.config.write_text(
            f'{shows}[mqtt]\nhost = "{host}"\nport = {port or self.case.mosquitto.port}\n{mqtt}')
        return self

    def connected(self, times=1):
        self.logs("a connection", lambda log: log.count("connected to the broker") >= times)


class MqttCase(BoardCase):
    """`feed` has yet to be written and started. `client` sees every message."""

    def setUp(self):
        super().setUp()
        self.feeds = []
        self.feed = self.another_feed()
        self.mosquitto = Mosquitto(self.bed, self.broker_settings())
        self.start_broker()

    def tearDown(self):
        for feed in self.feeds:
            if feed.process:
                feed.stop()
        super().tearDown()

    def broker_settings(self):
        return ""

    def start_broker(self):
        self.client = self.mosquitto.start().client("#")

    def another_feed(self):
        self.feeds.append(MqttFeed(self, f"feed{len(self.feeds)}"))
        return self.feeds[-1]

    def log(self):
        return super().log() + "".join(feed.log() for feed in self.feeds)

    def reads(self, display, text, field=None):
        self.until(lambda: display.text(field).strip() == text, f"the glass to show {text!r}")

    def dashes(self, display, field=None):
        self.until(lambda: set(display.text(field).strip()) == {"-"}, "dashes")

    def publish_until_read(self, topic, payload, display, text, field=None):
        """For a feed that may not have subscribed yet."""
        self.until(lambda: self.client.publish(topic, payload) or display.text(field).strip() == text,
                   f"the glass to show {text!r}")

    def state(self, path, payload):
        self.until(lambda: self.client.last(f"{BASE}/{path}") == payload, f"{path} to be {payload!r}")

    def command(self, path, payload):
        self.client.publish(f"{BASE}/{path}/set", payload)

    def start_control(self, mqtt=CONTROL, shows=""):
        self.feed.write(mqtt, shows).start()
        self.state("status", "online")
