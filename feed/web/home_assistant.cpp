// SPDX-License-Identifier: MIT
#include "feed/web/home_assistant.h"

#include "feed/config/keys.h"
#include "feed/readings/json_values.h"
#include "feed/readings/times.h"
#include "lib/base/text.h"
#include "lib/panel/unit.h"

#include <nlohmann/json.hpp>
#include <sys/stat.h>

namespace seglcd::feed {

namespace {

using std::chrono::steady_clock;

/// 5,000 entities take about 3 MB.
constexpr std::size_t max_list_size = 64 * max_payload;

Outcome state_in(const JsonValues &values)
{
	Outcome state = values.at({"state"});
	if (!state)
		return Outcome::failed(
			"the answer is no entity's state; check the url in [home_assistant]");
	if (state.value.text == "unavailable" || state.value.text == "unknown")
		return Outcome::no_reading("the entity is " + state.value.text);
	return state;
}

Outcome decode_entity(const JsonValues &values, const std::string &attribute)
{
	const auto attribute_text = [&](const char *name) {
		const std::string text = values.at({"attributes", name}).value.text;
		return text == "null" ? "" : text;
	};
	Outcome state = state_in(values);
	if (!state)
		return state;
	if (!attribute.empty()) {
		const Outcome found = values.at({"attributes", attribute});
		return found ? found : Outcome::no_reading(found.problem);
	}

	if (values.at({"entity_id"}).value.text.starts_with("timer.")) {
		if (state.value.text == "idle")
			return Outcome::no_reading("the timer is idle");
		Outcome time = state.value.text == "active"
				       ? to_countdown(Value::of_text(attribute_text("finishes_at")))
				       : to_duration(Value::of_text(attribute_text("remaining")));
		time.value.text = state.value.text; // For `== paused`.
		return time;
	}
	ParsedValue parsed = parse_value(state.value.text);
	const std::string unit = fit_for_bus(trim(attribute_text("unit_of_measurement")));
	if (parsed.kind != ParsedValue::Kind::number || unit.empty() ||
	    unit.size() > max_unit_bytes)
		return state;
	parsed.number.unit = unit;
	const Value number = Value::of_number(parsed.number);
	return attribute_text("device_class") == "duration" ? to_duration(number) : number;
}

} // namespace

HomeAssistant::HomeAssistant(const TomlNode &table)
{
	table.allow({"url", "token_file", "ca_file"});
	url_ = url_of(table.require("url"));
	url_.erase(url_.find_last_not_of('/') + 1);
	if (url_.ends_with("/api"))
		url_.resize(url_.size() - 4);
	token_file_ = path_of(table.require("token_file"));
	if (const TomlNode *ca_file = table.find("ca_file"))
		ca_file_ = path_of(*ca_file);
}

HttpResponse HomeAssistant::get(const std::string &path, Duration timeout, std::size_t limit)
{
	const Instant asked = steady_clock::now();
	const std::lock_guard lock(mutex_);
	// Those that have queued behind a server that is away would each wait as long again.
	if (last_failure_time_ > asked)
		return last_failure_;

	const std::vector<std::string> lines = read_secret_lines(token_file_, "token_file");
	if (lines.size() != 1)
		fail(Fault::failed, "{} must hold the token, on one line", printable(token_file_));
	struct stat status = {};
	::stat(token_file_.c_str(), &status);
	const std::string version =
		fmt::format("{} {}.{}", lines[0], status.st_mtim.tv_sec, status.st_mtim.tv_nsec);

	// Each refusal counts towards a ban of this machine's address.
	HttpResponse response{.status = 401};
	if (version != refused_)
		response = session_.get({url_ + path,
					 {"Authorization: Bearer " + lines[0]},
					 ca_file_,
					 timeout,
					 limit});
	if (response.status == 401 && !response.other_server) {
		refused_ = version;
		response.problem =
			fmt::format("Home Assistant refuses the token (401); make a long-lived "
				    "access token in your profile, and put it in {}",
				    printable(token_file_));
	} else if (response.status == 403) {
		response.problem = "Home Assistant answers 403, as it does to a banned address; "
				   "see its ip_bans.yaml";
	} else if (response.status == 0) {
		last_failure_ = response;
		last_failure_time_ = steady_clock::now();
	}
	return response;
}

Outcome HomeAssistant::state_of(const std::string &entity, Duration timeout)
{
	HttpResponse response = get("/api/states/" + entity, timeout, max_payload);
	if (response.status == 404)
		return Outcome::no_reading("Home Assistant has no entity " + quote(entity));
	if (!response.problem.empty())
		return Outcome::failed(response.problem);
	return Value::of_payload(std::move(response.body));
}

std::map<std::string, std::string> HomeAssistant::all_states(Duration timeout)
{
	using nlohmann::json;
	const HttpResponse response = get("/api/states", timeout, max_list_size);
	if (response.status != 404 && !response.problem.empty())
		throw Error(Fault::failed, response.problem);

	std::map<std::string, std::string> states;
	const auto take = [&](int depth, json::parse_event_t event, json &parsed) {
		if (depth != 1 || event != json::parse_event_t::object_end)
			return depth < static_cast<int>(max_json_depth);
		if (parsed["entity_id"].is_string())
			states[parsed["entity_id"]] = parsed.dump();
		return false;
	};
	if (!json::parse(response.body, take, false).is_array())
		fail(Fault::failed,
		     "{} is not Home Assistant's address; check the url in [home_assistant]",
		     printable(public_url(url_)));
	return states;
}

std::string HomeAssistant::suggest_nearest(const std::string &entity, Duration timeout)
{
	const std::lock_guard lock(names_mutex_);
	try {
		if (!names_) {
			names_.emplace();
			for (const auto &state : all_states(timeout))
				names_->push_back(printable(state.first));
		}
	} catch (const Error &error) {
		return std::string("; ") + error.what();
	}
	// One that was there then is not mistyped.
	const bool helps = !names_->empty() && std::ranges::count(*names_, entity) == 0;
	return " (see seglcd-feed --list)" + (helps ? suggest(entity, *names_) : "");
}

Outcome if_available(Value payload)
{
	const JsonPath paths[] = {{"state"}};
	const Outcome state = state_in(JsonValues(payload.text, paths));
	return state ? std::move(payload) : state;
}

JsonDecoder entity_decoder(const std::string &attribute)
{
	return {{{"state"},
		 {"attributes", attribute},
		 {"attributes", "unit_of_measurement"},
		 {"attributes", "device_class"},
		 {"attributes", "finishes_at"},
		 {"attributes", "remaining"},
		 {"entity_id"}},
		[=](const JsonValues &values) { return decode_entity(values, attribute); }};
}

} // namespace seglcd::feed
