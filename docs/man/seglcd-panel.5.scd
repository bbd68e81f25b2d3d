seglcd-panel(5)

; SPDX-License-Identifier: MIT

# NAME

seglcd-panel - the description of a segment LCD's glass

# SYNOPSIS

_/etc/seglcd/panels/NAME.toml_++
_/usr/share/seglcd/panels/NAME.toml_

# DESCRIPTION

A panel file says what each pair of a SEG and a COM pin lights. It is the pin
table of the glass's datasheet, typed in as TOML. Without a datasheet,
*lcdctl map* writes the file from your answers. _template.toml_ in the library
shows every key, and *seglcdd --check* checks the panels that the config uses.

```
format = 1
description = "Two digits and a battery gauge"
chip = "ht1621"

[pins] # COM0  COM1  COM2  COM3
SEG0 = ["1f", "1g", "1e", "1d"]
SEG1 = ["1a", "1b", "1c", "1dp"]
SEG2 = ["2f", "2g", "2e", "2d"]
SEG3 = ["2a", "2b", "2c", ""]
SEG8 = ["battery1", "battery2", "sign", "bell"]

[[field]]
name = "reading"
digits = [1, 2]
minus = "sign"

[[bar]]
name = "battery"
steps = ["battery1", "battery2"]
```

The file may use the same encodings and spellings as *seglcd.toml*(5). Letter
case matters only in a unit.

# TOP-LEVEL KEYS

All are optional, and belong above the first table.

*format* = 1
	The version of this format. A newer one is refused.

*description* = _TEXT_
	Shown by *lcdctl panels*.

*commons* = 1 to 16
	How many COM pins the glass has. The default is 4, for "1/4 duty".

*chip*, *bias*, *vlcd*
	Defaults for the keys of the same name in *seglcd.toml*(5). Give *chip* and
	*vlcd* only for glass that comes on a board with its controller.

# PINS

*[pins]* has a row *SEG*_n_ for each wired SEG pin, numbered as in the
controller's datasheet. A row has exactly one string for each common, COM0
first. For a pair that lights nothing, write "", "--", "/" or "\_\_".

A name that starts with a number is a part of that digit. Digits count from 1,
left to right, top row first. *dp* and *colon* stand to the right of their
digit.

```
seven strokes         starburst
   --a--              -a1- -a2-
  f     b            f  h i j  b
   --g--   colon      -g1- -g2-
  e     c            e  m l k  c
   --d--   dp         -d1- -d2-
```

On a starburst digit, *1a* is short for *1a1+1a2*, and likewise *d* and *g*. A
digit may lack some strokes. It then shows only the characters that do not need
them. *seglcdd --check* warns of an unusual set of strokes.

The vendors' spelling *DP1* means *1dp*, unless there is no digit 1 or that
digit already has a *dp*. If *minus*, *units* or *steps* refers to *DP1*, "--",
"/" or "\_\_", that name is an icon.

Any other name is an icon. *seglcdd --check* warns of icon names that look like
part of a digit, such as *P1* and *COL*.

A plus sign joins names that share a pair. The pair is lit when any of them is
on. A name that appears on several pairs lights them all. For example:

"1b+1c"
	A half digit, which can show only a 1.

"2dp+2colon", and "2colon" on another pair
	A colon whose lower dot is the point.

"celsius+fahrenheit", and each of the two on a pair of its own
	Two symbols with a piece in common.

# FIELDS

Each *[[field]]* shows one text, number or clock. The first field is the
default. If the file has no fields, all digits form the field _main_.

*name* = _NAME_
	Required. It must differ from every other field, bar and icon, and must not
	start with a digit.

*digits* = [1, 2, ...]
	The digits, left to right. A digit belongs to one field at most.

*minus* = _ICON_
	An icon that serves as this field's minus sign, and so saves a digit.

*units* = { "°C" = "celsius", "kW" = "kilo+watt" }
	The icons that form each unit symbol on the glass. A number with that unit
	lights those icons, and switches off the field's other symbols. If °C or °F
	has no symbol and does not fit on the digits, the symbol for "°" is lit.

*degree_after* = _DIGIT_
	If the symbol for "°" stands between two digits, the digit to its left. The
	C of 20.0°C then goes on the next digit.

*columns* = "SEG12..SEG71", *rows* = "COM0..COM15"
	A dot matrix has these keys in place of *digits*. Its pairs must not be in
	*[pins]*. A descending range, such as "SEG71..SEG12", mirrors the matrix.
	Text needs seven rows or more.

*row* = 0 to 999
	*lcdctl show*, *watch* and *snapshot* draw fields with the same *row* side
	by side.

# BARS

Each *[[bar]]* shows a level from 0 to 1, by lighting the first
round(level × steps) of its steps.

*name* = _NAME_
	Required.

*steps* = ["battery1", "battery2", ...]
	Required. Icons or parts of digits, in the order in which they light.

# LIMITS

The limits of *seglcd.toml*(5) apply, and also these:

- Pins: SEG0 to SEG71 and COM0 to COM15, as far as the chip has them.
- Digits: numbered 1 to 999.
- Names on one pair: 16.
- Units of one field: 64, each of at most 32 bytes.
- The description: 1024 bytes.

# SEE ALSO

*lcdctl*(1), *seglcd.toml*(5), *seglcdd*(8)
