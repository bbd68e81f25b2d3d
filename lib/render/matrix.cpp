// SPDX-License-Identifier: MIT
// Text and bitmaps on a dot-matrix field.
#include "lib/base/text.h"
#include "lib/render/placement.h"
#include "lib/render/scroll_rest.h"
#include "lib/render/unifont.h"

#include <algorithm>
#include <map>
#include <utility>

namespace seglcd {
namespace {

constexpr unsigned pitch_x = dot_glyph_width + 1;
constexpr unsigned pitch_y = dot_glyph_height + 1;

using Lines = std::vector<std::u32string>;

unsigned width_of(const Field &field)
{
	return field.spec.matrix->columns.size();
}

unsigned height_of(const Field &field)
{
	return field.spec.matrix->rows.size();
}

/// Breaks at line feeds. What has no line left joins the last one.
Lines split_lines(std::u32string_view text, unsigned count)
{
	Lines lines(1);
	for (const char32_t character : text) {
		if (character == U'\n' && lines.size() < count)
			lines.emplace_back();
		else
			lines.back() += character == U'\n' ? U' ' : character;
	}
	return lines;
}

/// How the characters of a text are drawn.
struct Face {
	unsigned scale_x = 1;
	unsigned scale_y = 1;
	unsigned gap = 1; ///< After each character.
	bool unifont = false;

	unsigned height() const { return unifont ? unifont_height : dot_glyph_height * scale_y; }
	unsigned line_gap() const { return unifont ? 0 : scale_y; }
};

DotGlyph built_in_glyph(char32_t character, const Face &face)
{
	// At twice the width, narrow signs give up their blank columns, so that -21.5° fits 60.
	unsigned first = 0;
	unsigned last = dot_glyph_width;
	if (face.scale_x > 1 && character == U'°')
		last = 4;
	if (face.scale_x > 1 && (character == U'.' || character == U':' || character == U' ')) {
		first = 1;
		last = 3;
	}

	const std::string_view dots = dot_glyph(character);
	DotGlyph glyph{.width = (last - first) * face.scale_x};
	for (unsigned y = 0; y < dot_glyph_height * face.scale_y; y++)
		for (unsigned x = 0; x < glyph.width; x++)
			if (dots[y / face.scale_y * pitch_x + first + x / face.scale_x] == '#')
				glyph.rows[y] |= 1U << (glyph.width - 1 - x);
	return glyph;
}

class MatrixText final : public FieldLayout {
public:
	MatrixText(const Field &field, std::u32string_view text, Align align, const Face &face)
		: field_(field), face_(face), align_(align)
	{
		std::optional<Unifont> unifont;
		if (face.unifont)
			unifont.emplace();
		for (const char32_t character : std::u32string(text) + U' ') {
			if (glyphs_.contains(character))
				continue;
			const auto found = unifont && character != replacement_character
						   ? unifont->find(character)
						   : std::nullopt;
			glyphs_[character] = found ? *found : built_in_glyph(character, face);
		}

		const unsigned count =
			(height_of(field) + face.line_gap()) / (face.height() + face.line_gap());
		lines_ = split_lines(text, count);
		if (lines_.size() == 1)
			lines_ = wrap(lines_[0], count);
	}

	std::size_t last_step() const override
	{
		std::size_t last = 0;
		for (const std::u32string &line : lines_)
			last = std::max(last, last_step_of(line));
		return last;
	}

	FieldImage at(std::size_t step) const override
	{
		FieldImage image;
		const unsigned pitch = face_.height() + face_.line_gap();
		// Tall lines share the rows that are left over between top and bottom.
		unsigned top =
			face_.scale_y > 1 ? (height_of(field_) + face_.line_gap()) % pitch / 2 : 0;
		for (const std::u32string &line : lines_) {
			if (&line != lines_.data())
				image.text += '\n';
			draw_line(image, line, step, top);
			top += pitch;
		}
		return image;
	}

private:
	unsigned room() const { return width_of(field_) + face_.gap; }

	unsigned advance(char32_t character) const
	{
		const DotGlyph &glyph = glyphs_.at(character);
		return glyph.combining ? 0 : glyph.width + face_.gap;
	}

	/// How many of these characters fit on a line.
	template <typename Iterator>
	std::size_t fitting(const Iterator &first, const Iterator &last) const
	{
		unsigned used = 0;
		return std::find_if(first, last,
				    [&](char32_t character) {
					    return (used += advance(character)) > room();
				    }) -
		       first;
	}

	std::size_t last_step_of(std::u32string_view line) const
	{
		return line.size() - fitting(line.rbegin(), line.rend());
	}

	/// Breaks at spaces if that makes the text fit. A word or number is never cut in two.
	Lines wrap(const std::u32string &text, unsigned count) const
	{
		Lines lines;
		std::u32string_view rest = text;
		while (last_step_of(rest) > 0) {
			const std::size_t space =
				rest.rfind(U' ', fitting(rest.begin(), rest.end()));
			if (space == std::u32string_view::npos || lines.size() + 2 > count)
				return {text};
			lines.emplace_back(rest.substr(0, space));
			rest.remove_prefix(space + 1);
		}
		lines.emplace_back(rest);
		return lines;
	}

