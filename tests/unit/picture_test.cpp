// SPDX-License-Identifier: MIT
#include "lib/base/text.h"
#include "lib/panel/library.h"
#include "lib/picture/svg.h"
#include "lib/picture/terminal_picture.h"
#include "lib/toml/toml_file.h"

#include <gmock/gmock.h>
#include <set>

namespace seglcd {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

const Geometry any_geometry{0, max_segs - 1, max_commons};
const TerminalStyle plain_ascii{.ascii = true};

Panel library(const std::string &name)
{
	return load_panel(SOURCE_DIR "/panels/" + name + ".toml");
}

Panel parse(const std::string &text)
{
	return Panel(parse_panel(parse_toml("format = 1\n" + text, "test.toml")));
}

Panel matrix()
{
	return parse("commons = 16\n[[field]]\nname = 'dots'\n"
		     "columns = 'SEG71..SEG12'\nrows = 'COM0..COM15'");
}

/// The library, and the kinds of glass that it lacks.
std::map<std::string, Panel> every_kind()
{
	std::map<std::string, Panel> panels = {{"matrix", matrix()}, {"none", Panel()}};
	for (const auto &[name, path] : list_panels({SOURCE_DIR "/panels"}))
		panels.emplace(name, load_panel(path));
	return panels;
}

Picture lighting(const Panel &panel, std::string_view names)
{
	Frame frame;
	for (const std::string_view name : split(names, ' '))
		if (!name.empty())
			for (const ElementId element : panel.resolve(name).elements)
				for (const Pair pair : panel.elements[element].pairs)
					frame.set(pair);
	return compose_picture(panel, any_geometry, frame);
}

Picture all_lit(const Panel &panel)
{
	Frame frame;
	frame.coms.fill(0xFFFF);
	return compose_picture(panel, any_geometry, frame);
}

std::string drawn(const Picture &picture, const TerminalStyle &style = {})
{
	return join(draw_in_terminal(picture, style), "\n");
}

std::string without_color(std::string text)
{
	for (std::size_t at = 0; (at = text.find("\x1b[")) != std::string::npos;)
		text.erase(at, text.find('m', at) - at + 1);
	return text;
}

unsigned columns_of(const std::string &line)
{
	unsigned columns = 0;
	for (const char32_t character : decode_utf8(without_color(line)))
		columns += character_width(character);
	return columns;
}

std::string svg_group(const Picture &picture, const std::string &id)
{
	const std::string svg = draw_as_svg(picture, "");
	const std::size_t start = svg.find("<g id=\"" + id + "\"");
	return svg.substr(start, svg.find("</g>", start) - start);
}

long shapes_in(const Picture &picture, const std::string &id)
{
	return std::ranges::count(svg_group(picture, id), 'z');
}

TEST(Picture, OrdersRowsByTheirNumberAndThenByTheFile)
{
	const Panel panel = parse(R"(field = [
		{ name = "low", digits = [1], row = 2 }, { name = "alone", digits = [2] },
		{ name = "high", digits = [3], row = 1 }, { name = "beside", digits = [4], row = 2 }]
		[pins]
		SEG0 = ["1a", "2b", "3c", "4d"]
		SEG1 = ["5e", "", "", ""])");
	std::vector<std::vector<Parts>> rows;
	for (const auto &row : lighting(panel, "").rows) {
		rows.emplace_back();
		for (const Picture::Block &block : row)
			rows.back().push_back(block.figures.at(0).parts);
	}
	EXPECT_THAT(rows,
		    ElementsAre(ElementsAre(strokes("c")), ElementsAre(strokes("a"), strokes("d")),
				ElementsAre(strokes("b")), ElementsAre(strokes("e"))));
}

TEST(Picture, AColonHidesThePointThatIsItsLowerDot)
{
	const Panel shared = library("ht1621-4digit-degree");
	EXPECT_EQ(lighting(shared, "2colon").rows[0][0].figures[1].lit, colon_part);
	EXPECT_EQ(lighting(shared, "2dp").rows[0][0].figures[1].lit, point_part);
	EXPECT_EQ(lighting(library("tesla-4dr821b"), "2colon 2dp").rows[0][0].figures[1].lit,
		  colon_part | point_part);
}

