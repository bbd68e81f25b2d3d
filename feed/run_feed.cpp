// SPDX-License-Identifier: MIT
#include "feed/run_feed.h"

#include "feed/display/displays.h"
#include "feed/event_loop.h"
#include "feed/readings/problem_log.h"
#include "lib/base/text.h"

#include <csignal>
#include <systemd/sd-daemon.h>

namespace seglcd::feed {
namespace {

/// Well within the watchdog's time. The daemon answers the calls that wait without touching a bus.
constexpr std::uint64_t call_timeout_us = 5'000'000;

} // namespace

int run_feed(bool user, FeedConfig config, const std::function<FeedConfig()> &read_config)
{
	const EventLoop loop = make_event_loop();
	sd_event_set_watchdog(loop.get(), 1);
	dbus::Client client(user);
	client.on_callback_error = [](const std::exception &error) {
		log_line(Severity::error, error.what());
	};
	// The bus hands over one message at a time, so it must not queue behind a source that
	// floods.
	dbus::check(sd_bus_attach_event(client.bus(), loop.get(), SD_EVENT_PRIORITY_IMPORTANT));
	sd_bus_set_exit_on_disconnect(client.bus(), 1);
	sd_bus_set_close_on_exit(client.bus(), 0);
	sd_bus_set_method_call_timeout(client.bus(), call_timeout_us);

	const dbus::Connection system_bus = user ? connect_to_system(loop.get()) : nullptr;
	std::unique_ptr<FeedConfig> running;
	ProblemLog problems;
	Store::Listener listener;
	Store store(loop.get(), &client, std::ref(listener));
	Displays displays(loop.get(), client, user ? system_bus.get() : client.bus(), store);
	listener = [&](std::span<const Store::Report> reports) {
		problems.note(store.readings(), reports);
		displays.on_reports(reports);
	};

	const auto apply = [&](FeedConfig next) {
		const auto old =
			std::exchange(running, std::make_unique<FeedConfig>(std::move(next)));
		store.apply(*running);
		problems.apply(*running, store.readings());
		displays.assign(*running);
		const std::size_t count = running->entry_count();
		const std::string status = count == 0
						   ? "the config has no [[show]]"
						   : fmt::format("running {} {}", count,
								 count == 1 ? "entry" : "entries");
		log_line(Severity::info, status);
		sd_notifyf(0, "READY=1\nSTATUS=%s", status.c_str());
	};

	const auto quit = [&] { sd_event_exit(loop.get(), EXIT_SUCCESS); };
	const SignalWatch terminate(loop.get(), SIGTERM, quit);
	const SignalWatch interrupt(loop.get(), SIGINT, quit);
	const SignalWatch hang_up(loop.get(), SIGHUP, [&] {
		FeedConfig next;
		try {
			next = read_config();
		} catch (const Error &error) {
			log(Severity::error, "keeping the old config: {}", error.what());
			sd_notifyf(0, "STATUS=keeping the old config: %s",
				   printable(error.what()).c_str());
			return;
		}
		try {
			apply(std::move(next));
		} catch (const std::exception &) {
			// The machine is out of something, and half a config must not run on.
			sd_event_exit(loop.get(), EXIT_FAILURE);
			throw;
		}
	});

	apply(std::move(config));
	const int status = sd_event_loop(loop.get()) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
	sd_notify(0, "STOPPING=1");
	if (sd_bus_is_open(client.bus()) <= 0)
		log(Severity::error, "lost the connection to the bus");
	return status;
}

} // namespace seglcd::feed
