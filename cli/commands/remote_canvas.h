// SPDX-License-Identifier: MIT
#pragma once

#include "cli/invocation.h"

namespace seglcd::cli {

/// What --for and --priority ask for.
struct LayerOptions {
	/// Throws UsageError.
	explicit LayerOptions(const Invocation &invocation);

	std::chrono::milliseconds timeout; ///< 0 without --for.
	int priority;
	bool held; ///< With --priority alone, the layer lasts as long as lcdctl.

	bool on_layer() const { return timeout.count() != 0 || held; }
};

/// Draws on the base content or on a layer of lcdctl's, and warns if that cannot be seen.
class RemoteCanvas {
public:
	RemoteCanvas(const Invocation &invocation, dbus::DisplayProxy &display);

	void draw(const Edit &edit);
	void draw(Pair pair, bool on);
	/// Blinks all that the glass has.
	void blink_everything(double hz);

	const Panel &panel() const { return display_.panel(); }
	/// Of the canvas that was drawn on last.
	const std::string &path() const { return path_; }

	LayerOptions options;

private:
	/// Warns once, so that a stream does not repeat it for every line.
	void advise(const Edit &edit);
	void send(const std::string &subject, const std::function<void()> &call,
		  const std::function<Frame()> &area);
	std::string why_covered(const Frame &area) const;

	const Invocation &invocation_;
	dbus::DisplayProxy &display_;
	std::string path_;
	std::string last_warning_;
	bool advised_ = false;
	bool warned_of_scroll_ = false;
};

/// Closes the layers that any run of lcdctl has opened, as far as this user may.
void close_own_layers(Invocation &invocation);
/// Warns if a change cannot be seen because the display is offline.
void warn_if_offline(Invocation &invocation);

} // namespace seglcd::cli
