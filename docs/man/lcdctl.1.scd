lcdctl(1)

; SPDX-License-Identifier: MIT

# NAME

lcdctl - draw on segment LCDs

# SYNOPSIS

*lcdctl* [_OPTION_...] [_VERB_ [_ARGUMENT_...]]

# DESCRIPTION

*lcdctl* talks to *seglcdd*(8). With no verb it runs *status*. What it draws
stays after it exits. Success is silent; warnings and errors go to standard
error. A drawing that cannot be seen gets a warning with the reason: a layer
covers it, or the display is off or offline.

Anyone may read. Drawing and settings need root or one of the groups _seglcd_,
_gpio_ and _i2c_.

A word is an option only if a letter follows its dashes, so *-5* and *--:--*
are values, as are *-inf* and *-nan*. *--* ends the options, which may stand
before or after the verb.

A _DURATION_ is written as in *systemd.time*(7), such as *500ms*, *3sec*,
*1m30s* or *"2min 5s"*, from 1ms to 49d. A bare number is seconds.

# OPTIONS

*-d*, *--display* _DISPLAY_
	Use this display, not the default one.

*-H*, *--host* [_USER_@]_HOST_[:_PORT_]
	Reach another machine over *ssh*(1), as *systemctl -H* does. _USER_ needs
	the right to draw there.

*--system*, *--user*
	Use the system bus, which is the default, or the session bus, where
	*seglcdd --user* runs.

*-j*, *--json*[=short|pretty|off]
	Print reports as JSON: on one line, or indented. By default *show* and
	*watch* print one line, and the others indent.

*-q*, *--quiet*
	Print no warnings.

*--no-legend*
	Print tables without their headers.

*--no-pager*
	Accepted as by *systemctl*(1). No pager is ever used.

*-h*, *--help*, *help* [_VERB_]
	Print the usage, or explain a verb, with an example.

*--version*
	Print the version.

# DRAWING

Text that does not fit scrolls, and a number that does not fit becomes dashes.

*text* [*-f* _FIELD_] [*--align* _A_] [*--scroll* _DURATION_] _TEXT_... | -
	Show UTF-8 text, by default left-aligned. Several words are joined with
	spaces. Points, commas and colons light the marks between digits. For *-*,
	see *STREAMS*.

*number* [*-f* _FIELD_] [*--align* _A_] [*--decimals* _N_] [*--unit* _UNIT_] [*--pad* _N_] _VALUE_ | -
	Show a number, by default right-aligned, rounded half away from zero.
	*21,5* and *+3* are accepted in any locale; *1,234* is refused as
	ambiguous. For *-*, see *STREAMS*.

	_VALUE_ may end in a unit, with or without a space: one that the field has
	a symbol for, or a common one such as °C, %, V or kWh. Letter case matters.
	The unit lights its symbol, or else is spelled if there is room. It never
	costs the number a decimal.

	*unavailable*, *unknown*, *null*, *none* (in any case) and an empty _VALUE_
	mean that there is no reading, also before a unit. They show dashes, and
	*lcdctl* exits with 1 at once. *nan* and *inf* show dashes too, and exit
	with 0. Any other word is refused, and changes nothing.

*clock* [*-f* _FIELD_] [*--align* _A_] [*--scroll* _DURATION_] [_FORMAT_]
	Show the local time, which the daemon keeps up to date. _FORMAT_ is that of
	*strftime*(3), by default %H:%M. One without a %, or one that will always
	scroll, gets a warning.

*timer* [*-f* _FIELD_] [*--align* _A_] [_DURATION_]
	Count down from _DURATION_ and stay at 0:00, or without it count up from
	zero. The daemon keeps the count.

*image* [*-f* _FIELD_] _FILE_|-
	Draw a plain or raw PBM image on a dot matrix, from the top left. Black is
	lit. The image must fit the field, and the file must not exceed 1 MiB.

*icon* _NAME_ on|off
	Switch an icon, or a single element such as *3dp*.

