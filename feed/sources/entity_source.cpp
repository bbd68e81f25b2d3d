// SPDX-License-Identifier: MIT
#include "feed/sources/blocking_source.h"
#include "feed/sources/source_kinds.h"
#include "feed/web/home_assistant.h"
#include "lib/base/text.h"

namespace seglcd::feed {
namespace {

struct EntityRead {
	std::shared_ptr<HomeAssistant> server;
	std::string entity;
	Duration timeout;
	std::optional<std::string> suggestion; ///< Sought once, since there are many names.

	Outcome operator()()
	{
		Outcome state = server->state_of(entity, timeout);
		if (state)
			return if_available(std::move(state.value));
		if (state.kind != Outcome::Kind::no_reading)
			return state;
		if (!suggestion)
			suggestion = server->suggest_nearest(entity, timeout);
		return Outcome::no_reading(state.problem + *suggestion);
	}
};

} // namespace

SourceSpec parse_entity_source(const TomlNode &table, const Services &services)
{
	const TomlNode &node = table.require("entity");
	const std::string entity = trim_lower(node.string());
	const std::vector<std::string_view> parts = split(entity, '.');
	if (parts.size() != 2 || parts[0].empty() || parts[1].empty() ||
	    entity.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_.") != std::string::npos)
		node.location.fail("{} is no entity's ID, such as \"sensor.garden_temperature\"; "
				   "see seglcd-feed --list",
				   quote(node.string()));
	const std::shared_ptr<HomeAssistant> server = services.home_assistant;
	if (!server)
		node.location.fail(
			"this entry needs a table [home_assistant] with its url and token_file");
	const std::string attribute(
		table.find("attribute") ? trim(table.require("attribute").string()) : "");

	const auto open = [=](const SourceContext &context) {
		return open_blocking(context, EntityRead{server, entity, web_timeout(context)});
	};
	return {.identity = server->url() + " " + entity,
		.open = open,
		.name = "entity = " + quote(entity) +
			(attribute.empty() ? "" : ", attribute = " + quote(attribute)),
		.decoder = entity_decoder(attribute),
		.times_out = true,
		.reopen_on_reload = true};
}

} // namespace seglcd::feed
