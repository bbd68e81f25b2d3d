seglcd-feed(8)

; SPDX-License-Identifier: MIT

# NAME

seglcd-feed - show live readings on segment LCDs

# SYNOPSIS

*seglcd-feed* [*--config* _FILE_] [*--user*] [*--check* | *--once* | *--list*]

# DESCRIPTION

*seglcd-feed* reads the sources in *feed.toml*(5), and shows them on the displays
of *seglcdd*(8). A reading that is missing or too old shows as dashes.

It draws on a layer of priority -10. So its readings go when it goes, they cover
what plain *lcdctl*(1) draws on the same target, and *lcdctl --for* covers them.
It follows restarts and reloads of *seglcdd*, and waits for a display that is
not there.

It stays in the foreground. systemd starts it at boot as _seglcd-feed.service_,
and ends it if it hangs for 20 seconds. With an empty config it does nothing.
Each problem is logged once, and so is its end: *journalctl -u seglcd-feed*. A
source that keeps failing and recovering is logged only eight times.

# OPTIONS

*--list*
	Print this machine's *system* and *sensor* sources with their values, as
	entries to paste into the config. If the config has *[home_assistant]*, print
	its entities too.

*--once*
	Read each source once, and print its value or why it has none. Print each
	condition as true, false or unknown. If *seglcdd* is running, also print why a
	glass cannot show an entry, and which entries would show now. Nothing is drawn.
	It waits 5 seconds for a message or a line, and *timeout* for a command or a URL.

*--check*
	Read the config, print any error as _FILE_:_LINE_: _cause_, and exit. No
	source is read.

*--config* _FILE_
	Read _FILE_, which must exist. The service's default file may be missing.

*--user*
	Use the session bus, and _$XDG_CONFIG_HOME/seglcd/feed.toml_ (by default
	under _~/.config_) as the default file.

*--sysexits*
	Exit with 78 if the config is bad. The service uses this to fail once, with
	the cause in *systemctl status seglcd-feed*.

*--version*, *-h*, *--help*
	Print the version or the usage.

# CONFINEMENT

The service and its commands run as the user _seglcd-feed_, in the group
_seglcd_. They may use the network, and read what any user may. They have no
capabilities and cannot gain any, so *sudo* does not work. They see no hardware
in _/dev_, and can write only to a _/tmp_ and _/var/tmp_ of their own.

A source that works with *--once* but not in the service has met one of these
limits. Run *sudo systemctl edit seglcd-feed*, enter the lines that it needs
under a line *[Service]*, and run *sudo systemctl restart seglcd-feed*.

To read files in _/tmp_ or _/var/tmp_ (_/run_ needs no change):

```
PrivateTmp=no
```

To read what only a group may, here _video_:

```
SupplementaryGroups=video
```

To open a device as well, as *vcgencmd* does:

```
PrivateDevices=no
DeviceAllow=
```

To let a command write to a directory that the user may write to:

```
ReadWritePaths=/var/cache/weather
```

To run a program that compiles as it goes, such as *node*:

```
MemoryDenyWriteExecute=no
```

To let a command make any system call, as *nice* needs:

```
SystemCallFilter=
```

To let *ping* open its raw socket:

```
CapabilityBoundingSet=CAP_NET_RAW
AmbientCapabilities=CAP_NET_RAW
SystemCallFilter=capset setuid
```

# SIGNALS

*SIGHUP*
	Read the config again. Entries that did not change keep their readings.
	A followed command starts again if the entries that use it have changed.
	A bad config is logged, and the old one runs on. *systemctl reload
	seglcd-feed* does the same, and fails if the config is refused.

*SIGTERM*, *SIGINT*
	Kill the commands that are running, and exit.

# ENVIRONMENT

*SEGLCD_FEED_ROOT*
	A directory whose _sys_ and _proc_ are read in place of the real ones, for
	*system* and *sensor*.

*SEGLCD_FEED_CONFINED*
	If set, messages point to *CONFINEMENT*. The service sets it.

# FILES

_/etc/seglcd/feed.toml_, _/etc/seglcd/feed.toml.d/_
	The config. The user _seglcd-feed_ must be able to read it.

# EXIT STATUS

*0*
	Stopped by a signal, or *--check* or *--once* found nothing wrong.

*1*
	The config is wrong, the bus went away, or *--once* found an entry that
	would not show.

*2*
	The command line is wrong.

*78*
	The config is wrong, with *--sysexits*.

# SEE ALSO

*feed.toml*(5), *seglcdd*(8), *lcdctl*(1)
