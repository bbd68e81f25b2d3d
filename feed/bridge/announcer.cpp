// SPDX-License-Identifier: MIT
#include "feed/bridge/announcer.h"

#include "lib/base/text.h"

#include <algorithm>

namespace seglcd::feed {
namespace {

using namespace std::chrono_literals;

/// Its default, whatever the discovery prefix.
constexpr const char *home_assistant_status = "homeassistant/status";
constexpr std::string_view prefix_key = "discovery_prefix=";

bool same_config(const Device &one, const Device &other)
{
	return one.model == other.model &&
	       std::ranges::equal(one.entities, other.entities,
				  [](const auto &a, const auto &b) { return a.first == b.first; });
}

} // namespace

Announcer::Announcer(sd_event *loop, const MqttConfig &config, MqttConnection &connection)
	: config_(config), connection_(connection), discovery_{config.discovery_prefix, config.base,
							       feed_id(machine_identity(), config)},
	  status_topic_(config.base + "/status"),
	  inventory_topic_(config.base + "/feed/" + discovery_.feed_id),
	  publish_again_(loop, [this] { publish(true); }),
	  repeat_empty_(loop, [this] { repeat_empty_states(); })
{
}

Announcer::~Announcer()
{
	if (subscribed_)
		connection_.publish(status_topic_, "offline", true);
}

void Announcer::on_connected()
{
	connection_.subscribe(status_topic_);
	connection_.subscribe(inventory_topic_);
	if (discovery_.prefix.empty())
		return;
	connection_.subscribe(home_assistant_status);
	if (const std::string other = discovery_.prefix + "/status"; other != home_assistant_status)
		connection_.subscribe(other);
}

void Announcer::on_subscribed()
{
	subscribed_ = true;
	publish(true);
}

void Announcer::on_message(const MqttMessage &message)
{
	if (message.topic == inventory_topic_ && message.replayed)
		read_inventory(message.payload);
	// The last will of an earlier run may come late.
	if (message.topic == status_topic_ && message.payload != "online" && !message.replayed)
		publish_again_.set_after(0s);
	if (message.topic == home_assistant_status ||
	    message.topic == discovery_.prefix + "/status")
		on_home_assistant(message);
}

void Announcer::on_home_assistant(const MqttMessage &message)
{
	if (discovery_.prefix.empty() || (message.replayed && subscribed_))
		return;
	home_assistant_offline_ = message.payload == "offline";
	if (message.payload == "online" && !message.replayed && !publish_again_.pending())
		publish_again_.set_after(random_wait(200ms, 3s));
}

void Announcer::set_devices(Devices devices, bool all)
{
	all_devices_ = all;
	publish(!std::exchange(devices_, std::move(devices)));
}

void Announcer::withdraw()
{
	for (const auto &[name, device] : std::exchange(published_, {}))
		delete_device(name, device);
	connection_.publish(inventory_topic_, "", true);
	connection_.publish(status_topic_, "", true);
	subscribed_ = false;
}

void Announcer::read_inventory(std::string_view payload)
{
	Discovery old{"", config_.base, discovery_.feed_id};
	for (const std::string_view line : split(payload, '\n')) {
		if (const auto path = parse_path(line))
			published_[path->display].entities.try_emplace(path->entity);
		else if (line.starts_with(prefix_key))
			old.prefix = line.substr(prefix_key.size());
	}
	if (!old.prefix.empty() && old.prefix != discovery_.prefix)
		for (const auto &[name, device] : published_)
			connection_.publish(old.topic(name), "", true);
}

Devices Announcer::devices_to_publish() const
{
	// Home Assistant keeps an entity whose deletion it does not see, so that waits for it.
	Devices devices = devices_.value_or(Devices{});
	for (const auto &[name, old] : published_) {
		if (devices.contains(name) && home_assistant_offline_) {
			devices[name].entities.insert(old.entities.begin(), old.entities.end());
		} else if (!devices.contains(name) && (home_assistant_offline_ || !all_devices_)) {
			devices[name] = old;
			devices[name].entities[{Entity::Kind::status}].state = "offline";
		}
	}
	return devices;
}

void Announcer::publish(bool everything)
{
	if (!subscribed_ || !devices_)
		return;
	Devices devices = devices_to_publish();
	for (const auto &[name, old] : published_)
		if (!devices.contains(name))
			delete_device(name, old);

	std::string inventory = std::string(prefix_key) + discovery_.prefix;
	for (const auto &[name, device] : devices) {
		publish_device(name, device, everything);
		for (const auto &[entity, detail] : device.entities)
			inventory += "\n" + to_path(name, entity);
	}
	published_ = std::move(devices);
	if (std::exchange(inventory_, inventory) != inventory || everything)
		connection_.publish(inventory_topic_, inventory, true);
	// Last, so that no state of an earlier run passes for a present one.
	if (everything)
		connection_.publish(status_topic_, "online", true);
}

void Announcer::publish_device(const std::string &name, const Device &device, bool everything)
{
	const Device &old = published_[name];
	std::vector<Entity> removed;
	for (const auto &[entity, detail] : old.entities)
		if (!device.entities.contains(entity))
			removed.push_back(entity);

	if (!discovery_.prefix.empty() && !device.model.empty() &&
	    (everything || !same_config(old, device))) {
		if (!removed.empty())
			connection_.publish(discovery_.topic(name),
					    discovery_.payload(name, device, removed), true);
		connection_.publish(discovery_.topic(name), discovery_.payload(name, device), true);
		repeat_empty_.set_after(2s);
	}
	for (const Entity &entity : removed)
		publish_state(name, entity, "");
	for (const auto &[entity, detail] : device.entities) {
		const auto before = old.entities.find(entity);
		if (detail.state && (everything || before == old.entities.end() ||
				     before->second.state != detail.state))
			publish_state(name, entity, *detail.state);
	}
}

void Announcer::delete_device(const std::string &name, const Device &device)
{
	if (!discovery_.prefix.empty())
		connection_.publish(discovery_.topic(name), "", true);
	for (const auto &[entity, detail] : device.entities)
		publish_state(name, entity, "");
}

/// A broker cannot retain these, and Home Assistant subscribes only once it has read the config.
void Announcer::repeat_empty_states()
{
	for (const auto &[name, device] : published_)
		for (const auto &[entity, detail] : device.entities)
			if (subscribed_ && detail.state == "")
				publish_state(name, entity, "");
}

void Announcer::publish_state(const std::string &name, const Entity &entity, std::string_view state)
{
	if (entity.kind != Entity::Kind::alert)
		connection_.publish(config_.base + "/" + to_path(name, entity), state, true);
}

} // namespace seglcd::feed
