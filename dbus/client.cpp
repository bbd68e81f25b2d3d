// SPDX-License-Identifier: MIT
#include "dbus/client.h"

#include <utility>

namespace seglcd::dbus {
namespace {

/// The system bus allows a connection 128, and blocking calls count too.
constexpr unsigned most_unanswered_calls = 100;

bool has_first_argument(sd_bus_message *message, const std::string &argument)
{
	const char *first = "";
	sd_bus_message_read_basic(message,
				  *sd_bus_message_get_signature(message, 1) == 'o' ? 'o' : 's',
				  static_cast<void *>(&first));
	sd_bus_message_rewind(message, 1);
	return argument == first;
}

/// The bus daemon's own words for a refusal by policy name no cure.
std::string explain_denial(const std::string &message, std::string_view member)
{
	if (!message.starts_with("Rejected") && !message.starts_with("Sender is not authorized"))
		return message;
	if (member == "Reload")
		return "only root may reload; run sudo lcdctl reload";
	if (member == "ListBuses")
		return "only root may look for hardware; run lcdctl with sudo";
	return "you may not change this display; join the group seglcd (gpio and i2c also do) with "
	       "sudo adduser $USER seglcd, and log in again";
}

} // namespace

Client::Client(bool user, const std::string &host) : user_(user), host_(host)
{
	sd_bus *bus = nullptr;
	int result = 0;
	if (!host.empty())
		result = sd_bus_open_system_remote(&bus, host.c_str());
	else
		result = user ? sd_bus_open_user(&bus) : sd_bus_open_system(&bus);
	bus_.reset(bus);
	check(result, fmt::format("connect to the {} bus, where seglcdd would be running",
				  user ? "session" : "system"));
}

Slot Client::subscribe(const std::string &path, const std::string &member,
		       const SignalHandler &handler, const std::string &argument)
{
	// The system bus allows a connection 512 rules, so no rule names a layer, and the one for
	// Changed serves every display.
	std::string rule = fmt::format("type='signal',sender='{}',member='{}'", service, member);
	if (member != "Changed")
		rule += fmt::format(",path='{}'", path);
	else if (!argument.empty())
		rule += fmt::format(",arg0='{}'", argument);
	return add_match(rule, path, member, argument, handler);
}

Slot Client::subscribe_to_daemon(const std::function<void(bool)> &handler)
{
	return add_match(name_owner_rule(service), "/org/freedesktop/DBus", "NameOwnerChanged",
			 service, [handler](sd_bus_message *message) {
				 check(sd_bus_message_skip(message, "ss"));
				 handler(!read<std::string>(message).empty());
			 });
}

void Client::wait(std::uint64_t microseconds)
{
	constexpr std::string_view action = "stay on the bus";
	if (check(sd_bus_process(bus(), nullptr), action) == 0) {
		if (const int result = sd_bus_wait(bus(), microseconds); result != -EINTR)
			check(result, action);
		check(sd_bus_process(bus(), nullptr), action);
	}
	if (failure_)
		std::rethrow_exception(std::exchange(failure_, nullptr));
}

std::vector<std::string> Client::display_names()
{
	std::vector<std::string> names;
	for (const auto &path :
	     get<std::vector<ObjectPath>>(manager_path, manager_interface, "Displays"))
		names.push_back(display_name(path.text));
	return names;
}

Message Client::send(const Message &message)
{
	sd_bus_error error{};
	const Handle<sd_bus_error, sd_bus_error_free> owner(&error);
	sd_bus_message *reply = nullptr;
	if (sd_bus_call(bus(), message.get(), 0, &error, &reply) < 0)
		throw_for(error, sd_bus_message_get_member(message.get()));
	return Message(reply);
}

/// `add` makes the slot, which then owns the handler.
template <typename Add>
Slot Client::add_callback(SignalHandler handler, Add add)
{
	using Callback = std::pair<Client *, SignalHandler>;
	const auto dispatch = [](sd_bus_message *message, void *data, sd_bus_error * /*error*/) {
		const auto &[client, callback] = *static_cast<Callback *>(data);
		try {
			callback(message);
		} catch (const std::exception &error) {
			if (client->on_callback_error)
				client->on_callback_error(error);
			else
				client->failure_ = std::current_exception();
		}
		return 0;
	};
	auto callback = std::make_unique<Callback>(this, std::move(handler));
	sd_bus_slot *slot = nullptr;
	check(add(&slot, dispatch, callback.get()), "reach the bus");
	sd_bus_slot_set_userdata(slot, callback.release());
	sd_bus_slot_set_destroy_callback(slot,
					 [](void *data) { delete static_cast<Callback *>(data); });
	return Slot(slot);
}

Slot Client::send_async(Message message, const AnswerHandler &done)
{
	const std::string member = sd_bus_message_get_member(message.get());
	const auto handler =
		std::make_shared<SignalHandler>([this, member, done](sd_bus_message *reply) {
			try {
				if (const sd_bus_error *error = sd_bus_message_get_error(reply))
					throw_for(*error, member);
			} catch (const Error &error) {
				return done(nullptr, &error);
			}
			done(reply, nullptr);
		});
	if (daemon_is_silent_ || unanswered_calls_ == most_unanswered_calls)
		sd_bus_message_set_auto_start(message.get(), 0);
	queued_calls_.emplace_back(std::move(message), handler);
	send_queued();
	// A call has no slot until it is sent, so an idle filter owns the handler.
	return add_filter([handler](sd_bus_message * /*message*/) {});
}

void Client::send_queued()
{
	while (!queued_calls_.empty() && !daemon_is_silent_ &&
	       unanswered_calls_ < most_unanswered_calls) {
		const auto call = std::move(queued_calls_.front());
		queued_calls_.pop_front();
		start_call(call.first, 0, [this, weak = call.second](sd_bus_message *reply) {
			unanswered_calls_--;
			if (sd_bus_message_is_method_error(reply, SD_BUS_ERROR_NO_REPLY) > 0 ||
			    sd_bus_message_is_method_error(reply, SD_BUS_ERROR_TIMEOUT) > 0)
				wait_for_daemon();
			send_queued();
			if (const auto handler = weak.lock())
				(*handler)(reply);
		});
		unanswered_calls_++;
	}
}

/// The bus goes on counting a call that has timed out, so none may follow it for now.
void Client::wait_for_daemon()
{
	if (std::exchange(daemon_is_silent_, true) || sd_bus_is_open(bus()) <= 0)
		return;
	const Message ping = request(manager_path, "org.freedesktop.DBus.Peer", "Ping");
	sd_bus_message_set_auto_start(ping.get(), 0);
	start_call(ping, UINT64_MAX, [this](sd_bus_message * /*reply*/) {
		daemon_is_silent_ = false;
		send_queued();
	});
}

void Client::start_call(const Message &message, std::uint64_t timeout, const SignalHandler &done)
{
	const Slot call = add_callback(done, [&](sd_bus_slot **slot, auto dispatch, void *data) {
		return sd_bus_call_async(bus(), slot, message.get(), dispatch, data, timeout);
	});
	sd_bus_slot_set_floating(call.get(), 1);
}

Slot Client::add_filter(SignalHandler handler)
{
	return add_callback(std::move(handler), [&](sd_bus_slot **slot, auto dispatch, void *data) {
		return sd_bus_add_filter(bus(), slot, dispatch, data);
	});
}

/// The bus gets each rule once, for as long as any subscriber shares it.
Slot Client::add_match(const std::string &rule, const std::string &path, const std::string &member,
		       const std::string &argument, const SignalHandler &handler)
{
	std::shared_ptr<sd_bus_slot> match = match_rules_[rule].lock();
	if (!match) {
		sd_bus_slot *slot = nullptr;
		check(sd_bus_add_match_async(bus(), &slot, rule.c_str(), nullptr, nullptr, nullptr),
		      "reach the bus");
		match_rules_[rule] = match = Slot(slot);
	}
	return add_filter([match, path, member, argument, handler](sd_bus_message *message) {
		// A signal with a destination has passed no rule, and may be from anyone.
		if (sd_bus_message_is_signal(message, nullptr, member.c_str()) > 0 &&
		    !sd_bus_message_get_destination(message) &&
		    path == sd_bus_message_get_path(message) &&
		    (argument.empty() || has_first_argument(message, argument)))
			handler(message);
	});
}

void Client::throw_for(const sd_bus_error &error, std::string_view member) const
{
	const std::string message = printable(error.message ? error.message : "no cause given");
	const auto is = [&](std::string_view prefix) {
		return error.name && std::string_view(error.name).starts_with(prefix);
	};
	if (sd_bus_is_open(bus()) <= 0)
		fail(Fault::failed, "lost the connection to the bus{}: {}",
		     host_.empty() ? "" : " of " + printable(host_), message);
	if (is(SD_BUS_ERROR_SERVICE_UNKNOWN) || is(SD_BUS_ERROR_NAME_HAS_NO_OWNER))
		throw NoDaemon(
			Fault::failed,
			fmt::format("seglcdd is not running; start it with {}",
				    user_ ? "seglcdd --user" : "sudo systemctl start seglcd"));
	const std::string silent = fmt::format(
		"seglcdd is not running or does not answer ({}); see systemctl status seglcd",
		message);
	if (is(SD_BUS_ERROR_NO_REPLY) || is(SD_BUS_ERROR_TIMEOUT))
		throw NoAnswer(Fault::failed, silent);
	if (is("org.freedesktop.DBus.Error.Spawn") || is("org.freedesktop.systemd1") ||
	    is("org.freedesktop.DBus.Error.TimedOut"))
		throw NoDaemon(Fault::failed, silent);
	if (is(SD_BUS_ERROR_ACCESS_DENIED))
		throw Error(Fault::denied, explain_denial(message, member));
	if (is(SD_BUS_ERROR_UNKNOWN_OBJECT))
		throw NoObject(Fault::failed, message);
	throw Error(Fault::failed, message);
}

} // namespace seglcd::dbus
