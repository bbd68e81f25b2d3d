// SPDX-License-Identifier: MIT
#include "feed/sources/system_cpu.h"

#include "feed/sources/kernel_files.h"
#include "feed/sources/sensor_device.h"
#include "lib/base/error.h"
#include "lib/base/fd.h"
#include "lib/base/file.h"
#include "lib/base/text.h"
#include "lib/render/number.h"

#include <algorithm>
#include <chrono>
#include <fcntl.h>
#include <optional>
#include <thread>
#include <unistd.h>
#include <utility>

namespace seglcd::feed {
namespace {

using namespace std::chrono_literals;

/// How the names start, the best first. Any other sensor might be that of a battery or a disk.
constexpr const char *cpu_sensors[] = {
	"cpu",
	"coretemp",
	"k10temp",
	"zenpower",
	"k8temp",
	"via_cputemp",
	"x86_pkg_temp",
	"soc",
	"bcm2835_thermal",
	"imx_thermal",
	"armada_thermal",
	"acpitz",
};

/// The first temperature, but for AMD's Tctl, which is Tdie plus an offset for the fans' sake.
std::optional<SensorChannel> cpu_channel(const SensorDevice &device)
{
	std::optional<SensorChannel> best;
	for (const SensorChannel &channel : device.channels())
		if (channel.type() == "temp" && (!best || channel.label == "Tdie"))
			best = channel;
	return best;
}

/// Holds the zone's directory open. That is empty once the zone has gone, even if another zone then
/// takes its number.
class SocZone final : public Source {
public:
	SocZone(Sink &sink, const std::string &zone)
		: sink_(sink), zone_(::open(zone.c_str(), O_PATH | O_DIRECTORY | O_CLOEXEC))
	{
	}

	void poll() override
	{
		sink_.report(outcome_of([this] { return read(); }));
	}

private:
	Outcome read() const
	{
		const Fd file(::openat(zone_.get(), "temp", O_RDONLY | O_CLOEXEC));
		char text[32];
		const ssize_t length = file ? ::read(file.get(), text, sizeof(text)) : 0;
		// The search finds where the zone has moved to, or says what is wrong with it.
		if (length <= 0)
			return read_cpu_temperature();
		return temperature_of(parse_number(std::string_view(text, length)).value);
	}

	Sink &sink_;
	Fd zone_;
};

// The columns after steal are counted in user and nice already.
enum Column : std::size_t { idle = 4, iowait = 5, steal = 8 };

std::vector<double> read_ticks()
{
	const auto table = read_table("/proc/stat");
	std::vector<double> ticks(steal + 1);
	for (std::size_t i = 1; !table.empty() && i < table[0].size() && i <= steal; i++)
		ticks[i] = parse_number(table[0][i]).value;
	return ticks;
}

} // namespace

std::unique_ptr<Source> open_soc_temperature(Sink &sink)
{
	for (const std::string &zone : kernel_entries("/sys/class/thermal", "thermal_zone"))
		if (read_attribute(zone + "/type") == "cpu-thermal")
			return std::make_unique<SocZone>(sink, zone);
	return nullptr;
}

Outcome read_cpu_temperature()
{
	// Each read searches afresh, since a better driver may have loaded.
	std::vector<std::pair<std::string, std::string>> zones;
	for (const std::string &zone : kernel_entries("/sys/class/thermal", "thermal_zone"))
		zones.emplace_back(trim_lower(read_attribute(zone + "/type")), zone + "/temp");
	const std::vector<SensorDevice> devices = hwmon_devices();

	for (const char *wanted : cpu_sensors) {
		for (const auto &[type, file] : zones)
			if (type.starts_with(wanted) && file_exists(file))
				return temperature_of(read_number(file));
		for (const SensorDevice &device : devices)
			if (device.name.starts_with(wanted))
				if (const auto channel = cpu_channel(device))
					return device.read(*channel);
	}
	fail(Fault::failed, "this machine has no sensor that is known to be the CPU's");
}

Outcome CpuUsed::operator()()
{
	if (last_.empty()) {
		last_ = read_ticks();
		std::this_thread::sleep_for(200ms);
	}
	const std::vector<double> before = std::exchange(last_, read_ticks());
	double busy = 0;
	double total = 0;
	for (std::size_t i = 0; i < before.size(); i++) {
		// iowait and steal can run backwards.
		const double ticks = std::max(last_[i] - before[i], 0.0);
		total += ticks;
		busy += i == idle || i == iowait ? 0 : ticks;
	}
	if (total == 0)
		fail(Fault::failed, "the times in /proc/stat have not moved");
	return Value::of_measurement(100 * busy / total, 0, "%");
}

} // namespace seglcd::feed
