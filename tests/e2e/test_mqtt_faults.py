# SPDX-License-Identifier: MIT
"""Brokers that are missing, silent or not to be trusted, and logins."""

import signal
import socket
import ssl
import subprocess
import time
from pathlib import Path

from feed_case import FEED
from feed_case import with_fake_resolver
from harness import METER, PATIENCE
from mqtt_broker import HOST
from mqtt_case import ROWS, MqttCase, show

TURNS = "".join(f'[[show]]\ntarget = "bottom"\ntext = "{text}"\nfor = "200ms"\n' for text in "AB")
PASSWORD = "s3cret päss#word "


class Outages(MqttCase):
    def setUp(self):
        super().setUp()
        self.rows = self.start(ROWS)

    def turns_run(self):
        for text in "ABA":
            self.reads(self.rows, text, "bottom")

    def test_a_broker_that_is_missing_at_the_start_and_then_restarts(self):
        self.mosquitto.stop()
        self.feed.write(shows=show("t") + TURNS).start()
        self.feed.logs("Connection refused")
        self.turns_run()
        self.dashes(self.rows, "top")
        self.start_broker()
        self.publish_until_read("t", "1", self.rows, "1", "top")
        self.assertEqual(self.feed.log().count("Connection refused"), 1)

        self.mosquitto.stop()
        self.feed.logs("it closed the connection")
        self.assertEqual(self.rows.text("top").strip(), "1")
        self.start_broker()
        self.publish_until_read("t", "2", self.rows, "2", "top")

    def test_a_broker_that_stops_answering_gives_dashes_after_30_s(self):
        began = time.monotonic()
        self.client.publish("t", "21.5", retain=True)
        self.feed.write(shows=show("t") + TURNS).start()
        self.reads(self.rows, "21.5", "top")
        self.mosquitto.process.send_signal(signal.SIGSTOP)
        self.turns_run()
        self.feed.logs("it does not answer")

        def dashes_despite_a_reload():
            """Each makes a new session, which must not start the 30 s afresh."""
            self.feed.write(f'topic = "{time.monotonic()}"\n', show("t") + TURNS).reload()
            time.sleep(2)
            return "--" in self.rows.text("top")

        self.until(dashes_despite_a_reload)
        self.assertGreaterEqual(time.monotonic() - began, 30)
        self.mosquitto.process.send_signal(signal.SIGCONT)
        self.reads(self.rows, "21.5", "top")

    def test_an_address_that_drops_packets_is_given_up(self):
        # With a full queue, the kernel ignores further attempts.
        listener = self.enterContext(socket.create_server((HOST, 0), backlog=0))
        self.enterContext(socket.create_connection(listener.getsockname()))
        self.feed.write(shows=show("t") + TURNS, port=listener.getsockname()[1]).start()
        self.turns_run()
        self.feed.logs("it does not answer")

    def test_a_look_up_that_hangs_holds_up_neither_the_turns_nor_a_reload_nor_the_exit(self):
        answer = self.dir / "answer"
        env = with_fake_resolver(self.env, answer)
        # Should the library not be loaded, this name still stays on the machine.
        self.feed.write(shows=show("t") + TURNS, host="localhost").start(env)
        self.until(self.dir.joinpath("answer.asked").exists, "the look-up")
        self.turns_run()
        self.feed.write('topic = "other"\n', show("t") + TURNS, host="localhost").reload()
        self.feed.logs("looking up its name")
        self.turns_run()
        self.feed.stop()
        once = self.feed.once(env)
        self.assertIn("no reading", once.stdout)
        self.assertEqual(once.returncode, 1)

        answer.write_text("")
        self.feed.start(env).logs("cannot look up its name")
        self.write("next", f"127.0.0.2 {HOST}").rename(answer)
        self.publish_until_read("t", "1", self.rows, "1", "top")


