// SPDX-License-Identifier: MIT
#include "feed/display/layer_client.h"

#include <algorithm>
#include <unistd.h>

namespace seglcd::feed {
namespace {

using namespace std::chrono_literals;

constexpr int layer_priority = -10;
/// Not at once: the daemon may be stopping, and a call would have the bus start it again.
constexpr auto retry_delay = 1s;
constexpr auto keep_alive_interval = 12s;
constexpr std::uint32_t keep_alive_ms = 27'000;

/// In the Update that draws, so that no frame shows what is below the layer.
void clear_all(const Panel &panel, std::vector<Edit> &update)
{
	std::vector<std::string> names = panel.icon_names();
	for (const Field &field : panel.fields)
		names.push_back(field.spec.name);
	for (const auto &bar : panel.bars)
		names.push_back(bar.first);
	for (Edit &edit : update) {
		edit.clear = true;
		std::erase(names, edit.target);
	}
	for (const std::string &name : names)
		update.push_back({.target = name, .clear = true});
}

} // namespace

LayerClient::LayerClient(sd_event *loop, dbus::Client &client, std::string path,
			 std::function<void(bool)> ready)
	: client_(client), path_(std::move(path)), ready_(std::move(ready)),
	  retry_(loop, [this] { ready_(true); }), keep_alive_(loop, [this] { keep_alive(); })
{
}

LayerClient::~LayerClient()
{
	tell("Close", "");
}

void LayerClient::draw(const Panel &panel, Edits edits, const Now &now)
{
	if (edits == drawn_ && !has_leftovers_)
		return;
	std::vector<Edit> update = update_between(drawn_, edits, now);
	if (std::exchange(has_leftovers_, false))
		clear_all(panel, update);
	drawn_ = std::move(edits);
	for (auto &[target, edit] : drawn_)
		edit.clear = false;
	call_ = client_.call_async([this](const Error *error) { on_reply(error); }, layer_,
				   dbus::canvas_interface, "Update", dbus::to_items(update));
}

void LayerClient::set_perishable(bool perishable)
{
	if (std::exchange(perishable_, perishable) != perishable)
		keep_alive();
}

bool LayerClient::open()
{
	if (call_ || retry_.pending())
		return false;
	if (std::exchange(trusted_, true))
		return true;
	// Named after the process, since two feeds that shared a layer would keep each other's last
	// readings on the glass.
	call_ = client_.ask_async(
		[this](sd_bus_message *reply, const Error *error) {
			if (error)
				return on_reply(error);
			call_.reset();
			on_opened(reply);
		},
		path_, dbus::display_interface, "OpenLayer",
		fmt::format("seglcd-feed[{}]", ::getpid()), layer_priority, 0U);
	return false;
}

void LayerClient::on_opened(sd_bus_message *reply)
{
	const std::string layer = dbus::read<dbus::ObjectPath>(reply).text;
	const std::string owner = sd_bus_message_get_sender(reply);
	has_leftovers_ = layer == layer_ && owner == layer_owner_;
	// The glass may be another now, on which a name that was drawn means nothing.
	std::erase_if(drawn_, [&](const auto &edit) {
		return !has_leftovers_ || edit.first != dbus::backlight_target;
	});
	layer_ = layer;
	layer_owner_ = owner;
	if (!has_leftovers_) {
		layer_closed_ = client_.subscribe(
			dbus::manager_path, "InterfacesRemoved",
			[this](sd_bus_message * /*signal*/) {
				layer_.clear();
				trusted_ = false;
				retry_.set_after(retry_delay);
			},
			layer_);
		if (perishable_)
			keep_alive();
	}
	ready_(true);
}

void LayerClient::keep_alive()
{
	// A layer that cannot be drawn on holds old readings, and had better go.
	if (!failing_ || drawn_.empty())
		tell("KeepAlive", "u", perishable_ ? keep_alive_ms : 0);
	keep_alive_.set(perishable_ ? std::chrono::steady_clock::now() + keep_alive_interval
				    : never);
}

/// Waits for no reply. Only the daemon that made the layer gets it: the next may reuse the path.
template <typename... Args>
void LayerClient::tell(const char *member, const char *signature, Args... args)
{
	if (!layer_.empty())
		sd_bus_call_method_async(client_.bus(), nullptr, layer_owner_.c_str(),
					 layer_.c_str(), dbus::layer_interface, member, nullptr,
					 nullptr, signature, args...);
}

void LayerClient::on_reply(const Error *error)
{
	const std::string display = dbus::display_name(path_);
	if (error && !failing_)
		log_.log(Severity::warning,
			 fmt::format("cannot draw on {}: {}", display, error->what()));
	if (!error && failing_)
		log_.log(Severity::info, fmt::format("drawing on {} again", display));
	failing_ = error != nullptr;
	call_.reset();
	if (!error)
		return ready_(false);
	trusted_ = false;
	retry_.set_after(retry_delay);
}

} // namespace seglcd::feed
