oledd(8)

# NAME

oledd - drive a small OLED panel, and let programs share it

# SYNOPSIS

*oledd* [*--config* _file_] [*--socket* _path_] [*--set* _section_._key_=_value_]...

*oledd* *--setup* | *--products* | *--probe* [_bus_] | *--check* | *--power-off*

# DESCRIPTION

*oledd* drives one OLED panel. It shows status pages, such as the machine's
address and free disk space. Other programs, called clients, can draw on the
panel too. They use *oledctl*(1) or *oledd-protocol*(7).

Usually systemd runs *oledd* for you. You need only these commands:

```
sudo oledd --setup           # find the panel and start the service
oledd --check                # test the configuration after a change
sudo systemctl reload oledd  # apply the change
oledctl status               # see whether anything is wrong
```

*oledd* switches the panel on and off as the datasheet requires. It regularly
sends the chip's registers and the picture again. After a fault, it brings the
panel back. It runs in the foreground, and logs to standard error.

If the panel or the bus is missing, *oledd* still starts and accepts drawings.
*oledctl status* then says what is wrong. *oledd* refuses to start if another
*oledd* uses the same socket, or the same bus and address.

# OPTIONS

*--setup* [_bus_] [*--yes*] [*--product* _name_]
	Finds the panel, checks the picture with you, and starts the service. See
	*oledd-setup*(8).

*--products*
	Lists the HATs, cases and modules that *oledd* knows by name.

*--check*
	Prints the configuration that results from all files and options. It warns
	about broken pages, unclear alert rules and misspelt names. It does not touch
	the hardware.

*--check --strict*
	The same, but exits with 78 if there is any warning.

*--check --drop-in* _file_ [*--as* _name_]
	Checks a drop-in before you install it:

	```
	oledd --check --strict --drop-in /tmp/new --as 50-rack.conf
	```

	This reads _/tmp/new_ as if it were _/etc/oledd/oledd.conf.d/50-rack.conf_,
	instead of an installed file of that name. Without *--as*, the file keeps its
	own name. If that is not a name such as _50-rack.conf_, the file is read last.
	Its owner and mode are not checked.

*-c*, *--config* _file_
	The configuration file; see *oledd.conf*(5). The default is
	_/etc/oledd/oledd.conf_. The default file does not have to exist.

*--set* _section_._key_=_value_
	Overrides one setting, for example *--set panel.rotate=180*.

*-s*, *--socket* _path_
	The socket for clients. The default is the variable *OLEDD_SOCKET*, or else
	_/run/oledd/oledd.sock_. If systemd passes a socket, *oledd* always uses that
	one.

	If *oledd* creates the socket itself, the mode is 0660. The group is _oled_,
	if *oledd* has permission to set that group.

*--panel* _name_
	For a machine with several panels. For example, *--panel front* uses
	_/etc/oledd/front.conf_ and _/run/oledd/front.sock_.

*--probe* [_bus_]
	Looks for a panel at the I2C addresses 0x3c and 0x3d, and guesses its chip.
	It prints lines that you can put in the configuration. It also lists the
	spidev devices and the GPIO chips. It never sends a command or pixels.

	The probe reads each address first. It sends the control byte 00 only where
	that cannot switch a relay board. It reports a device that may not be a panel,
	but does not count it as one; see *oledd-setup*(8).

	The probe skips the buses of monitors, cameras, graphics cards and the
	machine's own chips. On a machine with no device tree, such as a PC, it looks
	only at USB bridges and software adapters.

	To look at one bus only, give its path, number or name, as in *--probe 1*.
	That bus is never skipped, whatever it is used for.

*--power-off*
	Switches the panel off in the correct order. Use it after a crash, for example.

*--preview* _size_ _page_
	Used by *oledctl preview*. Do not use it yourself.

*-h*, *--help*, *-V*, *--version*
	Shows the help or the version.

# PAGES

The setting *pages* in *oledd.conf*(5) chooses the status pages. These pages are
built in:

