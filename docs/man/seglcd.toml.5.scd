seglcd.toml(5)

; SPDX-License-Identifier: MIT

# NAME

seglcd.toml - the displays that seglcdd drives

# SYNOPSIS

_/etc/seglcd/seglcd.toml_++
_/etc/seglcd/seglcd.toml.d/\*.toml_

# DESCRIPTION

The file is TOML, with one table *[display.*_NAME_*]* for each display. Check
it with *seglcdd --check*, and apply it with *sudo lcdctl reload*.

The files in _seglcd.toml.d_, where *lcdctl setup* writes, are read after the
main file, in the order of their names. A display may be in only one file. A
relative *panel* path starts at the main file's directory.

```
[display.meter]
panel = "pdc-6x1"
gpio = { cs = 17, wr = 27, data = 22 }
text = "HELLO"

[display.radio]
chip = "ht16c21"
panel = "radio.toml"
i2c = { bus = 1 }
vlcd = "internal"
contrast = 12
```

An optional *format = 1* may stand above the first table. A newer format is
refused. So is an unknown key, with the nearest known one as a hint.

Letter case and surrounding spaces do not matter in keys and names, but for
those of *font*, and numbers may be quoted (*"0x38"*).
The file may be UTF-8 or UTF-16, with or without a
byte-order mark, with LF or CRLF line ends. Comments may be in any encoding.

Some things that TOML forbids are taken where they have one meaning: a single
word without quotes (but not for *text*), *True*, 17.0 for 17, an *address*
such as 3e, a blank in a display's name, and an inline table over several lines.

# GLASS AND CHIP

*panel* = _NAME_ | _PATH_
	The glass; see *seglcd-panel*(5). A value that has a slash or ends in
	_.toml_ is a path, relative to this file. Any other is looked up in
	_panels/_ beside this file, and then in the library (*lcdctl panels*).
	NAME.toml is the library's NAME if no such file lies beside this one.
	Without a panel, only raw segments and *lcdctl map* work.

*chip* = _NAME_
	The controller; see *CHIPS*. Required unless the panel names one.

*commons* = 1 to 16
	How many COM pins the glass has, for a display without a panel. The default
	is 4, or 8 on the HT1622. The chip scans the fewest commons that suffice.

*bias* = "1/2" | "1/3" | "1/4" | "1/5"
	Overrides the panel's. The default follows the commons that the chip scans:
	"1/3" up to 4, "1/4" with 8 and "1/5" with 16.

*rotate* = 0 | 180
	180 is for glass that is mounted upside down. Text, numbers, digit positions,
	dot matrices and pictures are then as the viewer sees them. Fields keep
	their names, and raw pairs their pins. A colon stays between its digits. The
	points now stand at the top, so the glass counts as having none.

*font* = { "7" = "a+b+c+f", "Ω" = "a+b+f+g" }
	Up to 256 glyphs of your own, for digits; a dot matrix keeps its font. Each
	key is one character, in which letter case matters, but no blank, point,
	comma or colon. The strokes are named as in *seglcd-panel*(5). A digit that
	cannot draw a glyph exactly uses the built-in one.

# WIRING

A display needs *gpio*, *spi*, *i2c* or *simulate*.

*gpio* = { *cs* = _LINE_, *wr* = _LINE_, *data* = _LINE_ }
	The lines of a 3-wire chip. A _LINE_ is an offset or a name such as
	"GPIO17" or "BCM17". On a Raspberry Pi, offsets are BCM numbers, not pin
	numbers; a line that a display's I2C or SPI bus needs is refused, and one
	that an enabled bus or the UART is using gets a warning.
	Several chips may share both *wr* and *data*, with a *cs* each. The table
	takes three more keys:

	*rd* lets the daemon read the chip's RAM, and so notice a missing chip.

	*irq* turns the chip's IRQ pin into a D-Bus signal.

	*chip* is the GPIO chip, as a label, a number or a path. The default is the
	Raspberry Pi's header, or else the only chip there is.

*spi* = { *bus* = _NUMBER_, *cs* = _NUMBER_ }
	A 3-wire chip on _/dev/spidevBUS.CS_ instead: the chip select to CS, SCLK to
	WR and MOSI to DATA. *cs* is 0, the default, for CE0 and 1 for CE1. *spi = 0*
	and *spi = "/dev/spidev0.0"* are short forms. It takes far less CPU time than
	*gpio*, but cannot read the chip, and is inferred from microcontroller
	drivers. *gpio* may then hold only *irq* and *chip*.

*pulse_us* = 4 to 50
	How long WR stays low and high, in microseconds. The default is 4, which
	is 125 kHz on SPI. Raise it for long or filtered wires.

*i2c* = { *bus* = _BUS_, *address* = _ADDRESS_ }
	_BUS_ is a number, a path such as "/dev/i2c-1", or an adapter's name as
	*i2cdetect -l* prints it. The first words of a name will do if only one
	adapter has them. Spell one bus in one way, or two displays at one address
	go unnoticed. _ADDRESS_ has 7 bits, as *i2cdetect* shows it, and defaults to
	the chip's usual one. *i2c =* _BUS_ is a short form.

