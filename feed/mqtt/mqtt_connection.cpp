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
/// From this many messages or kilobytes in a second, the broker may have dropped some.
constexpr std::size_t large_burst = 100;
/// A flood must leave the event loop time for the rest.
constexpr int packets_at_once = 64;

template <typename Action>
void call_owner(void *client, const Action &action)
{
	log_errors([&] {
		action(*static_cast<MqttConnection *>(static_cast<MqttClient *>(client)->owner));
	});
	// The library would take an EAGAIN for its own, and leave the rest of a TLS record unread.
	errno = 0;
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
	  retry_(loop, [this] { connect(true); }), tick_(loop, [this] { on_tick(); }),
	  refetch_(loop, [this] { refetch(); }), connector_(loop), heard_(steady_clock::now())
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

void MqttConnection::subscribe(const std::string &filter, bool for_source)
{
	if (!accepted_)
		return;
	filters_[filter].users++;
	filters_[filter].for_source |= for_source;
	send_subscription(filter);
}

void MqttConnection::send_subscription(const std::string &filter)
{
	const int options = client_->mqtt5 && filters_[filter].for_source
				    ? MQTT_SUB_OPT_RETAIN_AS_PUBLISHED
				    : 0;
	filters_[filter].replay_until = never;
	if (int id = 0; mosquitto_subscribe_v5(handle(), &id, filter.c_str(), 0, options,
					       nullptr) == MOSQ_ERR_SUCCESS)
		unanswered_[id] = filter;
	watch_socket();
}

void MqttConnection::refetch()
{
	burst_size_ = 0;
	for (const auto &[name, filter] : filters_)
		if (filter.for_source)
			send_subscription(name);
}

void MqttConnection::unsubscribe(const std::string &filter)
{
	if (!filters_.contains(filter) || --filters_[filter].users > 0)
		return;
	filters_.erase(filter);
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

void MqttConnection::connect(bool mqtt5)
{
	close();
	began_ = steady_clock::now();
	tick_.set_after(keep_alive);
	connector_.start(config_, client_id_, mqtt5, [this](const auto &client) { adopt(client); });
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
		call_owner(client, [&](MqttConnection &self) { self.on_message(*message); });
	});
}

void MqttConnection::on_connack(int code)
{
	if (code == CONNACK_REFUSED_BAD_USERNAME_PASSWORD ||
	    code == CONNACK_REFUSED_NOT_AUTHORIZED || code == MQTT_RC_BAD_USERNAME_OR_PASSWORD ||
	    code == MQTT_RC_NOT_AUTHORIZED)
		refusal_ = config_.username.empty()
				   ? "it wants a login; set username and password_file"
				   : fmt::format("it refuses the user name {} or its password",
						 quote(config_.username));
	else if (code != CONNACK_ACCEPTED && !client_->mqtt5)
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
	if (const auto filter =
		    subscription ? filters_.find(subscription.mapped()) : filters_.end();
	    filter != filters_.end() && filter->second.replay_until == never)
		filter->second.replay_until = steady_clock::now() + 2s;
	if (unanswered_.empty() && !std::exchange(subscribed_, true))
		handlers_.subscribed();
}

void MqttConnection::on_message(const mosquitto_message &message)
{
	const Instant now = steady_clock::now();
	const std::string_view payload(message.payload ? static_cast<const char *>(message.payload)
						       : "",
				       message.payloadlen);
	// With "retain as published", a replay differs only in being the first to answer a
	// SUBSCRIBE.
	bool replayed = message.retain;
	if (const auto found = filters_.find(message.topic);
	    found != filters_.end() && found->second.for_source && client_->mqtt5) {
		Instant &until = found->second.replay_until;
		replayed = replayed && now < until;
		if (message.retain || until != never)
			until = {};
	}
	if (now - burst_began_ > 1s) {
		burst_began_ = now;
		burst_size_ = 0;
	}
	burst_size_ += replayed ? 0 : 1 + payload.size() / 1024;
	if (burst_size_ >= large_burst && !refetch_.pending())
		refetch_.set_after(1s);
	const bool tells = client_->mqtt5 || message.retain;
	handlers_.message({message.topic, payload, replayed,
			   tells ? std::optional(message.retain) : std::nullopt});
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

	// libmosquitto 2.0.11 reports neither a DISCONNECT, nor a socket that closes during the TLS
	// handshake.
	if (result == MOSQ_ERR_SUCCESS &&
	    (mosquitto_socket(handle()) < 0 || (!accepted_ && (events & EPOLLRDHUP) != 0)))
		result = MOSQ_ERR_CONN_LOST;
	if (result != MOSQ_ERR_SUCCESS && !refusal_.empty())
		return lose(refusal_);
	// A broker without MQTT 5 may say so, or just hang up.
	if (result != MOSQ_ERR_SUCCESS && !accepted_ && client_->mqtt5)
		return connect(false);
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
	close();
	handlers_.lost(why, heard_);
	refusal_.clear();
}

void MqttConnection::close()
{
	tick_.set(never);
	watch_.reset();
	socket_ = Fd();
	client_.reset();
	accepted_ = subscribed_ = false;
	filters_.clear();
	unanswered_.clear();
}

} // namespace seglcd::feed
