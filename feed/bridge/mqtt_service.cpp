// SPDX-License-Identifier: MIT
#include "feed/bridge/mqtt_service.h"

#include "feed/bridge/control.h"
#include "lib/service/log.h"

namespace seglcd::feed {

/// A broker that restarts is back sooner, and the glass need not show it.
constexpr std::chrono::seconds longest_outage{30};
/// The time that a publisher has to connect again, after the feed has.
constexpr std::chrono::seconds time_to_confirm{15};

MqttService::MqttService(sd_event *loop, MqttConfig config, dbus::Client *client,
			 const MqttService *previous)
	: config_(std::move(config)), once_(client == nullptr),
	  name_(fmt::format("the broker {} port {}", config_.host, config_.port)),
	  connection_(new MqttConnection(
		  loop, config_,
		  {[this] { on_connected(); },
		   [this] {
			   if (config_.control)
				   control_->announcer->on_subscribed();
		   },
		   [this](const MqttMessage &message) { on_message(message); },
		   [this](const std::string &why, Instant since) { on_lost(why, since); }})),
	  subscriptions_(*connection_),
	  gone_(loop,
		[this] {
			subscriptions_.on_gone(fmt::format("{} has been gone for {}", name_,
							   format_duration(longest_outage)));
		}),
	  unconfirmed_(loop, [this] { subscriptions_.end_unconfirmed(); })
{
	if (previous && previous->name_ == name_) {
		subscriptions_.inherit(previous->subscriptions_);
		gone_.set(previous->gone_.deadline());
	}
	// A look at the values must not leave a last will for the feed that runs.
	config_.control = config_.control && !once_;
	if (!once_ && (config_.control || !config_.alert_topic.empty()))
		control_ = std::make_unique<Control>(loop, config_, *client, *connection_);
}

MqttService::~MqttService() = default;

void MqttService::set_feed_targets(
	std::vector<std::pair<std::string, std::string>> display_and_target)
{
	subscriptions_.forget_unused();
	if (control_)
		control_->set_feed_targets(std::move(display_and_target));
}

void MqttService::retire(const MqttConfig *next)
{
	// The next service will not find this one's inventory.
	if (config_.control && (!next || !next->control || next->base != config_.base ||
				next->base_is_default != config_.base_is_default))
		control_->announcer->withdraw();
}

void MqttService::on_connected()
{
	if (!unconfirmed_.pending())
		unconfirmed_.set(std::min(gone_.deadline(),
					  std::chrono::steady_clock::now() + time_to_confirm));
	gone_.set(never);
	logged_causes_.clear();
	if (!once_)
		log_.log(Severity::info, "mqtt: connected to " + name_);
	subscriptions_.on_connected();
	if (control_)
		control_->on_connected();
}

void MqttService::on_message(const MqttMessage &message)
{
	subscriptions_.on_message(message, std::chrono::steady_clock::now());
	if (control_)
		control_->on_message(message);
}

void MqttService::on_lost(const std::string &why, Instant since)
{
	const std::string line = fmt::format("no connection to {}: {}", name_, why);
	if (once_)
		return subscriptions_.on_gone(line);
	if (config_.control)
		control_->announcer->on_lost();
	if (logged_causes_.empty())
		gone_.set(std::min(gone_.deadline(), since + longest_outage));
	if (logged_causes_.insert(why).second)
		log_.log(Severity::warning, "mqtt: " + line);
}

} // namespace seglcd::feed
