// SPDX-License-Identifier: MIT
#include "feed/displays.h"

#include "lib/base/text.h"

#include <algorithm>

namespace seglcd::feed {
namespace {

constexpr std::chrono::seconds retry_delay{10};

} // namespace

bool daemon_is_running(const dbus::Client &client)
{
	return sd_bus_get_name_creds(client.bus(), dbus::service, 0, nullptr) >= 0;
}

Displays::Displays(sd_event *loop, dbus::Client &client)
	: loop_(loop), client_(client), retry_timer_(loop, [this] { retry(); })
{
}

void Displays::assign(std::vector<const Entry *> entries)
{
	entries_ = std::move(entries);
	follow();
}

void Displays::follow()
{
	std::set<std::string> names;
	for (const Entry *entry : entries_)
		names.insert(entry->show().display);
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

void Displays::on_report(const Entry &entry, bool changed)
{
	for (auto &[path, writer] : writers_)
		writer.on_report(entry, changed);
}

void Displays::distribute()
{
	struct Share {
		const dbus::DisplayProxy *display = nullptr;
		std::vector<const Entry *> entries;
	};
	std::map<std::string, Share> shares;
	std::map<std::string, std::string> troubles;
	for (const Entry *entry : entries_) {
		const Show &show = entry->show();
		const dbus::DisplayProxy &display = proxies_.at(show.display);
		const std::string name = show.display.empty() ? "the default display"
							      : "display " + quote(show.display);
		const std::string subject = show.location.describe(show.name);
		if (!display.available()) {
			if (!display.pending())
				troubles[name] = display->problem;
			retry_timer_.set_after(retry_delay);
			// Nothing can be said of the entry meanwhile.
			if (const auto known = troubles_.find(subject); known != troubles_.end())
				troubles.insert(*known);
			continue;
		}
		try {
			check_show(display.panel(), show);
			shares[display.path()].display = &display;
			shares[display.path()].entries.push_back(entry);
		} catch (const Error &error) {
			troubles[subject] = error.what();
		}
	}

	for (const auto &[subject, trouble] : troubles)
		if (!troubles_.contains(subject))
			log(Severity::warning, "{}: {}", subject, trouble);
	for (const auto &[subject, trouble] : troubles_)
		if (!troubles.contains(subject))
			log(Severity::info, "{}: the trouble is over", subject);
	troubles_ = std::move(troubles);

	std::erase_if(writers_, [&](const auto &writer) { return !shares.contains(writer.first); });
	for (const auto &[path, share] : shares)
		writers_.try_emplace(path, loop_, client_, path)
			.first->second.assign(*share.display, share.entries);
}

} // namespace seglcd::feed
