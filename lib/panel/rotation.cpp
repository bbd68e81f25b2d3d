// SPDX-License-Identifier: MIT
#include "lib/panel/rotation.h"

#include <algorithm>

namespace seglcd {
namespace {

std::string_view opposite(std::string_view stroke)
{
	constexpr std::pair<std::string_view, std::string_view> opposites[] = {
		{"a", "d"},   {"a1", "d2"}, {"a2", "d1"}, {"b", "e"}, {"c", "f"},
		{"g1", "g2"}, {"h", "k"},   {"i", "l"},	  {"j", "m"}};
	for (const auto &[one, other] : opposites)
		if (stroke == one || stroke == other)
			return stroke == one ? other : one;
	return stroke;
}

/// The viewer's names for what a panel file names.
class Renaming {
public:
	explicit Renaming(const Panel &panel)
	{
		std::vector<unsigned> numbers;
		for (const auto &[number, digit] : panel.digits)
			if ((digit.parts & all_strokes) != 0)
				numbers.push_back(number);
		for (std::size_t i = 0; i < numbers.size(); i++)
			numbers_[numbers[i]] = numbers[numbers.size() - 1 - i];

		for (const std::vector<std::size_t> &row : field_rows(panel)) {
			unsigned previous = 0;
			for (const std::size_t field : row) {
				for (const unsigned number : panel.fields[field].spec.digits) {
					if (numbers_.contains(number))
						mark_owners_[previous] = numbers_.at(number);
					previous = number;
				}
			}
		}
	}

	std::string element(const std::string &name) const
	{
		const auto part = parse_part_name(name);
		if (!part)
			return name;
		const auto &owners = (part->parts & all_strokes) != 0 ? numbers_ : mark_owners_;
		if (!owners.contains(part->digit))
			return "rotated_" + name;
		return fmt::format("{}{}", owners.at(part->digit),
				   opposite(names_of(part->parts)[0]));
	}

	std::vector<unsigned> digits(const std::vector<unsigned> &left_to_right) const
	{
		std::vector<unsigned> renamed;
		for (const unsigned number : left_to_right)
			if (numbers_.contains(number))
				renamed.insert(renamed.begin(), numbers_.at(number));
		return renamed;
	}

	/// Like a mark, the sign comes to follow the digit that followed it.
	std::optional<unsigned> digit_before_degree(const FieldSpec &field) const
	{
		const unsigned next = field.digits[digits_before_degree(field)];
		if (!numbers_.contains(next) || !numbers_.contains(*field.degree_after))
			return std::nullopt;
		return numbers_.at(next);
	}

private:
	std::map<unsigned, unsigned> numbers_;
	/// A digit's marks stand to its right, and so come to follow the digit that followed them.
	std::map<unsigned, unsigned> mark_owners_;
};

} // namespace

PanelSpec rotate_half_turn(const Panel &panel)
{
	const Renaming renaming(panel);
	PanelSpec spec = panel.spec;
	spec.upside_down = !spec.upside_down;
	for (PairSpec &pair : spec.pairs)
		for (std::string &name : pair.names)
			name = renaming.element(name);
	for (BarSpec &bar : spec.bars)
		for (std::string &step : bar.steps)
			step = renaming.element(step);
	for (FieldSpec &field : spec.fields) {
		if (field.degree_after)
			field.degree_after = renaming.digit_before_degree(field);
		field.digits = renaming.digits(field.digits);
		// The sign would now stand behind the number.
		field.minus.clear();
		if (field.matrix)
			for (PinRange *range : {&field.matrix->columns, &field.matrix->rows})
				std::swap(range->first, range->last);
	}
	return spec;
}

std::vector<std::vector<std::size_t>> field_rows(const Panel &panel)
{
	// A field without a row sorts after the last numbered row, by its place in the file.
	std::map<std::pair<unsigned, std::size_t>, std::vector<std::size_t>> sorted;
	unsigned row = 0;
	for (std::size_t i = 0; i < panel.fields.size(); i++) {
		const std::optional<unsigned> &given = panel.fields[i].spec.row;
		row = given ? *given + 1 : row;
		sorted[{row, given ? 0 : i + 1}].push_back(i);
	}

	std::vector<std::vector<std::size_t>> rows;
	rows.reserve(sorted.size());
	for (auto &entry : sorted)
		rows.push_back(std::move(entry.second));
	if (panel.spec.upside_down) {
		std::ranges::reverse(rows);
		std::ranges::for_each(rows, std::ranges::reverse);
	}
	return rows;
}

std::size_t digits_before_degree(const FieldSpec &field)
{
	return std::ranges::find(field.digits, field.degree_after) - field.digits.begin() + 1;
}

} // namespace seglcd
