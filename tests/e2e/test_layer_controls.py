# SPDX-License-Identifier: MIT
"""What a layer can do besides drawing: end with a client that hangs, and cover the backlight."""

import signal

from board import METER, BoardCase
from harness import LAYER, Proxy

HOUR = 3_600_000


def keep_alive(layer, ms):
    layer.call(LAYER, "KeepAlive", "u", ms)


class LayerCase(BoardCase):
    def setUp(self):
        super().setUp()
        self.chip = self.attach_meter()
        self.meter = self.start(METER + 'backlight = 18\ntext = "BASE"\non_exit = "keep"\n')


class KeepAlive(LayerCase):
    def test_a_layer_closes_though_it_is_drawn_on(self):
        layer = self.meter.layer()
        layer.SetText("", "OLD")
        keep_alive(layer, 100)

        def closed():
            self.bus.call_async("org.seglcd1", layer.path, "org.seglcd1.Canvas", "SetText", "ss",
                                ("", "OLD"), None, None)
            return not self.meter["Layers"]

        self.until(closed)
        self.assertEqual(self.meter.text(), "BASE  ")

    def test_a_layer_leaves_the_glass_while_the_bus_is_frozen(self):
        base, layer = self.meter.lit(), self.meter.layer()
        layer.SetText("", "OLD")
        self.until(lambda: self.chip.glass() == self.meter.lit() != base)
        keep_alive(layer, 2000)
        self.broker.send_signal(signal.SIGSTOP)
        try:
            self.shows(self.chip, base)
        finally:
            self.broker.send_signal(signal.SIGCONT)

    def test_the_last_call_counts_and_0_ends_the_need(self):
        renewed, released, silent = (self.meter.layer() for _ in range(3))
        # Sent without waiting, so that no delay here lets the first time run out.
        for layer, ms in (renewed, 500), (renewed, HOUR), (released, 500), (released, 0), (silent, 600):
            self.bus.call_async("org.seglcd1", layer.path, LAYER, "KeepAlive", "u", (ms,), None, None)
        self.until(lambda: silent.path not in self.meter["Layers"])
        self.assertEqual(self.meter["Layers"], [renewed.path, released.path])

    def test_it_keeps_the_order_and_the_owner(self):
        other = self.connect()
        low, high = self.display(connection=other).layer(), self.meter.layer()
        low.SetText("", "LO")
        high.SetText("", "HI")
        keep_alive(low, HOUR)
        self.assertEqual(self.meter.text(), "HI    ")
        self.refused("AccessDenied", "owner", keep_alive, Proxy(self.bus, low.path, LAYER), 1)
        other.close()
        self.until(lambda: self.meter["Layers"] == [high.path])


class Backlight(LayerCase):
    def line_is(self, level):
        self.until(lambda: self.gpio.level(18) == level)

    def test_the_top_layer_covers_the_property_until_it_goes(self):
        high, low = self.meter.layer("", 1), self.meter.layer()
        for uncover in high.Clear, lambda: high.Update({"backlight": {"clear": True}}), high.Close:
            high.Update({"Backlight": {"on": True}})
            low.SetIcon("backlight", False)
            self.line_is(1)
            uncover()
            self.line_is(0)
        self.assertEqual((self.meter["Backlight"], self.meter["VisibleContent"]["backlight"]), (True, {"on": False}))
        self.assertIn("Backlight: off, set by a layer", self.lcdctl("status").stdout)
        self.assertIs(self.json("status")["layer_backlight"], False)
        self.assertIn("a layer covers the backlight", self.lcdctl("backlight", "on").stderr)
        low.Close()
        self.line_is(1)

    def test_only_the_base_is_saved(self):
        self.meter.Update({"backlight": {"on": False}})
        self.meter.Clear()
        self.line_is(0)
        self.lcdctl("icon", "--for", "1h", "backlight", "on")
        self.line_is(1)
        self.stop()
        self.assertFalse(self.start()["Backlight"])
        self.line_is(0)

    def test_a_refusal_changes_nothing(self):
        self.refused("InvalidArgs", "only the keys on and clear", self.meter.Update,
                     {"": {"text": "NEW"}, "backlight": {"blink": 1.0}})
        self.refused("InvalidArgs", "nope", self.meter.Update, {"backlight": {"on": False}, "nope": {"on": True}})
        self.assertEqual((self.meter.text(), self.meter["Backlight"]), ("BASE  ", True))
        self.write("seglcd.toml", METER)
        self.manager.Reload()
        self.refused("NotSupported", "backlight = 18", self.meter.SetIcon, "backlight", True)

    def test_an_icon_of_that_name_wins(self):
        self.write("glass.toml", 'chip = "ht1621"\n[pins]\nSEG0 = ["backlight", "", "", ""]\n')
        self.write("seglcd.toml", METER.replace("pdc-6x1", "./glass.toml") + "backlight = 18\n")
        self.manager.Reload()
        self.meter["Backlight"] = False
        self.meter.SetIcon("backlight", True)
        self.until(lambda: self.meter.lit() == {(0, 0)})
        self.assertFalse(self.meter["Backlight"])
