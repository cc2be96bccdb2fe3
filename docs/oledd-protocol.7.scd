oledd-protocol(7)

# NAME

oledd-protocol - drawing on a panel through the socket of oledd

# REQUESTS AND REPLIES

*oledd*(8) listens on a Unix stream socket. Each request is one JSON object on
one line, in UTF-8, and gets one reply, in order. Blank lines are skipped. A
client may send many requests before it reads, and may shut its sending side and
still get its replies. A request's optional *id* comes back in its reply.

```
{"cmd":"draw","items":[{"type":"text","x":0,"y":0,"text":"Hello"}]}
{"ok":true}
```

A refused request changes nothing, and the connection goes on. The reply has
*"ok":false*, an *error*, a *message* for people, and where one is to blame a
*field* such as _items[0].w_.

*syntax*
	The line is not JSON.

*invalid*
	An unknown command or field, a repeated field, or a wrong value.

*not_found*
	There is no such screen.

*limit*
	See *LIMITS*.

*unanswered*
	A question's _ttl_ ran out, it was dismissed, or the panel has no buttons.

*panel*
	A wait could not be met. The change itself was made, and shows when the
	panel answers.

*storage*
	What was to be kept could not be written. The change itself was made, and the
	daemon goes on trying.

A request that changes the picture or the power may carry *"wait":true*. The
reply then comes once the change is on the glass, with *"shown":true*; or with
*"shown":false*, at once, if the screen is not in front or the panel is asleep;
or as a *panel* error if the panel is absent or takes more than 5 seconds.

The JSON Schema of requests is installed as _share/oledd/request.schema.json_.

# COMMANDS

The field *cmd* names the command. Other fields are optional unless marked.

*draw*: items (needed), screen, priority, ttl, keep, append, wake, layouts
	Replaces the items of _screen_ (default _main_) in one step. With _append_
	it adds them, and an item with a known _id_ replaces that item in place.
	Appended items that have no _id_ and never change are merged into a
	picture, so appending can go on for ever. _wake_ counts the draw as
	activity.

	_layouts_ is a list of objects with _width_, _height_ and _items_. The
	first for which the panel is large enough stands in for _items_, so that
	items placed by hand can serve several panels.

*page*: text (needed), values, screen, priority, ttl, keep, wake
	Replaces _screen_ (default _page_) with the lines of *oledd-page*(5) in _text_,
	laid out for the panel. _priority_ defaults to _background_, so it takes turns
	with the status pages. A mistake is *invalid*, and the message gives its line.

	_values_ are numbers and strings by name, for this page alone. They are put in
	once and hide others of the same name. Braces and bars in them are not read,
	so text from elsewhere belongs there.

*log*: line (needed), screen, priority, ttl, keep, wake
	Adds a line to the foot of a scrolling screen (default _log_). Long lines
	wrap, and are cut after 256 bytes.

*set*: values (needed), reason, ttl, keep
	Sets values by name, each to a number or a string; null removes one. After
	_ttl_ seconds they expire. While it lasts, a value hides the metric of the
	same name. A name has no spaces and none of *{ } : |*. With a null for a
	command under _[values]_, _reason_ is what *status* gives as the cause.

*remove*: screen
	Removes a screen (default _main_), but not a status page.

*show*: screen (needed)
	Brings a screen to the front of its class. See also *Covered pages*.

*next*, *previous*
	Turns to the next sheet or screen, or turns back.

*ask*: text (needed), choices, ttl
	Covers every screen with a question, and wakes the panel. _choices_ is a list of
	strings, by default _no_ and _yes_. The reply comes once the buttons have chosen,
	with the _choice_ and its _index_ from 0. There is one question at a time, and it
	goes when its client hangs up.

*wake*
	Ends dimming and idle sleep.

*reset*
	Resets the panel and powers it up again. The picture returns.

*power*: state (needed)
	_on_, _sleep_ (dark, with the logic supply kept) or _off_ (the whole
	power-down). Those two last until _on_, or until the daemon restarts.

*display*: brightness, invert, keep
	Sets the brightness, from 0 (dimmest) to 100 percent, and whether the
	picture is inverted. Unless kept, they last until the daemon restarts.

*info*
	Replies with _version_, _protocol_ (1), _model_, _width_, _height_, _fonts_
	and _icons_ (lists of names), and _limits_ (names to numbers).

*status*
	Replies with _panel_ (_on_, _sleep_, _off_ or _absent_); _reason_, which
	says why it is absent, dark or dim and what to do, and is empty otherwise;
	_screen_, the one in front or null; _brightness_ and _invert_ as they are
	now; _dimmed_; _clients_; the counts _frames_, _bytes_, _errors_ and
	_recoveries_; and _warnings_, a sentence for each thing that is amiss.

