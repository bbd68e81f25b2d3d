// SPDX-License-Identifier: MIT
#include "feed/web/http_session.h"

#include "lib/base/file.h"
#include "lib/base/text.h"

#include <algorithm>
#include <thread>
#include <unistd.h>

namespace seglcd::feed {
namespace {

using namespace std::chrono_literals;
using std::chrono::steady_clock;

constexpr int max_redirects = 5;

/// Empty if the URL lacks it, or is none.
std::string part_of(const std::string &url, CURLUPart which)
{
	const Handle<CURLU, curl_url_cleanup> parsed(curl_url());
	char *part = nullptr;
	curl_url_set(parsed.get(), CURLUPART_URL, url.c_str(), 0);
	curl_url_get(parsed.get(), which, &part, 0);
	const Handle<char, curl_free> owner(part);
	return part ? part : "";
}

/// With the port, if one is written.
std::string server_of(const std::string &url)
{
	const std::string port = part_of(url, CURLUPART_PORT);
	return trim_lower(part_of(url, CURLUPART_HOST)) + (port.empty() ? "" : ":" + port);
}

bool may_share_secrets(const std::string &from, const std::string &to)
{
	const std::string scheme = part_of(to, CURLUPART_SCHEME);
	return server_of(from) == server_of(to) &&
	       (scheme == "https" || scheme == part_of(from, CURLUPART_SCHEME));
}

/// A redirect that spells out its server leaves out the user and the password.
std::string with_login_of(const std::string &from, std::string to)
{
	const std::string user = part_of(from, CURLUPART_USER);
	if (!user.empty() && part_of(to, CURLUPART_USER).empty())
		to.insert(to.find("//") + 2, user + ":" + part_of(from, CURLUPART_PASSWORD) + "@");
	return to;
}

std::string explain_failure(CURLcode code, const HttpRequest &request)
{
	const std::string server = printable(server_of(request.url));
	switch (code) {
	case CURLE_COULDNT_RESOLVE_HOST:
		return fmt::format(
			"the name {} is not known; check its spelling, or write the IP address",
			quote(part_of(request.url, CURLUPART_HOST)));
	case CURLE_COULDNT_CONNECT:
		return server + " refuses the connection, or is out of reach; check the port, and "
				"that the server runs";
	case CURLE_PEER_FAILED_VERIFICATION:
		return "the certificate of " + server +
		       " is not trusted, or is for another name; name its authority with ca_file";
	case CURLE_SSL_CACERT_BADFILE:
		return "cannot read a certificate from ca_file " + printable(request.ca_file);
	case CURLE_SSL_CONNECT_ERROR:
		return server +
		       " does not answer in TLS; check whether the URL should start with http://";
	case CURLE_OPERATION_TIMEDOUT:
		return fmt::format(
			"{} gave no whole answer within {}; raise \"timeout\" to give it more time",
			server, format_duration(request.timeout));
	case CURLE_WRITE_ERROR:
		return fmt::format("the answer is larger than the limit of {} MiB",
				   request.limit >> 20);
	default:
		return fmt::format("the request to {} failed: {}", server,
				   curl_easy_strerror(code));
	}
}

std::string explain_status(long status)
{
	const char *cure = "";
	if (status == 401 || status == 403)
		cure = ", so it refuses the login; check header_file, or the password in the URL";
	else if (status == 404)
		cure = ", so it has no such page; check the path in the URL";
	else if (status == 429)
		cure = ", so it is asked too often; raise \"every\"";
	return status / 100 == 2 ? "" : fmt::format("the server answers {}{}", status, cure);
}

} // namespace

HttpResponse HttpSession::get(HttpRequest request)
{
	constexpr const char *pause = "the server has asked for a pause, with Retry-After";
	if (steady_clock::now() < retry_after_)
		return {.problem = pause};
	const Instant deadline = steady_clock::now() + request.timeout;
	// libcurl would hand all headers but two to the server that a redirect names.
	bool other_server = false;
	for (int redirects = 0; redirects <= max_redirects; redirects++) {
		HttpResponse response = get_once(request, deadline);
		response.other_server = other_server;
		const char *next = nullptr;
		curl_easy_getinfo(curl_.get(), CURLINFO_REDIRECT_URL, &next);
		if (!next || response.status / 100 != 3)
			return response;
		if (retry_after_ >= deadline)
			return {.problem = pause};
		std::this_thread::sleep_until(retry_after_);
		other_server |= !may_share_secrets(request.url, next);
		if (other_server)
			request.headers.clear();
		request.url = other_server ? next : with_login_of(request.url, next);
	}
	return {.problem = fmt::format("the server redirects more than {} times", max_redirects)};
}

HttpResponse HttpSession::get_once(const HttpRequest &request, Instant deadline)
{
	[[maybe_unused]] static const CURLcode initialized = curl_global_init(CURL_GLOBAL_DEFAULT);
	if (!curl_)
		curl_.reset(curl_easy_init());
	CURL *curl = curl_.get();
	Handle<curl_slist, curl_slist_free_all> headers;
	for (const std::string &header : request.headers)
		headers.reset(curl_slist_append(headers.release(), header.c_str()));

	struct Body {
		std::size_t limit;
		std::string bytes;
	} body{request.limit};
	const curl_write_callback collect = [](char *bytes, std::size_t /*one*/, std::size_t count,
					       void *data) noexcept -> std::size_t {
		Body &to = *static_cast<Body *>(data);
		if (to.bytes.size() + count > to.limit)
			return 0;
		to.bytes.append(bytes, count);
		return count;
	};
	const auto left = std::chrono::ceil<Duration>(deadline - steady_clock::now());
	curl_easy_setopt(curl, CURLOPT_URL, request.url.c_str());
	curl_easy_setopt(curl, CURLOPT_PROTOCOLS_STR, "http,https");
	curl_easy_setopt(curl, CURLOPT_HTTPHEADER, headers.get());
	curl_easy_setopt(curl, CURLOPT_USERAGENT, "seglcd-feed/" SEGLCD_VERSION);
	curl_easy_setopt(curl, CURLOPT_ACCEPT_ENCODING, "");
	curl_easy_setopt(curl, CURLOPT_WRITEFUNCTION, collect);
	curl_easy_setopt(curl, CURLOPT_WRITEDATA, &body);
	curl_easy_setopt(curl, CURLOPT_TIMEOUT_MS,
			 static_cast<long>(std::clamp<Duration>(left, 1ms, 24h).count()));
	curl_easy_setopt(curl, CURLOPT_NOSIGNAL, 1L);
	// Without it, a time-out would wait for a name look-up that hangs.
	curl_easy_setopt(curl, CURLOPT_QUICK_EXIT, 1L);
	if (!request.ca_file.empty()) {
		curl_easy_setopt(curl, CURLOPT_CAINFO, request.ca_file.c_str());
		curl_easy_setopt(curl, CURLOPT_CAPATH, nullptr);
	}
	const CURLcode code = curl_easy_perform(curl);

	HttpResponse response{.body = std::move(body.bytes)};
	curl_easy_getinfo(curl, CURLINFO_RESPONSE_CODE, &response.status);
	response.problem =
		code == CURLE_OK ? explain_status(response.status) : explain_failure(code, request);
	curl_off_t pause = 0;
	curl_easy_getinfo(curl, CURLINFO_RETRY_AFTER, &pause);
	if (response.status >= 300 && pause > 0)
		retry_after_ =
			steady_clock::now() + std::min<std::chrono::seconds>(pause * 1s, 24h);
	return response;
}

std::string url_of(const TomlNode &node)
{
	std::string url(trim(node.string()));
	const std::string scheme = part_of(url, CURLUPART_SCHEME);
	if ((scheme != "http" && scheme != "https") || url.find('\0') != std::string::npos)
		node.location.fail(
			"\"url\" must start with http:// or https:// and a host name, "
			"and have no blank; in a password, write @, / and # as %40, %2F and %23");
	return url;
}

std::string public_url(const std::string &url)
{
	const bool more =
		part_of(url, CURLUPART_PATH).size() > 1 || !part_of(url, CURLUPART_QUERY).empty();
	return fmt::format("{}://{}{}", part_of(url, CURLUPART_SCHEME), server_of(url),
			   more ? "/..." : "");
}

Duration web_timeout(const SourceContext &context)
{
	return context.timeout.value_or(std::min<Duration>(context.every, 30s));
}

std::vector<std::string> read_secret_lines(const std::string &path, const char *key)
{
	if (::access(path.c_str(), R_OK) < 0) {
		const int error = errno;
		// What stands in place of the path may be the secret itself.
		if (error == ENOENT || error == ENAMETOOLONG)
			fail(Fault::failed,
			     "the {} does not exist; give the path of a file that holds the secret",
			     key);
		fail(Fault::failed, "cannot read {}: {}{}", printable(path), errno_text(error),
		     error == EACCES
			     ? "; use sudo, or for the service let the group seglcd-feed read it"
			     : "");
	}
	const std::string text = read_file(path);
	std::vector<std::string> lines;
	for (std::string_view line :
	     split(std::string_view(text).substr(text.starts_with("\uFEFF") ? 3 : 0), '\n')) {
		line = trim(line);
		if (std::ranges::any_of(
			    line, [](unsigned char byte) { return byte < ' ' && byte != '\t'; }))
			fail(Fault::failed, "{} is not plain text; save it as UTF-8",
			     printable(path));
		if (!line.empty() && !line.starts_with('#'))
			lines.emplace_back(line);
	}
	return lines;
}

} // namespace seglcd::feed