class Logins(MqttCase):
    """The guarded port wants TLS and a password."""

    def openssl(self, name, *more):
        subprocess.run(["openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256",
                        "-nodes", "-subj", f"/CN={name}", "-keyout", f"{name}.key", "-out", f"{name}.crt",
                        *more], cwd=self.dir, check=True, capture_output=True)

    def broker_settings(self):
        self.openssl("authority")
        self.openssl("stranger")
        self.openssl("broker", "-CA", "authority.crt", "-CAkey", "authority.key",
                     "-addext", "subjectAltName=DNS:localhost")
        users = self.write("users", f"lcd:{PASSWORD}!\n")
        subprocess.run(["mosquitto_passwd", "-U", users], check=True, capture_output=True)
        return f"password_file {users}\ncertfile broker.crt\nkeyfile broker.key"

    def setUp(self):
        super().setUp()
        self.meter = self.start(METER)
        self.client.publish("t", "21.5", retain=True)
        self.write("password", f"{PASSWORD}!\r\n")

    def tearDown(self):
        self.assertNotIn("s3cret", self.log())
        super().tearDown()

    def log_in(self, tls='ca_file = "authority.crt"', host="localhost", port=None, env=None,
               login='username = "lcd"\npassword_file = "password"'):
        self.feed.write(f"{tls}\n{login}\n", show("t"), host, port or self.mosquitto.guarded_port).start(env)

    def fails_with(self, words, **how):
        self.log_in(**how)
        self.feed.logs(words)
        self.dashes(self.meter)
        self.feed.stop()

    def test_tls_and_a_password(self):
        self.log_in()
        self.reads(self.meter, "21.5")
        self.assertNotIn("s3cret", Path(f"/proc/{self.feed.process.pid}/cmdline").read_text())
        for number in range(500):
            self.client.paho.publish("t", number)
        self.reads(self.meter, "499")

    def test_a_message_in_the_same_record_as_an_alert_does_not_wait(self):
        # The broker gives each packet a record of its own, so this test is the broker.
        context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        context.load_cert_chain(self.dir / "broker.crt", self.dir / "broker.key")
        listener = self.enterContext(context.wrap_socket(socket.create_server((HOST, 0)), server_side=True))
        listener.settimeout(PATIENCE)
        self.log_in(port=listener.getsockname()[1], login='control = true\ntopic = "b"')
        peer = self.enterContext(listener.accept()[0])
        peer.recv(999)
        peer.sendall(b"\x20\x03\x00\x00\x00")
        self.dashes(self.meter)
        self.feed.connected()
        bodies = (bytes([0, len(topic)]) + topic + b"\0" + payload
                  for topic, payload in ((b"b/meter/alert", b"HI"), (b"b/meter/power/set", b"OFF")))
        peer.sendall(b"".join(bytes([0x30, len(body)]) + body for body in bodies))
        self.until(lambda: not self.meter["Power"])

    def test_the_system_s_authorities(self):
        self.fails_with("certificate is not trusted", tls="tls = true")
        self.log_in("tls = true", env={**self.env, "SSL_CERT_FILE": str(self.dir / "authority.crt")})
        self.reads(self.meter, "21.5")

    def test_a_stop_while_openssl_sets_itself_up(self):
        self.feed.write("tls = true\n", show("t"), "localhost", self.mosquitto.guarded_port)
        for _ in range(10):
            feed = self.spawn([FEED, "--config", self.feed.config], stderr=subprocess.PIPE)
            self.assertIn("running", feed.stderr.readline())
            feed.terminate()
            log = feed.communicate(timeout=PATIENCE)[1]
            self.assertEqual(feed.returncode, 0, log)

    def test_a_wrong_password_and_its_correction(self):
        self.write("password", "s3cret\n")
        self.log_in()
        self.feed.logs('it refuses the user name "lcd" or its password')
        self.write("password", f"{PASSWORD}!")
        self.reads(self.meter, "21.5")

    def test_each_fault_has_its_own_message(self):
        for words, how in [
            ("it wants a login", {"login": ""}),
            ("its certificate is not trusted", {"tls": 'ca_file = "stranger.crt"'}),
            (f'its certificate is not for the host name "{HOST}"', {"host": HOST}),
            ("check port and tls", {"tls": ""}),
            ("check port and tls", {"port": self.mosquitto.port}),
            ("holds no certificate", {"tls": 'ca_file = "users"'}),
            ("missing.crt: cannot open", {"tls": 'ca_file = "missing.crt"'}),
            ("missing: cannot open", {"login": 'username = "lcd"\npassword_file = "missing"'}),
        ]:
            with self.subTest(words, **how):
                self.fails_with(words, **how)
