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

/// In lower case, and out of its quotes.
std::string word_of(std::string_view payload)
{
	const std::string word = trim_lower(payload);
	const bool quoted = word.size() >= 2 && word.starts_with('"') && word.ends_with('"');
	return quoted ? word.substr(1, word.size() - 2) : word;
}

std::optional<bool> is_offline_word(const std::string &word)
{
	if (is_among(word, offline) || is_among(word, no))
		return true;
	return is_among(word, online) || is_among(word, yes) ? std::optional(false) : std::nullopt;
}

/// What the payload says: its one word, or the members of its JSON object, the likeliest first.
std::vector<std::string> words_in(std::string_view payload, bool any_member)
{
	std::map<std::string, std::string> members;
	try {
		members = parse_flat_json(trim_lower(payload), true);
	} catch (const Error &) {
		return {word_of(payload)};
	}
	std::vector<std::string> words;
	for (const char *key : {"availability", "available", "online", "connected", "alive",
				"status", "state", "value"})
		if (members.contains(key))
			words.push_back(members.at(key));
	if (words.empty() && any_member)
		for (const auto &member : members)
			words.push_back(member.second);
	return words;
}

} // namespace

std::optional<bool> says_offline(std::string_view payload, std::string_view offline_word)
{
	const std::vector<std::string> named = words_in(offline_word, false);
	const std::string wanted = named.empty() ? word_of(offline_word) : named[0];
	if (!wanted.empty() &&
	    (word_of(payload) == wanted || std::ranges::count(words_in(payload, true), wanted) > 0))
		return true;
	for (const std::string &word : words_in(payload, false)) {
		// A topic that says 1 for offline says 0 for online.
		if (is_among(wanted, yes) && is_among(word, no))
			return false;
		if (const std::optional<bool> verdict = is_offline_word(word))
			return verdict;
	}
	return wanted.empty() ? std::nullopt : std::optional(false);
}

} // namespace seglcd::feed
