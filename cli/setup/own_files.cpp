// SPDX-License-Identifier: MIT
#include "cli/setup/own_files.h"

#include "cli/wizard/checksum.h"
#include "lib/base/error.h"
#include "lib/base/file.h"
#include "lib/base/text.h"
#include "lib/toml/toml_file.h"

#include <filesystem>

namespace seglcd::cli {

std::string drop_in_path(const std::string &main_file, const std::string &name)
{
	return fmt::format("{}.d/{}.toml", main_file, name);
}

std::string marked_as_own(const std::string &text)
{
	return fmt::format("# Written by lcdctl setup, which leaves it alone once you change it. "
			   "({:08x})\n{}",
			   mapping::checksum_of(text), text);
}

bool is_own_file(const std::string &path)
{
	std::error_code ignored;
	if (!std::filesystem::is_regular_file(std::filesystem::symlink_status(path, ignored)))
		return false;
	const std::string text = read_file(path);
	return text == marked_as_own(text.substr(text.find('\n') + 1));
}

std::set<std::string> own_displays(const std::string &config_path)
{
	std::set<std::string> names;
	for (const std::string &path : drop_in_files(config_path)) {
		const std::string name = std::filesystem::path(path).stem();
		// A file that was renamed holds a display of another name.
		if (is_own_file(path) &&
		    read_file(path).find("[display." + name + "]") != std::string::npos)
			names.insert(name);
	}
	return names;
}

void write_creating_directory(const std::string &path, const std::string &text)
{
	std::error_code error;
	std::filesystem::create_directories(directory_of(path), error);
	if (error)
		fail(Fault::failed, "cannot make {}: {}", printable(directory_of(path)),
		     error.message());
	replace_file(path, text);
}

} // namespace seglcd::cli
