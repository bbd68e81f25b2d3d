// SPDX-License-Identifier: MIT
// The JSON is formatted here, since nlohmann-json would take too much of the compiler's memory.
#include "feed/bridge/discovery.h"

#include "lib/base/file.h"
#include "lib/base/text.h"

#include <systemd/sd-id128.h>

namespace seglcd::feed {
namespace {

using Kind = Entity::Kind;

/// In the order of Entity::Kind. A field, bar or icon goes by its own name.
constexpr struct {
	const char *platform;
	const char *name;
	const char *options;
} components[] = {
	// A longer state would be refused.
	{"text", nullptr, R"(,"value_template":"{{ value[:255] }}")"},
	{"number", nullptr, R"(,"min":0,"max":100,"unit_of_measurement":"%")"},
	{"switch", nullptr, ""},
	{"switch", "Power", ""},
	{"switch", "Backlight", ""},
	{"number", "Contrast", R"(,"min":0,"entity_category":"config")"},
	{"select", "Blink", R"(,"options":["off","0.5","1","2"])"},
	{"notify", "Alert", ""},
	{"binary_sensor", "Problem",
	 R"(,"device_class":"problem","entity_category":"diagnostic")"
	 R"(,"payload_on":"offline","payload_off":"online")"},
};

std::string json_string(std::string_view text)
{
	std::string json = "\"";
	for (const char byte : text) {
		if (const auto code = static_cast<unsigned char>(byte);
		    code < ' ' || byte == '"' || byte == '\\')
			json += fmt::format("\\u{:04x}", code);
		else
			json += byte;
	}
	return json + '"';
}

std::string device_id(const std::string &feed_id, const std::string &display)
{
	return fmt::format("seglcd-{}-{}", feed_id, to_id(display));
}

/// What follows `platform` in a component.
std::string options_of(const Discovery &discovery, const std::string &display, const Device &device,
		       const Entity &entity)
{
	const auto &row = components[static_cast<int>(entity.kind)];
	const std::string topic = discovery.base + "/" + to_path(display, entity);
	std::string json = fmt::format(R"(,"unique_id":"{}-{}","name":{},"{}_topic":{}{})",
				       device_id(discovery.feed_id, display), to_id(entity),
				       json_string(row.name ? row.name : entity.name),
				       entity.kind == Kind::alert ? "command" : "state",
				       json_string(topic), row.options);
	// The problem sensor has to stay available while the hardware is not.
	if (entity.kind == Kind::status)
		json += fmt::format(R"(,"availability":[{{"topic":{}}}])",
				    json_string(discovery.base + "/status"));
	else if (entity.kind != Kind::alert)
		json += R"(,"command_topic":)" + json_string(topic + "/set");
	if (entity.kind == Kind::contrast)
		json += fmt::format(R"(,"max":{})", device.contrast_max);
	if (!device.entities.at(entity).enabled)
		json += R"(,"enabled_by_default":false)";
	return json;
}

std::string component(const Entity &entity, const std::string &options)
{
	return fmt::format(R"("{}":{{"platform":"{}"{}}})", to_id(entity),
			   components[static_cast<int>(entity.kind)].platform, options);
}

} // namespace

std::string machine_identity()
{
	// Derived from the machine ID, which itself must stay off the network.
	const sd_id128_t application = {.bytes = {0x6b, 0x1d, 0x52, 0xe0, 0x93, 0x4c, 0x47, 0x0a,
						  0xb5, 0x7e, 0x21, 0xc8, 0x0f, 0xd6, 0x39, 0xa4}};
	sd_id128_t id{};
	char text[SD_ID128_STRING_MAX] = "";
	if (sd_id128_get_machine_app_specific(application, &id) >= 0)
		sd_id128_to_string(id, text);
	try {
		return text + read_file("/sys/firmware/devicetree/base/serial-number");
	} catch (const Error &) {
		return text;
	}
}

std::string feed_id(const std::string &machine, const MqttConfig &config)
{
	const bool with_base = !config.base_is_default || machine.empty();
	// 64-bit FNV-1a. Users' entities hang on it, so it must never change.
	std::uint64_t hash = 0xcbf29ce484222325;
	for (const char byte : machine + (with_base ? config.base : ""))
		hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001b3;
	return fmt::format("{:016x}", hash);
}

std::string Discovery::topic(const std::string &display) const
{
	return fmt::format("{}/device/{}/config", prefix, device_id(feed_id, display));
}

std::string Discovery::payload(const std::string &display, const Device &device,
			       const std::vector<Entity> &removed) const
{
	std::vector<std::string> members;
	members.reserve(device.entities.size() + removed.size());
	for (const auto &[entity, detail] : device.entities)
		members.push_back(component(entity, options_of(*this, display, device, entity)));
	for (const Entity &entity : removed)
		members.push_back(component(entity, ""));
	return fmt::format(
		R"({{"device":{{"identifiers":["{}"],"name":{},"model":{},"sw_version":"{}"}},)"
		R"("origin":{{"name":"seglcd-feed"}},"availability_mode":"all",)"
		R"("availability":[{{"topic":{}}},{{"topic":{}}}],"components":{{{}}}}})",
		device_id(feed_id, display),
		json_string(base.substr(base.rfind('/') + 1) + " " + display),
		json_string(device.model), SEGLCD_VERSION, json_string(base + "/status"),
		json_string(base + "/" + to_path(display, {Kind::status})), join(members, ","));
}

} // namespace seglcd::feed
