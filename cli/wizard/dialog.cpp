// SPDX-License-Identifier: MIT
#include "cli/wizard/dialog.h"

#include "cli/wizard/answer.h"
#include "cli/wizard/checksum.h"
#include "cli/wizard/diagrams.h"
#include "lib/base/error.h"
#include "lib/base/text.h"

#include <algorithm>
#include <utility>

namespace seglcd::mapping {
namespace {

struct StartAgain {};
struct Leave {};

constexpr std::string_view commands =
	"At any question you can also type:\n"
	"    ?      explain the question      undo   take back an answer (or undo 5)\n"
	"    all    see the whole glass lit   quit   stop, and go on another time\n";

} // namespace

Dialog::Dialog(Console &console, const Frame &whole_glass, std::vector<Answer> earlier)
	: console_(console), whole_glass_(whole_glass), answers_(std::move(earlier)),
	  resumed_(!answers_.empty())
{
}

void Dialog::run(const std::function<void()> &script)
{
	for (;;) {
		next_ = 0;
		asking_ = false;
		remarks_.clear();
		try {
			script();
			if (!remarks_.empty())
				console_.print(remarks_);
			return;
		} catch (const StartAgain &) {
			continue;
		} catch (const Leave &) {
			return;
		} catch (const Error &) {
			if (!asking_ && next_ > 0) {
				answers_.resize(next_ - 1);
				console_.save(answers_);
			}
			throw;
		}
	}
}

bool Dialog::replay(unsigned checksum, const std::function<void(std::string_view)> &accept)
{
	if (next_ == answers_.size())
		return false;
	std::string problem = "it is for another question";
	try {
		if (answers_[next_].question == checksum) {
			accept(answers_[next_].text);
			next_++;
			return true;
		}
	} catch (const Error &error) {
		problem = error.what();
	}
	console_.print(
		paragraph(fmt::format("Saved answer {} does not fit ({}), so we go on from there.",
				      next_ + 1, problem),
			  style()));
	answers_.resize(next_);
	return false;
}

std::string Dialog::read()
{
	std::string text = trim_lower(console_.read_line().value_or("quit"));
	if (text == "quit" || text == "q" || text == "exit")
		throw Leave{};
	return text;
}

void Dialog::undo(std::string_view count)
{
	const auto wanted = count.empty()    ? 1
			    : count == "all" ? static_cast<unsigned>(answers_.size())
					     : parse_unsigned(count);
	if (answers_.empty())
		fail(Fault::invalid, "there is no answer to take back yet");
	if (!wanted || *wanted == 0)
		fail(Fault::invalid, "type undo, undo all, or undo and a number of answers");

	const std::size_t taken = std::min<std::size_t>(*wanted, answers_.size());
	console_.print(taken == 1 ? fmt::format("Took back {}.\n", quote(answers_.back().text))
				  : fmt::format("Took back {} answers.\n", taken));
	answers_.resize(answers_.size() - taken);
	console_.save(answers_);
	throw StartAgain{};
}

void Dialog::ask(const Question &question, const std::function<void(std::string_view)> &accept)
{
	const unsigned checksum = checksum_of(question.frame.coms);
	const std::string remarks = std::exchange(remarks_, "");
	replayed_ = replay(checksum, accept);
	if (replayed_)
		return;

	asking_ = true;
	if (!std::exchange(has_asked_, true))
		console_.print(commands);
	const bool explain = std::exchange(resumed_, false) && question.intro.empty();
	const std::string &intro = explain ? question.help : question.intro;
	console_.print(remarks + (intro.empty() ? "" : "\n" + intro));
	for (;;) {
		console_.light(question.frame);
		console_.print(fmt::format("[{}] {}\n", next_ + 1, question.prompt));
		const std::string text = read();
		if (text == "all" && question.frame == Frame{}) {
			console_.print("Nothing can be lit before this is answered.\n");
			continue;
		}
		if (text == "all") {
			console_.light(whole_glass_);
			console_.print("The whole glass is lit. Press Enter to go back.\n");
			read();
			continue;
		}
		if (text == "?" || text == "help") {
			console_.print(fmt::format("\n{}{}", question.help, commands));
			continue;
		}
		try {
			if (text.size() > max_answer)
				fail(Fault::limit, "an answer has at most {} bytes", max_answer);
			if (text.empty())
				fail(Fault::invalid, "type an answer, or ? for help");
			if (text == "u" || text.starts_with("undo"))
				undo(trim(text.substr(std::min<std::size_t>(text.size(), 4))));
			accept(text);
		} catch (const Error &error) {
			if (error.fault == Fault::failed)
				throw;
			console_.print(
				paragraph(fmt::format("Try again: {}.", error.what()), style()));
			continue;
		}
		answers_.push_back({checksum, text});
		next_++;
		console_.save(answers_);
		asking_ = false;
		return;
	}
}

void Dialog::acknowledge(std::string_view text)
{
	if (!replayed_)
		console_.print(paragraph(text, style()));
}

bool Dialog::confirm(const Question &question)
{
	bool yes = false;
	ask(question, [&](std::string_view text) { yes = parse_yes_no(text); });
	return yes;
}

} // namespace seglcd::mapping
