// SPDX-License-Identifier: MIT
// Warnings about content that is allowed, but will not look as it was meant to.
#include "lib/base/text.h"
#include "lib/render/canvas.h"
#include "lib/render/placement.h"
#include "lib/render/unifont.h"

#include <ctime>

namespace seglcd {
namespace {

Now local_time(std::tm time)
{
	time.tm_year = 126;
	time.tm_isdst = -1;
	return {{}, std::chrono::system_clock::from_time_t(std::mktime(&time))};
}

} // namespace

std::string clock_advice(const Panel &panel, const Edit &edit)
{
	if (!edit.clock)
		return "";
	// Names and numbers are shortest on Friday, 1 May, and longest on Wednesday, 23 September.
	const Now narrow =
		local_time({.tm_sec = 1, .tm_min = 1, .tm_hour = 1, .tm_mday = 1, .tm_mon = 4});
	const Now wide =
		local_time({.tm_sec = 58, .tm_min = 58, .tm_hour = 22, .tm_mday = 23, .tm_mon = 8});
	const auto scrolls = [&](const std::string &format, const Now &now) {
		const Edit clock{.target = edit.target, .clock = format, .size = edit.size};
		return measure(panel, clock, now).scroll_steps > 0;
	};
	if (!scrolls(*edit.clock, narrow) || !scrolls(*edit.clock, wide))
		return "";

	std::string warning = "the clock format " + quote(*edit.clock) +
			      " does not fit the field, so it will always scroll";
	const bool date = clock_text(*edit.clock, narrow).until > Instant(std::chrono::hours(1));
	for (const std::string_view format :
	     split(date ? "%d.%m.%y %d.%m %d%m %d" : "%H:%M:%S %H:%M %H%M %H", ' '))
		if (!scrolls(std::string(format), wide))
			return warning + "; " + quote(format) + " fits";
	return warning;
}

std::string font_advice(const Panel &panel, const Edit &edit)
{
	const std::string text = edit.label.value_or("") + edit.text.value_or("") +
				 edit.clock.value_or("") + edit.unit.value_or("");
	const auto target = text.empty() ? std::nullopt : panel.find(edit.target);
	if (!target || target->kind != Target::Kind::field ||
	    !holds_unifont(panel.fields[target->field]))
		return "";
	const std::u32string needed = needing_unifont(text);
	if (needed.empty())
		return "";
	const Unifont unifont;
	for (const char32_t character : needed) {
		if (unifont.find(character))
			continue;
		// Every intact copy has the ideograph for "one".
		return "the built-in font has no " + quote(encode_utf8({&character, 1})) +
		       (unifont.find(U'一') ? ", and nor has this copy of Unifont"
					    : "; install the package unifont to show it");
	}
	return "";
}

} // namespace seglcd