*bar* _NAME_ _LEVEL_
	Fill a bar. _LEVEL_ is from 0 to 1, or a percentage such as 75%. A word
	for no reading, or *nan*, is refused and empties the bar.

*segment* _SEG_ _COM_ on|off
	Switch one pair of pins. This needs no panel.

*blink* [_TARGET_] off|0.5|1|2
	Blink the whole glass at this many hertz, or only _TARGET_: a field, icon,
	bar, element, digit (*3*) or digits (*1-2*). *colon* is the colon of a
	glass that has just one. A target blinks until it is stopped by name, or
	cleared.

*clear* [_TARGET_ | *--all*]
	Clear _TARGET_, or everything that was drawn without *--for* or
	*--priority*. *--all* also ends what you drew with them; root ends
	everybody's.

## Options of the drawing verbs

*-f*, *--field* _FIELD_
	Draw in this field, not in the panel's first.

*--align* left|right|center
	Where the content stands if it is shorter than the field.

*--label* _TEXT_
	Show _TEXT_ before the text, number, clock or timer, if both fit.

*--size* 1|2
	The size of the characters on a dot matrix.

*--scroll* _DURATION_
	The time of each step of scrolling, from 10ms to 60s. The default is the
	display's *scroll_ms*.

*--decimals* _N_
	The most decimals to show; -1 is as many as the value has. The default is
	as many as were typed, so 37.10 keeps its zero.

*--unit* _UNIT_
	The number's unit. A value that ends in another one is refused.

*--pad* _N_
	Fill with zeros up to _N_ digits before the point, as far as there is room.

*--for* _DURATION_
	Draw over the content, which returns after _DURATION_. Repeating the
	command, or a new line of input, starts the time again. So a reading that
	is not renewed disappears. Text that takes longer to scroll by gets a
	warning.

*--priority* _N_
	Draw over the content and over anything of lower priority; *--for* alone
	has priority 0. Among equals the latest wins. Without *--for*, *lcdctl*
	stays until it is interrupted or, with *-*, until its input ends. The
	drawing goes with it, and is drawn again if the daemon restarts meanwhile.

*clear* takes neither of the last two.

# STREAMS

With *-*, *text* and *number* follow standard input until it ends.

- The newest complete line is drawn. Lines that a newer one has overtaken are
  skipped, so a fast producer does not make the glass lag.
- A line that cannot be shown gives dashes and a warning, and the stream goes
  on.
- A line ends in a line feed, a carriage return or both. Terminal colours are
  dropped.
- A last line needs no line feed. After a read error it is dropped, and
  *lcdctl* exits with 1.
- When the daemon or the display returns, the newest value is drawn unless the
  daemon had saved it; with *--for*, only for the time that it had left. If the
  input ends while a value is waiting for that, *lcdctl* exits with 1.

Many programs buffer their output when it is a pipe, so that readings arrive
minutes late. Use *sed -u*, *grep --line-buffered*, *jq --unbuffered* or
*python3 -u*, or run the program under *stdbuf -oL*.

# SETTINGS AND COMMANDS

A verb that the chip cannot do is refused with the reason. *status* lists what
it can do.

*power* on|off
	A display that is off keeps its content, and accepts more.

*contrast* [0-15]
	Print or set the contrast. The value survives a reboot.

*backlight* on|off
	Switch the line that the config names as *backlight*.

*tone* 2000|4000 [_MS_]
	Sound the HT1621's buzzer, by default for 200 ms, and for 60000 at most.

*pixels* on|off|normal
	Force all pixels on or off, on the HT9B92 and its kin.

*test* [*--step* _DURATION_]
	Light everything, then each digit, then each icon, printing their names,
	and return to the content. Without a panel, light each SEG in turn. A step
	takes 600ms by default.

*reset*
	Set the chip up from scratch, and send the content again.

