// SPDX-License-Identifier: MIT
#include "feed/readings/problem_log.h"

#include <set>

namespace seglcd::feed {

void ProblemLog::apply(const FeedConfig &config, const Readings &readings)
{
	std::map<std::string_view, State> known;
	for (ReadingId id = 0; id < states_.size(); id++)
		known.emplace(config_->readings[id].identity, states_[id]);
	config_ = &config;
	states_.clear();
	std::vector<Store::Report> all;
	for (const ReadingSpec &spec : config.readings) {
		all.push_back({states_.size(), false});
		states_.push_back(known[spec.identity]);
	}
	note(readings, all);
}

void ProblemLog::note(const Readings &readings, std::span<const Store::Report> reports)
{
	// Twenty entries on one command that fails are one line.
	std::set<std::pair<std::size_t, std::string_view>> said;
	for (const Store::Report &report : reports) {
		const Reading &reading = readings[report.id];
		const ReadingSpec &spec = config_->readings[report.id];
		State &state = states_[report.id];
		const auto log = [&](Severity severity, const std::string &text) {
			state.log.log(severity, spec.location.describe(spec.name + ": " + text));
		};
		// Other problems quote the payload, and so may differ at each read.
		const bool news = state.problem.empty() ||
				  (reading.failed && reading.problem != state.problem);
		if (!reading.problem.empty() && news) {
			state.problem = reading.problem;
			state.logged = said.emplace(spec.source, reading.problem).second;
			if (state.logged)
				log(Severity::warning, reading.problem);
		} else if (!state.problem.empty() && reading.problem.empty() && reading.value) {
			state.problem.clear();
			if (state.logged)
				log(Severity::info, "reads again: " + describe(*reading.value));
		}
	}
}

} // namespace seglcd::feed
