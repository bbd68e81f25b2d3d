// SPDX-License-Identifier: MIT
#include "feed/readings/times.h"

#include "lib/base/text.h"
#include "lib/base/time.h"
#include "lib/panel/unit.h"

#include <ctime>

namespace seglcd::feed {
namespace {

/// `75:30` or `1:15:30`, perhaps with decimals.
std::optional<double> parse_colons(std::string_view text)
{
	const std::vector<std::string_view> parts = split(text, ':');
	const std::vector<std::string_view> last = split(parts.back(), '.');
	if (parts.size() < 2 || parts.size() > 3 || last.size() > 2 || !parse_unsigned(last.back()))
		return std::nullopt;
	double seconds = 0;
	for (std::size_t i = 0; i < parts.size(); i++) {
		const std::string_view digits = i + 1 == parts.size() ? last[0] : parts[i];
		const auto part = parse_unsigned(digits);
		if (!part || (i > 0 && (*part >= 60 || digits.size() != 2)))
			return std::nullopt;
		seconds = seconds * 60 + *part;
	}
	return seconds + (last.size() == 2 ? parse_number("0." + std::string(last[1])).value : 0);
}

/// A time without a zone is local.
std::optional<double> parse_iso_8601(std::string text)
{
	if (text.size() > 10 && text[10] == ' ')
		text[10] = 'T';
	std::tm time{};
	const char *rest = ::strptime(text.c_str(), "%Y-%m-%dT%H:%M", &time);
	if (rest && *rest == ':')
		rest = ::strptime(rest, ":%S", &time);
	double fraction = 0;
	if (rest && *rest == '.')
		for (double weight = 0.1; std::isdigit(static_cast<unsigned char>(*++rest));
		     weight /= 10)
			fraction += weight * (*rest - '0');
	const bool local = rest && *rest == '\0';
	if (rest && !local)
		rest = ::strptime(rest, "%z", &time);
	if (!rest || *rest != '\0')
		return std::nullopt;

	const std::tm written = time;
	time.tm_isdst = -1;
	const std::time_t end = local ? std::mktime(&time) : ::timegm(&time) - written.tm_gmtoff;
	if (time.tm_mday != written.tm_mday)
		return std::nullopt;
	return static_cast<double>(end) + fraction;
}

} // namespace

std::optional<double> seconds_in(const Number &number)
{
	constexpr std::pair<const char *, double> units[] = {
		{"µs", 1e-6}, {"ms", 1e-3}, {"", 1},	  {"s", 1},
		{"min", 60},  {"h", 3600},  {"d", 86400}, {"w", 604800}};
	for (const auto &[unit, seconds] : units)
		if (same_unit(number.unit, unit))
			return scaled(number.value, seconds);
	return std::nullopt;
}

Outcome to_duration(const Value &value)
{
	Value duration = value;
	duration.kind = Value::Kind::duration;
	if (value.kind == Value::Kind::number && seconds_in(value.number))
		return duration;
	std::optional<double> seconds = parse_colons(value.text);
	const auto spelled = parse_duration(value.text);
	if (spelled && value.kind != Value::Kind::number)
		seconds = std::chrono::duration<double>(*spelled).count();
	if (!seconds)
		return Outcome::no_reading(describe(value) +
					   " is no duration, such as 90, 1.5 h, 1:30 or 1:30:00");
	duration.number = {.value = *seconds, .unit = "s"};
	return duration;
}

Outcome to_countdown(const Value &value)
{
	// Milliseconds, or a time that is left, would pass for a far or a past end.
	const bool unix_time = value.kind == Value::Kind::number && value.number.unit.empty() &&
			       value.number.value > 1e9 && value.number.value < 1e11;
	const auto end = unix_time ? value.number.value : parse_iso_8601(value.text);
	if (!end)
		return Outcome::no_reading(describe(value) +
					   " is neither Unix time in seconds, nor a moment such as "
					   "2026-12-24T18:00:00+01:00");
	return Value{Value::Kind::countdown, value.text, {*end}};
}

} // namespace seglcd::feed
