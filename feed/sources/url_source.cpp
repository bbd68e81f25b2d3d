// SPDX-License-Identifier: MIT
#include "feed/config/keys.h"
#include "feed/sources/blocking_source.h"
#include "feed/sources/source_kinds.h"
#include "feed/web/http_session.h"
#include "lib/base/text.h"

namespace seglcd::feed {
namespace {

std::vector<std::string> read_headers(const std::string &path)
{
	std::vector<std::string> lines = read_secret_lines(path, "header_file");
	for (const std::string &line : lines)
		if (line.find(':') == 0 || line.find(':') >= line.find_first_of(" \t"))
			fail(Fault::failed, "each line of {} must have the form Name: value",
			     printable(path));
	return lines;
}

} // namespace

SourceSpec parse_url_source(const TomlNode &table, const Services & /*services*/)
{
	const auto path_at = [&](const char *key) {
		return table.find(key) ? path_of(table.require(key)) : "";
	};
	const HttpRequest request{.url = url_of(table.require("url")),
				  .ca_file = path_at("ca_file")};
	const std::string header_file = path_at("header_file");
	const auto open = [=](const SourceContext &context) {
		return open_blocking(context,
				     [=, timeout = web_timeout(context),
				      session = std::make_shared<HttpSession>()]() -> Outcome {
					     HttpResponse response = session->get(
						     {request.url,
						      header_file.empty()
							      ? request.headers
							      : read_headers(header_file),
						      request.ca_file, timeout});
					     if (!response.problem.empty())
						     return Outcome::failed(response.problem);
					     return Value::of_payload(std::move(response.body));
				     });
	};
	return {.identity = join({request.url, header_file, request.ca_file}, "\n"),
		.open = open,
		.name = "url = " + quote(public_url(request.url)),
		.times_out = true};
}

} // namespace seglcd::feed
