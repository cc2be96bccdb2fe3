oledctl(1)

# NAME

oledctl - show text, values and images on an OLED panel

# SYNOPSIS

*oledctl* [_option_...] _verb_ [_argument_...]

# DESCRIPTION

Show some text, then remove it again:

```
oledctl text "Hello"
oledctl clear
```

Add a page of your own to the status pages, then give it a number to show:

```
oledctl page tank 'title Rain tank' 'big {tank:percent}' 'bar {tank}'
oledctl set tank=82
```

*oledctl* sends your request to the daemon, *oledd*(8), which controls the panel.
What you draw stays after *oledctl* exits. When all goes well, *oledctl* prints
nothing, unless you asked for information. With the packaged service, you must
be in the group _oled_.

## Screens

Everything that you draw goes on a *screen*, which has a name. Drawing on the same
screen again replaces what was there. *--screen* chooses another name.

[[ *Verb*
:[ *Screen*
:[ *What happens*
|  text, progress, image, qr
:  _main_
:  Covers the status pages
|  log
:  _log_
:  Covers the status pages
|  alert
:  _alert_
:  Covers everything
|  page
:  The name you give
:  Takes turns with the status pages

A screen stays until you *clear* it, or until its *--ttl* ends. With
*--priority background*, a screen takes turns with the status pages instead of
covering them. *oledd-protocol*(7) has the full rules.

# VERBS THAT DRAW

If you give a verb no text or file, or only *-*, it reads standard input.

## text

*oledctl* *text* [_text_...]

```
oledctl text "Backup done" --ttl 10m
df -h / | oledctl text
```

Shows the text, centred and as large as possible. Columns stay aligned.

A text that is too long for the panel is split into parts, called *sheets*, which
are shown in turn. The limit is 2,000 lines and 62 KiB. With *--font* or *--scale*,
the text uses the whole panel, and what does not fit is cut off.

## page

*oledctl* *page* _name_ [_line_...] [_key_=_text_...]

```
oledctl page ups 'title UPS' 'big {ups:percent}' 'bar {ups}'
oledctl page ups --keep <ups.page
```

Adds a page, or replaces the page with the same name. Each _line_ is one argument;
*oledd-page*(5) describes the lines. If you give no lines, *page* reads them from
standard input. If a line is doubtful, such as one with a misspelt metric, *page* prints
a warning and still exits with 0.

To show the output of a command, pass it as _key_=_text_:

```
oledctl page song 'title Playing' 'text {song}' song="$(mpc current)"
```

Any { } or | in that text is then shown as it is. The value belongs to this page
only, and *set* does not change it.

## set

*oledctl* *set* _name_=_value_...

```
oledctl set ups=97 room=21.5
oledctl set room=
oledctl set 'dev*='
```

Sets values. Every screen that uses a value, for example as _{ups}_, shows the new
value. _name_= with nothing after it removes the value. There, \* stands for any text,
so _dev\*=_ removes every name that starts with _dev_. For a name that really has a
star, write \\\*.

*oledctl* *set -* reads the values from a pipe: see *VALUES FROM A PIPE*. To learn
why 21.50 is shown as 21.5, see *NUMBER OR TEXT*.

## alert

*oledctl* *alert* [_text_...]

```
oledctl alert "Disk 2 failed" --ttl 10m
```

Covers everything with a warning, and wakes the panel. The alert stays until its
*--ttl* ends, or until you run *oledctl clear alert*.

## progress

*oledctl* *progress* [_number_] [_label_...]

```
oledctl progress 42 Copying
oledctl progress 1.5 GB --max 4 GB
pv -n disk.img 2>&1 >copy.img | oledctl progress Copying
rsync -a --info=progress2 photos backup | oledctl progress
dd if=disk.img of=copy.img status=progress 2>&1 | oledctl progress --max 4G
```

Shows a progress bar. It goes from 0 to 100, or to the total given with *--max*.

If you give no number, *progress* reads numbers from standard input (see *PIPES*).
It understands three kinds of line:

- Nothing but numbers. It uses the last one.
- A percentage among other text, as from *rsync*, *curl -#*, *wget* and *pv -f*.
- With *--max*, a size at the start, as in _512 bytes copied_ from *dd*.

A carriage return also ends a line. Once a program has redrawn its meter in that way,
its other lines are ignored, because they may be the names of files.

In a line of numbers, and as an argument:

- A number can have a unit of time, or a unit of size from K to T. 1K is 1024.
- A percentage, such as 42%, ignores *--max*.
- A number can have a decimal comma (1,5), or groups of thousands (1,234,567).
- 1,234 means 1234 if *--max* is 1000 or more. Otherwise it means 1.234.

## log

*oledctl* *log* [_text_...]

```
oledctl log "Backup started"
journalctl -f -o cat | oledctl log
```

Adds a line to a scrolling screen. If you give no text, it adds each line of
standard input (see *PIPES*).

## image

*oledctl* *image* [_file_]

```
oledctl image logo.png
oledctl image --resize fill photo.jpg
```

Shows an image or an animation. *IMAGES* has the formats, options and limits.

## picture

*oledctl* *picture* [_file_]

```
oledctl page shop 'picture {logo}' 'title Open' logo="$(oledctl picture logo.png)"
```

Prints an image as one word of text, for a picture beside the text of a page. See
*PICTURES* in *oledd-page*(5). It takes the options of *image*, and needs no daemon.
*--resize fill* makes the picture square. An animation gives one frame.

## qr

*oledctl* *qr* [_text_...]

```
oledctl qr https://example.org --title "Scan me"
```

Shows a QR code that holds exactly your text. Only the line ends at the very end
of standard input are removed.

## ask

*oledctl* *ask* [*--ttl* _time_] _question_ [_choice_...]

```
oledctl ask --ttl 1m "Back up now?" && backup
unit=$(oledctl ask Restart nginx smbd) && systemctl restart "$unit"
```

Covers the panel with a question, waits for an answer from the buttons, and prints
the choice. The default choices are _no_ and _yes_. You can give up to 64 of your own.

The first choice is marked at the start. Press the button to move the mark, and
hold it to choose. *oledd*(8) says more about the buttons. The question disappears
when *oledctl* exits. On a simulated panel, answer with *press* or with the keys of
*watch*.

The exit status is 1 if the choice is _no_, _No_ or _NO_. It is also 1, and no
choice is printed, in these cases:

- The time ran out.
- The question was dismissed.
- Another question is already waiting.
- The panel has no buttons.

## send

*oledctl* *send* [_file_...]

```
echo '{"cmd":"next"}' | oledctl send
oledctl send --screen clock clock.json
```

Sends requests that you wrote in JSON, as described in *oledd-protocol*(7). For a
_.page_ file, use *page* instead. A request can be on one line or on many. If a reply
holds information, *send* prints it. Options such as *--screen* override what the
requests say.

Two short forms are sent as a draw request: an object that has _items_ but no _cmd_,
and a plain list of items.

A mistake is reported with its file and line. If a file is not valid JSON, none of
it is sent. Requests from a pipe are sent as they arrive. If the daemon refuses one
request, the rest of that file is still sent.

# VERBS THAT MANAGE SCREENS

```
oledctl list
oledctl show overview
oledctl clear log
```

*list*
	Lists the screens, with the time that each has left. A screen that was saved
	with *--keep* has the word _kept_ instead.

*show* _screen_
	Brings a screen to the front. If another screen covers the status pages, you
	can still show one of those pages. It then stays for one turn, which is the
	setting *dwell* in *oledd.conf*(5). An alert always stays in front.

*next*, *previous*
	Go to the next page or sheet, or back to the previous one.

*clear* [_screen_]
	Removes a screen. If no screen has that name, *clear* fails and lists the names
	of the active alerts. Without a name it removes _main_, and succeeds even if
	there is no _main_. If other screens, such as _log_, still cover the status pages,
	it then names them on standard error.

# VERBS THAT CONTROL THE PANEL

```
oledctl brightness 30 --keep
oledctl power off
oledctl test card --ttl 1m
```

*power* on|sleep|off
	Switches the panel on, puts it to sleep, or switches it off. With *--keep*, it
	stays dark after a reboot too. Until *power on*, not even an alert lights it.

*wake*
	Wakes a panel that has dimmed or gone to sleep because nothing happened.

*reset*
	Resets the panel, and draws the picture again.

*brightness* _percent_
	Sets the brightness, from 0 to 100. This lasts until the daemon restarts,
	unless you add *--keep*.

*invert* on|off
	Swaps lit and dark pixels. This too lasts until the daemon restarts, unless
	you add *--keep*.

*identify*
	Blinks the machine's name over everything, so that you can find it in a rack. The
	name is the metric _name_. The picture changes twice a second, for a minute or
	for *--ttl*. A press of a button ends it early.

	The panel is lit during that time, even at night or after *power off*. Afterwards
	it is as it was before.

*press* _name_ [short|double|long]
	Presses a button of a simulated panel, for example *oledctl press button long*.
	As in the configuration, you can write _press_ for _short_ and _hold_ for _long_.
	*info* lists the buttons. A simulated press never runs a command. A real panel
	refuses it.

*test* [on|checker|rows|columns|card]
	Shows one test pattern. Without a name it shows all five, which takes 14
	seconds. *--ttl* sets how long each pattern stays. Afterwards the normal picture
	returns, even if *oledctl* is killed.

	The first four patterns help you find pixels that are dead or joined to a
	neighbour. The card checks your configuration:

	- If the border is complete, the size and the offset are right.
	- If the solid corner is at the top left, rotation and mirroring are right.
	- If the text is not broken up, the setting for the COM pins is right.

# VERBS THAT GIVE INFORMATION

```
oledctl status
oledctl events button
oledctl screenshot panel.png
```

*status*
	Shows the state of the panel, any warnings, and the active alerts. An alert is
	active while the condition of its rule is true, even if you have dismissed it.
	These alerts are listed as _rules_. Until its *for* has run out, an alert is
	listed as _pending_, and is not yet active.

*status* *--check*
	A plug-in for Nagios, Icinga and similar programs. It prints one line, such as
	_OLEDD WARNING - panel on; rule hot is true_, and has its own exit status:

	- 0, OK: all is well. The panel may be asleep or off.
	- 1, WARNING: there is a warning, or an alert is active.
	- 2, CRITICAL: the panel is absent, or no daemon answers.
	- 3, UNKNOWN: it could not ask, for example because it has no permission.

*status* *--prometheus*
	Prints metrics for the text file collector of node_exporter:

	```
	oledctl status --prometheus >oledd.new && mv oledd.new oledd.prom
	```

	Alert on _oledd_up_, _oledd_panel_present_, _oledd_warnings_ and
	_oledd_rules_true_. Each active alert also has a line such as
	_oledd_rule_true{rule="hot"} 1_. If the daemon cannot be asked, the only metric is
	_oledd_up 0_. The exit status is still 0, so that the old file is replaced.

*info*
	Shows what kind of panel it is, and lists the buttons, fonts, icons and limits.

*values*
	Lists every value and metric as it is now.

*events* [screen|panel|button|frame]...
	Prints one line for each event. By default it prints every kind except _frame_.

	A button prints _button short_, _button double_ or _button long_. If the button is
	configured under _[buttons]_, its name follows.

*screenshot* [_file_]
	Prints the picture in the terminal, with half-block characters. With a _file_
	that ends in _.png_ or _.pbm_, it saves the picture instead. Lit pixels are white.
	If _file_ is *-*, it writes a PNG to standard output.

*watch*
	Shows the panel live in the terminal, until you press *q* or Ctrl-C. It uses
	half-block characters, or Braille dots if the terminal is too small for those.
	If the output is not a terminal, it prints the picture once.

	On a simulated panel, the keys *1* to *9* press the buttons. For a long press, type
	*l* first. For a double press, type *d* first.

*wear* [_file_]
	Draws a heat map of how long each pixel has been lit, and prints the figures
	for the worst pixel and the average pixel. The unit is weighted hours: an hour
	at low brightness counts less. See _wear.md_.

	With a _file_ that ends in _.png_, it saves the map and its scale instead of
	drawing it. If _file_ is *-*, it writes that PNG to standard output. If the output
	is not a terminal, or *NO_COLOR* is set, it draws with shades instead of colours.

	After you replace the panel, run *oledctl wear* *--reset* to count from zero.

*help* [_verb_]
	Shows the options of a verb, with an example.

# PREVIEWING A PAGE

*oledctl* *preview* _page_ [_file_] [_name_=_value_...]

```
oledctl preview ups.page ups=82 runtime=7500 --watch
oledctl preview overview tall.png --size 64x128
```

Draws a page in the terminal, or saves it in _file_, as *screenshot* does. You need
no panel and no running service. A mistake in the page is reported with its file
and line, and the exit status is 1.

_page_ is a file, or *-* for standard input. If it is only a name, such as _overview_,
*preview* looks in the current folder first, then among the pages of the
configuration, and then among the built-in pages.

Each _name_=_value_ sets an example value, as *set* does. Repeat a name to give its
graph a history. The metrics are those of this machine. *preview* warns if a value is
far outside the range of its bar.

At the end, *preview* lists each text that scrolls or is left out, with the reason.

*--watch*
	Draws the page again each time you save it, until you press *q* or Ctrl-C. A
	mistake is shown until you fix it. In a terminal the picture is live, and any
	other key shows the next sheet.

*--size* _WIDTHxHEIGHT_
	Any size from 8x8 to 128x128. The default is the size of your panel if a daemon
	answers within half a second, and otherwise 128x64.

*--sheet* _n_
	Draws only this sheet of a long page. Without this option, the terminal gets
	all sheets, and a file gets the first.

*--config* _file_
	Takes *[status]*, *[fonts]* and *[values]* from this file, instead of from the
	panel's configuration. No command in the file is run. Use _/dev/null_ to get
	the defaults.

To draw the page, *preview* starts a private *oledd* with a simulated panel. That
runs as your user and writes no file. A running service is only asked for its size.

# OPTIONS

Options can go before or after the verb. Words after *--* are never options.

## For drawing

*-s*, *--screen* _name_
	The screen to use.

*-t*, *--ttl* _time_
	How long the screen or the values stay, for example *--ttl 10m*. See *TIMES*.

*--keep*
	Saves the change, so that it survives a reboot. It stays saved until you remove
	it, or change it without *--keep*. *oledctl* waits until the change is on the
	disk, and fails if it cannot be saved.

	*--keep* also works with *set*, *brightness*, *invert* and *power*. You cannot use it
	with *--ttl*, or when *log*, *progress* or *set -* reads a pipe.

*--hold*
	Removes the screen when *oledctl* ends, even if it is killed:

	```
	backup | oledctl log --hold
	```

	It is for *log*, *progress* and *send*, while they read a pipe. If the daemon
	restarts, *log* and *progress* connect at once and draw the screen again. So if you
	want the daemon to stay stopped, stop _oledd.socket_ too.

*-p*, *--priority* background|normal|alert
	Only the screens with the highest priority are shown. _alert_ is the highest.

*--wake*
	Wakes the panel as the verb *wake* does. A new screen always does that; with
	this option, drawing on an existing screen does too. It also works with *set* and
	*brightness*. With *set -*, every value that arrives wakes the panel.

*--size* _WIDTHxHEIGHT_
	Draws an image or a test pattern for this size, instead of the panel's size.
	The other verbs do not need it, because what they send fits every size.

## For text and alerts

*-f*, *--font* _name_
	The font. *oledctl info* lists the fonts.

*--scale* _n_
	Enlarges the font _n_ times. If the text does not fit in your font and scale,
	it is made smaller, unless *--overflow* says otherwise.

*--align* left|center|right|block
	The horizontal position. _block_ starts all lines at the same left edge, and
	centres them as a whole.

*--valign* top|middle|bottom
	The vertical position.

*--overflow* fit|wrap|tail|scroll|ellipsis|clip
	What to do with text that is too long. *oledd-protocol*(7) describes each choice.

*--scroll*
	The same as *--overflow scroll*.

*--title* _text_
	A heading for an alert, or a caption for a QR code. It is shown if there is room.

*--icon* _name_
	The icon of an alert. The default is _warning_.

## For every verb

*-w*, *--wait*
	Waits until the panel shows the change. Fails if the panel is absent.

*-j*, *--json*
	Prints each reply of the daemon as one line of JSON.

*--print*
	Prints the request instead of sending it. You can save the request of a drawing
	verb as a _.json_ page. For *log*, the request is one that draws the last lines.

	*--print* needs no daemon. It uses the size from *--size*, or else the size from
	a daemon that answers within half a second, or else 128x64.

*--panel* _name_, *--socket* _path_
	Choose the daemon, if you have more than one panel. *oledctl* uses the first of
	these that is given:

	. The path from *--socket*.
	. _/run/oledd/NAME.sock_, where _NAME_ is from *--panel*.
	. The path in the environment variable *OLEDD_SOCKET*.
	. _/run/oledd/oledd.sock_.

	In a command that *oledd-agent*(8) runs, *oledctl* gets its connection from the
	agent. The variable *OLEDD_AGENT* says where.

*--timeout* _time_
	How long to wait for the daemon. By default, *oledctl* waits 10 seconds for a
	reply, and a quarter of a second for a daemon that is not listening yet.

*-h*, *--help*
	Shows help.

*--version*
	Shows the version.

# PIPES

*log*, *progress* and *set -* can read a pipe for as long as it stays open. They do not
wait for the panel, so a slow panel does not slow down the job. They send to the daemon at most 20 times
a second. If the input is faster, they keep the last 32 lines, the last number, or
the latest values.

They read the input to its end whatever happens, so the job that writes it is never
stopped. If there is no daemon or no permission, or if the daemon refuses a request,
they say so once and keep trying. The exit status comes at the end. It is 1 after a
refusal, and 69 if the last of the input reached no daemon. After a mistake in the
options they show nothing, but still read to the end. Note that *progress* reads no pipe if
its first word is a number; for a label such as 2024, write *progress - 2024*.

If the daemon restarts later, they connect again and continue in the same order. A
line that the daemon did not confirm is sent again, so you may see it twice. After
the input has ended, they wait for the daemon no longer than *--timeout*.

# VALUES FROM A PIPE

```
upsc myups | oledctl set - --ttl 2min
mosquitto_sub -v -t 'zigbee2mqtt/#' | oledctl set -
docker stats --format json | oledctl set - --prefix '{Name}'
smartctl -j -a /dev/sda | oledctl set - --prefix sda --only 'temperature.*'
```

*set -* understands these kinds of input:

[[ *Input*
:[ *Sets*
|  temp=21.5, or export temp=21.5
:  _temp_
|  battery.charge: 82
:  _battery.charge_
|  CPU Temp: 55
:  _CPU\_Temp_
|  {"fans":[{"rpm":900}]}
:  _fans.0.rpm_
|  home/door wide open
:  _home/door_
|  home/Living Room/temp 21.5
:  _home/Living\_Room/temp_
|  home/hall {"temp":19}
:  _home/hall.temp_
|  load1 0.21
:  _load1_
|  seconds{cpu="0",mode="idle"} 52
:  _seconds.0.idle_
|  job:rate:5m 0.3
:  _job\_rate\_5m_

It skips other lines, and lines that read like a sentence. A name can have up to five
words. With only a space after the name, the value must be a number, unless the name
has a slash. Spaces and quotes around a value are removed. An empty value removes the
name. If the input ends and no value was found, that is an error.

A space after the last slash ends the name: _home/Living Room 21.5_ sets _home/Living_.
Read such a topic by itself, with *--as* and without the *-v* of *mosquitto\_sub*.

You get one warning for each kind of loss: JSON that cannot be read or is too large, a
name of more than 128 bytes, a text that is cut after 4096 bytes, a name that one
report uses twice, as *sensors -u* does, and _+Inf_ or _-Inf_, which removes the value.

The daemon holds 16,384 values. At that limit, *set -* warns once, skips new names, and
goes on updating the names that exist. It then exits with 1.

*--prefix* _name_
	Puts _name_ and a dot before every name: *--prefix hall* turns _temp_ into
	_hall.temp_. No dot is added if _name_ already ends with a punctuation mark.
	A key in braces, such as _{Name}_ or _{device.name}_, stands for that field of each
	JSON object.

*--only* _pattern_
	Sets and removes only the names that match, with or without the prefix. \* stands
	for any text, and | separates patterns: *--only 'temp\*|fan\*'*.

*--as* _name_
	Sets _name_ to each whole line that is not empty.

*--ttl* _time_
	Each value expires this long after it last arrived.

In JSON:

- An object can be on one line or on many, and can have up to 1 MiB.
- Nested keys are joined with dots. The items of a list are numbered from 0.
- A space or one of { } : | in a key becomes an underscore.
- _true_ and _false_ become text.
- _null_, _NaN_ and _Infinity_ remove the value, and every name under it.
- A list replaces the whole old list, also one from an earlier *set -*. Other names,
  such as _fans.note_ beside _fans.0_, stay. Without *--prefix*, a list at the top
  sets _0.key_, _1.key_ and so on, and leaves names such as _192.168.1.1_ alone.
- An object changes only the keys that it has, as many devices send only what is new.
- Colours and other terminal escapes between the parts of an object are ignored.

# IMAGES

*image* reads PNG, JPEG, GIF, BMP, PBM, PGM, PPM and XBM files. It recognises them
by their content, not by their name. For SVG, WebP, ICO, HEIC and similar formats,
the error message gives a command that converts the file.

White is lit, and black is dark. In an XBM file, the bits that are set are lit.

*--resize* fit|fill|actual
	_fit_, the default, shows the whole image, as large as possible. _fill_ covers the
	whole panel. _actual_ does not resize. The image is always centred.

*--dither* floyd-steinberg|ordered|threshold
	How to show shades of grey. _floyd-steinberg_ is good for photographs. _ordered_
	keeps animations steady. _threshold_ is good for line art.

	Without this option, an image that has nearly only two tones, such as a logo, gets
	_threshold_. Any other gets _floyd-steinberg_. An animation is dithered from the
	first frame that needs it.

*--threshold* _percent_
	Lights the pixels that are at least this bright, with no dithering.

*--invert*
	Lights the dark parts instead of the bright parts.

JPEG and PNG images are turned upright according to their EXIF orientation.

A dark logo on a transparent background would be invisible, so it is lit instead.
Sometimes that would hide details, as in a badge or an avatar. Such an image gets an
outline and more contrast.

## Animations

An animated GIF or PNG plays in a loop, and keeps playing after *oledctl* exits.

If the frames of a GIF have no delay, they are shown as one picture. The exception
is a GIF that loops and whose frames paint over each other.

If the animation of a PNG is damaged or too long, *oledctl* shows one frame and
prints a warning.

## Limits

A damaged file is refused. So is a file that is over one of these limits:

[[ A file
:[ 64 MiB
|  An image
:  70 megapixels, and 16,384 pixels on each side
|  An animation
:  500 megapixels for all frames together, and 1 MiB after conversion, which is 747 frames of 128x64

A JPEG that is not progressive is shrunk before it is measured, so a photograph
from any camera works.

PNG, JPEG and GIF are read by the system's libpng, libjpeg and giflib, not by a
built-in decoder. Those libraries detect damaged files, and get security fixes from
your distribution. Each is loaded only when a file needs it, so the other verbs
start faster and work without them.

# TIMES

Examples are _500ms_, _30s_, _10m_, _10min_, _2h_ and _1d_. A number without a unit is in
seconds.

The unit can be a separate word, as in *--ttl 10 min*. But a word that starts like a
sentence, with a capital letter, is taken as text: *text --ttl 10 Second floor* shows
"Second floor" for 10 seconds.

# NUMBER OR TEXT

*set* stores a value as a number if it is written like a number in JSON. Everything
else is text.

[[ *You type*
:[ *It is*
:[ *It is shown as*
|  21.50
:  A number
:  21.5, unless the screen asks for two decimals
|  007
:  Text
:  007
|  12% or 12,5
:  Text
:  As you typed it

A number that cannot be stored also stays text, exactly as you typed it. This
applies to 1e999, and to a whole number with more than 15 digits.

A text such as 12% or 12,5 still counts as a number in bars, graphs and alerts.
*oledd-protocol*(7) has the rules.

*--string*
	Stores every value as text, exactly as you typed it. Use this for a version
	such as 1.10.

# CHARACTERS AND ENCODINGS

Text is shown as you give it, and any kind of line end works. Tabs become spaces,
and colour escapes are removed.

Arguments, pipes and files can be in UTF-8 or UTF-16. Other text is read in the
character set that *LC_ALL*, *LC_CTYPE* or *LANG* names, for example ru_RU.KOI8-R. That
locale does not have to be installed. If this does not work, the text is read as
Windows-1252.

# COMPLETION

Tab completion is installed for bash, zsh and fish. It runs *oledctl --complete*
_word_..., which prints the possible completions of the last word.

# EXIT STATUS

[[ 0
:[ Success
|  1
:  The request was refused or failed, or you have no permission to use the socket
|  2
:  The command line is wrong
|  69
:  There is no daemon, or it does not answer

# SEE ALSO

*oledd*(8), *oledd-page*(5), *oledd-metrics*(7), *oledd.conf*(5),
*oledd-protocol*(7)
