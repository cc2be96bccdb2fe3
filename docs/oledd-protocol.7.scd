oledd-protocol(7)

# NAME

oledd-protocol - drawing on a panel through the socket of oledd

# DESCRIPTION

A program can draw on the panel by sending JSON to *oledd*(8). It connects to a Unix
stream socket, usually _/run/oledd/oledd.sock_. This request shows "Hello", and the
second line is the reply:

```
{"cmd":"draw","items":[{"type":"text","x":0,"y":0,"text":"Hello"}]}
{"ok":true}
```

To try a request from the shell:

```
echo '{"cmd":"page","text":"big Hello","ttl":10}' |
    socat - UNIX-CONNECT:/run/oledd/oledd.sock
```

You always draw on a named _screen_. *oledd* decides which screen is _in front_,
which means that the panel shows it. The easiest way to fill a screen is the command
*page*, where *oledd* does the layout. With *draw*, you give _items_ such as text,
lines and bars. Screens can show named _values_, which you change with *set*.

# REQUESTS AND REPLIES

Each request is one JSON object on one line, in UTF-8. Blank lines are skipped. Each
request gets one reply, and the replies come in the same order as the requests. If a
request has an *id*, its reply has the same *id*.

A client may send many requests before it reads any reply. It may also shut down its
sending side, and still read its replies.

The JSON Schema of requests is installed as _share/oledd/request.schema.json_.

## Errors

A refused request changes nothing, and the connection stays open. Its reply has
*"ok":false*, an *error* for programs, and a *message* for people. If one field
caused the error, *field* names it, for example _items[0].w_. The errors are:

*syntax*
	The line is not JSON.

*invalid*
	A command or field is unknown, a field is repeated, or a value is wrong.

*not_found*
	There is no such screen or button.

*limit*
	The request goes over a limit. See *LIMITS*.

*unanswered*
	A question got no answer. Its _ttl_ ran out, it was dismissed, or the panel has
	no buttons.

With the next two errors, the change itself has been made:

*panel*
	The request had _wait_, but the panel did not show the change. The change shows
	when the panel answers again.

*storage*
	The request changed something that is kept, but the change could not be written
	to disk. *oledd* continues to try. See *KEEPING*.

## Waiting for the panel

If a request changes the picture or the power, you can add *"wait":true*. The reply
is then one of these:

- *"shown":true*, as soon as the change is on the panel.
- *"shown":false*, at once, if the screen is not in front or the panel is asleep.
- The error *panel*, if the panel is absent or takes more than 5 seconds.

# COMMANDS

```
{"cmd":"set","values":{"ups":97,"room":21.5},"ttl":300}
{"cmd":"page","screen":"ups","text":"title {where}\\nbig {ups:percent}\\nbar {ups}","values":{"where":"Rack B4"}}
{"cmd":"log","line":"backup started"}
{"cmd":"display","brightness":30,"wait":true}
```

The field *cmd* names the command. Below, each command is followed by its other
fields. A field is optional unless it is marked as required. *SCREENS* explains
_screen_, _priority_, _ttl_ and _wake_. *KEEPING* explains _keep_. *HOLDING*
explains _hold_ and _buttons_.

## Drawing

*page*: text (required), values, screen, priority, ttl, keep, hold, buttons, wake
	Replaces a screen with a page, laid out for the panel. _text_ holds the lines of
	the page; see *oledd-page*(5). The default screen is _page_. The default priority
	is _background_, so the page takes turns with the status pages. A mistake in the
	page gives the error *invalid*, with the line number in the message.

	If the page is doubtful, the reply has _warnings_, a list of strings.

	_values_ gives numbers and strings, by name, for this page only. They are put
	into the page once, and they override other values of the same name. Braces and
	*|* have no special meaning in them. So use _values_ for any text that comes from
	somewhere else, such as a song title.

*draw*: items (required), screen, priority, ttl, keep, hold, buttons, append, wake, layouts
	Replaces all items of a screen, in one step. The default screen is _main_. See
	*ITEMS*.

	With _append_, the items are added to the screen. If the screen already has an
	item with the same _id_, the new item takes its place. You can append without
	end: items that have no _id_ and never change are merged into one picture.

	The old item may be inside a row or a column. If several items have the _id_, an
	item outside all rows and columns is replaced, or else the first. If one request
	replaces both a row and an item in the old row, only the new row counts.

	_layouts_ lets you give different items for different panel sizes. It is a list
	of objects with _width_, _height_ and _items_. *oledd* takes the first layout
	that fits on the panel, and uses it in place of the request's _items_.

