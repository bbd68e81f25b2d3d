// SPDX-License-Identifier: MIT
// Seeded properties: on random glass, what a person reads from the lit strokes is what was asked.
// The expected values are worked out in integers, with none of the product's code.
#include "tests/unit/glass.h"

#include <gtest/gtest.h>
#include <random>
#include <regex>

namespace seglcd::test {
namespace {

long long power_of_ten(int exponent)
{
	return exponent == 0 ? 1 : 10 * power_of_ten(exponent - 1);
}

/// `units` / 10^`scale`, rounded half away from zero.
std::string spell(long long units, int scale, int decimals)
{
	long long size = std::llabs(units) * power_of_ten(std::max(decimals - scale, 0));
	const long long unit = power_of_ten(std::max(scale - decimals, 0));
	size = (2 * size + unit) / (2 * unit);
	std::string text = fmt::format("{:0{}}", size, decimals + 1);
	if (decimals > 0)
		text.insert(text.size() - decimals, ".");
	return units < 0 && size != 0 ? "-" + text : text;
}

class ReadBack : public ::testing::Test {
protected:
	unsigned below(unsigned limit) { return random() % limit; }

	void make_glass()
	{
		std::vector<std::string> words(1 + below(8), "8");
		if (words.size() > 1 && below(4) == 0)
			words[0] = "1";
		const unsigned points = below(5);
		for (std::string &word : words)
			word += std::string(below(4) < points ? "." : "") +
				(below(6) == 0 ? ":" : "");
		digits = words;
		sign = below(4) == 0;

		std::string field = "SEG40 = ['sign', 'volt', '', '']\n[[field]]\nname = "
				    "'v'\nunits = { V = 'volt' }\ndigits = [";
		for (std::size_t i = 1; i <= words.size(); i++)
			field += fmt::format("{}, ", i);
		canvas.emplace(
			glass_like(join(words, " "), field + (sign ? "]\nminus = 'sign'" : "]")));
	}

	/// Whether the glass has a place for a number with a real point.
	bool fits(std::string text) const
	{
		if (sign && text[0] == '-')
			text.erase(0, 1);
		const std::size_t point = text.find('.');
		std::erase(text, '.');
		for (std::size_t start = 0; start + text.size() <= digits.size(); start++)
			if ((digits[start][0] == '8' || text[0] == '1') &&
			    (point == std::string::npos ||
			     digits[start + point - 1].find('.') != std::string::npos))
				return true;
		return false;
	}

	std::string read(long long ms = 0) const
	{
		const bool minus = canvas->at(at_ms(ms)).frame.lit({40, 0});
		return (minus ? "-" : "") + std::string(trim(canvas->seen(ms)));
	}

