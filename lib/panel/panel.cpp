// SPDX-License-Identifier: MIT
#include "lib/panel/panel.h"

#include "lib/base/text.h"
#include "lib/panel/rotation.h"

#include <algorithm>
#include <bit>
#include <set>

namespace seglcd {
namespace {

template <typename Visit>
void for_each_part(Parts parts, Visit visit)
{
	for (; parts != 0; parts &= parts - 1)
		visit(std::countr_zero(parts));
}

/// The element that a name stands for, which is new unless `known`.
Element &element_for(Panel &panel, ElementId &id, bool known, const std::string &name)
{
	if (!known) {
		id = panel.elements.size();
		panel.elements.push_back({.name = name});
	}
	return panel.elements[id];
}

void add_pair(Panel &panel, const PairSpec &spec)
{
	std::map<unsigned, Parts> parts_by_digit;
	for (const std::string &name : spec.names) {
		if (const auto part = parse_part_name(name)) {
			parts_by_digit[part->digit] |= part->parts;
			continue;
		}
		const auto [icon, fresh] = panel.icons.try_emplace(name);
		element_for(panel, icon->second, !fresh, name).pairs.push_back(spec.pair);
	}

	for (const auto &entry : parts_by_digit) {
		const Parts parts = entry.second;
		Digit &digit = panel.digits[entry.first];
		digit.number = entry.first;
		digit.upside_down = panel.spec.upside_down;
		for_each_part(parts, [&](int part) {
			const bool known = (digit.parts >> part & 1U) != 0;
			element_for(panel, digit.elements[part], known,
				    fmt::format("{}{}", digit.number, part_names[part]))
				.pairs.push_back(spec.pair);
			digit.joined[part] |= parts;
		});
		digit.parts |= parts;
		if (parts_by_digit.size() > 1)
			digit.shared |= parts;
	}
}

/// An icon or a part of a digit. Empty if the glass has none of that name.
std::vector<ElementId> find_elements(const Panel &panel, std::string_view name)
{
	if (const auto icon = panel.icons.find(name); icon != panel.icons.end())
		return {icon->second};
	const std::string point = point_name(name);
	const auto part = parse_part_name(point.empty() ? name : point);
	const auto digit = part ? panel.digits.find(part->digit) : panel.digits.end();
	if (digit == panel.digits.end())
		return {};
	return digit->second.elements_of(part->parts);
}

/// The state of checking a spec: what has been given away so far.
class Builder {
public:
	explicit Builder(Panel &panel) : panel_(panel)
	{
		for (const PairSpec &pair : panel.spec.pairs) {
			add_pair(panel, pair);
			wired_.set(pair.pair);
		}
	}

	void add_field(const FieldSpec &spec)
	{
		claim(spec.name, "a field", spec.location);
		Field field{.spec = spec};
		if (spec.matrix)
			add_pixels(field);
		else
			add_digits(field);
		add_units(field);
		panel_.fields.push_back(std::move(field));
	}

	void add_bar(const BarSpec &spec)
	{
		claim(spec.name, "a bar", spec.location);
		if (spec.steps.empty())
			spec.location.fail("the bar {} has no steps", quote(spec.name));
		std::set<ElementId> seen;
		for (const std::string &step : spec.steps) {
			const ElementId element = single(step, "step", spec.location);
			if (!seen.insert(element).second)
				spec.location.fail("the step {} is given twice", quote(step));
			panel_.bars[spec.name].push_back(element);
		}
	}

private:
	void claim(const std::string &name, const char *what, const Location &location)
	{
		const auto [owner, fresh] = owners_.emplace(name, what);
		if (!fresh || panel_.icons.contains(name))
			location.fail("the name {} is used twice: for {} and for {}", quote(name),
				      fresh ? "an icon" : owner->second, what);
	}

	ElementId single(const std::string &name, const char *role, const Location &location) const
	{
		const std::vector<ElementId> found = find_elements(panel_, name);
		if (found.empty())
			location.fail("the {} {} is on no pair of [pins]{}", role, quote(name),
				      suggest(name, panel_.icon_names()));
		return found[0];
	}

