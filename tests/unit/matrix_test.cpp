// SPDX-License-Identifier: MIT
#include "tests/unit/glass.h"

#include "lib/render/unifont.h"

#include <cstdlib>
#include <fstream>
#include <gtest/gtest.h>
#include <unistd.h>

namespace seglcd::test {
namespace {

class Matrix : public ::testing::Test {
protected:
	static TestCanvas area(const char *columns, const char *rows)
	{
		return TestCanvas(panel_from(fmt::format(
			"commons = 16\n[[field]]\nname = 'line'\ncolumns = '{}'\nrows = '{}'",
			columns, rows)));
	}

	/// A rectangle of the glass, from its top, as rows of '#' and '.'.
	std::string dots(unsigned left, unsigned width, unsigned height = 16) const
	{
		const Frame frame = canvas.at({}).frame;
		std::vector<std::string> rows(height);
		for (unsigned y = 0; y < height; y++)
			for (unsigned x = left; x < left + width; x++)
				rows[y] += frame.lit({12 + x, y}) ? '#' : '.';
		return join(rows, " ");
	}

	TestCanvas canvas = area("SEG12..SEG71", "COM0..COM15");
};

TEST_F(Matrix, HoldsTwoLinesOfTen)
{
	EXPECT_EQ(canvas.draw({.text = " L\nT"}).text(), " L        \nT         ");
	const Frame frame = canvas.at({}).frame;
	EXPECT_EQ(frame.coms[12], 0x0100);
	EXPECT_EQ(frame.coms[14], 0x7F00);
	EXPECT_EQ(frame.coms[18], 0x007F);
	EXPECT_EQ(frame.coms[22], 0x0040);
}

TEST_F(Matrix, WrapsAtSpacesOrElseScrolls)
{
	EXPECT_EQ(canvas.draw({.text = "Hello wide world"}).text(), "Hello wide\nworld     ");
	EXPECT_EQ(canvas.draw({.text = "192.168.100.200"}).text(1000), "92.168.100");
	EXPECT_EQ(canvas.draw({.text = "IP\n192.168.100.200"}).text(1000),
		  "IP        \n92.168.100");
}

TEST_F(Matrix, RoundsNumbersToFit)
{
	EXPECT_EQ(canvas.draw({.number = -2.0 / 3}).text(), "-0.6666667");
	EXPECT_EQ(canvas.draw({.number = 1e10}).text(), "----------");
}

TEST_F(Matrix, SpellsAUnitAndALabel)
{
	EXPECT_EQ(canvas.draw({.number = 21.5, .unit = "°C", .pad = 3}).text(), "   021.5°C");
	EXPECT_EQ(canvas.draw({.number = 21.5, .unit = "°C", .label = "Garden"}).text(),
		  "    Garden\n    21.5°C");
}

TEST_F(Matrix, TakesBitmapsRowByRowAndMirrors)
{
	Frame expected;
	expected.coms[20] = 0b10;
	expected.coms[11] = 0b01;
	TestCanvas mirrored = area("SEG20..SEG11", "COM1..COM0");
	EXPECT_EQ(mirrored.draw({.bitmap = {{0x80, 0x3f, 0x00, 0x40}}}).at({}).frame, expected);
	EXPECT_EQ(error_of([&] {
			  mirrored.draw({.bitmap = {{1, 2, 3}}});
		  }),
		  "the bitmap has 3 bytes, but the 10x2 field \"line\" takes 4");
	EXPECT_EQ(error_of([&] { mirrored.draw({.text = "A"}); }),
		  "the field \"line\" is too small for the 5x7 font; send a bitmap");
}

TEST_F(Matrix, RestsOnNoPartOfANumberAndOnNoFalseMinus)
{
	EXPECT_EQ(canvas.draw({.text = "Volume_is_45"}).text(1300), "lume_is_45");
	EXPECT_EQ(canvas.draw({.text = "Volume_=_45", .clear = true}).text(), "Volume_=_ ");
	EXPECT_EQ(dots(54, 6).find('#'), std::string::npos);
	EXPECT_EQ(canvas.draw({.text = "12-24_Monday", .clear = true}).text(1300), " 24_Monday");
	EXPECT_EQ(canvas.draw({.text = "12-24_Today", .clear = true}).text(1000), "  24_Today");
}

TEST_F(Matrix, HasItsOwnGlyphsForTheUnitsAndArrows)
{
	EXPECT_EQ(canvas.draw({.number = 12.5, .unit = "µg/m³"}).text(), " 12.5µg/m³");
	EXPECT_EQ(canvas.draw({.number = 4.7, .unit = "k\u2126"}).text(), "     4.7kΩ");
	std::set<std::string> shapes;
	const std::u32string characters = U"\uFFFDu23µΩ²³₂‰⋅€¢£¥←↑→↓↖↗↘↙↔↕";
	for (const char32_t character : characters) {
		canvas.draw({.text = encode_utf8({&character, 1})});
		EXPECT_EQ(needing_unifont(encode_utf8({&character, 1})), U"");
		shapes.insert(dots(0, 5, 7));
	}
	EXPECT_EQ(shapes.size(), characters.size());
}

TEST_F(Matrix, AtSize2DoublesTheHeightAndWhereThereIsRoomTheWidth)
{
	const auto letter_l = [](const std::string &stem, const std::string &foot) {
		std::vector<std::string> rows(16, stem);
		rows[0] = rows[15] = std::string(foot.size(), '.');
		rows[13] = rows[14] = foot;
		return join(rows, " ");
	};
	for (const char *text : {"L0:48", "L21.5°"}) {
		EXPECT_EQ(canvas.draw({.text = text, .size = 2}).text(), text);
		EXPECT_EQ(dots(0, 10), letter_l("##........", "##########")) << text;
	}
	EXPECT_EQ(canvas.draw({.text = "L234567890", .size = 2}).at({}).until, never);
	EXPECT_EQ(dots(0, 5), letter_l("#....", "#####"));
	EXPECT_EQ(canvas.draw({.number = -21.5, .unit = "°", .size = 2}).text(), "-21.5°");
	EXPECT_NE(dots(0, 14).find("##########"), std::string::npos);
}

TEST_F(Matrix, ANumberTriesSize1BeforeDashes)
{
	const Edit small{.number = 1e10, .unit = "Wh/100km"};
	EXPECT_EQ(canvas.draw(small).text(), "10000000.0\n kWh/100km");
	Edit large{.number = 1e10, .unit = "Wh/100km", .size = 2};
	EXPECT_EQ(canvas.draw(large).text(), "10000000.0\n kWh/100km");
	large.unit.reset();
	EXPECT_EQ(canvas.draw(large).text(), "----------");
	EXPECT_EQ(area("SEG12..SEG71", "COM0..COM7").draw({.number = 5, .size = 2}).text(),
		  "         5");
}

class MatrixUnifont : public Matrix {
protected:
	void use_font(const std::string &content)
	{
		std::ofstream(path) << content;
		::setenv("SEGLCD_UNIFONT", path.c_str(), 1);
	}

