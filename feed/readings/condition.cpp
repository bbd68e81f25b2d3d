// SPDX-License-Identifier: MIT
#include "feed/readings/condition.h"

#include <ctime>

namespace seglcd::feed {
namespace {

using namespace std::chrono;
using Test = Condition::Test;

Truth truth_of(bool holds)
{
	return holds ? Truth::yes : Truth::no;
}

seconds utc_offset(sys_seconds time)
{
	const std::time_t unix_time = system_clock::to_time_t(time);
	std::tm local{};
	::localtime_r(&unix_time, &local);
	return seconds(local.tm_gmtoff);
}

Timed<Truth> in_time_range(const Condition &range, const Now &now)
{
	::tzset();
	const sys_seconds second = floor<seconds>(now.wall);
	const seconds offset = utc_offset(second);
	const auto time_until = [&](minutes edge) {
		return days(1) - (second.time_since_epoch() + offset - edge + days(1)) % days(1);
	};
	const seconds start = time_until(range.from);
	const seconds end = time_until(range.to);

	// Summer time may begin or end before the next edge, and move it.
	sys_seconds next = second + std::min(start, end);
	for (sys_seconds same = second; utc_offset(next) != offset && next - same > 1s;) {
		const sys_seconds middle = same + (next - same) / 2;
		(utc_offset(middle) == offset ? same : next) = middle;
	}
	return {truth_of(end < start), now.steady + (next - now.wall)};
}

Truth test_reading(const Condition &condition, const Reading &reading)
{
	const Test test = condition.test;
	if (test == Test::present || test == Test::changed)
		return truth_of(reading.value.has_value());
	// What a pattern did not match may be an error message, so it says neither on nor off.
	if (!reading.value || ((test == Test::on || test == Test::off) && reading.unmatched_until))
		return Truth::unknown;
	if (test == Test::on || test == Test::off)
		return truth_of(is_on(*reading.value) == (test == Test::on));
	if (test == Test::equal || test == Test::unequal) {
		const bool equal =
			equals_as_number(*reading.value, condition.operand)
				.value_or(equals_as_text(*reading.value, condition.operand));
		return truth_of(equal == (test == Test::equal));
	}

	const std::optional<double> number = number_in(*reading.value);
	if (!number)
		return Truth::unknown;
	if (*number == condition.number)
		return truth_of(test == Test::at_most || test == Test::at_least);
	return truth_of((*number < condition.number) ==
			(test == Test::less || test == Test::at_most));
}

} // namespace

Timed<Truth> evaluate(const Condition &condition, const Readings &readings, const Moment &now)
{
	if (condition.test != Test::time)
		return {test_reading(condition, readings[condition.subject]), never};
	return now.clock_set ? in_time_range(condition, now) : Timed<Truth>{Truth::unknown, never};
}

} // namespace seglcd::feed
