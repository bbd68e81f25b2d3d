// SPDX-License-Identifier: MIT
#pragma once

#include "feed/sources/source.h"
#include "lib/base/handle.h"
#include "lib/toml/toml_node.h"

#include <curl/curl.h>
#include <vector>

namespace seglcd::feed {

struct HttpRequest {
	std::string url;
	std::vector<std::string> headers; ///< They are secret, and stay with the URL's own server.
	std::string ca_file;		  ///< Empty for the system's certificates.
	Duration timeout{};
	std::size_t limit = max_payload; ///< Of the body, after decompression.
};

struct HttpResponse {
	long status = 0; ///< 0 if the server did not begin to answer.
	std::string body;
	std::string problem;	   ///< With the cure. Empty for a whole answer with 2xx.
	bool other_server = false; ///< A redirect has led to one that got no headers.
};

/// Makes GET requests, and keeps the connection between them. It blocks, and is for one thread at a
/// time.
class HttpSession {
public:
	HttpResponse get(HttpRequest request);

private:
	HttpResponse get_once(const HttpRequest &request, Instant deadline);

	Handle<CURL, curl_easy_cleanup> curl_;
	Instant retry_after_;
};

/// The value of a key `url`. Throws Error with the location, which never quotes it.
std::string url_of(const TomlNode &node);
/// For messages: only the server, since a key may stand in the login, the path or the query.
std::string public_url(const std::string &url);
/// `timeout`, or else `every` up to 30 s.
Duration web_timeout(const SourceContext &context);
/// The lines of a file with secrets, without blank ones. Throws Error, which never quotes them.
std::vector<std::string> read_secret_lines(const std::string &path, const char *key);

} // namespace seglcd::feed
