// SPDX-License-Identifier: MIT
#include "feed/readings/json_path.h"

#include "lib/base/error.h"
#include "lib/base/text.h"

namespace seglcd::feed {
namespace {

JsonPath parse_pointer(std::string_view pointer)
{
	JsonPath steps;
	for (std::size_t at = 0; at < pointer.size(); at++) {
		const std::string_view escape = pointer.substr(at, 2);
		if (pointer[at] == '/')
			steps.emplace_back();
		else if (pointer[at] != '~')
			steps.back() += pointer[at];
		else if (escape == "~0" || escape == "~1")
			steps.back() += pointer[++at] == '0' ? '~' : '/';
		else
			fail(Fault::invalid,
			     "{} is no JSON Pointer; write ~ as ~0, and / in a key as ~1",
			     quote(pointer));
	}
	return steps;
}

} // namespace

JsonPath parse_json_path(std::string_view path)
{
	if (path.starts_with('/'))
		return parse_pointer(path);

	const auto refuse = [&] {
		fail(Fault::invalid,
		     "{} is no JSON path; write one such as \"ENERGY.Power[1]\" or \"/a.b/0\"",
		     quote(path));
	};
	JsonPath steps;
	for (const std::string_view part : split(path, '.')) {
		const std::vector<std::string_view> pieces = split(part, '[');
		if (part.empty() || (pieces[0].empty() && !steps.empty()))
			refuse();
		if (!pieces[0].empty())
			steps.emplace_back(pieces[0]);
		for (std::size_t i = 1; i < pieces.size(); i++) {
			const auto index =
				parse_unsigned(pieces[i].substr(0, pieces[i].size() - 1));
			if (!index || !pieces[i].ends_with(']'))
				refuse();
			steps.push_back(std::to_string(index.value_or(0)));
		}
	}
	return steps;
}

} // namespace seglcd::feed
