// SPDX-License-Identifier: MIT
#include "lib/render/unifont.h"

#include "lib/base/text.h"

#include <algorithm>
#include <cstdlib>
#include <fcntl.h>
#include <sys/stat.h>
#include <utf8proc.h>

namespace seglcd {
namespace {

/// Each line is a code point, a colon, and 16 rows of 8 or 16 dots, all in hexadecimal.
std::optional<unsigned> code_of(std::string_view line)
{
	return parse_unsigned(line.substr(0, line.find(':')), 16);
}

bool in_range(char32_t character)
{
	const std::string text = encode_utf8({&character, 1});
	return character < replacement_character && printable(text) == text;
}

/// Joins letters and their accents, where Unicode has one character for both.
std::u32string composed(std::string_view text)
{
	const std::u32string characters = decode_utf8(text);
	std::vector<utf8proc_int32_t> codes(characters.begin(), characters.end());
	const auto length =
		utf8proc_normalize_utf32(codes.data(), std::ssize(codes), UTF8PROC_COMPOSE);
	return length < 0 ? characters : std::u32string(codes.begin(), codes.begin() + length);
}

} // namespace

Unifont::Unifont()
{
	const char *path = std::getenv("SEGLCD_UNIFONT");
	file_ = Fd(::open(path ? path : "/usr/share/unifont/unifont.hex",
			  O_RDONLY | O_CLOEXEC | O_NONBLOCK));
	struct stat status = {};
	if (file_ && ::fstat(file_.get(), &status) == 0)
		size_ = status.st_size;
}

/// The first whole line that starts at or after `offset`.
std::string Unifont::line_from(off_t offset) const
{
	char buffer[160];
	const ssize_t length =
		::pread(file_.get(), buffer, sizeof(buffer), std::max<off_t>(offset - 1, 0));
	std::string_view text(buffer, std::max<ssize_t>(length, 0));
	if (offset > 0)
		text.remove_prefix(text.find('\n') + 1);
	const std::size_t end = text.find('\n');
	return std::string(end == text.npos ? "" : text.substr(0, end));
}

std::optional<DotGlyph> Unifont::find(char32_t character) const
{
	off_t low = 0;
	for (off_t high = size_; low < high;) {
		const off_t middle = low + (high - low) / 2;
		if (code_of(line_from(middle)).value_or(character) < character)
			low = middle + 1;
		else
			high = middle;
	}

	const std::string line = line_from(low);
	const std::string dots = line.substr(line.find(':') + 1);
	if (code_of(line) != character || (dots.size() != 32 && dots.size() != 64))
		return std::nullopt;
	const std::size_t per_row = dots.size() / unifont_height;
	DotGlyph glyph{.width = static_cast<unsigned>(4 * per_row)};
	for (std::size_t y = 0; y < unifont_height; y++) {
		const auto row = parse_unsigned(dots.substr(y * per_row, per_row), 16);
		if (!row)
			return std::nullopt;
		glyph.rows[y] = static_cast<std::uint16_t>(*row);
	}
	const auto category = utf8proc_category(static_cast<utf8proc_int32_t>(character));
	glyph.combining = category == UTF8PROC_CATEGORY_MN || category == UTF8PROC_CATEGORY_ME;
	return glyph;
}

std::u32string needing_unifont(std::string_view text)
{
	const auto lacks = [](std::string_view part) {
		return to_font_text(part, dot_extras()).find(replacement_character) != part.npos;
	};
	std::u32string characters = lacks(text) ? composed(text) : U"";
	std::erase_if(characters, [&](char32_t character) {
		return !in_range(character) || !lacks(encode_utf8({&character, 1}));
	});
	return characters;
}

std::u32string to_unifont_text(std::string_view text)
{
	const std::u32string characters = composed(text);
	Font kept;
	for (const char32_t character : characters)
		if (in_range(character))
			kept.try_emplace(character);
	return to_font_text(encode_utf8(characters), kept);
}

} // namespace seglcd
