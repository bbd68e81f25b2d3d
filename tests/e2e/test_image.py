# SPDX-License-Identifier: MIT
"""lcdctl image, on the library's dot matrix."""

from harness import METER, PATIENCE, Case

MATRIX = '[display.dots]\npanel = "matrix-60x16"\nsimulate = true\n'
PLAIN = b"P1\n# A comment\n10 2\n1 0 0 0 0 0 0 0 0 1\r\n0100000000"
# The bits that fill up each row's last byte are set, and must not light.
RAW = b"P4 10 2\n\x80\x7f\x40\x3f"
DOTS = {(12, 0), (21, 0), (13, 1)}
STEPS = "-flatten -resize '60x16>' -threshold 50%"


class Image(Case):
    def setUp(self):
        super().setUp()
        self.dots = self.start(MATRIX + METER)

    def test_a_plain_or_raw_image_replaces_the_field_from_its_top_left(self):
        for image in PLAIN, RAW:
            (self.dir / "a.pbm").write_bytes(image)
            for args, piped in (("a.pbm",), None), (("-f", "main", "-"), image):
                self.dots.SetText("", "HELLO")
                self.assertEqual(self.lcdctl("image", *args, input=piped).stderr, "")
                self.assertEqual(self.dots.lit(), DOTS)

    def test_an_image_may_fill_the_field(self):
        self.lcdctl("image", "-", input=b"P4 60 16\n" + b"\xff" * 128)
        self.assertEqual(len(self.dots.lit()), 60 * 16)

    def test_an_image_on_a_layer_leaves_the_content_below(self):
        self.lcdctl("image", "-", input=RAW)
        self.lcdctl("image", "--for", "1h", "-", input="P1 1 1 1")
        self.assertEqual(self.dots.lit(), {(12, 0)})
        self.lcdctl("clear", "main")
        self.assertEqual(self.dots.lit(), {(12, 0)})

    def test_a_bad_image_changes_nothing_and_gets_the_command_that_makes_a_good_one(self):
        self.lcdctl("image", "-", input=RAW)
        convertible = {b"\x89PNG\r\n": "not a PBM", b"P5 1 1 255 x": "not a PBM",
                       b"P4 61 16\n": "is 61x16, but the field is only 60x16", b"P4 60 17\n": "is 60x17",
                       PLAIN.ljust(2**20 + 1): "larger than 1 MiB"}
        damaged = {b"": "empty", b"P1 0 1 ": "width or height", b"P1 4294967297 1 1": "width or height",
                   b"P1 1 1 2": "0 or 1", RAW[:-1]: "cut short", PLAIN[:-1]: "cut short",
                   b"P4 8": "cut short"}
        for image, cause in (convertible | damaged).items():
            with self.subTest(image[:20]):
                (self.dir / "it's.png").write_bytes(image)
                error = self.lcdctl("image", "it's.png", status=1).stderr
                self.assertIn(cause, error)
                self.assertIn(f": convert ORIGINAL {STEPS} " if image in damaged else
                              rf": convert 'it'\''s.png' {STEPS} 'it'\''s-60x16.pbm'", error)
                self.assertEqual(self.dots.lit(), DOTS)
        self.lcdctl("image", "-", input=PLAIN.ljust(2**20))

    def test_another_format_is_refused_before_its_input_ends(self):
        process = self.spawn_lcdctl("image", "-")
        process.stdin.write("GIF89a")
        process.stdin.flush()
        self.assertEqual(process.wait(PATIENCE), 1)
        self.assertIn(f"convert - {STEPS} pbm:-", process.stderr.read())

    def test_it_names_a_wrong_file_or_field(self):
        for args, cause in ((("none.pbm",), "No such file"), ((".",), "Is a directory"),
                            (("-f", "mian", "-"), '"main"'),
                            (("-d", "meter", "-"), "needs a dot matrix"),
                            (("-d", "meter", "-f", "battery", "-"), "needs a dot matrix")):
            self.assertIn(cause, self.lcdctl("image", *args, status=1).stderr)
