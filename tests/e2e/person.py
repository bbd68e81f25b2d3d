# SPDX-License-Identifier: MIT
"""Plays the person in front of lcdctl map and lcdctl setup, from the glass and the screen alone."""

import os
import pty
import re
import select
import tomllib

from harness import NOBODY, PATIENCE, SOURCE

# Row and column of each stroke in a drawn digit, whose number is under column 2.
PLACES = {"a1": (0, 1), "a2": (0, 3), "f": (1, 0), "h": (1, 1), "i": (1, 2), "j": (1, 3), "b": (1, 4),
          "g1": (2, 1), "g2": (2, 3), "e": (3, 0), "m": (3, 1), "l": (3, 2), "k": (3, 3), "c": (3, 4),
          "d1": (4, 1), "d2": (4, 3)}


def wiring(path):
    pins = tomllib.loads(path.read_text())["pins"]
    return {(int(seg[3:]), com): cell.lower() for seg, row in pins.items()
            for com, cell in enumerate(row) if cell}


def module(name):
    return wiring(SOURCE / f"panels/{name}.toml")


def strokes_of(names):
    """(digit, stroke) for each stroke among the names, with "1a" as both of its halves."""
    found = (re.fullmatch(r"(\d+)([a-m][12]?)", name) for name in names)
    return {(int(match[1]), stroke) for match in found if match
            for stroke in PLACES if stroke.startswith(match[2])}


def drawn(picture):
    lines = [line.ljust(80) for line in picture.splitlines()]
    return {(int(number[0]), stroke)
            for y, line in enumerate(lines) if re.fullmatch(r" +\d[ \d]+", line)
            for number in re.finditer(r"\d+", line)
            for stroke, (row, column) in PLACES.items()
            if lines[y - 5 + row][number.start() - 2 + column] != " "}


def shows_just(picture, names):
    listed = picture.partition("Also lit:")[2].partition("\n[")[0].split()
    return drawn(picture) == strokes_of(names) and set(listed) == {
        name for name in names if not strokes_of([name])}


class Person:
    """Runs lcdctl, and looks at a glass. `lit` gives its lit pairs, and `truth` their names.

    `knows` has the answer, or a list of answers, to each question that the glass does not settle.
    """

    def __init__(self, case, words, lit, truth, knows=None, terminal=False, user=NOBODY):
        self.case, self.lit, self.truth, self.knows = case, lit, truth, knows or {}
        self.typed = 0
        self.transcript = ""
        if terminal:
            self.keyboard, theirs = pty.openpty()
            case.addCleanup(os.close, self.keyboard)
            self.process = case.spawn_lcdctl(*words, stdin=theirs, user=user)
            os.close(theirs)
        else:
            self.process = case.spawn_lcdctl(*words, user=user)
            self.keyboard = self.process.stdin.fileno()
        self.screen = self.read()

    def read(self):
        """Up to the next prompt, or the end."""
        text, output = b"", self.process.stdout.fileno()
        while not text.endswith(b"\n> "):
            self.case.assertTrue(select.select([output], [], [], PATIENCE)[0], text)
            if not (more := os.read(output, 4096)):
                break
            text += more
        self.transcript += text.decode()
        return text.decode()

    def type(self, line):
        os.write(self.keyboard, f"{line}\n".encode())
        self.typed += 1
        self.screen = self.read()
        return self.screen

    def answer(self):
        question = self.screen.splitlines()[-2]
        for words, known in self.knows.items():
            if words in question:
                return known.pop(0) if isinstance(known, list) else known
        names = {name for pair in self.lit() if pair in self.truth for name in self.truth[pair].split("+")}
        strokes = strokes_of(names)
        digits = {digit for digit, _ in strokes}
        if "How many digits" in question:
            return len(digits) if names else "n"
        if "what is lit" in question:
            return "+".join(names) or "none"
        if "anything at all" in question or "whole glass lit" in question:
            return "y" if names else "n"
        if "fully lit" in question:
            whole = len(digits) == 1 and len(names) == 7 and len(strokes) == 10
            return digits.pop() if whole else "n"
        if "a bar" in question:
            return "y" if names == {"battery1"} else "n"
        if "show just this" in question:
            return "y" if shows_just(self.screen, names) else "n"
        if "Which picture" in question:
            pictures = enumerate(re.split(r"Picture \d+,", self.screen)[1:], 1)
            return next((number for number, picture in pictures if shows_just(picture, names)), "n")
        self.case.assertRegex(question, "this picture|test pattern")
        return " ".join({str(digit) for digit, _ in strokes ^ drawn(self.screen)}) or "y"

    def play(self, until="Wrote"):
        while until not in self.screen:
            self.case.assertLess(self.typed, 100, self.screen)
            if not self.screen.endswith("\n> "):
                self.case.fail(self.transcript + self.process.stderr.read())
            self.type(self.answer())
        return self

    def ends(self, status):
        """Returns standard error."""
        self.process.wait(PATIENCE)
        errors = self.process.stderr.read()
        self.case.assertEqual(self.process.returncode, status, errors)
        return errors
