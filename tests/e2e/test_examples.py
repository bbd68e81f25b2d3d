# SPDX-License-Identifier: MIT
"""The short clients of examples/, and scripts/demo."""

import os
import subprocess

from harness import BUILD, METER, PATIENCE, SOURCE, Case


class Clients(Case):
    def setUp(self):
        super().setUp()
        self.meter = self.start(METER + 'text = "BASE"\n')

    def test_shell(self):
        self.assertEqual(self.spawn([SOURCE / "examples/thermometer.sh", "-7.25"]).wait(PATIENCE), 0)
        self.assertEqual(self.meter.text(), "   -7.3")

    def test_python(self):
        alarm = self.spawn([SOURCE / "examples/alarm.py"], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.until(lambda: self.meter.text() == "ALARM " and not self.meter.lit())
        alarm.communicate("\n", PATIENCE)
        self.assertEqual(alarm.returncode, 0)
        self.until(lambda: self.meter.text() == "BASE  ")

    def test_a_volume_knob_outlives_its_layer(self):
        texts = self.changes(self.meter, "Text")
        knob = self.spawn([SOURCE / "examples/volume.py"], stdin=subprocess.PIPE)
        for volume, count in (7, 2), (8, 3):
            print(volume, file=knob.stdin, flush=True)
            self.until(lambda: len(texts) >= count)
        self.assertEqual([text["main"] for text in texts[:3]], [" VOL 7", "BASE  ", " VOL 8"])
        knob.stdin.close()
        self.assertEqual(knob.wait(PATIENCE), 0)

    def test_cpp(self):
        self.assertEqual(self.spawn([BUILD / "bin/counter"]).wait(PATIENCE), 0)
        self.assertEqual(self.meter.text(), "   100")


class Demo(Case):
    def test_it_draws_each_step_and_leaves_nothing_behind(self):
        (self.dir / "tmp").mkdir()
        demo = self.spawn([SOURCE / "scripts/demo"], stdout=subprocess.PIPE, start_new_session=True,
                          env=self.env | {"SEGLCD_BUILD": str(BUILD), "TMPDIR": f"{self.dir}/tmp"})
        output = demo.communicate(timeout=4 * PATIENCE)[0]
        self.assertEqual(demo.returncode, 0, output)

        pictures = [step.partition("\n")[2] for step in output.split("\n$ lcdctl ")[1:]]
        self.assertEqual(len(set(pictures)), 9, output)
        self.assertEqual(list((self.dir / "tmp").iterdir()), [])
        self.assertRaises(ProcessLookupError, os.killpg, demo.pid, 0)