	/// What a line leaves dark while it rests with these characters in view.
	TextRange misleading(std::u32string_view line, TextRange view) const
	{
		TextRange dark = number_across(line, view.first == 0 ? view.last : view.first);
		if (dark.last == 0 || last_step_of(dark.of(line)) > 0)
			dark = {view.first, view.first};
		const std::size_t first = line.find_first_not_of(U' ', dark.last);
		if (view.first > 0 && first != line.npos && line[first] == U'-' &&
		    passes_for_minus(line, first))
			dark.last = first + 1;
		return dark;
	}

	void draw_line(FieldImage &image, std::u32string_view line, std::size_t step,
		       unsigned top) const
	{
		const std::size_t last = last_step_of(line);
		const std::size_t first = std::min(step, last);
		const TextRange view{first, first + fitting(line.begin() + first, line.end())};
		const bool rests = first == 0 || first == last;
		const TextRange dark = rests ? misleading(line, view) : TextRange{};

		unsigned spare = room();
		for (const char32_t character : view.of(line))
			spare -= advance(character);
		// Small text keeps to a grid of character cells, and its blank cells count as text.
		const unsigned cell = face_.scale_y == 1 ? pitch_x : 1;
		const std::size_t before = last > 0 ? 0 : align_offset(align_, spare / cell);
		std::u32string text(cell > 1 ? before : 0, U' ');

		std::size_t left = before * cell;
		std::size_t previous = left;
		for (std::size_t i = view.first; i < view.last; i++) {
			const DotGlyph &glyph = glyphs_.at(line[i]);
			if (!glyph.combining)
				previous = std::exchange(left, left + advance(line[i]));
			if (!dark.holds(i) && !(glyph.combining && i == view.first))
				draw(image, glyph, previous, top);
			text += dark.holds(i) ? U' ' : line[i];
		}
		if (cell > 1)
			text.resize(matrix_columns(field_), U' ');
		image.text += encode_utf8(text);
	}

	void draw(FieldImage &image, const DotGlyph &glyph, std::size_t left, unsigned top) const
	{
		const unsigned width = width_of(field_);
		for (unsigned y = 0; y < face_.height(); y++)
			for (unsigned x = 0; x < glyph.width && left + x < width; x++)
				if ((glyph.rows[y] >> (glyph.width - 1 - x) & 1) != 0)
					image.lit.push_back(
						field_.elements[(top + y) * width + left + x]);
	}

	const Field &field_;
	Face face_;
	Align align_;
	std::map<char32_t, DotGlyph> glyphs_;
	Lines lines_;
};

} // namespace

unsigned matrix_columns(const Field &field)
{
	return (width_of(field) + 1) / pitch_x;
}

unsigned matrix_lines(const Field &field)
{
	return (height_of(field) + 1) / pitch_y;
}

std::size_t bitmap_size(const Field &field)
{
	return (width_of(field) + 7) / 8 * height_of(field);
}

bool holds_unifont(const Field &field)
{
	return field.spec.matrix && std::min(width_of(field), height_of(field)) >= unifont_height;
}

std::u32string to_matrix_text(const Field &field, std::string_view text)
{
	const std::u32string needed = holds_unifont(field) ? needing_unifont(text) : U"";
	if (!needed.empty()) {
		const Unifont unifont;
		if (std::ranges::any_of(needed, [&](char32_t character) {
			    return unifont.find(character).has_value();
		    }))
			return to_unifont_text(text);
	}
	return to_font_text(text, dot_extras());
}

std::unique_ptr<FieldLayout> text_on_matrix(const Field &field, std::u32string_view text,
					    Align align, unsigned size)
{
	const auto in = [&](const Face &face) {
		return std::make_unique<MatrixText>(field, text, align, face);
	};
	const auto foreign = [](char32_t character) {
		return character != U'\n' && character != replacement_character &&
		       dot_glyph(character) == dot_glyph(replacement_character);
	};
	if (std::ranges::any_of(text, foreign))
		return in({.scale_y = 2, .gap = 0, .unifont = true});
	if (size == 1 || height_of(field) < 2 * dot_glyph_height)
		return in({});
	for (const unsigned gap : {2U, 1U})
		if (auto wide = in({2, 2, gap}); wide->last_step() == 0)
			return wide;
	return in({.scale_y = 2});
}

std::unique_ptr<FieldLayout> bitmap_on_matrix(const Field &field, std::string_view bytes)
{
	const unsigned width = width_of(field);
	FieldImage image;
	for (std::size_t pixel = 0; pixel < field.elements.size(); pixel++) {
		const std::size_t x = pixel % width;
		const auto byte = static_cast<unsigned char>(
			bytes[pixel / width * ((width + 7) / 8) + x / 8]);
		if ((byte & 0x80U >> x % 8) != 0)
			image.lit.push_back(field.elements[pixel]);
	}
	return std::make_unique<StillLayout>(std::move(image));
}

} // namespace seglcd
