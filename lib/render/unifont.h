// SPDX-License-Identifier: MIT
#pragma once

#include "lib/base/fd.h"
#include "lib/render/font.h"

#include <sys/types.h>

namespace seglcd {

inline constexpr unsigned unifont_height = 16;

/// GNU Unifont's unifont.hex, which is searched in place, since it is larger than the daemon's
/// whole memory. $SEGLCD_UNIFONT names another file than Debian's.
class Unifont {
public:
	Unifont();

	/// Empty if the file lacks the character, is damaged there, or cannot be read.
	std::optional<DotGlyph> find(char32_t character) const;

private:
	std::string line_from(off_t offset) const;

	Fd file_;
	off_t size_ = 0;
};

/// The characters of a text for which the built-in dot font has only its stand-in, and which are
/// in Unifont's range.
std::u32string needing_unifont(std::string_view text);
/// Like to_font_text(), but keeps every printable character.
std::u32string to_unifont_text(std::string_view text);

} // namespace seglcd
