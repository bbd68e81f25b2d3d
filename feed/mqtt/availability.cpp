// SPDX-License-Identifier: MIT
#include "feed/mqtt/availability.h"

#include "feed/mqtt/flat_json.h"
#include "lib/base/error.h"
#include "lib/base/text.h"

#include <algorithm>

namespace seglcd::feed {
namespace {

constexpr std::string_view no = "0,false,off,no";
constexpr std::string_view yes = "1,true,on,yes";
/// The first is the empty payload.
constexpr std::string_view offline = ",offline,lost,connection lost,disconnected,not connected,"
				     "unavailable,not available,down,dead,stopped,null";
constexpr std::string_view online =
	"online,connected,available,up,alive,awake,asleep,sleeping,init,ready,alert,running,ok,2";

bool is_among(std::string_view word, std::string_view list)
{
	return std::ranges::count(split(list, ','), word) > 0;
}

/// In lower case, and out of its quotes or its JSON object.
std::string word_of(std::string_view payload)
{
	std::string word = trim_lower(payload);
	if (word.size() >= 2 && word.starts_with('"') && word.ends_with('"'))
		return word.substr(1, word.size() - 2);
	try {
		const auto members = parse_flat_json(word, true);
		for (const char *key : {"availability", "available", "online", "connected",
					"status", "state", "value"})
			if (members.contains(key))
				return members.at(key);
	} catch (const Error &) {
		return word;
	}
	return word;
}

} // namespace

std::optional<bool> says_offline(std::string_view payload, std::string_view offline_word)
{
	const std::string word = word_of(payload);
	// A topic that says 1 for offline says 0 for online.
	if (const std::string named = word_of(offline_word); !named.empty())
		return word == named || is_among(word, offline) ||
		       (is_among(word, no) && !is_among(named, yes));
	if (is_among(word, offline) || is_among(word, no))
		return true;
	return is_among(word, online) || is_among(word, yes) ? std::optional(false) : std::nullopt;
}

} // namespace seglcd::feed
