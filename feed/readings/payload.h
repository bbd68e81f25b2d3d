// SPDX-License-Identifier: MIT
#pragma once

#include "feed/readings/json_values.h"

#include <mutex>

namespace seglcd::feed {

/// What a source gave, made ready once for all the conversions that take from it, on whichever
/// thread first asks.
class Payload {
public:
	Payload(Value value, std::vector<JsonPath> paths)
		: size_(value.text.size()), whole_(std::move(value)), paths_(std::move(paths))
	{
	}

	std::size_t size() const { return size_; }
	const Outcome &whole() const;
	const JsonValues &json() const;
	/// For one of the paths, tidied.
	Outcome at(const JsonPath &path) const;

private:
	std::size_t size_;
	mutable Outcome whole_;
	std::vector<JsonPath> paths_;
	mutable std::optional<JsonValues> json_;
	mutable std::once_flag tidied_, parsed_;
};

/// Drops a byte-order mark, terminal colours, the NUL that ends a C string and the blanks around
/// it, and ends each line with LF. The result is no reading if it is empty or says so.
Outcome tidy_payload(std::string_view bytes);

} // namespace seglcd::feed
