// SPDX-License-Identifier: MIT
#include "feed/display/displays.h"

#include "lib/base/text.h"

#include <algorithm>

namespace seglcd::feed {

namespace {

constexpr std::chrono::seconds retry_delay{10};

bool is_countdown(const Reading &reading)
{
	return reading.value && reading.value->kind == Value::Kind::countdown;
}

} // namespace

bool daemon_is_running(const dbus::Client &client)
{
	return sd_bus_get_name_creds(client.bus(), dbus::service, 0, nullptr) >= 0;
}

std::map<std::string, std::pair<const dbus::DisplayProxy *, Plan>>
make_plans(const FeedConfig &config, const std::map<std::string, dbus::DisplayProxy> &proxies)
{
	std::map<std::string, std::pair<const dbus::DisplayProxy *, Plan>> plans;
	std::map<std::string, std::vector<const Page *>> pages;
	for (const Page &page : config.pages) {
		const auto proxy = proxies.find(page.display);
		if (proxy == proxies.end() || !proxy->second.available())
			continue;
		plans[proxy->second.path()].first = &proxy->second;
		pages[proxy->second.path()].push_back(&page);
	}
	for (auto &[path, plan] : plans) {
		const dbus::DisplayProxy &display = *plan.first;
		plan.second =
			make_plan({&display.panel(), display->scroll_ms, display->can("backlight")},
				  pages[path]);
	}
	return plans;
}

Displays::Displays(sd_event *loop, dbus::Client &client, sd_bus *system_bus, const Store &store)
	: loop_(loop), client_(client), store_(store),
	  clock_(loop, system_bus,
		 [this] {
			 for (auto &[path, writer] : writers_)
				 writer.on_clock_change();
		 }),
	  retry_timer_(loop, [this] { retry(); })
{
}

void Displays::assign(const FeedConfig &config)
{
	config_ = &config;
	follow();
	bool needs_clock = std::ranges::any_of(store_.readings(), is_countdown);
	for (const Page &page : config.pages)
		for (const Condition *condition : page.conditions())
			needs_clock |= condition->test == Condition::Test::time;
	clock_.set_needed(needs_clock);
}

void Displays::follow()
{
	std::set<std::string> names;
	for (const Page &page : config_->pages)
		names.insert(page.display);
	for (const std::string &name : names)
		proxies_.try_emplace(name, client_, name, dbus::DisplayProxy::Follow::description,
				     [this] { distribute(); });
	distribute();
	std::erase_if(proxies_, [&](const auto &proxy) { return !names.contains(proxy.first); });
}

/// A daemon that was too slow to answer sends no signal when it recovers. One that is not on the
/// bus does, and a call would start it against the will of whoever stopped it.
void Displays::retry()
{
	if (!daemon_is_running(client_))
		return;
	std::erase_if(proxies_, [](const auto &proxy) { return !proxy.second.available(); });
	follow();
}

void Displays::on_reports(std::span<const Store::Report> reports)
{
	for (const Store::Report &report : reports)
		if (is_countdown(store_.readings()[report.id]))
			clock_.set_needed(true);
	for (auto &[path, writer] : writers_)
		writer.on_reports(reports);
}

void Displays::distribute()
{
	auto plans = make_plans(*config_, proxies_);
	std::map<std::string, std::string> problems;
	retry_timer_.set(never);
	for (const Page &page : config_->pages) {
		const dbus::DisplayProxy &display = proxies_.at(page.display);
		const std::string subject = page.location.describe(page.name);
		if (display.available()) {
			const Plan &plan = plans.at(display.path()).second;
			if (plan.refused.contains(&page))
				problems[subject] = plan.refused.at(&page);
			continue;
		}
		const std::string name = page.display.empty() ? "the default display"
							      : "display " + quote(page.display);
		if (!display.pending() || problems_.contains(name))
			problems[name] = display->problem;
		retry_timer_.set_after(retry_delay);
		// Nothing can be said of the page meanwhile.
		if (const auto known = problems_.find(subject); known != problems_.end())
			problems.insert(*known);
	}
	for (const auto &[subject, problem] : problems)
		if (!problems_.contains(subject))
			log(Severity::warning, "{}: {}", subject, problem);
	for (const auto &[subject, problem] : problems_)
		if (!problems.contains(subject))
			log(Severity::info, "{}: the problem is gone", subject);
	problems_ = std::move(problems);

	std::erase_if(plans, [](const auto &plan) { return plan.second.second.identity.empty(); });
	std::erase_if(writers_, [&](const auto &writer) { return !plans.contains(writer.first); });
	for (auto &[path, plan] : plans)
		writers_.try_emplace(
				path, loop_, client_, path, store_, [this] { return clock_.now(); },
				drawn_at_[path])
			.first->second.assign(std::move(plan.second), *plan.first, *config_);
}

} // namespace seglcd::feed
