// SPDX-License-Identifier: MIT
// Netpbm's pbm(5): P1 or P4, the width and the height, and then the pixels as digits or as bits.
#include "lib/picture/pbm.h"

#include "lib/base/error.h"
#include "lib/base/file.h"
#include "lib/base/text.h"

#include <algorithm>

namespace seglcd {
namespace {

constexpr std::string_view blanks = " \t\n\v\f\r";

char take_byte(std::string_view &rest)
{
	if (rest.empty())
		fail(Fault::invalid, "the image is cut short");
	const char byte = rest.front();
	rest.remove_prefix(1);
	return byte;
}

/// A comment counts as the line break that ends it.
char take_character(std::string_view &rest)
{
	if (rest.starts_with('#'))
		rest.remove_prefix(std::min(rest.find_first_of("\r\n"), rest.size()));
	return take_byte(rest);
}

char take_nonblank(std::string_view &rest)
{
	for (;;)
		if (const char next = take_character(rest); blanks.find(next) == blanks.npos)
			return next;
}

/// Also takes the one blank that follows it.
unsigned take_size(std::string_view &rest)
{
	std::string word;
	for (char next = take_nonblank(rest); blanks.find(next) == blanks.npos;
	     next = take_character(rest))
		word += next;
	const unsigned size = parse_unsigned(word).value_or(0);
	if (size == 0)
		fail(Fault::invalid, "{} cannot be the image's width or height", quote(word));
	return size;
}

bool take_plain_pixel(std::string_view &rest)
{
	const char digit = take_nonblank(rest);
	if (digit != '0' && digit != '1')
		fail(Fault::invalid, "a pixel must be 0 or 1, not {}", quote({&digit, 1}));
	return digit == '1';
}

} // namespace

bool is_pbm(std::string_view file)
{
	return file.starts_with("P1") || file.starts_with("P4");
}

std::vector<std::uint8_t> pbm_to_bitmap(std::string_view file, unsigned columns, unsigned rows)
{
	if (!is_pbm(file))
		fail(Fault::invalid, "the file is {}", file.empty() ? "empty" : "not a PBM image");
	if (file.size() > max_file_size)
		fail(Fault::limit, "the file is larger than {} MiB", max_file_size >> 20);
	std::string_view rest = file.substr(2);
	const unsigned width = take_size(rest);
	const unsigned height = take_size(rest);
	if (width > columns || height > rows)
		fail(Fault::limit, "the image is {}x{}, but the field is only {}x{}", width, height,
		     columns, rows);

	const bool raw = file[1] == '4';
	const std::size_t stride = (columns + 7) / 8;
	std::vector<std::uint8_t> bitmap(stride * rows);
	std::uint8_t bits = 0;
	for (unsigned y = 0; y < height; y++) {
		for (unsigned x = 0; x < width; x++) {
			const unsigned mask = 0x80U >> x % 8;
			if (raw && x % 8 == 0)
				bits = static_cast<std::uint8_t>(take_byte(rest));
			if (raw ? (bits & mask) != 0 : take_plain_pixel(rest))
				bitmap[y * stride + x / 8] |= mask;
		}
	}
	return bitmap;
}

} // namespace seglcd