*reload*
	Apply a changed *seglcd.toml*(5), print its warnings, and name the displays
	that are offline. A bad config is refused, and the old one runs on. Only for
	root.

# REPORTS

*list*
	List the displays.

*status* [_DISPLAY_]
	Describe the display: its state and, if it is offline, the cause and the
	cure; its wiring and settings; each field's content, with the whole of a
	scrolling text; what is lit and what blinks, and why a clock does; each
	layer's name, owner, priority and time left, the top one first; and the
	units, bars and icons of the glass.

	In JSON, *text* has each field as placed, and *content* as it was given,
	with its unit. *icons* lists all icons and *lit_icons* those that are lit.
	*layers* is a count and *layer_details* a list, in which *left_ms* is null
	without a timeout.

*show* [_DISPLAY_]
	Draw the glass in the terminal.

*watch* [_DISPLAY_]
	Draw the glass again whenever it changes, until interrupted.

*snapshot* _FILE_ | -
	Draw the glass as SVG, in a file or on standard output.

*panels*
	List the panel library. This needs no daemon.

*names* displays|fields|icons|bars|targets|units
	Print one name a line, for scripts and shell completion. The targets are
	the icons, fields, bars, points and colons.

# SETTING UP

*detect*
	List the buses, and the supported chips that each answering I2C address may
	be. It sends no data, and skips addresses that a kernel driver or a display
	has. Only for root.

*setup* [*--name* _NAME_] [*--panel* _PANEL_] [*--chip* _CHIP_] [*--vlcd* _WIRING_] [*--gpio* _CS_,_WR_,_DATA_ | *--spi* _BUS_._CS_ | *--i2c* _BUS_]
	Add a display, asking for what the options and the hardware leave open.
	With a panel and its wiring, it asks only for a *vlcd* that the panel does
	not settle, and for the I2C address if several answer. _PANEL_ is a library
	name, or a file to copy. It refuses a GPIO line that an enabled bus uses.
	Only for root.

	Beside the daemon's config it writes _seglcd.toml.d/NAME.toml_ and any new
	panel file. If the feed has no entries, or has those that *setup* wrote for
	this display, it also writes _feed.toml.d/NAME.toml_ and reloads the feed. A
	failure of that reload is only reported.

	_NAME_ is _lcd_, _lcd2_ and so on by default. A display that *setup* wrote
	is replaced if you give its name, or its wiring and no name. That does not
	happen once you have changed its file.

	If it is stopped or its input ends, it exits with 1 and leaves the config
	as it was. The same command goes on from the answers in _setup.progress_.

*map* *-o*|*--output* _FILE_ [*--force*]
	Light parts of an unknown glass, ask what you see, and write a
	*seglcd-panel*(5) file. A display with *rotate* is refused, since the file
	describes the glass the right way up. A library panel that matches the
	answers is offered.

# ENVIRONMENT

*NO_COLOR*
	If set, *show* and *watch* use no colour.

*COLUMNS*
	The width that *show* and *watch* keep within, if it is less than the
	terminal's.

*DBUS_SYSTEM_BUS_ADDRESS*
	The address of the system bus, if it is not the usual one.

# LIMITS

A text or a line of input may have 4096 bytes. Each target and priority drawn
on with *--for* or *--priority* takes one of the user's 32 layers.

# EXIT STATUS

*0*
	Done. Drawing on an offline display also counts, with a warning: it shows
	when the display returns.

*1*
	Refused or failed, or *number* was given no reading.

*2*
	The command line is wrong.

*3*
	*status* found the display offline.

# EXAMPLES

```
lcdctl text HELLO
lcdctl number --decimals 1 21.46°C
lcdctl number --pad 3 -7
lcdctl text --for 3s --priority 10 ALArM
mosquitto_sub -t kitchen/celsius | lcdctl number --for 5m -
lcdctl -H pi@shed clock
```

# SEE ALSO

*seglcd.toml*(5), *seglcd-panel*(5), *seglcdd*(8)
