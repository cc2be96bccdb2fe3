oledctl(1)

# NAME

oledctl - draw on an OLED panel from the shell

# SYNOPSIS

*oledctl* [_option_...] _verb_ [_argument_...]

# DESCRIPTION

*oledctl* sends requests to *oledd*(8). What it draws goes on a named screen,
which stays after it exits. It is silent on success unless asked to report.

```
oledctl text "Hello"
oledctl alert "Disk 2 failed" --ttl 10m
journalctl -f -o cat | oledctl log
```

Text is literal, with any line ends; tabs are expanded and colour escapes are
dropped. A verb that is given no text or file, or only *-*, reads standard input.

Arguments, pipes and files may be in UTF-8 or UTF-16. Anything else goes by the
character set that *LC_ALL*, *LC_CTYPE* or *LANG* names, such as ru_RU.KOI8-R,
whether or not that locale is installed, and failing that by Windows-1252.

# DRAWING

These draw on the screen _main_, except that *alert* and *log* each use a screen
of their own name, and *page* the one that it is given. A page takes turns with the
status pages. The others cover them until *clear* or the end of a *--ttl*, unless
given *--priority background*. *oledd-protocol*(7) has the rules.

*text* [_text_...]
	Shows text, centred and as large as fits. Columns stay aligned. What is too
	long for the panel goes on over further turns, up to 2,000 lines and 62 KiB.
	With *--font* or *--scale* it has the whole panel, and is cut instead.

*page* _name_ [_line_...] [_key_=_text_...]
	Adds a page, or replaces that of the same name. Each _line_ is one argument, as
	in *oledd-page*(5); without any it reads standard input. _key_=_text_ gives the
	page a value of its own, which *set* does not change: that is how to show a
	script's text, whose braces and bars are then not read.

	```
	oledctl page ups 'title UPS' 'big {ups:percent}' 'bar {ups}'
	oledctl page song 'title Playing' 'text {song}' song="$(mpc current)"
	oledctl page ups --keep <ups.page
	```

*alert* [_text_...]
	Covers everything with a warning and wakes the panel. It stays until its
	*--ttl* runs out or *oledctl clear alert* removes it.

*progress* [_number_] [_label_...]
	Shows a bar, from 0 to 100 or to *--max* _n_. Without a number it follows
	standard input, as from *pv -n*: a line of nothing but numbers gives its
	last, and other lines are skipped. See *PIPES*.

	Numbers may have a decimal comma, groups of thousands, and a unit of size
	(K to T, as powers of 1024) or of time: *progress 1,5 GB --max 4 GB*. 42% is
	that whatever the maximum. 1,234 is in thousands if *--max* is 1000 or more.

*log* [_text_...]
	Adds a line to a scrolling screen, or follows standard input. See *PIPES*.

*image* [_file_]
	Shows an image. See *IMAGES*.

*qr* [_text_...]
	Shows a QR code of the text exactly as given, less any line ends at the end
	of standard input.

*set* _name_=_value_...
	Sets values for the screens that refer to them; _name_= removes one.

	What is written as a number in JSON is a number, so 21.50 shows as 21.5
	unless the screen asks for two decimals. Anything else is a string, and so
	is a number that could not be held: 007, 1e999 and a whole number of more
	than 15 digits stay as typed. With *--string* every value does, which suits
	a version such as 1.10. A string such as 12% or 12,5 shows as typed, and still
	counts as a number in bars, graphs and alerts: see *oledd-protocol*(7).

*set -*
	Follows standard input, and sets the values in it. See *PIPES*.

*ask* [*--ttl* _time_] _question_ [_choice_...]
	Covers the panel with a question, waits for the buttons, and prints the choice.
	The choices are _no_ and _yes_ unless you give up to 64, and the first is marked
	at first. A press moves the mark and a hold chooses; *oledd*(8) has the rest.
	It exits 1 if the choice is _no_, in any letter case; and, with nothing printed, if
	the time runs out, the question is dismissed, another is waiting, or the panel
	has no buttons. The question goes when *oledctl* does.

	```
	oledctl ask --ttl 1m "Back up now?" && backup
	unit=$(oledctl ask Restart nginx smbd) && systemctl restart "$unit"
	```

*send* [_file_...]
	Sends requests in JSON, pretty-printed or one to a line, and prints the
	replies that hold an answer. Mistakes are reported by file and line. A file
	that is not valid JSON is not sent at all, while a pipe's requests go as
	they come. A refused request does not stop the rest of its file. Options
	such as *--screen* override what the requests say. A page with _items_ and no
	_cmd_, or a bare list of items, is sent as a draw. For a _.page_ file use *page*.

# SCREENS AND THE PANEL

