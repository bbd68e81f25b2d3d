// SPDX-License-Identifier: MIT
// What content shows at a given time, and when that next changes.
#pragma once

#include "lib/render/content.h"

namespace seglcd {

template <typename T>
struct Timed {
	T value;
	Instant until;
};

/// How long a scroll takes until it starts over, with both rests. 0 if there is no step.
std::chrono::milliseconds scroll_pass(std::size_t last_step, unsigned step_ms);
/// The step of a scroll that began at `start`. It rests at both ends, and then starts over.
Timed<std::size_t> scroll_step(std::size_t last_step, unsigned step_ms, Instant start, Instant now);

/// How far a field has scrolled. It outlasts content that is replaced before it has had a whole
/// pass, so that the end of a reading that keeps changing is shown too. Text with other words
/// starts at its beginning, unless the words keep changing as well.
class ScrollPosition {
public:
	/// The content is new, and takes `pass` by scroll_pass().
	void replace(std::string_view text, std::chrono::milliseconds pass, Instant now);
	/// For scroll_step().
	Instant start() const { return start_; }

private:
	/// Notes the words of a text that scrolls, and says whether they deserve a new start.
	bool take_words(std::string_view text, Instant now);

	std::string words_; ///< The last text that scrolled, less its numbers.
	Instant reworded_;
	Instant restless_since_; ///< From here on, no words have lasted for a pass.
	Instant start_;
	Instant replaced_;
	std::chrono::milliseconds pass_{};
	std::chrono::milliseconds
		longest_pass_{}; ///< Of all content since the scroll started over.
};

/// Whether something that blinks is lit. Every rate counts from the clock's zero, so all are in
/// phase.
Timed<bool> blink_phase(double hz, Instant now);
/// Moves a scroll's start to the middle of a phase of the slowest blink. A rest is as long as that
/// phase, so one end of the text could otherwise fall into the dark at every pass.
Instant between_slow_blinks(Instant start);
/// Throws Error unless the rate is 0, 0.5, 1 or 2 Hz.
void check_blink_rate(double hz);

/// The local time in a strftime format. Throws Error if it comes out longer than text may be.
Timed<std::string> clock_text(const std::string &format, const Now &now);

} // namespace seglcd
