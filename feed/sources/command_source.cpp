// SPDX-License-Identifier: MIT
#include "feed/sources/child_process.h"
#include "feed/sources/confinement.h"
#include "feed/sources/source_kinds.h"
#include "lib/base/program_output.h"
#include "lib/base/text.h"

#include <utility>

namespace seglcd::feed {
namespace {

using Words = std::vector<std::string>;
constexpr const char *too_large = "the output is larger than the limit of 1 MiB";

std::string hint()
{
	return confinement_hint("confines its commands");
}

/// Runs the command at each poll. Its whole output is the payload.
class PolledCommand final : public Source {
public:
	PolledCommand(const SourceContext &context, Words words)
		: context_(context), words_(std::move(words)),
		  timer_(context.loop, [this] { child_->running() ? time_out() : poll(); })
	{
	}

	void poll() override
	{
		// One that is being killed is not joined by another, since it might never die.
		poll_missed_ = child_ && child_->running();
		if (poll_missed_)
			return;
		killed_ = false;
		timer_.set(never);
		try {
			child_.emplace(
				context_.loop, words_,
				ChildProcess::Handlers{
					[this](std::string_view block) { collect(block); },
					[this](const std::string &failure) { finish(failure); }});
			timer_.set_after(timeout());
		} catch (const Error &error) {
			context_.sink.report(Outcome::failed(error.what() + hint()));
		}
	}

private:
	Duration timeout() const { return context_.timeout.value_or(context_.every); }

	void collect(std::string_view block)
	{
		if (output_.size() + block.size() > max_payload)
			kill(too_large);
		else
			output_ += block;
	}

	void time_out()
	{
		kill(fmt::format("the command took longer than {}, and was killed; raise "
				 "\"timeout\" to give it more time",
				 format_duration(timeout())));
	}

	void kill(const std::string &why)
	{
		child_->kill();
		if (!std::exchange(killed_, true))
			context_.sink.report(Outcome::failed(why));
	}

	void finish(const std::string &failure)
	{
		timer_.set(poll_missed_ ? std::chrono::steady_clock::now() : never);
		std::string output = std::exchange(output_, {});
		if (killed_)
			return;
		if (failure.empty())
			return context_.sink.report(Value::of_payload(std::move(output)));
		const std::string cure =
			trim(output).empty()
				? hint()
				: fmt::format("; it printed {}, so to take that as the value, end "
					      "the command with || true",
					      quote(trim(output)));
		context_.sink.report(Outcome::failed(failure + cure));
	}

	SourceContext context_;
	Words words_;
	Timer timer_; ///< The deadline while the command runs, and after it a missed poll.
	std::optional<ChildProcess> child_;
	std::string output_;
	bool killed_ = false;
	bool poll_missed_ = false;
};

/// Leaves the command running. Each complete line is a payload.
class FollowedCommand final : public Source {
public:
	FollowedCommand(const SourceContext &context, Words words)
		: context_(context), words_(std::move(words))
	{
	}

	void poll() override
	{
		lines_ = LineSplitter(max_payload);
		try {
			child_.emplace(
				context_.loop, words_,
				ChildProcess::Handlers{
					[this](std::string_view block) { collect(block); },
					[this](const std::string &failure) { end(failure); }},
				line_by_line);
		} catch (const Error &error) {
			end(error.what());
		}
	}

private:
	/// A block may hold a line in every two bytes, and each is converted for every reading.
	/// Little of what is left at the exit is read, since the exit ends the reading anyway.
	static constexpr ChildProcess::Pace line_by_line{128, 8};

	void collect(std::string_view block)
	{
		const bool fitted = lines_.partial().size() <= max_payload;
		lines_.take(block, [this](std::string line) {
			context_.sink.report(Value::of_payload(std::move(line)));
		});
		if (fitted && lines_.partial().size() > max_payload)
			context_.sink.report(Outcome::failed(too_large));
	}

	void end(const std::string &failure)
	{
		context_.sink.report(Outcome::no_reading(failure.empty() ? "the command has ended"
									 : failure + hint()));
	}

	SourceContext context_;
	Words words_;
	std::optional<ChildProcess> child_;
	LineSplitter lines_{max_payload};
};

} // namespace

SourceSpec parse_command_source(const TomlNode &table, const Services & /*services*/)
{
	const TomlNode &command = table.require("command");
	const bool list = command.kind == TomlNode::Kind::array;
	Words words;
	for (const TomlNode &word : list ? std::span(command.items()) : std::span(&command, 1)) {
		if (word.string().find('\0') != std::string::npos)
			word.location.fail("a command cannot have a NUL character");
		words.push_back(word.string());
	}
	if (words.empty() || trim(words[0]).empty())
		command.location.fail("the command is empty");
	const std::string name = "command = " + quote(join(words, " "));
	if (!list)
		words.insert(words.begin(), {"/bin/sh", "-c"});

	const bool follow = table.find("follow") && table.require("follow").boolean();
	const auto open = [=](const SourceContext &context) -> std::unique_ptr<Source> {
		if (follow)
			return std::make_unique<FollowedCommand>(context, words);
		return std::make_unique<PolledCommand>(context, words);
	};
	return {.identity = join(words, std::string(1, '\0')),
		.open = open,
		.timing = follow ? SourceSpec::Timing::followed : SourceSpec::Timing::polled,
		.name = name,
		.times_out = !follow};
}

} // namespace seglcd::feed
