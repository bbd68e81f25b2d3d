// SPDX-License-Identifier: MIT
// The files that lcdctl setup writes. One that the user has changed is no longer its own.
#pragma once

#include <set>
#include <string>

namespace seglcd::cli {

/// MAIN.d/NAME.toml.
std::string drop_in_path(const std::string &main_file, const std::string &name);
/// The text under a first line by which setup will know it.
std::string marked_as_own(const std::string &text);
bool is_own_file(const std::string &path);
std::set<std::string> own_displays(const std::string &config_path);
/// As replace_file(), and makes the directory.
void write_creating_directory(const std::string &path, const std::string &text);

} // namespace seglcd::cli
