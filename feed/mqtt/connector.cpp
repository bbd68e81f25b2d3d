// SPDX-License-Identifier: MIT
#include "feed/mqtt/connector.h"

#include "feed/mqtt/mqtt_connection.h"
#include "lib/base/file.h"
#include "lib/base/text.h"
#include "lib/service/log.h"

#include <csignal>
#include <mqtt_protocol.h>
#include <netdb.h>

namespace seglcd::feed {
namespace {

/// The kernel would wait two minutes for an address that is silent, with ever longer pauses. A
/// signal ends that, and libmosquitto goes on to the next address. A look-up takes no notice.
constexpr std::chrono::seconds address_timeout{4};
constexpr int interrupt_signal = SIGURG;
/// The broker drops a larger message without a word. This is above the limit of a payload, so that
/// the feed learns of one that is merely too large, and can end the reading.
constexpr std::uint32_t max_packet_size = 4 * 1024 * 1024;

bool set_up_process()
{
	mosquitto_lib_init();
	struct sigaction action = {};
	action.sa_handler = [](int /*signal*/) {};
	::sigaction(interrupt_signal, &action, nullptr);
	// OpenSSL writes to the socket without MSG_NOSIGNAL.
	action.sa_handler = SIG_IGN;
	::sigaction(SIGPIPE, &action, nullptr);
	return true;
}

/// An editor may add a byte order mark and a line ending.
std::string read_password(const std::string &path)
{
	constexpr std::string_view mark = "\xef\xbb\xbf";
	std::string text = read_file(path);
	if (text.starts_with(mark))
		text.erase(0, mark.size());
	return text.substr(0, text.find_first_of("\r\n"));
}

void note_error(mosquitto * /*handle*/, void *client, int level, const char *text)
{
	if (level == MOSQ_LOG_ERR)
		log_errors([&] { static_cast<MqttClient *>(client)->errors += text; });
}

void open(MqttClient &client, const std::string &id)
{
	const MqttConfig &config = client.config;
	const auto check = [&](int result) {
		if (result != MOSQ_ERR_SUCCESS)
			throw Error(Fault::failed, client.explain(result, errno));
	};
	client.handle.reset(mosquitto_new(id.c_str(), true, &client));
	mosquitto *handle = client.handle.get();
	check(handle ? MOSQ_ERR_SUCCESS : MOSQ_ERR_ERRNO);
	mosquitto_log_callback_set(handle, note_error);
	check(mosquitto_int_option(handle, MOSQ_OPT_TCP_NODELAY, 1));

	if (!config.username.empty())
		check(mosquitto_username_pw_set(
			handle, config.username.c_str(),
			config.password_file.empty()
				? nullptr
				: read_password(config.password_file).c_str()));
	if (!config.ca_file.empty()) {
		// The library would not say why it cannot read it.
		read_file(config.ca_file);
		check(mosquitto_tls_set(handle, config.ca_file.c_str(), nullptr, nullptr, nullptr,
					nullptr));
	} else if (config.tls) {
		check(mosquitto_int_option(handle, MOSQ_OPT_TLS_USE_OS_CERTS, 1));
	}
	if (constexpr std::string_view will = "offline"; config.control)
		check(mosquitto_will_set(handle, (config.base + "/status").c_str(), will.size(),
					 will.data(), 0, true));

	mosquitto_property *properties = nullptr;
	if (client.mqtt5) {
		check(mosquitto_int_option(handle, MOSQ_OPT_PROTOCOL_VERSION, MQTT_PROTOCOL_V5));
		check(mosquitto_property_add_int32(&properties, MQTT_PROP_MAXIMUM_PACKET_SIZE,
						   max_packet_size));
	}
	const Handle<mosquitto_property *, mosquitto_property_free_all> owner(&properties);
	check(mosquitto_connect_bind_v5(handle, config.host.c_str(), static_cast<int>(config.port),
					MqttConnection::keep_alive.count(), nullptr, properties));
}

} // namespace

std::string MqttClient::explain(int result, int error) const
{
	const auto logged = [&](const char *words) {
		return errors.find(words) != std::string::npos;
	};
	if (logged("host name verification failed"))
		return fmt::format(
			"its certificate is not for the host name {}; set host to a name "
			"that the certificate has",
			quote(config.host));
	if (logged("certificate verify failed"))
		return "its certificate is not trusted, or is out of date; set ca_file to the "
		       "authority that signed it, and check this machine's clock";
	if (logged("Unable to load CA"))
		return fmt::format("{} holds no certificate in PEM form",
				   printable(config.ca_file));
	if (logged("OpenSSL"))
		return "TLS failed: " + printable(errors);
	if (result == MOSQ_ERR_EAI)
		return fmt::format("cannot look up its name: {}", ::gai_strerror(error));
	if (result == MOSQ_ERR_KEEPALIVE || (result == MOSQ_ERR_ERRNO && error == EINTR))
		return "it does not answer";
	if (result == MOSQ_ERR_CONN_LOST)
		return "it closed the connection";
	return result == MOSQ_ERR_ERRNO ? errno_text(error) : mosquitto_strerror(result);
}

Connector::Connector(sd_event *loop)
	: thread_(loop), interrupt_(loop, [this] {
		  thread_.interrupt(interrupt_signal);
		  interrupt_.set_after(address_timeout);
	  })
{
	[[maybe_unused]] static const bool once = set_up_process();
}

void Connector::start(const MqttConfig &config, const std::string &client_id, bool mqtt5,
		      const Done &done)
{
	interrupt_.set_after(address_timeout);
	thread_.start([this, config, client_id, mqtt5, done]() -> Callback {
		const auto client = std::make_shared<MqttClient>(MqttClient{config, mqtt5});
		try {
			open(*client, client_id);
		} catch (const std::exception &error) {
			client->failure = error.what();
		}
		return [this, client, done] {
			interrupt_.set(never);
			done(client);
		};
	});
}

} // namespace seglcd::feed
