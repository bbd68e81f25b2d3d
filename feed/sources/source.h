// SPDX-License-Identifier: MIT
#pragma once

#include "feed/readings/json_values.h"
#include "feed/sources/value.h"
#include "lib/base/time.h"

#include <memory>
#include <systemd/sd-event.h>

namespace seglcd::feed {

class MqttService;

using Duration = std::chrono::milliseconds;
inline constexpr std::size_t max_payload = std::size_t{1024} * 1024;

/// Where a source reports, from the event loop or from its constructor.
class Sink {
public:
	/// `age` is how long ago the value arrived.
	virtual void report(Outcome outcome, Instant::duration age) = 0;
	void report(Outcome outcome) { report(std::move(outcome), {}); }

protected:
	~Sink() = default;
};

/// Reports to its sink until it is destroyed, and never blocks.
class Source {
public:
	virtual ~Source() = default;
	/// Asks a polled source for one report, and starts a followed one.
	virtual void poll() {}
};

struct SourceContext {
	sd_event *loop;
	Sink &sink;
	Duration every;
	std::optional<Duration> timeout;
	MqttService *mqtt; ///< Null without [mqtt]. It outlives the sources that need it.
};

/// A source as the config describes it.
struct SourceSpec {
	enum class Timing {
		fixed,
		polled,
		followed, ///< It reports until it says that there is no reading.
		pushed,	  ///< By the broker.
	};
	/// Sources with the same identity are read once.
	std::string identity;
	/// May give null after a report, for a value that never changes.
	std::function<std::unique_ptr<Source>(const SourceContext &)> open;
	Timing timing = Timing::polled;
	std::string name; ///< For messages: `system = "load"`.
	/// Picks the value from a payload that has more, before any key of the config applies.
	std::optional<JsonDecoder> decoder;
	Duration slowest_read{};       ///< The default `max_age` allows for it.
	bool times_out = false;	       ///< Each poll is answered in time, even without `timeout`.
	bool reopen_on_reload = false; ///< It remembers something that a reload should reset.

	Duration every{5000};
	std::optional<Duration> timeout;
};

} // namespace seglcd::feed
