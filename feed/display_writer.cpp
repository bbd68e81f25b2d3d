// SPDX-License-Identifier: MIT
#include "feed/display_writer.h"

#include "dbus/update_items.h"

#include <algorithm>
#include <unistd.h>
#include <utility>

namespace seglcd::feed {
namespace {

using namespace std::chrono_literals;

constexpr int layer_priority = -10;
/// How long a change waits for reads that began with it, so that all go in one Update.
constexpr auto quick_read = 50ms;
constexpr auto retry_delay = 1s;

} // namespace

void log_about(const Show &show, Severity severity, std::string_view text)
{
	log_line(severity, show.location.describe(fmt::format("{}: {}", show.name, text)));
}

DisplayWriter::Deferred::Deferred(sd_event *loop, Callback callback)
	: EventSource(std::move(callback))
{
	sd_event_source *source = nullptr;
	check_errno(sd_event_add_defer(loop, &source, dispatch<>, static_cast<EventSource *>(this)),
		    "defer a call");
	source_.reset(source);
	sd_event_source_set_enabled(source, SD_EVENT_OFF);
}

DisplayWriter::DisplayWriter(sd_event *loop, dbus::Client &client, std::string path)
	: client_(client), path_(std::move(path)), timer_(loop, [this] { redraw(); }),
	  soon_(loop, [this] { redraw(); })
{
}

DisplayWriter::~DisplayWriter()
{
	if (!layer_.empty())
		tell_layer(dbus::layer_interface, "Close");
}

void DisplayWriter::assign(const dbus::DisplayProxy &display,
			   const std::vector<const Entry *> &entries)
{
	// What was drawn for another glass may have names that mean something else now.
	if (&display != display_ || display.generation() != generation_)
		stale_ = true;
	display_ = &display;
	generation_ = display.generation();

	const std::map<std::string, Rota> old = std::exchange(rotas_, {});
	for (const Entry *entry : entries) {
		Rota &rota = rotas_[check_show(display.panel(), entry->show())];
		rota.entries.push_back(entry);
		rota.toml += entry->show().toml + "\n";
	}
	const bool same = std::ranges::equal(rotas_, old, [](const auto &a, const auto &b) {
		return a.first == b.first && a.second.toml == b.second.toml;
	});
	if (same)
		for (auto &[target, rota] : rotas_)
			rota.turn = old.at(target).turn;
	else
		unsuited_.clear();
	due_ = true;
	if (!retrying_)
		soon_.schedule();
}

void DisplayWriter::on_report(const Entry &entry, bool changed)
{
	for (const auto &[target, rota] : rotas_)
		if (changed && rota.entries[rota.turn ? rota.turn->index : 0] == &entry)
			due_ = true;
	if (due_ && !retrying_)
		soon_.schedule();
}

void DisplayWriter::redraw()
{
	due_ = true;
	retrying_ = false;
	const Now now = Now::read();
	if (update_)
		return;
	if (const Instant end = quick_reads_end(now.steady); end > now.steady)
		return timer_.set(end);

	due_ = false;
	try {
		Instant until = never;
		send(step_targets(now, until));
		timer_.set(until);
	} catch (const Error &error) {
		on_reply(&error);
	}
}

/// Reads that begin during the wait do not lengthen it.
Instant DisplayWriter::quick_reads_end(Instant now)
{
	waiting_since_ = std::min(waiting_since_, now);
	for (const auto &[target, rota] : rotas_)
		for (const Entry *entry : rota.entries)
			if (const Instant poll = entry->awaited_poll();
			    poll <= waiting_since_ && poll + quick_read > now)
				return poll + quick_read;
	waiting_since_ = never;
	return now;
}

std::map<std::string, Edit> DisplayWriter::step_targets(const Now &now, Instant &until)
{
	const Glass glass{display_->panel(), (*display_)->scroll_ms};
	std::map<std::string, Edit> edits;
	std::vector<std::string> icons;
	for (auto &[target, rota] : rotas_) {
		std::vector<Candidate> candidates;
		for (const Entry *entry : rota.entries)
			candidates.push_back({entry->show(), entry->reading()});
		Step step =
			take_turns(glass, candidates, rota.turn.value_or(Turn{now.steady}), now);

		const Entry *entry = rota.entries[step.turn.index];
		if (!step.trouble.empty() && unsuited_.insert(entry).second)
			log_about(entry->show(), Severity::warning, step.trouble);
		if (step.trouble.empty() && entry->reading() && unsuited_.erase(entry) > 0)
			log_about(entry->show(), Severity::info,
				  "the value suits its target again");

		// Clearing makes text scroll from its start, even if the last turn had the same.
		step.edit.clear =
			step.scrolls && (!rota.turn || rota.turn->start != step.turn.start ||
					 rota.turn->pass_end != step.turn.pass_end);
		step.edit.target = target;
		edits[target] = step.edit;
		icons.insert(icons.end(), entry->show().icons.begin(), entry->show().icons.end());
		rota.turn = step.turn;
		until = std::min(until, step.until);
	}
	for (const std::string &icon : icons)
		edits[icon] = {.target = icon, .on = true};
	return edits;
}

void DisplayWriter::send(std::map<std::string, Edit> edits)
{
	if (stale_) {
		// Named after the process, since two feeds that shared a layer would keep each
		// other's last readings on the glass.
		const std::string name = fmt::format("seglcd-feed[{}]", ::getpid());
		const dbus::Message reply = client_.call(path_, dbus::display_interface,
							 "OpenLayer", name, layer_priority, 0U);
		const std::string layer = dbus::read<dbus::ObjectPath>(reply.get()).text;
		layer_owner_ = sd_bus_message_get_sender(reply.get());
		if (std::exchange(layer_, layer) == layer)
			tell_layer(dbus::canvas_interface, "Clear");
		layer_closed_ = client_.subscribe(
			dbus::manager_path, "InterfacesRemoved",
			[this](sd_bus_message * /*signal*/) { retry_later(); }, layer_);
		drawn_.clear();
		stale_ = false;
	}
	if (edits == drawn_)
		return;

	// All targets go each time, since new content puts out the icons inside its field.
	std::vector<Edit> list;
	for (auto &[target, edit] : edits) {
		list.push_back(edit);
		edit.clear = false;
	}
	for (const auto &[target, edit] : drawn_)
		if (!edits.contains(target))
			list.push_back({.target = target, .clear = true});
	drawn_ = std::move(edits);
	update_ = client_.call_async([this](const Error *error) { on_reply(error); }, layer_,
				     dbus::canvas_interface, "Update", dbus::to_items(list));
}

/// Waits for no reply. Only the daemon that made the layer gets it: the next may reuse the path.
void DisplayWriter::tell_layer(const char *interface, const char *member)
{
	sd_bus_call_method_async(client_.bus(), nullptr, layer_owner_.c_str(), layer_.c_str(),
				 interface, member, nullptr, nullptr, "");
}

void DisplayWriter::on_reply(const Error *error)
{
	if (error && !std::exchange(failing_, true))
		log(Severity::warning, "cannot draw on {}: {}", dbus::display_name(path_),
		    error->what());
	if (!error && std::exchange(failing_, false))
		log(Severity::info, "drawing on {} again", dbus::display_name(path_));

	if (error)
		retry_later();
	else if (due_ && !retrying_)
		soon_.schedule();
	update_.reset();
}

/// Not at once: the daemon may be stopping, and a call would have the bus start it again.
void DisplayWriter::retry_later()
{
	stale_ = true;
	retrying_ = true;
	timer_.set_after(retry_delay);
}

} // namespace seglcd::feed
