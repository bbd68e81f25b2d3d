# SPDX-License-Identifier: MIT
"""From lcdctl to the chip's pins, through i2c-dev and libgpiod."""

import signal

from board import BRISK, METER, QUIET, RADIO, BoardCase, bare, lit, wired
from harness import pairs, vector


class MainJob(BoardCase):
    def test_all_four_chips_at_once(self):
        meter = self.attach_meter()
        radio, big, small = (self.i2c.attach(kind) for kind in ("ht16c21", "ht16c24", "ht9b92"))
        self.start(METER + RADIO + bare("ht16c24", more="commons = 16\n") + bare("ht9b92"))
        self.assertEqual([chip.glass() for chip in self.kernel.chips], [set()] * 4)

        self.lcdctl("text", "123.456")
        self.lcdctl("-d", "radio", "number", "12.345")
        self.lcdctl("-d", "ht16c24", "segment", 71, 15, "on")
        self.lcdctl("-d", "ht9b92", "segment", 35, 3, "on")
        self.shows(meter, vector("pdc-6x1", "123.456"))
        self.shows(radio, vector("wifi-disp", "12.345"))
        self.shows(big, {(71, 15)})
        self.shows(small, {(35, 3)})

    def test_only_what_changed_is_sent(self):
        chip = self.i2c.attach("ht16c21")
        display = self.start(RADIO + QUIET)
        display.SetText("", "12345")
        self.shows(chip, vector("wifi-disp", "12345"))
        chip.transcript()

        display.SetText("", "12345")
        display.SetText("", "12346")
        self.until(lambda: (3, 2) in chip.glass())
        self.assertEqual(chip.transcript(), ["80 01 f6"])

    def test_blink_is_the_chips_own_where_it_has_one(self):
        meter, radio = self.attach_meter(), self.i2c.attach("ht16c21")
        self.start(METER + 'text = "123456"\n' + RADIO)
        self.lcdctl("-d", "radio", "blink", "0.5")
        self.until(lambda: radio.state().blink_hz == 0.5)

        self.lcdctl("blink", "2")
        for glass in (set(), vector("pdc-6x1", "123456"), set()):
            self.shows(meter, glass)

    def test_a_display_that_is_off_stays_off(self):
        meter = self.attach_meter()
        display = self.start(METER + BRISK + 'clock = "%S"\n')
        display.SetBlink("battery", 2)
        display["Blink"] = 2.0
        self.lcdctl("power", "off")
        self.until(lambda: not meter.state().oscillator)

        meter.transcript()
        display.SetText("", "a long text that scrolls")
        layer = display.layer()
        layer.SetText("", "8")
        layer.Close()
        self.after_transfers(meter, 60)
        commands = [frame for frame in meter.transcript() if frame.startswith("100")]
        self.assertTrue(commands)
        self.assertFalse([frame for frame in commands if " 000000110" in frame], "LCD ON was sent")
        self.assertFalse(meter.state().on)