*list*
	Lists the screens, with the time that each has left, or _kept_.

*show* _screen_, *next*, *previous*
	Brings a screen forward; turns the page, or to its next sheet; turns it back.
	A page that a normal screen covers comes forward for one dwell.

*clear* [_screen_]
	Removes a screen, which must exist. Without a name it removes _main_ if that
	is there. If there is no such screen, the error names the alerts that stand.

*power* on|sleep|off, *wake*, *reset*
	Switches the panel; ends dimming and idle sleep; resets the panel and brings
	the picture back.

*brightness* _percent_, *invert* on|off
	These last until the daemon restarts, unless *--keep* is given.

*test* [on|checker|rows|columns|card]
	Shows one pattern, or all five in 14 seconds, and then the picture returns,
	even if *oledctl* is killed. *--ttl* sets how long each stays.

	The first four find dead and bridged pixels. On the card, the border is
	whole if the size and offset are right, the solid corner is at the top left
	if rotation and mirroring are, and the text is unbroken if the COM pins are.

# LOOKING

*status*, *info*, *values*
	Say how the panel is doing; what it is, with its fonts, icons and limits;
	and what each value and metric is now.

*events* [screen|panel|button|frame]...
	Prints a line for each event. The default is all but frames. A button's is
	_button short_, _double_ or _long_, and then its name if it is under _[buttons]_.

*screenshot* [_file_]
	Prints the picture in half blocks, or saves it as a _.png_ or _.pbm_ in
	which lit is white. *-* writes a PNG to standard output.

*watch*
	Shows the panel live until *q* or Ctrl-C, in half blocks, or in Braille dots
	where the terminal is too small for those. If its output is not a terminal
	it prints one frame.

*preview* _page_ [_file_] [_name_=_value_...]
	Draws a page as *screenshot* would show it, with no service. See *PREVIEW*.

*wear* [_file_]
	Draws a heat map of the weighted hours that each pixel has been lit, and
	gives the worst and the mean pixel. With a _.png_, or *-*, it saves the map
	over a scale instead of drawing it. Outside a terminal, or with *NO_COLOR*,
	it draws in shades. *--reset* counts from zero, for new glass. See _wear.md_.

*help* [_verb_]
	Shows a verb's options.

# OPTIONS

Options go before or after the verb, and *--* ends them. A _time_ takes _ms_,
_s_, _min_ or _m_, _h_ or _d_; a bare number is seconds. The unit may be a word
of its own, as in *--ttl 10 min*, unless it starts with a capital as text does.

*--socket* _path_, *--panel* _name_
	The daemon to use. The first of these that is given counts: *--socket*,
	_/run/oledd/name.sock_ for *--panel*, the variable *OLEDD_SOCKET*, and
	_/run/oledd/oledd.sock_. The packaged sockets are for the group _oled_.

*--timeout* _time_
	How long to wait for the daemon. The default is 10 seconds for an answer, and
	a quarter of a second for one that is not listening yet.

*-j*, *--json*
	Prints each of the daemon's replies as a line of JSON.

*-w*, *--wait*
	Returns once the change is on the glass, and fails if the panel is absent.

*--print*
	Prints the request and sends nothing. That of a drawing verb can be saved as
	a _.json_ page; for *log* it is a draw of the last lines. It needs no daemon: the
	size is that of *--size*, or else of a daemon that answers within half a
	second, or else 128x64.

*-h*, *--help*, *--version*
	Shows help or the version.

## For drawing

*-s*, *--screen* _name_
	The screen to use.

*-p*, *--priority* background|normal|alert
	Only the highest class present shows.

*-t*, *--ttl* _time_
	How long the screen or the values last.

*--keep*
	Makes the change outlast a reboot, until the thing is removed or is changed
	without *--keep*. It also goes with *set*, *brightness* and *invert*, but not
	with *--ttl* or a pipe that is followed. *oledctl* returns once the change is
	on the disk, and fails if it cannot be put there.

*--wake*
	Ends dimming and idle sleep even if the screen is not new.

*--size* _WIDTHxHEIGHT_
	Draws an image or a test pattern for this size instead of the panel's. What the
	other verbs send suits every size.

## For text and alerts

*-f*, *--font* _name_, *--scale* _n_
	The font and how many times to enlarge it. Text that would not fit is made
	smaller, unless *--overflow* says otherwise.

*--align* left|center|right|block, *--valign* top|middle|bottom
	Where the text goes.

*--overflow* fit|wrap|tail|scroll|ellipsis|clip
	What to do with long text. *--scroll* is short for *--overflow scroll*.

*--title* _text_
	A heading for an alert, or a caption for a QR code, where there is room.