	std::mt19937 random{20261221};
	std::vector<std::string> digits;
	bool sign = false;
	std::optional<TestCanvas> canvas;
};

TEST_F(ReadBack, ANumberIsTheValueRoundedToTheMostDecimalsThatFitOrDashes)
{
	unsigned overflows = 0;
	unsigned rounded = 0;
	for (int round = 0; round < 20000; round++) {
		if (round % 100 == 0)
			make_glass();
		// Nines, fives and zeros make the carries, ties and trailing zeros that go wrong.
		long long units = 0;
		for (unsigned length = 1 + below(9); length > 0; length--)
			units = units * 10 +
				(below(2) == 0 ? below(10) : "\x09\x09\x05\x00"[below(4)]);
		units *= below(3) == 0 ? -1 : 1;
		int scale = static_cast<int>(below(8));
		for (; scale > 0 && units % 10 == 0; scale--)
			units /= 10;
		const int most = static_cast<int>(below(7)) - 1;

		int decimals = most < 0 ? scale : most;
		while (decimals >= 0 && !fits(spell(units, scale, decimals)))
			decimals--;
		const std::string expected =
			decimals >= 0
				? spell(units, scale, decimals)
				: std::string(digits.size() - (digits[0][0] == '1' ? 1 : 0), '-');
		overflows += decimals < 0 ? 1 : 0;
		rounded += decimals >= 0 && decimals < scale ? 1 : 0;

		// The canvas still holds the last reading, which must leave no trace.
		canvas->draw({.number = std::stod(spell(units, scale, scale)), .decimals = most});
		ASSERT_EQ(read(), expected) << spell(units, scale, scale) << " with " << most
					    << " on " << join(digits, " ");
	}
	EXPECT_GT(overflows, 2000U);
	EXPECT_GT(rounded, 2000U);
}

TEST_F(ReadBack, TextKeepsEveryCharacterAndMarkInOrder)
{
	// A colon may show as a point or `-`, and a point as `_`, but a point never as a colon.
	const auto same = [](char asked, char seen) {
		return asked == seen || (asked == '.' && seen == '_') ||
		       (asked == ':' && (seen == '.' || seen == '-'));
	};
	unsigned scrolled = 0;
	for (int round = 0; round < 3000; round++) {
		if (round % 20 == 0)
			make_glass();
		// No numeral comes twice, so each window has one place in the text.
		std::string numerals = "0123456789";
		for (std::size_t i = 1; i < numerals.size(); i++)
			std::swap(numerals[i], numerals[below(i + 1)]);
		std::string text;
		for (const char numeral : numerals.substr(0, 1 + below(10)))
			text += numeral + std::string(below(4) == 0 ? 1 : 0, ".:"[below(2)]);
		canvas->draw({.text = text, .scroll_ms = 1000});

		std::vector<bool> seen(text.size());
		const auto last_ms =
			1000 * static_cast<long long>(
				       measure(canvas->panel(), {.text = text}).scroll_steps);
		auto found = text.begin();
		for (long long ms = 0; ms < 22000; ms += 1000) {
			std::string window = canvas->seen(ms);
			std::erase(window, ' ');
			// A window of one spelled-out mark could be any of them, so the search goes
			// on from where the last window was.
			found = ms == last_ms ? std::find_end(text.begin(), text.end(),
							      window.begin(), window.end(), same)
					      : std::search(found, text.end(), window.begin(),
							    window.end(), same);
			ASSERT_NE(found, text.end())
				<< text << " shows as " << window << " on " << join(digits, " ");
			std::fill_n(seen.begin() + (found - text.begin()), window.size(), true);
			if (seen.back())
				break;
			scrolled++;
		}
		ASSERT_EQ(std::count(seen.begin(), seen.end(), false), 0)
			<< text << " on " << join(digits, " ");
	}
	EXPECT_GT(scrolled, 3000U);
}

TEST_F(ReadBack, NoUnitPadOrLabelChangesTheNumber)
{
	const char *units[] = {"s", "ms", "S", "V",  "°C", "%",	 "Oz",
			       "l", "m3", "0", ".5", "Ω",  "1/s"};
	const std::regex reading(R"((\?\? )?(-?)(0*)(\d[\d.]*)((\?|°|C)*))");
	unsigned spelled = 0;
	unsigned padded = 0;
	unsigned labeled = 0;
	for (int round = 0; round < 5000; round++) {
		if (round % 20 == 0)
			make_glass();
		const int scale = static_cast<int>(below(3));
		const long long size = below(power_of_ten(1 + static_cast<int>(below(5))));
		Edit edit{.number = std::stod(spell(below(3) == 0 ? -size : size, scale, scale)),
			  .decimals = scale};
		canvas->draw(edit);
		const std::string bare = read();

		edit.unit = units[below(std::size(units))];
		edit.pad = below(4);
		edit.label = below(2) == 0 ? "SO" : "";
		canvas->draw(edit);
		const std::string seen = read();
		// Dashes may give way to a prefix, which has a test of its own.
		if (seen != bare && bare.ends_with('-'))
			continue;
		ASSERT_EQ(canvas->at({}).frame.lit({40, 1}), edit.unit == "V");
		if (seen == bare)
			continue;
		// The reader has ? for a letter that is no numeral.
		std::smatch parts;
		ASSERT_TRUE(std::regex_match(seen, parts, reading)) << seen;
		ASSERT_EQ(parts.str(2) + parts.str(4), bare)
			<< "with " << *edit.unit << " shows as " << seen << " on "
			<< join(digits, " ");
		labeled += parts.length(1) > 0 ? 1 : 0;
		padded += parts.length(3) > 0 ? 1 : 0;
		spelled += parts.length(5) > 0 ? 1 : 0;
	}
	EXPECT_GT(std::min({spelled, padded, labeled}), 100U);
}

TEST_F(ReadBack, ANumberWithAPrefixIsTheSameQuantity)
{
	const std::regex reading(R"( *(-?[\d.]+)([kMG]?)W *)");
	unsigned prefixed = 0;
	for (int round = 0; round < 3000; round++) {
		if (round % 20 == 0)
			make_glass();
		const long long size = below(power_of_ten(1 + static_cast<int>(below(9))));
		const long long watts = below(3) == 0 ? -size : size;
		const std::string text =
			canvas->draw({.number = static_cast<double>(watts), .unit = "W"}).text();
		if (fits(std::to_string(watts)) || text.ends_with('-'))
			continue;
		// Seven strokes have no sure shape for a prefix, so that comes from the text.
		std::smatch parts;
		const std::string joined = std::regex_replace(text, std::regex(" "), "");
		ASSERT_TRUE(std::regex_match(joined, parts, reading)) << text;
		const std::string seen = std::regex_replace(read(), std::regex("[ ?]"), "");
		const std::size_t point = seen.find('.');
		const int decimals =
			point == seen.npos ? 0 : static_cast<int>(seen.size() - point - 1);
		const int power = 3 * static_cast<int>(std::string_view(" kMG").find(parts.str(2)));
		ASSERT_EQ(seen, spell(watts, power, decimals)) << watts << " shows as " << text;
		ASSERT_NE(std::stod(seen), 0) << watts;
		prefixed++;
	}
	EXPECT_GT(prefixed, 200U);
}

TEST_F(ReadBack, ADurationIsRightToItsLastPlaceAndChangesExactlyWhenItSays)
{
	const std::regex form(R"((?:(\d+)d)?(?:(\d+)h(\d\d)?)?|(?:(\d+):)?(\d+):(\d\d))");
	constexpr long long units[] = {0, 86400, 3600, 60, 3600, 60, 1};
	std::set<long long> places;
	for (int round = 0; round < 400; round++) {
		if (round % 4 == 0)
			make_glass();
		const long long edges[] = {600, 3600, 36000, 172800, 864000, below(9000000)};
		const long long ms = 1000 * edges[below(6)] - 70000 + below(140000) * below(3);
		const int count = below(2) == 0 ? -1 : 1;
		const long long start = below(1000000000);
		canvas->draw({.seconds = static_cast<double>(ms) / 1000, .count = count}, start);

		const Rendering shown = canvas->at(at_ms(start));
		const std::string context = fmt::format("{} ms by {} shows as {} on {}", ms, count,
							shown.text[0], join(digits, " "));
		if (shown.until != never) {
			const auto last = shown.until - std::chrono::nanoseconds(1);
			const auto middle = last - (last - at_ms(start).steady) / (2 + below(9));
			ASSERT_EQ(canvas->at({middle, {}}).frame, shown.frame) << context;
			ASSERT_EQ(canvas->at({last, {}}).frame, shown.frame) << context;
			ASSERT_NE(canvas->at({shown.until, {}}).frame, shown.frame) << context;
		}
		std::string seen = read(start);
		if (seen.find_first_of("0123456789") == seen.npos)
			continue;
		std::erase(seen, ' ');
		for (char &symbol : seen)
			if (symbol == '.' || symbol == '-')
				symbol = ':';
		// The reader has ? for h and d alike.
		for (const char letter : shown.text[0])
			if (letter == 'h' || letter == 'd')
				seen[seen.find('?')] = letter;
		std::smatch parts;
		ASSERT_TRUE(std::regex_match(seen, parts, form)) << context;
		long long total = 0;
		long long place = 0;
		for (std::size_t i = 1; i < parts.size(); i++) {
			if (parts[i].matched) {
				place = 1000 * units[i];
				total += place * std::stoll(parts[i]);
			}
		}
		ASSERT_EQ(total, (count < 0 ? ms + place - 1 : ms) / place * place) << context;
		places.insert(place);
	}
	EXPECT_EQ(places.size(), 4U);
}

TEST_F(ReadBack, NoLetterAddsANumeralToATextThatHasOne)
{
	const auto numerals = [](std::string text) {
		std::erase_if(text, [](char symbol) { return symbol < '0' || symbol > '9'; });
		return text;
	};
	unsigned checked = 0;
	for (int round = 0; round < 5000; round++) {
		if (round % 20 == 0)
			make_glass();
		std::string text(1, static_cast<char>('0' + below(10)));
		for (unsigned more = below(5); more > 0; more--)
			text.insert(below(text.size() + 1), 1,
				    below(2) == 0 ? "OSsZz.:7"[below(8)]
						  : static_cast<char>('!' + below(94)));
		if (canvas->draw({.text = text}).at({}).until != never)
			continue;
		ASSERT_EQ(numerals(read()), numerals(text)) << text << " on " << join(digits, " ");
		checked++;
	}
	EXPECT_GT(checked, 2000U);
}

TEST_F(ReadBack, TextThatKeepsChangingShowsEveryPositionAndNothingOld)
{
	for (int round = 0; round < 200; round++) {
		make_glass();
		// Each numeral tells its own position. Every other text may be shorter, or even
		// fit.
		const std::string numerals = "0234567891";
		const std::string texts[] = {numerals + "-", numerals.substr(0, 1 + below(10))};
		const unsigned period = 100 * (1 + below(9));
		const unsigned pace = 100 * (1 + below(4));

		std::set<char> seen;
		std::string text;
		unsigned due = 0;
		for (unsigned ms = 0; ms < 300000 && seen.size() < 10; ms += 100) {
			if (ms == due) {
				// In exact step with the pass, one position would always fall to
				// the shorter text. No producer is that regular.
				due += period + 100 * below(2);
				text = texts[text == texts[0] ? 1 : 0];
				canvas->draw({.text = text, .scroll_ms = pace}, ms);
			}
			const std::string window = read(ms);
			ASSERT_NE(text.find(window), std::string::npos)
				<< text << " shows as " << window;
			std::ranges::copy_if(window, std::inserter(seen, seen.end()),
					     [](char symbol) { return symbol != '-'; });
		}
		ASSERT_EQ(seen.size(), 10U) << texts[1] << " every " << period << " ms, step "
					    << pace << " on " << join(digits, " ");
	}
}

} // namespace
} // namespace seglcd::test
