// SPDX-License-Identifier: MIT
#include "feed/config/reading_table.h"

#include "feed/config/conversion_keys.h"
#include "feed/config/keys.h"
#include "feed/sources/source_kinds.h"
#include "lib/base/text.h"
#include "lib/toml/to_toml.h"

#include <algorithm>

namespace seglcd::feed {
namespace {

using Timing = SourceSpec::Timing;
constexpr std::size_t max_readings = 256;

std::vector<std::string> source_keys()
{
	std::vector<std::string> keys;
	for (const SourceKind &kind : source_kinds())
		keys.push_back(kind.key);
	keys.emplace_back("from");
	return keys;
}

/// The key that names the table's one source.
const TomlNode &find_source(const TomlNode &table)
{
	const std::vector<std::string> keys = source_keys();
	const TomlNode *found = nullptr;
	for (const TomlNode &node : table.entries()) {
		if (std::ranges::count(keys, node.key) == 0)
			continue;
		if (found)
			node.location.fail("this entry has two sources, {} and {}; {}",
					   quote(found->key), quote(node.key),
					   table.key == "show" ? "put a line [[show]] between them"
							       : "keep one of them");
		found = &node;
	}
	for (const SourceKind &kind : source_kinds())
		for (const std::string &key : kind.own_keys)
			if (const TomlNode *stray = table.find(key);
			    stray && (!found || found->key != kind.key))
				stray->location.fail("{} goes only with {}", quote(key),
						     quote(kind.key));
	if (!found)
		table.location.fail("this entry has no source; give it {}", alternatives(keys));
	return *found;
}

void refuse_polling_keys(const TomlNode &table, std::string_view source)
{
	for (const char *key : {"every", "timeout"})
		if (const TomlNode *stray = table.find(key))
			stray->location.fail(
				"{} is not polled, so it takes no {}; \"max_age\" limits its age",
				quote(source), quote(key));
}

void check_name(const TomlNode &table)
{
	const std::string &name = table.key;
	if (table.kind != TomlNode::Kind::table)
		table.location.fail(
			"a reading needs a name; start it with a line such as [reading.outdoor]");
	if (name.empty() ||
	    name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_-") != std::string::npos)
		table.location.fail("{} cannot name a reading; use letters, digits, _ and -",
				    quote(name));
	if (name == "not" || name == "present" || name == "changed")
		table.location.fail("{} is a word of conditions; give the reading another name",
				    quote(name));
}

/// A step takes over from one that only picks a part, so that the part may be large, or an object.
void append(ReadingSpec &spec, Conversion step, const std::string &identity)
{
	const Conversion *last = spec.conversions.empty() ? nullptr : &spec.conversions.back();
	if (last && !last->decoder && !last->match && !last->as) {
		JsonPath path = last->json.value_or(JsonPath{});
		if (step.json)
			path.insert(path.end(), step.json->begin(), step.json->end());
		if (!path.empty())
			step.json = std::move(path);
		spec.conversions.pop_back();
	}
	spec.conversions.push_back(std::move(step));
	spec.identity += fmt::format("{}:{}", identity.size(), identity);
}

} // namespace

std::vector<std::string> reading_keys()
{
	std::vector<std::string> keys = conversion_keys;
	keys.insert(keys.end(), {"from", "every", "timeout", "max_age"});
	for (const SourceKind &kind : source_kinds()) {
		keys.push_back(kind.key);
		keys.insert(keys.end(), kind.own_keys.begin(), kind.own_keys.end());
	}
	return keys;
}

ReadingTable::ReadingTable(FeedConfig &config, std::span<const TomlNode> files) : config_(config)
{
	for (const TomlNode &file : files) {
		const TomlNode *readings = file.find("reading");
		if (!readings)
			continue;
		if (readings->kind != TomlNode::Kind::table)
			check_name(*readings);
		for (const TomlNode &table : readings->entries()) {
			check_name(table);
			table.allow(reading_keys());
			if (!tables_.emplace(table.key, &table).second)
				table.location.fail("the reading {} is in {} already",
						    quote(table.key),
						    printable(*tables_[table.key]->location.file));
			if (tables_.size() > max_readings)
				table.location.fail("more than the limit of {} readings",
						    max_readings);
		}
	}
	for (const auto &[name, table] : tables_)
		named(name, *table);
}

bool ReadingTable::has_source(const TomlNode &table)
{
	return std::ranges::any_of(reading_keys(),
				   [&](const std::string &key) { return table.find(key); });
}

ReadingId ReadingTable::add_inline(const TomlNode &table)
{
	config_.readings.push_back(recipe_of(table).value);
	return config_.readings.size() - 1;
}

ReadingId ReadingTable::add_subject(const std::string &subject, const TomlNode &node)
{
	return add_shared(recipe_from(subject, node).value);
}

ReadingId ReadingTable::add_search(ReadingId in, const std::string &pattern, const TomlNode &node)
{
	const Pattern match = located(node, [&] { return Pattern(pattern); });
	if (!match.defect().empty())
		node.location.fail("{}", match.defect());
	ReadingSpec spec = config_.readings[in];
	spec.graph = false;
	append(spec, {.match = match, .tests = true, .as = Value::Kind::text}, "~" + pattern);
	return add_shared(spec);
}

void ReadingTable::add_unused()
{
	for (const auto &[name, recipe] : recipes_)
		if (!used_.contains(name))
			add_shared(recipe.value);
}

ReadingId ReadingTable::add_shared(const ReadingSpec &spec)
{
	std::vector<ReadingSpec> &all = config_.readings;
	const ReadingId id =
		std::ranges::find(all, spec.identity, &ReadingSpec::identity) - all.begin();
	if (id == all.size())
		all.push_back(spec);
	return id;
}

ReadingTable::Recipe ReadingTable::recipe_of(const TomlNode &table)
{
	const TomlNode &source = find_source(table);
	Recipe recipe = source.key == "from" ? recipe_from(trim(source.string()), source)
					     : recipe_of_source(table, source);
	ReadingSpec &spec = recipe.value;
	if (source.key == "from") {
		refuse_polling_keys(table, "from");
		spec.name = "from = " + quote(source.string());
		recipe.payload = spec;
	}

	const Conversion conversion = parse_conversion(table);
	if (conversion.match && !conversion.match->defect().empty())
		config_.warnings.push_back(table.require("match").location.describe(
			"warning: " + conversion.match->defect()));
	TomlNode keys;
	for (const TomlNode &node : table.entries())
		if (node.key == "max_age" || std::ranges::count(conversion_keys, node.key) > 0)
			keys.push(node);
	append(spec, conversion, to_toml(keys) + (conversion.as ? "as" : ""));
	spec.location = table.location;
	if (const TomlNode *as = table.find("as"))
		spec.graph = as->word() == "graph";
	if (const TomlNode *max_age = table.find("max_age")) {
		const Duration age = duration_of(*max_age);
		recipe.payload.identity += to_toml(keys);
		if (config_.sources[spec.source].timing != Timing::fixed)
			spec.max_age = recipe.payload.max_age = age;
	}
	return recipe;
}

ReadingTable::Recipe ReadingTable::recipe_of_source(const TomlNode &table, const TomlNode &key)
{
	const SourceKind &kind = *std::ranges::find(source_kinds(), key.key, &SourceKind::key);
	SourceSpec source = kind.parse(table, {config_.mqtt != nullptr, config_.home_assistant});
	if (source.timing == Timing::pushed || source.timing == Timing::followed)
		refuse_polling_keys(table, source.timing == Timing::pushed ? kind.key : "follow");
	if (const TomlNode *every = table.find("every"))
		source.every = duration_of(*every);
	if (const TomlNode *timeout = table.find("timeout"))
		source.timeout = duration_of(*timeout);
	source.identity =
		fmt::format("{} {} {} {} {}:{}", kind.key, static_cast<int>(source.timing),
			    source.every.count(), source.timeout.value_or(source.every).count(),
			    source.identity.size(), source.identity);

	std::vector<SourceSpec> &all = config_.sources;
	ReadingSpec spec{.name = source.name.empty() ? kind.key + " = " + quote(key.text)
						     : source.name,
			 .identity = source.identity};
	spec.source = std::ranges::find(all, source.identity, &SourceSpec::identity) - all.begin();
	if (spec.source == all.size())
		all.push_back(source);
	spec.polled = source.timing == Timing::polled;
	if (spec.polled)
		spec.max_age =
			std::max(3 * source.every,
				 source.every + source.timeout.value_or(source.slowest_read));
	Recipe recipe{spec, spec};
	if (source.decoder)
		append(recipe.value, {.decoder = source.decoder}, spec.name);
	return recipe;
}

ReadingTable::Recipe ReadingTable::recipe_from(std::string_view subject, const TomlNode &node)
{
	const std::size_t end = std::min(subject.find_first_of(".["), subject.size());
	const std::string name = trim_lower(subject.substr(0, end));
	const Recipe &origin = named(name, node);
	used_.insert(name);
	Recipe recipe{.value = origin.value};
	recipe.value.name = "reading " + quote(subject);
	if (end == subject.size())
		return recipe;

	const std::string path(subject.substr(subject[end] == '.' ? end + 1 : end));
	ReadingSpec spec = origin.payload;
	append(spec, {.json = located(node, [&] { return parse_json_path(path); })}, path);
	spec.location = node.location;
	spec.name = recipe.value.name;
	return {.value = spec};
}

const ReadingTable::Recipe &ReadingTable::named(const std::string &name, const TomlNode &node)
{
	if (recipes_.contains(name))
		return recipes_.at(name);
	if (!tables_.contains(name)) {
		std::vector<std::string> names;
		for (const auto &entry : tables_)
			names.push_back(entry.first);
		node.location.fail("there is no reading {}{}", quote(name),
				   names.empty() ? "; name one with a table [reading.NAME]"
						 : suggest(name, names));
	}
	const bool circle = std::ranges::count(resolving_, name) > 0;
	resolving_.push_back(name);
	if (circle)
		node.location.fail("these readings come from each other in a circle: {}",
				   join(resolving_));
	Recipe recipe = recipe_of(*tables_.at(name));
	resolving_.pop_back();
	return recipes_[name] = std::move(recipe);
}

} // namespace seglcd::feed
