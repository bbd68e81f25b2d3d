// SPDX-License-Identifier: MIT
// The `system` values download and upload.
#pragma once

#include "feed/sources/value.h"
#include "lib/base/time.h"

#include <optional>
#include <string>

namespace seglcd::feed {

/// An interface's count of bytes at one moment.
struct ByteCount {
	std::string interface;
	double bytes = 0;
	Instant time;
};

/// In B/s. Empty if the counts are of two interfaces, or the counter has wrapped or been reset.
std::optional<double> rate_between(const ByteCount &before, const ByteCount &after);

/// In B/s, since the last call.
class Traffic {
public:
	enum class Direction { download, upload };

	/// An empty name is the interface of the default route.
	Traffic(Direction direction, std::string interface);
	Outcome operator()();

private:
	/// Its interface is empty if there is none such.
	ByteCount count() const;

	Direction direction_;
	std::string interface_;
	ByteCount last_;
};

} // namespace seglcd::feed
