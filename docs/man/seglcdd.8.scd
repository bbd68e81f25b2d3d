seglcdd(8)

; SPDX-License-Identifier: MIT

# NAME

seglcdd - D-Bus service for segment LCDs

# SYNOPSIS

*seglcdd* [*--config* _FILE_] [*--user*] [*--check*] [*--sysexits*]

# DESCRIPTION

*seglcdd* drives the displays listed in *seglcd.toml*(5) and offers them on the
system bus as _org.seglcd1_. *lcdctl*(1) is its command line.

It holds what each display should show, and keeps the hardware in line with
that. A display that is missing or fails goes offline, is tried again at least
every 2 seconds, and returns with its content and settings.

It stays in the foreground, and takes its bus name once each display has had a
first try, within 2 seconds. systemd runs it as _seglcd.service_, at boot or at
the first call.

# OPTIONS

*--config* _FILE_
	Read _FILE_, which must exist, and then the directory _FILE_.d. The default
	file may be missing.

*--user*
	Use the session bus, and _$XDG_CONFIG_HOME/seglcd/seglcd.toml_ (by default
	under _~/.config_) as the default file.

*--check*
	Read the config and its panels, print any warning or error as
	_FILE_:_LINE_: _cause_, and exit. No hardware is touched.

*--sysexits*
	Exit with 78 if the config is bad. The service uses this to fail once, with
	the cause in *systemctl status seglcd*, and to restart after all else.

*--version*, *-h*, *--help*
	Print the version or the usage.

# ACCESS

The bus enforces the first two rules, and the daemon the last.

- Anyone may read properties, find displays and receive signals.
- Root and the groups _seglcd_, _gpio_ and _i2c_ may draw and change settings.
- Only root and the daemon's own user may reload the config, probe buses, or
  drive a display that is in no config file.

The service runs as the user _seglcd_, with no capabilities and no network. The
only hardware it can open is I2C, SPI and GPIO, through the groups of those
names. It cannot see _/home_, _/root_ or _/tmp_, so keep panel files in _/etc/seglcd_,
readable by all.

# SIGNALS

*SIGHUP*
	Read the config again. Displays that did not change are not disturbed. A
	bad config is logged, and the old one runs on. *lcdctl reload* and
	*systemctl reload seglcd* do the same, and fail if the config is refused.

*SIGTERM*, *SIGINT*
	Apply each display's *on_exit*, save, and exit.

# ENVIRONMENT

*STATE_DIRECTORY*
	Where settings such as contrast are saved, at most once a minute and at
	exit.

*RUNTIME_DIRECTORY*
	Where base content, power, blinking and the newest settings are saved. They
	survive a restart but not a reboot, and cost an SD card nothing. Layers are
	never saved. Nothing is saved for a variable that is unset.

*SEGLCD_WRITE_TIMEOUT*
	How long a call waits for its change to reach the chip before it returns
	anyway. The default is _250ms_.

*JOURNAL_STREAM*
	If it describes standard error, messages go to the journal with their
	priorities (*journalctl -u seglcd*). Otherwise they go to standard error.

*NOTIFY_SOCKET*, *WATCHDOG_USEC*
	Readiness and the watchdog; see *sd_notify*(3).

*DBUS_SYSTEM_BUS_ADDRESS*
	The address of the system bus, if it is not the usual one.

# FILES

_/etc/seglcd/seglcd.toml_, _/etc/seglcd/seglcd.toml.d_
	The config.

_/etc/seglcd/panels_, _/usr/share/seglcd/panels_
	Your own panel files, and the library.

_/var/lib/seglcd_, _/run/seglcd_
	The state and runtime directories of the service.

_/usr/share/dbus-1/interfaces/org.seglcd1.\*.xml_
	The D-Bus interface.

# LIMITS

A call that goes past one of these is refused, and changes nothing. The limits
of files are in *seglcd.toml*(5).

- Text: 4096 bytes.
- Layers: 32 for each client, and 128 on each display.
- A layer's name: 255 bytes.
- A scrolling step, or a tone: 60 seconds.

# EXIT STATUS

*0*
	Stopped by a signal, or *--check* found no error.

*1*
	The config is wrong, the bus name cannot be taken, or the bus went away.

*2*
	The command line is wrong.

*78*
	The config is wrong, with *--sysexits*. After any other failure systemd
	starts the service again in 2 seconds.

# SEE ALSO

*lcdctl*(1), *seglcd.toml*(5), *seglcd-panel*(5), *seglcd-feed*(8)
