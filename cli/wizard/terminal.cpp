// SPDX-License-Identifier: MIT
#include "cli/wizard/terminal.h"

#include "cli/wizard/answer.h"
#include "lib/base/error.h"
#include "lib/base/text.h"

#include <cerrno>
#include <poll.h>
#include <sys/signalfd.h>

namespace seglcd::mapping {
namespace {

constexpr std::size_t max_line = 1024;

} // namespace

Terminal::Terminal()
{
	sigset_t mask;
	sigemptyset(&mask);
	for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGPIPE})
		sigaddset(&mask, signal);
	signals_ = Fd(::signalfd(-1, &mask, SFD_CLOEXEC | SFD_NONBLOCK));
	if (!signals_)
		fail(Fault::failed, "cannot watch for signals: {}", errno_text(errno));
	::sigprocmask(SIG_BLOCK, &mask, &old_mask_);
}

Terminal::~Terminal()
{
	signalfd_siginfo handled{};
	while (::read(signals_.get(), &handled, sizeof(handled)) > 0)
		continue;
	::sigprocmask(SIG_SETMASK, &old_mask_, nullptr);
}

void Terminal::print(std::string_view text)
{
	while (!text.empty()) {
		const ssize_t written = ::write(STDOUT_FILENO, text.data(), text.size());
		if (written < 0) {
			ended_ = true;
			return;
		}
		text.remove_prefix(written);
	}
}

std::optional<bool> Terminal::confirm(std::string_view question)
{
	for (;;) {
		print(fmt::format("{} (y or n)\n", question));
		const std::string answer = trim_lower(read_line().value_or("quit"));
		if (answer == "quit")
			return std::nullopt;
		if (means_yes(answer) || means_no(answer))
			return means_yes(answer);
	}
}

bool Terminal::interrupted() const
{
	pollfd source = {signals_.get(), POLLIN, 0};
	return ::poll(&source, 1, 0) > 0;
}

std::optional<char> Terminal::read_byte()
{
	pollfd sources[] = {{signals_.get(), POLLIN, 0}, {STDIN_FILENO, POLLIN, 0}};
	while (::poll(sources, 2, -1) < 0)
		if (errno != EINTR)
			return std::nullopt;
	char byte = 0;
	if (sources[0].revents != 0)
		return std::nullopt;
	if (::read(STDIN_FILENO, &byte, 1) == 1)
		return byte;
	ended_ = true;
	return std::nullopt;
}

std::optional<std::string> Terminal::read_line()
{
	if (!ended_)
		print("> ");
	if (ended_)
		return std::nullopt;

	std::string line;
	std::optional<char> byte;
	while ((byte = read_byte()) && *byte != '\n')
		if (line.size() < max_line)
			line += *byte;
	// The last line of a file may lack its end, but half a line before a signal is no answer.
	if (!byte && (!ended_ || line.empty())) {
		print("\n");
		return std::nullopt;
	}
	if (!byte || !::isatty(STDIN_FILENO))
		print(::isatty(STDIN_FILENO) ? "\n" : printable(trim(line)) + '\n');
	return line;
}

} // namespace seglcd::mapping
