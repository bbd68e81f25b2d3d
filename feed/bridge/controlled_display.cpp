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
	Change change = parse_change(entity, payload, proxy_->contrast_max);
	if (const Edit *edit = std::get_if<Edit>(&change)) {
		const Target target = check_edit(proxy_.panel(), *edit).target;
		if (edit->clear && target.kind != Target::Kind::field)
			fail(Fault::invalid, "{} is not a field", quote(entity.name));
		if (is_drawn_by_feed(proxy_.panel(), feed_targets, target.elements))
			fail(Fault::denied, "a [[show]] fills {}", quote(entity.name));
	}
	std::erase_if(commands_.waiting, [&](const auto &other) { return other.first == entity; });
	commands_.waiting.emplace_back(entity, std::move(change));
	run(commands_);
}

void ControlledDisplay::show(Alert alert)
{
	require_available();
	check_edit(proxy_.panel(), {.text = alert.text});
	std::erase_if(alerts_.waiting,
		      [&](const Alert &other) { return other.priority == alert.priority; });
	if (alerts_.waiting.size() == most_waiting_alerts)
		fail(Fault::limit, "{} alerts are waiting already", most_waiting_alerts);
	alerts_.waiting.push_back(std::move(alert));
	run(alerts_);
}

template <typename Item>
void ControlledDisplay::run(Queue<Item> &queue)
{
	while (!queue.call && !queue.waiting.empty()) {
		const Item item = std::move(queue.waiting.front());
		queue.waiting.pop_front();
		try {
			require_available();
			send(item);
		} catch (const Error &error) {
			refused_(error.what());
		}
	}
}

template <typename Item>
dbus::Client::ReplyHandler ControlledDisplay::then_run(Queue<Item> &queue)
{
	return [this, &queue](const Error *error) {
		if (error)
			refused_(error->what());
		queue.call.reset();
		run(queue);
	};
}

void ControlledDisplay::send(const std::pair<Entity, Change> &command)
{
	dbus::Client &client = proxy_.client();
	if (const auto *setting = std::get_if<Setting>(&command.second))
		commands_.call = client.call_async(
			then_run(commands_), proxy_.path(), dbus::properties_interface, "Set",
			std::string(dbus::display_interface), setting->property, setting->value);
	else
		commands_.call = client.call_async(
			then_run(commands_), proxy_.path(), dbus::canvas_interface, "Update",
			dbus::to_items(std::array{std::get<Edit>(command.second)}));
}

void ControlledDisplay::send(const Alert &alert)
{
	// The daemon ends the layer, so an alert ends on time whatever becomes of the feed.
	const Edit edit{.text = alert.text, .blink = alert.blink_hz, .clear = true};
	const milliseconds pass =
		scroll_pass(measure(proxy_.panel(), edit).scroll_steps, proxy_->scroll_ms);
	const milliseconds length =
		alert.text.empty() ? milliseconds(1) : std::max(alert.length, pass);
	const std::string layer = proxy_.open_layer(fmt::format("alert {}", alert.priority),
						    alert.priority, length.count());
	if (alert.text.empty())
		return;

	dbus::Client &client = proxy_.client();
	alerts_.call = client.call_async(then_run(alerts_), layer, dbus::canvas_interface, "Update",
					 dbus::to_items(std::array{edit}));
	if (alert.tone_hz != 0 && proxy_->can("tone"))
		tone_ = client.call_async(
			[this](const Error *error) {
				if (error)
					refused_(error->what());
			},
			proxy_.path(), dbus::display_interface, "Tone", alert.tone_hz, tone_ms);
}

void ControlledDisplay::require_available() const
{
	if (!proxy_.available())
		throw Error(Fault::failed, proxy_->problem);
}

} // namespace seglcd::feed
