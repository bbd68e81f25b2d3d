// SPDX-License-Identifier: MIT
#include "cli/commands/follow.h"

#include "cli/commands/bus_poll.h"
#include "cli/commands/line_reader.h"

#include <csignal>
#include <unistd.h>
#include <utility>

namespace seglcd::cli {
namespace {

/// A daemon that is killed loses no base content that is older than this.
constexpr std::chrono::seconds save_time{1};

/// Keeps the newest drawing on a display, through reloads and restarts of the daemon. What the
/// daemon has kept is not drawn again, since another client may have replaced it.
class KeptDrawing {
public:
	/// Stays with this display, even if another becomes the default.
	explicit KeptDrawing(Invocation &invocation)
		: invocation_(invocation),
		  display_(invocation.client(), dbus::display_name(invocation.display().path()),
			   dbus::DisplayProxy::Follow::description,
			   [this] { was_away_ = was_away_ || !display_.available(); }),
		  canvas_(invocation, display_), timeout_(canvas_.options.timeout),
		  // A daemon that closes the display in good order has saved it.
		  closed_(invocation.client().subscribe(
			  dbus::manager_path, "InterfacesRemoved",
			  [this](sd_bus_message * /*signal*/) { saved_at_ = {}; },
			  invocation.display().path()))
	{
		// Being interrupted is how a held layer is meant to end. Leaving the bus closes it.
		if (canvas_.options.held)
			for (const int signal : {SIGINT, SIGTERM})
				std::signal(signal, [](int /*signal*/) { ::_exit(exit_done); });
	}

	void replace(std::function<void(RemoteCanvas &)> draw)
	{
		draw_ = std::move(draw);
		since_ = std::chrono::steady_clock::now();
		drawn_on_.reset();
	}

	/// Draws if the display lacks the drawing.
	void refresh()
	{
		if (std::exchange(was_away_, false) &&
		    (canvas_.options.on_layer() || std::chrono::steady_clock::now() < saved_at_))
			lost_ = true;
		if (!draw_ || drawn_on_ == display_.generation())
			return;
		// Nobody else draws on a held layer, and a new panel may have dropped its content.
		if (drawn_on_ && !lost_ && !canvas_.options.held)
			return;
		if (timeout_.count() != 0) {
			canvas_.options.timeout = std::chrono::ceil<std::chrono::milliseconds>(
				since_ + timeout_ - std::chrono::steady_clock::now());
			if (canvas_.options.timeout.count() <= 0) {
				draw_ = nullptr;
				return;
			}
		}
		if (!display_.available())
			return postpone(display_->problem);
		try {
			postponed_ = false;
			draw_(canvas_);
			drawn_on_ = display_.generation();
			saved_at_ = std::chrono::steady_clock::now() + save_time;
			lost_ = false;
		} catch (const dbus::NoDaemon &error) {
			postpone(error.what());
		} catch (const dbus::NoObject &error) {
			postpone(error.what());
		}
	}

	/// Whether the last attempt to draw found no daemon or no display.
	bool postponed() const { return postponed_; }
	/// Whether the drawing went to the display as it is now.
	bool current() const { return display_.available() && drawn_on_ == display_.generation(); }
	const std::string &canvas_path() const { return canvas_.path(); }

private:
	void postpone(const std::string &why)
	{
		if (!std::exchange(postponed_, true))
			invocation_.warn(why + "; the newest value is drawn when it returns");
	}

	const Invocation &invocation_;
	bool was_away_ = false; ///< The display, since the last refresh().
	dbus::DisplayProxy display_;
	RemoteCanvas canvas_;
	std::chrono::milliseconds timeout_;
	std::function<void(RemoteCanvas &)> draw_;
	Instant since_;
	std::optional<unsigned> drawn_on_; ///< The display's generation.
	Instant saved_at_;
	bool lost_ = false; ///< The drawing went with the daemon or the display.
	bool postponed_ = false;
	dbus::Slot closed_;
};

/// Takes a unique name, which unlike the service's cannot make the bus start a daemon.
bool answers(dbus::Client &client, const std::string &peer)
{
	return sd_bus_call_method(client.bus(), peer.c_str(), "/", "org.freedesktop.DBus.Peer",
				  "Ping", nullptr, nullptr, "") >= 0;
}

} // namespace

int follow_input(Invocation &invocation,
		 const std::function<void(RemoteCanvas &, const std::string &)> &draw)
{
	KeptDrawing drawing(invocation);
	LineReader input(STDIN_FILENO);
	while (!input.ended()) {
		pollfd source{STDIN_FILENO, POLLIN};
		poll_with_bus(invocation.client(), {&source, 1});
		if (const auto line = input.read_newest())
			drawing.replace(
				[&draw, line](RemoteCanvas &canvas) { draw(canvas, *line); });
		handle_messages(invocation.client());
		drawing.refresh();
	}
	check_errno(-input.error(), "read the input");
	if (drawing.postponed())
		fail(Fault::failed, "the input ended before its last value could be drawn");
	return exit_done;
}

int hold_layer(Invocation &invocation, const std::function<void(RemoteCanvas &)> &draw)
{
	dbus::Client &client = invocation.client();
	KeptDrawing drawing(invocation);
	std::string removed_by;
	const dbus::Slot slot = client.subscribe(
		dbus::manager_path, "InterfacesRemoved", [&](sd_bus_message *signal) {
			if (dbus::read<dbus::ObjectPath>(signal).text == drawing.canvas_path())
				removed_by = sd_bus_message_get_sender(signal);
		});

	drawing.replace(draw);
	drawing.refresh();
	for (;;) {
		poll_with_bus(client, {});
		// A layer also goes just before its display or its daemon does. Once the daemon has
		// answered, any signal about those has arrived.
		handle_messages(client);
		if (!removed_by.empty() && answers(client, std::exchange(removed_by, ""))) {
			handle_messages(client);
			if (drawing.current())
				return exit_done;
		}
		drawing.refresh();
	}
}

} // namespace seglcd::cli