*log*: line (required), screen, priority, ttl, keep, hold, buttons, wake
	Adds a line at the bottom of a scrolling screen. The default screen is _log_. A
	long line wraps, and is cut after 256 bytes.

*set*: values (required), remove, only, partial, reason, source, ttl, keep, wake
	Sets each named value to a number or a string. null removes a value. With _ttl_,
	the values expire after that many seconds. A name must not contain spaces or any
	of *{ } : |*. While a value exists, it overrides a metric of the same name.

	_remove_ is a list of patterns. It removes the names that match, except those in
	_values_. So _"remove":["ups.\*"]_ replaces everything under _ups_ in one step. In a
	pattern, \* stands for any text and # for a whole number, | separates alternatives,
	and a backslash makes the next character plain. If there is a pattern in _only_, a
	name must also match that to be removed.

	A pattern that starts with # removes only the items of a list. Their numbers count
	up from 0, with at most 3 missing in a row, and they are not IP addresses.

	With _"partial":true_, a request that passes the limit of values is not refused. It
	sets what fits, and the reply says how many values were _skipped_.

	_reason_ is for a value that comes from a command under _[values]_ in
	*oledd.conf*(5). When you set such a value to null, *status* reports _reason_ as
	the cause. _source_ names such a command that worked, but printed no value of its
	own. *status* then does not report that value as missing until _ttl_ ends.

*ask*: text (required), choices, ttl
	Wakes the panel, and covers every screen with a question. _choices_ is a list of
	strings. The default choices are _no_ and _yes_. The reply comes when someone has
	chosen with the buttons. It has the _choice_ and its _index_, counted from 0.

	There can be only one question at a time. The question goes away if its client
	disconnects.

## Choosing the screen

*remove*: screen
	Removes a screen. The default is _main_. You cannot remove a status page.

*show*: screen (required)
	Brings a screen in front of the others of its priority. See also *Covered
	pages*.

*next*, *previous*
	Goes to the next or the previous sheet or screen.

## Controlling the panel

*wake*
	Ends dimming, and wakes a panel that sleeps because it is idle.

*reset*
	Resets the panel and switches it on again. The picture comes back.

*power*: state (required), keep
	_state_ is _on_, _sleep_ or _off_. With _sleep_, the panel is dark but its logic
	supply stays on. With _off_, it is switched off completely. Both last until you
	send _on_. Without _keep_, they also end when *oledd* restarts.

*display*: brightness, invert, keep, wake
	_brightness_ is a percentage, from 0 (dimmest) to 100. _invert_ says whether the
	picture is inverted. Without _keep_, both last until *oledd* restarts.

*identify*: ttl
	Blinks the machine's name over everything, for _ttl_ or for a minute. The panel is
	lit during that time, whatever made it dark. A button ends it, and so does *power*
	with _sleep_ or _off_.

*press*: name (required), press
	Presses a button of a simulated panel. _press_ is _short_ (the default), _double_ or
	_long_. If a real press would run a command, nothing runs: the event's _action_ is
	_none_, and the reply has a _note_. On a real panel, the error is *invalid*.

## Getting information

*info*
	The reply has _version_, _protocol_ (which is 1), _model_, _width_ and _height_.
	It also has _buttons_, _fonts_ and _icons_, which are lists of names, and _limits_,
	which gives each limit by name. _simulated_ says whether the panel is simulated.

*status*
	The reply has:

	- _panel_: _on_, _sleep_, _off_ or _absent_.
	- _reason_: why the panel is absent, dark or dim, and what to do. Otherwise empty.
	- _screen_: the screen in front, or null.
	- _brightness_, _invert_ and _dimmed_, as they are now.
	- The counts _clients_, _frames_, _bytes_, _errors_ and _recoveries_.
	- _rules_: the rule name of each active alert, even if the alert was dismissed.
	- _pending_: the names of the rules that will be true when their *for* has run out.
	- _warnings_: one sentence for each problem.

