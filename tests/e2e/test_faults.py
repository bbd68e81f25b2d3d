# SPDX-License-Identifier: MIT
"""Faults injected below i2c-dev and libgpiod."""

import errno
import signal

import dbus.lowlevel
from board import BRISK, METER, QUIET, RADIO, BoardCase, bare, lit, wired
from harness import CANVAS, PATIENCE, SERVICE, vector

DIGITS = vector("wifi-disp", "12345")


class Glitches(BoardCase):
    def test_every_chip_recovers_from_a_reset_and_from_flipped_bits(self):
        self.attach_meter()
        for kind in ("ht16c21", "ht16c24", "ht9b92"):
            self.i2c.attach(kind)
        self.start(METER + BRISK + "".join(bare(chip.kind, more=BRISK) for chip in self.kernel.chips[1:]))
        wanted = {(4, 1), (11, 3)}
        for path, chip in zip(self.manager["Displays"], self.kernel.chips):
            with self.subTest(chip.kind):
                self.display(path.rsplit("/")[-1]).SetSegments(lit(wanted))
                self.after_transfers(chip, 20)
                self.assertEqual(chip.state().flickers, 0)
                for damage in (chip.power_cycle, lambda: chip.flip(4, 1), lambda: chip.flip(9, 0)):
                    damage()
                    self.shows(chip, wanted)
        # A reset in the middle of a transfer leaves the chip with half a command.
        self.kernel.violations()

    def test_repairs_are_counted_where_the_chip_can_be_read(self):
        chip = self.i2c.attach("ht16c21")
        display = self.start(RADIO + BRISK + 'text = "12345"\n')
        self.after_transfers(chip, 20)
        self.assertEqual(self.json("status")["repairs"], 0)

        # Damage between a refresh's read and its write is mended unseen.
        def damage():
            chip.flip(0, 0)
            self.shows(chip, DIGITS)
            self.after_transfers(chip, 10)
            return display["Repairs"] >= 2

        self.until(damage)
        self.assertRegex(self.lcdctl("status").stdout, "Repairs: [2-9]")
        self.assertEqual(self.log().count("repaired"), 1)

    def test_power_on_writes_the_ram_before_it_lights_the_glass(self):
        chip = self.i2c.attach("ht16c21")
        self.start(RADIO + QUIET + 'text = "12345"\n')
        self.lcdctl("power", "off")
        self.until(lambda: not chip.state().on)
        chip.power_cycle()
        chip.transcript()

        self.lcdctl("power", "on")
        self.shows(chip, DIGITS)
        sent = chip.transcript()
        self.assertIn("80 00 00 b6 c0 00 00 ac de 00 00 a9", sent[:sent.index("84 03")])

    def test_a_failed_write_is_made_good_without_a_refresh(self):
        chip = self.attach_meter()
        display = self.start(METER + QUIET)
        for after, text in ((3, "123456"), (40, "789012"), (75, "-99999")):
            self.gpio.fail(after=after, count=1)
            display.SetText("", text)
            self.shows(chip, vector("pdc-6x1", text))
            self.until(lambda: display["Online"])
        self.assertEqual(self.log().count("lost the lines"), 3)