*list*
	Replies with _screens_: objects with _name_, _priority_, _ttl_ (seconds
	left, or null), _visible_, _sheet_ (from 1) and _sheets_; and _kept_ where that
	is true. _sheets_ is as of when the screen was last in front, and 1 before that.

*values*
	Replies with _values_: every name with its value, metrics included. A
	metric that cannot be read is null.

*screenshot*
	Replies with _width_, _height_ and _data_, laid out as in a bitmap item. It
	is the picture that a lit panel shows, shifted and inverted as that is.

*wear*: reset
	Replies with _width_, _height_, _hours_, for which the panel has been lit,
	and _pixels_: a list, row by row, of the hours that each has been lit,
	weighted by brightness. All are unrounded, and counted to the millisecond.
	The rows are those of the glass, whatever _rotate_ and _mirror_ are; the
	reply has both. Without a state directory, _note_ says that the count began
	with the process. _reset_ first sets it all to zero. See _wear.md_.

*subscribe*: events
	From now on, lines with an _event_ key come between the replies. _events_
	lists the kinds wanted; the default is all four. A slow reader misses
	frames, but always gets the last.

	- _frame_, with the fields of a screenshot
	- _screen_, with _screen_: the one now in front, or null
	- _panel_, with _panel_ and _reason_ as in *status*
	- _button_, with _press_: _short_, _double_ or _long_; the button's _name_, which
	  is _button_ for the one under _[gpio]_; and the _action_ that was taken, which is
	  _none_ if the press only woke the panel or belonged to a question

```
{"cmd":"set","values":{"ups":97,"room":21.5},"ttl":300}
{"cmd":"page","screen":"ups","text":"title {where}\\nbig {ups:percent}\\nbar {ups}","values":{"where":"Rack B4"}}
{"cmd":"log","line":"backup started"}
{"cmd":"display","brightness":30,"wait":true}
```

# SCREENS

A screen outlives its client, and a restart of the daemon. Its name has no control
characters. Its _priority_ is _background_ (where the status pages are), _normal_
(the default) or _alert_.
Only the highest class present shows, and its screens take turns. A new screen
in that class shows at once; redrawing one does not jump the queue. A screen that
is covered has the rest of its turn later. A client's screen may share its name
with a status page, and then is the one that the name means.

A screen with a _ttl_ goes away that many seconds after its last draw, seen or
not. An appending *draw* and *log* keep the screen's priority and ttl unless
they give their own.

A new screen, a draw on an alert, *wake*, *ask*, the buttons and a change of _ip_ count
as activity, which ends dimming. Redraws, other values and metrics do not.

## Sheets

A page or a column that is too long for the panel goes on over further _sheets_.
Each has a turn of its own, and a screen's turn starts at its first. A redraw
stays on the sheet that is showing.

A screen that is one page is passed over while that page's condition does not hold.
*list* still has it, and *show* does nothing.

## Covered pages

While a normal screen covers the background, *show* brings a background screen
forward for one _dwell_, or for 10 seconds if that is off. During that visit *next*
and *previous* go on through the covered screens, and then back to the normal ones;
at other times they stay within the class in front. A button steps through both
classes at any time. An alert covers everything.

# KEEPING

With *"keep":true*, the screen, the values, or the brightness or inversion that a
request gives outlast a reboot. Each stays kept until it is removed, or changed by a
request without _keep_. _keep_ does not go with _ttl_, and is refused as *invalid*
if the daemon has no state directory.

The reply to a request that changes what is kept comes once that is on the disk. If
it had _keep_, a failure or a wait of 5 seconds is a *storage* error. *oledd*(8)
describes the file.

```
{"cmd":"set","values":{"rack":"B4"},"keep":true}
```

# NUMBERS IN STRINGS

A string that is one number and at most one unit counts as that number in bars,
graphs, alert rules and the numeric units of a format. Otherwise it shows as it was
set. So it is with _12%_, _12,5_, _012_, _+12_, _.5_, _48.3'C_ and _230 Volts_.

A size such as _10 GB_ is in bytes. A time, a temperature or a bit rate is as written,
except where a format's unit or a rule calls for one: _45 min_ is 45 in a bar, and 2700
as a _duration_. _1,234_ is no number, as it may mean two things.

# ITEMS

Items are drawn in order and clipped. The origin is the top left, after
rotation. _x_ and _y_ default to 0. Each item has a _type_, and may have an _id_
(a string or a whole number). All but the last three below may have a _color_
(_on_ by default, _off_ or _invert_), and _blink_ (true for half a second on, half
a second off).

