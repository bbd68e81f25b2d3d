# SPDX-License-Identifier: MIT
"""seglcd-feed on the files of real drivers. The files are made up, in the format that each driver's
source in Linux 6.12 writes."""

import itertools
import shutil

from feed_case import QUICK, FeedCase
from harness import METER

HWMON, THERMAL, W1 = "sys/class/hwmon", "sys/class/thermal", "sys/bus/w1/devices"
FAULT, IMPOSSIBLE = "!reports a fault", "!cannot be"

# A row is a device's name, a channel, its files as ENDING=CONTENT, and the reading. A file that starts
# with / is not named for the channel. NAME=DRIVER is a device that has its address for a name.
IIO = [
    ("as73211", "temp", "raw=1830 offset=-66.900000 scale=0.050000", "24.6 °C"),
    ("as7331", "temp", "raw=1238 offset=-66.900000 scale=0.050000", "-5.0 °C"),
    ("bh1750", "illuminance", "raw=600 scale=0.833333", "500 lx"),
    ("bme280", "humidityrelative", "input=45120.117187500 raw=46203 scale=0.976562500", "45.1 %"),
    ("bme680", "temp", "input=21340", "21.3 °C"),
    ("bme680", "humidityrelative", "input=47.250000000", "47.3 %"),
    ("bme680", "pressure", "input=100.940000000", "1009.4 hPa"),
    ("bme680", "pressure", "input=1009.400000000", "1009.4 hPa"),
    ("bme680", "resistance", "input=84213", "84213 Ω"),
    ("bmp180", "temp", "input=21300 raw=213 scale=100.000000000", "21.3 °C"),
    ("bmp280", "pressure", "input=101.325195312 raw=25939250 scale=0.000003906", "1013.3 hPa"),
    ("bmp380", "pressure", "input=98.765430000 raw=9876543 scale=0.000010000", "987.7 hPa"),
    ("bno055", "temp", "input=27000", "27.0 °C"),
    ("bno055", "temp", "input=251000", "-5.0 °C"),
    ("bno055", "accel_z", "raw=981 offset=0 /in_accel_scale=0.010000000", "9.81"),
    ("ccs811", "concentration_co2", "raw=800 scale=0.000100", "800 ppm"),
    ("ccs811", "concentration_voc", "raw=250 scale=0.000000100", "250 ppb"),
    ("1-0040=hdc100x", "temp", "raw=24576 offset=-15887.515151 scale=2.517700195", "21.9 °C"),
    ("1-0040=hdc100x", "humidityrelative", "raw=32768 scale=1.525878906", "50.0 %"),
    ("hdc3020", "temp", "raw=26000 offset=-16852 scale=2.670288085", "24.4 °C"),
    ("hdc3020", "temp", "raw=26000 offset=-16852 scale=0.002670288", "24.4 °C"),
    ("hts221", "temp", "raw=235 offset=1000.000000000 scale=0.020000000", "24.7 °C"),
    ("hts221", "humidityrelative", "raw=-3750 offset=-8000.000000000 scale=-0.004000000", "47.0 %"),
    ("htu21", "humidityrelative", "input=45678", "45.7 %"),
    ("max30102", "temp", "raw=400 scale=62.500000000", "25.0 °C"),
    ("max31856", "temp", "raw=25600 scale=7.812500 /fault_oc=0 /fault_ovuv=0", "200.0 °C"),
    ("max31856", "temp", "raw=175616 scale=7.812500 /fault_oc=1 /fault_ovuv=0", FAULT),
    ("max31856", "temp", "raw=0 scale=7.812500 /fault_oc=0 /fault_ovuv=1", FAULT),
    ("max31865", "temp", "raw=8362 scale=31.250000 /fault_ovuv=0", "!resistance ratio"),
    ("maxim_thermocouple", "temp", "raw=803 scale=250", "200.8 °C"),
    ("maxim_thermocouple", "temp", "raw= scale=250", FAULT),
    ("1-0068=mcp3422", "voltage0", "raw=1500 scale=0.001000000", "1.500 V"),
    ("mcp9600", "temp", "raw=-144 scale=62.500000", "-9.0 °C"),
    ("mcp9600", "temp", "raw=65392 scale=62.500000", "-9.0 °C"),
    ("mpu6050", "temp", "raw=-4000 offset=12420 scale=2.941176", "24.8 °C"),
    ("mpu9250", "temp", "raw=1336 offset=7011 scale=2.995178", "25.0 °C"),
    ("ms5637", "pressure", "input=101.325000", "1013.3 hPa"),
    ("ms8607-temppressure", "temp", "input=-5250", "-5.3 °C"),
    ("scd30", "concentration_co2", "raw=80012 scale=0.000001", "800 ppm"),
    ("scd41", "concentration_co2", "raw=800 scale=0.000100", "800 ppm"),
    ("scd41", "temp", "raw=26000 offset=-16852.114286 scale=2.670288085", "24.4 °C"),
    ("sgp30", "concentration_co2", "input=0.000800", "800 ppm"),
    ("sgp30", "concentration_voc", "input=0.000000250", "250 ppb"),
    ("sgp30", "concentration_h2", "raw=13119", "13119"),
    ("sgpc3", "concentration_voc", "input=0.000000031", "31 ppb"),
    ("1-0040=si7020", "humidityrelative", "raw=7000 offset=-786 scale=7.629394531", "47.4 %"),
    ("sps30", "massconcentration_pm2p5", "input=12.340000 /in_massconcentration_scale=0.010000",
     "12.3 µg/m³"),
    ("tcs3472", "intensity_red", "raw=512 /in_intensity_calibscale=4", "512"),
    ("tmp117", "temp", "raw=-640 scale=7.812500", "-5.0 °C"),
    ("tsl4531", "illuminance", "raw=150 scale=2", "300 lx"),
    ("veml6040", "intensity_green", "raw=1200", "1200"),
    ("veml6070", "uvindex", "input=3", "3"),
    ("veml6075", "uvindex", "input=2.250000", "2.25"),
]
HWMON_ROWS = [
    ("adt7410", "temp1", "input=21438", "21.4 °C"),
    ("aht10", "humidity1", "input=45670", "45.7 %"),
    ("ds1621", "temp1", "input=-10500", "-10.5 °C"),
    ("ina238", "in1", "input=12046", "12.046 V"),
    ("ina238", "curr1", "input=-1500", "-1.500 A"),
    ("ina238", "power1", "input=18060000", "18.06 W"),
    ("jc42", "temp1", "input=21062", "21.1 °C"),
    ("lm75", "temp1", "input=21500", "21.5 °C"),
    ("sht3x", "humidity1", "input=99998", "100.0 %"),
    ("sht4x", "humidity1", "input=104200", "100.0 %"),
    ("sht4x", "humidity1", "input=-1200", "0.0 %"),
    ("shtc3", "temp1", "input=-5250", "-5.3 °C"),
    ("tmp102", "temp1", "input=21062", "21.1 °C"),
    ("battery", "in0", "input=3912", "3.912 V"),  # The MAX17040.
    ("broken", "humidity1", "input=655350", IMPOSSIBLE),
    ("it8728", "fan1", "input=-1", IMPOSSIBLE),
    ("it8728", "fan2", "input=1350000", IMPOSSIBLE),
    ("acpitz", "temp1", "input=-273150", IMPOSSIBLE),
    ("nvme", "temp2", "input=65261850", IMPOSSIBLE),
    ("nct6779", "temp7", "input=-274000", IMPOSSIBLE),
]


