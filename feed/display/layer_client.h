// SPDX-License-Identifier: MIT
#pragma once

#include "dbus/client.h"
#include "feed/display/compose.h"
#include "feed/log_limit.h"
#include "lib/service/event_source.h"

namespace seglcd::feed {

/// The feed's layer on one display. No call waits for the daemon.
class LayerClient {
public:
	/// `ready` is called whenever open() is worth calling again.
	LayerClient(sd_event *loop, dbus::Client &client, std::string path,
		    std::function<void(bool must_draw)> ready);
	/// Closes the layer.
	~LayerClient();

	/// Whether draw() may be called. If not, it starts to open the layer.
	bool open();
	/// Sends what has changed.
	void draw(const Panel &panel, Edits edits, const Now &now);
	/// The layer may be gone, or hold something other than what was drawn last.
	void doubt() { trusted_ = false; }
	/// Whether the daemon is to close the layer if the feed stops running.
	void set_perishable(bool perishable);

private:
	void on_opened(sd_bus_message *reply);
	void keep_alive();
	template <typename... Args>
	void tell(const char *member, const char *signature, Args... args);
	void on_reply(const Error *error);

	dbus::Client &client_;
	std::string path_;
	std::function<void(bool)> ready_;
	std::string layer_;
	std::string layer_owner_; ///< The daemon's unique name.
	bool trusted_ = false;
	bool has_leftovers_ = false;
	bool perishable_ = false;
	bool failing_ = false;
	Edits drawn_;
	LogLimit log_;
	dbus::Slot call_;
	dbus::Slot layer_closed_;
	Timer retry_;
	Timer keep_alive_;
};

} // namespace seglcd::feed
