// SPDX-License-Identifier: MIT
// Scripting languages guess a variant's type, so a number is taken in any type that holds it.
#pragma once

#include "dbus/message.h"

#include <cmath>
#include <limits>
#include <type_traits>

namespace seglcd::dbus {

template <typename T>
concept Numeric = std::is_arithmetic_v<T> && !std::is_same_v<T, bool>;

/// Throws Error, which starts with `what`, unless a T holds the same value.
template <typename T, Numeric From>
requires std::is_arithmetic_v<T> T convert_number(From value, std::string_view what)
{
	const auto real = static_cast<double>(value);
	if constexpr (std::is_integral_v<T>) {
		static_assert(sizeof(T) < sizeof(double), "a double must hold every T");
		using Limits = std::numeric_limits<T>;
		if (real != std::trunc(real) || real < Limits::min() || real > Limits::max())
			fail(Fault::invalid, "{} is {}, but must be a whole number from {} to {}",
			     what, +value, +Limits::min(), +Limits::max());
	} else if constexpr (std::is_integral_v<From>) {
		// Rounding may have gone past the largest From.
		if (real >= std::ldexp(1.0, std::numeric_limits<From>::digits) ||
		    static_cast<From>(real) != value)
			fail(Fault::invalid, "{} is {}, which has more digits than a double holds",
			     what, +value);
	}
	return static_cast<T>(real);
}

template <typename T, Numeric From>
requires std::is_same_v<T, std::vector<std::uint8_t>>
	T convert_number(const std::vector<From> &values, std::string_view what)
{
	T bytes;
	bytes.reserve(values.size());
	for (const From value : values)
		bytes.push_back(convert_number<std::uint8_t>(value, what));
	return bytes;
}

/// Throws Error, which starts with `what`, unless the variant holds a T, or numbers that fit one.
template <typename T>
T convert(const Variant &value, std::string_view what)
{
	if (const T *same = std::get_if<T>(&value))
		return *same;
	const auto from = [&](const auto &held) -> T {
		if constexpr (requires { convert_number<T>(held, what); })
			return convert_number<T>(held, what);
		else
			fail(Fault::invalid, "{} takes the D-Bus type {}, not {}", what,
			     Codec<T>::signature(), quote(Codec<Variant>::signature_of(value)));
	};
	return std::visit(from, value);
}

} // namespace seglcd::dbus
