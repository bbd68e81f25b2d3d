// SPDX-License-Identifier: MIT
#include "feed/sources/file_writers.h"

#include "lib/base/fd.h"
#include "lib/base/file.h"

#include <cstring>
#include <map>
#include <mutex>
#include <sys/inotify.h>

namespace seglcd::feed {
namespace {

/// By the watch of the directory, and the name.
using Files = std::map<std::pair<int, std::string>, Writes>;

void note_event(Files &files, const inotify_event &event, const char *name)
{
	if ((event.mask & IN_Q_OVERFLOW) != 0)
		for (auto &[key, file] : files)
			file.state = Writes::State::unknown;
	const auto found = files.find({event.wd, event.len > 0 ? name : ""});
	if (found == files.end())
		return;
	Writes &file = found->second;
	if ((event.mask & IN_OPEN) != 0) {
		file.opens++;
		return;
	}
	const bool write = (event.mask & (IN_MODIFY | IN_CREATE)) != 0;
	file.state = write ? Writes::State::open : Writes::State::closed;
	(write ? file.writes : file.closes)++;
}

} // namespace

Writes writes_to(const std::string &path, bool fifo)
{
	// One for all sources, since a user may have only 128.
	static const Fd inotify(::inotify_init1(IN_CLOEXEC | IN_NONBLOCK));
	static std::mutex mutex;
	static Files files;

	const std::string real = real_path(path).value_or(path);
	const unsigned counted = fifo ? IN_OPEN | IN_CLOSE_WRITE : IN_CLOSE_WRITE;
	const int watch =
		::inotify_add_watch(inotify.get(), directory_of(real).c_str(),
				    IN_MASK_ADD | IN_MODIFY | IN_CREATE | IN_MOVED_TO | counted);
	// The kernel merges equal events in a row. Those of a second watch keep them apart.
	if (fifo)
		::inotify_add_watch(inotify.get(), real.c_str(), counted);

	const std::lock_guard lock(mutex);
	const Writes &file = files[{watch, real.substr(real.rfind('/') + 1)}];
	char events[4096];
	for (ssize_t length = 0; (length = ::read(inotify.get(), events, sizeof(events))) > 0;) {
		inotify_event event{};
		for (ssize_t at = 0; at < length; at += sizeof(event) + event.len) {
			std::memcpy(&event, events + at, sizeof(event));
			note_event(files, event, events + at + sizeof(event));
		}
	}
	return file;
}

} // namespace seglcd::feed
