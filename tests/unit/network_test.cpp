// SPDX-License-Identifier: MIT
#include "feed/sources/network.h"
#include "feed/sources/network_traffic.h"

#include <chrono>
#include <gtest/gtest.h>

namespace seglcd::feed {
namespace {

using namespace std::chrono_literals;

TEST(Network, ALinkLocalAddressIsTheLastChoice)
{
	const auto address = [](std::vector<std::string> all) {
		return Interface{.addresses = std::move(all)}.address();
	};
	EXPECT_EQ(address({"169.254.9.9", "2001:db8::7", "192.0.2.7", "192.0.2.8"}), "192.0.2.7");
	EXPECT_EQ(address({"169.254.9.9", "2001:db8::7"}), "2001:db8::7");
	EXPECT_EQ(address({"169.254.9.9"}), "169.254.9.9");
	EXPECT_EQ(address({}), "");
}

TEST(Network, TheDefaultInterfaceIsTheOneThatIsRouted)
{
	const Interface unanswered = {"eth0", true, {"169.254.9.9"}, 0, true};
	const Interface wireless = {"wlan0", true, {"192.0.2.7"}, 600, true};
	const Interface wired = {"eth1", true, {"192.0.2.8"}, 100, true};
	const Interface bridge = {"docker0", true, {"172.17.0.1"}};
	EXPECT_EQ(default_interface({unanswered, wireless}).name, "wlan0");
	EXPECT_EQ(default_interface({wireless, wired}).name, "eth1");
	EXPECT_EQ(default_interface({bridge, unanswered}).name, "eth0");
	EXPECT_FALSE(default_interface({bridge}).running);
}

TEST(Network, ARateNeedsTwoCountsOfOneCounter)
{
	const Instant start = Instant() + 1h;
	const ByteCount before = {"eth0", 4'294'000'000, start};
	EXPECT_EQ(rate_between(before, {"eth0", 4'300'250'000, start + 5s}), 1'250'000);
	EXPECT_EQ(rate_between(before, {"eth0", before.bytes, start + 5s}), 0);
	EXPECT_EQ(rate_between(before, {"eth0", 5'282'704, start + 5s}), std::nullopt);
	EXPECT_EQ(rate_between(before, {"wlan0", 9e9, start + 5s}), std::nullopt);
	EXPECT_EQ(rate_between(before, before), std::nullopt);
}

} // namespace
} // namespace seglcd::feed
