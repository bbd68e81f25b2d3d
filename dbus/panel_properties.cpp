// SPDX-License-Identifier: MIT
#include "dbus/panel_properties.h"

namespace seglcd::dbus {
namespace {

template <typename T>
const T *find_key(const Dict<Variant> &keys, std::string_view name)
{
	for (const auto &[key, value] : keys)
		if (key == name)
			return std::get_if<T>(&value);
	return nullptr;
}

FieldSpec to_field(const std::string &name, const Dict<Variant> &keys)
{
	FieldSpec field{.name = name};
	const auto *columns = find_key<std::string>(keys, "columns");
	const auto *rows = find_key<std::string>(keys, "rows");
	if (columns && rows)
		field.matrix = {parse_pin_range(*columns, "SEG"), parse_pin_range(*rows, "COM")};
	if (const auto *digits = find_key<std::vector<std::uint32_t>>(keys, "digits"))
		field.digits = *digits;
	if (const auto *minus = find_key<std::string>(keys, "minus"))
		field.minus = *minus;
	if (const auto *row = find_key<std::uint32_t>(keys, "row"))
		field.row = *row;
	if (const auto *digit = find_key<std::uint32_t>(keys, "degree_after"))
		field.degree_after = *digit;
	if (const auto *units = find_key<Dict<std::string>>(keys, "units"))
		for (const auto &[unit, icons] : *units)
			for (const std::string_view icon : split(icons, '+'))
				field.units[unit].emplace_back(icon);
	return field;
}

Dict<Variant> keys_of(const FieldSpec &spec)
{
	Dict<Variant> keys;
	if (spec.matrix) {
		keys.emplace_back("columns", format_pin_range(spec.matrix->columns, "SEG"));
		keys.emplace_back("rows", format_pin_range(spec.matrix->rows, "COM"));
	} else {
		keys.emplace_back("digits", spec.digits);
	}
	if (!spec.minus.empty())
		keys.emplace_back("minus", spec.minus);
	if (spec.row)
		keys.emplace_back("row", *spec.row);
	if (spec.degree_after)
		keys.emplace_back("degree_after", *spec.degree_after);
	Dict<std::string> units;
	for (const auto &[unit, icons] : spec.units)
		units.emplace_back(unit, join(icons, "+"));
	if (!units.empty())
		keys.emplace_back("units", units);
	return keys;
}

} // namespace

PanelProperties to_properties(const Panel &panel)
{
	PanelProperties properties;
	for (const PairSpec &spec : panel.spec.pairs)
		properties.elements.emplace_back(spec.pair.seg, spec.pair.com, spec.names);
	for (const Field &field : panel.fields)
		properties.fields.emplace_back(field.spec.name, keys_of(field.spec));
	for (const BarSpec &bar : panel.spec.bars)
		properties.bars.emplace_back(bar.name, bar.steps);
	properties.rotation = panel.spec.upside_down ? 180 : 0;
	for (const auto &[character, parts] : panel.spec.font)
		properties.font.emplace_back(encode_utf8({&character, 1}),
					     join(names_of(parts), "+"));
	return properties;
}

Panel to_panel(const PanelProperties &properties, const Geometry &geometry)
{
	PanelSpec spec{.commons = {geometry.commons}, .upside_down = properties.rotation == 180};
	for (const auto &[character, names] : properties.font)
		add_glyph(spec.font, character, names);
	for (const auto &[seg, com, names] : properties.elements)
		if (geometry.has({seg, com}))
			spec.pairs.push_back({{seg, com}, names});
	for (const auto &[name, keys] : properties.fields)
		spec.fields.push_back(to_field(name, keys));
	for (const auto &[name, steps] : properties.bars)
		spec.bars.push_back({name, steps});
	return Panel(std::move(spec));
}

} // namespace seglcd::dbus
