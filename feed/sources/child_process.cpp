// SPDX-License-Identifier: MIT
#include "feed/sources/child_process.h"

#include "lib/base/error.h"
#include "lib/base/text.h"
#include "lib/service/log.h"

#include <algorithm>
#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>

namespace seglcd::feed {
namespace {

pid_t spawn(std::vector<std::string> words, int output, int errors)
{
	posix_spawn_file_actions_t actions;
	::posix_spawn_file_actions_init(&actions);
	const Handle<posix_spawn_file_actions_t, ::posix_spawn_file_actions_destroy> owner(
		&actions);
	::posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
	::posix_spawn_file_actions_adddup2(&actions, errors, STDERR_FILENO);
	::posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
	::posix_spawn_file_actions_addclosefrom_np(&actions, STDERR_FILENO + 1);

	posix_spawnattr_t attributes;
	::posix_spawnattr_init(&attributes);
	sigset_t signals;
	sigemptyset(&signals);
	::posix_spawnattr_setsigmask(&attributes, &signals);
	sigfillset(&signals);
	::posix_spawnattr_setsigdefault(&attributes, &signals);
	::posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSID | POSIX_SPAWN_SETSIGMASK |
							POSIX_SPAWN_SETSIGDEF);

	std::vector<char *> argv;
	argv.reserve(words.size() + 1);
	for (std::string &word : words)
		argv.push_back(word.data());
	argv.push_back(nullptr);
	pid_t pid = 0;
	const int error =
		::posix_spawnp(&pid, argv[0], &actions, &attributes, argv.data(), environ);
	::posix_spawnattr_destroy(&attributes);
	if (error != 0)
		fail(Fault::failed, "cannot run {}: {}{}", quote(words[0]), errno_text(error),
		     words[0].find(' ') == std::string::npos
			     ? ""
			     : "; give each word of a list its own quotes");
	return pid;
}

/// The end to read, which does not block, and the end to write.
std::pair<Fd, Fd> make_pipe()
{
	int ends[2];
	check_errno(::pipe2(ends, O_CLOEXEC) < 0 ? -errno : 0, "make a pipe");
	::fcntl(ends[0], F_SETFL, O_NONBLOCK);
	return {Fd(ends[0]), Fd(ends[1])};
}

} // namespace

ChildProcess::Pipe::Pipe(sd_event *loop, Fd read_end, Callback readable)
	: FdWatch(loop, read_end.get(), std::move(readable)), fd(std::move(read_end))
{
}

std::string ChildProcess::Pipe::read(std::size_t most)
{
	char block[in_bulk.block_size];
	const ssize_t length = ::read(fd.get(), block, std::min(most, sizeof(block)));
	if (length == 0)
		sd_event_source_set_enabled(source_.get(), SD_EVENT_OFF);
	return {block, static_cast<std::size_t>(std::max<ssize_t>(length, 0))};
}

ChildProcess::ChildProcess(sd_event *loop, const std::vector<std::string> &words, Handlers handlers,
			   Pace pace)
	: handlers_(std::move(handlers)), pace_(pace)
{
	auto [output, output_end] = make_pipe();
	auto [errors, errors_end] = make_pipe();
	output_.emplace(loop, std::move(output), [this] { read_output(); });
	errors_.emplace(loop, std::move(errors), [this] { read_errors(); });
	pid_ = spawn(words, output_end.get(), errors_end.get());

	const auto on_exit = [](sd_event_source *source, const siginfo_t *exit, void *self) {
		if (!self)
			return sd_event_source_set_floating(source, 0);
		return log_errors([&] { static_cast<ChildProcess *>(self)->finish(*exit); });
	};
	sd_event_source *source = nullptr;
	const int result = sd_event_add_child(loop, &source, pid_, WEXITED, on_exit, this);
	if (result < 0) {
		::kill(-pid_, SIGKILL);
		::waitpid(pid_, nullptr, 0);
	}
	check_errno(result, "watch the command");
	watch_.reset(source);
}

ChildProcess::~ChildProcess()
{
	if (!running())
		return;
	kill();
	// The loop reaps it, however long it takes to die.
	sd_event_source_set_userdata(watch_.get(), nullptr);
	sd_event_source_set_floating(watch_.get(), 1);
}

void ChildProcess::kill() const
{
	// Until the leader is reaped, the number of its group cannot go to another.
	if (running())
		::kill(-pid_, SIGKILL);
}

bool ChildProcess::read_output()
{
	const std::string block = output_->read(pace_.block_size);
	handlers_.output(block);
	return !block.empty();
}

bool ChildProcess::read_errors()
{
	const std::string block = errors_->read(in_bulk.block_size);
	if (!block.empty() && last_errors_.size() > 4096)
		last_errors_.erase(0, last_errors_.size() - 4096);
	last_errors_ += block;
	return !block.empty();
}

void ChildProcess::finish(const siginfo_t &exit)
{
	kill();
	for (int count = 0; count < pace_.last_blocks && read_output(); count++) {
	}
	for (int count = 0; count < in_bulk.last_blocks && read_errors(); count++) {
	}
	output_.reset();
	errors_.reset();
	watch_.reset();
	if (exit.si_code == CLD_EXITED && exit.si_status == 0)
		return handlers_.exited("");

	std::string_view last_line = trim(last_errors_);
	last_line = last_line.substr(last_line.rfind('\n') + 1, 200);
	handlers_.exited(fmt::format(
		"the command {} {}{}{}",
		exit.si_code == CLD_EXITED ? "exited with status" : "was ended by signal",
		exit.si_status, last_line.empty() ? "" : ": ", printable(last_line)));
}

} // namespace seglcd::feed
