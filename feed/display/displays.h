// SPDX-License-Identifier: MIT
#pragma once

#include "feed/display/display_writer.h"
#include "feed/display/wall_clock.h"

namespace seglcd::feed {

/// Asks the bus, and so never starts it.
bool daemon_is_running(const dbus::Client &client);

/// The plan of each display that is available, by its path: two names may be one display.
std::map<std::string, std::pair<const dbus::DisplayProxy *, Plan>>
make_plans(const FeedConfig &config, const std::map<std::string, dbus::DisplayProxy> &proxies);

/// Hands each page and entry to the writer of its display, as displays come, change and go.
class Displays {
public:
	Displays(sd_event *loop, dbus::Client &client, sd_bus *system_bus, const Store &store);

	/// It must last until the next call.
	void assign(const FeedConfig &config);
	void on_reports(std::span<const Store::Report> reports);

private:
	void follow();
	void distribute();
	void retry();

	sd_event *loop_;
	dbus::Client &client_;
	const Store &store_;
	const FeedConfig *config_ = nullptr;
	WallClock clock_;
	std::map<std::string, dbus::DisplayProxy> proxies_; ///< By the name in the config.
	std::map<std::string, Instant> drawn_at_;	    ///< By path.
	std::map<std::string, DisplayWriter> writers_;	    ///< By path.
	std::map<std::string, std::string> problems_;	    ///< Those logged, by their subject.
	Timer retry_timer_;
};

} // namespace seglcd::feed
