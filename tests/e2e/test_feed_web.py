# SPDX-License-Identifier: MIT
"""`url` and `entity`, against servers on loopback. tests/home_assistant has the real one."""

import gzip
import json
import ssl
import subprocess
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from feed_case import QUICK, FeedCase, with_fake_resolver
from harness import METER
from mqtt_broker import reserve_port
from mqtt_case import ROWS

SECRET = "hunter2"
WEB = QUICK + 'timeout = "1min"\n'


class Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"

    def do_GET(self):
        self.server.requests.append(self.headers.as_string() + self.path)
        self.server.clients.add(self.client_address)
        self.server.answer(self)

    def reply(self, body, status=200, **headers):
        body = body.encode() if isinstance(body, str) else body
        self.send_response(status)
        for name, value in {"Content_Length": len(body), **headers}.items():
            self.send_header(name.replace("_", "-"), value)
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


class WebCase(FeedCase):
    def serve(self, answer, tls=False):
        server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        server.answer, server.requests, server.clients = answer, [], set()
        server.handle_error = lambda *_: None
        server.url = f"http{'s' * tls}://localhost:{server.server_port}"
        if tls:
            subprocess.run("openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key "
                           "-out ca.crt -subj /CN=localhost".split(), cwd=self.dir, check=True, capture_output=True)
            context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
            context.load_cert_chain(self.dir / "ca.crt", self.dir / "key")
            server.socket = context.wrap_socket(server.socket, server_side=True)
        threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        self.addCleanup(server.server_close)
        self.addCleanup(server.shutdown)
        return server


