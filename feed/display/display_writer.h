// SPDX-License-Identifier: MIT
#pragma once

#include "dbus/display_proxy.h"
#include "feed/display/layer_client.h"
#include "feed/readings/store.h"

namespace seglcd::feed {

/// Composes one display again whenever a reading or the time calls for it.
class DisplayWriter {
public:
	/// `drawn_at` outlasts the writer, so that the next one does not show an old change again.
	DisplayWriter(sd_event *loop, dbus::Client &client, const std::string &path,
		      const Store &store, std::function<Moment()> now, Instant &drawn_at);

	/// The panel and the config must last until the next call. An unchanged plan keeps its
	/// turns.
	void assign(Plan plan, const dbus::DisplayProxy &display, const FeedConfig &config);
	void on_reports(std::span<const Store::Report> reports);
	/// A countdown that the daemon keeps is wrong after the clock has been set.
	void on_clock_change();

private:
	/// Fires once the loop has handled what is ready, and unlike a timer needs no system call.
	class Deferred : EventSource {
	public:
		Deferred(sd_event *loop, Callback callback);
		void schedule() { sd_event_source_set_enabled(source_.get(), SD_EVENT_ONESHOT); }
	};
	struct Complaint {
		bool made = false;
		LogLimit log;
	};

	void redraw_soon();
	void redraw();
	Instant quick_reads_end(Instant now);
	void log_problems();

	const Store &store_;
	std::function<Moment()> now_;
	Instant &drawn_at_;
	Plan plan_;
	std::pair<const dbus::DisplayProxy *, unsigned> generation_;
	std::set<std::size_t> sources_;
	Composition last_;
	bool due_ = false;
	Instant waiting_since_ = never;
	std::map<ReadingId, Complaint> complaints_;
	std::set<ReadingId> advised_;
	Timer timer_;
	Deferred soon_;
	LayerClient layer_;
};

} // namespace seglcd::feed