class I2c(BoardCase):
    def test_an_adapter_that_speaks_only_smbus(self):
        for bus, block_writes in ((2, True), (3, False)):
            with self.subTest(block_writes=block_writes):
                adapter = self.kernel.i2c(bus, smbus_only=True, block_writes=block_writes)
                chip = adapter.attach("ht16c24")
                display = self.start(bare("ht16c24", bus, "commons = 16\n"))
                wanted = {(seg, seg % 16) for seg in range(12, 72)}
                display.SetSegments(lit(wanted))
                self.shows(chip, wanted)
                self.stop()

    def test_an_adapter_that_refuses_long_writes(self):
        self.i2c.limit(61)
        chip = self.i2c.attach("ht16c24")
        display = self.start(bare("ht16c24", 1, "commons = 16\n"))
        wanted = {(seg, seg % 16) for seg in range(12, 72)}
        display.SetSegments(lit(wanted))
        self.shows(chip, wanted)

    def test_each_vlcd_wiring_sets_its_bits(self):
        cases = {"internal": 0x33, "monitor": 0x13, "resistor": 0x01, "tied": 0x00, "fixed": 0x20}
        config = ""
        for bus, wiring in enumerate(cases, 2):
            self.kernel.i2c(bus).attach("ht16c21", vlcd_supply=wiring in ("resistor", "tied"))
            config += bare("ht16c21", bus, f'vlcd = "{wiring}"\n').replace(".ht16c21", f".{wiring}")
        self.start(config)

        for chip, (wiring, bits) in zip(self.kernel.chips, cases.items()):
            adjustable = bits & 0x10
            result = self.lcdctl("-d", wiring, "contrast", 12, status=0 if adjustable else 1)
            self.assertEqual("its contrast is set by" in result.stderr, not adjustable)
            self.until(lambda: chip.state().vlcd == bits, wiring)
        self.assertEqual(self.json("-d", "internal", "status")["vlcd_ratio"], 0.849)

    def test_a_panel_may_give_the_vlcd_wiring(self):
        chip = self.i2c.attach("ht16c21")
        self.write("glass.toml", 'chip = "ht16c21"\nvlcd = "tied"\n[pins]\nSEG0 = ["a", "b", "c", "d"]\n')
        display = self.start(RADIO.replace("wifi-disp", "glass.toml"))
        self.assertEqual((display["Vlcd"], chip.state().vlcd), ("tied", 0x00))

    def test_ram_is_read_back_and_standby_stops_the_clock(self):
        chip = self.i2c.attach("ht16c21")
        display = self.start(RADIO + QUIET + 'frame_hz = 160\ntext = "12345"\n')
        chip.flip(0, 0)
        self.assertEqual(pairs(display.ReadRam()), vector("wifi-disp", "12345") | {(0, 0)})
        self.assertEqual(chip.state().frame_hz, 160)
        self.lcdctl("power", "off")
        self.until(lambda: not chip.state().oscillator and not chip.state().display)

    def test_the_ht9b92s_own_commands(self):
        chip = self.i2c.attach("ht9b92")
        options = 'frame_hz = 53\nwaveform = "b"\ncurrent = "high"\noscillator = "external"\n'
        display = self.start(bare("ht9b92", more=options + 'bias = "1/2"\n'))
        display.SetSegments(lit({(1, 1)}))
        state = chip.state()
        self.assertEqual((state.frame_hz, state.waveform_b, state.current, state.clock, state.bias),
                         (53, True, 3, "external", 2))

        self.lcdctl("pixels", "on")
        self.shows(chip, {(seg, com) for seg in range(36) for com in range(4)})
        self.lcdctl("pixels", "off")
        self.shows(chip, set())
        self.lcdctl("pixels", "normal")
        self.lcdctl("reset")
        self.until(lambda: chip.state().resets == state.resets + 1)
        self.shows(chip, {(1, 1)})