[[ _overview_
:< Name, time, address, CPU, memory and temperature
|  _network_
:  The Wi-Fi network, the address of each interface and VPN, and traffic
|  _storage_
:  How full each file system in *mounts* is, and the progress of a RAID rebuild
|  _cpu_
:  CPU use, with a graph
|  _sensors_
:  Every temperature and fan
|  _power_
:  The battery. Skipped if there is no battery
|  _clock_
:  The time and date

At 128x32, _overview_ leaves out the time. On smaller panels it shows only the
address, and the name if that fits. _network_ shows every address on every panel, and
takes more sheets if it needs them.

If the *interface* that you set has no address but another interface has one,
_overview_ shows that address, and _network_ says "Main link down".

To change a built-in page, copy it, edit the copy, and reload:

```
sudo cp /usr/share/oledd/pages/clock.page /etc/oledd/pages/
sudoedit /etc/oledd/pages/clock.page
sudo systemctl reload oledd
```

For a page called _name_, *oledd* takes the first of these that exists:

. _pages/name.page_ or _pages/name.json_ in the configuration file's folder
. The same files in _/etc/oledd_
. The built-in page of that name

If a folder has both files, *oledd* uses the _.page_ file. Page files may use the
same encodings as the configuration file. If a page cannot be used, *oledd* logs
its name and skips it.

A _.page_ file works on a panel of any size. *oledd-page*(5) explains how to write
one.

A _.json_ file can hold an image, or items that you place yourself.
*oledctl --print* makes such a file:

```
oledctl --print image logo.png >/etc/oledd/pages/logo.json
```

The file holds a *draw* request, a *page* request, or only a list of items; see
*oledd-protocol*(7). A *draw* request may leave out _cmd_. The fields _screen_,
_priority_ and _ttl_ are ignored. The file may be up to 8 MiB. If you place items
yourself, leave two columns and one row free at each edge, so that the picture can
move. See *shift* in *oledd.conf*(5).

# BUTTONS

You choose what each button does in *oledd.conf*(5).

When the panel is dimmed or asleep, a press or a double press only wakes it. A hold
still does its action. No button can undo *oledctl power sleep* or *oledctl power
off*.

The actions *next* and *previous* can reach the status pages even while a client's
normal screen covers them. Each page then shows for the *dwell* time.

If a hold runs a command, a countdown covers everything while you hold the button.
The countdown shows the first one or two words of the command. Release the button
to cancel.

If a button is already down when *oledd* starts or reloads, it is ignored until you
release it. If a button's GPIO line cannot be used, *oledd* gives a warning and
continues. If the line has no interrupt, *oledd* reads it 50 times a second.

A program can take the buttons while its screen is in front; see *HOLDING* in
*oledd-protocol*(7).

On a simulated panel, *oledctl press* and the keys of *oledctl watch* press the buttons.
A button then needs no working GPIO line. If no button is configured, there is one called
_button_, which acts like the button under _[gpio]_.

## Answering a question

*oledctl ask* shows a question, with one choice marked. Press a button to mark the
next choice. Hold any button for one second to select the marked choice. If the
button's *hold* time is shorter, that time is enough.

With more than one button, what a press does depends on the button's usual *press*
action:

[[ *Usual action*
:[ *During a question*
|  previous, dimmer
:  Marks the previous choice
|  sleep, show, run
:  Selects the marked choice
|  dismiss
:  Ends the question with no answer
|  any other
:  Marks the next choice

The table applies only if at least one button moves the mark. Otherwise, a press on
any button marks the next choice.

During a question, the buttons do not do their usual actions. A press that began
during a question never runs a command.

# SIGNALS

*SIGHUP*
	Reloads the configuration, fonts and pages. If the new configuration has a
	mistake, *oledd* keeps the old configuration, and *oledctl status* warns until a
	reload succeeds. It also warns of a page that was skipped. *oledd* restarts
	the panel only if the model, the wiring or the registers have changed.

	If the configuration has a command, and another user can change its files, *oledd*
	refuses the reload, as *oledd-agent*(8) does. *oledd* still starts with such a
	file. *--check* warns about it, and exits with 0 unless you add *--strict*.

*SIGTERM*, *SIGINT*, *SIGQUIT*
	Stops *oledd*. It first answers the requests in progress, saves the state, and
	switches the panel off.

# SAVED STATE

The screens and values of clients come back after *oledd* restarts or crashes. (A
*--keep* that failed, as on a full disk, does not.) To
make them survive a reboot too, use *--keep*:

```
oledctl set --keep rack=B4
```

*oledd* uses two files for this:

_/run/oledd/oledd.sock.state_
	Holds the screens and values. Its name is the socket's path plus _.state_.
	Files under _/run_ are in memory, so a reboot removes them. The time to live
	(_ttl_) of a screen or value continues to run while *oledd* is stopped.

	After a change, *oledd* replaces the whole file and then replies to the
	client. If saving takes more than 20 ms, the reply does not wait. *oledd*
	spends at most a twentieth of its time on saving. So if it crashes during very
	many changes, the last changes are lost.

_/var/lib/oledd/oledd.kept_
	Holds what clients have asked to keep. When a value or a screen changes, *oledd*
	adds only that value or screen to the end of the file. When the file has about
	doubled in size, *oledd* replaces it with a short one. A power cut loses no
	change that has been answered.

	In general, this file is _$STATE_DIRECTORY/panel.kept_. The systemd units set
	that variable to _/var/lib/oledd_. Without the variable, nothing can be kept.
	_panel_ is the name given to *--panel*, or else the name of the socket, such
	as _oledd_.

A kept brightness overrides *brightness* in the configuration, until you change
that setting and reload.

Each write wears an SD card a little, so do not keep a reading that changes all the
time. *oledctl status* names each value or screen that is written more than once a
minute, after about 20 extra writes. It also names each kept screen whose image does not
fit the panel, for example after you change the model.

If saving fails, for example on a full disk, *oledctl status* shows a warning. A
command that changes something kept then fails, even without *--keep*.
*oledd* tries again after one second. It then waits longer between tries, up to one
minute.

*oledd* already serves clients while it restores a large state. What a client
changes during that time overrides what was saved. A request waits only if it needs
the saved state. Examples are *list*, *remove*, *display*, and *draw* with _append_.

## File format

In both files, each line is a JSON object:

```
{"format":3}
{"value":"rack","text":"B4"}
{"end":true}
{"value":"rack","removed":true}
{"end":true}
```

The first line has _format_, which is 3 in the _.kept_ file and 2 in the _.state_
file. In the _.state_ file, that line also says when the file was saved, with _boot_,
_uptime_ and _time_. Each other line is one of these:

- A _value_, with _number_ or _text_, _history_, and _left_ (the seconds until it
  expires).
- A _screen_, with _priority_, _ttl_, _left_ and _turn_. _turn_ means that the
  screen is in front of the others of its priority.
- An item of the screen above it, written as in the protocol.
- A _brightness_, _invert_ or _power_.
- _end_, which is the last line. Format 1 has no such line.

If a value or screen is marked _kept_, its contents are in the _.kept_ file.

In format 3, changes may follow the _end_. Each change has its own _end_. A later line
overrides an earlier line about the same thing, and _removed_ takes the thing away. A
screen that is marked _kept_ only moves to the end of the order. If a power cut has left
the last change incomplete, that change is ignored. A file in format 2 is replaced by
one in format 3 at its first change.

A new release reads every earlier format. If a file is damaged, incomplete or in a
newer format, *oledd* restores what it can read. Then it renames the file to end in
_.state.bad_ or _.kept.1_. If _.kept.1_ exists, it uses the next free number.
*oledctl status* reports this until *oledd* next starts.

## Histories of graphs

_/var/lib/oledd/oledd.graphs_ holds the histories of graphs with *over*. While one is being
recorded, *oledd* writes the file every 30 minutes, and when it stops. So a power cut loses
up to 30 minutes.

The file is one JSON object, with _format_ (1), _time_ (seconds since 1970) and _graphs_. Each
graph has a _source_, _over_ (seconds) and 128 _means_, which end at _time_. A gap is null. If
the file cannot be used, *oledd* renames it to _oledd.graphs.1_.

A board with no clock does not know how long it was off. It shows the old history just
before the new one, and the gap appears when the clock is set.

# EXIT STATUS

[[ 0
:[ Success
|  1
:  Failure. For *--probe*: no panel answered
|  2
:  A mistake on the command line
|  78
:  A mistake in the configuration

# SEE ALSO

*oledctl*(1), *oledd.conf*(5), *oledd-agent*(8), *oledd-metrics*(7),
*oledd-page*(5), *oledd-protocol*(7), and _hardware.md_ and _service.md_ in
_/usr/share/doc/oledd_
