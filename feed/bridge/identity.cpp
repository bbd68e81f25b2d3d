// SPDX-License-Identifier: MIT
#include "feed/bridge/identity.h"

#include "lib/base/file.h"

#include <systemd/sd-id128.h>

namespace seglcd::feed {
namespace {

/// 64-bit FNV-1a. Users' entities hang on it, so it must never change.
std::uint64_t hash(std::string_view bytes)
{
	std::uint64_t sum = 0xcbf29ce484222325;
	for (const char byte : bytes)
		sum = (sum ^ static_cast<unsigned char>(byte)) * 0x100000001b3;
	return sum;
}

/// Derived from the machine ID, which itself must stay off the network. Empty if there is none.
std::string machine_id()
{
	const sd_id128_t application = {.bytes = {0x6b, 0x1d, 0x52, 0xe0, 0x93, 0x4c, 0x47, 0x0a,
						  0xb5, 0x7e, 0x21, 0xc8, 0x0f, 0xd6, 0x39, 0xa4}};
	sd_id128_t id{};
	char text[SD_ID128_STRING_MAX];
	if (sd_id128_get_machine_app_specific(application, &id) < 0)
		return "";
	return sd_id128_to_string(id, text);
}

std::string board_serial()
{
	try {
		return read_file("/sys/firmware/devicetree/base/serial-number");
	} catch (const Error &) {
		return "";
	}
}

} // namespace

std::string machine_identity()
{
	return machine_id() + board_serial();
}

std::string feed_id(const std::string &machine, const MqttConfig &config)
{
	const bool with_base = !config.base_is_default || machine.empty();
	return fmt::format("{:016x}", hash(machine + (with_base ? config.base : "")));
}

} // namespace seglcd::feed
