// SPDX-License-Identifier: MIT
#include "feed/mqtt/mqtt_connection.h"

#include "lib/base/text.h"
#include "lib/service/log.h"

#include <algorithm>
#include <fcntl.h>
#include <mqtt_protocol.h>
#include <poll.h>
#include <systemd/sd-id128.h>

namespace seglcd::feed {
namespace {

using namespace std::chrono_literals;
using std::chrono::milliseconds;
using std::chrono::steady_clock;

constexpr milliseconds least_backoff = 1s;
constexpr milliseconds most_backoff = 8s;
/// Often enough that a ping is never so late that the broker gives up.
constexpr milliseconds tick = milliseconds(MqttConnection::keep_alive) / 3 + 1ms;
constexpr milliseconds replay_interval = 1s;
/// A flood must leave the event loop time for the rest.
constexpr int packets_at_once = 64;

template <typename Action>
void call_owner(void *client, const Action &action)
{
	log_errors([&] {
		action(*static_cast<MqttConnection *>(static_cast<MqttClient *>(client)->owner));
	});
}

std::uint64_t random_bits()
{
	sd_id128_t id{};
	check_errno(sd_id128_randomize(&id), "get random bytes");
	// Each half has a few fixed bits, in different places.
	return id.qwords[0] ^ id.qwords[1];
}

} // namespace

milliseconds random_wait(milliseconds least, milliseconds most)
{
	return least + milliseconds(random_bits() % ((most - least).count() + 1));
}

MqttConnection::MqttConnection(sd_event *loop, const MqttConfig &config, Handlers handlers)
	: loop_(loop), config_(config), handlers_(std::move(handlers)),
	  client_id_(fmt::format("seglcd{:016x}", random_bits())),
	  retry_(loop, [this] { connect(); }), tick_(loop, [this] { on_tick(); }),
	  replay_timer_(loop, [this] { send_replays(); }), connector_(loop),
	  heard_(steady_clock::now())
{
	retry_.set_after(0s);
}

MqttConnection::~MqttConnection()
{
	if (!accepted_)
		return;
	const Instant deadline = steady_clock::now() + 500ms;
	const auto wait_for = [&](short event) {
		pollfd socket{socket_.get(), event};
		const auto left = std::chrono::ceil<milliseconds>(deadline - steady_clock::now());
		return left > 0ms && ::poll(&socket, 1, static_cast<int>(left.count())) > 0;
	};
	mosquitto_disconnect(handle());
	while (mosquitto_want_write(handle()) && wait_for(POLLOUT) &&
	       mosquitto_loop_write(handle(), 1) == MOSQ_ERR_SUCCESS) {
	}
	// Closing first would reset the connection, and the broker would drop what it has not read.
	char unwanted[4096];
	while (wait_for(POLLIN) && ::read(socket_.get(), unwanted, sizeof(unwanted)) > 0) {
	}
}

void MqttConnection::subscribe(const std::string &filter)
{
	if (!accepted_)
		return;
	filters_.insert(filter);
	send_subscription(filter);
}

void MqttConnection::replay(const std::string &filter)
{
	if (to_replay_.empty())
		replay_timer_.set(next_replay_);
	to_replay_.insert(filter);
}

void MqttConnection::send_replays()
{
	next_replay_ = steady_clock::now() + replay_interval;
	for (const std::string &filter : std::exchange(to_replay_, {}))
		if (filters_.contains(filter))
			send_subscription(filter);
}

void MqttConnection::send_subscription(const std::string &filter)
{
	if (int id = 0; mosquitto_subscribe(handle(), &id, filter.c_str(), 0) == MOSQ_ERR_SUCCESS)
		unanswered_[id] = filter;
	watch_socket();
}

void MqttConnection::unsubscribe(const std::string &filter)
{
	if (!filters_.extract(filter) || filters_.contains(filter))
		return;
	mosquitto_unsubscribe(handle(), nullptr, filter.c_str());
	watch_socket();
}

void MqttConnection::publish(const std::string &topic, std::string_view payload, bool retain)
{
	if (!accepted_)
		return;
	// A socket that has failed shows up in on_socket().
	mosquitto_publish(handle(), nullptr, topic.c_str(), static_cast<int>(payload.size()),
			  payload.data(), 0, retain);
	watch_socket();
}

void MqttConnection::connect()
{
	began_ = steady_clock::now();
	tick_.set_after(keep_alive);
	connector_.start(config_, client_id_, [this](const auto &client) { adopt(client); });
}

void MqttConnection::adopt(std::shared_ptr<MqttClient> client)
{
	if (!client->failure.empty())
		return lose(client->failure);
	client_ = std::move(client);
	set_callbacks();
	tick_.set_after(keep_alive);

	const auto dispatch = [](sd_event_source * /*source*/, int /*fd*/, std::uint32_t events,
				 void *self) {
		return log_errors([&] { static_cast<MqttConnection *>(self)->on_socket(events); });
	};
	socket_ = Fd(::fcntl(mosquitto_socket(handle()), F_DUPFD_CLOEXEC, 0));
	sd_event_source *source = nullptr;
	if (const int result = sd_event_add_io(loop_, &source, socket_.get(), EPOLLIN | EPOLLRDHUP,
					       dispatch, this);
	    result < 0)
		return lose("cannot watch the socket: " + errno_text(-result));
	watch_.reset(source);
}

void MqttConnection::set_callbacks()
{
	client_->owner = this;
	mosquitto_connect_callback_set(
		handle(), [](mosquitto * /*handle*/, void *client, int code) {
			call_owner(client, [&](MqttConnection &self) { self.on_connack(code); });
		});
	mosquitto_subscribe_callback_set(handle(), [](mosquitto * /*handle*/, void *client, int id,
						      int count, const int *qos) {
		call_owner(client, [&](MqttConnection &self) {
			self.on_suback(id, count > 0 && *qos <= 2);
		});
	});
	mosquitto_message_callback_set(handle(), [](mosquitto * /*handle*/, void *client,
						    const mosquitto_message *message) {
		const std::string_view payload(
			message->payload ? static_cast<const char *>(message->payload) : "",
			message->payloadlen);
		call_owner(client, [&](MqttConnection &self) {
			self.handlers_.message({message->topic, payload, message->retain});
		});
	});
}

void MqttConnection::on_connack(int code)
{
	if (code == CONNACK_REFUSED_BAD_USERNAME_PASSWORD || code == CONNACK_REFUSED_NOT_AUTHORIZED)
		refusal_ = config_.username.empty()
				   ? "it wants a login; set username and password_file"
				   : fmt::format("it refuses the user name {} or its password",
						 quote(config_.username));
	else if (code != CONNACK_ACCEPTED)
		refusal_ = mosquitto_connack_string(code);
	if (code != CONNACK_ACCEPTED)
		return;
	accepted_ = true;
	began_ = steady_clock::now();
	tick_.set_after(tick);
	handlers_.connected();
}

void MqttConnection::on_suback(int id, bool granted)
{
	const auto subscription = unanswered_.extract(id);
	if (subscription && !granted)
		log(Severity::warning, "the broker does not let the feed subscribe to {}",
		    quote(subscription.mapped()));
	if (unanswered_.empty() && !std::exchange(subscribed_, true))
		handlers_.subscribed();
}

void MqttConnection::on_socket(std::uint32_t events)
{
	const bool was_accepted = accepted_;
	int result = MOSQ_ERR_SUCCESS;
	for (int count = 0; count < packets_at_once && result == MOSQ_ERR_SUCCESS; count++) {
		errno = 0;
		result = mosquitto_loop_read(handle(), 1);
		if (errno == EAGAIN)
			break;
	}
	if (result == MOSQ_ERR_SUCCESS && (!accepted_ || mosquitto_want_write(handle())))
		result = mosquitto_loop_write(handle(), 1);
	const int error = errno;
	if (accepted_ && (events & EPOLLIN) != 0)
		heard_ = steady_clock::now();

	// libmosquitto 2.0.11 does not notice a socket that closes during the TLS handshake.
	if (result == MOSQ_ERR_SUCCESS && !accepted_ && (events & EPOLLRDHUP) != 0)
		result = MOSQ_ERR_CONN_LOST;
	if (result != MOSQ_ERR_SUCCESS && !refusal_.empty())
		return lose(refusal_);
	if (result != MOSQ_ERR_SUCCESS) {
		const bool hint = !accepted_ && client_->errors.find("verif") == std::string::npos;
		return lose(client_->explain(result, error) + (hint ? "; check port and tls" : ""));
	}
	// With a callback, the library would format a line for every packet.
	if (accepted_ && !was_accepted)
		mosquitto_log_callback_set(handle(), nullptr);
	watch_socket();
}

void MqttConnection::on_tick()
{
	// The Connector goes on, since a second one would only hang beside it.
	if (!client_)
		return handlers_.lost("looking up its name, or reaching it, takes long", heard_);
	const int result = accepted_ ? mosquitto_loop_misc(handle()) : MOSQ_ERR_KEEPALIVE;
	if (result != MOSQ_ERR_SUCCESS)
		return lose(client_->explain(result, errno));
	watch_socket();
	tick_.set_after(tick);
}

void MqttConnection::watch_socket()
{
	// During the TLS handshake the library wants to write, though it waits to read.
	if (accepted_)
		sd_event_source_set_io_events(watch_.get(), mosquitto_want_write(handle())
								    ? EPOLLIN | EPOLLOUT
								    : EPOLLIN);
}

void MqttConnection::lose(const std::string &why)
{
	const bool was_steady = accepted_ && steady_clock::now() - began_ > keep_alive;
	backoff_ =
		was_steady ? least_backoff : std::clamp(2 * backoff_, least_backoff, most_backoff);
	// The time that a failed attempt took counts as waiting.
	retry_.set((accepted_ ? steady_clock::now() : began_) +
		   random_wait(backoff_ / 2, backoff_));
	tick_.set(never);
	watch_.reset();
	socket_ = Fd();
	client_.reset();
	accepted_ = subscribed_ = false;
	filters_.clear();
	to_replay_.clear();
	unanswered_.clear();
	handlers_.lost(why, heard_);
	refusal_.clear();
}

} // namespace seglcd::feed
