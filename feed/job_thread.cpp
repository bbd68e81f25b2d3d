// SPDX-License-Identifier: MIT
#include "feed/job_thread.h"

#include <cerrno>
#include <condition_variable>
#include <mutex>
#include <sys/eventfd.h>
#include <utility>

namespace seglcd::feed {

namespace {

/// Counts the jobs that are done. It is never closed, since a job may outlive everything else.
int done_jobs()
{
	static const int fd = ::eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK | EFD_SEMAPHORE);
	return fd;
}

} // namespace

struct JobThread::Shared {
	void work()
	{
		for (;;) {
			std::unique_lock lock(mutex);
			wake.wait(lock, [&] { return job || stopping; });
			if (stopping)
				return;
			const Job taken = std::exchange(job, nullptr);
			lock.unlock();
			Callback outcome = taken();
			lock.lock();
			result = std::move(outcome);
			lock.unlock();
			::eventfd_write(done_jobs(), 1);
		}
	}

	std::mutex mutex;
	std::condition_variable wake;
	Job job;
	Callback result;
	bool stopping = false;
};

JobThread::JobThread(sd_event *loop) : shared_(std::make_shared<Shared>())
{
	if (all_.empty())
		watch_.emplace(loop, done_jobs(), finish_one);
	thread_ = std::thread([shared = shared_] { shared->work(); });
	all_.push_back(this);
}

JobThread::~JobThread()
{
	std::erase(all_, this);
	if (all_.empty())
		watch_.reset();
	std::unique_lock lock(shared_->mutex);
	shared_->stopping = true;
	lock.unlock();
	shared_->wake.notify_one();
	if (busy_)
		thread_.detach();
	else
		thread_.join();
}

void JobThread::start(Job job)
{
	busy_ = true;
	std::unique_lock lock(shared_->mutex);
	shared_->job = std::move(job);
	lock.unlock();
	shared_->wake.notify_one();
}

void JobThread::finish_one()
{
	eventfd_t one = 0;
	::eventfd_read(done_jobs(), &one);
	for (JobThread *thread : all_) {
		std::unique_lock lock(thread->shared_->mutex);
		const Callback result = std::exchange(thread->shared_->result, nullptr);
		lock.unlock();
		if (result) {
			thread->busy_ = false;
			return result();
		}
	}
}

} // namespace seglcd::feed