class Gpio(BoardCase):
    def test_the_header_is_found_by_its_label(self):
        self.gpio.remove()
        self.kernel.gpio(1, "gpio-brcmstb@107d508500")
        header = self.kernel.gpio(10, "pinctrl-rp1")
        header.link("gpiochip4")
        chip = header.attach("ht1621", cs=17, wr=27, data=22)
        self.start(METER.replace("17", '"GPIO17"') + 'text = "123456"\n')
        self.shows(chip, vector("pdc-6x1", "123456"))
        self.assertEqual(header.consumer(17), "seglcd")

    def test_several_other_gpio_chips_are_listed(self):
        self.gpio.remove()
        self.kernel.gpio(1, "left")
        chip = self.kernel.gpio(2, "right").attach("ht1621", cs=17, wr=27, data=22)
        self.assertRegex(self.start(METER)["Problem"], 'gpio.chip to "left" .* or "right"')

        for name, text in ("right", "123456"), ("gpiochip2", "789012"), ("/dev/gpiochip2", "123456"):
            self.write("seglcd.toml", wired(METER, f'chip = "{name}"') + f'text = "{text}"\n')
            self.lcdctl("reload", user=0)
            self.shows(chip, vector("pdc-6x1", text))
        for name, problem in ("rigth", "no GPIO chip has the label"), ("gpiochip9", "does not exist"):
            self.write("seglcd.toml", wired(METER, f'chip = "{name}"'))
            self.manager.Reload()
            self.until(lambda: problem in self.display()["Problem"])

    def test_chips_share_wr_and_data(self):
        first, second = self.attach_meter(), self.attach_meter(cs=5, rd=6, seed=2)
        other = wired(METER, "rd = 6").replace("meter", "other").replace("17", "5")
        self.start(METER + BRISK + other + BRISK)
        self.lcdctl("text", "123456")
        self.lcdctl("-d", "other", "text", "789012")
        self.after_transfers(second, 12)
        self.shows(first, vector("pdc-6x1", "123456"))
        self.shows(second, vector("pdc-6x1", "789012"))
        self.assertEqual(self.display("other")["Repairs"], 0)

    def test_no_pulse_is_shorter_than_configured(self):
        self.attach_meter()
        display = self.start(METER + QUIET + "pulse_us = 20\n")
        self.kernel.trace()
        display.SetText("", "888888")
        self.stop()
        edges = [edge.time for edge in self.kernel.events() if edge.line == 27]
        self.assertGreater(len(edges), 100)
        self.assertGreater(min(b - a for a, b in zip(edges, edges[1:])), 19_000)

    def test_the_buzzer_starts_and_stops(self):
        chip = self.attach_meter()
        display = self.start(METER)
        self.lcdctl("tone", 2000, 60000)
        self.until(lambda: (chip.state().tone, chip.state().tone_hz) == (True, 2000))
        display.Tone(4000, 10)
        self.until(lambda: (chip.state().tone, chip.state().tone_hz) == (False, 4000))
        self.refused("InvalidArgs", "60000", display.Tone, 2000, 60_001)
        self.refused("InvalidArgs", "3000", display.Tone, 3000, 10)

    def test_the_time_base_becomes_a_signal(self):
        chip = self.attach_meter(irq=4)
        display = self.start(wired(METER, "irq = 4") + "timebase_hz = 2\n")
        ticks = self.signals("Irq", display.path)
        self.assertEqual(chip.state().irq_hz, 2)
        for count in (1, 2):
            self.assertTrue(self.gpio.edge(4))
            self.until(lambda: len(ticks) == count)

    def test_a_simulated_chip_has_a_time_base_too(self):
        ticks = self.signals("Irq")
        self.start(wired(METER, "irq = 4") + "simulate = true\ntimebase_hz = 32\n")
        self.until(lambda: len(ticks) > 2)

    def test_the_watchdog_runs_out_only_when_the_host_hangs(self):
        chip = self.attach_meter(irq=4)
        self.start(METER + "watchdog_ms = 500\n")
        self.until(lambda: chip.state().feeds > 3 and self.gpio.level(4) == 1)
        self.daemon.send_signal(signal.SIGSTOP)
        self.until(lambda: self.gpio.level(4) == 0)
        self.daemon.send_signal(signal.SIGCONT)
        self.until(lambda: self.gpio.level(4) == 1)
        self.stop()
        self.assertFalse(chip.state().watchdog)

    def test_ram_can_be_read_only_with_rd(self):
        self.attach_meter(rd=6)
        display = self.start(METER + 'text = "123456"\n')
        self.refused("NotSupported", "gpio.rd", display.ReadRam)
        self.assertIn("cannot be seen to be absent", self.lcdctl("status").stdout)

        self.write("seglcd.toml", wired(METER, "rd = 6") + 'text = "123456"\n')
        self.lcdctl("reload", user=0)
        self.until(lambda: display["Online"])
        self.assertEqual(pairs(display.ReadRam()), vector("pdc-6x1", "123456"))
        self.assertNotIn("cannot be seen", self.lcdctl("status").stdout)

    def test_a_backlight_of_either_polarity(self):
        self.attach_meter()
        self.i2c.attach("ht16c21")
        self.start(METER + "backlight = 18\n" + RADIO + "backlight = { line = 19, active_low = true }\n")

        def levels(*wanted):
            self.until(lambda: (self.gpio.level(18), self.gpio.level(19)) == wanted)

        levels(1, 0)
        self.lcdctl("backlight", "off")
        levels(0, 0)
        self.lcdctl("-d", "radio", "power", "off")
        levels(0, 1)
        self.lcdctl("backlight", "on")
        self.lcdctl("-d", "radio", "power", "on")
        levels(1, 0)