TEST(Picture, StepsSignsAndUnitsAreNotIconsToo)
{
	const Picture picture = lighting(library("template"), "battery2 sign celsius");
	std::vector<std::string> icons;
	for (const Picture::Icon &icon : picture.icons)
		icons.push_back(icon.name + (icon.lit ? " on" : " off"));
	EXPECT_THAT(icons, ElementsAre("alarm off"));
	EXPECT_EQ(picture.rows[0][0].unit, "°C");
	EXPECT_THAT(picture.bars.at(0).steps, ElementsAre(false, true, false));
	EXPECT_EQ(picture.rows[0][0].minus, true);
}

TEST(Picture, NamesEachUnitOfTheLibraryByItsSymbol)
{
	for (const auto &[name, panel] : every_kind())
		for (const Field &field : panel.fields)
			for (const auto &[unit, icons] : field.spec.units) {
				// The same symbol may stand for both.
				const std::string text = unit == "%RH" ? "%" : unit;
				const Picture picture = lighting(panel, join(icons, " "));
				EXPECT_THAT(drawn(picture),
					    AllOf(HasSubstr(text), Not(HasSubstr("["))))
					<< name;
			}
}

TEST(Picture, ListsLitSymbolsThatFormNoUnit)
{
	const Picture picture = lighting(library("lcm0844"), "unit_left_volt unit_left_hz");
	EXPECT_EQ(picture.rows[0][0].unit, "");
	EXPECT_THAT(drawn(picture),
		    AllOf(HasSubstr("[unit_left_volt]"), HasSubstr("[unit_left_hz]")));
	EXPECT_THAT(svg_group(picture, "lit"), HasSubstr(">UNIT LEFT HZ<"));
}

TEST(Picture, KeepsFieldsApartWithTheirUnitsBesideThem)
{
	const Picture picture = lighting(library("lcm0844"),
					 "3b 3c unit_left_kilo_prefix unit_left_watt 5b 5c 6b 6c "
					 "unit_right_percent");
	EXPECT_THAT(drawn(picture),
		    HasSubstr("╹  kW  ┊             ╹      ┊      ╹                %"));
	EXPECT_THAT(svg_group(picture, "lit"), AllOf(HasSubstr(">kW<"), HasSubstr(">%<")));
	EXPECT_EQ(shapes_in(picture, "print"), 2);
	EXPECT_THAT(drawn(picture, {.color = true}), Not(HasSubstr("unit_")));
	EXPECT_THAT(drawn(lighting(library("sonoff-elite"), "celsius"), plain_ascii),
		    HasSubstr(" 'C"));
}

TEST(TerminalPicture, DrawsStrokesAndMarks)
{
	const Picture picture = lighting(library("ht1621-4digit-degree"),
					 "1b 1c 1dp 2a 2b 2g 2e 2d 2colon 3f 3g 3b 3c 4 degree");
	EXPECT_EQ(drawn(picture), "╭───────────────────────────────╮\n"
				  "│     ╻  ╺━━━┓   ╻   ╻° ┏━━━┓   │\n"
				  "│     ┃      ┃ ● ┃   ┃  ┃   ┃   │\n"
				  "│     ┃  ┏━━━┛   ┗━━━┫  ┣━━━┫   │\n"
				  "│     ┃  ┃     ●     ┃  ┃   ┃   │\n"
				  "│     ╹● ┗━━━╸       ╹  ┗━━━┛   │\n"
				  "╰───────────────────────────────╯");
	EXPECT_EQ(drawn(picture, {.columns = 24, .ascii = true}), "========================\n"
								  "    | --+ | |'+-+\n"
								  "    |   |o| | | |\n"
								  "    | +-+ +-+ +-+\n"
								  "    | |  o  | | |\n"
								  "    |o+--   | +-+\n"
								  "========================");
}

TEST(TerminalPicture, DrawsStarburstStrokesWhereTheirNamesSay)
{
	const auto lines = draw_in_terminal(
		lighting(library("dm8ba10"), "1a1 1h 1g2 1l 2d2 2j 2g1 2i 3m 3e 4k 4c 5h 5j 5k 5m"),
		plain_ascii);
	EXPECT_THAT(lines, ElementsAre(testing::_, //
				       "  ---      |", R"(   \       |/                  \ /)",
				       R"(    +--  --+    |          |    X)",
				       R"(    |           |/        \|   / \)",
				       "    |      ---  |          |", testing::_));
}

