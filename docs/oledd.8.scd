oledd(8)

# NAME

oledd - drive a small OLED panel, and let programs share it

# SYNOPSIS

*oledd* [*--config* _file_] [*--socket* _path_] [*--set* _section_._key_=_value_]...

*oledd* *--setup* | *--products* | *--probe* [_bus_] | *--check* | *--power-off*

# DESCRIPTION

*oledd* owns one panel. It powers it up and down as the datasheet asks, sends its
registers and picture again at intervals, and brings it back after a fault. It
shows the status pages until a client draws, with *oledctl*(1) or by
*oledd-protocol*(7). It runs in the foreground and logs to standard error.

It starts and takes drawings even with no panel or no bus; *oledctl status* then
says why. It refuses to start if another *oledd* has its socket, or its bus and
address.

# OPTIONS

*-c*, *--config* _file_
	See *oledd.conf*(5). The default is _/etc/oledd/oledd.conf_, which need not
	exist.

*-s*, *--socket* _path_
	The default is the variable *OLEDD_SOCKET*, or _/run/oledd/oledd.sock_. A
	socket passed by systemd comes before all of these. One that *oledd* makes
	has mode 0660, and the group _oled_ if it may give it that.

*--panel* _name_
	Uses _/etc/oledd/name.conf_ and _/run/oledd/name.sock_.

*--set* _section_._key_=_value_
	Overrides the configuration.

*--check*
	Prints the merged configuration, and warns of broken pages, doubtful rules and
	misspelt names. It touches no hardware.

*--setup*, with *--yes* and *--product* _name_
	Finds the panel, checks its picture with you, and starts the service. See
	*oledd-setup*(8).

*--products*
	Lists the HATs, cases and modules that are known by name.

*--probe* [_bus_]
	Looks at 0x3c and 0x3d on I2C, guesses the chip, lists spidev nodes and GPIO
	chips, and prints lines to configure. It sends the control byte 00, and no
	command or data. It skips the buses of monitors, cameras, graphics cards and
	the machine's own chips; on a machine with no device tree, that is all but USB
	bridges and software adapters. Given a _bus_, by path, number or name, it looks
	at that one alone, whatever it is for.

*--power-off*
	Runs the power-down sequence, as after a crash.

*--preview* _size_ _page_
	What *oledctl preview* starts. It is not for use by hand.

*-h*, *--help*, *-V*, *--version*
	Shows help or the version.

# SIGNALS

*SIGTERM*, *SIGINT*, *SIGQUIT*
	Answers the requests under way, saves the state and powers the panel down.

*SIGHUP*
	Reads the configuration, fonts and pages again. After a mistake it logs why
	and keeps the running configuration. The panel is restarted only if its
	model, wiring or registers have changed.

# PAGES

*pages* in *oledd.conf*(5) chooses the status pages. These are built in:

[[ _overview_
:[ The name, time and address, with processor, memory and temperature
|  _network_
:  The link or Wi-Fi network, further addresses such as a VPN's, and traffic
|  _storage_
:  How full each of the *mounts* is
|  _cpu_
:  Use of the processor, with a graph
|  _sensors_
:  Every temperature and fan
|  _power_
:  The battery. It is passed over on a machine that has none
|  _clock_
:  The time and date

The page _name_ is the file _pages/name.page_ or _pages/name.json_ beside the
configuration file, or else in _/etc/oledd_, or else the built-in one. In one
folder a _.page_ hides a _.json_. Either may be in any encoding that the
configuration may have. A page that cannot be used is named in the log and skipped.

A _.page_ holds the lines of *oledd-page*(5), and suits any panel. To change a
built-in one, copy it from _/usr/share/oledd/pages_ to _/etc/oledd/pages_, and
reload.

A _.json_, of up to 8 MiB, holds a *draw* or *page* request of
*oledd-protocol*(7), or just a list of items. A draw needs no _cmd_. The screen,
priority and ttl are ignored. Where you place items by hand, leave two columns and
a row free at each edge for the *shift*. *oledctl --print* makes such a file:

```
oledctl --print image logo.png >/etc/oledd/pages/logo.json
```

# BUTTONS

*oledd.conf*(5) says what each gesture does. A press or a double that wakes a
dimmed or sleeping panel does nothing else, but a hold still counts. No button
undoes *oledctl power sleep* or *off*. A line that cannot be used is only a
warning, and one with no interrupt is polled 50 times a second. A button that is
down at start or at a reload counts only once it has been let go.

_next_ and _previous_ also reach the status pages that a client's normal screen
covers, each for one dwell.

While a hold that runs a command builds up, a countdown covers everything, with
the command's first word or two. Letting go cancels it.

During a question from *oledctl ask*, buttons do none of their actions, and a
press that began then never runs a command. Holding any button for a second
chooses, and a press moves the mark on. Beside a button that moves it, the others
keep their sense:

[[ *Its press is*
:[ *In a question it*
|  previous, dimmer
:  Moves the mark back
|  sleep, show
:  Chooses
|  dismiss
:  Ends the question unanswered

# SAVED STATE

Clients' screens and values are saved in the socket's path plus _.state_, which
under _/run_ is in memory. They return after a restart or a crash, and their time
runs on meanwhile. The file is replaced whole, before the reply to a change goes
out unless that takes over 20 ms. Saving takes at most a twentieth of the time, so
a crash in a flood of changes loses the last of them.

What a client asks to *keep* is in _$STATE_DIRECTORY/panel.kept_ instead, and
outlasts a reboot. The units set that variable to _/var/lib/oledd_; without it,
nothing can be kept. _panel_ is the name given to *--panel*, or else the socket's,
such as _oledd_. The file is written only when its contents change, and a power
cut at any moment leaves the old one or the new. A kept brightness prevails over
the configured one, until a reload changes that.

A save that fails, as on a full disk, stands as a warning in *oledctl status*. It
is tried again after a second, and in time less often, down to once a minute.

A large state is restored while clients are served, and what they change meanwhile
prevails. Only requests that depend on what was saved, such as *list*, *remove* or
an appending *draw*, wait for the end.

## Format

Each line of both files is a JSON object. The first has _format_ (2), and in
_.state_ the moment of saving: _boot_, _uptime_ and _time_. The others are:

- a _value_, with _number_ or _text_, _history_ and _left_ (seconds);
- a _screen_, with _priority_, _ttl_, _left_ and _turn_ (it is in front of its
  class);
- an item of the screen before it, as in the protocol;
- a _brightness_, or _invert_;
- _end_, as the last. Format 1 has none.

A value or screen that is marked _kept_ has its contents in the other file.

Later releases read every earlier format. A file that is damaged, cut short or of
a later format is set aside after restoring what can be read of it, and *oledctl
status* says so until the next start. It becomes _.state.bad_, or _.kept.1_ or the
next number that is free.

# EXIT STATUS

[[ 0
:[ Done
|  1
:  Failed; for *--probe*, no panel answered
|  2
:  Wrong usage
|  78
:  Bad configuration

# SEE ALSO

*oledctl*(1), *oledd.conf*(5), *oledd-agent*(8), *oledd-metrics*(7),
*oledd-page*(5), *oledd-protocol*(7), and _hardware.md_ and _service.md_ in
_/usr/share/doc/oledd_
