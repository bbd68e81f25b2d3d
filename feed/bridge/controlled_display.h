// SPDX-License-Identifier: MIT
#pragma once

#include "feed/bridge/device.h"
#include "feed/bridge/payloads.h"
#include "lib/service/event_source.h"

#include <deque>

namespace seglcd::feed {

/// Carries out commands and alerts on one display. While it is busy, a newer command replaces the
/// one that waits for the same entity, and an alert the one of its priority.
class ControlledDisplay {
public:
	using Refused = std::function<void(const std::string &why)>;

	ControlledDisplay(dbus::Client &client, const std::string &name, bool follow_state,
			  Callback changed, Refused refused);

	/// Empty while the daemon does not have it.
	std::optional<Device> describe() const;
	/// These throw Error for what they can tell is bad.
	void set(const Entity &entity, std::string_view payload);
	void show(Alert alert);
	bool has_field() const { return !proxy_.available() || !proxy_.panel().fields.empty(); }

	std::vector<std::string> feed_targets; ///< The targets that a [[show]] draws on.

private:
	/// Has one call at a time on the bus.
	template <typename Item>
	struct Queue {
		std::deque<Item> waiting;
		dbus::Slot call;
	};

	template <typename Item>
	void run(Queue<Item> &queue);
	template <typename Item>
	dbus::Client::ReplyHandler then_run(Queue<Item> &queue);
	void send(const std::pair<Entity, Change> &command);
	void send(const Alert &alert);
	void require_available() const;

	dbus::DisplayProxy proxy_;
	Refused refused_;
	Queue<std::pair<Entity, Change>> commands_;
	Queue<Alert> alerts_;
	dbus::Slot tone_;
};

} // namespace seglcd::feed
