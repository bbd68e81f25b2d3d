# SPDX-License-Identifier: MIT
"""A test case whose daemon runs the real i2c-dev and libgpiod code over a fake kernel."""

from fake_kernel import FakeKernel
from harness import BUILD, Case

METER = '[display.meter]\npanel = "pdc-6x1"\ngpio = { cs = 17, wr = 27, data = 22 }\n'
RADIO = '[display.radio]\npanel = "wifi-disp"\ni2c = { bus = 1 }\n'

QUIET = "refresh_ms = 0\n"
BRISK = "refresh_ms = 30\n"


def bare(chip, bus=1, more=""):
    """An I2C display without a panel, named after its chip."""
    vlcd = 'vlcd = "internal"\n' if chip.startswith("ht16c") and "vlcd" not in more else ""
    return f'[display.{chip}]\nchip = "{chip}"\ni2c = {{ bus = {bus} }}\n{vlcd}{more}'


def wired(config, lines):
    """METER, with more lines in its gpio table."""
    return config.replace(" }", f", {lines} }}")


def lit(wanted):
    """The argument of SetSegments that lights these pairs."""
    return [(seg, com, True) for seg, com in wanted]


class BoardCase(Case):
    """`gpio` is a Pi's header and `i2c` is bus 1, with no chip on either yet."""

    def setUp(self):
        self.kernel = self.enterContext(FakeKernel(BUILD / "lib/libfake_kernel.so"))
        super().setUp()
        self.gpio = self.kernel.gpio(0)
        self.i2c = self.kernel.i2c(1)

    def tearDown(self):
        super().tearDown()
        self.assertEqual(self.kernel.violations(), [])

    def attach_meter(self, **more):
        return self.gpio.attach("ht1621", **{"cs": 17, "wr": 27, "data": 22, **more})

    def launch(self, config=None, env=None, **options):
        super().launch(config, self.kernel.environment(env), **options)

    def shows(self, chip, wanted):
        self.until(lambda: chip.glass() == wanted, f"{chip.kind} to show {sorted(wanted)}")

    def after_transfers(self, chip, count):
        first = chip.state().transfers
        self.until(lambda: chip.state().transfers >= first + count)
