// SPDX-License-Identifier: MIT
// Durations and moments, as publishers write them.
#pragma once

#include "feed/sources/value.h"

#include <optional>

namespace seglcd::feed {

/// Takes seconds, a number with a unit of time, `M:SS`, `H:MM:SS` or `1h 30min`.
Outcome to_duration(const Value &value);
/// Takes the moment of the end, in ISO 8601 or as Unix time.
Outcome to_countdown(const Value &value);
/// Empty unless it has a unit of time, or no unit.
std::optional<double> seconds_in(const Number &number);

} // namespace seglcd::feed
