// SPDX-License-Identifier: MIT
// The files in panels/, and the vectors of their published drivers in tests/data/vectors/.
#include "lib/base/file.h"
#include "lib/base/text.h"
#include "lib/bus/bit_bang_wire.h"
#include "lib/chip/controller.h"
#include "lib/panel/library.h"
#include "lib/panel/rotation.h"
#include "lib/render/number.h"
#include "lib/render/render.h"
#include "lib/sim/simulator.h"
#include "lib/toml/toml_file.h"
#include "tests/unit/glass.h"

#include <gmock/gmock.h>
#include <map>
#include <set>

namespace seglcd {
namespace {

using testing::IsEmpty;

std::vector<std::string> names_in(const std::string &directory)
{
	std::vector<std::string> names;
	for (const auto &entry : list_panels({SOURCE_DIR "/" + directory}))
		names.push_back(entry.first);
	return names;
}

std::string panel_path(const std::string &name)
{
	return SOURCE_DIR "/panels/" + name + ".toml";
}

std::vector<std::string> spell(const Frame &frame)
{
	std::vector<std::string> pairs;
	for (unsigned seg = 0; seg < max_segs; seg++)
		for (unsigned com = 0; com < max_commons; com++)
			if (frame.lit({seg, com}))
				pairs.push_back(fmt::format("SEG{} COM{}", seg, com));
	return pairs;
}

Setup setup_for(const Panel &panel)
{
	const Chip *chip = panel.spec.chip ? find_chip(panel.spec.chip->value) : nullptr;
	const Geometry *scan = chip ? chip->mode_for(panel.spec.commons.value) : nullptr;
	if (!scan)
		fail(Fault::invalid, "the panel names no chip that can drive it");
	return {chip, *scan, panel.spec.bias ? panel.spec.bias->value : chip->biases[0]};
}

/// A panel on the real driver of its chip, over the model of that chip.
class Module {
public:
	explicit Module(const std::string &name)
		: panel(std::make_shared<Panel>(load_panel(panel_path(name)))),
		  setup_(setup_for(*panel)),
		  chip_(make_simulator(setup_.chip->name, {.record = true})),
		  wire_(chip_->pins() ? std::make_unique<BitBangWire>(*chip_->pins()) : nullptr),
		  controller_({setup_, chip_->i2c(), wire_.get()})
	{
	}

	/// Each call starts from what the last one left in the chip.
	Frame show(const std::vector<Edit> &edits)
	{
		Canvas canvas(panel, setup_.scan);
		for (const Edit &edit : edits)
			canvas.apply({&edit, 1}, {});
		const Canvas *canvases[] = {&canvas};
		controller_.update(render(canvases, {}).frame, {});
		EXPECT_THAT(chip_->take_violations(), IsEmpty());
		return chip_->glass();
	}

	Simulator &chip() { return *chip_; }