class Kernel(FeedCase):
    def files(self, path, **files):
        for name, content in files.items():
            self.put(f"{path}/{name}", f"{content}\n")

    def link(self, path, target):
        (self.dir / path).parent.mkdir(parents=True, exist_ok=True)
        (self.dir / target).mkdir(parents=True, exist_ok=True)
        (self.dir / path).symlink_to(self.dir / target)

    def channel(self, path, stem, files):
        for ending, content in (file.split("=") for file in files.split()):
            self.put(path + (ending if ending[0] == "/" else f"/{stem}_{ending}"), f"{content}\n")

    def iio(self, number, name, channel, files):
        name, _, driver = name.partition("=")
        path = f"sys/devices/at{number}/iio:device{number}"
        self.link(f"sys/bus/iio/devices/iio:device{number}", path)
        self.link(f"sys/devices/at{number}/driver", f"sys/bus/i2c/drivers/{driver or name}")
        self.files(path, name=name)
        self.channel(path, f"in_{channel}", files)
        return f'sensor = "{driver or name}@at{number}/{channel}"'

    def assert_reads(self, expected):
        """An expectation that starts with ! is a part of the message."""
        for (keys, wanted), answer in zip(expected.items(), self.once(*expected), strict=True):
            with self.subTest(keys):
                if wanted.startswith("!"):
                    self.assertRegex(answer, f"no reading: .*{wanted[1:]}")
                else:
                    self.assertEqual(answer, wanted)

    def test_each_iio_driver(self):
        self.assert_reads({self.iio(number, *row): wanted
                           for number, (*row, wanted) in enumerate(IIO)})

    def test_each_hwmon_driver(self):
        expected = {}
        for number, (name, channel, files, wanted) in enumerate(HWMON_ROWS):
            self.files(f"{HWMON}/hwmon{number}", name=name)
            self.link(f"{HWMON}/hwmon{number}/device", f"sys/devices/at{number}")
            self.channel(f"{HWMON}/hwmon{number}", channel, files)
            expected[f'sensor = "{name}@at{number}/{channel}"'] = wanted
        self.assert_reads(expected)

    def test_a_device_named_for_its_address_also_goes_by_its_driver(self):
        self.iio(0, "1-0068=mcp3422", "voltage0", "raw=1500 scale=0.001000000")
        self.assert_reads({'sensor = "1-0068/voltage0"': "1.500 V",
                           'sensor = "mcp3422/voltage0"': "1.500 V"})
        self.assertIn('sensor = "mcp3422/voltage0"', self.run_feed("--list").stdout)

    def test_scale_and_offset_work_on_the_unrounded_value(self):
        self.assert_reads({
            self.iio(0, "bno055", "accel_z", "input=9.81") + "\noffset = -9.5": "0.31",
            self.iio(1, "adc", "voltage0", "raw=1234") + "\nscale = 0.001": "1.234",
            self.iio(2, "htu21", "temp", "input=21349") + "\nscale = 100\ndecimals = 1\nunit = ''":
                "2134.9"})

    def test_hwmon_files_may_be_under_device(self):
        self.files(f"{HWMON}/hwmon0/device", name="applesmc", fan1_input=1998, fan1_label="Left",
                   temp1_input=0, temp1_fault=1)
        self.files(f"{HWMON}/hwmon1", name="power_meter")
        self.files(f"{HWMON}/hwmon1/device", power1_average=9500000)
        self.assert_reads({'sensor = "applesmc/left"': "1998 rpm", 'sensor = "applesmc/temp"': FAULT,
                           'sensor = "power_meter/power1"': "9.50 W"})

    def test_one_wire_values_that_cannot_be(self):
        expected = {}
        for number, (family, data, millidegrees, wanted) in enumerate([
                ("28", "70 ff 4b 46 7f ff 10 10 00", 4087000, IMPOSSIBLE),
                ("28", "00 f8 4b 46 7f ff 10 10 00", -128000, IMPOSSIBLE),
                ("28", "90 fc 4b 46 7f ff 10 10 00", -55000, "-55.0 °C"),
                ("28", "d0 07 4b 46 7f ff 10 10 00", 125000, "125.0 °C"),
                # A MAX31850 has a thermocouple, and the top bit of its fifth byte set.
                ("3b", "80 3e 90 19 f0 ff ff ff 00", 1000000, "1000.0 °C"),
                ("3b", "50 05 90 19 f0 ff ff ff 00", 85000, "85.0 °C"),
                ("3b", "fd 7f 91 19 f0 ff ff ff 00", 2047750, FAULT)]):
            name = f"{family}-{number:012x}"
            self.put(f"{W1}/{name}/w1_slave", f"{data} : crc=00 YES\n{data} t={millidegrees}\n")
            expected[f'sensor = "{name}"'] = wanted
        self.assert_reads(expected)

    def test_the_best_cpu_sensor_wins_over_acpi(self):
        for path, files, wanted in [
                (f"{HWMON}/hwmon0", dict(name="k10temp", temp1_input=72000, temp1_label="Tctl",
                                         temp2_input=45000, temp2_label="Tdie"), "45.0 °C"),
                (f"{HWMON}/hwmon0", dict(name="coretemp", temp2_input=52000, temp10_input=1), "52.0 °C"),
                (f"{HWMON}/hwmon0/device", dict(name="coretemp", temp1_input=53000), "53.0 °C"),
                (f"{THERMAL}/thermal_zone1", dict(type="bcm2835_thermal", temp=48312), "48.3 °C"),
                (f"{THERMAL}/thermal_zone1", dict(type="imx_thermal_zone", temp=49000), "49.0 °C"),
                (f"{THERMAL}/thermal_zone1", dict(type="cpu-thermal", temp=-274000), IMPOSSIBLE)]:
            self.files(f"{THERMAL}/thermal_zone0", type="acpitz", temp=27800)
            self.files(path, **files)
            self.assert_reads({'system = "cpu_temperature"': wanted})
            shutil.rmtree(self.dir / "sys")

    def test_a_better_cpu_sensor_may_load_later(self):
        self.files(f"{THERMAL}/thermal_zone0", type="acpitz", temp=27800)
        meter = self.start(METER)
        self.start_feed(f'[[show]]\nsystem = "cpu_temperature"\nunit = ""\n{QUICK}')
        self.shows(meter, "27.8")
        self.files(f"{HWMON}/hwmon0", temp1_input=61000, name="coretemp")
        self.shows(meter, "61.0")

    def test_the_soc_s_zone_is_not_trusted_once_it_is_another_s(self):
        meter = self.start(METER)
        self.files(f"{THERMAL}/thermal_zone0", type="cpu-thermal", temp=40000)
        self.start_feed(f'[[show]]\nsystem = "cpu_temperature"\nunit = ""\n{QUICK}')
        self.shows(meter, "40.0")
        self.files(f"{THERMAL}/thermal_zone1", type="cpu-thermal", temp=50000)
        # A zone never changes its type. It goes, and another takes its number.
        shutil.rmtree(self.dir / THERMAL / "thermal_zone0")
        self.files(f"{THERMAL}/thermal_zone0", type="battery", temp=20000)
        self.shows(meter, "50.0")

    def test_cpu_used_when_iowait_runs_backwards(self):
        self.put("proc/stat", "cpu  900 0 0 100 500 0 0 0 0 0\n")
        meter = self.start(METER)
        self.start_feed(f'[[show]]\nsystem = "cpu_used"\nunit = ""\n{QUICK}')
        self.logged("have not moved")
        self.put("proc/stat", "cpu  910 0 0 190 405 0 0 0 0 0\n")
        self.shows(meter, "10")

    def test_each_form_of_a_wifi_level(self):
        levels = {"-65.": "70 %", "88.": "88 %", "100": "100 %", "191.": "70 %", "0": "!no Wi-Fi",
                  "-256": "!no Wi-Fi"}
        self.put("proc/net/wireless", "".join(f" wlan{number}: 0000  45.  {level}  0  0\n"
                                              for number, level in enumerate(levels)))
        self.assert_reads({f'system = "wifi_signal"\ninterface = "wlan{number}"': wanted
                           for number, wanted in enumerate(levels.values())})

    def test_disk_free_agrees_with_the_file_system(self):
        # /proc has no blocks, so it tells whether `path` counts.
        ours, none = self.once(f'system = "disk_free"\npath = "{self.dir}"',
                               'system = "disk_free"\npath = "/proc"')
        self.assertAlmostEqual(int(ours.removesuffix(" B")) / shutil.disk_usage(self.dir).free, 1,
                               delta=0.2)
        self.assertEqual(none, "0 B")

    def test_download_and_upload_have_their_own_counters(self):
        def count(received, sent):
            self.put("proc/net/dev", "Inter-|   Receive |  Transmit\n face |bytes packets|bytes\n"
                                     f"    lo: {received} 1 0 0 0 0 0 0 {sent} 1 0 0 0 0 0 0\n")

        count(7000, 9000)
        self.put("proc/net/route", "lo 00000000 0100007F 0003 0 0 9 00000000 0\n")
        self.assert_reads({'system = "download"': "0 B/s",
                           'system = "upload"\ninterface = "et0"': '!no interface "et0"; there is lo'})
        meter = self.start(METER)
        totals = itertools.count(10**6, 10**6)

        def shown(word, download):
            total = next(totals)
            count(*((total, 9000) if download else (7000, total)))
            return meter.text().strip() == word

        self.start_feed("".join(f'[[show]]\ntext = "{text}"\nwhen = "{name} > 0"\n'
                                f'[reading.{name}]\nsystem = "{name}"\n{QUICK}'
                                for name, text in (("download", "1"), ("upload", "2"))))
        self.until(lambda: shown("1", True))
        self.until(lambda: shown("2", False))
