# SPDX-License-Identifier: MIT
"""Numbers in whatever type a client's bindings choose for them."""

import dbus
from harness import CANVAS, DISPLAY, PROPERTIES, SERVICE, Case

RADIO = '[display.radio]\nchip = "ht16c21"\nvlcd = "internal"\nsimulate = true\n'
MATRIX = '[display.matrix]\npanel = "matrix-60x16"\nvlcd = "internal"\nsimulate = true\n'
METER = '[display.meter]\npanel = "pdc-6x1"\nsimulate = true\n'
TYPES = int, float, dbus.Byte, dbus.Int16, dbus.UInt16, dbus.UInt32, dbus.Int64, dbus.UInt64


class NumericTypes(Case):
    def setUp(self):
        super().setUp()
        self.start(METER + RADIO + MATRIX)

    def plain(self, name, interface):
        """As a user's program has it, without the signatures that the harness adds."""
        return dbus.Interface(self.bus.get_object(SERVICE, self.display(name).path), interface)

    def test_update_takes_each_type(self):
        update = self.plain("meter", CANVAS).Update
        for number, kind in enumerate(TYPES, 21):
            update({"": {"number": kind(number), "pad": kind(3), "decimals": kind(1), "blink": kind(1)},
                    "battery": {"level": kind(1)}, "3dp": {"on": kind(0)}})
            content = self.display("meter")["BaseContent"]
            self.assertEqual(content["main"], {"number": number, "pad": 3, "decimals": 1, "blink": 1, "align": "right"})
            self.assertEqual((content["battery3"], content["3dp"]), ({"on": True}, {"on": False}))
        self.plain("matrix", CANVAS).Update({"": {"bitmap": [128] + [0] * 127}})
        self.assertEqual(self.display("matrix").lit(), {(12, 0)})

    def test_a_value_that_would_change_is_refused(self):
        update = self.plain("meter", CANVAS).Update
        for words, keys in [
            ('"pad" is -1, but must be a whole number from 0', {"pad": -1}),
            ('"pad" is 1.5', {"pad": 1.5}),
            ('"pad" is nan', {"pad": float("nan")}),
            ('"pad" is 4294967296', {"pad": dbus.Int64(2**32)}),
            ('"decimals" is 2147483648', {"decimals": dbus.UInt32(2**31)}),
            ("9007199254740993, which has more digits", {"number": dbus.Int64(2**53 + 1)}),
            ("18446744073709551615, which has more digits", {"number": dbus.UInt64(2**64 - 1)}),
            ('type d, not "b"', {"number": True}),
            ('"on" is 2', {"on": 2}),
            ('"bitmap" is 256', {"bitmap": [256]}),
        ]:
            self.refused("InvalidArgs", words, update, {"": {"number": 1, **keys}})
        self.assertEqual(self.display("meter")["BaseContent"], {})

    def test_properties_take_each_type(self):
        radio = self.plain("radio", PROPERTIES)
        for contrast, kind in enumerate(TYPES):
            wanted = {"Contrast": contrast, "Blink": contrast % 3, "Power": contrast % 2}
            for name, value in wanted.items():
                radio.Set(DISPLAY, name, kind(value))
            self.assertEqual({name: radio.Get(DISPLAY, name) for name in wanted}, wanted)
        for words, value in ("Contrast is 7.5", 7.5), ("is -1", -1), ("from 0 to 15", 16), ("type u", "7"):
            self.refused("InvalidArgs", words, radio.Set, DISPLAY, "Contrast", value)
        self.refused("PropertyReadOnly", "Bias", radio.Set, DISPLAY, "Bias", 3)
