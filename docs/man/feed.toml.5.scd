feed.toml(5)

# NAME

feed.toml - the readings that seglcd-feed shows

# SYNOPSIS

_/etc/seglcd/feed.toml_, _/etc/seglcd/feed.toml.d/\*.toml_

# DESCRIPTION

Each table *[[show]]* is an entry, which puts one source on one target. Try the
file with *seglcd-feed --once*, and apply it with *sudo systemctl reload
seglcd-feed*.

```
[[show]]
system = "cpu_temperature"
label = "CPU"
```

The file is TOML, read as tolerantly as *seglcd.toml*(5). It may start with
*format = 1*. The files in _feed.toml.d_ are read after it, in the order of their
names. A _TIME_ is such as *"500ms"*, *"5s"* or *"1h 30min"*, and at least
10 ms. A relative _PATH_ counts from the directory of its file.

# ENTRIES

Entries with the same target take turns, in the file's order. Two targets stay in
step if their entries have the same *for* values in the same order, and no
*when*. An entry that does not suit the glass is logged and left out.

*display* = _NAME_, *target* = _NAME_
	The target is a field, bar or icon. Without these keys, the default field of
	the default display is used.

*for* = _TIME_
	The length of its turn; by default 5s. Text that scrolls gets at least one
	whole pass.

*when* = _CONDITIONS_
	The entry takes turns only while these hold.

*priority* = 0 to 100
	Of the entries that hold, only those with the highest priority take turns.
	The default is 0.

*label* = _TEXT_
	Stands before the value if both fit. Otherwise it shows alone for the first
	second of the turn. If the entry is the only one on its target, such a label
	appears only at start-up.

*icons* = [_NAME_, ...]
	Lit during its turn, but not while something covers its field. An entry may
	have *icons* and no source: it lights them while its *when* holds. The name
	_backlight_ switches the backlight on, even if the field is covered. Once a
	config uses that name, the backlight is off while nothing asks for it.

*blink* = 0.5 | 1 | 2, *blink_when* = _CONDITIONS_
	Blink at this many Hz: always, or while the conditions hold. With
	*blink_when*, the default is 1 Hz.

*align*, *pad*, *size*
	As the options of *lcdctl*(1).

*range* = [_EMPTY_, _FULL_]
	For a bar, by default [0, 100]. For a graph, by default what is in view.

*above* = _NUMBER_, *below* = _NUMBER_, *equals* = _VALUE_
	When an icon is lit. With both limits, the value must lie between them. If
	*above* >= *below*, it must lie outside. Without these keys, the icon is lit
	by _on_, _true_, _yes_, _up_, _online_, or a number other than 0.

# PAGES

```
[[page]]
icons = ["label_input"]
show.left = { system = "download" }
show.right = { system = "upload" }
```

The pages of a display take turns, and all targets of a page change together. A
page takes *display*, *for*, *when*, *priority*, *icons*, *blink* and
*blink_when*. Its icons go out while any of its fields is covered. Each
*show.*_TARGET_ takes an entry's keys, except *display*, *target*, *for*, *when*
and *priority*.

On its targets, a page wins over a *[[show]]* of the same or a lower priority. A
*[[show]]* of a higher priority covers only its own target.

# NAMED READINGS

A table *[reading.*_NAME_*]* takes a source, and the keys under *FROM PAYLOAD TO
VALUE* and *AGE*. Entries use it with *from*, and conditions by its name. _NAME_
has letters, digits, \_ and -, and is not _not_, _present_ or _changed_.

Sources that are written alike are read only once, whether named or not. The
readings of one payload change together, unless a pattern takes more than 250 ms
or large payloads keep coming for that long.

# CONDITIONS

Give one condition, or a list of which all must hold. In place of _outdoor_,
write the name of a reading, or _NAME_._PATH_ as for *from*. With no name, as in
*when = "> 80"*, the condition is about the entry's own value.

*outdoor < 20*
	Compares numbers, in the reading's own unit and before any rounding. There are
	also *<=*, *>* and *>=*.

*outdoor == rain*, *outdoor != 0*
	Compares numbers if both sides are numbers, and otherwise text in any letter
	case. The right side is never a reading.

*outdoor ~* _PATTERN_
	The pattern is found, as for *match*.

