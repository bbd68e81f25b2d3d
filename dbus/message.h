// SPDX-License-Identifier: MIT
// Typed reading and writing of sd-bus messages, for the daemon and its clients.
#pragma once

#include "lib/base/error.h"
#include "lib/base/handle.h"
#include "lib/base/text.h"

#include <systemd/sd-bus.h>
#include <tuple>
#include <variant>

namespace seglcd::dbus {

using Connection = Handle<sd_bus, sd_bus_flush_close_unref>;
using Message = Handle<sd_bus_message, sd_bus_message_unref>;
using Slot = Handle<sd_bus_slot, sd_bus_slot_unref>;

struct ObjectPath {
	std::string text;

	bool operator==(const ObjectPath &) const = default;
};

/// A variant that holds a type which Variant lacks.
struct Foreign {
	std::string signature;

	bool operator==(const Foreign &) const = default;
};

/// In the order of the message. A std::pair is a dictionary's entry, and a std::tuple a struct.
template <typename T>
using Dict = std::vector<std::pair<std::string, T>>;

using Variant =
	std::variant<Foreign, bool, std::uint8_t, std::int16_t, std::uint16_t, std::int32_t,
		     std::uint32_t, std::int64_t, std::uint64_t, double, std::string,
		     std::vector<std::uint8_t>, std::vector<std::int32_t>,
		     std::vector<std::uint32_t>, std::vector<std::string>, Dict<std::string>>;

/// No string or array in a method call may be longer. It is refused before it is copied.
inline constexpr std::size_t max_string = 4096;
inline constexpr std::size_t max_items = 4096;

inline bool is_call(sd_bus_message *message)
{
	return sd_bus_message_is_method_call(message, nullptr, nullptr) > 0;
}

inline int check(int result, std::string_view action = "handle a D-Bus message")
{
	return check_errno(result, action);
}

template <typename T>
struct Codec;

template <typename T>
T read(sd_bus_message *message)
{
	return Codec<T>::read(message);
}

template <typename... T>
void append([[maybe_unused]] sd_bus_message *message, const T &...values)
{
	(Codec<T>::append(message, values), ...);
}

template <typename T, char code, typename Wire = T>
struct BasicCodec {
	static std::string signature() { return {code}; }
	static T read(sd_bus_message *message)
	{
		Wire value{};
		check(sd_bus_message_read_basic(message, code, &value));
		return static_cast<T>(value);
	}
	static void append(sd_bus_message *message, Wire value)
	{
		check(sd_bus_message_append_basic(message, code, &value));
	}
};

template <typename T, char code>
struct TextCodec {
	static std::string signature() { return {code}; }
	static T read(sd_bus_message *message)
	{
		const char *text = "";
		check(sd_bus_message_read_basic(message, code, static_cast<void *>(&text)));
		if (const std::string_view view(text); view.size() > max_string && is_call(message))
			fail(Fault::limit, "{} has {} bytes, more than the limit of {}",
			     quote(view), view.size(), max_string);
		return T{text};
	}
	static void append(sd_bus_message *message, const T &value)
	{
		const auto &text = [&]() -> const std::string & {
			if constexpr (code == 'o')
				return value.text;
			else
				return value;
		}();
		check(sd_bus_message_append_basic(message, code, text.c_str()));
	}
};

// clang-format off
template <> struct Codec<bool> : BasicCodec<bool, 'b', int> {};
template <> struct Codec<std::uint8_t> : BasicCodec<std::uint8_t, 'y'> {};
template <> struct Codec<std::int16_t> : BasicCodec<std::int16_t, 'n'> {};
template <> struct Codec<std::uint16_t> : BasicCodec<std::uint16_t, 'q'> {};
template <> struct Codec<std::int32_t> : BasicCodec<std::int32_t, 'i'> {};
template <> struct Codec<std::uint32_t> : BasicCodec<std::uint32_t, 'u'> {};
template <> struct Codec<std::int64_t> : BasicCodec<std::int64_t, 'x'> {};
template <> struct Codec<std::uint64_t> : BasicCodec<std::uint64_t, 't'> {};
template <> struct Codec<double> : BasicCodec<double, 'd'> {};
template <> struct Codec<std::string> : TextCodec<std::string, 's'> {};
template <> struct Codec<ObjectPath> : TextCodec<ObjectPath, 'o'> {};
// clang-format on

template <typename T>
struct Codec<std::vector<T>> {
	static std::string signature() { return "a" + Codec<T>::signature(); }
	static std::vector<T> read(sd_bus_message *message)
	{
		std::vector<T> items;
		check(sd_bus_message_enter_container(message, 'a', Codec<T>::signature().c_str()));
		while (check(sd_bus_message_at_end(message, 0)) == 0) {
			if (items.size() == max_items && is_call(message))
				fail(Fault::limit, "an array has more than the limit of {} items",
				     max_items);
			items.push_back(Codec<T>::read(message));
		}
		check(sd_bus_message_exit_container(message));
		return items;
	}
	static void append(sd_bus_message *message, const std::vector<T> &items)
	{
		if constexpr (std::is_arithmetic_v<T>) {
			check(sd_bus_message_append_array(message, Codec<T>::signature()[0],
							  items.data(), items.size() * sizeof(T)));
		} else {
			check(sd_bus_message_open_container(message, 'a',
							    Codec<T>::signature().c_str()));
			for (const T &item : items)
				Codec<T>::append(message, item);
			check(sd_bus_message_close_container(message));
		}
	}
};

template <typename Whole, char code, typename... T>
struct GroupCodec {
	static std::string members() { return (Codec<T>::signature() + ...); }
	static std::string signature()
	{
		return code == 'r' ? "(" + members() + ")" : "{" + members() + "}";
	}
	static Whole read(sd_bus_message *message)
	{
		check(sd_bus_message_enter_container(message, code, members().c_str()));
		Whole whole{Codec<T>::read(message)...};
		check(sd_bus_message_exit_container(message));
		return whole;
	}
	static void append(sd_bus_message *message, const Whole &whole)
	{
		check(sd_bus_message_open_container(message, code, members().c_str()));
		std::apply([&](const T &...parts) { dbus::append(message, parts...); }, whole);
		check(sd_bus_message_close_container(message));
	}
};

template <typename... T>
struct Codec<std::tuple<T...>> : GroupCodec<std::tuple<T...>, 'r', T...> {
};

template <typename K, typename V>
struct Codec<std::pair<K, V>> : GroupCodec<std::pair<K, V>, 'e', K, V> {
};

/// Writes a value as a variant.
template <typename T>
void append_boxed(sd_bus_message *message, const T &value)
{
	check(sd_bus_message_open_container(message, 'v', Codec<T>::signature().c_str()));
	append(message, value);
	check(sd_bus_message_close_container(message));
}

/// Reads a variant that must hold a T.
template <typename T>
T read_boxed(sd_bus_message *message)
{
	check(sd_bus_message_enter_container(message, 'v', Codec<T>::signature().c_str()));
	T value = read<T>(message);
	check(sd_bus_message_exit_container(message));
	return value;
}

template <>
struct Codec<Variant> {
	static std::string signature() { return "v"; }
	static std::string signature_of(const Variant &value);
	static Variant read(sd_bus_message *message);
	static void append(sd_bus_message *message, const Variant &value);
};

} // namespace seglcd::dbus
