// SPDX-License-Identifier: MIT
#pragma once

#include "feed/readings/json_path.h"
#include "feed/sources/value.h"

#include <map>
#include <memory>
#include <optional>
#include <span>

namespace seglcd::feed {

inline constexpr std::size_t max_json_depth = 64;

/// The values at some paths of a JSON document, from one pass. No tree of the whole is built.
class JsonValues {
public:
	JsonValues(std::string_view document, std::span<const JsonPath> paths);

	/// For one of the paths, a payload: a string without its quotes, or a number, `true`,
	/// `false` or `null` as it was written.
	Outcome at(const JsonPath &path) const;

private:
	class Parser;
	struct Node {
		std::map<std::string, std::unique_ptr<Node>, std::less<>> children;
		std::optional<std::string> value;
		bool exact = false; ///< No key with a dot in it has led here.
		bool container = false;
		std::vector<std::string> keys; ///< Some of the document's, to suggest.
	};

	Node root_;
	std::string problem_;
};

/// Makes one value of those at several paths.
struct JsonDecoder {
	std::vector<JsonPath> paths;
	std::function<Outcome(const JsonValues &)> decode;
};

} // namespace seglcd::feed
