// SPDX-License-Identifier: MIT
#pragma once

#include "feed/value.h"
#include "lib/base/time.h"
#include "lib/toml/toml_node.h"

#include <chrono>
#include <functional>
#include <memory>
#include <span>
#include <systemd/sd-event.h>

namespace seglcd::feed {

class MqttService;

inline constexpr std::size_t max_payload = std::size_t{1024} * 1024;

/// Where a source reports, from the event loop or from its constructor. The sink converts the
/// value, ages it, and logs a trouble once, however often it is told.
class Sink {
public:
	void take(Value value) { take_from(std::move(value), std::chrono::steady_clock::now()); }
	/// The value's age counts from its arrival.
	virtual void take_from(Value value, Instant arrival) = 0;
	/// A read failed: the last value is left to age.
	virtual void read_failed(const std::string &why) = 0;
	/// The last value no longer holds: dashes, at once.
	virtual void no_reading(const std::string &why) = 0;

protected:
	~Sink() = default;
};

/// Reports to its sink until it is destroyed, and never blocks.
class Source {
public:
	virtual ~Source() = default;
	/// Asks a polled source for one report.
	virtual void poll() {}
};

struct SourceContext {
	sd_event *loop;
	Sink &sink;
	std::chrono::milliseconds every;
	MqttService *mqtt; ///< Null without [mqtt]. It outlives the sources that need it.
};

/// May give null after a report, for a value that never changes.
using SourceFactory = std::function<std::unique_ptr<Source>(const SourceContext &)>;

struct SourceKind {
	enum class Timing {
		fixed,
		polled,
		pushed, ///< By the broker. It has no `every`, and no `max_age` by default.
	};

	std::string key;
	std::vector<std::string> own_keys;
	Timing timing;
	/// Checks the keys of a [[show]], and touches nothing else. Throws Error with the location.
	SourceFactory (*parse)(const TomlNode &show);
};

std::span<const SourceKind> source_kinds();

} // namespace seglcd::feed