*outdoor*, *not outdoor*
	The value would light an icon, or would not. While the reading's *match* finds
	nothing, both are unknown, unless it is a plain word.

*outdoor present*
	There is a reading.

*outdoor changed*
	Holds for one turn after the first value, and after each different one.

*22:00-07:00*
	The local time is in this range.

Without a reading, *present* and *changed* are false, and other tests are
unknown. So is *<* on text or on a running countdown, and a time range before the
clock is set. A list is false if any condition is false.

A dead sensor must not look like good news, so an entry or page whose *when* is
unknown shows its labels and dashes. If anything else wants the target, it does
so for one turn a minute, unless a higher priority holds. To hide it instead, add
*present* to the list. An unknown *blink_when* does not blink.

# SOURCES

*text* = _TEXT_
	Fixed text.

*clock* = _FORMAT_
	The local time, as by *strftime*(3).

*from* = _NAME_ | _NAME_._PATH_
	The value of a named reading, or the value at a JSON path in its payload.

*system* = _NAME_, *sensor* = _NAME_
	See *SYSTEM VALUES* and *SENSORS*.

*file* = _PATH_
	The file's content is the payload. The path may be a FIFO, or a glob with one
	match. A file that is being rewritten counts once it ends in a line end, is
	closed, or has been held open for 3 s. With *modified_within* = _TIME_, an
	older file has no reading; use that if its writer might die. A FIFO is read
	until its writer closes it; to get each line, run *cat* with *follow*. Do the
	same if it has several writers, and let each end its value with a line end:
	two that write in the same microsecond cannot always be told apart.

*command* = _TEXT_ | [_WORD_, ...]
	Text is run by *sh -c*, and a list as it is. The output is the payload, and
	any exit status but 0 is a failed read. When the command exits or times out,
	its process group is killed. See *CONFINEMENT* in *seglcd-feed*(8).

	With *follow = true* the command keeps running, and each line is a payload.
	When it ends there is no reading, and it is started again.

*url* = _URL_
	The answer to a GET is the payload, and any status but 2xx is a failed read.
	Only http and https are taken, and _Retry-After_ is obeyed. *header_file* =
	_PATH_ has lines of _Name: value_, which never follow a redirect to another
	server. *ca_file* = _PATH_ replaces the system's certificates. Messages name
	only the server, since the rest of a URL may hold a key, but they can
	quote its answer. A few servers mark the end of an answer only by hanging up.
	If such an answer is cut short, the feed notices only with *json*.

*entity* = _ID_
	The state of a Home Assistant entity with its unit, or its *attribute* =
	_NAME_. The table *[home_assistant]* gives the *url*, a *token_file* and
	perhaps a *ca_file*. A refused token is not tried again until its file changes
	or the feed reloads.

*mqtt* = _TOPIC_
	Each message is a payload. With *availability* = _TOPIC_, there is no reading
	while that topic says _offline_, _0_, _false_, _lost_, _disconnected_ or the
	like, bare or in JSON. If your publisher has another word, name it with
	*offline* = _WORD_.

# SYSTEM VALUES

*cpu_temperature*
	In °C, from a sensor that is named for the CPU or SoC, or else from ACPI's.

*cpu_used*, *memory_used*
	In %. The first covers all cores, since the last read.

*load*
	The load average of one minute.

*disk_used*, *disk_free*
	In % and in bytes, of the file system that holds *path*, by default _/_.

*uptime*
	In days.

*hostname*
	The host name.

*ip_address*, *link*, *download*, *upload*
	The address, _up_ or _down_, and the bytes a second of *interface* = _NAME_.
	The default is the interface of the default route. Conditions see bytes, and
	the glass shows three digits and a prefix.

*wifi_signal*
	In %, from 0 at -100 dBm to 100 at -50 dBm, of *interface* or the first that
	is connected.

*undervoltage*
	On a Raspberry Pi, _yes_ if the supply has dipped since the last read.

# SENSORS

*seglcd-feed --list* prints those that are there. A sensor is _DEVICE_/_CHANNEL_
of hwmon or IIO, or the ID of a 1-Wire thermometer. Where devices share a name,
add the address: *lm75@1-0048/temp1*. A channel also goes by its label, or by its
type if it is the only one of that type (*temp*).