	void add_digits(Field &field)
	{
		const FieldSpec &spec = field.spec;
		if (spec.digits.empty())
			spec.location.fail("the field {} has no digits", quote(spec.name));
		for (const unsigned number : spec.digits) {
			const auto digit = panel_.digits.find(number);
			if (digit == panel_.digits.end())
				spec.location.fail(
					"digit {} of the field {} is on no pair of [pins]", number,
					quote(spec.name));
			if (!taken_.insert(number).second)
				spec.location.fail("digit {} is used twice, here by the field {}",
						   number, quote(spec.name));
			field.digits.push_back(digit->second);
			for (const ElementId element : digit->second.elements_of(~Parts{0}))
				field.elements.push_back(element);
		}
		field.font = panel_.spec.font;
		if (spec.minus.empty())
			return;

		field.minus = single(spec.minus, "minus sign", spec.location);
		if (!panel_.icons.contains(spec.minus) || !signs_.insert(spec.minus).second)
			spec.location.fail(
				"the minus sign {} must be an icon that no other field uses",
				quote(spec.minus));
		field.elements.push_back(*field.minus);
	}

	void add_units(Field &field) const
	{
		const FieldSpec &spec = field.spec;
		if (spec.degree_after && !spec.units.contains("°"))
			spec.location.fail(
				"degree_after needs a symbol for \"°\" in the units of {}",
				quote(spec.name));
		if (spec.degree_after && digits_before_degree(spec) >= spec.digits.size())
			spec.location.fail("degree_after must be a digit of {} other than its last",
					   quote(spec.name));
		for (const auto &[unit, names] : spec.units) {
			for (const std::string &name : names) {
				field.units[unit].push_back(single(name, "symbol", spec.location));
				field.symbols.insert(field.units[unit].back());
				const auto &fields = panel_.spec.fields;
				if (!panel_.icons.contains(name) ||
				    std::ranges::count(fields, name, &FieldSpec::minus) > 0)
					spec.location.fail(
						"the symbol {} of the unit {} must be an "
						"icon, and no minus sign",
						quote(name), quote(unit));
			}
		}
	}

	void add_pixels(Field &field)
	{
		const FieldSpec &spec = field.spec;
		const auto &[columns, rows] = *spec.matrix;
		for (unsigned y = 0; y < rows.size(); y++) {
			for (unsigned x = 0; x < columns.size(); x++) {
				const Pair pair{columns.at(x), rows.at(y)};
				if (pair.com >= panel_.spec.commons.value)
					spec.location.fail(
						"the field {} uses COM{}, but the panel has {} "
						"commons",
						quote(spec.name), pair.com,
						panel_.spec.commons.value);
				if (wired_.lit(pair))
					spec.location.fail(
						"SEG{} COM{} is used twice, here by the field {}",
						pair.seg, pair.com, quote(spec.name));
				wired_.set(pair);
				field.elements.push_back(panel_.elements.size());
				panel_.elements.push_back({{pair}});
			}
		}
	}

