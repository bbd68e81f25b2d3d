// SPDX-License-Identifier: MIT
#pragma once

#include "dbus/names.h"

#include <deque>
#include <exception>
#include <functional>
#include <map>
#include <memory>
#include <optional>

namespace seglcd::dbus {

/// The Error for a daemon that is not on the bus.
class NoDaemon : public Error {
public:
	using Error::Error;
};

/// The Error for a call that timed out, or that the daemon did not live to answer.
class NoAnswer : public NoDaemon {
public:
	using NoDaemon::NoDaemon;
};

/// The Error for a layer or display that has gone.
class NoObject : public Error {
public:
	using Error::Error;
};

/// A connection to the daemon. A failed call throws Error, worded for the user.
///
/// Callbacks run from wait(), or from the event loop that bus() was attached to, until the slot
/// that came with them is destroyed.
///
/// Asynchronous calls go out in order. They wait in a queue while the bus would refuse more, and
/// from a timeout until the daemon answers again. A call that had to wait never starts the daemon.
class Client {
public:
	using SignalHandler = std::function<void(sd_bus_message *)>;
	/// Gets the Error of a call that failed, and otherwise null.
	using ReplyHandler = std::function<void(const Error *)>;
	/// Gets either the reply or the Error. The other is null.
	using AnswerHandler = std::function<void(sd_bus_message *reply, const Error *error)>;

	explicit Client(bool user, const std::string &host = "");
	Client(const Client &) = delete;

	template <typename... Args>
	Message call(const std::string &path, const char *interface, const char *member,
		     const Args &...args)
	{
		return send(request(path, interface, member, args...));
	}

	template <typename... Args>
	[[nodiscard]] Slot call_async(const ReplyHandler &done, const std::string &path,
				      const char *interface, const char *member,
				      const Args &...args)
	{
		return ask_async(
			[done](sd_bus_message * /*reply*/, const Error *error) { done(error); },
			path, interface, member, args...);
	}

	template <typename... Args>
	[[nodiscard]] Slot ask_async(const AnswerHandler &done, const std::string &path,
				     const char *interface, const char *member, const Args &...args)
	{
		return send_async(request(path, interface, member, args...), done);
	}

	template <typename T>
	T get(const std::string &path, const char *interface, const std::string &property)
	{
		return read_boxed<T>(
			call(path, properties_interface, "Get", std::string(interface), property)
				.get());
	}

	/// For the daemon's signals of this name, and with this first argument unless it is empty.
	[[nodiscard]] Slot subscribe(const std::string &path, const std::string &member,
				     const SignalHandler &handler,
				     const std::string &argument = "");
	[[nodiscard]] Slot subscribe_to_daemon(const std::function<void(bool running)> &handler);
	/// Handles one message, waiting for it at most this long, and throws what a callback threw.
	void wait(std::uint64_t microseconds = UINT64_MAX);

	/// In the order of the config.
	std::vector<std::string> display_names();
	sd_bus *bus() const { return bus_.get(); }

	/// Gets what a callback threw, where an event loop takes the place of wait().
	std::function<void(const std::exception &)> on_callback_error;

private:
	template <typename... Args>
	Message request(const std::string &path, const char *interface, const char *member,
			const Args &...args)
	{
		sd_bus_message *raw = nullptr;
		check(sd_bus_message_new_method_call(bus(), &raw, service, path.c_str(), interface,
						     member),
		      "reach the bus");
		Message message(raw);
		append(raw, args...);
		return message;
	}

	Message send(const Message &message);
	Slot send_async(Message message, const AnswerHandler &done);
	void send_queued();
	void start_call(const Message &message, std::uint64_t timeout, const SignalHandler &done);
	void wait_for_daemon();
	Slot add_filter(SignalHandler handler);
	Slot add_match(const std::string &rule, const std::string &path, const std::string &member,
		       const std::string &argument, const SignalHandler &handler);
	template <typename Add>
	Slot add_callback(SignalHandler handler, Add add);
	[[noreturn]] void throw_for(const sd_bus_error &error, std::string_view member) const;

	bool user_;
	std::string host_;
	Connection bus_;
	std::exception_ptr failure_;
	std::map<std::string, std::weak_ptr<sd_bus_slot>> match_rules_;
	std::deque<std::pair<Message, std::weak_ptr<SignalHandler>>> queued_calls_;
	unsigned unanswered_calls_ = 0;
	bool daemon_is_silent_ = false;
};

/// How to add a display, for a daemon that has none.
inline constexpr const char *no_display_hint =
	"no display is configured; run sudo lcdctl setup, or add one to /etc/seglcd/seglcd.toml "
	"and run sudo lcdctl reload";

} // namespace seglcd::dbus
