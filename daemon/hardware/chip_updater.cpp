// SPDX-License-Identifier: MIT
#include "daemon/hardware/chip_updater.h"

#include "lib/base/text.h"

#include <algorithm>
#include <utility>

namespace seglcd {

ChipUpdater::ChipUpdater(std::unique_ptr<ChipConnection> connection, Clock clock)
	: connection_(std::move(connection)), clock_(std::move(clock))
{
}

void ChipUpdater::connect()
{
	if (!controller_ && clock_() >= retry_at_)
		attempt([&] { controller_.emplace(connection_->open()); });
}

Instant ChipUpdater::step(const DesiredState &wanted)
{
	if (controller_)
		attempt([&] { drive(wanted); });
	done_ = wanted;
	report_.serial = wanted.serial;
	if (report_.online)
		return std::min({refresh_at_, tone_ends_, side_lines_retry_at_});
	// The tries add to the load that stalls them. Without a refresh only a change renews them.
	return stalls_ >= most_stalled_tries && wanted.refresh.count() == 0 ? never : retry_at_;
}

void ChipUpdater::shut_down(const DesiredState &wanted)
{
	retry_at_ = {};
	refresh_at_ = never;
	tone_ends_ = never;
	done_ = wanted;
	connect();
	step(wanted);
}

void ChipUpdater::take_irqs()
{
	try {
		report_.irqs += connection_->take_irqs();
	} catch (const std::exception &) {
		// The next step takes the line anew, or reports why it cannot.
		side_lines_retry_at_ = {};
	}
}

void ChipUpdater::attempt(const std::function<void()> &action)
{
	try {
		action();
	} catch (const Stalled &stall) {
		// The controller stays, since a new one would reset the chip and blank the glass.
		stalls_++;
		go_offline(stall);
	} catch (const std::exception &error) {
		stalls_ = 0;
		controller_.reset();
		connection_->close();
		go_offline(error);
	}
}

void ChipUpdater::go_offline(const std::exception &cause)
{
	report_.online = false;
	report_.problem = cause.what();
	tone_ends_ = never;
	retry_at_ = clock_() + retry_after_;
	retry_after_ = std::min(retry_after_ * 2, longest_retry);
}

void ChipUpdater::drive(const DesiredState &wanted)
{
	const Instant now = clock_();
	const bool new_tone = wanted.tones != done_.tones && wanted.tone_length.count() > 0;
	if (wanted.tones != done_.tones || now >= tone_ends_)
		tone_ends_ = never;
	Settings settings = wanted.settings;
	settings.tone_hz = new_tone || tone_ends_ != never ? wanted.tone_hz : 0;

	if (wanted.resets != done_.resets)
		controller_->forget();
	if (!report_.online || wanted.refresh != done_.refresh)
		schedule_refresh(wanted, now);

	// Only while the event loop asks for feeds, so that the watchdog still tells of its hang.
	if (wanted.feeds != done_.feeds || !report_.online)
		feed_until_ = now + controller_->watchdog_period() / 2;
	controller_->feed_meanwhile(now < feed_until_);

	controller_->update(wanted.frame, settings);
	if (new_tone)
		tone_ends_ = clock_() + wanted.tone_length;
	if (now >= refresh_at_) {
		if (controller_->refresh(wanted.frame, settings))
			report_.repairs++;
		schedule_refresh(wanted, refresh_at_);
	}
	if (wanted.feeds != done_.feeds)
		controller_->feed_watchdog();
	if (wanted.reads != done_.reads)
		report_.ram = controller_->read();
	drive_side_lines(wanted.backlight && settings.power);
	connection_->finish();

	Frame written =
		settings.power && settings.pixels == Pixels::normal ? wanted.frame : Frame{};
	if (settings.power && settings.pixels == Pixels::all_on)
		written.coms.fill(UINT16_MAX);
	report_.glass = connection_->glass().value_or(written);
	report_.online = true;
	retry_after_ = first_retry;
	stalls_ = 0;
}

/// The glass works without its backlight and its IRQ line, so their failure is only reported.
void ChipUpdater::drive_side_lines(bool backlight)
{
	const bool waiting = side_lines_retry_at_ != never && clock_() < side_lines_retry_at_;
	if (std::exchange(backlight_, backlight) == backlight && report_.online && waiting)
		return;

	std::vector<std::string> problems;
	const auto use = [&](const char *line, const auto &action) {
		try {
			action();
		} catch (const std::exception &error) {
			problems.push_back(
				fmt::format("the {} does not work: {}", line, error.what()));
		}
	};
	use("backlight", [&] { connection_->set_backlight(backlight); });
	use("IRQ line", [&] { connection_->watch_irq(); });
	report_.problem = join(problems, "; ");
	side_lines_retry_at_ = problems.empty() ? never : clock_() + longest_retry;
}

/// Keeps the beat, unless the bus is too slow for it: then it leaves time for other work.
void ChipUpdater::schedule_refresh(const DesiredState &wanted, Instant from)
{
	refresh_at_ = wanted.refresh.count() == 0 ? never : from + wanted.refresh;
	if (const Instant now = clock_(); refresh_at_ <= now)
		refresh_at_ = now + wanted.refresh;
}

} // namespace seglcd