*list*
	The reply has _screens_, a list with one object for each screen. An object has:

	- _name_, _priority_ and _visible_.
	- _ttl_: the seconds left, or null.
	- _sheet_: the current sheet, counted from 1.
	- _sheets_: how many sheets the screen had when it was last in front. This is 1
	  if it has not been in front yet.
	- _kept_, only if the screen is kept.
	- _held_, only if the screen is held.

*values*
	The reply has _values_, with every value and metric by name. A metric that cannot
	be read is null.

*screenshot*
	The reply has _width_, _height_ and _data_. _data_ has the same form as in a
	*bitmap* item. It is the picture that the panel shows when it is lit, including
	any shift and inversion.

*wear*: reset
	With _reset_, all counts are first set to zero. See _wear.md_. The reply has:

	- _width_, _height_, _rotate_ and _mirror_.
	- _hours_: how long the panel has been lit.
	- _pixels_: a list of how many hours each pixel has been lit, weighted by
	  brightness. It goes row by row over the physical panel, and ignores _rotate_
	  and _mirror_.
	- _note_, only if there is no state directory. It says that the count began when
	  *oledd* started.

	Hours are counted to the millisecond, and are not rounded.

*subscribe*: events, commands
	After this request, *oledd* also sends events between the replies. An event is a
	line with the key _event_. _events_ lists the kinds that you want. The default is
	all four:

	- _frame_: has the same fields as a screenshot. A client that reads slowly misses
	  some frames, but always gets the last one.
	- _screen_: has _screen_, which is the screen now in front, or null.
	- _panel_: has _panel_ and _reason_, as in *status*.
	- _button_: has _press_, _name_ and _action_.

	In a _button_ event, _press_ is _short_, _double_ or _long_. _name_ is the
	button's name; the button under _[gpio]_ is called _button_. _action_ is what the
	button did. It is _none_ if the press only woke the panel, or was for a question.

	_commands_ is for *oledd-agent*(8). It is an object of up to 48 strings, which
	describe the commands of the agent's buttons. If *oledd* has the same command, that
	client's _button_ event has *"confirmed":true*. Only the newest such client of each
	user counts.

# SCREENS

Unless it is held, a screen stays after its client disconnects, and survives a restart
of *oledd*. Its name must not contain control characters. A client's screen may have the same name
as a status page. The name then means the client's screen.

Each screen has a _priority_. From lowest to highest, they are:

