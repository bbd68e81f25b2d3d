// SPDX-License-Identifier: MIT
#include "daemon/run.h"

#include "daemon/service.h"
#include "lib/service/log.h"

#include <algorithm>
#include <csignal>
#include <systemd/sd-daemon.h>

namespace seglcd {
namespace {

constexpr std::chrono::milliseconds first_try_timeout{1800};

dbus::Connection connect(bool user, sd_event *loop)
{
	const std::string action =
		fmt::format("connect to the {} bus", user ? "session" : "system");
	sd_bus *raw = nullptr;
	dbus::check(user ? sd_bus_open_user(&raw) : sd_bus_open_system(&raw), action);
	dbus::Connection bus(raw);
	dbus::check(sd_bus_attach_event(raw, loop, SD_EVENT_PRIORITY_NORMAL), action);
	// The bus stays open after the loop, so that waiting callers still get their replies.
	sd_bus_set_close_on_exit(raw, 0);
	sd_bus_set_exit_on_disconnect(raw, 1);

	// A second daemon must give up before it touches the first one's hardware.
	sd_bus_creds *owner = nullptr;
	const bool taken = sd_bus_get_name_creds(raw, dbus::service, 0, &owner) >= 0;
	sd_bus_creds_unref(owner);
	if (taken)
		fail(Fault::failed, "another seglcdd is running: {} is taken", dbus::service);
	return bus;
}

int on_name_reply(sd_bus_message *reply, void *loop, sd_bus_error * /*error*/)
{
	constexpr std::uint32_t primary_owner = 1;
	std::uint32_t result = 0;
	const int error = sd_bus_message_get_errno(reply);
	if (error == 0 && sd_bus_message_read_basic(reply, 'u', &result) > 0 &&
	    result == primary_owner) {
		sd_notify(0, "READY=1");
		return 0;
	}
	sd_event_exit(static_cast<sd_event *>(loop), EXIT_FAILURE);
	return log_errors([&] {
		fail(Fault::failed, "cannot take the name {}: {}{}", dbus::service,
		     errno_text(error == 0 ? EEXIST : error),
		     error == EACCES
			     ? "; install the D-Bus policy and run as root or seglcd, or use --user"
			     : "");
	});
}

} // namespace

int run_daemon(bool user, Config config, const ConfigFiles &files)
{
	// A closed log pipe or a limit on file size costs only that write.
	std::signal(SIGPIPE, SIG_IGN);
	std::signal(SIGXFSZ, SIG_IGN);

	sd_event *loop = nullptr;
	dbus::check(sd_event_new(&loop), "make the event loop");
	const Handle<sd_event, sd_event_unref> loop_owner(loop);
	sd_event_set_watchdog(loop, 1);
	const dbus::Connection bus = connect(user, loop);

	const dbus::Connection system_bus = user ? connect_to_system(loop) : nullptr;
	Service service(bus.get(), user ? system_bus.get() : bus.get(), files);
	const auto quit = [&] { sd_event_exit(loop, EXIT_SUCCESS); };
	const SignalWatch terminate(loop, SIGTERM, quit);
	const SignalWatch interrupt(loop, SIGINT, quit);
	const SignalWatch hang_up(loop, SIGHUP, [&] {
		try {
			service.reload([] {});
		} catch (const Error &) { // NOLINT(bugprone-empty-catch): reload() has logged it.
		}
	});

	bool stopping = false;
	service.apply(std::move(config), std::max(first_try_timeout, write_timeout()), [&] {
		if (!stopping)
			sd_bus_request_name_async(bus.get(), nullptr, dbus::service, 0,
						  on_name_reply, loop);
	});
	const int status = sd_event_loop(loop) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;

	stopping = true;
	sd_notify(0, "STOPPING=1");
	if (sd_bus_is_open(bus.get()) <= 0)
		log(Severity::error, "lost the connection to the bus");
	if (!service.stop()) {
		log(Severity::warning, "a bus hangs; leaving its displays as they are");
		sd_bus_flush(bus.get());
		std::_Exit(status);
	}
	return status;
}

} // namespace seglcd
