// SPDX-License-Identifier: MIT
#include "lib/toml/toml_file.h"

#include "lib/base/file.h"
#include "lib/base/text.h"
#include "lib/toml/preprocess.h"

#include <algorithm>
#include <set>
#include <toml++/toml.h>

namespace seglcd {
namespace {

Location locate(const StrictToml &source, const Location &file, const toml::source_region &region)
{
	return {file.file, source.source_line(region.begin.line, region.begin.column)};
}

TomlNode convert(const StrictToml &source, const toml::node &from, const std::string &key,
		 Location location);

void convert_table(const StrictToml &source, const toml::table &from, TomlNode &to)
{
	std::vector<std::pair<const toml::key *, const toml::node *>> entries;
	for (const auto &[key, value] : from)
		entries.emplace_back(&key, &value);
	std::ranges::sort(entries, [](const auto &a, const auto &b) {
		return a.first->source().begin < b.first->source().begin;
	});

	std::set<std::string> seen;
	for (const auto &[key, value] : entries) {
		const Location location = locate(source, to.location, key->source());
		const std::string name = trim_lower(key->str());
		if (!seen.insert(name).second && to.key != "units" && to.key != "font")
			location.fail("{} is given twice", quote(name));
		to.push(convert(source, *value, name, location));
		to.children.back().exact_key = key->str();
	}
}

TomlNode convert(const StrictToml &source, const toml::node &from, const std::string &key,
		 Location location)
{
	TomlNode to;
	if (const auto *text = from.as_string())
		to = TomlNode::of_string(text->get());
	else if (const auto *whole = from.as_integer())
		to = TomlNode::of_integer(whole->get());
	else if (const auto *real = from.as_floating_point())
		to = TomlNode::of_real(real->get());
	else if (const auto *flag = from.as_boolean())
		to = TomlNode::of_boolean(flag->get());
	else if (from.is_array())
		to = TomlNode::of_array();
	else if (!from.is_table())
		location.fail("{} is a date or time; put it in quotes", quote(key));
	if (key.size() > 255)
		location.fail("the key {} is too long", quote(key));
	to.key = key;
	to.location = std::move(location);

	if (const auto *table = from.as_table())
		convert_table(source, *table, to);
	else if (const auto *array = from.as_array())
		for (const toml::node &item : *array)
			to.push(convert(source, item, key,
					locate(source, to.location, item.source())));
	return to;
}

} // namespace

TomlNode parse_toml(std::string_view bytes, const std::string &file_name, unsigned most_values)
{
	const Location start{std::make_shared<const std::string>(file_name), 1};
	const StrictToml source = preprocess_toml(bytes, start, most_values);
	try {
		return convert(source, toml::parse(source.text), "", start);
	} catch (const toml::parse_error &error) {
		const Location location = locate(source, start, error.source());
		const std::string_view cause = error.description();
		const bool bare_word = cause.starts_with("Error while parsing value") ||
				       cause.starts_with("Error while parsing boolean");
		const bool twice = cause.find("cannot redefine") != std::string_view::npos;
		location.fail("{}{}{}", printable(cause), bare_word ? "; put text in quotes" : "",
			      twice ? "; it is given twice, so remove or rename one" : "");
	}
}

TomlNode load_toml(const std::string &path)
{
	return parse_toml(read_file(path), path);
}

std::vector<std::string> drop_in_files(const std::string &path)
{
	std::vector<std::string> files;
	for (const DirectoryEntry &entry : list_directory(path + ".d"))
		if (entry.name.ends_with(".toml") && !entry.name.starts_with('.'))
			files.push_back(path + ".d/" + entry.name);
	std::ranges::sort(files);
	return files;
}

} // namespace seglcd
