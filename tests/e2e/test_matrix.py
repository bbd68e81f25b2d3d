# SPDX-License-Identifier: MIT
"""Text on the library's dot matrix, down to the bus."""

from board import QUIET, BoardCase

MATRIX = '[display.dots]\npanel = "matrix-60x16"\nvlcd = "internal"\ni2c = { bus = 1 }\n' + QUIET


class Matrix(BoardCase):
    def setUp(self):
        super().setUp()
        self.chip = self.i2c.attach("ht16c24")

    def test_a_step_of_scrolling_writes_only_the_columns_that_differ(self):
        dots = self.start(MATRIX)
        texts = self.changes(dots, "Text")
        self.assertEqual(self.lcdctl("text", "温温温度").stderr, "")
        self.until(lambda: self.chip.glass() and self.chip.glass() == dots.lit())
        self.chip.transcript()
        writes = self.until(self.chip.transcript)
        for write in writes:
            command, address, *data = bytes.fromhex(write)
            # The third character has columns 32 to 47, and a column takes two bytes.
            self.assertTrue(command == 0x80 and 64 <= address <= 96 - len(data), write)
        self.until(lambda: {text["main"] for text in texts} == {"温温温", "温温度"})

    def test_without_unifont_the_warning_names_the_package(self):
        self.env["SEGLCD_UNIFONT"] = str(self.dir / "none.hex")
        dots = self.start(MATRIX)
        self.assertIn("install the package unifont", self.lcdctl("text", "温度 21").stderr)
        self.assertEqual(dots.text().strip(), "\ufffd\ufffd 21")
        self.assertEqual(self.lcdctl("number", "--size", "2", "12.5µg/m³").stderr, "")
        self.assertEqual(dots.text(), "12.5µg/m³")
