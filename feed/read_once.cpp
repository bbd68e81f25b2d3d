// SPDX-License-Identifier: MIT
#include "feed/read_once.h"

#include "feed/display/displays.h"
#include "feed/event_loop.h"
#include "lib/base/text.h"

#include <algorithm>
#include <cmath>

namespace seglcd::feed {
namespace {

using namespace std::chrono_literals;
using Timing = SourceSpec::Timing;

/// For a broker's retained message, or a read that hangs.
constexpr Duration patience = 5s;

Duration patience_for(const SourceSpec &source)
{
	if (!source.times_out && !source.timeout)
		return std::max(patience, source.slowest_read);
	return std::max(patience, source.timeout.value_or(source.every) + 1s);
}

std::string silence_of(const SourceSpec &source)
{
	if (source.timing == Timing::pushed)
		return "no message came, and the broker has retained none";
	return (source.timing == Timing::followed ? "the command printed no line within "
						  : "the read did not return within ") +
	       format_duration(patience_for(source));
}

/// The first outcome of each reading. A followed command may print other lines before its value.
Readings read_all(const FeedConfig &config)
{
	const auto source_of = [&](ReadingId id) -> const SourceSpec & {
		return config.sources[config.readings[id].source];
	};
	Readings answers(config.readings.size());
	std::set<ReadingId> awaited;
	for (ReadingId id = 0; id < answers.size(); id++)
		awaited.insert(id);

	const EventLoop loop = make_event_loop();
	std::optional<Store> store;
	const auto collect = [&](std::span<const Store::Report> /*reports*/) {
		std::erase_if(awaited, [&](ReadingId id) {
			answers[id] = store->readings()[id];
			return answers[id].value || (!answers[id].problem.empty() &&
						     source_of(id).timing != Timing::followed);
		});
	};
	const Instant start = std::chrono::steady_clock::now();
	store.emplace(loop.get(), nullptr, collect).apply(config);
	collect({});
	while (!awaited.empty()) {
		const ReadingId id = *awaited.begin();
		run_until(loop.get(),
			  start + patience_for(source_of(id)) - std::chrono::steady_clock::now(),
			  [&] { return !awaited.contains(id); });
		if (awaited.erase(id) > 0 && answers[id].problem.empty())
			answers[id].problem = silence_of(source_of(id));
	}
	return answers;
}

class Report {
public:
	Report(const FeedConfig &config, bool user) : config_(config), readings_(read_all(config))
	{
		try {
			if (daemon_is_running(client_.emplace(user)))
				find_displays();
		} catch (const Error &) { // NOLINT(bugprone-empty-catch): the values need no bus.
		}
		plans_ = make_plans(config, proxies_);
	}

	int print()
	{
		for (const Page &page : config_.pages)
			print_page(page);
		for (ReadingId id = 0; id < readings_.size(); id++)
			if (!printed_.contains(id))
				print_reading(config_.readings[id].location,
					      config_.readings[id].name, id, true);
		if (std::ranges::any_of(config_.pages, [](const Page &page) {
			    return !page.is_show || page.priority > 0 || !page.conditions().empty();
		    }))
			print_glass();
		return failed_ ? EXIT_FAILURE : EXIT_SUCCESS;
	}

private:
	void find_displays()
	{
		for (const Page &page : config_.pages) {
			try {
				if (!missing_.contains(page.display))
					proxies_.try_emplace(page.display, *client_, page.display)
						.first->second.panel();
			} catch (const Error &error) {
				proxies_.erase(page.display);
				missing_[page.display] = error.what();
			}
		}
	}

	std::string value_of(ReadingId id) const
	{
		const std::optional<Value> &value = readings_[id].value;
		if (!value)
			return "no reading: " + printable(readings_[id].problem);
		if (value->kind == Value::Kind::countdown) {
			const Edit left =
				as_of({.seconds = value->number.value, .count = -1}, now_);
			return fmt::format("{:.0f} s left", std::ceil(*left.seconds));
		}
		return value->kind == Value::Kind::clock
			       ? quote(clock_text(value->text, now_).value)
			       : describe(*value);
	}

	void print_reading(const Location &location, const std::string &name, ReadingId id,
			   bool needed)
	{
		fmt::print("{}\n", location.describe(fmt::format("{}: {}", name, value_of(id))));
		printed_.insert(id);
		failed_ |= needed && !readings_[id].value;
	}

	void print_obstacle(const std::string &why)
	{
		if (!why.empty())
			fmt::print("  cannot be shown: {}\n", printable(why));
		failed_ |= !why.empty();
	}

