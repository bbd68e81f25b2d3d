// SPDX-License-Identifier: MIT
#include "feed/mqtt/mqtt_config.h"

#include "lib/base/file.h"
#include "lib/base/text.h"

#include <algorithm>
#include <mosquitto.h>
#include <sys/utsname.h>

namespace seglcd::feed {
namespace {

constexpr unsigned tls_port = 8883;

std::string host_of(const TomlNode &node)
{
	std::string_view host = trim(node.string());
	if (host.starts_with('[') && host.ends_with(']'))
		host = host.substr(1, host.size() - 2);
	// The value is not quoted, since a URL may hold a password.
	if (host.empty() || host.find_first_of("/@ ") != std::string_view::npos ||
	    std::ranges::count(host, ':') == 1 || printable(host) != host)
		node.location.fail(
			"host takes a name or an address alone, such as "
			"\"broker.example\"; port, username and tls have their own keys");
	return std::string(host);
}

/// A relative one starts at the config.
std::string path_of(const TomlNode &node)
{
	const std::string path(trim(node.string()));
	if (path.empty())
		node.location.fail("{} is empty", node.key);
	return path.starts_with('/') || !node.location.file
		       ? path
		       : directory_of(*node.location.file) + "/" + path;
}

std::string prefix_of(const TomlNode &node)
{
	std::string topic = topic_of(node);
	topic.erase(topic.find_last_not_of('/') + 1);
	if (topic.empty())
		node.location.fail("{} needs a name besides the slash", node.key);
	return topic;
}

std::string default_base()
{
	utsname system{};
	::uname(&system);
	return "seglcd/" + to_level(system.nodename);
}

void read_connection(const TomlNode &table, MqttConfig &config)
{
	if (const TomlNode *host = table.find("host"))
		config.host = host_of(*host);
	if (const TomlNode *username = table.find("username"))
		config.username = username->string();
	if (const TomlNode *file = table.find("password_file")) {
		if (config.username.empty())
			file->location.fail("password_file needs a username");
		config.password_file = path_of(*file);
	}

	const TomlNode *tls = table.find("tls");
	const TomlNode *ca_file = table.find("ca_file");
	config.tls = tls ? tls->boolean() : ca_file != nullptr;
	if (ca_file && !config.tls)
		ca_file->location.fail("ca_file is of no use with tls = false");
	if (ca_file)
		config.ca_file = path_of(*ca_file);

	if (const TomlNode *port = table.find("port"))
		config.port = port->number(1, UINT16_MAX);
	else if (config.tls)
		config.port = tls_port;
}

void read_control(const TomlNode &table, MqttConfig &config)
{
	const TomlNode *topic = table.find("topic");
	config.base = topic ? prefix_of(*topic) : default_base();
	config.base_is_default = !topic;

	const TomlNode *announce = table.find("home_assistant");
	const bool home_assistant = announce && announce->boolean();
	const TomlNode *prefix = table.find("discovery_prefix");
	config.discovery_prefix = prefix ? prefix_of(*prefix) : "homeassistant";
	if (!home_assistant)
		config.discovery_prefix.clear();

	const TomlNode *control = table.find("control");
	config.control = control ? control->boolean() : home_assistant;
	if (control && home_assistant && !config.control)
		control->location.fail("home_assistant = true needs control; remove this line");

	if (const TomlNode *alerts = table.find("alert_topic"))
		config.alert_topic = alerts->string().empty() ? "" : topic_of(*alerts);
	else if (config.control)
		config.alert_topic = "seglcd/all/alert";
}

} // namespace

bool valid_in_topic(std::string_view text)
{
	return mosquitto_validate_utf8(text.data(), static_cast<int>(text.size())) ==
	       MOSQ_ERR_SUCCESS;
}

std::string to_level(std::string_view name)
{
	const bool valid = valid_in_topic(name);
	std::string level;
	for (const char byte : name) {
		if (valid && std::string_view("/+#% ").find(byte) == std::string_view::npos)
			level += byte;
		else
			level += fmt::format("%{:02X}", static_cast<unsigned char>(byte));
	}
	return level;
}

std::string topic_of(const TomlNode &node)
{
	// It leaves room for what the feed appends.
	constexpr std::size_t longest = 1024;
	std::string topic(trim(node.string()));
	if (topic.find_first_of("+#") != std::string::npos)
		node.location.fail(
			"{} is {}, but must name one topic, without the wildcards + and #",
			node.key, quote(topic));
	if (topic.empty() || topic.size() > longest || !valid_in_topic(topic))
		node.location.fail("{} is {}, but a topic is 1 to {} bytes of printable text",
				   node.key, quote(topic), longest);
	return topic;
}

MqttConfig parse_mqtt_config(const TomlNode &table)
{
	if (const TomlNode *password = table.find("password"))
		password->location.fail("anyone may read this file; put the password in a file of "
					"its own, and name that with password_file");
	table.allow({"host", "port", "username", "password_file", "tls", "ca_file", "topic",
		     "control", "home_assistant", "discovery_prefix", "alert_topic"});
	MqttConfig config;
	read_connection(table, config);
	read_control(table, config);
	return config;
}

} // namespace seglcd::feed