TEST(TerminalPicture, DrawsAMirroredMatrixInEachSize)
{
	Frame frame;
	for (const Pair pair : {Pair{71, 0}, {70, 1}, {69, 0}, {69, 1}})
		frame.set(pair);
	const Picture picture = compose_picture(matrix(), any_geometry, frame);
	EXPECT_THAT(draw_in_terminal(picture, {})[1], testing::StartsWith("│ ▀▄█ "));
	EXPECT_THAT(draw_in_terminal(picture, {.columns = 40})[1], testing::StartsWith("│ ⠑⠃ "));
	EXPECT_THAT(drawn(picture, plain_ascii), HasSubstr("=\n  # #\n   ##\n\n"));
}

TEST(TerminalPicture, WithoutAPanelDrawsTheGridOfPins)
{
	Frame frame;
	frame.set({9, 1});
	frame.set({13, 0});
	EXPECT_EQ(drawn(compose_picture({}, {8, 13, 2}, frame), {.columns = 20, .ascii = true}),
		  "====================\n"
		  "  SEG   8  9 10 11\n"
		  "  COM0  .  .  .  .\n"
		  "  COM1  .  #  .  .\n"
		  "  SEG  12 13\n"
		  "  COM0  .  #\n"
		  "  COM1  .  .\n"
		  "====================");
}

TEST(TerminalPicture, NamesLitPairsThatLightNoElement)
{
	Frame frame;
	frame.set({20, 3});
	EXPECT_THAT(drawn(compose_picture(library("pdc-6x1"), any_geometry, frame)),
		    testing::EndsWith("╯\nalso driven: SEG20 COM3"));
	EXPECT_THAT(drawn(lighting(library("template"), "celsius 2dp")), Not(HasSubstr("also")));
}

TEST(TerminalPicture, WithoutColorADarkGlassIsEmpty)
{
	for (const char *name : {"dm8ba10", "tesla-4dr821b", "lywsd03mmc-b19"})
		EXPECT_EQ(drawn(lighting(library(name), ""), plain_ascii).find_first_not_of("= \n"),
			  std::string::npos)
			<< name;
	EXPECT_THAT(drawn(lighting(library("pdc-6x1"), "battery1")), HasSubstr("battery ■·· "));
}

TEST(TerminalPicture, InColorUnlitPartsAreFaintAndThin)
{
	const Picture picture = lighting(library("wifi-disp"), "1b 1c triangle_upper");
	const std::string text = drawn(picture, {.color = true});
	EXPECT_THAT(text, HasSubstr("\x1b[38;5;108m├───\x1b[38;5;16m┃  \x1b[38;5;108m├───┤"));
	EXPECT_THAT(without_color(text), HasSubstr(" triangle_lower [triangle_upper]"));
	for (const std::string &line : draw_in_terminal(picture, {.color = true}))
		EXPECT_THAT(line, testing::EndsWith("\x1b[0m"));
}

TEST(TerminalPicture, DropsUnlitIconsWhenRowsAreFew)
{
	const Picture picture = lighting(library("lcm0844"), "bulb");
	EXPECT_THAT(drawn(picture, {.color = true}), HasSubstr("mute"));
	const TerminalStyle low{.rows = 12, .color = true};
	EXPECT_THAT(drawn(picture, low), AllOf(HasSubstr("[bulb]"), Not(HasSubstr("mute"))));
	EXPECT_LE(draw_in_terminal(picture, low).size(), 12U);
}

TEST(TerminalPicture, FitsEveryWidthAndKeepsItWhateverIsLit)
{
	for (const auto &[name, panel] : every_kind()) {
		for (const TerminalStyle style :
		     {TerminalStyle{12, 0, true}, {23, 0, false, true}, {41}, {80, 0, true}}) {
			const auto lines = draw_in_terminal(all_lit(panel), style);
			for (const std::string &line : lines)
				ASSERT_LE(columns_of(line), style.columns) << name << '\n' << line;
			EXPECT_EQ(lines[0], draw_in_terminal(lighting(panel, ""), style)[0])
				<< name;
		}
	}
}

TEST(Picture, EveryPairChangesBothPicturesInItsOwnWay)
{
	for (const char *name : {"template", "tesla-4dr821b", "mke-bu9796"}) {
		const Panel panel = library(name);
		const Picture dark = lighting(panel, "");
		std::set<std::string> texts = {drawn(dark, plain_ascii)};
		std::set<std::string> svgs = {draw_as_svg(dark, "")};
		std::set<std::vector<Pair>> wirings;
		for (const Element &element : panel.elements) {
			Frame frame;
			for (const Pair pair : element.pairs)
				frame.set(pair);
			const Picture picture = compose_picture(panel, any_geometry, frame);
			texts.insert(drawn(picture, plain_ascii));
			svgs.insert(draw_as_svg(picture, ""));
			wirings.insert(element.pairs);
		}
		EXPECT_EQ(texts.size(), wirings.size() + 1) << name;
		EXPECT_EQ(svgs.size(), wirings.size() + 1) << name;
	}
}

