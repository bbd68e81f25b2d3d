// SPDX-License-Identifier: MIT
#pragma once

#include "daemon/hardware/worker_client.h"
#include "daemon/state/display_state.h"
#include "dbus/time_sync.h"

namespace seglcd {

class StateFiles;

/// One running display: it renders its state for the hardware whenever that is due, and saves it.
class Display {
public:
	/// What all displays share.
	struct Context {
		sd_event *loop;
		Workers &workers;
		StateFiles &files;
		const TimeSync &time;
	};

	/// The hardware is left alone until Workers::start().
	Display(DisplayConfig config, const Context &context);
	/// Saves, releases the waiters, and has the worker apply `on_exit`.
	~Display();

	/// Keeps the content, and leaves the chip alone unless its part of the config changed.
	void reconfigure(DisplayConfig config);
	/// Call after changing a layer.
	void redraw();
	/// Call after changing any other part of the state.
	void redraw_and_save();

	const DisplayConfig &config() const { return config_; }
	const Rendering &rendering() const { return rendering_; }
	/// Whether a clock shows, and blinks because the time is known to be wrong.
	bool clock_unset() const { return rendering_.follows_clock && blink_clocks(); }

	DisplayState state;
	WorkerClient hardware;
	Callback on_redraw = [] {}; ///< Layers may have gone, and a clock may have come or gone.

private:
	bool blink_clocks() const { return config_.blink_unset_clock && context_.time.unset(); }
	void restore(const SavedState &saved);
	void render();
	DesiredState state_at_exit() const;
	void save();

	DisplayConfig config_;
	Context context_;
	Rendering rendering_;
	SavedSettings saved_settings_;
	Timer next_frame_;
	Timer next_save_;
};

} // namespace seglcd
