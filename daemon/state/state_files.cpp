// SPDX-License-Identifier: MIT
#include "daemon/state/state_files.h"

#include "lib/base/file.h"
#include "lib/service/log.h"
#include "lib/toml/to_toml.h"
#include "lib/toml/toml_file.h"

#include <algorithm>
#include <climits>
#include <cstdio>
#include <set>
#include <unistd.h>
#include <utility>

namespace seglcd {
namespace {

/// More than the largest panel gives with the longest text in every field.
constexpr std::size_t max_state_size = 64 * max_file_size;

/// Empty without a directory.
std::string path_of(const std::string &directory, const std::string &display, const char *kind)
{
	if (directory.empty())
		return "";
	std::string name;
	for (const char symbol : display)
		name += symbol == '/' || symbol == '%' ? fmt::format("%{:02x}", +symbol)
						       : std::string{symbol};
	return fmt::format("{}/{}.{}.toml", directory, name, kind);
}

/// Keeps what is out of date from coming back. An empty file counts as missing.
void discard(const std::string &path)
{
	if (::unlink(path.c_str()) < 0)
		std::ignore = ::truncate(path.c_str(), 0);
}

} // namespace

StateFiles::StateFiles(std::string state_directory, std::string runtime_directory,
		       Instant::duration interval)
	: state_directory_(std::move(state_directory)),
	  runtime_directory_(std::move(runtime_directory)), interval_(interval),
	  thread_(&StateFiles::run, this)
{
}

template <typename T>
std::optional<T> StateFiles::read(const std::string &path, T (*parse)(const TomlNode &))
{
	std::unique_lock lock(mutex_);
	const bool known = files_.contains(path);
	std::string text = known ? files_[path].text : "";
	lock.unlock();
	try {
		if (!known && file_exists(path))
			text = read_file(path, max_state_size);
		if (!text.empty())
			return parse(parse_toml(text, path, UINT_MAX));
	} catch (const Error &error) {
		const bool moved = std::rename(path.c_str(), (path + ".bad").c_str()) == 0;
		log(Severity::warning, "starting without a state file{}: {}",
		    moved ? ", which is kept as " + path + ".bad" : "", error.what());
	}
	return std::nullopt;
}

SavedState StateFiles::load(const std::string &display)
{
	SavedState saved;
	// Where nothing can be written or removed, a file may be any number of changes behind.
	if (::access(runtime_directory_.c_str(), W_OK) == 0)
		saved = {
			read(path_of(runtime_directory_, display, "new-settings"),
			     parse_saved_settings),
			read(path_of(runtime_directory_, display, "content"), parse_saved_content)};
	if (saved.settings)
		save(display, *saved.settings);
	else
		saved.settings =
			read(path_of(state_directory_, display, "settings"), parse_saved_settings);
	return saved;
}

void StateFiles::save(const std::string &display, const SavedSettings &settings)
{
	const std::string text = to_toml(to_node(settings));
	const std::string copy = path_of(runtime_directory_, display, "new-settings");
	queue(copy, text);
	queue(path_of(state_directory_, display, "settings"), text, copy);
}

void StateFiles::save(const std::string &display, const SavedContent &content)
{
	queue(path_of(runtime_directory_, display, "content"), to_toml(to_node(content)));
}

void StateFiles::keep_only(const std::vector<std::string> &displays)
{
	std::set<std::string> kept;
	for (const std::string &display : displays)
		kept.insert(path_of(runtime_directory_, display, "content"));
	std::vector<DirectoryEntry> entries;
	if (::access(runtime_directory_.c_str(), R_OK) == 0)
		entries = list_directory(runtime_directory_);

	const std::lock_guard lock(mutex_);
	const auto unwanted = [&](const std::string &path) {
		return path.ends_with(".content.toml") && !kept.contains(path);
	};
	for (const DirectoryEntry &entry : entries)
		if (const std::string path = runtime_directory_ + "/" + entry.name; unwanted(path))
			files_.try_emplace(path);
	for (auto &[path, file] : files_)
		if (unwanted(path))
			file = {.due = Instant{}};
	changed_.notify_one();
}

void StateFiles::finish()
{
	std::unique_lock lock(mutex_);
	if (std::exchange(stopping_, true))
		return;
	changed_.notify_one();
	lock.unlock();
	thread_.join();

	lock.lock();
	for (auto &[path, file] : files_)
		if (file.due != never || file.failed)
			write(lock, path, file);
	for (const auto &[path, file] : files_)
		if (file.copy && !file.failed)
			discard(*file.copy);
}

void StateFiles::queue(const std::string &path, std::string text, std::optional<std::string> copy)
{
	if (path.empty())
		return;
	const std::lock_guard lock(mutex_);
	File &file = files_[path];
	if (file.text == text && !file.failed)
		return;
	file.text = std::move(text);
	file.copy = std::move(copy);
	file.due = file.next_allowed;
	changed_.notify_one();
}

void StateFiles::write(std::unique_lock<std::mutex> &lock, const std::string &path, File &file)
{
	if (file.copy)
		file.next_allowed = std::chrono::steady_clock::now() + interval_;
	file.due = never;
	const File before = file;
	bool failed = false;

	lock.unlock();
	try {
		if (before.text.empty())
			discard(path);
		else
			replace_file(path, before.text);
		if (before.failed)
			log(Severity::info, "{} can be written again", path);
	} catch (const Error &error) {
		failed = true;
		// Old settings are better than none, but old content would pass for new.
		if (!before.copy)
			discard(path);
		if (!before.failed)
			log(Severity::warning, "{}; going on without saving", error.what());
	}
	lock.lock();
	file.failed = failed;
}

void StateFiles::run()
{
	std::unique_lock lock(mutex_);
	while (!stopping_) {
		const auto next = std::ranges::min_element(
			files_, {}, [](const auto &entry) { return entry.second.due; });
		const Instant due = next == files_.end() ? never : next->second.due;
		if (due <= std::chrono::steady_clock::now())
			write(lock, next->first, next->second);
		else if (due == never)
			changed_.wait(lock);
		else
			changed_.wait_until(lock, due);
	}
}

} // namespace seglcd
