// SPDX-License-Identifier: MIT
// The fuzz targets, for libFuzzer. SEGLCD_FUZZ_TARGET chooses one: see scripts/fuzz.
// Any input may be refused with an Error. Anything else that goes wrong is a finding.
#include "cli/wizard/answer.h"
#include "daemon/config/config.h"
#include "daemon/state/saved_state.h"
#include "feed/display/compose.h"
#include "lib/panel/library.h"
#include "lib/picture/pbm.h"
#include "lib/render/number.h"
#include "lib/toml/to_toml.h"
#include "tests/unit/glass.h"

#include <algorithm>
#include <cmath>
#include <cstdlib>

namespace seglcd::test {
namespace {

void expect(bool holds, const char *what)
{
	if (holds)
		return;
	fmt::print(stderr, "broken rule: {}\n", what);
	std::abort();
}

void draw_and_render(const std::shared_ptr<const Panel> &glass, const Edit &edit)
{
	TestCanvas canvas(glass);
	canvas.draw(edit);
	for (const long long ms : {0, 1000, 1300, 9100})
		for (const std::string &placed : canvas.at(at_ms(ms)).text)
			expect(valid_utf8(placed), "placed text is UTF-8");
}

void fuzz_config(std::string_view input)
{
	const TomlNode file = parse_toml(input, "fuzz.toml");
	// A path could name any file of the machine.
	if (const TomlNode *displays = file.find("display"))
		for (const TomlNode &display : displays->children)
			for (const TomlNode &entry : display.children)
				if (entry.key == "panel" && is_panel_path(trim(entry.text)))
					return;
	parse_config(file, SOURCE_DIR "/fuzz.toml");
}

void fuzz_panel(std::string_view input)
{
	const auto glass = panel_from(std::string(input));
	lint_panel(*glass);
	for (const Field &field : glass->fields) {
		draw_and_render(glass, {.target = field.spec.name, .number = -12.5});
		draw_and_render(glass, {.target = field.spec.name, .text = "12:34.5 Long text."});
	}
}

void fuzz_state(std::string_view input)
{
	const TomlNode file = parse_toml(input, "fuzz.toml");
	if (file.find("contrast")) {
		parse_saved_settings(file);
		return;
	}
	const SavedContent content = parse_saved_content(file);
	TestCanvas(glass_like("1 8. 8: 8")).adopt(content.edits, content.pairs, {});
}

/// Decimal text as a count of 10^-12, cut off. Empty if it is too large for any glass here.
std::optional<long long> to_fixed(std::string text)
{
	const std::size_t point = std::min(text.find('.'), text.size());
	if (point > 6)
		return std::nullopt;
	std::erase(text, '.');
	text.resize(point + 12, '0');
	return std::stoll(text);
}

void fuzz_number(std::string_view input)
{
	static const auto glass = glass_like("1 8. 8 8. 8");
	const ParsedValue parsed = parse_value(input);
	if (parsed.kind != ParsedValue::Kind::number)
		return;
	const Number &typed = parsed.number;

	// The input was taken, so from here on a refusal is a finding.
	const std::string error = error_of([&] {
		Edit edit;
		set_number(edit, typed);
		// A number that does not fit by itself may take a prefix, which the read-back test
		// covers.
		Edit bare = edit;
		bare.unit.reset();
		std::string seen = TestCanvas(glass).draw(edit).seen();
		std::erase(seen, ' ');
		if (measure(*glass, bare).dashes) {
			expect(!(std::abs(typed.value) < 999), "a number that fits is shown");
			return;
		}

		expect(std::isfinite(typed.value), "only a finite number is shown");
		const std::string spelling = shortest_decimal(typed.value);
		expect(parse_number(spelling).value == typed.value,
		       "a number reads back from its spelling");
		seen.resize(std::min(seen.find_first_not_of("-.0123456789"), seen.size()));
		const auto asked = to_fixed(typed.exact.empty() ? spelling : typed.exact);
		expect(asked && seen.find_first_of("0123456789") != std::string::npos,
		       "a number is shown");

		long long last_digit = *to_fixed("1");
		for (std::size_t at = std::min(seen.find('.'), seen.size()) + 1; at < seen.size();
		     at++)
			last_digit /= 10;
		const long long rounded =
			(std::abs(*asked) + last_digit / 2) / last_digit * last_digit;
		expect(to_fixed(seen) == (*asked < 0 ? -rounded : rounded),
		       "the glass shows the number, rounded at its last digit");
	});
	expect(error == "no error", error.c_str());
}

/// The first byte chooses the glass, the alignment, the size, and text or clock.
void fuzz_layout(std::string_view input)
{
	static const std::shared_ptr<const Panel> glasses[] = {
		glass_like("8 8 8. 8. 8. 8"), glass_like("1. 8: 8 1"), glass_like("1"),
		panel_from("commons = 16\n[[field]]\nname = 'm'\n"
			   "columns = 'SEG40..SEG12'\nrows = 'COM0..COM15'")};
	if (input.empty())
		return;
	const unsigned choice = static_cast<unsigned char>(input[0]);
	Edit edit{.align = align_names()[choice / 4 % 3]};
	if (choice % 4 == 3)
		edit.size = 1 + choice / 12 % 2;
	(choice < 200 ? edit.text : edit.clock) = input.substr(1);
	draw_and_render(glasses[choice % 4], edit);
}

/// An image that is taken must suit the field, and read back from a raw PBM of its bitmap.
void fuzz_image(std::string_view input)
{
	const std::vector<std::uint8_t> bitmap = pbm_to_bitmap(input, 60, 16);
	expect(bitmap.size() == 8 * 16, "the bitmap has the size of the field");
	const std::string raw = "P4 60 16\n" + std::string(bitmap.begin(), bitmap.end());
	expect(pbm_to_bitmap(raw, 60, 16) == bitmap, "no dot is lit outside the field");
}

/// What a person types into the mapping wizard. The first byte chooses the question.
void fuzz_answer(std::string_view input)
{
	if (input.empty())
		return;
	const std::string answer = trim_lower(input.substr(1));
	if (input[0] % 2 == 0)
		mapping::parse_groups(answer);
	else
		mapping::parse_observation(answer, 6);
}

/// A feed's config, then a form feed, and then a payload for each entry. No source is opened.
void fuzz_feed(std::string_view input)
{
	static const auto glass = glass_like("8 8. 8. 8");
	const std::size_t end = std::min(input.find('\f'), input.size());
	const TomlNode file = parse_toml(input.substr(0, end), "fuzz.toml");
	// [mqtt] may name any file of the machine, and glibc takes minutes over some patterns.
	const std::string toml = to_toml(file);
	if (file.find("mqtt") || toml.find("match") != std::string::npos ||
	    toml.find('~') != std::string::npos)
		return;
	const feed::FeedConfig config = feed::parse_feed_config({&file, 1});
	feed::Readings readings;
	for (const feed::ReadingSpec &spec : config.readings) {
		const feed::Outcome outcome = feed::convert(
			spec.conversions, feed::Value::of_payload(std::string(input.substr(end))));
		expect(valid_utf8(outcome.value.text), "a value is UTF-8");
		readings.emplace_back().take(spec, outcome, {});
	}
	std::vector<const feed::Page *> pages;
	for (const feed::Page &page : config.pages)
		pages.push_back(&page);
	const feed::Composition composed =
		feed::compose(feed::make_plan({glass.get()}, pages), readings, {});
	expect(error_of([&] {
		       Canvas(glass, whole_chip)
			       .apply(feed::update_between({}, composed.edits, {}), {});
	       }) == "no error",
	       "the daemon takes what the feed composes");
}

auto chosen_target()
{
	const std::map<std::string, void (*)(std::string_view)> targets = {
		{"answer", fuzz_answer}, {"config", fuzz_config}, {"feed", fuzz_feed},
		{"image", fuzz_image},	 {"layout", fuzz_layout}, {"number", fuzz_number},
		{"panel", fuzz_panel},	 {"state", fuzz_state}};
	const char *name = std::getenv("SEGLCD_FUZZ_TARGET");
	expect(name && targets.contains(name), "SEGLCD_FUZZ_TARGET names a target");
	return targets.at(name);
}

} // namespace
} // namespace seglcd::test

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t *data, std::size_t size)
{
	static const auto target = seglcd::test::chosen_target();
	try {
		target({reinterpret_cast<const char *>(data), size});
	} catch (const seglcd::Error &error) {
		seglcd::test::expect(seglcd::printable(error.what()) == error.what(),
				     "a message is safe to print");
	}
	return 0;
}
