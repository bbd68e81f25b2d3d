// SPDX-License-Identifier: MIT
#pragma once

#include "lib/service/event_source.h"

#include <csignal>
#include <memory>
#include <optional>
#include <thread>
#include <vector>

namespace seglcd::feed {

/// Does what may block on a thread of its own, one job at a time.
class JobThread {
public:
	/// Runs on the thread, and must not throw. It may outlive the JobThread, and so must own
	/// all that it uses. What it returns is called from the loop, if the JobThread is still
	/// there.
	using Job = std::function<Callback()>;

	explicit JobThread(sd_event *loop);
	/// Does not wait for a job.
	~JobThread();

	bool busy() const { return busy_; }
	/// Only while it is not busy.
	void start(Job job);
	/// Sends the thread a signal, which ends a system call that blocks.
	void interrupt(int signal) { ::pthread_kill(thread_.native_handle(), signal); }

private:
	struct Shared;

	static void finish_one();

	/// All share one descriptor, since there may be a thread for each of 256 entries.
	static inline std::vector<JobThread *> all_;
	static inline std::optional<FdWatch> watch_;
	std::shared_ptr<Shared> shared_;
	bool busy_ = false;
	std::thread thread_;
};

} // namespace seglcd::feed
