// SPDX-License-Identifier: MIT
#include "feed/sources/network_traffic.h"

#include "feed/sources/kernel_files.h"
#include "feed/sources/network.h"
#include "lib/base/error.h"
#include "lib/base/text.h"
#include "lib/render/number.h"

#include <chrono>
#include <cmath>
#include <thread>
#include <utility>
#include <vector>

namespace seglcd::feed {

using namespace std::chrono_literals;

std::optional<double> rate_between(const ByteCount &before, const ByteCount &after)
{
	if (before.interface != after.interface || after.bytes < before.bytes ||
	    after.time <= before.time)
		return std::nullopt;
	const std::chrono::duration<double> elapsed = after.time - before.time;
	return std::round((after.bytes - before.bytes) / elapsed.count());
}

Traffic::Traffic(Direction direction, std::string interface)
	: direction_(direction), interface_(std::move(interface))
{
}

Outcome Traffic::operator()()
{
	// Cleared first, so that no rate spans a time in which the interface was gone.
	const ByteCount before = std::exchange(last_, {});
	last_ = count();
	if (last_.interface.empty())
		return no_such_interface(interface_);
	std::optional<double> rate = rate_between(before, last_);
	if (!rate) {
		std::this_thread::sleep_for(200ms);
		const ByteCount start = std::exchange(last_, count());
		rate = rate_between(start, last_);
	}
	if (!rate)
		return Outcome::failed("the interface's counters were reset");
	return Value::of_bytes(*rate, "B/s");
}

ByteCount Traffic::count() const
{
	const std::string name = interface_.empty() ? find_interface("")->name : interface_;
	const std::size_t column = direction_ == Direction::download ? 1 : 9;
	for (const auto &row : read_table("/proc/net/dev"))
		if (row.size() > column && row[0] == name + ":")
			return {name, parse_number(row[column]).value,
				std::chrono::steady_clock::now()};
	return {};
}

} // namespace seglcd::feed