	void print_conditions(const char *key, const std::vector<Condition> &conditions)
	{
		constexpr const char *words[] = {"false", "unknown", "true"};
		for (const Condition &condition : conditions) {
			std::string used = "the time is " + clock_text("%H:%M", now_).value;
			if (condition.test != Condition::Test::time) {
				const ReadingId id = condition.searched.value_or(condition.subject);
				used = (readings_[id].value ? "the value is " : "") + value_of(id);
				printed_.insert({id, condition.subject});
			}
			fmt::print(
				"  {} {}: {} ({})\n", key, quote(condition.text),
				words[static_cast<int>(evaluate(condition, readings_, now_).value)],
				used);
		}
	}

	void print_page(const Page &page)
	{
		Truth when = Truth::yes;
		for (const Condition &condition : page.when)
			when = std::min(when, evaluate(condition, readings_, now_).value);
		failed_ |= when == Truth::unknown;
		if (!page.is_show || !page.entries[0].reading)
			fmt::print("{}\n", page.location.describe(page.name));
		if (!page.is_show) {
			print_conditions("when", page.when);
			print_conditions("blink_when", page.blink_when);
		}

		const auto proxy = proxies_.find(page.display);
		const Plan *plan =
			proxy == proxies_.end() ? nullptr : &plans_.at(proxy->second.path()).second;
		for (const Entry &entry : page.entries) {
			if (entry.reading)
				print_reading(entry.location, entry.name, *entry.reading,
					      when != Truth::no);
			if (page.is_show)
				print_conditions("when", page.when);
			print_conditions("blink_when", entry.blink_when);
			if (plan && entry.reading && when != Truth::no &&
			    !plan->refused.contains(&page))
				print_looks(plan->glass, page, entry);
		}
		if (plan && plan->refused.contains(&page))
			print_obstacle(plan->refused.at(&page));
		else if (missing_.contains(page.display))
			print_obstacle(missing_.at(page.display));
	}

	void print_looks(const Glass &glass, const Page &page, const Entry &entry)
	{
		const Presentation shown =
			present(glass, place(glass, page, entry), readings_[*entry.reading], now_);
		print_obstacle(shown.problem);
		if (const std::string advice = advice_on(*glass.panel, shown.value);
		    !advice.empty())
			fmt::print("  warning: {}\n", advice);
	}

	void print_glass() const
	{
		if (plans_.empty() && missing_.empty())
			fmt::print(
				"seglcdd is not running, so there is no glass to try this on.\n");
		for (const auto &[path, plan] : plans_) {
			fmt::print("{} would show now:\n", dbus::display_name(path));
			const Composition composed = compose(plan.second, readings_, now_);
			std::set<std::string> icons;
			for (const auto &[target, edit] : composed.edits) {
				if (edit.icons)
					icons.insert(edit.icons->begin(), edit.icons->end());
				if (edit.on == true)
					icons.insert(target);
			}
			for (const auto &[target, showing] : composed.targets) {
				const Page &page = *showing.placed->page;
				const bool value = showing.holds && showing.problem.empty();
				fmt::print("  {}: {}{}, by the {} of line {}, which {} at priority "
					   "{}\n",
					   target,
					   value ? value_of(*showing.placed->entry->reading)
						 : "dashes",
					   showing.blink_hz > 0 ? ", blinking" : "",
					   page.is_show ? "entry" : "page", page.location.line,
					   showing.holds ? "holds" : "is unknown", page.priority);
			}
			if (!icons.empty())
				fmt::print("  lit: {}\n", join({icons.begin(), icons.end()}));
			if (composed.targets.empty() && icons.empty())
				fmt::print("  nothing, since no condition holds\n");
		}
	}

	const FeedConfig &config_;
	const Readings readings_;
	const Moment now_{Now::read()};
	std::optional<dbus::Client> client_;
	std::map<std::string, dbus::DisplayProxy> proxies_;
	std::map<std::string, std::string> missing_; ///< Displays, with the cause.
	std::map<std::string, std::pair<const dbus::DisplayProxy *, Plan>> plans_;
	std::set<ReadingId> printed_;
	bool failed_ = false;
};

} // namespace

int read_once(bool user, FeedConfig config)
{
	if (config.pages.empty())
		fmt::print("The config has no [[show]]; seglcd-feed --list prints sources to "
			   "paste.\n");
	for (ReadingSpec &reading : config.readings)
		reading.max_age.reset();
	return Report(config, user).print();
}

} // namespace seglcd::feed