*backlight* = _LINE_ | { *line* = _LINE_, *active_low* = true, *chip* = _CHIP_ }
	A GPIO line that switches the backlight. By default it is active high, and
	on the GPIO chip of *gpio*.

*simulate* = true
	Run the chip's driver over a model of the chip, and touch no hardware.
	Wiring, if given, says only which lines exist.

# BEHAVIOUR

*default* = true
	Use this display when a client names none. Otherwise the first that is read
	is the default.

*text* = _TEXT_, *clock* = _FORMAT_
	What the default field shows after a boot; one of the two. _FORMAT_ is that
	of *strftime*(3), such as "%H:%M". One without a % gets a warning.

*contrast* = 0 to 15
	15, the default, is the full voltage. Only for an HT16C2x whose *vlcd* is
	"internal" or "monitor". A contrast set by *lcdctl* is saved, and holds
	until this value changes. Contrast and backlight reach the disk at most once
	a minute, and at exit.

*scroll_ms* = 10 to 60000
	The time of one step of scrolling text, unless the client gives another. The
	default is 300.

*blink_unset_clock* = true | false
	Whether a clock blinks while a time service is on but has not synchronised,
	and neither a person nor an RTC has set the time. The default is true.

*refresh_ms* = 0 to 86400000
	How often to send set-up and RAM again, which repairs the glass after
	interference. The default is 1000; 0 is never.

*on_exit* = "off" | "keep"
	Whether the display goes dark when the daemon stops, which is the default,
	or keeps showing its base content. A clock, and scrolling text that has
	digits, are then left as dashes.

# CHIPS

Other accepted names are in brackets. A chip refuses the keys of another.

## ht1621, tm1621, ht1622, vk0192

3-wire. [ht1621b, vk1621, vk1621b, cs1621, tm1621b, vk1622]

*oscillator* = "internal" | "external" | "crystal"
	The default is "internal". A clock that is not fitted stops the chip. The
	HT1622 and VK0192 take no crystal.

*timebase_hz* = 0 | 1 | 2 | 4 | 8 | 16 | 32 | 64 | 128
	Pulse the IRQ pin at this rate. The default is 0, off.

*watchdog_ms* = 0 | 31 | 62 | 125 | 250 | 500 | 1000 | 2000 | 4000
	Run the chip's watchdog and feed it, so that IRQ goes low when the host has
	hung. The default is 0, off. It shares the pin with the time base, so only
	one of the two may be on. The shortest periods can run out on a healthy host
	that is busy, or whose bus has other chips or a long *pulse_us*.

## ht16c21, ht16c22, ht16c23, ht16c24

I2C, at 0x38, 0x3f, 0x3e and 0x3d in that order. [ht16c21a to ht16c24a,
ht16c24ag, vk2c21 to vk2c24]

*vlcd* = _WIRING_
	The last SEG of these chips shares its pin with VLCD, and the board decides
	which it is. *A wrong value can drive a waveform into the supply*, so real
	hardware requires the key, unless the panel gives it or uses that SEG. On
	an HT16C22 or HT16C23 the SEG may depend on the package, so using it is
	not enough. An HT16C24A in LQFP has a VLCD pin of its own, which needs a
	supply, and takes "internal".

	"internal": the pin is a SEG; *contrast* works.

	"monitor": the pin puts VLCD out to be measured; *contrast* works.

	"resistor": a resistor from the pin to VDD sets the contrast.

	"tied": the shared pin is tied to VDD.

	"fixed": the pin is a SEG, and the glass gets the full VDD.

*frame_hz* = 80 | 160
	The default is 80.

*standby* = false
	Keep the oscillator running while the display is off.

## ht9b92, bu9792, bu9796, bl55072, vkl060

I2C, at 0x3e. [bl55072a]

*frame_hz* = 80 | 71 | 64 | 53
	The default is 80.

*waveform* = "a" | "b"
	The default is "a".

*current* = "lowest" | "low" | "normal" | "high"
	0.5, 0.67, 1 or 1.8 times the bias current. The default is "normal". "high"
	needs 3 V or more between VDD and VLCD.

*oscillator* = "internal" | "external"
	The default is "internal".

*full_writes* = true
	Send the whole RAM on every change, as Holtek recommends, and not only what
	differs.

## pcf8576, pcf85176, pcf8562, bl55028

I2C, at 0x38 (the default) or 0x39; the BL55028 at 0x3e. They have no keys of
their own.

# LIMITS

The first four hold for panel files too.

- A file: 1 MiB.
- Values in a file: 20000.
- Nesting: 16 levels.
- A name: 64 bytes, with no + or control character.
- Displays: 128.
- *text* and *clock*: 4096 bytes.

# SEE ALSO

*lcdctl*(1), *seglcd-panel*(5), *seglcdd*(8)
