// SPDX-License-Identifier: MIT
#include "daemon/state/saved_state.h"

#include "lib/base/text.h"
#include "lib/chip/chip.h"
#include "lib/render/timing.h"

#include <charconv>
#include <climits>
#include <fmt/ranges.h>

namespace seglcd {
namespace {

constexpr unsigned state_format = 1;

TomlNode new_file()
{
	TomlNode file;
	file.set("format", TomlNode::of_integer(state_format));
	return file;
}

using Bytes = std::vector<std::uint8_t>;

// clang-format off
TomlNode encode(const std::string &text) { return TomlNode::of_string(text); }
TomlNode encode(bool flag) { return TomlNode::of_boolean(flag); }
TomlNode encode(int number) { return TomlNode::of_integer(number); }
TomlNode encode(unsigned number) { return TomlNode::of_integer(number); }
/// As text, since toml++ does not read every double back as it wrote it.
TomlNode encode(double number) { return encode(fmt::format("{}", number)); }
TomlNode encode(const Bytes &bytes) { return encode(fmt::format("{:02x}", fmt::join(bytes, ""))); }

void decode(const TomlNode &node, std::string &text) { text = node.string(); }
void decode(const TomlNode &node, bool &flag) { flag = node.boolean(); }
void decode(const TomlNode &node, unsigned &number) { number = node.number(0, UINT_MAX); }
// clang-format on

template <typename Number>
void decode(const TomlNode &node, Number &number)
{
	const std::string text = node.word();
	const char *end = text.data() + text.size();
	if (const auto result = std::from_chars(text.data(), end, number);
	    result.ec != std::errc() || result.ptr != end)
		node.location.fail("{} is not a number", quote(text));
}

void decode(const TomlNode &node, Bytes &bytes)
{
	for (std::size_t at = 0; at < node.string().size(); at += 2) {
		const auto byte = parse_unsigned(node.text.substr(at, 2), 16);
		if (!byte)
			node.location.fail("the bitmap {} is not hexadecimal", quote(node.text));
		bytes.push_back(*byte);
	}
}

TomlNode encode(const std::vector<std::string> &names)
{
	TomlNode array = TomlNode::of_array();
	for (const std::string &name : names)
		array.push(encode(name));
	return array;
}

void decode(const TomlNode &node, std::vector<std::string> &names)
{
	for (const TomlNode &name : node.items())
		names.push_back(name.string());
}

TomlNode to_node(const Edit &edit)
{
	TomlNode item;
	item.set("target", encode(edit.target));
	for_each_key(edit, [&](const char *key, const auto &member) {
		if (member)
			item.set(key, encode(*member));
	});
	return item;
}

Edit parse_edit(const TomlNode &item)
{
	Edit edit{.target = item.require("target").string()};
	for_each_key(edit, [&](const char *key, auto &member) {
		if (const TomlNode *node = item.find(key))
			decode(*node, member.emplace());
	});
	return edit;
}

PairState parse_pair(const TomlNode &node)
{
	const std::vector<TomlNode> &parts = node.items();
	if (parts.size() != 3)
		node.location.fail("a pair must be [SEG, COM, on]");
	return {{parts[0].number(0, max_segs - 1), parts[1].number(0, max_commons - 1)},
		parts[2].boolean()};
}

} // namespace

TomlNode to_node(const SavedSettings &settings)
{
	TomlNode file = new_file();
	file.set("contrast", TomlNode::of_integer(settings.contrast));
	if (settings.configured_contrast)
		file.set("configured_contrast",
			 TomlNode::of_integer(*settings.configured_contrast));
	file.set("backlight", TomlNode::of_boolean(settings.backlight));
	return file;
}

TomlNode to_node(const SavedContent &content)
{
	TomlNode items = TomlNode::of_array();
	for (const Edit &edit : content.edits)
		items.push(to_node(edit));
	TomlNode pairs = TomlNode::of_array();
	for (const PairState &state : content.pairs) {
		TomlNode pair = TomlNode::of_array();
		pair.children = {TomlNode::of_integer(state.pair.seg),
				 TomlNode::of_integer(state.pair.com),
				 TomlNode::of_boolean(state.on)};
		pairs.push(std::move(pair));
	}

	TomlNode file = new_file();
	file.set("power", TomlNode::of_boolean(content.power));
	file.set("blink", TomlNode::of_real(content.blink_hz));
	if (content.configured)
		file.set("configured", TomlNode::of_string(*content.configured));
	file.set("item", std::move(items));
	file.set("pairs", std::move(pairs));
	return file;
}

SavedSettings parse_saved_settings(const TomlNode &file)
{
	file.check_format(state_format);
	SavedSettings settings{.contrast = file.require("contrast").number(0, max_contrast),
			       .backlight = file.require("backlight").boolean()};
	if (const TomlNode *configured = file.find("configured_contrast"))
		settings.configured_contrast = configured->number(0, max_contrast);
	return settings;
}

SavedContent parse_saved_content(const TomlNode &file)
{
	file.check_format(state_format);
	SavedContent content{.power = file.require("power").boolean(),
			     .blink_hz = file.require("blink").real()};
	check_blink_rate(content.blink_hz);
	if (const TomlNode *configured = file.find("configured"))
		content.configured = configured->string();
	for (const TomlNode &item : file.require("item").items())
		content.edits.push_back(parse_edit(item));
	for (const TomlNode &pair : file.require("pairs").items())
		content.pairs.push_back(parse_pair(pair));
	return content;
}

} // namespace seglcd
