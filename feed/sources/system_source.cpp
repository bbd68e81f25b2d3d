// SPDX-License-Identifier: MIT
#include "feed/config/keys.h"
#include "feed/sources/blocking_source.h"
#include "feed/sources/kernel_files.h"
#include "feed/sources/network.h"
#include "feed/sources/network_traffic.h"
#include "feed/sources/source_kinds.h"
#include "feed/sources/system_cpu.h"
#include "feed/sources/undervoltage.h"
#include "lib/base/text.h"
#include "lib/render/number.h"

#include <algorithm>
#include <cerrno>
#include <sys/statvfs.h>
#include <sys/utsname.h>

namespace seglcd::feed {
namespace {

/// The first number of the line that starts with this word, or of the file.
double number_in(const std::string &path, std::string_view word = "")
{
	const std::size_t column = word.empty() ? 0 : 1;
	for (const auto &row : read_table(path))
		if (row.size() > column && (word.empty() || row[0] == word))
			return parse_number(row[column]).value;
	fail(Fault::failed, "{} has no {}", path, word.empty() ? "number" : word);
}

Value percentage(double part, double whole)
{
	return Value::of_measurement(std::clamp(100 * part / whole, 0.0, 100.0), 0, "%");
}

Outcome read_load()
{
	return Value::of_measurement(number_in("/proc/loadavg"), 2);
}

Outcome read_memory_used()
{
	const double total = number_in("/proc/meminfo", "MemTotal:");
	return percentage(total - number_in("/proc/meminfo", "MemAvailable:"), total);
}

struct statvfs disk_at(const std::string &path)
{
	struct statvfs disk = {};
	const std::string where = path.empty() ? "/" : path;
	if (::statvfs(where.c_str(), &disk) < 0)
		fail(Fault::failed, "{}: {}", printable(where), errno_text(errno));
	return disk;
}

/// As df has it: the blocks that are reserved for root count as neither used nor free.
Outcome read_disk_used(const std::string &path)
{
	const struct statvfs disk = disk_at(path);
	const auto used = static_cast<double>(disk.f_blocks - disk.f_bfree);
	return percentage(used, used + static_cast<double>(disk.f_bavail));
}

Outcome read_disk_free(const std::string &path)
{
	const struct statvfs disk = disk_at(path);
	return Value::of_bytes(
		static_cast<double>(disk.f_bavail) * static_cast<double>(disk.f_frsize), "B");
}

Outcome read_uptime()
{
	return Value::of_measurement(number_in("/proc/uptime") / 86400, 1, "d");
}

Outcome read_hostname()
{
	utsname names{};
	::uname(&names);
	return Value::of_text(names.nodename);
}

struct SystemValue {
	std::string name;
	Read read;
	std::string_view key; ///< The one that it takes, if any.
};

/// `argument` is the value of that key.
std::vector<SystemValue> system_values(const std::string &argument = "")
{
	return {
		{"cpu_temperature", read_cpu_temperature},
		{"cpu_used", CpuUsed()},
		{"load", read_load},
		{"memory_used", read_memory_used},
		{"disk_used", std::bind_front(read_disk_used, argument), "path"},
		{"disk_free", std::bind_front(read_disk_free, argument), "path"},
		{"uptime", read_uptime},
		{"hostname", read_hostname},
		{"ip_address", std::bind_front(read_ip_address, argument), "interface"},
		{"link", std::bind_front(read_link, argument), "interface"},
		{"download", Traffic(Traffic::Direction::download, argument), "interface"},
		{"upload", Traffic(Traffic::Direction::upload, argument), "interface"},
		{"wifi_signal", std::bind_front(read_wifi_signal, argument), "interface"},
		{"undervoltage", Undervoltage()},
	};
}

} // namespace

SourceSpec parse_system_source(const TomlNode &table, const Services & /*services*/)
{
	const TomlNode &system = table.require("system");
	const std::vector<SystemValue> values = system_values();
	const auto value = std::ranges::find(values, system.word(), &SystemValue::name);
	if (value == values.end()) {
		std::vector<std::string> names(values.size());
		std::ranges::transform(values, names.begin(), &SystemValue::name);
		system.location.fail("unknown system value {}{}", quote(system.word()),
				     suggest(system.word(), names));
	}

	std::string argument;
	for (const std::string_view key : {"path", "interface"}) {
		const TomlNode *node = table.find(key);
		if (node && key != value->key)
			node->location.fail("{} does not go with {}", quote(key),
					    quote(value->name));
		if (node)
			argument = key == "path" ? path_of(*node) : trim(node->string());
	}
	SourceSpec spec = blocking_source(value->name + " " + argument,
					  system_values(argument)[value - values.begin()].read);
	if (value->name == "cpu_temperature")
		spec.open = [on_thread = spec.open](const SourceContext &context) {
			std::unique_ptr<Source> soc = open_soc_temperature(context.sink);
			return soc ? std::move(soc) : on_thread(context);
		};
	return spec;
}

std::vector<AvailableSource> available_system_values()
{
	std::vector<AvailableSource> available;
	for (const SystemValue &value : system_values())
		available.push_back({value.name, value.read});
	return available;
}

} // namespace seglcd::feed
