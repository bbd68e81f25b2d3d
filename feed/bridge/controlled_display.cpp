// SPDX-License-Identifier: MIT
#include "feed/bridge/controlled_display.h"

#include "dbus/update_items.h"
#include "lib/render/canvas.h"
#include "lib/render/timing.h"

#include <algorithm>
#include <array>

namespace seglcd::feed {
namespace {

using std::chrono::milliseconds;
using Follow = dbus::DisplayProxy::Follow;

constexpr std::uint32_t tone_ms = 500;
/// The daemon gives one client no more layers than this.
constexpr std::size_t most_waiting_alerts = 32;

} // namespace

ControlledDisplay::ControlledDisplay(dbus::Client &client, const std::string &name,
				     bool follow_state, Callback changed, Refused refused)
	: proxy_(client, name, follow_state ? Follow::state : Follow::description,
		 std::move(changed)),
	  refused_(std::move(refused))
{
}

std::optional<Device> ControlledDisplay::describe() const
{
	if (!proxy_.available())
		return std::nullopt;
	return describe_device(*proxy_.operator->(), proxy_.panel(), feed_targets);
}

void ControlledDisplay::set(const Entity &entity, std::string_view payload)
{
	require_available();
	const Change change = parse_change(entity, payload, proxy_->contrast_max);
	if (const Edit *edit = std::get_if<Edit>(&change)) {
		const Target target = check_edit(proxy_.panel(), *edit).target;
		if (edit->clear && target.kind != Target::Kind::field)
			fail(Fault::invalid, "{} is not a field", quote(entity.name));
		if (is_drawn_by_feed(proxy_.panel(), feed_targets, target.elements))
			fail(Fault::denied, "a [[show]] fills {}", quote(entity.name));
	}
	enqueue(commands_, to_id(entity), [this, change] { send(change); });
}

void ControlledDisplay::show(const Alert &alert)
{
	require_available();
	check_edit(proxy_.panel(), {.text = alert.text});
	enqueue(alerts_, std::to_string(alert.priority), [this, alert] { send(alert); });
}

void ControlledDisplay::enqueue(Queue &queue, const std::string &key, Callback job)
{
	std::erase_if(queue.waiting, [&](const auto &other) { return other.first == key; });
	if (&queue == &alerts_ && queue.waiting.size() == most_waiting_alerts)
		fail(Fault::limit, "{} alerts are waiting already", most_waiting_alerts);
	queue.waiting.emplace_back(key, std::move(job));
	if (!queue.call)
		run(queue);
}

void ControlledDisplay::run(Queue &queue, const Error *last_error)
{
	if (last_error)
		refused_(last_error->what());
	for (queue.call.reset(); !queue.call && !queue.waiting.empty(); queue.waiting.pop_front()) {
		try {
			require_available();
			queue.waiting.front().second();
		} catch (const Error &error) {
			refused_(error.what());
		}
	}
}

template <typename... Args>
void ControlledDisplay::call(Queue &queue, const Args &...args)
{
	queue.call = proxy_.client().call_async(
		[this, &queue](const Error *error) { run(queue, error); }, args...);
}

void ControlledDisplay::send(const Change &change)
{
	if (const auto *setting = std::get_if<Setting>(&change))
		call(commands_, proxy_.path(), dbus::properties_interface, "Set",
		     std::string(dbus::display_interface), setting->property, setting->value);
	else
		call(commands_, proxy_.path(), dbus::canvas_interface, "Update",
		     dbus::to_items(std::array{std::get<Edit>(change)}));
}

void ControlledDisplay::send(const Alert &alert)
{
	// The daemon ends the layer, so an alert ends on time whatever becomes of the feed.
	const Edit edit{.text = alert.text, .blink = alert.blink_hz, .clear = true};
	const milliseconds pass =
		scroll_pass(measure(proxy_.panel(), edit).scroll_steps, proxy_->scroll_ms);
	const milliseconds length =
		alert.text.empty() ? milliseconds(1) : std::max(alert.length, pass);
	const auto draw = [this, alert, edit](sd_bus_message *layer, const Error *error) {
		if (error || alert.text.empty())
			return run(alerts_, error);
		call(alerts_, dbus::read<dbus::ObjectPath>(layer).text, dbus::canvas_interface,
		     "Update", dbus::to_items(std::array{edit}));
		if (alert.tone_hz != 0 && proxy_->can("tone"))
			call(tones_, proxy_.path(), dbus::display_interface, "Tone", alert.tone_hz,
			     tone_ms);
	};
	alerts_.call =
		proxy_.client().ask_async(draw, proxy_.path(), dbus::display_interface, "OpenLayer",
					  fmt::format("alert {}", alert.priority), alert.priority,
					  static_cast<unsigned>(length.count()));
}

void ControlledDisplay::require_available() const
{
	if (!proxy_.available())
		throw Error(Fault::failed,
			    pending() ? "seglcdd has yet to answer" : proxy_->problem);
}

} // namespace seglcd::feed
