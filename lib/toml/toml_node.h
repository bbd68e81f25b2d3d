// SPDX-License-Identifier: MIT
#pragma once

#include "lib/base/error.h"

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace seglcd {

/// Where in a file something was written. A location without a file adds nothing to a message.
struct Location {
	std::shared_ptr<const std::string> file;
	unsigned line = 0;

	/// "FILE:LINE: cause".
	std::string describe(std::string_view cause) const;

	template <typename... Args>
	[[noreturn]] void fail(fmt::format_string<Args...> format, Args &&...args) const
	{
		throw Error(Fault::invalid,
			    describe(fmt::format(format, std::forward<Args>(args)...)));
	}

	bool operator==(const Location &other) const;
};

/// A value of a TOML document. The accessors fail with the location and key of a bad value.
struct TomlNode {
	enum class Kind { table, array, string, integer, real, boolean };

	Kind kind = Kind::table;
	std::string key;       ///< Lower-cased when read from a file. Items have their array's key.
	std::string exact_key; ///< As the file has it, for `units` and `font`, where case matters.
	Location location;
	std::string text;
	std::int64_t whole = 0; ///< An integer or a boolean.
	double fraction = 0;
	std::vector<TomlNode> children; ///< In the file's order.

	static TomlNode of_table() { return {}; }
	static TomlNode of_array() { return {.kind = Kind::array}; }
	static TomlNode of_string(std::string value);
	static TomlNode of_integer(std::int64_t value);
	static TomlNode of_real(double value);
	static TomlNode of_boolean(bool value);
	void set(std::string name, TomlNode value);
	void push(TomlNode value) { children.push_back(std::move(value)); }

	const std::string &string() const;
	/// Also takes 17.0, and a number in quotes, decimal or with 0x.
	unsigned number(unsigned least, unsigned most) const;
	double real() const;
	bool boolean() const;
	/// Any single value as text, trimmed and in lower case.
	std::string word() const;
	/// The index of word() in `choices`.
	unsigned choice(const std::vector<std::string> &choices) const;
	const std::vector<TomlNode> &items() const;
	const std::vector<TomlNode> &entries() const;

	const TomlNode *find(std::string_view name) const;
	const TomlNode &require(std::string_view name) const;
	/// Fails on any other key, and suggests the nearest.
	void allow(const std::vector<std::string> &names) const;
	/// Fails if the table has a `format` newer than `newest`.
	void check_format(unsigned newest) const;
};

} // namespace seglcd
