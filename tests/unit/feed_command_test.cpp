// SPDX-License-Identifier: MIT
#include "feed/event_loop.h"
#include "tests/unit/feed_rig.h"

#include <algorithm>
#include <csignal>
#include <gtest/gtest.h>

namespace seglcd::feed {
namespace {

class FeedCommand : public testing::Test, public Sink {
protected:
	/// The loop learns of an exit only through a blocked SIGCHLD.
	void SetUp() override
	{
		::sigprocmask(SIG_BLOCK, nullptr, &mask_);
		block_signals({SIGCHLD});
	}

	void TearDown() override { ::sigprocmask(SIG_SETMASK, &mask_, nullptr); }

	void report(Outcome outcome, Instant::duration /*age*/) override
	{
		if (outcome)
			lines_++;
		else
			end_ = outcome.problem;
	}

	sigset_t mask_{};
	int lines_ = 0;
	std::string end_;
};

TEST_F(FeedCommand, AFloodOfLinesComesInSmallSharesUpToItsExit)
{
	const FeedConfig config =
		config_of("[[show]]\nfollow = true\n"
			  "command = 'yes 5 | head -n 99999; echo worn out >&2; exit 3'");
	const EventLoop loop = make_event_loop();
	const auto source = config.sources[0].open({loop.get(), *this, {}, {}, nullptr});
	source->poll();

	int most = 0;
	while (end_.empty()) {
		ASSERT_GT(sd_event_run(loop.get(), 30'000'000), 0);
		most = std::max(most, std::exchange(lines_, 0));
	}
	EXPECT_GT(most, 0);
	EXPECT_LE(most, 512);
	EXPECT_TRUE(end_.starts_with("the command exited with status 3: worn out")) << end_;
}

} // namespace
} // namespace seglcd::feed
