// SPDX-License-Identifier: MIT
#include "lib/panel/unit.h"

#include "lib/base/text.h"

#include <algorithm>

namespace seglcd {
namespace {

std::string normalize(std::string_view unit)
{
	constexpr std::pair<std::string_view, std::string_view> variants[] = {
		{"℃", "°C"},	 {"℉", "°F"},	  {"º", "°"},	   {"˚", "°"},	  {"\u00B5", "u"},
		{"\u03BC", "u"}, {"\u2126", "Ω"}, {"\u212A", "K"}, {"₂", "2"},	  {"²", "2"},
		{"³", "3"},	 {"'C", "°C"},	  {"'F", "°F"},	   {"RPM", "rpm"}};
	std::string text(unit);
	for (const auto &[variant, usual] : variants)
		if (const std::size_t at = text.find(variant); at != std::string::npos)
			text.replace(at, variant.size(), usual);
	return text;
}

bool among(std::string_view words, std::string_view word)
{
	return std::ranges::count(split(words, ' '), word) > 0;
}

constexpr std::string_view plain_units =
	"° °C °F % %RH ‰ min h d w y dB dBA dBm ppm ppb rpm bpm psi atm mmHg inHg inH2O mph kn "
	"Beaufort in ft yd mi nmi in2 ft2 yd2 mi2 ac ha ft3 CCF MCF gal lb oz st BTU p € $ ¢ £ ¥ "
	"EUR USD GBP CHF M G T P Ki Mi Gi Ti";
constexpr std::string_view prefixed_units =
	"V A W Wh Ah VA var varh Ω ohm Hz Pa bar s m g l L K J cal N Nm lx lm B bit bps S Sv Bq "
	"Ci mol m2 m3";
/// What may follow a slash.
constexpr std::string_view divisors = "s min h d cm km 100km m2 ft2 m3 ft3 L dL Wh kWh MWh (h⋅ft2)";

/// Whether a unit without a slash is a common one.
bool is_simple_unit(std::string_view unit)
{
	// A bare F or H is as likely a scale or a word as farads or henries.
	const auto has_prefix = [&](std::string_view prefix) {
		return unit.starts_with(prefix) &&
		       (among(prefixed_units, unit.substr(prefix.size())) ||
			among("F H", unit.substr(prefix.size())));
	};
	return among(plain_units, unit) || among(prefixed_units, unit) ||
	       std::ranges::any_of(
		       split("p n u m c d h k M G T P E Z Y Ki Mi Gi Ti Pi Ei Zi Yi", ' '),
		       has_prefix);
}

struct Prefix {
	std::string_view name;
	int power;
};

constexpr Prefix si_prefixes[] = {{"p", -12}, {"n", -9}, {"µ", -6}, {"\u03BC", -6},
				  {"u", -6},  {"m", -3}, {"c", -2}, {"d", -1},
				  {"", 0},    {"h", 2},	 {"k", 3},  {"M", 6},
				  {"G", 9},   {"T", 12}, {"P", 15}, {"E", 18}};

/// The power of the largest prefix that people write before a unit. Empty if it takes none.
std::optional<int> largest_power(const std::string &unit)
{
	// A km² is a million m², and not a thousand.
	if (among("m2 m3", unit) || !(among(prefixed_units, unit) || among("F H", unit)))
		return std::nullopt;
	if (among("s K F H", unit))
		return 0;
	return among("m g l L bar", unit) ? 3 : 18;
}

} // namespace

std::string check_unit(std::string_view unit, const Location &location)
{
	unit = trim(unit);
	if (unit.size() > max_unit_bytes || printable(unit) != unit)
		location.fail("the unit {} must be printable text of at most {} bytes", quote(unit),
			      max_unit_bytes);
	return std::string(unit);
}

bool same_unit(std::string_view a, std::string_view b)
{
	return normalize(a) == normalize(b);
}

bool unit_stands_for(std::string_view a, std::string_view b)
{
	const auto shortens = [](const std::string &brief, const std::string &full) {
		return (is_temperature(full) && (brief == "°" || "°" + brief == full)) ||
		       (full == "%RH" && brief == "%");
	};
	return same_unit(a, b) || shortens(normalize(a), normalize(b)) ||
	       shortens(normalize(b), normalize(a));
}

bool is_temperature(std::string_view unit)
{
	return among("°C °F", normalize(unit));
}

bool is_common_unit(std::string_view unit)
{
	if (unit.size() > max_unit_bytes)
		return false;
	const std::string text = normalize(unit);
	const std::size_t slash = text.find('/');
	return text == "fl. oz." || text == "UV index" ||
	       (is_simple_unit(text.substr(0, slash)) &&
		(slash == std::string::npos || among(divisors, text.substr(slash + 1))));
}

std::vector<ScaledUnit> larger_units(std::string_view unit)
{
	std::vector<ScaledUnit> larger;
	const std::string_view head = unit.substr(0, unit.find('/'));
	// dB is no tenth of a byte.
	if (among(plain_units, head))
		return larger;
	for (const Prefix &from : si_prefixes) {
		if (!head.starts_with(from.name))
			continue;
		const auto largest = largest_power(normalize(head.substr(from.name.size())));
		int last = from.power;
		for (const Prefix &to : si_prefixes) {
			if (!largest || to.power <= last || to.power > *largest ||
			    to.power % 3 != 0)
				continue;
			larger.push_back(
				{std::string(to.name).append(unit.substr(from.name.size())),
				 to.power - from.power});
			last = to.power;
		}
	}
	return larger;
}

} // namespace seglcd