class Offline(BoardCase):
    def check_outage(self, config, chip, node, cure, *words):
        """The display is offline for the reason given, and returns once `cure` is called."""
        display = self.display() if self.daemon else self.start(config)
        self.until(lambda: words[0] in display["Problem"], words[0])
        problem = display["Problem"]
        for word in words:
            self.assertIn(word, problem)
        self.assertIn(problem, self.lcdctl("status", status=3).stdout)
        self.assertIn("offline", self.lcdctl("segment", 0, 1, "on").stderr)
        self.assertIn(problem, self.lcdctl("reload", user=0).stderr)
        self.assertIn(problem, self.lcdctl("power", "on").stderr)

        tries = node.opens()
        self.until(lambda: not tries or node.opens() >= tries + 1)
        self.assertEqual(self.log().count(problem), 1)
        cure()
        self.until(lambda: display["Online"])
        self.assertEqual(display["Problem"], "")
        self.until(lambda: (0, 1) in chip.glass())

    def test_i2c_is_not_enabled(self):
        chip = self.i2c.attach("ht16c21")
        self.i2c.remove()
        self.check_outage(RADIO, chip, self.i2c, self.i2c.restore, "I2C is not enabled", "raspi-config")

    def test_no_permission(self):
        chip = self.i2c.attach("ht16c21")
        self.i2c.refuse()
        self.check_outage(RADIO, chip, self.i2c, lambda: self.i2c.refuse(0), "no permission", "group i2c")

    def test_no_permission_for_the_gpio_chip(self):
        chip = self.attach_meter()
        self.gpio.refuse()
        self.check_outage(METER, chip, self.gpio, lambda: self.gpio.refuse(0), "no permission", "group gpio")

    def test_a_kernel_driver_owns_the_address(self):
        chip = self.i2c.attach("ht16c21")
        self.i2c.own(0x38)
        self.check_outage(RADIO, chip, self.i2c, lambda: self.i2c.own(0x38, False),
                          "owned by a kernel driver", "1-0038")

    def test_a_line_is_in_use(self):
        chip = self.attach_meter()
        self.gpio.hold(27, "w1-gpio")
        self.check_outage(METER, chip, self.gpio, lambda: self.gpio.hold(27, ""),
                          'line 27 of /dev/gpiochip0 is in use by "w1-gpio"', "choose another line")

    def test_a_bad_backlight_or_irq_line_leaves_the_glass_working(self):
        chip = self.attach_meter()
        for line in 4, 18:
            self.gpio.hold(line, "other")
        display = self.start(wired(METER, "irq = 4") + QUIET + "backlight = 18\n")
        for text in "1", "123456":
            self.lcdctl("text", text)
        self.shows(chip, vector("pdc-6x1", "123456"))
        problem = display["Problem"]
        self.assertRegex(problem, "^the backlight does not work: line 18 .*; the IRQ line does not work: line 4 ")
        self.assertIn(problem, self.lcdctl("status").stdout)
        self.assertIn(problem, self.lcdctl("reload", user=0).stderr)
        self.assertIn(problem, self.lcdctl("backlight", "on").stderr)
        self.assertEqual((self.log().count(problem), self.log().count("offline")), (1, 0))

        for line in 4, 18:
            self.gpio.hold(line, "")
        self.until(lambda: not display["Problem"])
        self.assertEqual((self.gpio.is_output(18), self.gpio.level(18), self.gpio.edge(4)), (True, 1, True))

    def test_the_gpio_chip_goes_away(self):
        chip = self.attach_meter()
        self.start(METER + BRISK)
        self.gpio.remove()
        self.until(lambda: "there is no GPIO chip" in self.display()["Problem"])
        self.gpio.restore()
        self.lcdctl("text", "123456")
        self.shows(chip, vector("pdc-6x1", "123456"))

    def test_a_3_wire_chip_with_rd_is_seen_to_be_absent(self):
        chip = self.attach_meter(rd=6)
        chip.unplug()
        self.check_outage(wired(METER, "rd = 6"), chip, self.gpio, chip.plug,
                          "no answer from the ht1621", "check its power")

    def test_an_absent_3_wire_chip_keeps_its_cs_high(self):
        self.attach_meter(rd=6).unplug()
        display = self.start(wired(METER, "rd = 6"))
        self.assertFalse(display["Online"])
        self.until(lambda: not self.gpio.consumer(27) and self.gpio.consumer(17) and self.gpio.level(17))

    def test_an_unplugged_display_returns_with_its_content_and_settings(self):
        chip = self.i2c.attach("ht16c21")
        display = self.start(RADIO + BRISK + 'text = "12345"\n')
        online = self.changes(display, "Online")
        self.lcdctl("contrast", 9)
        self.lcdctl("blink", 1)
        chip.unplug()
        self.check_outage(None, chip, self.i2c, chip.plug, "no answer at 0x38 on /dev/i2c-1", "i2cdetect -y 1")
        self.assertEqual(chip.glass(), DIGITS | {(0, 1)})
        self.assertEqual((chip.state().vlcd, chip.state().blink_hz), (0x36, 1))
        self.until(lambda: online == [False, True])

    def test_an_8_bit_address_is_named_and_never_used(self):
        self.i2c.attach("ht16c21")
        display = self.start(wired(RADIO, "address = 0x70"))
        self.assertIn("write address = 0x38", display["Problem"])
        self.assertEqual(self.i2c.ioctls(), 0)


