// SPDX-License-Identifier: MIT
#include "feed/readings/payload.h"

#include "feed/sources/source.h"
#include "lib/base/program_output.h"
#include "lib/base/text.h"

namespace seglcd::feed {

Outcome tidy_payload(std::string_view bytes)
{
	if (bytes.starts_with("\uFEFF"))
		bytes.remove_prefix(3);
	const std::string plain =
		without_escapes(bytes.substr(0, bytes.find_last_not_of('\0') + 1));
	std::string text;
	text.reserve(plain.size());
	for (std::size_t at = 0; at < plain.size(); at++)
		if (plain[at] != '\r' || plain[at + 1] != '\n')
			text += plain[at] == '\r' ? '\n' : plain[at];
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

const JsonValues &Payload::json() const
{
	std::call_once(parsed_, [this] { json_.emplace(whole().value.text, paths_); });
	return *json_;
}

Outcome Payload::at(const JsonPath &path) const
{
	if (!whole())
		return whole_;
	const Outcome found = json().at(path);
	return found ? tidy_payload(found.value.text) : found;
}

} // namespace seglcd::feed
