// SPDX-License-Identifier: MIT
// Text on a field of digits.
#include "lib/base/text.h"
#include "lib/render/font.h"
#include "lib/render/placement.h"
#include "lib/render/scroll_rest.h"

#include <algorithm>
#include <cctype>
#include <map>
#include <tuple>

namespace seglcd {
namespace {

/// What one digit is to show: a character, and perhaps a mark after it.
struct Cell {
	char32_t character = U' ';
	char32_t mark = 0;	///< '.', ':' or none.
	bool bare_mark = false; ///< The blank is there only to carry the mark.
	bool in_word = false;	///< It cannot be taken for a numeral, whatever its shape.
	unsigned source = 0;	///< Where it stands in the text.
};

using Cells = std::vector<Cell>;

std::optional<Parts> glyph_of(const Field &field, const Digit &digit, const Cell &cell)
{
	return cell.in_word ? glyph_for(digit, cell.character, field.font)
			    : unambiguous_glyph_for(digit, cell.character, field.font);
}

/// In a text with numerals, what stands between blanks is a word only if it has none, and has a
/// letter that shows it to be a word: HELLO 1, but not 10s or 10 s.
void find_words(const Field &field, Cells &cells)
{
	const auto numeral = [](const Cell &cell) { return is_numeral(cell.character); };
	const auto blank = [](const Cell &cell) {
		return cell.character == U' ' && !cell.bare_mark;
	};
	const auto plain_letter = [&](const Cell &cell) {
		return cell.character < 0x80 && std::isalpha(static_cast<int>(cell.character)) &&
		       std::ranges::all_of(field.digits, [&](const Digit &digit) {
			       return glyph_of(field, digit, cell) ==
				      glyph_for(digit, cell.character, field.font);
		       });
	};
	const bool numerals = std::ranges::any_of(cells, numeral);
	for (auto first = cells.begin(); first != cells.end();) {
		const auto last = std::find_if(first + 1, cells.end(), blank);
		const bool word = !numerals || (std::none_of(first, last, numeral) &&
						std::any_of(first, last, plain_letter));
		for (; first != last; ++first)
			first->in_word = word;
	}
}

Cells to_cells(const Field &field, std::u32string_view text)
{
	Cells cells;
	for (unsigned at = 0; at < text.size(); at++) {
		const char32_t character = text[at];
		const char32_t mark = character == U',' ? U'.' : character;
		if (mark != U'.' && mark != U':')
			cells.push_back({.character = character, .source = at});
		else if (!cells.empty() && cells.back().mark == 0)
			cells.back().mark = mark;
		else
			cells.push_back({.mark = mark, .bare_mark = true, .source = at});
	}
	find_words(field, cells);
	return cells;
}

/// Gives each of these marks a digit of its own.
Cells spell_out(const Cells &cells, std::u32string_view marks)
{
	Cells spelled;
	for (const Cell &cell : cells) {
		if (marks.find(cell.mark) == std::u32string_view::npos) {
			spelled.push_back(cell);
			continue;
		}
		if (!cell.bare_mark) {
			spelled.push_back(cell);
			spelled.back().mark = 0;
		}
		spelled.push_back({.character = cell.mark == U':' ? U'-' : U'_',
				   .source = cell.source + (cell.bare_mark ? 0 : 1)});
	}
	return spelled;
}

/// Knows which part a mark lights in one field.
class Marks {
public:
	explicit Marks(const Field &field)
		: has_colon_(std::ranges::any_of(field.digits, [](const Digit &digit) {
			  return digit.has_mark(colon_part);
		  }))
	{
	}

	Parts part(char32_t mark) const
	{
		return mark == U':' && has_colon_ ? colon_part : point_part;
	}
	bool fits(const Digit &digit, char32_t mark) const
	{
		return mark == 0 || digit.has_mark(part(mark));
	}

private:
	bool has_colon_;
};

/// `cells` has one cell for each digit, which can draw its character.
FieldImage show(const Field &field, const Cells &cells)
{
	const Marks marks(field);
	FieldImage image;
	std::u32string text;
	for (std::size_t i = 0; i < cells.size(); i++) {
		const Digit &digit = field.digits[i];
		Parts parts = *glyph_of(field, digit, cells[i]);
		text += cells[i].character;
		if (cells[i].mark != 0 && marks.fits(digit, cells[i].mark)) {
			parts |= marks.part(cells[i].mark);
			text += (parts & colon_part) != 0 ? U':' : U'.';
		}
		for (const ElementId element : digit.elements_of(parts))
			image.lit.push_back(element);
	}
	image.text = encode_utf8(text);
	return image;
}

/// Lays the cells on the digits from `start` on, stepping past those that cannot draw the next.
/// The result runs from the field's first digit to the last that is used.
std::optional<Cells> place_from(const Field &field, const Cells &cells, std::size_t start)
{
	const Marks marks(field);
	Cells placed(start);
	for (auto cell = cells.begin(); cell != cells.end();) {
		if (placed.size() == field.digits.size())
			return std::nullopt;
		const Digit &digit = field.digits[placed.size()];
		const bool draws = glyph_of(field, digit, *cell).has_value();
		if (draws ? !marks.fits(digit, cell->mark) : cell == cells.begin())
			return std::nullopt;
		placed.push_back(draws ? *cell++ : Cell{});
	}
	return placed;
}

/// Text that moves through those digits of a field that can draw all of it.
class Scroll final : public FieldLayout {
public:
	Scroll(const Field &field, std::u32string_view text)
		: field_(field), marks_(field), cells_(to_cells(field, text))
	{
		choose_window();
		for (const char32_t mark : {U'.', U':'})
			if (!on_every_digit(mark))
				cells_ = spell_out(cells_, {&mark, 1});
		choose_window();

		// The last digit may lack the mark that ends the text. One more step brings it in.
		if (!window_.empty() && !cells_.empty() &&
		    !marks_.fits(field.digits[window_.back()], cells_.back().mark))
			cells_.push_back({.source = static_cast<unsigned>(text.size())});

		if (last_step() > 0) {
			start_ = rest(text, 0, cells_[window_.size()].source);
			end_ = rest(text, last_step(), cells_[last_step()].source);
		}
	}