TEST(Picture, NamesStayText)
{
	Picture picture;
	picture.icons = {{"\x1b[31m<b>&\"\xff", true}, {"温度e\u0301", true}};
	picture.bars = {{"</text>\u202e", {true}}};
	picture.rows = {{{.figures = {{}}, .unit = "<u>", .room_for = {"<u>"}}}};

	const std::string text = drawn(picture);
	EXPECT_THAT(text, AllOf(HasSubstr(R"([\x1b[31m<b>&"\xff])"), HasSubstr(R"(</text>\u202e)"),
				Not(HasSubstr("\x1b"))));
	const std::string ascii = drawn(picture, plain_ascii);
	EXPECT_THAT(ascii, HasSubstr(R"([\u6e29\u5ea6e\u0301])"));
	EXPECT_TRUE(std::ranges::all_of(ascii, [](unsigned char byte) { return byte < 0x80; }));

	const std::string svg = draw_as_svg(picture, "</title><script>\x01\uffff");
	EXPECT_THAT(svg, HasSubstr(R"(>\x1b[31M&#60;B&#62;&#38;&#34;\xff</text>)"));
	EXPECT_THAT(svg, HasSubstr(">&#60;u&#62;</text>"));
	EXPECT_THAT(svg, HasSubstr(R"(>&#60;/TEXT&#62;\u202e</text>)"));
	EXPECT_THAT(svg, HasSubstr(R"(<title>&#60;/title&#62;&#60;script&#62;\x01\uffff</title>)"));
}

TEST(TerminalPicture, WideAndLongNamesKeepTheFrameStraight)
{
	Picture picture;
	picture.icons = {{"温度温度温度温度温度温度", true}, {"\u0301e\u0301温\u0301", true}};
	for (unsigned columns = 12; columns < 34; columns++) {
		const auto lines = draw_in_terminal(picture, {.columns = columns});
		for (const std::string &line : lines)
			ASSERT_EQ(columns_of(line), columns_of(lines[0])) << line;
	}
	EXPECT_THAT(drawn(picture, {.columns = 13}), HasSubstr("│ [温度温 … │"));
}

TEST(TerminalPicture, WrapsTextAtSpaces)
{
	EXPECT_THAT(wrap_text("no answer at 0x38\x1b on the bus", {.columns = 12}),
		    ElementsAre("no answer at", "0x38\\x1b on", "the bus"));
}

TEST(SvgPicture, HasOneShapeForEachStrokeLitOrFaint)
{
	const Picture digits = lighting(library("pdc-6x1"), "1a 1b 1c 3dp battery1");
	EXPECT_EQ(shapes_in(digits, "lit"), 5);
	EXPECT_EQ(shapes_in(digits, "unlit"), 43);

	const Picture starbursts = lighting(library("dm8ba10"), "1a1 2a 3h");
	EXPECT_EQ(shapes_in(starbursts, "lit"), 4);
	EXPECT_EQ(shapes_in(starbursts, "unlit"), 10 * 16 + 9 - 4);

	EXPECT_EQ(shapes_in(all_lit(matrix()), "lit"), 60 * 16);
	EXPECT_EQ(shapes_in(compose_picture({}, {4, 19, 8}, {}), "unlit"), 16 * 8);
}

TEST(SvgPicture, PrintsIconsInTheGroupOfTheirState)
{
	const Picture picture = lighting(library("wifi-disp"), "triangle_upper");
	EXPECT_THAT(svg_group(picture, "lit"),
		    AllOf(HasSubstr(">TRIANGLE UPPER<"), Not(HasSubstr("LOWER"))));
	EXPECT_THAT(svg_group(picture, "unlit"), HasSubstr(">TRIANGLE LOWER<"));
}

TEST(SvgPicture, LeavesOutTheUnlitIconsOfAGlassWithMany)
{
	EXPECT_THAT(draw_as_svg(lighting(library("lcm0844"), "bulb"), ""),
		    AllOf(HasSubstr(">BULB<"), Not(HasSubstr("MUTE"))));
}

} // namespace
} // namespace seglcd
