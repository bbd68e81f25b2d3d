// SPDX-License-Identifier: MIT
#pragma once

#include "feed/web/http_session.h"

#include <map>
#include <mutex>
#include <optional>
#include <vector>

namespace seglcd::feed {

/// The REST API of the Home Assistant that the table [home_assistant] names. Its calls block, and
/// may come from any thread. They go one after another over one connection, so that a token that
/// is refused is tried only once.
class HomeAssistant {
public:
	/// Throws Error with the location.
	explicit HomeAssistant(const TomlNode &table);

	const std::string &url() const { return url_; }
	/// The entity's JSON.
	Outcome state_of(const std::string &entity, Duration timeout);
	/// The JSON of each entity, by its ID. Throws Error.
	std::map<std::string, std::string> all_states(Duration timeout);

	/// The end of a message about a missing entity. The list is long, so it is fetched only
	/// once.
	std::string suggest_nearest(const std::string &entity, Duration timeout);

private:
	HttpResponse get(const std::string &path, Duration timeout, std::size_t limit);

	std::string url_;
	std::string token_file_;
	std::string ca_file_;

	std::mutex names_mutex_;
	std::optional<std::vector<std::string>> names_;

	std::mutex mutex_;
	HttpSession session_;
	std::string refused_; ///< The token, and the time of its file.
	HttpResponse last_failure_;
	Instant last_failure_time_;
};

/// An entity's JSON, unless it is unavailable or unknown: its attributes are then leftovers.
Outcome if_available(Value payload);
/// Takes from an entity's JSON the state with its unit, or else one attribute.
JsonDecoder entity_decoder(const std::string &attribute = "");

} // namespace seglcd::feed