class Urls(WebCase):
    def test_a_printer_s_time_comes_over_one_connection_with_its_key(self):
        meter = self.start(METER)
        server = self.serve(lambda get: get.reply('{"progress": {"left": 754}}'), tls=True)
        self.put("key", f"\ufeffX-Api-Key: {SECRET}\r\n\r\n")
        self.start_feed(f'[[show]]\nurl = "{server.url}/job"\nca_file = "ca.crt"\nheader_file = "key"\n'
                        f'json = "progress.left"\nas = "duration"\n{WEB}')
        self.until(lambda: meter.text().strip()[:2] + meter.text()[-2:] == "1234" and len(server.requests) > 5)
        self.assertEqual(len(server.clients), 1)
        self.assertIn(f"X-Api-Key: {SECRET}\n", server.requests[0])

    def test_each_fault_has_its_own_message_and_none_has_a_secret(self):
        def answer(get):
            if get.path.startswith("/endless"):
                get.reply("", Content_Length=2**40)
                while True:
                    get.wfile.write(b"1" * 65536)
            if get.path.startswith("/trickle"):
                get.reply("1", Content_Length=1000)
                while True:
                    time.sleep(0.05)
                    get.wfile.write(b"1")
            if get.path.startswith("/bomb"):
                return get.reply(gzip.compress(b" " * 2**20 + b"1"), Content_Encoding="gzip")
            if get.path.startswith("/file"):
                return get.reply("", 302, Location=f"file://{self.dir}/key")
            if get.path.startswith("/loop"):
                return get.reply("", 302, Location="/loop")
            return get.reply("7", int(get.path[1:4]))

        plain, tls = self.serve(answer).url, self.serve(answer, tls=True).url
        self.put("bad", f"Bearer {SECRET}\n")
        cases = {(f"http://127.0.0.1:{reserve_port(self.bed)}/", ""): "refuses the connection",
                 (f"{tls}/200", ""): "is not trusted", (f"{tls}/200", 'ca_file = "none"'): "cannot read a certificate",
                 (plain.replace("http", "https") + "/200", ""): "does not answer in TLS",
                 (f"{plain}/401", ""): "401, so it refuses the login", (f"{plain}/404", ""): "404, so it has no such",
                 (f"{plain}/500", ""): "answers 500", (f"{plain}/trickle", 'timeout = "500ms"'): "within 500ms; raise",
                 (f"{plain}/endless", ""): "limit of 1 MiB", (f"{plain}/bomb", ""): "limit of 1 MiB",
                 (f"{plain}/file", ""): "protocol", (f"{plain}/loop", ""): "redirects more than 5",
                 (f"{plain}/200", 'header_file = "bad"'): "must have the form Name: value"}
        answers = self.once(*(f'url = "{url.replace("//", f"//me:{SECRET}@")}/{SECRET}?key={SECRET}"\n'
                              f'every = "1min"\n{keys}'
                              for url, keys in cases))
        for words, said in zip(cases.values(), answers, strict=True):
            self.assertIn(words, said)
        self.assertNotIn(SECRET, self.run_feed("--once", "--config", "once.toml", status=1).stdout)

    def test_secrets_follow_a_redirect_only_to_the_same_server(self):
        other = self.serve(lambda get: get.reply("7"))
        first = self.serve(lambda get: get.reply("", 307, Location=steps[get.path]))
        steps = {"/a": "/b", "/b": first.url + "/c", "/c": other.url.removeprefix("http:") + "/d"}
        self.put("key", f"X-Api-Key: {SECRET}\n")
        self.assertEqual(self.once(f'url = "{first.url.replace("//", "//me:pw@")}/a"\nheader_file = "key"'), ["7"])
        self.assertEqual([SECRET in request and "Authorization" in request for request in first.requests], [True] * 3)
        self.assertNotRegex(other.requests[0], f"{SECRET}|Authorization")

    def test_retry_after_is_obeyed_and_a_server_that_hangs_holds_up_nothing(self):
        rows = self.start(ROWS)
        busy = self.serve(lambda get: get.reply("", 429, Retry_After=3600))
        silent = self.serve(lambda get: get.rfile.read())
        quick = self.serve(lambda get: get.reply(str(min(len(quick.requests), 30))))
        self.start_feed("".join(f'[[show]]\ntarget = "{target}"\nurl = "{server.url}"\n{WEB}'
                                for target, server in (("top", quick), ("bottom", busy), ("bottom", silent))))
        self.shows(rows, "30")
        self.until(lambda: silent.requests and busy.requests)
        self.assertEqual(len(busy.requests), 1)

    def test_a_redirect_is_followed_only_after_its_pause(self):
        def answer(get):
            times.append(time.monotonic())
            if get.path == "/value":
                return get.reply("7")
            return get.reply("", 303, Location="/value", Retry_After=get.path[1:])

        times = []
        url = self.serve(answer).url
        self.assertEqual(self.once(f'url = "{url}/1"\n{WEB}'), ["7"])
        self.assertGreaterEqual(times[1] - times[0], 1)
        self.assertIn("asked for a pause", self.once(f'url = "{url}/3600"\n{WEB}')[0])
        self.assertEqual(len(times), 3)

    def test_reads_go_on_after_the_pause_and_the_log_has_no_secret(self):
        meter = self.start(METER)
        server = self.serve(lambda get: get.reply("7") if server.requests[1:] else get.reply("", 503, Retry_After=1))
        self.put("key", f"X-Api-Key: {SECRET}\n")
        self.start_feed(f'[[show]]\nurl = "{server.url.replace("//", f"//me:{SECRET}@")}/{SECRET}?key={SECRET}"\n'
                        f'header_file = "key"\n{WEB}')
        self.shows(meter, "7")
        self.assertIn("answers 503", self.feed_log())
        self.assertNotIn(SECRET, self.feed_log())

    def test_a_look_up_that_hangs_times_out_and_a_wrong_name_is_named(self):
        meter = self.start(METER)
        server = self.serve(lambda get: get.reply("7"))
        answer = self.dir / "answer"
        env = with_fake_resolver(self.env, answer)
        entry = f'url = "http://printer.invalid:{server.server_port}"\n{QUICK}'
        self.assertIn("within 500ms", self.once(f'{entry}timeout = "500ms"', env=env)[0])
        entry += 'timeout = "1m"'
        answer.write_text("")
        self.assertIn('the name "printer.invalid" is not known', self.once(entry, env=env)[0])
        answer.write_text("127.0.0.1")
        self.start_feed(f"[[show]]\n{entry}", env=env)
        self.shows(meter, "7")


