# SPDX-License-Identifier: MIT
"""Debian's MPD, with a null output and a silent song."""

import subprocess
import wave

from testbed import PATIENCE


class Mpd:
    """Starts it in a Testbed, whose programs then find it. It is ready once load() has succeeded."""

    def __init__(self, bed):
        self.bed = bed
        bed.write("music/list.m3u", "#EXTM3U\n#EXTINF:600,HELLO\nsong.wav\n")
        with wave.open(str(bed.dir / "music/song.wav"), "wb") as song:
            song.setparams((1, 1, 8000, 0, "NONE", ""))
            song.writeframes(bytes(8000 * 600))
        bed.env["MPD_HOST"] = f"{bed.dir}/mpd"
        self.process = bed.spawn(["mpd", "--no-daemon", bed.write("mpd.conf", f"""
            music_directory "{bed.dir}/music"
            db_file "{bed.dir}/mpd.db"
            bind_to_address "{bed.dir}/mpd"
            zeroconf_enabled "no"
            audio_output {{
                type "null"
                name "null"
                mixer_type "software"
            }}\n""")], stderr=subprocess.DEVNULL)

    def mpc(self, *args):
        return subprocess.run(["mpc", *args], env=self.bed.env, capture_output=True, timeout=PATIENCE).returncode == 0

    def load(self):
        return self.mpc("update", "--wait") and self.mpc("load", "list.m3u")