[[ _background_
:< The priority of the status pages
|  _normal_
:  The default. Covers the background screens
|  _alert_
:  Covers all other screens

Of the screens that exist, only those with the highest priority show. They take
turns. A new screen with that priority shows at once. If you redraw an existing screen, it waits for its
turn. If a screen is covered during its turn, it gets the rest of that turn later.

A screen with a _ttl_ (time to live) is removed that many seconds after its last
draw, even if it was never shown. *log*, and *draw* with _append_, keep the screen's
priority and ttl, unless the request gives new ones.

## Activity

Activity ends dimming, and the panel is idle from the last activity. These count as
activity:

- A new screen, or a draw on an alert screen.
- A request with *"wake":true*, and the commands *wake* and *ask*.
- A *wake* line of a page; see *oledd-page*(5).
- Using a button.
- A change of _ip_.

Other redraws do not count. Changes of other values and metrics do not count either.

## Sheets

If a page or a column is too long for the panel, it is split into _sheets_. Each
sheet gets a turn of its own. A screen's turn starts at its first sheet. After a
redraw, the panel stays on the sheet that it was showing.

## Skipped pages

A page can have a condition for the whole page; see *oledd-page*(5). If a screen
holds only such a page, the screen is skipped while the condition is false. *list*
still lists the screen, and *show* does nothing.

## Covered pages

*show* can show a background screen even while a normal screen covers it. The
background screen then shows for the *dwell* time of *oledd.conf*(5), or for 10
seconds if *dwell* is off.

During that time, *next* and *previous* go through the other covered screens, and
then back to the normal screens. At other times, they go only through the screens
with the highest priority. A button can always go through both normal and background
screens. An alert covers everything.

# KEEPING

With *"keep":true*, a change survives a reboot:

```
{"cmd":"set","values":{"rack":"B4"},"keep":true}
```

You can keep screens, values, the brightness, the inversion and the power state. Each stays kept until
you remove it, or change it with a request that has no _keep_. You cannot use _keep_
together with _ttl_. If *oledd* has no state directory, _keep_ gives the error
*invalid*.

When a request changes something that is kept, the reply comes after the change is on
the disk. If writing fails or takes 5 seconds, the reply is the error *storage*. This
is also true for a request without _keep_, such as the *remove* of a kept screen, and
for *wear* with _reset_. If you repeat a removal, it gives *storage* until the removal
is on the disk. *oledd*(8) describes the file.

# HOLDING

With *"hold":true*, a screen goes when its connection closes, even if the program is
killed:

```
{"cmd":"draw","screen":"menu","hold":true,"buttons":true,"items":[{"type":"text","text":"Play"}]}
```

A client that has only shut down its sending side still holds its screens. A _ttl_ or
*remove* can end a held screen earlier. A held screen is not saved, so draw it again
after *oledd* restarts. You cannot use _hold_ together with _keep_.

Holding does not lock a screen. Each request that replaces the screen, from any client,
decides again whether it is held. What it replaced does not come back, even if that was
kept. *log*, and *draw* with _append_, leave the screen with its client, unless they
have _hold_ or _keep_.

## Taking the buttons

A held screen may have *"buttons":true*. While it is in front, each press goes to its
client as an event, and does nothing else. The client does not need to subscribe, and
other clients get no event:

```
{"event":"button","press":"short","name":"up","action":"none","screen":"menu"}
```

Every button then gives _short_, _double_ and _long_, whatever its configuration. So
_short_ comes 0.35 seconds after the release, and two quick presses are one _double_.

The client does not get a long press that runs a command; that command still runs. It
also does not get a press that wakes the panel, or that is for a question.

# FORMATS

A format is a text with values in it. Formats are used in the lines of a page, in
alert messages, and in the field _format_ of an item:

```
{"cmd":"draw","items":[{"type":"text","format":"CPU {cpu:3.0}% {temp:degrees}\\n{ip|offline}","overflow":"fit"}]}
```

Here _{cpu:3.0}_ is three characters wide, with no decimals. _{temp:degrees}_ shows,
for example, 47°C. _{ip|offline}_ shows the address, or "offline" if there is none.
*oledd-metrics*(7) lists the metrics. The full form is:

	*{*_name_[*:*[*<*|*>*][*+*][*0*][_width_][*,*][*.*_precision_][_unit_]][*|*_fallback_]*}*

_name_
	A value, or arithmetic such as _watts / 1000_; see *oledd-page*(5).

*+* and *,*
	_{n:+}_ shows 5 as +5. _{n:,}_ shows 1234567 as 1,234,567.

_width_
	Pads the value to this many characters. Numbers are padded on the left, and
	strings on the right. *<* puts the value on the left, and *>* puts it on the
	right. *0* pads a number with zeros.

_precision_
	For a number, how many decimals to show. For a string, the maximum length. But
	digits are never cut off a number: _{t:.1}_ shows the string "21,50 °C" as 21.5,
	with a point and without the unit. With the unit *s*, as in _{t:.4s}_, the
	precision is always a length.

_fallback_
	What to show if the value is missing or has expired. The default is _--_. It is
	either plain text or one other value, as in _{ip.wg0|{ip|offline}}_.

The _unit_ is one of these:

[[ *bytes*
:< 1536 shows as _1.5K_, in powers of 1024
|  *rate*
:  1536 shows as _1.5K/s_
|  *bits*
:  1500000 bytes a second shows as _12Mb/s_
|  *si*
:  1800 shows as _1.8k_, and 0.0042 as _4.2m_
|  *duration*
:  7500 seconds shows as _2h 05m_
|  *clock*
:  62 seconds shows as _1:02_, and 3725 as _1:02:05_
|  *ago*
:  A time shows as _3h ago_, or as _in 5m_ if it is in the future (see *Times*)
|  *until*
:  A time shows as _2h 05m_, and as _0s_ once it has passed
|  *degrees*
:  47.2 shows as _47°C_, or as _117°F_ (see *temp_unit*)
|  *percent*
:  41.7 shows as _42%_
|  *icon*
:  _rain_ shows as the icon of that name; see *oledd-page*(5)
|  *d*, *f*, *s*
:  As in *printf*(3)

Write *{{* and *}}* to show a brace. Braces inside a value are never expanded. The
result of a format is cut after 4096 bytes.

## Times

After *oledctl set backup="$(date -Is)"*, the format _{backup:ago}_ shows _0s ago_, and
later _3h ago_. It stays current by itself. So does anything that uses the metric *now*,
such as the countdown _{deadline - now:clock}_. *oledd* wakes only when the result changes.

A time is one of these:

- Seconds since 1970. With _ago_ and _until_, and when you subtract it from *now* or *now*
  from it, a number of 12 digits or more is read as milliseconds, microseconds or nanoseconds.
- An ISO 8601 string, such as _2026-03-28T14:05:09Z_, _2026-03-28 14:05:09.5 +0100_ or
  _2026-03-28_. Without a zone, it is local time. In arithmetic, conditions and bars, it
  counts as seconds since 1970.

For _ago_ and _until_, the times 0, -1 and _0001-01-01_ are missing, so you can write
_{backup:ago|never}_. A board with no clock starts in 1970. Until its clock is set, other
years are missing too. After that, times in 1970 are missing.

## Numbers in strings

Strings such as _12%_, _12,5_, _012_, _+12_, _.5_, _48.3'C_ and _230 Volts_ count as
numbers. The string must be one number, with at most one unit. It counts as that
number in bars, graphs and alert rules, and in a format with a numeric unit.
Everywhere else, the string shows as it was set.

A size, such as _10 GB_, is converted to bytes. A time, a temperature or a bit rate is
converted only if a format's unit or an alert rule needs that. For example, _45 min_
is 45 in a bar, but 2700 seconds as a _duration_. In a product or a quotient it is
always 45.

The same goes for a metric prefix before W, Wh, V, A, Ah, VA, Hz, J, Pa or Ω. _1.5 kW_ is
1.5 in a bar. It is 1500 in arithmetic, with the unit _si_, and against a limit that has
such a unit, as in _power above 1000 W_. If only one side of a rule has such a unit, the
numbers are compared as written, and *status* warns.

_1,234_ does not count as a number, because it could mean 1234 or 1.234. *status* warns
if a bar, a graph or a rule gets such a string, or any other that is not a number.

# ITEMS

The first request draws a border, an icon and a bar. The second adds a blinking dot:

```
{"cmd":"draw","items":[{"type":"rect","w":128,"h":32,"radius":4},{"type":"icon","x":6,"y":12,"name":"disk"},{"type":"bar","x":20,"y":11,"w":100,"h":10,"source":"disk"}]}
{"cmd":"draw","append":true,"items":[{"type":"circle","id":"dot","x":122,"y":5,"r":2,"fill":true,"blink":true}]}
```

Items are drawn in order. Any part outside the panel is cut off. _x_ and _y_ count
from the top left corner, after rotation. Both default to 0.

Each item has a _type_. It may also have these fields:

_id_
	A string or a whole number. See _append_ under *draw*.

_color_, _blink_
	_color_ is _on_ (the default), _off_ or _invert_. If _blink_ is true, the item
	shows for half a second and hides for half a second. A *row*, *column* or *page*
	cannot have these fields.

_if_, _unless_
	A condition for showing the item, as in *oledd-page*(5). *"if":"door"* is true
	while the value _door_ exists and is not empty. *"if":"door=open"* is true while
	the value is that text or number; all that follows the *=* is the text. Other
	tests work too, as in *"if":"temp > {limit}"*. A *page* cannot have these fields.

The types are:

*pixel*: x, y

*line*: x, y, x2, y2
	The line includes both ends.

*rect*: x, y, w, h, radius, fill

*circle*: x, y, r, fill
	_x_ and _y_ are the centre.

*polygon*: points, fill
	_points_ is a list of [x, y] pairs. Filling uses the even-odd rule.

*bitmap*: x, y, w, h, and data or frames
	_data_ is base64. It holds the rows from the top, with the high bit of each byte
	first. Each row is padded to a whole byte. A 1 draws the pixel, and a 0 leaves it
	unchanged.

	_frames_ is an animation that plays in a loop. It is a list of objects with _data_
	and _delay_. The delay is in seconds, and at least 0.02.

*text*: x, y, w, h, text or format, font, scale, align, valign, overflow, margin
	See *TEXT*.

*bar*: x, y, w, h, min, max, style, and value or source
	An outline that fills from the left. If it is taller than it is wide, it fills
	from the bottom. Give a number as _value_, or the name of a value as _source_. The
	default range is 0 to 100. If you give a list of _values_, the bar shows the last.

*graph*: x, y, w, h, min, max, fill, style, over, and values or source
	Draws one column for each sample, with the newest on the right. _values_ is a list
	of samples. If the list is shorter than the graph, it is stretched. A single
	_value_ works too. With _source_, the samples are the last 128 numbers that the
	named value was set to. With _over_ too, the graph spans that many seconds instead;
	see *GRAPHS OVER A TIME* in *oledd-page*(5).

	Without _min_ and _max_, the range includes zero and all samples. _fill_ is true by
	default. If it is false, the graph is a line.

*icon*: x, y, name, scale
	An icon of 8 by 8 pixels. *info* lists the names.

*qr*: x, y, size, text or format
	A QR code, dark on a lit background, with a quiet zone around it. It is as large
	as fits in a square of _size_ pixels, and is centred there. By default, the square
	takes all the available room. If the text cannot fit, the request is refused.

*row*, *column*: items (required), x, y, w, h, gap, padding, align, valign
	See *ROWS AND COLUMNS*.

*page*: text (required), values, font, scale, align, valign, overflow
	The same as the command *page*. A page uses the whole panel, so it cannot be
	inside a row or a column.

	The last five fields apply if the page has only one line of text, not counting a
	title or a picture. _align_ and _valign_ place that line. If it is a *big* line,
	_font_, _scale_ and _overflow_ work as under *TEXT*.

The _style_ of a bar or graph is _plain_ or _light_. Pages use _light_, which lights
fewer pixels. A light bar is thin, on a dotted track. A light graph is a line above
dots. If the _source_ is missing, a plain bar or graph shows _--_, and a light one is
empty.

_source_, _min_ and _max_ may be arithmetic or a value in braces, as in
*"source":"{used / 1024}"* or *"max":"{total}"*.

# TEXT

A *text* item has either _text_ or _format_. _text_ is always shown exactly as
written. Only _format_ can contain values; see *FORMATS*.

The text is drawn in a box, whose top left corner is _x_ and _y_. Without _w_ or _h_,
the box reaches the edge of the panel. _margin_ makes the box smaller on every side.

A newline starts a new line. Tabs stop at every eighth column. Terminal escapes are
removed. Composed and decomposed accents look the same. Hebrew and Arabic are written
from right to left, and Arabic letters are joined. Indic scripts are not shaped.

*font*
	The name of a font from the configuration, or one of these:

	- Fixed width: _4x6_ (_tiny_), _5x8_ (_small_), _6x10_ (_normal_, the default),
	  _6x13_, _7x13_ (_medium_), _8x13_, _bold_ (8 by 13), _9x15_, _10x20_ (_large_)
	  and _tall_ (8 by 26).
	- Fixed width, with square full stops: _mono-8_, _mono-10_ and _mono-13_.
	- Proportional: _sans-N_ and _sans-bold-N_, where _N_ is 8, 10, 12, 14, 18, 24 or
	  34. _sans_ and _sans-bold_ are size 10.

	The built-in fonts cover Latin-1, Latin Extended-A, Greek and Cyrillic. Other
	characters, such as emoji, come from the fallback font. In the _sans_ fonts, they
	are resized to fit the line. A character that no font has shows as a box.

*scale*
	Enlarges the text, from 1 to 16 times.

*align*, *valign*
	_align_ is _left_, _center_, _right_ or _block_. With _block_, the lines are
	aligned on the left, and the whole block is centred. _valign_ is _top_, _middle_ or
	_bottom_. If the text is too large for its box, you see its start.

*overflow*
	What to do with text that is too long:

	- _clip_ cuts the text at the edge of the box. This is the default.
	- _ellipsis_ ends a long line with "…".
	- _wrap_ breaks lines between words.
	- _tail_ wraps, and shows the last lines.
	- _fit_ wraps, and uses the largest font that shows all the text. If you give
	  _font_ and _scale_, they are the largest size. If the text must still be cut,
	  "…" marks the cut. The columns of a table stay aligned. If a table is too wide
	  for every font, its columns move closer, and its lines break between columns.
	- _scroll_ moves a long line sideways. The page does not turn until the whole line
	  has been shown. If you redraw with nearly the same text, the scrolling continues.

# ROWS AND COLUMNS

Rows and columns place items for you. This request shows a heading, and below it one
row with a label and a bar for each disk:

```
{"cmd":"draw","items":[{"type":"column","padding":3,"gap":2,"items":[{"type":"text","text":"Disks","font":"sans-bold"},{"type":"row","each":"disks","gap":4,"valign":"middle","items":[{"type":"text","format":"{*_label}","font":"sans"},{"type":"bar","source":"*","style":"light"}]}]}]}
```

A row puts its _items_ side by side. A column puts them one below another. Rows and
columns can contain other rows and columns. The outermost one reaches the edge of the
panel, unless it has _w_ and _h_. A row or column may have:

*gap*, *padding*
	_gap_ is the number of pixels between the items. _padding_ is the number around
	all of them. Both default to 0.

*align*, *valign*
	_align_ is _left_, _center_ or _right_. _valign_ is _top_, _middle_ or _bottom_.
	_spread_ puts the spare room between the items. Use it as the _align_ of a row, or
	as the _valign_ of a column.

An item inside a row or column needs no position. If it has _x_ and _y_, they move it
from its normal place. Only a bitmap needs a size. Text takes the room that it needs,
plus room for its numbers to grow. A bar without _w_ takes the remaining width. A
graph, a rect, or text with _fit_ takes the remaining width and height.

An item inside a row or column may also have:

*grow*
	The item's share of the spare room, from 0 to 100. true means 1.

*optional*
	If true, the item is left out when there is no room. The last optional item is
	left out first.

*each*
	Repeats the item for each name in a list, as in *oledd-page*(5). In the formats,
	sources and conditions inside the item, *\** stands for the name. A repeated item
	cannot contain another *each*.

If a row is too full, its widest texts get less room. If a column is too long, it
continues on more sheets. The lines of a text in the column can also continue on the
next sheet.

# LIMITS

A request that goes over one of these limits is refused at once, with the error
*limit*. The status pages and the alerts from the configuration do not count.

[[ A request
:< 1 MiB, 16 levels of nesting, and 4 pages
|  Screens
:  64, with 8 MiB in total
|  A page
:  64 KiB of text. Up to 1,024 values of its own, with 64 KiB in total
|  A row or column
:  1,024 items
|  QR codes
:  16 on a screen, and 16 in a request
|  Values
:  16,384, with 5 MiB of names and strings. Each string may have 4,096 bytes
|  Names and ids
:  128 bytes
|  Questions
:  One at a time, with 64 choices. The question and each choice may have 1,024 bytes
|  Clients
:  256

Values that exist may grow by 1 MiB more. The commands under _[values]_ have room of
their own: _NAME_ always fits, and all _NAME.key_ share a second table of the same size.

Up to 2,048 values keep 128 samples for graphs, and the others keep 8. Half of these
places are only for requests with at most 64 values.

The 8 MiB count the memory that the screens hold. For example, 64 pages of 18 KB fit.
The screen in front needs more memory, for drawing: up to 6 KiB for each text that has
a format. So each screen must also fit in 8 MiB by itself, together with that memory.

The 16 levels of nesting are enough for six levels of rows and columns.

A coordinate or size beyond ±32,767 gives the error *invalid*. So does a page with more
than 500 lines.

## Expensive screens

One frame may take 50 ms of CPU time, including its layout. A full page needs far less.
If a frame needs more, *oledd* stops drawing it, and *status* names the screen. The same
happens to a row, column or page that has more than 4,096 items with its repeats.

If drawing a page is stopped twice, for example on a very slow board, *oledd* tries a
simpler layout.

While drawing takes much of the time, *screenshot*, *status* and *list* wait for the next
frame. All clients that are waiting then share that frame.

## Slow clients

If a client has 4 MiB of unread replies, *oledd* stops reading its requests until the
client catches up. If that client has subscribed to events, *oledd* disconnects it.

There are also limits for all clients together:

- At 32 MiB of unread replies, the limit for each client drops from 4 MiB to 64 KiB.
- At 64 MiB of unread replies, *oledd* disconnects the client that has been behind for
  the longest time.
- At 32 MiB of unfinished request lines, *oledd* refuses the oldest long line.

# SEE ALSO

*oledctl*(1), *oledd-page*(5), *oledd-metrics*(7), *oledd.conf*(5), *oledd*(8)
