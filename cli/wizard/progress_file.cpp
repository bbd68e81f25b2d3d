// SPDX-License-Identifier: MIT
#include "cli/wizard/progress_file.h"

#include "lib/base/file.h"
#include "lib/base/text.h"

#include <algorithm>
#include <unistd.h>

namespace seglcd::mapping {
namespace {

constexpr std::string_view title = "# The answers given so far to lcdctl map";

} // namespace

ProgressFile::ProgressFile(const std::string &panel_path, const DriveSettings &drive)
	: path_(panel_path + ".progress"),
	  display_(fmt::format("{}, SEG{} to SEG{}, {} commons", drive.chip,
			       drive.geometry.first_seg, drive.geometry.last_seg,
			       drive.geometry.commons))
{
}

bool ProgressFile::matches() const
{
	return file_exists(path_) &&
	       read_file(path_).starts_with(fmt::format("{}\n{}\n", title, display_));
}

std::vector<Answer> ProgressFile::load() const
{
	if (!file_exists(path_))
		return {};
	const std::string content = read_file(path_);
	const std::vector<std::string_view> lines = split(trim(content), '\n');
	if (lines.size() < 2 || trim(lines[0]) != title)
		fail(Fault::invalid, "{} is in the way; move it, or choose another file name",
		     printable(path_));
	if (lines.size() > 2 && trim(lines[1]) != display_)
		fail(Fault::invalid,
		     "{} holds answers for another display ({}; this one is {}); delete it to "
		     "start again",
		     printable(path_), quote(lines[1]), display_);

	std::vector<Answer> answers;
	for (std::size_t i = 2; i < lines.size(); i++) {
		const std::size_t space = std::min(lines[i].find(' '), lines[i].size());
		answers.push_back({parse_unsigned(lines[i].substr(0, space), 16).value_or(0),
				   trim_lower(lines[i].substr(space))});
	}
	return answers;
}

void ProgressFile::save(const std::vector<Answer> &answers) const
{
	std::string content = fmt::format("{}\n{}\n", title, display_);
	for (const Answer &answer : answers)
		content += fmt::format("{:08x} {}\n", answer.question, answer.text);
	replace_file(path_, content);
}

void ProgressFile::remove() const
{
	::unlink(path_.c_str());
}

} // namespace seglcd::mapping
