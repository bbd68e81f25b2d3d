// SPDX-License-Identifier: MIT
#include "feed/config/keys.h"
#include "feed/sources/blocking_source.h"
#include "feed/sources/confinement.h"
#include "feed/sources/file_writers.h"
#include "feed/sources/source_kinds.h"
#include "lib/base/file.h"
#include "lib/base/handle.h"
#include "lib/base/text.h"

#include <algorithm>
#include <cerrno>
#include <glob.h>
#include <sys/stat.h>
#include <thread>
#include <unistd.h>
#include <utility>

namespace seglcd::feed {
namespace {

using namespace std::chrono;
using namespace std::chrono_literals;

constexpr auto look_again_time = 20ms;
/// A writer that has left its last line open for so long is one that never closes the file.
constexpr auto longest_write = 3s;
/// For a file that was written before the feed began to watch it.
constexpr auto settling_time = 500ms;

std::string hint_for(const std::string &path, int error)
{
	for (const char *directory : {"/tmp", "/var/tmp", "/dev"})
		if (error == ENOENT && path.starts_with(std::string(directory) + "/"))
			return confinement_hint(fmt::format("has a {} of its own", directory));
	return error == ENOENT ? "" : confinement_hint("reads as the user seglcd-feed");
}

std::string expand(const std::string &pattern)
{
	if (pattern.find_first_of("*?[") == std::string::npos || file_exists(pattern))
		return pattern;
	glob_t found{};
	const Handle<glob_t, ::globfree> owner(&found);
	if (::glob(pattern.c_str(), 0, nullptr, &found) != 0) {
		const std::string stem =
			directory_of(pattern.substr(0, pattern.find_first_of("*?[")));
		const bool closed = ::access(stem.c_str(), R_OK) < 0 && errno == EACCES;
		fail(Fault::failed, "no file matches{}",
		     hint_for(pattern, closed ? EACCES : ENOENT));
	}
	if (found.gl_pathc > 1)
		fail(Fault::failed, "{} files match, such as {} and {}, but only one may",
		     found.gl_pathc, printable(found.gl_pathv[0]), printable(found.gl_pathv[1]));
	return found.gl_pathv[0];
}

std::string read_bytes(const std::string &path)
{
	try {
		return read_file(path, max_payload);
	} catch (const Error &error) {
		if (error.fault == Fault::limit)
			fail(Fault::limit, "the file is larger than the limit of 1 MiB");
		throw;
	}
}

/// Writers that wait at a FIFO all get through at once.
Outcome read_fifo(const std::string &path)
{
	const Writes before = writes_to(path, true);
	const std::string bytes = read_bytes(path);
	if (bytes.empty())
		return Outcome::failed("nothing has written to the FIFO");
	// Two opens or two closes in the same instant count as one. One of the opens is our own.
	const Writes after = writes_to(path, true);
	const unsigned writers =
		std::max(after.opens - before.opens, after.closes - before.closes + 1) - 1;
	if (writers <= 1)
		return Value::of_payload(bytes);
	if (std::cmp_less(std::ranges::count(bytes, '\n'), writers) || !bytes.ends_with('\n'))
		return Outcome::failed("several programs wrote to the FIFO at once; let each end "
				       "its value with a line end");
	return Value::of_payload(bytes.substr(bytes.rfind('\n', bytes.size() - 2) + 1));
}

class FileRead {
public:
	FileRead(std::string pattern, std::optional<milliseconds> modified_within)
		: pattern_(std::move(pattern)), modified_within_(modified_within)
	{
	}
	Outcome operator()();

private:
	Outcome read_when_whole(const std::string &path, Instant settled);

	std::string pattern_;
	std::optional<milliseconds> modified_within_;
	/// The count of closes when the writer was found to keep the file open.
	std::optional<unsigned> kept_open_;
};

/// A line end shows that a value is whole. Without one, the writer has to close the file.
Outcome FileRead::read_when_whole(const std::string &path, Instant settled)
{
	const Instant start = steady_clock::now();
	Instant empty_until = start;
	for (bool first = true;; first = false) {
		const Writes before = writes_to(path, false);
		std::string bytes = read_bytes(path);
		if (bytes.ends_with('\n') && !trim(bytes).empty())
			return Value::of_payload(std::move(bytes));

		const Writes after = writes_to(path, false);
		const Instant now = steady_clock::now();
		if (bytes.empty() || after.closes != before.closes)
			empty_until = now;
		if (now - empty_until >= longest_write)
			kept_open_ = after.closes;
		const bool whole = after.state == Writes::State::open
					   ? kept_open_ == after.closes && !bytes.empty()
					   : after.state == Writes::State::closed || now >= settled;
		// The event of a truncation may come a moment after it.
		if (whole && after.writes == before.writes && !(first && bytes.empty()))
			return Value::of_payload(std::move(bytes));
		if (now - start > 2 * longest_write)
			return Outcome::failed("a program is still writing the file");
		std::this_thread::sleep_for(look_again_time);
	}
}

Outcome FileRead::operator()()
{
	const std::string path = expand(pattern_);
	struct stat status = {};
	if (::access(path.c_str(), R_OK) < 0 || ::stat(path.c_str(), &status) < 0) {
		const int error = errno;
		fail(Fault::failed, "cannot read {}: {}{}", printable(path), errno_text(error),
		     hint_for(path, error));
	}
	// A time in the future says nothing of the age, but that the clock was set back.
	const auto age = system_clock::now() - system_clock::from_time_t(status.st_mtim.tv_sec) -
			 nanoseconds(status.st_mtim.tv_nsec);
	if (modified_within_ && abs(age) > *modified_within_)
		return Outcome::no_reading("the file was not written in the last " +
					   format_duration(*modified_within_));
	if (S_ISFIFO(status.st_mode))
		return read_fifo(path);
	return read_when_whole(path, steady_clock::now() + settling_time - abs(age));
}

} // namespace

SourceSpec parse_file_source(const TomlNode &table, const Services & /*services*/)
{
	const std::string pattern = path_of(table.require("file"));
	std::optional<milliseconds> modified_within;
	if (const TomlNode *limit = table.find("modified_within"))
		modified_within = duration_of(*limit);
	return blocking_source(fmt::format("{} {}", modified_within.value_or(0ms).count(), pattern),
			       FileRead(pattern, modified_within));
}

} // namespace seglcd::feed
