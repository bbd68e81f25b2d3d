// SPDX-License-Identifier: MIT
// The `system` values of an interface. An empty name is the interface of the default route.
#pragma once

#include "feed/sources/value.h"

#include <climits>
#include <optional>
#include <vector>

namespace seglcd::feed {

struct Interface {
	std::string name;
	bool running = false;
	std::vector<std::string> addresses; ///< Without IPv6's link-local ones.
	unsigned metric = UINT_MAX;	    ///< Of its IPv4 default route.
	bool adapter = false;		    ///< It is no container's bridge, and no loopback.

	/// IPv4 before IPv6, and last one of 169.254.0.0/16, which no DHCP server gave.
	std::string address() const;
};

/// One that has a proper address, and of those the one with the best default route.
Interface default_interface(std::vector<Interface> interfaces);
/// There is always a default one, though it may be down.
std::optional<Interface> find_interface(const std::string &name);
Outcome no_such_interface(const std::string &name);

Outcome read_ip_address(const std::string &interface);
/// "up" or "down".
Outcome read_link(const std::string &interface);
/// In percent. An empty name is the first interface that has a signal.
Outcome read_wifi_signal(const std::string &interface);

} // namespace seglcd::feed