	Panel &panel_;
	Frame wired_;
	std::set<unsigned> taken_;
	std::set<std::string> signs_;
	std::map<std::string, const char *> owners_;
};

/// The strokes of "3" or "1-2". Empty if the name is neither, or a digit is missing.
std::vector<ElementId> find_digits(const Panel &panel, std::string_view name)
{
	const std::size_t dash = name.find('-');
	const auto first = parse_unsigned(name.substr(0, dash));
	const auto last =
		dash == std::string_view::npos ? first : parse_unsigned(name.substr(dash + 1));
	if (!first || !last || !panel.digits.contains(*first) || !panel.digits.contains(*last))
		return {};

	std::vector<ElementId> elements;
	for (const auto &[number, digit] : panel.digits)
		if (number >= *first && number <= *last)
			for (const ElementId element : digit.elements_of(all_strokes))
				elements.push_back(element);
	return elements;
}

std::vector<std::string> colon_names(const Panel &panel)
{
	std::vector<std::string> names;
	for (const auto &[number, digit] : panel.digits)
		if ((digit.parts & colon_part) != 0)
			names.push_back(fmt::format("{}colon", number));
	return names;
}

std::string list_digits(const Panel &panel)
{
	std::vector<std::string> marks;
	for (const auto &[number, digit] : panel.digits)
		for (const std::string &mark : names_of(digit.parts & ~all_strokes))
			marks.push_back(std::to_string(number) + mark);
	return fmt::format("digits {} to {}, and {}", panel.digits.begin()->first,
			   panel.digits.rbegin()->first,
			   marks.empty() ? "no marks" : "the marks " + join(marks));
}

} // namespace

bool Digit::draws(Parts glyph) const
{
	Parts lit = 0;
	for_each_part(glyph, [&](int part) { lit |= joined[part]; });
	return lit == glyph && (glyph & shared) == 0;
}

bool Digit::has_mark(Parts mark) const
{
	return (parts & ~shared & mark) != 0 && !(upside_down && mark == point_part) &&
	       (joined[std::countr_zero(mark)] & all_strokes) == 0;
}

std::vector<ElementId> Digit::elements_of(Parts wanted) const
{
	std::vector<ElementId> found;
	for_each_part(wanted & parts, [&](int part) { found.push_back(elements[part]); });
	return found;
}

Panel::Panel(PanelSpec from) : spec(std::move(from))
{
	Builder builder(*this);
	for (const FieldSpec &field : spec.fields)
		builder.add_field(field);

	FieldSpec main{.name = "main", .location = spec.commons.location};
	for (const auto &[number, digit] : digits)
		if ((digit.parts & all_strokes) != 0)
			main.digits.push_back(number);
	if (spec.fields.empty() && !main.digits.empty())
		builder.add_field(main);

	for (const BarSpec &bar : spec.bars)
		builder.add_bar(bar);
}

std::optional<Target> Panel::find(std::string_view name) const
{
	const std::string key = trim_lower(name);
	for (std::size_t i = 0; i < fields.size(); i++)
		if (key.empty() || fields[i].spec.name == key)
			return Target{Target::Kind::field, i, fields[i].elements};
	if (const auto bar = bars.find(key); bar != bars.end())
		return Target{Target::Kind::bar, 0, bar->second};
	if (auto found = find_elements(*this, key); !found.empty())
		return Target{Target::Kind::element, 0, std::move(found)};
	if (auto found = find_digits(*this, key); !found.empty())
		return Target{Target::Kind::digits, 0, std::move(found)};
	if (key == "colon" && colon_names(*this).size() == 1)
		return find(colon_names(*this)[0]);
	return std::nullopt;
}

Target Panel::resolve(std::string_view name, std::optional<Target::Kind> wanted) const
{
	if (std::optional<Target> target = find(name))
		return std::move(*target);

	const std::string key = trim_lower(name);
	if (elements.empty())
		fail(Fault::invalid,
		     "this display has no panel, so it takes only raw segments; "
		     "run sudo lcdctl setup, make a panel file with lcdctl map, or for a dot "
		     "matrix start from panel = \"matrix-60x16\"");
	if (key.empty())
		fail(Fault::invalid, "this glass has no field for text or numbers");

	const auto offered = [&](Target::Kind kind) { return wanted.value_or(kind) == kind; };
	std::vector<std::string> known;
	if (offered(Target::Kind::element)) {
		if (key[0] >= '0' && key[0] <= '9' && !digits.empty())
			fail(Fault::invalid, "this glass has no {}; it has {}", quote(name),
			     list_digits(*this));
		if (key == "colon" && !colon_names(*this).empty())
			fail(Fault::invalid, "this glass has the colons {}; name one",
			     join(colon_names(*this)));
		known = icon_names();
	}
	if (offered(Target::Kind::field))
		for (const Field &field : fields)
			known.push_back(field.spec.name);
	if (offered(Target::Kind::bar))
		for (const auto &bar : bars)
			known.push_back(bar.first);
	constexpr const char *kinds[] = {"field", "bar", "icon", "digit"};
	fail(Fault::invalid, "this glass has no {} {}{}",
	     wanted ? kinds[static_cast<int>(*wanted)] : "field, bar, icon or digit", quote(name),
	     suggest(key, known));
}

bool Panel::shows(const Frame &frame, ElementId element) const
{
	return std::ranges::all_of(elements[element].pairs,
				   [&](Pair pair) { return frame.lit(pair); });
}

std::vector<std::string> Panel::icon_names() const
{
	std::vector<std::string> names;
	names.reserve(icons.size());
	for (const auto &icon : icons)
		names.push_back(icon.first);
	return names;
}

} // namespace seglcd
