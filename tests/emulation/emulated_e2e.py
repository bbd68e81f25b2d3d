# SPDX-License-Identifier: MIT
"""Runs end-to-end tests against programs for arm64, under qemu-user.

Usage: emulated_e2e.py ARM64_BUILD NATIVE_BUILD TEST...

Python, the bus and other peers stay native. The tests get a build directory of scripts that start
the emulator, so the kernel needs no binfmt_misc entry. The native build supplies only the
preloaded libraries, which Python and the scripts' shell load too.
"""

import os
import sys
import tempfile
import unittest
from pathlib import Path

E2E = Path(__file__).resolve().parents[1] / "e2e"

WRAPPER = """#!/bin/sh
exec /usr/bin/qemu-aarch64 -cpu cortex-a53 \\
    ${{FAKE_KERNEL:+-E LD_PRELOAD={build}/lib/libfake_kernel.so}} \\
    ${{FAKE_RESOLVER:+-E LD_PRELOAD={build}/lib/libfake_resolver.so}} {program} "$@"
"""


def wrap(build, native, wrappers):
    wrappers.chmod(0o755)
    (wrappers / "bin").mkdir()
    for program in (build / "bin").iterdir():
        script = wrappers / "bin" / program.name
        script.write_text(WRAPPER.format(build=build, program=program))
        script.chmod(0o755)
    (wrappers / "lib").symlink_to(native / "lib")


def main(build, native, *names):
    with tempfile.TemporaryDirectory() as wrappers:
        wrap(Path(build).resolve(), Path(native).resolve(), Path(wrappers))
        os.environ.update(SEGLCD_BUILD=wrappers, SEGLCD_PATIENCE="120")
        sys.path.insert(0, str(E2E))
        suite = unittest.defaultTestLoader.loadTestsFromNames(names)
        result = unittest.TextTestRunner(verbosity=2).run(suite)
    sys.exit(not result.wasSuccessful() or not result.testsRun)


if __name__ == "__main__":
    main(*sys.argv[1:])
