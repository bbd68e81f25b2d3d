// SPDX-License-Identifier: MIT
// Text and bitmaps on a dot-matrix field.
#include "lib/base/text.h"
#include "lib/render/font.h"
#include "lib/render/placement.h"

#include <algorithm>

namespace seglcd {
namespace {

constexpr unsigned pitch_x = dot_glyph_width + 1;
constexpr unsigned pitch_y = dot_glyph_height + 1;

using Lines = std::vector<std::u32string>;

unsigned width_of(const Field &field)
{
	return field.spec.matrix->columns.size();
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

/// Breaks at spaces if that makes the text fit. A word or number is never cut in two.
Lines wrap(const std::u32string &text, unsigned columns, unsigned count)
{
	Lines lines;
	std::u32string_view rest = text;
	while (rest.size() > columns) {
		const std::size_t space = rest.rfind(U' ', columns);
		if (space == std::u32string_view::npos || lines.size() + 2 > count)
			return {text};
		lines.emplace_back(rest.substr(0, space));
		rest.remove_prefix(space + 1);
	}
	lines.emplace_back(rest);
	return lines;
}

class MatrixText final : public FieldLayout {
public:
	MatrixText(const Field &field, std::u32string_view text, Align align)
		: field_(field), columns_(matrix_columns(field)),
		  lines_(split_lines(text, matrix_lines(field)))
	{
		if (lines_.size() == 1)
			lines_ = wrap(lines_[0], columns_, matrix_lines(field));
		for (std::u32string &line : lines_) {
			if (line.size() < columns_) {
				line.insert(0, align_offset(align, columns_ - line.size()), U' ');
				line.resize(columns_, U' ');
			}
			last_step_ = std::max(last_step_, line.size() - columns_);
		}
	}

	std::size_t last_step() const override { return last_step_; }

	FieldImage at(std::size_t step) const override
	{
		FieldImage image;
		for (std::size_t row = 0; row < lines_.size(); row++) {
			const std::u32string &line = lines_[row];
			const std::u32string visible =
				line.substr(std::min(step, line.size() - columns_), columns_);
			for (unsigned column = 0; column < columns_; column++)
				draw(image, visible[column], column * pitch_x, row * pitch_y);
			image.text += (row > 0 ? "\n" : "") + encode_utf8(visible);
		}
		return image;
	}

private:
	void draw(FieldImage &image, char32_t character, std::size_t left, std::size_t top) const
	{
		const std::string_view dots = dot_glyph(character);
		for (std::size_t i = 0; i < dots.size(); i++)
			if (dots[i] == '#')
				image.lit.push_back(
					field_.elements[(top + i / pitch_x) * width_of(field_) +
							left + i % pitch_x]);
	}

	const Field &field_;
	unsigned columns_;
	Lines lines_;
	std::size_t last_step_ = 0;
};

} // namespace

unsigned matrix_columns(const Field &field)
{
	return (width_of(field) + 1) / pitch_x;
}

unsigned matrix_lines(const Field &field)
{
	return (field.spec.matrix->rows.size() + 1) / pitch_y;
}

std::size_t bitmap_size(const Field &field)
{
	return (width_of(field) + 7) / 8 * field.spec.matrix->rows.size();
}

std::unique_ptr<FieldLayout> text_on_matrix(const Field &field, std::u32string_view text,
					    Align align)
{
	return std::make_unique<MatrixText>(field, text, align);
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