	std::size_t last_step() const override
	{
		return window_.empty() ? 0
				       : cells_.size() - std::min(cells_.size(), window_.size());
	}

	FieldImage at(std::size_t step) const override
	{
		if (window_.empty())
			return dashes_on_digits(field_);
		if (last_step() > 0 && (step == 0 || step == last_step()))
			return step == 0 ? start_ : end_;
		return show(field_, in_view(step));
	}

private:
	Cells in_view(std::size_t step) const
	{
		Cells cells(field_.digits.size());
		for (std::size_t i = 0; i < window_.size() && step + i < cells_.size(); i++)
			cells[window_[i]] = cells_[step + i];
		return cells;
	}

	/// The first or last step, at which the edge of the field lies before `text[edge]`.
	FieldImage rest(std::u32string_view text, std::size_t step, std::size_t edge) const
	{
		Cells cells = in_view(step);
		const TextRange number = number_across(text, edge);
		const auto whole = place_on_digits(
			field_, number.of(text), {.align = step == 0 ? Align::left : Align::right});
		if (number.last > 0 && whole) {
			// A number that is too long in motion may fit where the glass has its
			// marks.
			if (step == 0 ? number.first == 0 : number.last == text.size())
				return *whole;
			darken(cells, number);
		} else if (step == 0 && number.first > 0 && text[number.first] == U'-' &&
			   place_on_digits(field_, number.of(text).substr(1), {})) {
			// Only its sign keeps it from fitting.
			darken(cells, number);
		}

		const auto first = std::ranges::find_if(
			cells, [](const Cell &cell) { return cell.character != U' '; });
		if (first != cells.end() && first->character == U'-' &&
		    (step > 0 || text[first->source] == U':') &&
		    passes_for_minus(text, first->source))
			first->character = U' ';
		return show(field_, cells);
	}

	static void darken(Cells &cells, TextRange number)
	{
		for (Cell &cell : cells) {
			if (!number.holds(cell.source))
				continue;
			cell.character = U' ';
			if (cell.bare_mark || number.holds(cell.source + 1))
				cell.mark = 0;
		}
	}

	void choose_window()
	{
		std::map<std::pair<char32_t, bool>, Cell> used;
		for (const Cell &cell : cells_)
			used.try_emplace({cell.character, cell.in_word}, cell);

		window_.clear();
		for (std::size_t i = 0; i < field_.digits.size(); i++)
			if (std::ranges::all_of(used, [&](const auto &entry) {
				    return glyph_of(field_, field_.digits[i], entry.second)
					    .has_value();
			    }))
				window_.push_back(i);
	}

	/// Whether every digit but the last has the mark. The last one's would lie beyond the edge.
	bool on_every_digit(char32_t mark) const
	{
		const std::size_t checked =
			window_.size() > 1 ? window_.size() - 1 : window_.size();
		return std::all_of(window_.begin(), window_.begin() + checked, [&](std::size_t i) {
			return marks_.fits(field_.digits[i], mark);
		});
	}

	const Field &field_;
	Marks marks_;
	Cells cells_;
	std::vector<std::size_t> window_;
	FieldImage start_;
	FieldImage end_;
};

} // namespace

std::optional<FieldImage> place_on_digits(const Field &field, std::u32string_view text,
					  const PlacementRules &rules)
{
	const Cells plain = to_cells(field, text);
	const std::size_t size = field.digits.size();
	std::optional<Cells> best;
	std::tuple<std::size_t, std::size_t, std::size_t> best_cost;

	// A text draws each kind of mark in one way, so it spells out all of a kind or none.
	for (const std::u32string_view spelled : {U"", U".", U":", U".:"}) {
		const Cells cells = spell_out(plain, spelled);
		for (std::size_t start = 0; start + cells.size() <= size; start++) {
			auto placed = place_from(field, cells, start);
			const std::size_t gaps = placed ? placed->size() - start - cells.size() : 0;
			if (!placed || (rules.gapless && gaps > 0))
				continue;
			const std::size_t ideal =
				align_offset(rules.align, size - cells.size() - gaps);
			const std::tuple cost(cells.size(), gaps,
					      std::max(ideal, start) - std::min(ideal, start));
			if (!best || cost < best_cost) {
				best = std::move(placed);
				best_cost = cost;
			}
		}
		if (rules.real_marks || (best && spelled.empty()))
			break;
	}
	if (!best)
		return std::nullopt;
	best->resize(size);
	return show(field, *best);
}

FieldImage dashes_on_digits(const Field &field)
{
	Cells cells;
	cells.reserve(field.digits.size());
	for (const Digit &digit : field.digits)
		cells.push_back({glyph_of(field, digit, {U'-'}) ? U'-' : U' '});
	return show(field, cells);
}

std::unique_ptr<FieldLayout> scroll_on_digits(const Field &field, std::u32string_view text)
{
	return std::make_unique<Scroll>(field, text);
}

} // namespace seglcd
