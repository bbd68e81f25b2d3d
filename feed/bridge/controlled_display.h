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
	bool pending() const { return proxy_.pending(); }
	/// These throw Error for what they can tell is bad.
	void set(const Entity &entity, std::string_view payload);
	void show(const Alert &alert);
	bool has_field() const { return !proxy_.available() || !proxy_.panel().fields.empty(); }

	std::vector<std::string> feed_targets; ///< The targets that a [[show]] draws on.

private:
	/// Has one call at a time on the bus. Each job has the key by which a newer one replaces
	/// it.
	struct Queue {
		std::deque<std::pair<std::string, Callback>> waiting;
		dbus::Slot call;
	};

	void enqueue(Queue &queue, const std::string &key, Callback job);
	void run(Queue &queue, const Error *last_error = nullptr);
	template <typename... Args>
	void call(Queue &queue, const Args &...args);
	void send(const Change &change);
	void send(const Alert &alert);
	void require_available() const;

	dbus::DisplayProxy proxy_;
	Refused refused_;
	Queue commands_;
	Queue alerts_;
	Queue tones_;
};

} // namespace seglcd::feed
