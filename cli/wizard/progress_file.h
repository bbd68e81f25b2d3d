// SPDX-License-Identifier: MIT
#pragma once

#include "cli/wizard/dialog.h"
#include "cli/wizard/panel_file.h"

namespace seglcd::mapping {

/// The answers of an unfinished run. Those of lcdctl map are beside the file that it is to write.
class ProgressFile {
public:
	ProgressFile(const std::string &panel_path, const DriveSettings &drive);
	/// `display` is one line that says what the answers are about.
	ProgressFile(std::string path, std::string display)
		: path_(std::move(path)), display_(std::move(display))
	{
	}

	/// Whether the file is there, and is about this display.
	bool matches() const;

	/// None if there is no file. Throws Error if it is some other file, or another display's.
	std::vector<Answer> load() const;
	void save(const std::vector<Answer> &answers) const;
	void remove() const;

	const std::string &path() const { return path_; }

private:
	std::string path_;
	std::string display_;
};

} // namespace seglcd::mapping