*--icon* _name_
	An alert's icon, instead of _warning_.

# PIPES

*log*, *progress* and *set -* never hold up the program that feeds them. They
keep the last 32 lines, the last number or the latest values, and send at most 20 batches a second.

If the daemon restarts they connect again and go on in order. A line that it had
not answered is sent again, so it may show twice. Once the input has ended, they
wait for the daemon no longer than *--timeout*. With no daemon at the start they
exit, which closes the pipe.

## Values

```
upsc myups | oledctl set - --ttl 2min
mosquitto_sub -t zigbee2mqtt/hall | oledctl set - --prefix hall
```

*set -* reads lines of _name_=_value_ or _name_: _value_, where the name is one
word. Padding and quotes are dropped, and an empty value removes the name.

It also reads JSON objects of up to 1 MiB, in any layout. Nested keys are joined
by dots and lists count from 0, as in _fans.0.rpm_. A space or any of { } : | in
a key becomes an underscore, _true_ and _false_ are strings, and _null_, _NaN_ or
_Infinity_ removes. Colours and other terminal escapes between its parts are dropped.

All else is skipped, and a string is cut at 4096 bytes. Input that ends without
any value is an error.

*--prefix* _name_
	Goes before every name, with a dot unless it ends in a mark of its own.

*--ttl* _time_
	Counts for each value from when it last came.

# PREVIEW

```
oledctl preview ups.page ups=82 runtime=7500 --watch
oledctl preview overview tall.png --size 64x128
```

_page_ is a file, or *-* for standard input. A bare name is looked for in the
current folder, then among the pages of the configuration and the built-in ones.
A mistake is reported by file and line, with exit status 1.

The page is drawn by a private, simulated *oledd* that runs as you and writes no
file. Metrics are this machine's. Each _name_=_value_ is a sample, as for *set*;
repeat a name to give its graph a history.

*--size* _WIDTHxHEIGHT_
	Any from 8x8 to 128x128. The default is as for *--print*, and is all that a
	running daemon is asked.

*--watch*
	Draws again whenever the page is saved, until *q* or Ctrl-C. A mistake shows
	until it is mended. In a terminal the picture is live, and any other key
	turns to the next sheet.

*--sheet* _n_
	One sheet of a page that is too long for the panel. Without it, all are
	printed, and a file gets the first.

*--config* _file_
	The configuration whose *[status]*, *[fonts]* and *[values]* apply, instead
	of the panel's own. No command in it is run. _/dev/null_ gives the defaults.

# IMAGES

PNG, JPEG, GIF, BMP, PBM, PGM, PPM and XBM files are recognised by their content.
For SVG, WebP, ICO, HEIC and the like, the error gives a command that converts
them. JPEG and PNG are turned by their EXIF orientation.

White is lit; in XBM, set bits are. A dark logo on a transparent ground is lit
instead, so that its shape shows. Where that would hide what is drawn on it, as
on a badge or an avatar, it is outlined and its contrast is raised.

An animated GIF or PNG plays in a loop after *oledctl* exits. A GIF whose frames
have no delay is one picture, unless it loops and they paint over each other. A
PNG whose animation is damaged or too long shows one frame, with a warning.

*--resize* fit|fill|actual
	Shows the whole image as large as fits (the default), covers the panel, or
	keeps its pixels as they are. It is centred in each case.

*--dither* floyd-steinberg|ordered|threshold
	How greys are shown. The first is the default, and suits photographs;
	_ordered_ keeps animations steady, and _threshold_ suits line art.

*--threshold* _percent_
	Lights what is at least this bright, with no dithering.

*--invert*
	Lights the dark parts.

A damaged file is refused, and so is one past these limits:

[[ A file
:[ 64 MiB
|  An image
:  70 megapixels, and 16,384 pixels on a side. A JPEG that is not progressive is measured after shrinking, so any camera's will do
|  An animation
:  500 megapixels in all, and 1 MiB once converted: 747 frames of 128x64

PNG, JPEG and GIF are read by the system's libpng, libjpeg and giflib rather
than by a decoder built in, because those notice damaged files and get the
distribution's security fixes. Each is loaded only when a file needs it, so the
other verbs start faster and work without them.

# COMPLETION

Completion for bash, zsh and fish is installed. It runs *oledctl --complete*
_word_..., which prints what the last word could be.

# EXIT STATUS

[[ 0
:[ Done
|  1
:  Refused or failed, or no permission to use the socket
|  2
:  Wrong usage
|  69
:  No daemon, or it does not answer

# SEE ALSO

*oledd*(8), *oledd-page*(5), *oledd-metrics*(7), *oledd.conf*(5),
*oledd-protocol*(7)
