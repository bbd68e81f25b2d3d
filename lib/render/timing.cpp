// SPDX-License-Identifier: MIT
#include "lib/render/timing.h"

#include "lib/base/error.h"
#include "lib/base/text.h"

#include <algorithm>
#include <ctime>
#include <utility>

namespace seglcd {
namespace {

using namespace std::chrono;
using namespace std::chrono_literals;

constexpr auto scroll_rest = 1000ms;

/// The smallest unit of time that a format shows.
seconds unit_of(std::string_view format)
{
	seconds unit = 24h;
	for (std::size_t at = format.find('%'); at < format.size(); at = format.find('%', at + 1)) {
		at = format.find_first_not_of("_-^#0123456789EO", at + 1);
		if (at == std::string_view::npos)
			break;
		const auto among = [&](std::string_view letters) {
			return letters.find(format[at]) != std::string_view::npos;
		};
		if (among("STXcrs"))
			unit = 1s;
		else if (among("MR"))
			unit = std::min<seconds>(unit, 1min);
		else if (among("HIklpPzZ"))
			unit = std::min<seconds>(unit, 1h);
	}
	return unit;
}

seconds until_next(seconds unit, std::time_t time, const std::tm &local)
{
	const seconds of_day = hours(local.tm_hour) + minutes(local.tm_min) + seconds(local.tm_sec);
	seconds wait = unit - of_day % unit;

	// Summer time may begin on the way, and bring midnight closer.
	const std::time_t then = time + wait.count();
	std::tm later{};
	if (::localtime_r(&then, &later) && later.tm_gmtoff > local.tm_gmtoff)
		if (const seconds jump(later.tm_gmtoff - local.tm_gmtoff); jump < wait)
			wait -= jump;
	return wait;
}

} // namespace

milliseconds scroll_pass(std::size_t last_step, unsigned step_ms)
{
	if (last_step == 0)
		return {};
	return 2 * scroll_rest +
	       milliseconds(step_ms) * static_cast<milliseconds::rep>(last_step - 1);
}

Timed<std::size_t> scroll_step(std::size_t last_step, unsigned step_ms, Instant start, Instant now)
{
	if (last_step == 0)
		return {0, never};

	const milliseconds pace(step_ms);
	const milliseconds cycle = scroll_pass(last_step, step_ms);
	const auto into = std::max(now - start, Instant::duration{}) % cycle;
	const Instant origin = now - into;
	if (into < scroll_rest)
		return {0, origin + scroll_rest};
	if (into >= cycle - scroll_rest)
		return {last_step, origin + cycle};
	const auto step = (into - scroll_rest) / pace + 1;
	return {static_cast<std::size_t>(step), origin + scroll_rest + step * pace};
}

bool ScrollPosition::take_words(std::string_view text, Instant now)
{
	std::string words(text);
	std::erase_if(words, [](char byte) {
		return std::string_view("0123456789.,:+- ").find(byte) != std::string_view::npos;
	});
	if (std::exchange(words_, words) == words)
		return false;
	if (now - std::exchange(reworded_, now) >= longest_pass_)
		restless_since_ = now;
	return now - restless_since_ < 2 * longest_pass_;
}

void ScrollPosition::replace(std::string_view text, milliseconds pass, Instant now)
{
	if (pass == 0ms && pass_ == 0ms && now - replaced_ < longest_pass_)
		return;

	// While content stands still, the scroll is paused.
	Instant::duration progress = (pass_ == 0ms ? replaced_ : now) - start_;
	if (pass > 0ms && take_words(text, now))
		progress = {};
	if (now - replaced_ >= longest_pass_ || longest_pass_ == 0ms) {
		progress = {};
		longest_pass_ = {};
	} else if (progress >= longest_pass_) {
		progress %= longest_pass_;
		longest_pass_ = pass_;
	}
	start_ = now - progress;
	replaced_ = now;
	pass_ = pass;
	longest_pass_ = std::max(longest_pass_, pass);
}

Timed<bool> blink_phase(double hz, Instant now)
{
	if (hz == 0)
		return {true, never};
	const milliseconds half(static_cast<int>(500 / hz));
	const auto halves = now.time_since_epoch() / half;
	return {halves % 2 == 0, Instant((halves + 1) * half)};
}

Instant between_slow_blinks(Instant start)
{
	return floor<seconds>(start) + 500ms;
}

void check_blink_rate(double hz)
{
	if (hz != 0 && hz != 0.5 && hz != 1 && hz != 2)
		fail(Fault::invalid, "cannot blink at {} Hz; the rates are 0 (off), 0.5, 1 and 2",
		     hz);
}

Timed<std::string> clock_text(const std::string &format, const Now &now)
{
	const auto second = floor<seconds>(now.wall);
	const std::time_t time = system_clock::to_time_t(second);
	std::tm local{};
	::tzset();
	::localtime_r(&time, &local);

	// The leading space tells an empty result from one that is too long.
	char text[max_text_bytes + 2];
	const std::size_t length =
		std::strftime(text, sizeof(text), (" " + format).c_str(), &local);
	if (length == 0)
		fail(Fault::limit, "the clock format {} gives more than the limit of {} bytes",
		     quote(format), max_text_bytes);
	return {std::string(text + 1, length - 1),
		now.steady + (second + until_next(unit_of(format), time, local) - now.wall)};
}

} // namespace seglcd