class Entities(WebCase):
    def setUp(self):
        super().setUp()
        self.states = {}
        self.server = self.serve(self.answer)
        self.put("token", f"{SECRET}\n")
        self.table = f'[home_assistant]\nurl = "{self.server.url}/"\ntoken_file = "token"\n'

    def answer(self, get):
        entity = get.path.removeprefix("/api/states/")
        if get.headers["Authorization"] != f"Bearer {SECRET}":
            get.reply("401: Unauthorized", 401)
        elif get.path == "/api/states":
            get.reply(json.dumps(list(self.states.values())))
        else:
            get.reply(json.dumps(self.states.get(entity, {"message": "Entity not found."})),
                      200 if entity in self.states else 404)

    def set(self, entity, state, **attributes):
        self.states[entity] = {"entity_id": entity, "state": state, "attributes": attributes}

    def test_a_value_comes_with_its_unit(self):
        self.set("sensor.garden", "21.5", unit_of_measurement="°C", battery=80)
        self.set("sensor.steps", "12", unit_of_measurement="steps")
        self.set("sensor.left", "45", unit_of_measurement="min", device_class="duration")
        self.set("sensor.gone", "unavailable", unit_of_measurement="°C", battery=80)
        self.set("light.hall", "on")
        self.set("timer.tea", "paused", remaining="0:05:00")
        expected = {'"sensor.garden"': "21.5 °C", '"sensor.garden"\nattribute = "battery"': "80",
                    '"sensor.garden"\nattribute = "batery"': 'did you mean "battery"?',
                    '"sensor.garden"\nunit = "°F"': "convert it with scale and offset",
                    '"timer.tea"\nas = "countdown"': "300 s",
                    '"sensor.steps"': "12 steps", '"sensor.left"': "45 min", '"light.hall"': '"on"',
                    '"sensor.gone"\nattribute = "battery"': "no reading: the entity is unavailable",
                    f'"sensor.gardn"\n{self.table}': 'did you mean "sensor.garden"?'}
        for wanted, said in zip(expected.values(), self.once(*(f"entity = {keys}" for keys in expected)), strict=True):
            self.assertTrue(said.endswith(wanted), said)
        self.assertEqual(len(self.server.clients), 1)

    def test_one_answer_serves_the_state_an_attribute_and_a_path(self):
        self.set("sensor.garden", "21.5", unit_of_measurement="°C", battery=80, range={"low": 3})
        answers = self.once('from = "g"', 'entity = "sensor.garden"\nattribute = "battery"',
                            f'from = "g.attributes.range.low"\n[reading.g]\nentity = "sensor.garden"\n{self.table}')
        self.assertEqual(answers, ["21.5 °C", "80", "3"])
        self.assertEqual(len(self.server.requests), 1)

    def test_a_path_finds_nothing_in_an_entity_that_is_unavailable(self):
        entry = f'from = "c.attributes.temperature"\n[reading.c]\nentity = "climate.c"\n{self.table}'
        for state, said in (("heat", "21.5"), ("unavailable", "no reading: the entity is unavailable")):
            self.set("climate.c", state, temperature=21.5)
            self.assertEqual(self.once(entry), [said])

    def test_an_entity_that_is_too_large_costs_no_other_its_value(self):
        self.set("sensor.big", "1", more="x" * 2**21)
        self.set("sensor.small", "5")
        answers = self.once(*(f'entity = "sensor.small"\nevery = "{n}min"' for n in (1, 2, 3)), 'entity = "sensor.big"',
                            *(f'entity = "sensor.small"\nevery = "{n}min"' for n in (4, 5, 6)),
                            f'text = "5"\n{self.table}')
        self.assertIn("limit of 1 MiB", answers.pop(3))
        self.assertEqual(answers[:6], ["5"] * 6)

    def test_over_tls_with_its_own_authority(self):
        self.set("sensor.garden", "21.5")
        table = self.table.replace(self.server.url, self.serve(self.answer, tls=True).url)
        self.assertIn("is not trusted", self.once(f'entity = "sensor.garden"\n{table}')[0])
        self.assertEqual(self.once(f'entity = "sensor.garden"\n{table}ca_file = "ca.crt"'), ["21.5"])

    def test_a_refused_token_is_logged_while_a_timer_is_idle(self):
        self.set("timer.washer", "idle")
        self.start_feed(f'{self.table}[[show]]\nentity = "timer.washer"\nwhen = "present"\n{WEB}')
        self.logged("the timer is idle")
        self.put("token", "wrong")
        self.logged("refuses the token")

    def test_once_says_when_the_time_left_does_not_fit(self):
        self.start('[display.lcd]\npanel = "sonoff-elite"\nsimulate = true\n')
        self.set("timer.washer", "active", finishes_at=time.strftime("%FT%TZ", time.gmtime(time.time() + 1799)))
        self.put("feed.toml", f'{self.table}[[show]]\nentity = "timer.washer"')
        self.assertRegex(self.run_feed("--once", "--config", "feed.toml", status=1).stdout,
                         r": 1[67]\d\d s left\n  cannot be shown: the time left does not fit")

    def test_missing_entities_share_one_list_and_a_token_in_place_of_its_file_is_not_shown(self):
        self.set("sensor.garden", "21.5")
        entries = [f'entity = "sensor.garden{n}"' for n in range(9)]
        for said in self.once(*entries, f"{entries[0]}\n{self.table}"):
            self.assertIn('did you mean "sensor.garden"?', said)
        self.assertEqual(sum(request.endswith("/api/states") for request in self.server.requests), 1)
        said, = self.once(f"{entries[0]}\n" + self.table.replace('"token"', f'"{SECRET}"'))
        self.assertIn("the token_file does not exist", said)
        self.assertNotIn(SECRET, said)

    def test_a_timer_shows_while_it_runs_and_makes_no_call(self):
        meter = self.start(METER + 'text = "bASE"\n')
        self.set("timer.washer", "idle")
        self.start_feed(f'{self.table}[[show]]\nentity = "timer.washer"\nwhen = "present"\n{WEB}')
        self.logged("the timer is idle")
        self.shows(meter, "bASE")
        self.set("timer.washer", "active", remaining="0:10:00",
                 finishes_at=time.strftime("%FT%T+00:00", time.gmtime(time.time() + 599)))
        self.until(lambda: meter.text().strip().startswith("9"))
        # Of two layers of one priority, the one that was drawn on last shows.
        cover = meter.layer("", -10)
        cover.SetText("", "LASt")
        time.sleep(1.2)
        self.assertEqual(meter.text(), "LASt  ")
        cover.Close()
        self.set("timer.washer", "paused", remaining="0:05:00")
        self.until(lambda: dict(meter["VisibleContent"])["main"].get("seconds") == 300)
        self.assertEqual(dict(meter["VisibleContent"])["main"]["count"], 0)

    def test_a_refused_token_is_tried_once_until_its_file_changes_or_the_feed_reloads(self):
        rows = self.start(ROWS)
        self.put("token", "wrong")
        self.set("sensor.s0", "5")
        config = self.table + "".join(f'[[show]]\nentity = "sensor.s{n}"\nfor = "1h"\n{WEB}' for n in range(8))
        self.start_feed(config)
        for tries in (1, 2):
            self.until(lambda: self.feed_log().count("refuses the token") == 8 and len(self.server.requests) >= tries)
            time.sleep(0.3)
            self.assertEqual(len(self.server.requests), tries)
            if tries == 1:
                self.reload_feed(config)
        self.put("token", SECRET)
        self.shows(rows, "5")
        self.assertNotIn("wrong", self.feed_log())

    def test_the_list_has_5000_entities_and_can_be_pasted(self):
        for number in range(5000):
            self.set(f"sensor.s{number}", str(number), unit_of_measurement="W", friendly_name="Plug\n[[show]]",
                     options=["x" * 400])
        self.put("feed.toml", self.table)
        listed = self.run_feed("--list", "--config", "feed.toml").stdout
        self.assertEqual(listed.count("\nentity = "), 5000)
        self.assertEqual(self.once(listed.split("\n[[show]]\n")[-1] + self.table), ["999 W"])
