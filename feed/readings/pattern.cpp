// SPDX-License-Identifier: MIT
#include "feed/readings/pattern.h"

#include "lib/base/error.h"
#include "lib/base/text.h"

#include <cctype>
#include <regex.h>

namespace seglcd::feed {
namespace {

/// Each search compiles its own: glibc locks an expression while it runs, and lets it grow.
class Regex {
public:
	explicit Regex(const std::string &expression)
	{
		if (const int error =
			    ::regcomp(&regex_, expression.c_str(), REG_EXTENDED | REG_NEWLINE)) {
			char cause[100];
			::regerror(error, &regex_, cause, sizeof(cause));
			fail(Fault::invalid, "{} is no regular expression: {}", quote(expression),
			     cause);
		}
	}
	Regex(const Regex &) = delete;
	~Regex() { ::regfree(&regex_); }

	std::optional<regmatch_t> find(const std::string &text, regoff_t from, bool group) const
	{
		const std::size_t index = group && regex_.re_nsub > 0 ? 1 : 0;
		regmatch_t matches[2] = {{from, static_cast<regoff_t>(text.size())}};
		if (::regexec(&regex_, text.c_str(), index + 1, matches, REG_STARTEND) != 0)
			return std::nullopt;
		return matches[index];
	}

private:
	regex_t regex_{};
};

/// POSIX ends a list at `\]`. It was meant as a member if another ] would be left over.
bool is_escaped_bracket(const std::string &text, std::size_t at)
{
	return text.compare(at, 2, "\\]") == 0 && text.find(']', at + 2) < text.find('[', at + 2);
}

/// The place of the ] that closes the list of characters at `open`.
std::size_t end_of_list(const std::string &text, std::size_t open)
{
	// A ] that comes first is a member.
	std::size_t at = open + (text[open + 1] == '^' ? 2 : 1);
	for (const std::size_t first = at; at < text.size() && (text[at] != ']' || at == first);
	     at++) {
		if (text.compare(at, 2, "[:") == 0)
			at = std::min(text.find(":]", at), text.size()) + 1;
		else if (text.compare(at, 2, "\\\\") == 0 || is_escaped_bracket(text, at))
			at++;
	}
	return at;
}

} // namespace

Pattern::Pattern(const std::string &written)
{
	std::size_t list_end = 0;
	for (std::size_t at = 0; at < written.size(); at++) {
		const bool in_list = at < list_end;
		const auto next = static_cast<unsigned char>(written[at + 1]);
		if (written[at] == '[' && !in_list)
			list_end = end_of_list(written, at);
		if (written[at] != '\\' || next == 0 || (in_list && at + 1 == list_end)) {
			expression_ += written[at];
			continue;
		}
		const std::string escape = written.substr(at++, 2);
		if (next == 'd')
			expression_ += in_list ? "0-9" : "[0-9]";
		else if (in_list && (next == '-' || next == ']'))
			// POSIX would read [0-9\-\.] as a range of backslashes, and drop the minus.
			expression_ += fmt::format("[.{}.]", escape[1]);
		else
			expression_ += escape;
		const std::string_view known = in_list ? "d" : "dwWsSbB";
		if (std::isalpha(next) && known.find(escape[1]) == std::string_view::npos)
			defect_ = fmt::format("{} would mean the letter {} in this pattern; write "
					      "a list such as [[:space:]] or [^0-9]",
					      escape, escape[1]);
		back_reference_ |= !in_list && std::isdigit(next) != 0;
	}
	const Regex check(expression_);
}

std::optional<std::string> Pattern::find(const std::string &text) const
{
	// A search starts afresh at each byte, which takes the square of a line's length. This one
	// starts once a line.
	std::optional<regmatch_t> line = regmatch_t{};
	if (text.size() > 4096 && !back_reference_)
		line = Regex("^[^\n]*(" + expression_ + ")").find(text, 0, false);
	if (!line)
		return std::nullopt;
	const auto match = Regex(expression_).find(text, line->rm_so, true);
	if (!match)
		return std::nullopt;
	return match->rm_so < 0 ? "" : text.substr(match->rm_so, match->rm_eo - match->rm_so);
}

bool Pattern::literal() const
{
	return expression_.find_first_of("\\.[()*+?{|") == std::string::npos &&
	       !expression_.empty();
}

} // namespace seglcd::feed
