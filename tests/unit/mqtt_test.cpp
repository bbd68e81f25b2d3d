// SPDX-License-Identifier: MIT
#include "feed/bridge/discovery.h"
#include "feed/bridge/payloads.h"
#include "feed/mqtt/subscriptions.h"
#include "lib/toml/toml_file.h"

#include <gmock/gmock.h>
#include <set>

namespace seglcd::feed {
namespace {

using namespace std::chrono_literals;
using Kind = Entity::Kind;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;
using testing::ThrowsMessage;

MqttConfig mqtt_config(const std::string &keys)
{
	return parse_mqtt_config(
		parse_toml("[mqtt]\n" + keys, "/etc/seglcd/feed.toml").require("mqtt"));
}

TEST(MqttConfig, KeysImplyOthers)
{
	const MqttConfig plain = mqtt_config("host = '[::1]'");
	EXPECT_EQ(std::tuple(plain.host, plain.port, plain.control, plain.alert_topic),
		  std::tuple("::1", 1883, false, ""));
	EXPECT_THAT(plain.base, testing::StartsWith("seglcd/"));

	const MqttConfig full =
		mqtt_config("home_assistant = true\nca_file = 'ca.crt'\ntopic = 'a/b/'");
	EXPECT_EQ(std::tuple(full.tls, full.port, full.ca_file, full.base),
		  std::tuple(true, 8883, "/etc/seglcd/ca.crt", "a/b"));
	EXPECT_EQ(std::tuple(full.control, full.discovery_prefix, full.alert_topic),
		  std::tuple(true, "homeassistant", "seglcd/all/alert"));
	EXPECT_EQ(mqtt_config("control = true\nalert_topic = ''").alert_topic, "");
}

TEST(MqttConfig, AMistakeIsNamedWithItsLineAndNoPassword)
{
	const std::pair<const char *, const char *> cases[] = {
		{"password = 'hunter2'", "password_file"},
		{"host = 'mqtt://me:hunter2@broker'", "a name or an address alone"},
		{"host = 'broker:1883'", "their own keys"},
		{"password_file = 'x'", "needs a username"},
		{"ca_file = 'x'\ntls = false", "of no use"},
		{"control = false\nhome_assistant = true", "needs control"},
		{"port = 0", "65535"},
		{"topic = 'a/+'", "wildcards"},
		{"topic = '/'", "needs a name"},
		{"alert_topic = \"a\\nb\"", "printable"},
		{"homeassistant = true", "\"home_assistant\""},
	};
	for (const auto &entry : cases)
		EXPECT_THAT([&] { mqtt_config(entry.first); },
			    ThrowsMessage<Error>(testing::AllOf(HasSubstr("feed.toml:2: "),
								HasSubstr(entry.second),
								Not(HasSubstr("hunter2")))));
}

TEST(MqttIdentity, OutlastsAHostNameButNotATopic)
{
	EXPECT_EQ(feed_id("machine", {.base = "seglcd/a"}),
		  feed_id("machine", {.base = "seglcd/b"}));
	EXPECT_NE(feed_id("machine", {.base = "seglcd/a"}), feed_id("other", {.base = "seglcd/a"}));
	EXPECT_NE(feed_id("", {.base = "seglcd/a"}), feed_id("", {.base = "seglcd/b"}));
	EXPECT_NE(feed_id("machine", {.base = "a", .base_is_default = false}),
		  feed_id("machine", {.base = "b", .base_is_default = false}));
	// FNV-1a's published vector. With another hash, every user's entities would be new ones.
	EXPECT_EQ(feed_id("foo", {.base = "bar", .base_is_default = false}), "85944171f73967e8");
}

TEST(MqttTopics, EveryNameComesBackAndHasItsOwnId)
{
	const std::string names[] = {"a/b", "a b", "a_b",  "a-b",	   "a%2fb", "a_2fb", "a%",
				     "#",   "+",   "温度", "\xef\xbf\xbe", "set",   "text"};
	std::set<std::string> ids;
	for (const std::string &name : names) {
		const std::string path = to_path(name, {Kind::icon, name});
		EXPECT_TRUE(valid_in_topic(path) && path.find_first_of("+# ") == std::string::npos)
			<< path;
		const EntityPath back = parse_path(path).value_or(EntityPath{});
		EXPECT_EQ(std::tuple(back.display, back.entity.name), std::tuple(name, name));
		EXPECT_THAT(to_id(name), testing::MatchesRegex("[a-z0-9_]+"));
		ids.insert(to_id(name));
	}
	EXPECT_EQ(ids.size(), std::size(names));
	for (const char *path :
	     {"", "meter", "meter/text", "meter/power/x", "meter/text/a/b", "a/b"})
		EXPECT_FALSE(parse_path(path)) << path;
}

TEST(MqttPayloads, AnAlertIsTextOrJson)
{
	EXPECT_EQ(parse_alert("DOOR"), (Alert{"DOOR", 10s, 10, 0, 0}));
	for (const char *text : {"{hello}", "[1]", "\"a\"", "21.5", "{"})
		EXPECT_EQ(parse_alert(text).text, text);
	EXPECT_EQ(
		parse_alert(
			R"( {"text": "A", "for": "1min", "priority": -5, "blink": 0.5, "tone": 4000})"),
		(Alert{"A", 60s, -5, 0.5, 4000}));
	EXPECT_EQ(parse_alert(R"({"text": 21.5, "for": 3, "blink": "off"})"), (Alert{"21.5", 3s}));
}

TEST(MqttPayloads, ABadAlertIsRefusedWithItsCause)
{
	const std::pair<std::string, const char *> cases[] = {
		{"{}", "no \"text\""},
		{"{'text': 'A'}", "not valid JSON"},
		{R"({"txet": "A"})", "\"text\""},
		{R"({"text": null})", "a string or a number"},
		{R"({"text": "a\u0000b"})", "not text"},
		{R"({"text": "A", "for": "soon"})", "such as 10s"},
		{R"({"text": "A", "priority": 1.5})", "whole"},
		{R"({"text": "A", "priority": 3e9})", "not from"},
		{R"({"text": "A", "blink": 3})", "cannot blink"},
		{R"({"text": "A", "tone": 440})", "2000 and 4000"},
		{"{\"text\":" + std::string(15000, '[') + std::string(15000, ']') + "}",
		 "a string"},
		{"{\"" + std::string(40000, 'a'), "limit"},
	};
	for (const auto &entry : cases)
		EXPECT_THAT([&] { parse_alert(entry.first); },
			    ThrowsMessage<Error>(HasSubstr(entry.second)));
}

class MqttSource : public testing::Test, public Subscriber, public Sink {
protected:
	void subscribe(const std::string &filter, bool /*for_source*/) override
	{
		calls.push_back("+" + filter);
	}
	void unsubscribe(const std::string &filter) override { calls.push_back("-" + filter); }
	void report(Outcome outcome, Instant::duration age) override
	{
		const auto arrival = std::chrono::steady_clock::now() - age - Instant();
		shown = outcome ? fmt::format("{} at {}", outcome.value.text, arrival / 1h)
				: "dashes";
	}

