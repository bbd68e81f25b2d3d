// SPDX-License-Identifier: MIT
#include "feed/list_sources.h"

#include "feed/event_loop.h"
#include "feed/job_thread.h"
#include "feed/readings/json_values.h"
#include "feed/sources/source_kinds.h"
#include "feed/web/home_assistant.h"
#include "lib/base/text.h"

#include <algorithm>
#include <list>

namespace seglcd::feed {
namespace {

using namespace std::chrono_literals;

/// 1-Wire thermometers on one bus may have to convert one after another.
constexpr auto patience = 10s;

struct Line {
	std::string toml;
	std::string label;
	Outcome outcome = Outcome::failed("no answer");
	bool optional = false; ///< Left out if it has no value. A sensor may well answer next time.
};

void print_line(const Line &line, std::size_t width)
{
	std::string remark =
		line.outcome ? describe(line.outcome.value) : "no reading: " + line.outcome.problem;
	if (!line.label.empty())
		remark += " (" + line.label + ")";
	if (line.outcome || !line.optional)
		fmt::print("[[show]]\n{:{}}  # {}\n", line.toml, width, printable(remark));
	else
		fmt::print("# {}: {}\n", line.toml, printable(remark));
}

void list_machine(sd_event *loop)
{
	const std::vector<AvailableSource> sensors = available_sensors();
	std::list<Line> lines;
	std::list<JobThread> threads;
	std::size_t width = 0;
	const auto start = [&](const char *key, const AvailableSource &source, bool optional) {
		lines.push_back({.toml = fmt::format("{} = \"{}\"", key, printable(source.name)),
				 .label = source.label,
				 .optional = optional});
		width = std::max(width, lines.back().toml.size());
		threads.emplace_back(loop).start([&line = lines.back(),
						  read = source.read]() -> Callback {
			return [&line, outcome = outcome_of(read)] { line.outcome = outcome; };
		});
	};
	for (const AvailableSource &value : available_system_values())
		start("system", value, true);
	for (const AvailableSource &sensor : sensors)
		start("sensor", sensor, false);
	run_until(loop, patience, [&] { return std::ranges::none_of(threads, &JobThread::busy); });

	fmt::print("# Paste some of these into /etc/seglcd/feed.toml.\n");
	for (const bool missing : {false, true}) {
		for (const Line &line : lines)
			if (missing == (line.optional && !line.outcome))
				print_line(line, width);
		fmt::print("{}", missing ? "" : "\n");
	}
	if (sensors.empty())
		fmt::print("# This machine has no hwmon, IIO or 1-Wire sensor.\n");
}

void list_entities(sd_event *loop, const std::shared_ptr<HomeAssistant> &server)
{
	std::map<std::string, std::string> states;
	Outcome outcome = Outcome::failed("no answer");
	JobThread thread(loop);
	thread.start([&, server]() -> Callback {
		std::map<std::string, std::string> found;
		const Outcome result = outcome_of([&] {
			found = server->all_states(30s);
			return Value{};
		});
		return [&states, &outcome, found = std::move(found), result] {
			states = found;
			outcome = result;
		};
	});
	run_until(loop, 1min, [&] { return !thread.busy(); });
	if (!outcome)
		fail(Fault::failed, "cannot list the entities: {}", outcome.problem);

	JsonDecoder state = entity_decoder();
	const JsonPath &name = state.paths.emplace_back(JsonPath{"attributes", "friendly_name"});
	for (const auto &[entity, json] : states) {
		const JsonValues values(json, state.paths);
		print_line({fmt::format("entity = \"{}\"", printable(entity)),
			    values.at(name).value.text, state.decode(values)},
			   0);
	}
}

} // namespace

int list_sources(const std::function<FeedConfig()> &read_config)
{
	const EventLoop loop = make_event_loop();
	list_machine(loop.get());
	std::shared_ptr<HomeAssistant> server;
	try {
		server = read_config().home_assistant;
	} catch (const Error &error) {
		fmt::print("# The config cannot say whether there is a Home Assistant: {}\n",
			   printable(error.what()));
	}
	if (server)
		list_entities(loop.get(), server);
	return EXIT_SUCCESS;
}

} // namespace seglcd::feed
