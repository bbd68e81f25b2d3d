// SPDX-License-Identifier: MIT
#include "feed/readings/payload.h"

#include "feed/sources/source.h"
#include "lib/base/text.h"

namespace seglcd::feed {

namespace {

/// Of a terminal's title or link at the start, which ends in BEL, or in ESC and a backslash. Or 0.
std::size_t command_length(std::string_view bytes)
{
	if (!bytes.starts_with("\x1b]"))
		return 0;
	const std::size_t end = std::min(bytes.find_first_of("\a\x1b", 2), bytes.size());
	return bytes.substr(end).starts_with('\a')	 ? end + 1
	       : bytes.substr(end).starts_with("\x1b\\") ? end + 2
							 : 0;
}

} // namespace

Outcome tidy_payload(std::string_view bytes)
{
	if (bytes.starts_with("\uFEFF"))
		bytes.remove_prefix(3);
	bytes = bytes.substr(0, bytes.find_last_not_of('\0') + 1);
	std::string text;
	text.reserve(bytes.size());
	for (std::size_t at = 0; at < bytes.size(); at++) {
		if (bytes[at] == '\x1b' && bytes.substr(at + 1, 1) == "[")
			at = std::min(bytes.find_first_not_of("0123456789;:?", at + 2),
				      bytes.size());
		else if (bytes[at] == '\x1b' && bytes.substr(at + 1, 2) == "(B")
			at += 2; // From tput sgr0.
		else if (const std::size_t length = command_length(bytes.substr(at)))
			at += length - 1;
		else if (bytes[at] != '\r')
			text += bytes[at];
		else if (bytes.substr(at + 1, 1) != "\n")
			text += '\n';
	}
	text = trim(text);
	if (text.empty())
		return Outcome::no_reading("the value is empty");
	if (text.size() < 100 && parse_value(text).kind == ParsedValue::Kind::no_reading)
		return Outcome::no_reading("the value is " + quote(text));
	return Value::of_payload(std::move(text));
}

const Outcome &Payload::whole() const
{
	std::call_once(tidied_, [this] {
		if (size_ > max_payload)
			whole_ = Outcome::failed("the payload is larger than the limit of 1 MiB");
		else if (whole_.value.kind == Value::Kind::payload)
			whole_ = tidy_payload(whole_.value.text);
	});
	return whole_;
}

Outcome Payload::at(const JsonPath &path) const
{
	if (!whole())
		return whole_;
	std::call_once(parsed_, [this] { json_.emplace(whole_.value.text, paths_); });
	const Outcome found = json_->at(path);
	return found ? tidy_payload(found.value.text) : found;
}

} // namespace seglcd::feed
