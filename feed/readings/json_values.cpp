// SPDX-License-Identifier: MIT
#include "feed/readings/json_values.h"

#include "lib/base/error.h"
#include "lib/base/text.h"

#include <nlohmann/json.hpp>

namespace seglcd::feed {
namespace {

/// Tasmota and Python write a bare nan, NaN or Infinity.
std::string with_null_for_nan(std::string_view document)
{
	std::string mended;
	for (std::size_t at = 0, end = 0; at < document.size(); at = end) {
		end = std::clamp(document.find_first_of("\",:[]{} \t\n", at), at + 1,
				 document.size());
		if (document[at] == '"') {
			while (end < document.size() && document[end] != '"')
				end += document[end] == '\\' ? 2 : 1;
			end++;
		}
		const std::string_view token = document.substr(at, end - at);
		const std::string word = trim_lower(token.substr(token[0] == '-' ? 1 : 0, 9));
		mended += word == "nan" || word == "inf" || word == "infinity" ? "null" : token;
	}
	return mended;
}

} // namespace

class JsonValues::Parser final : public nlohmann::json::json_sax_t {
public:
	explicit Parser(Node &root) : next_{&root} {}

	bool null() override { return take("null"); }
	bool boolean(bool value) override { return take(value ? "true" : "false"); }
	bool number_integer(number_integer_t value) override { return take(std::to_string(value)); }
	bool number_unsigned(number_unsigned_t value) override
	{
		return take(std::to_string(value));
	}
	bool number_float(number_float_t /*value*/, const string_t &text) override
	{
		return take(text);
	}
	bool string(string_t &text) override { return take(text); }
	bool binary(binary_t & /*bytes*/) override { return true; }
	bool start_object(std::size_t /*size*/) override { return enter(false); }
	bool start_array(std::size_t /*size*/) override { return enter(true); }
	bool end_object() override { return leave(); }
	bool end_array() override { return leave(); }

	bool key(string_t &name) override
	{
		constexpr std::size_t most_keys = 100;
		const Place parent = levels_.back();
		next_ = child_of(parent, name);
		if (parent.node && parent.node->keys.size() < most_keys)
			parent.node->keys.push_back(name.substr(0, 60));
		// The path pm2.5 also finds the key "pm2.5".
		if (parent.node && !next_.node && name.find('.') != std::string::npos) {
			next_ = {parent.node, false};
			for (const std::string_view step : split(name, '.'))
				next_ = child_of(next_, step);
		}
		return true;
	}

	bool parse_error(std::size_t position, const std::string & /*token*/,
			 const nlohmann::json::exception & /*error*/) override
	{
		error_at = position;
		return false;
	}

	std::size_t error_at = 0;

private:
	struct Place {
		Node *node = nullptr; ///< Null if no path goes there.
		bool exact = true;
		bool array = false;
		std::size_t count = 0;
	};

	static Place child_of(const Place &parent, std::string_view key)
	{
		if (!parent.node)
			return {};
		const auto child = parent.node->children.find(key);
		return {child == parent.node->children.end() ? nullptr : child->second.get(),
			parent.exact};
	}

	Place next_place()
	{
		if (levels_.empty())
			return next_;
		Place &level = levels_.back();
		const std::size_t index = level.count++;
		return level.array ? child_of(level, std::to_string(index)) : next_;
	}

	bool take(std::string_view text)
	{
		const Place place = next_place();
		if (place.node && (place.exact || !place.node->exact)) {
			place.node->value = text;
			place.node->exact = place.exact;
		}
		return true;
	}

	bool enter(bool array)
	{
		if (levels_.size() == max_json_depth)
			fail(Fault::limit, "the JSON is nested deeper than the limit of {} levels",
			     max_json_depth);
		const Place place = next_place();
		levels_.push_back({place.node, place.exact, array});
		return true;
	}

	bool leave()
	{
		const Place level = levels_.back();
		levels_.pop_back();
		if (level.node)
			level.node->container = true;
		// Victron sends [] for a value that is not valid.
		if (level.node && level.count == 0 && (level.array || level.node->children.empty()))
			level.node->value = "null";
		return true;
	}

	std::vector<Place> levels_;
	Place next_;
};

JsonValues::JsonValues(std::string_view document, std::span<const JsonPath> paths)
{
	for (const JsonPath &path : paths) {
		Node *node = &root_;
		for (const std::string &step : path) {
			std::unique_ptr<Node> &child = node->children[step];
			if (!child)
				child = std::make_unique<Node>();
			node = child.get();
		}
	}
	try {
		Parser parser(root_);
		if (nlohmann::json::sax_parse(document, &parser))
			return;
		Parser again(root_);
		if (!nlohmann::json::sax_parse(with_null_for_nan(document), &again))
			problem_ = fmt::format("the payload is not valid JSON, at byte {}",
					       again.error_at);
	} catch (const Error &error) {
		problem_ = error.what();
	}
}

Outcome JsonValues::at(const JsonPath &path) const
{
	if (!problem_.empty())
		return Outcome::failed(problem_);
	const Node *node = &root_;
	const Node *deepest = node;
	std::string_view missing;
	bool null_on_the_way = false;
	for (const std::string &step : path) {
		null_on_the_way |= node->value == "null";
		if (!node->keys.empty()) {
			deepest = node;
			missing = step;
		}
		node = node->children.at(step).get();
	}
	if (node->value || null_on_the_way)
		return Value::of_payload(node->value.value_or("null"));

	const std::string name = quote(join(path, "."));
	if (node->container)
		return Outcome::failed(name + " is an object or an array, not a single value");
	std::vector<std::string> keys;
	for (const std::string &key : deepest->keys)
		keys.push_back(printable(key));
	return {Outcome::Kind::lacking,
		"the JSON has no " + name + (keys.empty() ? "" : suggest(missing, keys))};
}

} // namespace seglcd::feed