	void TearDown() override
	{
		::unsetenv("SEGLCD_UNIFONT");
		::unlink(path.c_str());
	}

	const std::string path = fmt::format("{}font-{}.hex", ::testing::TempDir(), ::getpid());
};

TEST_F(MatrixUnifont, FindsEachGlyphOfDebiansFile)
{
	std::ifstream file("/usr/share/unifont/unifont.hex");
	const Unifont font;
	unsigned count = 0;
	for (std::string line; std::getline(file, line); count++) {
		const auto glyph = font.find(std::stoul(line, nullptr, 16));
		ASSERT_TRUE(glyph) << line;
		std::string spelled = line.substr(0, line.find(':') + 1);
		for (const unsigned row : glyph->rows)
			spelled += fmt::format("{:0{}X}", row, glyph->width / 4);
		ASSERT_EQ(spelled, line);
	}
	EXPECT_GT(count, 50000U) << "the package unifont is needed";
}

TEST_F(MatrixUnifont, DrawsOneLineOnlyForTextThatNeedsIt)
{
	EXPECT_EQ(canvas.draw({.text = "Привет"}).text(), "Привет");
	EXPECT_EQ(canvas.draw({.text = "温度\n2e\u0301"}).text(), "温度 2é");
	EXPECT_EQ(canvas.draw({.number = 21, .label = "温度"}).text(), "温度 21");
	EXPECT_EQ(canvas.draw({.text = "café 😀"}).text(), "cafe \uFFFD    ");
	EXPECT_EQ(measure(canvas.panel(), {.text = "今天的温度"}).scroll_steps, 2U);
	EXPECT_EQ(canvas.draw({.text = "今天的温度"}).text(1300), "的温度");
	EXPECT_EQ(font_advice(canvas.panel(), {.text = "温度"}), "");
	EXPECT_EQ(area("SEG12..SEG23", "COM0..COM7").draw({.text = "温度"}).text(), "\uFFFD\uFFFD");
}

TEST_F(MatrixUnifont, DrawsTheFilesDotsFromTheTopLeft)
{
	use_font("0416:C0" + std::string(28, '0') + "01\n4E00:8002" + std::string(60, '0') + "\n");
	canvas.draw({.text = "Ж一"});
	Frame expected;
	for (const Pair pair : {Pair{12, 0}, {13, 0}, {19, 15}, {20, 0}, {34, 0}})
		expected.set(pair);
	EXPECT_EQ(canvas.at({}).frame, expected);
}

TEST_F(MatrixUnifont, ThatIsMissingOrDamagedGivesStandInsAndAdvice)
{
	const std::string row(62, '0');
	for (const std::string &content :
	     {std::string(), "6E29:" + row + "\n", "6E29:" + row + "0x\n", "6E29:" + row + "00",
	      std::string(100000, '\0'), std::string(100000, '\n'), std::string(100000, ':')}) {
		use_font(content);
		EXPECT_EQ(canvas.draw({.text = "温 1", .clear = true}).text(), "\uFFFD 1       ");
		EXPECT_EQ(
			font_advice(canvas.panel(), {.text = "1 温"}),
			"the built-in font has no \"温\"; install the package unifont to show it");
	}
	use_font("4E00:00" + row + "\n");
	EXPECT_EQ(font_advice(canvas.panel(), {.text = "一温"}),
		  "the built-in font has no \"温\", and nor has this copy of Unifont");
	EXPECT_EQ(font_advice(canvas.panel(), {.text = "café 5µs 😀"}), "");
	EXPECT_EQ(font_advice(*glass_like("8 8"), {.text = "温"}), "");
}

} // namespace
} // namespace seglcd::test