class Hangs(BoardCase):
    def setUp(self):
        super().setUp()
        del self.env["SEGLCD_WRITE_TIMEOUT"]

    def test_the_wait_for_a_slow_bus_can_be_longer(self):
        chip = self.i2c.attach("ht16c21")
        self.launch(RADIO + QUIET, {"SEGLCD_WRITE_TIMEOUT": "soon"})
        self.assertEqual(self.daemon.wait(PATIENCE), 1)
        self.assertIn("SEGLCD_WRITE_TIMEOUT must be a time", self.log())
        radio = self.start(None, {"SEGLCD_WRITE_TIMEOUT": "20s"})
        self.i2c.hang(600, error=0)
        radio.SetText("", "12345")
        self.assertEqual(chip.glass(), DIGITS)

    def test_a_hung_bus_holds_up_no_other_display_and_no_property(self):
        meter, _ = self.attach_meter(), self.i2c.attach("ht16c21")
        radio = self.start(RADIO + QUIET + METER)
        # Far longer than the test may take, so anything that waited for it would fail.
        self.i2c.hang(600_000)
        radio.SetText("", "12345")
        self.assertEqual(radio.text(), "12345")
        self.refused("Failed", "the bus is too slow", radio.ReadRam)
        self.lcdctl("-d", "meter", "text", "123456")
        self.shows(meter, vector("pdc-6x1", "123456"))
        self.assertTrue(self.json("list")[0]["online"], "the transfer has not even failed yet")
        self.stop(signal.SIGKILL)

    def test_a_hung_bus_does_not_keep_the_daemon_from_exiting(self):
        self.i2c.attach("ht16c21")
        radio = self.start(RADIO + QUIET)
        self.i2c.hang(600_000)
        radio.SetText("", "12345")
        self.stop()
        self.assertIn("a bus hangs", self.log())

    def test_a_bus_that_takes_a_second_to_fail_goes_offline_and_returns(self):
        chip = self.i2c.attach("ht16c21")
        radio = self.start(RADIO + QUIET)
        self.i2c.hang(1000, errno.ETIMEDOUT)
        radio.SetText("", "12345")
        self.until(lambda: "is stuck" in radio["Problem"])
        self.i2c.heal()
        self.shows(chip, DIGITS)

    def test_a_flood_is_merged_and_its_last_value_wins(self):
        chip = self.kernel.i2c(2, byte_us=900).attach("ht16c21")
        radio = self.start(RADIO.replace("1 }", "2 }") + QUIET + "[display.other]\n"
                           'panel = "pdc-6x1"\nsimulate = true\n')
        flooder, first = self.connect(), chip.state().transfers
        for value in range(2000):
            call = dbus.lowlevel.MethodCallMessage(SERVICE, radio.path, CANVAS, "SetNumber")
            call.append("", value, 0, signature="sdi")
            call.set_no_reply(True)
            flooder.send_message(call)
            if value % 500 == 250:
                self.display("other").SetNumber("", value, 0)
                self.assertEqual(self.display("other").text().strip(), str(value))
        self.display("radio", flooder).SetText("", "12345")
        self.shows(chip, DIGITS)
        self.assertLess(chip.state().transfers - first, 2000)
