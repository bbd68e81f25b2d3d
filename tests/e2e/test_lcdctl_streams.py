# SPDX-License-Identifier: MIT
"""lcdctl text - and lcdctl number -, with every kind of producer."""

import array
import fcntl
import os
import select
import signal
import socket
import subprocess
import termios
from pathlib import Path

from harness import LAYER, METER, PATIENCE, Case, Proxy


class Streams(Case):
    def setUp(self):
        super().setUp()
        self.meter = self.start(METER + 'text = "BASE"\n')

    def until_shown(self, shown):
        self.until(lambda: self.meter.text().strip() == shown, shown)

    def feed(self, process, line, shown):
        os.write(process.stdin.fileno(), line + b"\n")
        self.until_shown(shown)

    def feed_without_daemon(self, process, line):
        self.stop()
        os.write(process.stdin.fileno(), line + b"\n")
        self.until(lambda: select.select([process.stderr], [], [], 0)[0], "a warning")
        self.assertIn("seglcdd is not running", process.stderr.readline())

    def until_read(self, fd):
        unread = array.array("i", [0])
        self.until(lambda: fcntl.ioctl(fd, termios.FIONREAD, unread) == 0 and unread[0] == 0)

    def until_idle(self, process):
        """Until the process sleeps through a whole call to the daemon, so that it has all news."""

        def idle():
            before = Path(f"/proc/{process.pid}/status").read_text()
            self.meter.text()
            return "(sleeping)" in before and before == Path(f"/proc/{process.pid}/status").read_text()

        self.until(idle)

    def test_a_line_that_is_no_number_shows_dashes_and_the_stream_goes_on(self):
        stream = self.spawn_lcdctl("number", "-")
        self.feed(stream, b"\xef\xbb\xbf21,5\r", "21.5")
        for count, line in enumerate([b"unavailable", b"", b"\xff", b"9" * 100000, b"0" * 4096 + b"1", b"\r"]):
            self.feed(stream, line, "------")
            self.feed(stream, b"+%d" % count, str(count))
        stream.stdin.close()
        self.assertEqual((stream.wait(PATIENCE), stream.stderr.read().count("warning")), (0, 6))

    def test_a_lone_carriage_return_ends_a_line_and_colours_are_dropped(self):
        for verb in ("number", "text"):
            stream = self.spawn_lcdctl(verb, "-")
            for output, shown in ((b"21\r22\r", "22"), (b"\n\r23\r\n", "23"), (b"\x1b[32m24\x1b[m\x0f\n", "24")):
                os.write(stream.stdin.fileno(), output)
                self.until_shown(shown)
            stream.stdin.close()
            self.assertEqual((stream.wait(PATIENCE), stream.stderr.read()), (0, ""))

    def test_a_line_of_text_loses_its_carriage_return(self):
        self.lcdctl("text", "-", input="123456\r\n")
        self.assertEqual(self.meter["BaseContent"]["main"]["text"], "123456")

    def test_a_fast_producer_has_its_newest_line_drawn(self):
        texts = self.changes(self.meter, "Text")
        with open(self.write("lines", "\n".join(map(str, range(200_001))))) as lines:
            self.assertEqual(self.spawn_lcdctl("number", "-", stdin=lines).wait(PATIENCE), 0)
        self.until(lambda: texts and texts[-1]["main"] == "200000")
        self.assertLess(len(texts), 10)

    def test_half_a_line_waits_for_its_end_on_a_nonblocking_pipe(self):
        near, far = os.pipe2(os.O_NONBLOCK)
        for fd in near, far:
            self.addCleanup(os.close, fd)
        texts = self.changes(self.meter, "Text")
        os.write(far, b"1\n12")
        self.spawn_lcdctl("number", "-", stdin=near)
        self.until_shown("1")
        self.until_read(near)
        os.write(far, b"3\n")
        self.until(lambda: len(texts) == 2)
        self.assertEqual([text["main"].strip() for text in texts], ["1", "123"])

    def test_a_read_error_fails_and_drops_the_half_line(self):
        for wait in False, True:
            with self.subTest(error_comes_later=wait):
                self.lcdctl("text", "BASE")
                near, far = socket.socketpair()
                with near, far:
                    near.send(b"unread")  # So that closing resets the connection.
                    far.send(b"1\n12")
                    if not wait:
                        far.close()
                    stream = self.spawn_lcdctl("number", "-", stdin=near)
                    self.until_shown("1")
                self.assertEqual(stream.wait(PATIENCE), 1)
                self.assertIn("cannot read the input: Connection reset", stream.stderr.read())
                self.assertEqual(self.meter.text(), "     1")

    def test_a_reading_that_is_not_renewed_disappears(self):
        texts = self.changes(self.meter, "Text")
        stream = self.spawn_lcdctl("number", "--for", "3s", "-")
        for count, value in [(2, 7), (4, 8)]:
            print(value, file=stream.stdin, flush=True)
            self.until(lambda: len(texts) == count)
        self.assertEqual([text["main"].strip() for text in texts], ["7", "BASE", "8", "BASE"])

    def test_a_layer_may_expire_between_any_two_calls(self):
        producer = self.spawn(["yes", "1"], stdout=subprocess.PIPE)
        stream = self.spawn_lcdctl("number", "--for", "200ms", "-", stdin=producer.stdout)
        for _ in range(12):
            self.until(lambda: self.meter.text() == "     1" or stream.poll() is not None)
            self.assertIsNone(stream.poll())
            stream.send_signal(signal.SIGSTOP)
            self.until_shown("BASE")
            stream.send_signal(signal.SIGCONT)

    def test_a_priority_holds_until_the_input_ends(self):
        stream = self.spawn_lcdctl("text", "--priority", "1", "-")
        self.feed(stream, b"ONE", "ONE")
        self.stop()
        self.start()
        self.until_shown("ONE")
        stream.stdin.close()
        self.assertEqual(stream.wait(PATIENCE), 0)
        self.until_shown("BASE")

    def test_the_newest_value_is_drawn_when_the_daemon_returns(self):
        stream = self.spawn_lcdctl("number", "-")
        self.feed(stream, b"21.5", "21.5")
        self.feed_without_daemon(stream, b"99.9")
        self.start()
        self.until_shown("99.9")
        self.feed_without_daemon(stream, b"1")
        stream.stdin.close()
        self.assertEqual(stream.wait(PATIENCE), 1)

    def test_an_old_value_does_not_replace_a_newer_one(self):
        def restart():
            self.stop()
            self.start()

        def reload(config):
            self.write("seglcd.toml", config)
            self.manager.Reload()

        for options, event, shown in [
            ((), restart, "NEW"),
            ((), lambda: reload(METER + "scroll_ms = 200\n"), "NEW"),
            ((), lambda: (reload(""), reload(METER)), ""),
            (("--for", "1h"), lambda: reload(METER + "scroll_ms = 100\n"), "NEW"),
        ]:
            stream = self.spawn_lcdctl("number", *options, "-")
            self.feed(stream, b"7", "7")
            self.lcdctl("text", *options, "NEW")
            event()
            self.until_idle(stream)
            stream.stdin.close()
            self.assertEqual((stream.wait(PATIENCE), self.meter.text().strip()), (0, shown))

    def test_a_value_that_a_killed_daemon_had_not_saved_returns(self):
        stream = self.spawn_lcdctl("number", "-")
        self.feed(stream, b"7", "7")
        self.until_idle(stream)
        self.stop(signal.SIGKILL)
        self.start()
        self.until_shown("7")

    def test_a_value_returns_only_for_the_time_that_it_had_left(self):
        stream = self.spawn_lcdctl("number", "--for", "1h", "-")
        self.feed(stream, b"7", "7")
        before = self.meter["LayerDetails"][0][4]
        self.stop()
        self.start()
        self.until_shown("7")
        layer = Proxy(self.bus, self.meter["Layers"][0], LAYER)
        self.assertTrue(3_000_000 < layer["TimeoutMs"] <= before < 3_600_001, layer["TimeoutMs"])
        self.feed(stream, b"8", "8")
        self.assertGreater(layer["TimeoutMs"], 3_590_000)

    def test_a_value_whose_time_is_over_does_not_return(self):
        texts = self.changes(self.meter, "Text")
        stream = self.spawn_lcdctl("number", "--for", "3s", "-")
        print(7, file=stream.stdin, flush=True)
        self.until(lambda: len(texts) == 2)
        self.stop()
        self.start()
        texts = self.changes(self.meter, "Text")
        stream.stdin.close()
        self.assertEqual(stream.wait(PATIENCE), 0)
        self.meter.SetText("", "END")
        self.until(lambda: texts and texts[-1]["main"] == "END   ")
        self.assertNotIn({"main": "     7"}, texts)

    def test_a_covered_stream_warns_once(self):
        self.meter.layer("alarm").SetText("", "ALARM")
        stream = self.spawn_lcdctl("text", "-")
        for line in "ONE", "TWO":
            print(line, file=stream.stdin, flush=True)
            self.until(lambda: self.meter["BaseContent"]["main"]["text"] == line)
        stream.stdin.close()
        self.assertEqual(stream.stderr.read().count("covered by"), 1)

    def test_bad_options_are_refused_before_any_input(self):
        self.assertIn('"nope"', self.lcdctl("number", "-f", "nope", "-", status=1).stderr)
        self.assertIn("needs a field", self.lcdctl("text", "-f", "battery", "-", status=1).stderr)
