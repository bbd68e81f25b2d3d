// SPDX-License-Identifier: MIT
#include "feed/sources/blocking_source.h"

#include "feed/job_thread.h"

namespace seglcd::feed {
namespace {

class BlockingSource final : public Source {
public:
	BlockingSource(const SourceContext &context, Read read)
		: context_(context), read_(std::make_shared<Read>(std::move(read))),
		  thread_(context.loop), deadline_(context.loop, [this] { time_out(); })
	{
	}

	void poll() override
	{
		if (thread_.busy())
			return;
		late_ = false;
		if (context_.timeout)
			deadline_.set_after(*context_.timeout);
		thread_.start([read = read_, this]() -> Callback {
			return [outcome = outcome_of(*read), this]() mutable {
				deadline_.set(never);
				if (!late_)
					context_.sink.report(std::move(outcome));
			};
		});
	}

private:
	/// Nothing can end the read, so its result is dropped.
	void time_out()
	{
		late_ = true;
		context_.sink.report(Outcome::failed("the read took longer than " +
						     format_duration(*context_.timeout)));
	}

	SourceContext context_;
	std::shared_ptr<Read> read_;
	JobThread thread_;
	Timer deadline_;
	bool late_ = false;
};

} // namespace

std::unique_ptr<Source> open_blocking(SourceContext context, Read read)
{
	context.timeout.reset();
	return std::make_unique<BlockingSource>(context, std::move(read));
}

SourceSpec blocking_source(std::string identity, Read read)
{
	return {std::move(identity), [read = std::move(read)](const SourceContext &context) {
			return std::make_unique<BlockingSource>(context, read);
		}};
}

} // namespace seglcd::feed