Values come in °C, %, V, A, W, J, rpm, hPa, lx, m, ppm, ppb, µg/m³ or Ω. A raw
IIO value with no scale has no unit. A fault, or a value that cannot be true, is
no reading. A thermometer gives exactly 85 °C after losing power, so that is a
failed read.

# FROM PAYLOAD TO VALUE

These keys apply in this order. Blanks, terminal colours and the quotes of a JSON
string are dropped.

*json* = _PATH_
	Picks a value: *ENERGY.Power[1]*, or a JSON Pointer if it starts with a slash.

*match* = _PATTERN_
	A POSIX extended regular expression, which is tried on each line. It also
	takes \\d, \\s, \\w and \\b, and in brackets \\d, \\- and \\]. The value is its
	first group, or else the whole match. If nothing matches, an icon goes out.

	A plain word, such as *"LB"*, lights an icon when it is found, and leaves a
	field blank when it is not. To light an icon by any other pattern, use a
	condition: *when = "ups ~ LB|RB"*.

*scale* = _NUMBER_, *offset* = _NUMBER_
	Gives value × scale + offset, and drops the source's own unit.

*decimals* = 0 to 15
	How many to show, if the field has room.

*unit* = _TEXT_
	Lights the field's symbol, or is spelled out. It converts nothing: a value
	that comes in another unit is no reading. *""* hides the source's own unit.

*as* = "number" | "text" | "duration" | "countdown" | "graph"
	By default a value is a number if *lcdctl number* would take it. The keys that
	need a number imply *"number"*. A duration is seconds, a number with a unit of
	time, _M:SS_ or _H:MM:SS_. A countdown takes the moment of its end, in ISO 8601
	or as Unix time.

	A graph needs a dot matrix. It draws a column for each read, and a gap for a
	read with no value. It becomes dashes if it has no reading and is not moving:
	when an *mqtt* or *follow* reading has ended, or a read hangs.

# AGE

*every* = _TIME_
	How often to read; by default 5s. A failed read is also tried again after 2 s,
	then 4 s, and so on. For *follow*, that wait grows to a minute.

*timeout* = _TIME_
	How long one read may take. The default is *every* for a command, and the same
	up to 30 s for the web. A file or sensor has no default.

*max_age* = _TIME_
	How long a value holds. The default is three times *every*, or *every* plus
	*timeout* if that is longer. *mqtt* and *follow* have no default.

With no reading, a field shows dashes, and a bar or icon goes dark. A reading
ends after *max_age*. It ends at once if the value is empty, ambiguous (_1,234_),
_nan_, _unavailable_, _unknown_, _null_ or _none_.

After a failed read, or a payload that lacks the value, the last value stays
until *max_age*. Without a *max_age*, an unreadable payload ends the reading at
once, and payloads that lack the value end it after 15 minutes.

# MQTT

The table *[mqtt]* names the broker. The topics are in
_/usr/share/doc/seglcd/docs/home-assistant.md_.

*host* = _NAME_, *port* = _N_
	By default _localhost_, and 1883, or 8883 with TLS.

*username* = _NAME_, *password_file* = _PATH_
	The password is the file's first line. The group _seglcd-feed_ must be able to
	read it.

*tls* = _true_, *ca_file* = _PATH_
	TLS checks the certificate and the host name, against the system's
	authorities or those in *ca_file*. That key implies *tls*.

*topic* = _BASE_
	Where the feed's topics begin; by default _seglcd/HOSTNAME_.

*control* = _true_
	Accept commands and alerts, and publish the status and the states.

*home_assistant* = _true_, *discovery_prefix* = _TOPIC_
	Announce each display as a device, by default below _homeassistant_. It
	implies *control*.

*alert_topic* = _TOPIC_
	Alerts for every display. With *control* it is _seglcd/all/alert_ by default,
	and _""_ turns it off. It also works without *control*.

# LIMITS

- 256 entries with those of pages, 256 named readings, 16 conditions in a list,
  and 256 bytes of label. More is refused.
- A payload of 1 MiB, JSON of 64 levels, and 10 s for a pattern. More is a failed
  read. An MQTT 5 broker drops a message over 4 MiB, and the feed does not learn of it.
- If large payloads come faster than they can be read, the oldest are skipped.
- Text of 4096 bytes. More is no reading.

# SEE ALSO

*seglcd-feed*(8), *seglcd.toml*(5), *lcdctl*(1)
