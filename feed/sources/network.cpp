// SPDX-License-Identifier: MIT
#include "feed/sources/network.h"

#include "feed/sources/kernel_files.h"
#include "lib/base/file.h"
#include "lib/base/handle.h"
#include "lib/base/text.h"
#include "lib/render/number.h"

#include <algorithm>
#include <arpa/inet.h>
#include <cerrno>
#include <climits>
#include <ifaddrs.h>
#include <net/if.h>

namespace seglcd::feed {
namespace {

bool is_link_local(const std::string &address)
{
	return address.starts_with("169.254.");
}

void note_address(Interface &interface, const sockaddr &address)
{
	char text[INET6_ADDRSTRLEN];
	if (address.sa_family == AF_INET) {
		const auto &ip = reinterpret_cast<const sockaddr_in &>(address).sin_addr;
		interface.addresses.emplace_back(::inet_ntop(AF_INET, &ip, text, sizeof(text)));
	} else if (address.sa_family == AF_INET6) {
		const auto &ip = reinterpret_cast<const sockaddr_in6 &>(address).sin6_addr;
		if (!IN6_IS_ADDR_LINKLOCAL(&ip))
			interface.addresses.emplace_back(
				::inet_ntop(AF_INET6, &ip, text, sizeof(text)));
	}
}

std::vector<Interface> list_interfaces()
{
	ifaddrs *first = nullptr;
	check_errno(::getifaddrs(&first) < 0 ? -errno : 0, "list the network interfaces");
	const Handle<ifaddrs, ::freeifaddrs> owner(first);
	std::vector<Interface> interfaces;
	for (const ifaddrs *item = first; item; item = item->ifa_next) {
		auto interface = std::ranges::find(interfaces, item->ifa_name, &Interface::name);
		if (interface == interfaces.end())
			interface = interfaces.insert(
				interface, {item->ifa_name, (item->ifa_flags & IFF_RUNNING) != 0});
		if (item->ifa_addr)
			note_address(*interface, *item->ifa_addr);
	}
	return interfaces;
}

/// The metric of the interface's IPv4 default route, or UINT_MAX.
unsigned route_metric(const std::vector<std::vector<std::string>> &routes, const std::string &name)
{
	enum { interface = 0, destination = 1, metric = 6, mask = 7 };
	unsigned least = UINT_MAX;
	for (const auto &route : routes)
		if (route.size() > mask && route[interface] == name &&
		    route[destination] == "00000000" && route[mask] == "00000000")
			least = std::min(least, parse_unsigned(route[metric]).value_or(0));
	return least;
}

} // namespace

std::string Interface::address() const
{
	const auto best = std::ranges::min_element(addresses, {}, [](const std::string &address) {
		return std::pair(is_link_local(address), address.find(':') != std::string::npos);
	});
	return best == addresses.end() ? "" : *best;
}

Interface default_interface(std::vector<Interface> interfaces)
{
	std::erase_if(interfaces, [](const Interface &interface) {
		return !interface.running || (interface.metric == UINT_MAX && !interface.adapter);
	});
	const auto best = std::ranges::min_element(interfaces, {}, [](const Interface &interface) {
		const std::string address = interface.address();
		return std::tuple(address.empty(), is_link_local(address), interface.metric,
				  address.find(':') != std::string::npos);
	});
	return best == interfaces.end() ? Interface{"the network"} : *best;
}

std::optional<Interface> find_interface(const std::string &name)
{
	std::vector<Interface> interfaces = list_interfaces();
	if (!name.empty()) {
		const auto found = std::ranges::find(interfaces, name, &Interface::name);
		return found == interfaces.end() ? std::nullopt : std::optional(*found);
	}
	const auto routes = read_table("/proc/net/route");
	for (Interface &interface : interfaces) {
		interface.metric = route_metric(routes, interface.name);
		interface.adapter =
			file_exists(kernel_path("/sys/class/net/" + interface.name + "/device"));
	}
	return default_interface(std::move(interfaces));
}

Outcome no_such_interface(const std::string &name)
{
	std::vector<std::string> names;
	for (const Interface &interface : list_interfaces())
		names.push_back(interface.name);
	return Outcome::no_reading(name.empty()
					   ? "the network is down"
					   : fmt::format("there is no interface {}; there is {}",
							 quote(name), join(names)));
}

Outcome read_ip_address(const std::string &interface)
{
	const std::optional<Interface> found = find_interface(interface);
	if (!found)
		return no_such_interface(interface);
	if (!found->running)
		return Outcome::no_reading(found->name + " is down");
	if (found->addresses.empty())
		return Outcome::no_reading(found->name + " has no address");
	return Value::of_text(found->address());
}

Outcome read_link(const std::string &interface)
{
	const std::optional<Interface> found = find_interface(interface);
	return found ? Value::of_text(found->running ? "up" : "down")
		     : no_such_interface(interface);
}

Outcome read_wifi_signal(const std::string &interface)
{
	constexpr const char *path = "/proc/net/wireless";
	constexpr std::size_t level = 3;
	if (!file_exists(kernel_path(path)))
		return Outcome::no_reading("this machine has no Wi-Fi");
	for (const auto &row : read_table(path)) {
		if (row.size() <= level || !row[0].ends_with(':') ||
		    (!interface.empty() && row[0] != interface + ":"))
			continue;
		// It has a point if it is new, and is 0 or -256 without a connection. Most drivers
		// give dBm, some give that plus 256, and some a percentage.
		const double number =
			parse_number(row[level].substr(0, row[level].find('.'))).value;
		const double dbm = number > 100 ? number - 256 : number;
		if (dbm != 0 && dbm > -256)
			return Value::of_measurement(
				dbm > 0 ? dbm : std::clamp(2 * (dbm + 100), 0.0, 100.0), 0, "%");
	}
	return Outcome::no_reading(interface.empty()
					   ? "there is no Wi-Fi connection"
					   : quote(interface) + " has no Wi-Fi connection");
}

} // namespace seglcd::feed