	std::shared_ptr<const Panel> panel;

private:
	Setup setup_;
	std::unique_ptr<Simulator> chip_;
	std::unique_ptr<BitBangWire> wire_;
	Controller controller_;
};

/// Replaces the strokes of each character of the text that has an entry in `glyphs`.
void override_glyphs(std::vector<Edit> &edits, const Field &field, std::string text,
		     const TomlNode &glyphs)
{
	std::erase_if(text, [](char character) { return character == '.' || character == ':'; });
	for (std::size_t i = 0; i < text.size(); i++) {
		const TomlNode *glyph = glyphs.find(trim_lower(text.substr(i, 1)));
		const Digit &digit = field.digits.at(i);
		for (const std::string_view name : part_names)
			if (const Parts part = parts_named(name) & digit.parts & all_strokes;
			    glyph && part != 0)
				edits.push_back({.target = fmt::format("{}{}", digit.number, name),
						 .on = (strokes(glyph->string()) & part) != 0});
	}
}

std::vector<Edit> edits_for(const Panel &panel, const TomlNode &vector, const TomlNode *own_glyphs)
{
	std::vector<Edit> edits;
	for (std::size_t i = 0; i < panel.fields.size(); i++) {
		const std::string &text = vector.require("text").items().at(i).string();
		edits.push_back({.target = panel.fields[i].spec.name, .text = text});
		if (own_glyphs)
			override_glyphs(edits, panel.fields[i], text, *own_glyphs);
	}
	if (const TomlNode *icons = vector.find("icons"))
		for (const TomlNode &icon : icons->items())
			edits.push_back({.target = icon.string(), .on = true});
	if (const TomlNode *bars = vector.find("bars"))
		for (const TomlNode &bar : bars->entries()) {
			const auto steps = static_cast<double>(panel.bars.at(bar.key).size());
			edits.push_back({.target = bar.key, .level = bar.number(1, 99) / steps});
		}
	return edits;
}

TomlNode vectors_of(const std::string &name)
{
	return load_toml(SOURCE_DIR "/tests/data/vectors/" + name + ".toml").require("vector");
}

Frame published_frame(const TomlNode &vector)
{
	Frame frame;
	for (const TomlNode &pair : vector.require("lit").items())
		frame.set({pair.items().at(0).number(0, max_segs - 1),
			   pair.items().at(1).number(0, max_commons - 1)});
	return frame;
}

Edit reading(const FieldSpec &field, const std::string &text)
{
	Edit edit{.target = field.name};
	set_number(edit, parse_value(text, field).number);
	return edit;
}

/// Expects the unit to light these icons, and to leave the digits as they are without it.
void expect_symbol(Module &module, const FieldSpec &field, const std::string &unit,
		   const std::vector<std::string> &icons)
{
	std::vector<Edit> by_name = {reading(field, "12")};
	for (const std::string &icon : icons)
		by_name.push_back({.target = icon, .on = true});
	EXPECT_EQ(spell(module.show({reading(field, "12 " + unit)})), spell(module.show(by_name)))
		<< field.name << " in " << unit;
}

TEST(Library, EveryPanelIsCleanAndSuitsItsChip)
{
	for (const std::string &name : names_in("panels")) {
		SCOPED_TRACE(name);
		const Panel panel = load_panel(panel_path(name));
		EXPECT_THAT(lint_panel(panel), IsEmpty());
		EXPECT_NE(panel.spec.description, "");

		const seglcd::Setup setup = setup_for(panel);
		EXPECT_THAT(setup.chip->biases, testing::Contains(setup.bias));
		for (const Element &element : panel.elements)
			for (const Pair pair : element.pairs)
				EXPECT_TRUE(setup.scan.has(pair)) << "SEG" << pair.seg;
	}
}

TEST(Library, EveryModuleHasVectorsAndCreditsItsWiring)
{
	std::vector<std::string> modules = names_in("panels");
	std::erase(modules, "template");
	std::erase(modules, "matrix-60x16");
	EXPECT_GE(modules.size(), 22U);
	EXPECT_EQ(names_in("tests/data/vectors"), modules);
	for (const std::string &name : modules)
		EXPECT_THAT(read_file(panel_path(name)),
			    testing::HasSubstr("\n# Wiring worked out by "));
}

TEST(Library, EveryVectorLightsThePairsOfThePublishedDriver)
{
	for (const std::string &name : names_in("tests/data/vectors")) {
		Module module(name);
		const TomlNode vectors = vectors_of(name);
		EXPECT_THAT(vectors.items(), testing::Not(IsEmpty())) << name;
		for (const TomlNode &vector : vectors.items()) {
			SCOPED_TRACE(vector.require("text").location.describe("this vector"));
			vector.allow({"text", "icons", "bars", "own_glyphs", "sent", "lit"});
			const TomlNode *own_glyphs = vector.find("own_glyphs");
			EXPECT_EQ(spell(module.show(edits_for(*module.panel, vector, own_glyphs))),
				  spell(published_frame(vector)));
			if (!own_glyphs)
				continue;
			for (const TomlNode &glyph : own_glyphs->entries()) {
				TomlNode others = *own_glyphs;
				std::erase_if(others.children, [&](const TomlNode &other) {
					return other.key == glyph.key;
				});
				EXPECT_NE(spell(module.show(
						  edits_for(*module.panel, vector, &others))),
					  spell(published_frame(vector)))
					<< "our font draws " << glyph.key << " the same";
			}
		}
	}
}

TEST(Library, TheFrameOfARealInstrumentLightsItsVectorInTheModel)
{
	const TomlNode vector = vectors_of("clipper-duet").items().at(0);
	SpiBus::Transfer sent;
	for (const TomlNode &byte : vector.require("sent").items())
		sent.push_back(byte.number(0, 255));
	Module module("clipper-duet");
	module.show({});
	module.chip().spi()->write({sent}, default_pulse);
	EXPECT_EQ(spell(module.chip().glass()), spell(published_frame(vector)));
}

/// The datasheet's RAM map has SEG12 at 00H and 01H and SEG71 at 76H and 77H, with COM0 in D0 of
/// the first byte and COM15 in D7 of the second.
TEST(Library, TheDotsOfTheMatrixAreTheRamBitsOfTheDatasheet)
{
	const struct {
		unsigned x;
		unsigned y;
		const char *write;
	} dots[] = {{0, 0, "80 00 01"},	 {0, 7, "80 00 80"}, {0, 8, "80 01 01"},
		    {0, 15, "80 01 80"}, {5, 2, "80 0a 04"}, {59, 0, "80 76 01"},
		    {59, 15, "80 77 80"}};
	Module module("matrix-60x16");
	module.show({});
	EXPECT_THAT(module.chip().take_transcript(), testing::Contains("82 0c"));
	for (const auto &[x, y, write] : dots) {
		std::vector<std::uint8_t> bitmap(8 * 16);
		bitmap[y * 8 + x / 8] = 0x80 >> x % 8;
		module.show({});
		module.chip().take_transcript();
		module.show({{.bitmap = bitmap}});
		EXPECT_THAT(module.chip().take_transcript(), testing::ElementsAre(write));
	}
}

/// So a name that is missing, spare or on the wrong pair cannot pass the test above.
TEST(Library, TheVectorsTellEveryPairFromEveryOther)
{
	const std::set<std::string> sampled = {"clipper-duet", "lywsd03mmc-b19", "mke-bu9796",
					       "sonoff-elite", "wifi-disp"};
	for (const std::string &name : names_in("tests/data/vectors")) {
		if (sampled.contains(name))
			continue;
		const TomlNode vectors = vectors_of(name);
		const Panel panel = load_panel(panel_path(name));
		std::map<std::vector<bool>, std::string> seen = {
			{std::vector<bool>(vectors.items().size()), "an unused pair"}};
		for (const PairSpec &pair : panel.spec.pairs) {
			std::vector<bool> lit;
			for (const TomlNode &vector : vectors.items())
				lit.push_back(published_frame(vector).lit(pair.pair));
			const auto [other, added] = seen.emplace(lit, join(pair.names, "+"));
			EXPECT_TRUE(added) << name << ": no vector tells " << join(pair.names, "+")
					   << " from " << other->second;
		}
	}
}

TEST(Library, EveryUnitLightsItsSymbolAndEverySymbolHasAUnit)
{
	const auto symbol = testing::ContainsRegex("^unit_|celsius$|fahrenheit|degree|percent|hz");
	for (const std::string &name : names_in("tests/data/vectors")) {
		SCOPED_TRACE(name);
		Module module(name);
		std::set<std::string> used;
		for (const Field &field : module.panel->fields)
			for (const auto &[unit, icons] : field.spec.units) {
				if (!field.spec.degree_after)
					expect_symbol(module, field.spec, unit, icons);
				used.insert(icons.begin(), icons.end());
			}
		for (const PairSpec &pair : module.panel->spec.pairs)
			for (const std::string &icon : pair.names)
				EXPECT_TRUE(used.contains(icon) || !testing::Value(icon, symbol))
					<< icon << " is in no unit";
	}
}

TEST(Library, UnitsOfSeveralPiecesOrOtherNamesLightTheRightIcons)
{
	const struct {
		const char *panel;
		std::size_t field;
		const char *unit;
		std::vector<std::string> icons;
	} cases[] = {
		{"clipper-duet", 0, "km/h", {"unit_km", "unit_per_hour"}},
		{"gdc03849", 1, "%RH", {"percent", "rh"}},
		{"lcm0844", 0, "kW", {"unit_left_kilo_prefix", "unit_left_watt"}},
		{"lcm0844", 0, "MW", {"unit_left_mega_prefix", "unit_left_watt"}},
		{"lcm0844", 0, "mW", {}},
		{"lcm0844", 1, "min", {"unit_center_minute"}},
		{"lcm0844", 2, "Wh", {"unit_right_watt", "unit_right_watt_hour_suffix"}},
		{"lcm0844", 2, "VA", {"unit_right_volt", "unit_right_ampere"}},
		{"lcm88128", 0, "°C", {"unit_left_degree", "unit_left_c"}},
		{"lcm88128", 0, "%", {"unit_left_degree", "unit_left_slash"}},
		{"lywsd03mmc-b19", 0, "°C", {"unit_stem", "unit_bottom"}},
		{"lywsd03mmc-b19", 0, "°F", {"unit_stem", "unit_middle"}},
		{"pcf85176-6digit", 0, "kgf/cm2", {"unit_kgf_cm2"}},
		{"sonoff-elite", 0, "°C", {"celsius"}},
		{"sonoff-elite", 1, "%", {"percent_rh"}},
		{"vk0192-5digit", 0, "mA", {"unit_m", "unit_a"}},
	};
	for (const auto &c : cases) {
		SCOPED_TRACE(c.panel);
		Module module(c.panel);
		expect_symbol(module, module.panel->fields.at(c.field).spec, c.unit, c.icons);
	}
}

TEST(Library, ADegreeSignBetweenDigitsIsLitOnlyWhereTheValueEnds)
{
	// The value, the digits, and whether the sign after the third one is lit.
	const std::tuple<const char *, const char *, bool> cases[] = {
		{"20.0°C", "20.0C", true},   {"-5.5℃", "-5.5C", true},	 {"-12.6°C", "-13C", true},
		{"7 °F", "  7F", true},	     {"90°", " 90 ", true},	 {"1234°", "1234", false},
		{"21.46°C", "21.46", false}, {"12345°C", "----", false}, {"20.0", "20.0 ", false}};
	Module module("ht1621-4digit-degree");
	for (const auto &[value, digits, sign] : cases)
		EXPECT_EQ(spell(module.show({reading(module.panel->fields[0].spec, value)})),
			  spell(module.show({{.text = digits}, {.target = "degree", .on = sign}})))
			<< value;
	for (const char *text : {"20.0°C", "20.0 °C"})
		EXPECT_EQ(
			spell(module.show({{.text = text}})),
			spell(module.show({{.text = "20.0C"}, {.target = "degree", .on = true}})));
}

TEST(Library, UpsideDownADegreeSignBetweenDigitsStaysDark)
{
	const Panel upright = load_panel(panel_path("ht1621-4digit-degree"));
	const auto turned = std::make_shared<Panel>(rotate_half_turn(upright));
	EXPECT_EQ(turned->fields[0].spec.degree_after, 1U);
	test::TestCanvas canvas(turned);
	EXPECT_EQ(canvas.draw({.number = 7, .unit = "°C"}).text(), " 7°C");
	EXPECT_FALSE(turned->shows(canvas.at({}).frame, turned->icons.at("degree")));
}

TEST(Library, ADegreeSignBetweenDigitsNeedsItsSymbolAndADigitOnEitherSide)
{
	const auto error = [](const std::string &keys) {
		return test::error_of([&] {
			test::glass_like("8 8", "SEG9 = ['ring', '', '', '']\n"
						"[[field]]\nname = 'm'\ndigits = [1, 2]\n" +
							keys);
		});
	};
	EXPECT_THAT(error("degree_after = 1"), testing::HasSubstr("needs a symbol"));
	const std::string keys = "units = { '°' = 'ring' }\ndegree_after = ";
	EXPECT_EQ(error(keys + "1"), "no error");
	for (const char *digit : {"2", "3"})
		EXPECT_THAT(error(keys + digit), testing::HasSubstr("other than its last"));
}

TEST(Library, ASymbolOfBothSonoffRowsNeverGivesOneTheWrongUnit)
{
	const char *cases[][3] = {{"230 V", "4.2 A", "volt_and_amp"},
				  {"7.9 kWh", "1890 W", "kwh_and_watt"},
				  {"21.5 °C", "1890 W", "celsius"},
				  {"229.8 V", "1890 W", ""}};
	Module module("sonoff-elite");
	const Panel &panel = *module.panel;
	for (const auto &[top, bottom, icon] : cases) {
		const Frame frame = module.show({reading(panel.fields[0].spec, top),
						 reading(panel.fields[1].spec, bottom)});
		std::string lit;
		for (const PairSpec &pair : panel.spec.pairs)
			if (frame.lit(pair.pair) && !parse_part_name(pair.names[0]))
				lit += pair.names[0];
		EXPECT_EQ(lit, icon) << top << " above " << bottom;
	}
}

} // namespace
} // namespace seglcd
