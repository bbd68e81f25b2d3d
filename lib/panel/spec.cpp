// SPDX-License-Identifier: MIT
#include "lib/panel/spec.h"

#include "lib/base/text.h"
#include "lib/panel/unit.h"

#include <algorithm>
#include <set>

namespace seglcd {
namespace {

constexpr unsigned panel_format = 1;
constexpr std::size_t max_name = 64;
constexpr std::size_t max_names_per_pair = 16;
constexpr std::size_t max_units = 64;
constexpr std::size_t max_glyphs = 256;
constexpr std::size_t max_description = 1024;

bool starts_with_digit(std::string_view name)
{
	return !name.empty() && name[0] >= '0' && name[0] <= '9';
}

unsigned parse_pin(std::string_view text, std::string_view pin, const Location &location)
{
	const std::string name = trim_lower(text);
	const unsigned count = pin == "SEG" ? max_segs : max_commons;
	const auto number = name.starts_with(trim_lower(pin))
				    ? parse_unsigned(trim(name.substr(pin.size())))
				    : std::nullopt;
	if (!number)
		location.fail("{} is not a pin such as {}0", quote(text), pin);
	if (*number >= count)
		location.fail("no supported chip has {}{}; the highest is {}{}", pin, *number, pin,
			      count - 1);
	return *number;
}

std::string parse_element(std::string_view text, const Location &location)
{
	std::string name = parse_name(text, location);
	if (!starts_with_digit(name))
		return name;

	const auto part = parse_part_name(name);
	if (!part)
		location.fail("unknown stroke {}; digits count from 1 and have a to m, the halves "
			      "a1 a2 d1 d2 g1 g2, dp and colon",
			      quote(name));
	return fmt::format("{}{}", part->digit, name.substr(name.find_first_not_of("0123456789 ")));
}

std::string parse_target_name(const TomlNode &node)
{
	std::string name = parse_name(node.string(), node.location);
	if (starts_with_digit(name))
		node.location.fail("the name {} may not start with a digit", quote(name));
	return name;
}

std::vector<std::string> parse_pair(const TomlNode &cell)
{
	const std::string &text = cell.string();
	if (trim_lower(text).empty())
		return {};
	if (static_cast<std::size_t>(std::ranges::count(text, '+')) >= max_names_per_pair)
		cell.location.fail("more than the limit of {} names on one pair",
				   max_names_per_pair);

	std::vector<std::string> names;
	for (const std::string_view name : split(text, '+'))
		names.push_back(parse_element(name, cell.location));
	return names;
}

void parse_pins(const TomlNode &pins, PanelSpec &spec)
{
	std::set<unsigned> seen;
	for (const TomlNode &row : pins.entries()) {
		const unsigned seg = parse_pin(row.key, "SEG", row.location);
		if (!seen.insert(seg).second)
			row.location.fail("SEG{} is given twice", seg);
		if (row.items().size() != spec.commons.value)
			row.location.fail(
				"the row of SEG{} is too {}: it has {} entries for {} commons; "
				"write \"\" for an unused pair",
				seg, row.items().size() < spec.commons.value ? "short" : "long",
				row.items().size(), spec.commons.value);

		for (unsigned com = 0; com < spec.commons.value; com++) {
			const TomlNode &cell = row.items()[com];
			if (auto names = parse_pair(cell); !names.empty())
				spec.pairs.push_back({{seg, com}, std::move(names), cell.location});
		}
	}
	std::ranges::sort(spec.pairs,
			  [](const PairSpec &a, const PairSpec &b) { return a.pair < b.pair; });
}

void parse_units(const TomlNode &table, FieldSpec &field)
{
	if (table.entries().size() > max_units)
		table.location.fail("more than the limit of {} units for one field", max_units);
	for (const TomlNode &entry : table.entries()) {
		const std::string unit = check_unit(entry.exact_key, entry.location);
		for (const auto &other : field.units)
			if (same_unit(other.first, unit))
				entry.location.fail("the unit {} is given twice", quote(unit));
		field.units[unit] = parse_pair(entry);
		if (unit.empty() || field.units[unit].empty())
			entry.location.fail(
				"give a unit and its icons, as in \"°C\" = \"celsius\"");
	}
}

FieldSpec parse_field(const TomlNode &table)
{
	table.allow({"name", "digits", "minus", "row", "columns", "rows", "units", "degree_after"});
	const TomlNode &name = table.require("name");
	FieldSpec field{.name = parse_target_name(name), .location = name.location};
	if (const TomlNode *row = table.find("row"))
		field.row = row->number(0, max_digit);
	if (const TomlNode *units = table.find("units"))
		parse_units(*units, field);
	if (const TomlNode *digit = table.find("degree_after"))
		field.degree_after = digit->number(1, max_digit);

	if (table.find("columns") || table.find("rows")) {
		for (const char *key : {"digits", "minus"})
			if (const TomlNode *other = table.find(key))
				other->location.fail("a field with columns and rows has no {}",
						     key);
		const TomlNode &columns = table.require("columns");
		const TomlNode &rows = table.require("rows");
		field.matrix = {parse_pin_range(columns.string(), "SEG", columns.location),
				parse_pin_range(rows.string(), "COM", rows.location)};
		return field;
	}

	for (const TomlNode &digit : table.require("digits").items())
		field.digits.push_back(digit.number(1, max_digit));
	if (const TomlNode *minus = table.find("minus"))
		field.minus = parse_element(minus->string(), minus->location);
	return field;
}

BarSpec parse_bar(const TomlNode &table)
{
	table.allow({"name", "steps"});
	const TomlNode &name = table.require("name");
	BarSpec bar{.name = parse_target_name(name), .location = name.location};
	for (const TomlNode &step : table.require("steps").items())
		bar.steps.push_back(parse_element(step.string(), step.location));
	return bar;
}

/// Vendors' pin tables have DP1 for a point, and --, / or __ for an empty cell. A name stays an
/// icon where the file uses it as one, or where it cannot be that point.
void translate_vendor_names(PanelSpec &spec)
{
	const std::set<std::string> icons = names_in_use(spec);
	std::map<unsigned, Parts> digits;
	for (const PairSpec &pair : spec.pairs)
		for (const std::string &name : pair.names)
			if (const auto part = parse_part_name(name))
				digits[part->digit] |= part->parts;

	for (PairSpec &pair : spec.pairs) {
		for (std::string &name : pair.names) {
			const auto point = parse_part_name(point_name(name));
			if (point && !icons.contains(name) &&
			    (digits[point->digit] & all_strokes) != 0 &&
			    (digits[point->digit] & point_part) == 0)
				name = point_name(name);
		}
		std::erase_if(pair.names, [&](const std::string &name) {
			return (name == "--" || name == "/" || name == "__") &&
			       !icons.contains(name);
		});
	}
	std::erase_if(spec.pairs, [](const PairSpec &pair) { return pair.names.empty(); });
}

const std::vector<TomlNode> &repeated(const TomlNode &file, std::string_view key)
{
	static const std::vector<TomlNode> none;
	const TomlNode *tables = file.find(key);
	if (tables && tables->kind == TomlNode::Kind::table)
		tables->location.fail("write [[{}]], with two pairs of brackets", key);
	return tables ? tables->items() : none;
}

/// TOML gives a key to the table above it, but these can only be meant for the whole panel.
void take_top_level_keys(TomlNode &table, std::vector<TomlNode> &found)
{
	constexpr std::string_view keys[] = {"format",	"description", "chip",
					     "commons", "bias",	       "vlcd"};
	if (table.kind == TomlNode::Kind::array)
		for (TomlNode &item : table.children)
			take_top_level_keys(item, found);
	std::erase_if(table.children, [&](const TomlNode &entry) {
		if (std::ranges::count(keys, entry.key) == 0)
			return false;
		found.push_back(entry);
		return true;
	});
}

PanelSpec without_locations(PanelSpec spec)
{
	const auto forget = [](auto &items) {
		for (auto &item : items)
			item.location = {};
	};
	forget(spec.pairs);
	forget(spec.fields);
	forget(spec.bars);
	spec.commons.location = {};
	for (auto *text : {&spec.chip, &spec.vlcd})
		if (*text)
			(*text)->location = {};
	if (spec.bias)
		spec.bias->location = {};
	return spec;
}

} // namespace

PanelSpec parse_panel(TomlNode file)
{
	std::vector<TomlNode> misplaced;
	for (TomlNode &table : file.children)
		if (table.key == "pins" || table.key == "field" || table.key == "bar")
			take_top_level_keys(table, misplaced);
	for (const TomlNode &entry : misplaced) {
		if (file.find(entry.key))
			entry.location.fail("{} is given twice", quote(entry.key));
		file.push(entry);
	}
	file.check_format(panel_format);
	file.allow({"format", "description", "chip", "commons", "bias", "vlcd", "pins", "field",
		    "bar"});

	PanelSpec spec;
	spec.commons.location = file.location;
	if (const TomlNode *description = file.find("description")) {
		if (description->string().size() > max_description)
			description->location.fail(
				"the description is longer than the limit of {} bytes",
				max_description);
		spec.description = printable(trim(description->string()));
	}
	if (const TomlNode *chip = file.find("chip"))
		spec.chip = {chip->word(), chip->location};
	if (const TomlNode *commons = file.find("commons"))
		spec.commons = {commons->number(1, max_commons), commons->location};
	if (const TomlNode *bias = file.find("bias"))
		spec.bias = {parse_bias(*bias), bias->location};
	if (const TomlNode *vlcd = file.find("vlcd"))
		spec.vlcd = {vlcd->word(), vlcd->location};
	if (const TomlNode *pins = file.find("pins"))
		parse_pins(*pins, spec);
	for (const TomlNode &field : repeated(file, "field"))
		spec.fields.push_back(parse_field(field));
	for (const TomlNode &bar : repeated(file, "bar"))
		spec.bars.push_back(parse_bar(bar));
	translate_vendor_names(spec);

	if (spec.pairs.empty() && spec.fields.empty())
		file.location.fail(
			"the panel is empty: it needs a [pins] table or a dot-matrix field");
	return spec;
}

bool same_panel(const PanelSpec &a, const PanelSpec &b)
{
	return without_locations(a) == without_locations(b);
}

std::set<std::string> names_in_use(const PanelSpec &spec)
{
	std::set<std::string> names;
	for (const FieldSpec &field : spec.fields) {
		names.insert(field.minus);
		for (const auto &unit : field.units)
			names.insert(unit.second.begin(), unit.second.end());
	}
	for (const BarSpec &bar : spec.bars)
		names.insert(bar.steps.begin(), bar.steps.end());
	return names;
}

void add_glyph(Font &font, std::string_view character, std::string_view names,
	       const Location &location)
{
	const std::u32string key = decode_utf8(character);
	if (key.size() != 1)
		location.fail("the font's key {} must be one character", quote(character));
	if (printable(character) != character || key.find_first_of(U" .,:") == 0)
		location.fail("the font cannot have {}: blanks, points and colons have no glyph",
			      quote(character));
	if (font.size() == max_glyphs)
		location.fail("the font has more than the limit of {} glyphs", max_glyphs);

	for (const std::string_view name : split(names, '+')) {
		const Parts parts = parts_named(trim_lower(name)) & all_strokes;
		if (parts == 0)
			location.fail("unknown stroke {} in the glyph of {}; join a to m, or the "
				      "halves a1 a2 d1 d2 g1 g2, as in \"a+b+c\"",
				      quote(trim(name)), quote(character));
		font[key[0]] |= parts;
	}
}

std::string point_name(std::string_view name)
{
	const auto digit = name.starts_with("dp") ? parse_unsigned(trim(name.substr(2))) : 0;
	return digit > 0U ? fmt::format("{}dp", *digit) : "";
}

unsigned parse_bias(const TomlNode &node)
{
	std::string text = node.word();
	std::erase(text, ' ');
	if (text.size() != 3 || !text.starts_with("1/") || text[2] < '2' || text[2] > '9')
		node.location.fail("the bias must be a fraction such as \"1/3\", not {}",
				   quote(text));
	return text[2] - '0';
}

PinRange parse_pin_range(std::string_view text, std::string_view pin, const Location &location)
{
	const std::size_t dots = text.find("..");
	if (dots == std::string_view::npos)
		location.fail("{} is not a range such as \"{}0..{}7\"", quote(text), pin, pin);
	return {parse_pin(text.substr(0, dots), pin, location),
		parse_pin(text.substr(dots + 2), pin, location)};
}

std::string format_pin_range(PinRange range, std::string_view pin)
{
	return fmt::format("{0}{1}..{0}{2}", pin, range.first, range.last);
}

std::string parse_name(std::string_view text, const Location &location)
{
	std::string name = trim_lower(text);
	if (name.empty())
		location.fail("a name is empty");
	if (name.size() > max_name)
		location.fail("the name {} is longer than the limit of {} bytes", quote(name),
			      max_name);
	if (printable(name) != name || name.find('+') != std::string::npos)
		location.fail("the name {} has a + or a control character", quote(name));
	return name;
}

} // namespace seglcd
