// SPDX-License-Identifier: MIT
// The feed without its sources and its bus: payloads in, glass out. Time is a number here.
#pragma once

#include "feed/display/compose.h"
#include "tests/unit/glass.h"

#include <utility>

namespace seglcd::feed {

using namespace std::chrono_literals;

inline FeedConfig config_of(const std::string &toml)
{
	const TomlNode file = parse_toml(toml, "feed.toml");
	return parse_feed_config({&file, 1});
}

inline std::string refusal(const std::string &toml)
{
	return test::error_of([&] { config_of(toml); });
}

/// Two rows of four digits, with a bar and the icons wifi, sugar, in and out.
inline std::shared_ptr<const Panel> two_rows()
{
	return test::glass_like(
		"8. 8. 8. 8 8. 8. 8. 8",
		"SEG30 = ['b1', 'b2', 'b3', 'b4']\nSEG31 = ['wifi', 'sugar', 'in', 'out']\n"
		"[[bar]]\nname = 'battery'\nsteps = ['b1', 'b2', 'b3', 'b4']\n"
		"[[field]]\nname = 'top'\ndigits = [1, 2, 3, 4]\nunits = { 'carbs' = 'sugar' }\n"
		"[[field]]\nname = 'low'\ndigits = [5, 6, 7, 8]\n");
}

class FeedRig {
public:
	static constexpr Instant epoch{1h};

	explicit FeedRig(const std::string &toml, std::shared_ptr<const Panel> glass = two_rows())
		: panel(std::move(glass)), config(config_of(toml)),
		  readings(config.readings.size()), layer(panel, test::whole_chip)
	{
		std::vector<const Page *> pages;
		for (const Page &page : config.pages)
			pages.push_back(&page);
		plan = make_plan({panel.get(), default_scroll_ms, true}, pages);
		for (const SourceSpec &source : config.sources)
			if (source.timing == SourceSpec::Timing::fixed)
				give(&source - config.sources.data(),
				     Value::of_text(source.identity.substr(
					     source.identity.find(':') + 1)));
	}

	/// To the source with this place in the config.
	FeedRig &give(std::size_t source, const Outcome &outcome)
	{
		for (ReadingId id = 0; id < readings.size(); id++)
			if (const ReadingSpec &spec = config.readings[id]; spec.source == source)
				readings[id].take(spec,
						  outcome ? convert(spec.conversions, outcome.value)
							  : outcome,
						  now.steady);
		return *this;
	}
	FeedRig &give(std::size_t source, const std::string &payload)
	{
		return give(source, Value::of_payload(payload));
	}

	/// Moves on to a time after the epoch, and draws as the feed and the daemon would.
	FeedRig &at(Instant::duration time)
	{
		now.wall += std::chrono::duration_cast<std::chrono::system_clock::duration>(
			epoch + time - now.steady);
		now.steady = epoch + time;
		for (ReadingId id = 0; id < readings.size(); id++)
			readings[id].expire(config.readings[id], now.steady);
		const Edits drawn = last.edits;
		last = compose(plan, readings, now, last.turns);
		std::vector<Edit> update = update_between(drawn, last.edits, now);
		std::erase_if(update, [](const Edit &edit) { return edit.target == "backlight"; });
		layer.apply(update, now.steady);
		return *this;
	}

	/// Each field, with a bar between them, and then the icons that are lit. `cover` is a layer
	/// above.
	std::string seen(const Canvas *cover = nullptr) const
	{
		std::vector<const Canvas *> canvases = {&layer};
		if (cover)
			canvases.push_back(cover);
		// In the lit phase of every blink.
		const Rendering glass = render(canvases, {now.steady, now.wall});
		const Rendering lit = render(canvases, {epoch, now.wall});
		std::vector<std::string> fields;
		for (const std::string &text : glass.text)
			fields.emplace_back(trim(text));
		std::string all = join(fields, "|");
		for (const auto &[name, icon] : panel->icons)
			if (panel->shows(lit.frame, icon))
				all += " " + name;
		return all;
	}

	/// Follows the wake-ups, and lists each change of the glass with its milliseconds.
	std::vector<std::string> run(std::size_t changes)
	{
		std::vector<std::string> list;
		std::string shown;
		for (Instant time = now.steady; time < epoch + 1h && list.size() < changes;
		     time = last.until)
			if (const std::string before =
				    std::exchange(shown, at(time - epoch).seen());
			    before != shown)
				list.push_back(fmt::format("{} {}", (time - epoch) / 1ms, shown));
		return list;
	}

	const Edit &edit(const std::string &target) const { return last.edits.at(target); }

	std::shared_ptr<const Panel> panel;
	FeedConfig config;
	Readings readings;
	Plan plan;
	Moment now{{epoch, {}}};
	Composition last;
	Canvas layer;
};

} // namespace seglcd::feed
