// SPDX-License-Identifier: MIT
#include "lib/render/number.h"

#include "lib/base/error.h"
#include "lib/base/text.h"
#include "lib/panel/unit.h"

#include <algorithm>
#include <cctype>
#include <charconv>
#include <cmath>

namespace seglcd {
namespace {

/// "1,234" could be a thousand and more, but not "0,234" or "1234,567".
bool comma_is_ambiguous(std::string_view digits)
{
	const std::size_t comma = digits.find(',');
	if (comma == std::string_view::npos || digits.find_first_of("0123456789") > comma)
		return false;
	if (digits.find('.') != std::string_view::npos || digits.rfind(',') != comma)
		return digits.find_first_not_of("0123456789.,") == std::string_view::npos;
	return comma >= 1 && comma <= 3 && digits[0] != '0' && digits.size() == comma + 4 &&
	       parse_unsigned(digits.substr(0, comma)) && parse_unsigned(digits.substr(comma + 1));
}

/// Spells a number that std::from_chars takes, with no sign, exponent or needless zero.
std::string plain_decimal(std::string_view text)
{
	// Far more than a double's range or any glass, and short enough for a D-Bus string.
	constexpr long most_digits = 1000;

	const std::size_t e = std::min(text.find_first_of("eE"), text.size());
	std::string digits(text.substr(0, e));
	long whole = static_cast<long>(std::min(digits.find('.'), digits.size()));
	std::erase(digits, '.');
	if (e < text.size()) {
		constexpr unsigned huge = 1U << 30;
		const auto size = parse_unsigned(text.substr(text.find_first_not_of("+-", e + 1)));
		const auto shift = static_cast<long>(std::min(size.value_or(huge), huge));
		whole += text[e + 1] == '-' ? -shift : shift;
	}

	const std::size_t zeros = digits.find_first_not_of('0');
	if (zeros == std::string::npos)
		return "0";
	digits = digits.substr(zeros, most_digits);
	digits.erase(digits.find_last_not_of('0') + 1);
	whole = std::clamp(whole - static_cast<long>(zeros), -most_digits, most_digits);
	if (whole <= 0)
		return "0." + std::string(-whole, '0') + digits;
	if (whole < std::ssize(digits))
		return digits.insert(whole, ".");
	return digits + std::string(whole - digits.size(), '0');
}

struct Tokens {
	bool negative = false;
	std::string_view digits; ///< With any exponent; or `nan` or `inf`.
	std::string_view tail;
};

Tokens tokenize(std::string_view text)
{
	Tokens tokens;
	text = trim(text);
	if (text.starts_with("\uFEFF"))
		text.remove_prefix(3);
	tokens.negative = text.starts_with('-') || text.starts_with("\u2212");
	if (tokens.negative || text.starts_with('+'))
		text.remove_prefix(utf8_sequence(text));

	std::string pointed(text);
	std::ranges::replace(pointed, ',', '.');
	double value = 0;
	const char *end = std::from_chars(pointed.data(), pointed.data() + text.size(), value).ptr;
	tokens.digits =
		text.substr(0, std::max<std::size_t>(end - pointed.data(),
						     text.find_first_not_of("0123456789.,")));
	tokens.tail = trim(text.substr(tokens.digits.size()));
	// Typographers put a no-break or thin space before a unit.
	for (const std::string_view space : {"\u00A0", "\u202F", "\u2009"})
		if (tokens.tail.starts_with(space))
			tokens.tail.remove_prefix(space.size());
	return tokens;
}

using Kind = ParsedValue::Kind;

ParsedValue not_a_number(Kind kind, std::string_view text, std::string_view problem)
{
	return {.kind = kind, .problem = fmt::format("{} {}", quote(trim(text)), problem)};
}

/// Whether a number may end in `tail`, which may be empty.
bool may_end_in(std::string_view tail, const FieldSpec &field, std::string_view unit)
{
	return tail.empty() || is_known_unit(tail, field) || unit_stands_for(unit, tail);
}

/// A script's "$reading°C" leaves the unit when the reading is missing.
bool lacks_reading(std::string_view text, const FieldSpec &field, std::string_view unit)
{
	for (const std::string_view word : {"unavailable", "unknown", "null", "none"})
		if (trim_lower(text.substr(0, word.size())) == word)
			return may_end_in(trim(text.substr(word.size())), field, unit);
	const auto letter = [](unsigned char byte) { return std::isalpha(byte) != 0; };
	return text.empty() || same_unit(text, unit) ||
	       (is_known_unit(text, field) && !std::ranges::all_of(text, letter));
}

ParsedValue to_number(const Tokens &tokens, std::string_view text)
{
	if (comma_is_ambiguous(tokens.digits))
		return not_a_number(
			Kind::refused, text,
			"is ambiguous, since a comma may separate thousands or decimals; write it "
			"with no comma, and a point before any decimals");

	std::string digits(tokens.digits);
	std::ranges::replace(digits, ',', '.');
	Number number{.decimals = 0};
	const char *end = digits.data() + digits.size();
	const auto result = std::from_chars(digits.data(), end, number.value);
	if (result.ptr != end || digits.empty() || digits[0] == '-')
		return not_a_number(Kind::text, text, "is not a number");

	if (std::isfinite(number.value)) {
		const std::string exact = plain_decimal(digits);
		if (result.ec == std::errc::result_out_of_range && exact[0] != '0')
			number.value = INFINITY;
		else if (exact != shortest_decimal(number.value))
			number.exact = (tokens.negative ? "-" : "") + exact;
	}
	if (tokens.negative)
		number.value = -number.value;
	if (digits.find_first_of("eE") != std::string::npos)
		number.decimals = -1;
	else if (const std::size_t point = digits.find('.'); point != std::string::npos)
		number.decimals = static_cast<int>(digits.size() - point - 1);
	return {Kind::number, number};
}

} // namespace

std::string shortest_decimal(double value)
{
	// The fixed format would spell 1e23 as 99999999999999991611392.
	char buffer[32];
	char *end = std::to_chars(buffer, std::end(buffer), std::abs(value),
				  std::chars_format::scientific)
			    .ptr;
	return (value < 0 ? "-" : "") + plain_decimal({buffer, end});
}

std::string round_decimal(std::string_view spelling, unsigned decimals)
{
	const bool negative = spelling.starts_with('-');
	std::string digits(spelling.substr(negative ? 1 : 0));
	const std::size_t kept = std::min(digits.find('.'), digits.size()) + decimals;
	std::erase(digits, '.');

	bool carry = digits.size() > kept && digits[kept] >= '5';
	digits.resize(kept, '0');
	for (auto digit = digits.rbegin(); carry && digit != digits.rend(); ++digit) {
		carry = *digit == '9';
		*digit = carry ? '0' : static_cast<char>(*digit + 1);
	}

	const bool zero = !carry && digits.find_first_not_of('0') == std::string::npos;
	if (decimals > 0)
		digits.insert(kept - decimals, ".");
	return fmt::format("{}{}{}", negative && !zero ? "-" : "", carry ? "1" : "", digits);
}

std::string scale_decimal(std::string_view spelling, unsigned power)
{
	const bool negative = spelling.starts_with('-');
	return (negative ? "-" : "") +
	       plain_decimal(fmt::format("{}e-{}", spelling.substr(negative ? 1 : 0), power));
}

ParsedValue parse_value(std::string_view text, const FieldSpec &field, std::string_view unit)
{
	unit = trim(unit);
	if (lacks_reading(trim(text), field, unit))
		return not_a_number(Kind::no_reading, text, "is not a number");
	const Tokens tokens = tokenize(text);
	if (!may_end_in(tokens.tail, field, unit))
		return not_a_number(Kind::text, text, "is not a number");

	ParsedValue parsed = to_number(tokens, text);
	if (parsed.kind != Kind::number)
		return parsed;
	if (!unit.empty() && !tokens.tail.empty() && !unit_stands_for(unit, tokens.tail))
		return not_a_number(Kind::refused, text, "contradicts the unit " + quote(unit));
	parsed.number.unit = unit.empty() ? tokens.tail : unit;
	// vcgencmd writes an apostrophe for the degree sign.
	if (parsed.number.unit.starts_with('\'') && is_temperature(parsed.number.unit))
		parsed.number.unit.replace(0, 1, "°");
	return parsed;
}

Number parse_number(std::string_view text)
{
	const Tokens tokens = tokenize(text);
	const ParsedValue parsed = tokens.tail.empty()
					   ? to_number(tokens, text)
					   : not_a_number(Kind::text, text, "is not a number");
	if (parsed.kind != Kind::number)
		throw Error(Fault::invalid, parsed.problem);
	return parsed.number;
}

bool is_known_unit(std::string_view unit, const FieldSpec &field)
{
	return is_common_unit(unit) || std::ranges::any_of(field.units, [&](const auto &entry) {
		       return same_unit(entry.first, unit);
	       });
}

} // namespace seglcd
