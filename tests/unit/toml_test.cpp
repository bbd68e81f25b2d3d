// SPDX-License-Identifier: MIT
#include "lib/base/file.h"
#include "lib/toml/toml_file.h"
#include "tests/unit/glass.h"

#include <filesystem>
#include <gmock/gmock.h>

namespace seglcd::test {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

TEST(Toml, ALineContinuesBeforeAnyCharacter)
{
	for (const std::string next : {"°C", "µ", "€", "温度", "\u00A0x", "\U0001F321", "x", ""})
		for (const char *gap : {"\n", " \r\n\n\t  "})
			EXPECT_EQ(parse_toml("a = \"\"\"21 \\" + (gap + next) + "\"\"\"", "t")
					  .require("a")
					  .string(),
				  "21 " + next);

	const std::pair<const char *, const char *> mistakes[] = {
		{"a = \"\\°\"", "t:1: a backslash may not stand before"},
		{"a = \"\"\"\\ °\"\"\"", "must be the last non-whitespace"},
		{"a = \"\"\"\\\n", "t:1: the closing quote is missing"},
		{"t = { a = \"\"\"\\\n°\"\"\", a = 1\n}", "t:2: "}};
	for (const auto &mistake : mistakes)
		EXPECT_THAT(error_of([&] { parse_toml(mistake.first, "t"); }),
			    HasSubstr(mistake.second));
}

TEST(Toml, MovingLinesChangesLocationsButNoPanel)
{
	const auto location = [](const char *text, const char *file) {
		return parse_toml(text, file).require("a").location;
	};
	EXPECT_EQ(location("a = 1", "t"), location("a = 2", "t"));
	EXPECT_NE(location("a = 1", "t"), location("\na = 1", "t"));
	EXPECT_NE(location("a = 1", "t"), location("a = 1", "u"));

	const std::string file = "vlcd = '3/4'\n" + read_file(SOURCE_DIR "/panels/lcm0844.toml");
	const auto spec = [](const std::string &text) {
		return parse_panel(parse_toml(text, "t"));
	};
	EXPECT_TRUE(same_panel(spec(file), spec("\n" + file)));
	EXPECT_FALSE(same_panel(spec(file), spec(file.substr(file.find('\n')))));
}

TEST(Toml, DropInFilesAreTheVisibleTomlFilesInOrder)
{
	std::string directory = ::testing::TempDir() + "seglcd-XXXXXX";
	ASSERT_TRUE(::mkdtemp(directory.data()));
	const std::string path = directory + "/c.toml";
	EXPECT_THAT(drop_in_files(path), ElementsAre());
	std::filesystem::create_directory(path + ".d");
	for (const char *name : {"b.toml", "a.toml", ".a.toml", "a.toml~", "a.toml.dpkg-old"})
		replace_file(path + ".d/" + name, "");
	EXPECT_THAT(drop_in_files(path), ElementsAre(path + ".d/a.toml", path + ".d/b.toml"));
	std::filesystem::remove_all(directory);
}

} // namespace
} // namespace seglcd::test
