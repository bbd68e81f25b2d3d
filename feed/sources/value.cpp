// SPDX-License-Identifier: MIT
#include "feed/sources/value.h"

#include "lib/base/text.h"

#include <algorithm>
#include <cmath>

namespace seglcd::feed {
namespace {

int decimals_in(double number)
{
	const std::string spelling = shortest_decimal(number);
	const std::size_t point = spelling.find('.');
	return point == std::string::npos ? 0 : static_cast<int>(spelling.size() - point - 1);
}

} // namespace

Value Value::of_number(Number number)
{
	std::string text = number.exact;
	if (text.empty() && std::isfinite(number.value))
		text = shortest_decimal(number.value);
	if (number.decimals >= 0 && !text.empty())
		text = round_decimal(text, number.decimals);
	return {Kind::number, std::move(text), std::move(number)};
}

Value Value::of_measurement(double number, int decimals, std::string unit)
{
	Value value = of_number({.value = number, .decimals = decimals, .unit = std::move(unit)});
	value.measured = true;
	return value;
}

Value Value::of_bytes(double number, std::string unit)
{
	Value value = of_measurement(number, 0, std::move(unit));
	value.bytes = true;
	return value;
}

Outcome outcome_of(const Read &read)
{
	try {
		return read();
	} catch (const std::exception &error) {
		return Outcome::failed(error.what());
	}
}

double scaled(double number, double scale, double offset)
{
	const double result = number * scale + offset;
	if (!std::isfinite(result) || result == 0)
		return result;
	const int exact = std::max(decimals_in(number) + decimals_in(scale), decimals_in(offset));
	const int held = 14 - static_cast<int>(std::floor(std::log10(std::abs(result))));
	const std::string spelling = shortest_decimal(result);
	return parse_number(round_decimal(spelling, std::clamp(held, 0, exact))).value;
}

std::string describe(const Value &value)
{
	const Number &number = value.number;
	if (value.kind != Value::Kind::number && value.kind != Value::Kind::duration)
		return quote(value.text);
	const std::string digits = Value::of_number(number).text;
	return number.unit.empty() ? digits : digits + " " + printable(number.unit);
}

} // namespace seglcd::feed
