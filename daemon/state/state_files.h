// SPDX-License-Identifier: MIT
#pragma once

#include "daemon/state/saved_state.h"

#include <condition_variable>
#include <mutex>
#include <thread>

namespace seglcd {

/// The state files of all displays. A thread of its own writes them, since a sync to an SD card
/// can take seconds. A failure is logged and costs only the saving.
///
/// Settings go to the state directory at most once an `interval`, to spare the card. Until a clean
/// exit, a copy in the runtime directory has the newest.
class StateFiles {
public:
	/// Nothing is kept in a directory whose name is empty.
	StateFiles(std::string state_directory, std::string runtime_directory,
		   Instant::duration interval = std::chrono::minutes(1));
	~StateFiles() { finish(); }

	/// A file that cannot be read is renamed to *.bad, and counts as missing.
	SavedState load(const std::string &display);
	void save(const std::string &display, const SavedSettings &settings);
	void save(const std::string &display, const SavedContent &content);
	/// Drops the content of all other displays, which would be out of date if they came back.
	void keep_only(const std::vector<std::string> &displays);
	/// Writes what is left. Nothing is saved after this.
	void finish();

private:
	struct File {
		std::string text; ///< The newest. Empty for a file that is to be removed.
		/// Of a file in the state directory, its copy, which may be "".
		std::optional<std::string> copy;
		Instant due = never;
		Instant next_allowed;
		bool failed = false;
	};

	template <typename T>
	std::optional<T> read(const std::string &path, T (*parse)(const TomlNode &));
	void queue(const std::string &path, std::string text, std::optional<std::string> copy = {});
	void write(std::unique_lock<std::mutex> &lock, const std::string &path, File &file);
	void run();

	std::string state_directory_;
	std::string runtime_directory_;
	Instant::duration interval_;

	std::mutex mutex_;
	std::condition_variable changed_;
	std::map<std::string, File> files_; ///< By path. None is ever erased.
	bool stopping_ = false;
	std::thread thread_;
};

} // namespace seglcd
