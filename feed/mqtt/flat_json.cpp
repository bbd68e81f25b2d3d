// SPDX-License-Identifier: MIT
#include "feed/mqtt/flat_json.h"

#include "lib/base/error.h"
#include "lib/base/text.h"

#include <nlohmann/json.hpp>

namespace seglcd::feed {

std::map<std::string, std::string> parse_flat_json(std::string_view document, bool any_type)
{
	using nlohmann::json;
	const json object = json::parse(document, nullptr, false);
	if (!object.is_object())
		fail(Fault::invalid, "{} is not valid JSON", quote(document));
	std::map<std::string, std::string> members;
	for (const auto &[key, value] : object.get_ref<const json::object_t &>()) {
		if (value.is_string())
			members[key] = value.get_ref<const std::string &>();
		else if (value.is_number())
			members[key] = fmt::format("{}", value.get<double>());
		else if (!any_type)
			fail(Fault::invalid, "{} takes a string or a number", quote(key));
		else if (value.is_primitive())
			members[key] = value.dump();
	}
	return members;
}

} // namespace seglcd::feed