Any but a page may have _if_ or _unless_, with a condition as in *oledd-page*(5):
_name_ holds while that value exists and is not empty, and _name_*=*_text_ while it
is that text, in any letter case, or that number.

*pixel*: x, y

*line*: x, y, x2, y2
	Both ends are included.

*rect*: x, y, w, h, radius, fill

*circle*: x, y, r, fill
	_x_ and _y_ are the centre.

*polygon*: points, fill
	_points_ is a list of [x, y] pairs. Filling follows the even-odd rule.

*bitmap*: x, y, w, h, and data or frames
	_data_ is base64: rows from the top, each padded to a byte, high bit first.
	A 1 is drawn and a 0 leaves what is beneath. _frames_ is a list of objects
	with _data_ and _delay_ (seconds, at least 0.02), played in a loop.

*text*: x, y, w, h, text or format, font, scale, align, valign, overflow, margin
	See *TEXT*.

*bar*: x, y, w, h, min, max, style, and value or source
	An outline, filled from the left; from the bottom if it is taller than
	wide. The range defaults to 0 to 100. _source_ is the name of a value.

*graph*: x, y, w, h, min, max, fill, style, and values or source
	One column for each sample, the newest on the right; a list of _values_
	shorter than the graph is stretched. With _source_ it shows the last 128
	settings of that value. Without _min_ and _max_ the range takes in zero and
	the samples. _fill_ is true by default; false draws a line.

*icon*: x, y, name, scale
	8 by 8 pixels. *info* lists the names.

*qr*: x, y, size, text or format
	Dark modules on a lit ground with a quiet zone, as large as fits, centred
	in a square of _size_ pixels (default: all the room there is). A text that
	cannot fit is refused.

*row*, *column*: items (needed), x, y, w, h, gap, padding, align, valign
	See *ROWS AND COLUMNS*.

*page*: text (needed), values, font, scale, align, valign, overflow
	As in the command *page*. It is laid out for the whole panel, and cannot be within
	a row or a column. The last five fields are for a page that has one line of
	text, beside any title and picture: _align_ and _valign_ place it, and the
	others set a *big* one as under *TEXT*.

The _style_ of a bar or graph is _plain_, or _light_ as on the pages, which lights
fewer pixels: a slim bar runs on a dotted track, and a graph is a line over dots.
With its source missing, a plain one shows _--_ and a light one is empty. A bar
also takes _values_ and shows the last, and a graph takes a single _value_.

```
{"cmd":"draw","items":[{"type":"rect","w":128,"h":32,"radius":4},{"type":"icon","x":6,"y":12,"name":"disk"},{"type":"bar","x":20,"y":11,"w":100,"h":10,"source":"disk"}]}
{"cmd":"draw","append":true,"items":[{"type":"circle","id":"dot","x":122,"y":5,"r":2,"fill":true,"blink":true}]}
```

# ROWS AND COLUMNS

A row sets its _items_ side by side, and a column one below another. They nest.
The outermost reaches to the edge of the panel unless it has _w_ and _h_.

An item within one needs no place, and only a bitmap needs a size; its _x_ and _y_
move it from where it is put. Text takes the room that it needs, with some kept for
its numbers to grow. A bar without _w_ takes the width that is left, and a graph,
a rect or text with _fit_ the height too.

*gap*, *padding*
	Pixels between the items, and around them all. Both default to 0.

*align*, *valign*
	_left_, _center_ or _right_; _top_, _middle_ or _bottom_. _spread_, along the
	row or down the column, puts the spare room between the items.

The items within may have:

*grow*
	A share of the spare room, from 0 to 100; true is 1.

*optional*
	If true, it is left out where there is no room. The last go first.

*each*
	A list, as in *oledd-page*(5). The item is repeated, with *\** standing for each
	name in the formats, sources and conditions within it. Repeats do not nest.

In a row that is too full, the widest texts give way. A column that is too long
goes on over further sheets, as do the lines of a text in it.

```
{"cmd":"draw","items":[{"type":"column","padding":3,"gap":2,"items":[{"type":"text","text":"Disks","font":"sans-bold"},{"type":"row","each":"disks","gap":4,"valign":"middle","items":[{"type":"text","format":"{*_label}","font":"sans"},{"type":"bar","source":"*","style":"light"}]}]}]}
```

# TEXT

