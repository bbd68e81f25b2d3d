// SPDX-License-Identifier: MIT
#pragma once

#include "daemon/hardware/connection.h"
#include "lib/chip/controller.h"

namespace seglcd {

/// The newest that the event loop wants of a display. It replaces whatever was wanted before, so
/// a one-time request is a count that goes up.
struct DesiredState {
	std::uint64_t serial = 0;
	Frame frame;
	Settings settings;
	bool backlight = true;
	std::chrono::milliseconds refresh{};

	unsigned tones = 0;
	unsigned tone_hz = 0;
	std::chrono::milliseconds tone_length{};
	unsigned feeds = 0;
	unsigned resets = 0;
	unsigned reads = 0;

	bool operator==(const DesiredState &) const = default;
};

/// What a worker knows of a display.
struct HardwareStatus {
	std::uint64_t serial = 0; ///< Of the last DesiredState that was written, or tried in vain.
	bool online = false;
	std::string problem; ///< While online, that of the backlight or the IRQ line.
	Frame glass;
	Frame ram; ///< The result of the last read.
	std::uint64_t repairs = 0;
	std::uint64_t irqs = 0;

	bool operator==(const HardwareStatus &) const = default;
};

inline constexpr std::chrono::milliseconds first_retry{100};
inline constexpr std::chrono::milliseconds longest_retry{1600};
inline constexpr unsigned most_stalled_tries = 10;

/// Brings one display's hardware in line with what is wanted: it writes, refreshes, goes offline
/// when the chip fails, and retries. It has no thread and never throws.
class ChipUpdater {
public:
	using Clock = std::function<Instant()>;

	ChipUpdater(std::unique_ptr<ChipConnection> connection, Clock clock);

	/// Takes the lines, if it is time to try. Every chip on a bus does so before any step(), so
	/// that none of them listens in with its CS left low.
	void connect();
	/// Does what is due. Returns when more will be, even if nothing else is wanted.
	Instant step(const DesiredState &wanted);
	/// The last step. It does not wait for a retry to come due.
	void shut_down(const DesiredState &wanted);

	int irq_fd() const { return controller_ ? connection_->irq_fd() : -1; }
	void take_irqs();
	const HardwareStatus &report() const { return report_; }

private:
	void attempt(const std::function<void()> &action);
	void go_offline(const std::exception &cause);
	void drive(const DesiredState &wanted);
	void drive_side_lines(bool backlight);
	void schedule_refresh(const DesiredState &wanted, Instant from);

	std::unique_ptr<ChipConnection> connection_;
	Clock clock_;
	std::optional<Controller> controller_;
	DesiredState done_;
	HardwareStatus report_;
	Instant retry_at_{};
	std::chrono::milliseconds retry_after_ = first_retry;
	Instant refresh_at_ = never;
	Instant side_lines_retry_at_ = never;
	bool backlight_ = false; ///< As it was last tried.
	Instant tone_ends_ = never;
	Instant feed_until_{};
	unsigned stalls_ = 0; ///< Tries in a row that ended in Stalled.
};

} // namespace seglcd
