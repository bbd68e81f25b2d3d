// SPDX-License-Identifier: MIT
#include "feed/display/display_writer.h"

#include "lib/render/canvas.h"

namespace seglcd::feed {

/// How long a change waits for reads that began with it, so that all go in one Update.
constexpr std::chrono::milliseconds quick_read{50};

DisplayWriter::Deferred::Deferred(sd_event *loop, Callback callback)
	: EventSource(std::move(callback))
{
	sd_event_source *source = nullptr;
	check_errno(sd_event_add_defer(loop, &source, dispatch<>, static_cast<EventSource *>(this)),
		    "defer a call");
	source_.reset(source);
	sd_event_source_set_enabled(source, SD_EVENT_OFF);
}

DisplayWriter::DisplayWriter(sd_event *loop, dbus::Client &client, const std::string &path,
			     const Store &store, std::function<Moment()> now, Instant &drawn_at)
	: store_(store), now_(std::move(now)), drawn_at_(drawn_at),
	  timer_(loop, [this] { redraw(); }), soon_(loop, [this] { redraw(); }),
	  layer_(loop, client, path, [this](bool must_draw) {
		  if (due_ || must_draw)
			  redraw_soon();
	  })
{
}

void DisplayWriter::assign(Plan plan, const dbus::DisplayProxy &display, const FeedConfig &config)
{
	if (const std::pair generation(&display, display.generation());
	    std::exchange(generation_, generation) != generation)
		layer_.doubt();
	if (plan.identity != plan_.identity) {
		last_ = {.turns = std::vector(plan.rotations.size(),
					      TurnState{.news_since = drawn_at_})};
		complaints_.clear();
		advised_.clear();
	}
	plan_ = std::move(plan);

	sources_.clear();
	bool perishable = false;
	const auto use = [&](ReadingId id) {
		const std::size_t source = config.readings[id].source;
		sources_.insert(source);
		perishable |= config.sources[source].timing != SourceSpec::Timing::fixed;
	};
	for (const Rotation &rotation : plan_.rotations) {
		for (const Candidate &candidate : rotation) {
			for (const Placed &placed : candidate.entries)
				if (placed.entry->reading)
					use(*placed.entry->reading);
			for (const Condition *condition : candidate.conditions)
				if (condition->test != Condition::Test::time)
					use(condition->subject);
			perishable |= !candidate.conditions.empty();
		}
	}
	layer_.set_perishable(perishable);
	redraw_soon();
}

void DisplayWriter::on_reports(std::span<const Store::Report> reports)
{
	for (const auto [id, changed] : reports)
		due_ = due_ || (changed && last_.readings.contains(id));
	if (due_)
		redraw_soon();
}

void DisplayWriter::on_clock_change()
{
	for (const auto &[target, edit] : last_.edits)
		if (edit.count)
			layer_.doubt();
	redraw_soon();
}

void DisplayWriter::redraw_soon()
{
	due_ = true;
	soon_.schedule();
}

void DisplayWriter::redraw()
{
	due_ = true;
	if (!layer_.open())
		return;
	const Moment now = now_();
	if (const Instant end = quick_reads_end(now.steady); end > now.steady)
		return timer_.set(end);
	due_ = false;
	last_ = compose(plan_, store_.readings(), now, std::move(last_.turns));
	drawn_at_ = boot_time();
	timer_.set(last_.until);
	layer_.draw(*plan_.glass.panel, last_.edits, now);
	log_problems();
}

/// Reads that begin during the wait do not lengthen it.
Instant DisplayWriter::quick_reads_end(Instant now)
{
	waiting_since_ = std::min(waiting_since_, now);
	for (const std::size_t source : sources_)
		if (const Instant poll = store_.awaited_poll(source);
		    poll <= waiting_since_ && poll + quick_read > now)
			return poll + quick_read;
	waiting_since_ = never;
	return now;
}

void DisplayWriter::log_problems()
{
	for (const auto &[target, showing] : last_.targets) {
		const Entry &entry = *showing.placed->entry;
		const auto about = [&](std::string_view text) {
			return entry.location.describe(fmt::format("{}: {}", entry.name, text));
		};
		const std::string advice = advice_on(*plan_.glass.panel, showing.edit);
		if (!advice.empty() && advised_.insert(*entry.reading).second)
			log_line(Severity::warning, about(advice));

		Complaint &complaint = complaints_[*entry.reading];
		const bool unsuited = !showing.problem.empty();
		if (showing.holds && store_.readings()[*entry.reading].value &&
		    std::exchange(complaint.made, unsuited) != unsuited)
			complaint.log.log(unsuited ? Severity::warning : Severity::info,
					  about(unsuited ? showing.problem
							 : "the value suits its target again"));
	}
}

} // namespace seglcd::feed