	std::unique_ptr<Source> open(const TopicSpec &spec)
	{
		return subscriptions.open(spec, *this);
	}
	void live(const char *topic, const char *payload, int hour,
		  std::optional<bool> retained = false)
	{
		subscriptions.on_message({topic, payload, false, retained}, Instant(hour * 1h));
	}
	void replayed(const char *topic, const char *payload, int hour)
	{
		subscriptions.on_message({topic, payload, true, true}, Instant(hour * 1h));
	}

	std::vector<std::string> calls;
	std::string shown;
	Subscriptions subscriptions{*this};
	std::unique_ptr<Source> source = open({"t", "a"});
};

TEST_F(MqttSource, ATopicIsSubscribedToWhileAnyEntryUsesIt)
{
	auto second = open({"t"});
	source.reset();
	EXPECT_THAT(calls, ElementsAre("+a", "+t", "-a"));
	second.reset();
	EXPECT_EQ(calls.back(), "-t");
}

TEST_F(MqttSource, OnlyALiveRepeatMakesAValueYounger)
{
	live("t", "20", 1);
	subscriptions.on_gone("gone");
	subscriptions.on_connected();
	replayed("t", "20", 2);
	EXPECT_EQ(shown, "20 at 1");
	live("t", "20", 3);
	EXPECT_EQ(shown, "20 at 3");
}

TEST_F(MqttSource, AvailabilityDoesNotBringBackAValueFromBeforeALongOutage)
{
	live("t", "20", 1);
	live("a", "offline", 2);
	subscriptions.on_gone("gone");
	subscriptions.on_connected();
	replayed("a", "online", 3);
	EXPECT_EQ(shown, "dashes");
}

TEST_F(MqttSource, OfflineOutlastsAReconnectionUntilALiveValueComes)
{
	live("a", "offline", 1);
	live("t", "20", 2);
	EXPECT_EQ(shown, "dashes");
	subscriptions.on_connected();
	replayed("t", "20", 3);
	EXPECT_EQ(shown, "dashes");
	live("t", "21", 4);
	EXPECT_EQ(shown, "21 at 4");
	live("a", "offline", 5);
	EXPECT_EQ(shown, "dashes");
}

TEST_F(MqttSource, AnEntryThatComesLaterKnowsOfOffline)
{
	live("t", "20", 1);
	live("a", "offline", 2);
	const auto second = open({"t", "a"});
	EXPECT_EQ(shown, "dashes");
}

TEST_F(MqttSource, WhatAReplayMeansDependsOnWhetherTheNewerMessageWasRetained)
{
	const std::pair<std::optional<bool>, const char *> cases[] = {
		{true, "0 at 3"}, {false, "750 at 2"}, {std::nullopt, "dashes"}};
	for (const auto &[retained, expected] : cases) {
		live("t", "0", 1, true);
		live("t", "750", 2, retained);
		subscriptions.on_connected();
		replayed("t", "0", 3);
		EXPECT_EQ(shown, expected);
	}
}

TEST_F(MqttSource, ALeftoverStaysIgnoredAfterALongOutage)
{
	replayed("t", "20", 1);
	live("t", "21", 2);
	subscriptions.on_gone("gone");
	subscriptions.on_connected();
	replayed("t", "20", 4);
	EXPECT_EQ(shown, "dashes");
	live("t", "20", 5);
	EXPECT_EQ(shown, "20 at 5");
}

TEST_F(MqttSource, KnowsEachPublishersWordsForGoneAndBack)
{
	const std::pair<const char *, const char *> words[] = {
		{"Offline", "Online"},
		{"0", "1"},
		{"false", "true"},
		{"lost", "ready"},
		{"disconnected", "connected"},
		{"Connection Lost", "Connected"},
		{"", "online"},
		{R"("offline")", R"("online")"},
		{R"({"status":"offline"})", R"({"status":"online"})"},
		{R"({"idx":7,"alive":false})", R"({"idx":7,"alive":true})"},
		{R"({"status":200,"state":"offline"})", R"({"status":200,"state":"online"})"},
		{R"({"state": "offline", "since": [1]})", R"({"state":"online"})"}};
	live("t", "340", 1);
	for (const auto &[gone, back] : words) {
		live("a", gone, 2);
		EXPECT_EQ(shown, "dashes") << gone;
		live("a", back, 2);
		EXPECT_EQ(shown, "340 at 1") << back;
	}
	source = open({"t", "a", "1"});
	live("a", "1", 3);
	EXPECT_EQ(shown, "dashes");
	live("a", "0", 3);
	EXPECT_EQ(shown, "340 at 1");
	source = open({"t", "a", "weg"});
	live("a", R"({"id":0,"link":"weg"})", 4);
	EXPECT_EQ(shown, "dashes");
	live("a", R"({"id":0,"link":"da"})", 4);
	EXPECT_EQ(shown, "340 at 1");
}

TEST_F(MqttSource, ADeviceThatARestartedBrokerHasForgottenIsGone)
{
	live("a", "online", 1);
	live("t", "340", 1);
	subscriptions.on_connected();
	subscriptions.end_unconfirmed();
	EXPECT_EQ(shown, "dashes");
	live("t", "341", 2);
	EXPECT_EQ(shown, "341 at 2");
}

} // namespace
} // namespace seglcd::feed