_x_ and _y_ are the top left of a box. Without _w_ or _h_ it reaches to the edge
of the panel, and _margin_ shrinks it on every side. A newline starts a line,
tabs stop at every eighth column, and terminal escapes are dropped. Composed and
decomposed accents look the same. Hebrew and Arabic read from the right, and
Arabic is joined; Indic scripts are not shaped.

*font*
	_4x6_ (_tiny_), _5x8_ (_small_), _6x10_ (_normal_, the default), _6x13_,
	_7x13_ (_medium_), _8x13_, _bold_ (8 by 13), _9x15_, _10x20_ (_large_),
	_tall_ (8 by 26), and _mono-8_, _mono-10_ and _mono-13_ (with square full
	stops), which all have one width of letter; the proportional
	_sans-N_ and _sans-bold-N_, where _N_ is 8, 10 (plain _sans_ and
	_sans-bold_), 12, 14, 18, 24 or 34; or a name from the configuration. The
	built-in fonts cover Latin-1, Latin Extended-A, Greek and Cyrillic. Other
	characters, emoji among them, come from the fallback font, or show as a
	box. In _sans_ they are made to fit the line.

*scale*
	1 to 16.

*align*, *valign*
	_left_, _center_, _right_, or _block_ (lines flush left, centred as a
	whole); _top_, _middle_ or _bottom_. Text too large for its box shows from
	its start.

*overflow*
	- _clip_, the default, cuts at the edge of the box.
	- _ellipsis_ ends a line that is too long with one.
	- _wrap_ breaks lines between words.
	- _tail_ wraps, and shows the last lines.
	- _fit_ wraps in the largest font that shows it all, no larger than _font_
	  and _scale_ if they are given. Columns stay aligned: a table too wide for
	  any font is closed up and folded between columns. An ellipsis marks a cut.
	- _scroll_ moves a line that is too long. The page does not turn until all
	  of it has been seen. A redraw with much the same text scrolls on.

_text_ is always literal. Only _format_ expands *{*_name_*}* to a value, and what
it puts in is never expanded again. *{{* and *}}* are braces. The result is cut
after 4096 bytes. The whole form is

	*{*_name_[*:*[*<*|*>*][*0*][_width_][*.*_precision_][_unit_]][*|*_fallback_]*}*

A value that is missing or has expired shows as _fallback_, by default _--_. That
is literal text, or one other value, as in _{ip.wg0|{ip|offline}}_.
Numbers are padded on the left and strings on the right, unless *<* or *>* says
otherwise. _precision_ is a number's decimals or a string's greatest length. The
units are:

[[ *bytes*
:[ 1536 is _1.5K_, in powers of 1024
|  *rate*
:  the same, with _/s_
|  *duration*
:  7500 seconds is _2h 05m_
|  *clock*
:  62 seconds is _1:02_, and 3725 is _1:02:05_
|  *degrees*
:  47.2 is _47°C_, or _117°F_ if so configured
|  *percent*
:  41.7 is _42%_
|  *d*, *f*, *s*
:  as in *printf*(3)

```
{"cmd":"draw","items":[{"type":"text","format":"CPU {cpu:3.0}% {temp:degrees}\\n{ip|offline}","overflow":"fit"}]}
```

The metrics are listed in *oledd-metrics*(7).

# LIMITS

Each of these is refused at once with *limit*. The status pages and the alerts
of the configuration do not count.

[[ A request
:[ 1 MiB, nested 16 deep, with 4 pages
|  Screens
:  64, holding 8 MiB in all
|  A page
:  64 KiB of text, and 1,024 values of its own with 64 KiB in all
|  A row or column
:  1,024 items
|  QR codes
:  16 on a screen, and in a request
|  Values
:  1,024, a string of 4,096 bytes each
|  Names and ids
:  128 bytes
|  Questions
:  One, of 1,024 bytes, with 64 choices as long
|  Clients
:  256

Coordinates and sizes past ±32,767 are *invalid*, as is a page of over 500 lines.
The depth of a request leaves room for rows and columns six deep.

A frame may take 50 ms of processor time, layout included, which is far more than
a full page needs. One that would take more is cut short, and *status* names its
screen. So is a row, column or page that comes to over 4,096 items with its repeats.
A page that is cut short twice, as on a very slow board, is tried in a plainer look.

A client with 4 MiB of unread replies is not read from until it catches up, and
a subscriber that far behind is disconnected. When unread replies come to 32 MiB
in all, that allowance is 64 KiB, and at 64 MiB the client behind for longest is
disconnected. When unfinished lines come to 32 MiB in all, the oldest long one is
refused.

# SEE ALSO

*oledctl*(1), *oledd-page*(5), *oledd.conf*(5), *oledd*(8)
