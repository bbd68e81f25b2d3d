// SPDX-License-Identifier: MIT
#pragma once

#include "lib/base/frame.h"
#include "lib/picture/terminal_picture.h"

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace seglcd::mapping {

inline constexpr std::size_t max_answer = 200;

struct Answer {
	unsigned question = 0; ///< A checksum of the frame that was lit.
	std::string text;
};

/// The wizard's way to the glass, and to whoever is looking at it.
class Console {
public:
	virtual ~Console() = default;

	/// Lights these pairs and no other.
	virtual void light(const Frame &frame) = 0;
	virtual void print(std::string_view text) = 0;
	/// What can be printed. Never colour.
	virtual TerminalStyle style() const = 0;
	/// Empty at the end of input and after an interruption.
	virtual std::optional<std::string> read_line() = 0;
	/// Called with all the answers whenever they change.
	virtual void save(const std::vector<Answer> &answers) = 0;
};

struct Question {
	Frame frame;
	std::string intro;  ///< Whole lines, printed once.
	std::string prompt; ///< One line, repeated until it is answered.
	std::string help;   ///< Whole lines, printed on request and after resuming.
};

/// Asks questions and keeps the answers.
///
/// A script's questions depend on the answers alone. So undoing and resuming are one thing: the
/// script starts again, and the answers that are kept are given to it in silence.
class Dialog {
public:
	Dialog(Console &console, const Frame &whole_glass, std::vector<Answer> earlier);

	/// Runs a script to its end, or until the person leaves. If the script fails between two
	/// questions, the answer that led there is not kept.
	void run(const std::function<void()> &script);

	/// `accept` gets the lower-case answer. To refuse it, it throws Error and changes nothing.
	void ask(const Question &question, const std::function<void(std::string_view)> &accept);
	bool confirm(const Question &question);
	/// A remark on the last answer, printed before the next question.
	void remark(const std::string &line) { remarks_ += line + '\n'; }
	/// Tells how the last answer was taken, if it was typed just now.
	void acknowledge(std::string_view text);
	/// Prints whole lines at once.
	void tell(std::string_view lines) { console_.print(lines); }
	TerminalStyle style() const { return console_.style(); }

private:
	bool replay(unsigned checksum, const std::function<void(std::string_view)> &accept);
	std::string read();
	void undo(std::string_view count);

	Console &console_;
	Frame whole_glass_;
	std::vector<Answer> answers_;
	std::size_t next_ = 0;
	std::string remarks_;
	bool resumed_;
	bool replayed_ = false;
	bool has_asked_ = false;
	bool asking_ = false;
};

} // namespace seglcd::mapping
