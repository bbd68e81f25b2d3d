// SPDX-License-Identifier: MIT
#pragma once

#include "lib/base/fd.h"
#include "lib/service/event_source.h"

#include <csignal>
#include <optional>
#include <string>
#include <vector>

namespace seglcd::feed {

/// A command that runs in a session of its own, with nothing of ours but the environment. Its whole
/// process group is killed when the command exits, or when this object goes.
class ChildProcess {
public:
	struct Handlers {
		std::function<void(std::string_view)> output;
		/// After the last output. It gets why the command failed, or an empty text.
		std::function<void(const std::string &)> exited;
	};
	/// How much output is handled in one go, so that a flood leaves time for all else.
	struct Pace {
		std::size_t block_size;
		/// After the exit. A process that has left the group might write for ever.
		int last_blocks;
	};
	static constexpr Pace in_bulk{4096, 512};

	/// Throws Error. The handlers must not destroy the object.
	ChildProcess(sd_event *loop, const std::vector<std::string> &words, Handlers handlers,
		     Pace pace = in_bulk);
	~ChildProcess();

	bool running() const { return watch_ != nullptr; }
	void kill() const;

private:
	struct Pipe : FdWatch {
		Pipe(sd_event *loop, Fd read_end, Callback readable);
		~Pipe() { source_.reset(); }
		/// Empty if there is nothing to read.
		std::string read(std::size_t most);
		Fd fd;
	};
	bool read_output();
	bool read_errors();
	void finish(const siginfo_t &exit);

	Handlers handlers_;
	Pace pace_;
	pid_t pid_ = 0;
	std::optional<Pipe> output_;
	std::optional<Pipe> errors_;
	std::string last_errors_;
	Handle<sd_event_source, sd_event_source_unref> watch_;
};

} // namespace seglcd::feed
