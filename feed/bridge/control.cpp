// SPDX-License-Identifier: MIT
#include "feed/bridge/control.h"

#include "lib/service/log.h"

#include <algorithm>

namespace seglcd::feed {
namespace {

using namespace std::chrono_literals;

constexpr unsigned warnings_per_minute = 10;
constexpr std::size_t most_early_commands = 16;

/// What a topic commands, if it is BASE/DISPLAY/alert or ends in /set.
std::optional<EntityPath> command_path(std::string_view topic, const std::string &base)
{
	constexpr std::string_view set = "/set";
	if (!topic.starts_with(base) || !topic.substr(base.size()).starts_with('/'))
		return std::nullopt;
	topic.remove_prefix(base.size() + 1);
	// The state of a field that is called "set" is no command.
	if (auto path = parse_path(topic))
		return path->entity.kind == Entity::Kind::alert ? path : std::nullopt;
	auto path = topic.ends_with(set) ? parse_path(topic.substr(0, topic.size() - set.size()))
					 : std::nullopt;
	return path && path->entity.kind != Entity::Kind::alert ? path : std::nullopt;
}

} // namespace

Control::Control(sd_event *loop, const MqttConfig &config, dbus::Client &client,
		 MqttConnection &connection)
	: announcer(config.control ? std::make_unique<Announcer>(loop, config, connection)
				   : nullptr),
	  config_(config), client_(client), connection_(connection),
	  greeting_topic_(config.base + "/feed"), announce_(loop, [this] { announce(); }),
	  daemon_signal_(client.subscribe_to_daemon([this](bool running) {
		  if (running)
			  list_displays();
	  })),
	  manager_signal_(
		  client.subscribe(dbus::manager_path, "PropertiesChanged",
				   [this](sd_bus_message * /*signal*/) { list_displays(); }))
{
	list_displays();
}

void Control::set_feed_targets(std::vector<std::pair<std::string, std::string>> targets)
{
	feed_targets_ = std::move(targets);
	assign_feed_targets();
}

void Control::on_connected()
{
	if (!config_.alert_topic.empty())
		connection_.subscribe(config_.alert_topic);
	if (!config_.control)
		return;
	// First, so that its topics are replayed before the last subscription is answered.
	announcer->on_connected();
	for (const char *filter : {"/+/alert", "/+/+/set", "/+/+/+/set", "/feed"})
		connection_.subscribe(config_.base + filter);
	connection_.publish(greeting_topic_, "hello " + connection_.client_id(), false);
}

void Control::on_message(const MqttMessage &message)
{
	if (announcer)
		announcer->on_message(message);
	if (config_.control && message.topic == greeting_topic_ && !message.replayed)
		return on_other_feed(message.payload);
	const bool for_all = message.topic == config_.alert_topic;
	const auto path = config_.control && !for_all ? command_path(message.topic, config_.base)
						      : std::nullopt;
	if (!for_all && !path)
		return;
	if (learning_displays() && !message.replayed &&
	    early_commands_.size() < most_early_commands) {
		early_commands_.emplace_back(message.topic, message.payload);
		return;
	}
	try {
		obey(message, path);
	} catch (const Error &error) {
		warn(fmt::format("ignoring {}: {}", quote(message.topic), error.what()));
	}
}

/// Without a path, it is an alert for every display.
void Control::obey(const MqttMessage &message, const std::optional<EntityPath> &path)
{
	if (message.replayed)
		fail(Fault::invalid, "it is retained, and so may be old");
	if (!listed_)
		fail(Fault::failed, "seglcdd is not running, or has yet to answer");
	if (!path) {
		const Alert alert = parse_alert(message.payload);
		for (auto &[name, display] : displays_) {
			try {
				if (display.has_field())
					display.show(alert);
			} catch (const Error &error) {
				warn(fmt::format("no alert on {}: {}", quote(name), error.what()));
			}
		}
		return;
	}

	const auto found = displays_.find(path->display);
	if (found == displays_.end()) {
		std::vector<std::string> names;
		for (const auto &[name, display] : displays_)
			names.push_back(name);
		fail(Fault::invalid, "there is no display {}{}", quote(path->display),
		     suggest(path->display, names));
	}
	if (path->entity.kind == Entity::Kind::alert)
		found->second.show(parse_alert(message.payload));
	else
		found->second.set(path->entity, message.payload);
}

/// Each feed says hello as it connects, and one that is there already answers, so both know.
void Control::on_other_feed(std::string_view greeting)
{
	if (greeting.empty() || greeting.ends_with(connection_.client_id()))
		return;
	warn(fmt::format("another seglcd-feed uses the topic {}; give each its own, with topic in "
			 "[mqtt] or by its host name",
			 quote(config_.base)));
	if (greeting.starts_with("hello"))
		connection_.publish(greeting_topic_, "here " + connection_.client_id(), false);
}

void Control::list_displays()
{
	const auto get = [this](const std::string &name, const dbus::Client::AnswerHandler &done) {
		return client_.ask_async(done, dbus::manager_path, dbus::properties_interface,
					 "Get", std::string(dbus::manager_interface), name);
	};
	default_call_ =
		get("DefaultDisplay", [this](sd_bus_message *reply, const Error * /*error*/) {
			if (reply)
				default_display_ = dbus::display_name(
					dbus::read_boxed<dbus::ObjectPath>(reply).text);
		});
	list_call_ = get("Displays", std::bind_front(&Control::take_displays, this));
}

void Control::take_displays(sd_bus_message *reply, const Error *error)
{
	list_call_.reset();
	if (error) {
		announce();
		if (dynamic_cast<const dbus::NoAnswer *>(error))
			list_displays();
		return warn(error->what());
	}
	std::vector<std::string> names;
	for (const auto &path : dbus::read_boxed<std::vector<dbus::ObjectPath>>(reply))
		names.push_back(dbus::display_name(path.text));
	listed_ = true;
	std::erase_if(displays_, [&](const auto &entry) {
		return std::ranges::count(names, entry.first) == 0;
	});
	for (const std::string &name : names)
		displays_.try_emplace(
			name, client_, name, config_.control, [this] { announce_.set_after(0s); },
			[this, name](const std::string &why) {
				warn(fmt::format("a command for {} failed: {}", quote(name), why));
			});
	assign_feed_targets();
}

void Control::assign_feed_targets()
{
	for (auto &[name, display] : displays_) {
		display.feed_targets.clear();
		for (const auto &[owner, target] : feed_targets_)
			if ((owner.empty() ? default_display_ : owner) == name)
				display.feed_targets.push_back(target);
	}
	announce_.set_after(0s);
}

bool Control::learning_displays() const
{
	return list_call_ || std::ranges::any_of(displays_, [](const auto &entry) {
		       return entry.second.pending();
	       });
}

void Control::announce()
{
	if (!learning_displays()) {
		// The feed says that it is online only once it knows what to say of each display.
		announced_ = true;
		for (const auto &[topic, payload] : std::exchange(early_commands_, {}))
			on_message({topic, payload});
	}
	if (!announcer || !announced_)
		return;
	Devices devices;
	for (const auto &[name, display] : displays_)
		if (auto device = display.describe())
			devices.emplace(name, std::move(*device));
	const bool all = listed_ && devices.size() == displays_.size();
	announcer->set_devices(std::move(devices), all);
}

void Control::warn(const std::string &line)
{
	if (const Instant now = std::chrono::steady_clock::now();
	    warnings_ == 0 || now - warnings_since_ >= 1min) {
		warnings_since_ = now;
		warnings_ = 0;
	}
	if (warnings_ == warnings_per_minute)
		return;
	log(Severity::warning, "mqtt: {}{}", line,
	    ++warnings_ == warnings_per_minute ? " (no more of these are logged this minute)" : "");
}

} // namespace seglcd::feed
