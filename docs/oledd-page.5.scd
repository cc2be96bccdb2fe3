oledd-page(5)

# NAME

oledd-page - a page for the panel, in a few lines of text

# DESCRIPTION

A page says what to show. *oledd*(8) chooses the fonts and positions, to fit your
panel. This page has a title, a large number, a bar and one row of text:

```
title Battery | {time}
big {ups:percent}
bar {ups}
row Time left | {runtime:duration}
```

Save these lines as _ups.page_. Then you can look at the page without the service,
or put it on the panel:

```
oledctl preview ups.page ups=82 runtime=7500

oledctl page ups <ups.page
oledctl set ups=82 runtime=7500
```

To make it a status page, save it as _/etc/oledd/pages/ups.page_. Add _ups_ to
*pages* in *oledd.conf*(5), and reload *oledd*.

The built-in pages in _/usr/share/oledd/pages_ are more examples. If your file has
the same name as a built-in page, it replaces that page.

# WRITING A LINE

Each line starts with a word, such as *title*, in upper or lower case. Blank lines
are skipped. So are lines that start with *#*. The text after the word may contain:

*|*
	Divides the line into a left side and a right side.

*{*_name_*}*
	Shows a value. This is a value that you set, or a metric from
	*oledd-metrics*(7). You can add a unit, as in _{ups:percent}_. You can also add
	a text to show when the value is missing, as in _{ip|offline}_. See *FORMATS* in
	*oledd-protocol*(7).

*{*_arithmetic_*}*
	Shows the result, as in _{watts / 1000:.1}_. See *ARITHMETIC*.

*{icon* _name_*}*, *{icon {*_value_*}}*
	Shows an icon. *oledctl info* lists the names. See also *ICONS FROM VALUES*.

*{{*, *}}*, *||*
	Show the characters {, } and |.

# LINES

*title* _text_ [*|* _text_]
	The heading. If the right side does not fit, it moves to the next line, or the
	left side scrolls.

*big* _text_ [*|* _text_]
	Text that is as large as fits. Use it for the one thing that you want to read
	from across the room. The right side is small. It goes beside the large text,
	or below it if the large text would have to shrink too much.

*row* _label_ *|* _value_
	A label on the left, and a bold value on the right.

*text* _text_ [*|* _text_], *note* _text_ [*|* _text_]
	Plain text. A *note* is smaller. Long text continues on the next line. If the
	text is a table, its columns stay aligned.

*bar* [_label_ *|*] _value_ [_low_*..*_high_]
	```
	bar RAM | {mem_used:bytes} 0..2 GB
	```

	The bar shows the value to the right of the *|*. If there are several values,
	it shows the first. A fixed number works too. The range is 0..100 unless you
	give another. Each end is a number, a size, or a value in braces, as in
	_bar {elapsed} 0..{duration}_. A bar with no label is thick. If the range spans
	zero, as _-5000..5000_ does, the bar fills from zero.

*stat* _label_ *|* _value_ [_low_*..*_high_]
	A label with a value. Stats that follow each other are shown side by side. If
	you give a range, the stat also gets a bar.

*graph* [_label_ *|*] _value_ [_low_*..*_high_] [*over* _time_]
	A graph of the last 128 readings of the value. It fills the room that the
	other lines leave. Short lines just before the graph are shown beside it. You
	may leave out either end of the range, as in _0.._ or _..100_.

	Without a range, the graph fits its readings, so that 1001 to 1025 fills it. A change
	in the last digit stays small. A rate of data starts at zero; for any other value, write
	_0.._ to get that. If the range spans zero, a dashed line marks zero.

*icon* _name_, *picture* _picture_, *qr* _text_
	An icon, a picture or a QR code, beside or above the other lines. A page shows
	only the first of these lines.

	Each can come from a value, as in _icon {sky}_. If the value cannot be drawn, such
	as a text that is too long for a QR code, the other lines get its room. *oledctl
	status* then says why.

*wake* [_text_]
	Shows nothing, but wakes the panel. See *WAKING THE PANEL*.

# ICONS FROM VALUES

```
icon {sky}
big {outside:degrees}
row Tomorrow | {icon {next}} {next_high:degrees}
```

After *oledctl set sky=rain next="Partly cloudy"*, this page has two weather icons. The
value can be the name of any icon. Letter case, spaces, - and \_ are ignored.

Otherwise *oledd* looks in the value for the English words that weather services use.
So "Light rain", "lightning-rainy" and "clearsky_night" all work. If there are several
such words, the worse weather wins. Within a text, a value that names no icon shows as
"?".

For numbers and codes, use conditions. The first line whose condition is true wins:

```
if rain_mm > 0 icon rain
if clouds > 50 icon cloud
icon sun
```

# PICTURES

*oledctl picture* turns an image file into one word of text. Put that word in a page:

```
echo "picture $(oledctl picture logo.png)" >>shop.page
```

For a picture that changes, such as cover art, put the word in a value:

```
oledctl page music 'picture {cover}' 'title {song}' 'text {artist}'
oledctl set cover="$(oledctl picture cover.jpg)"
```

The word holds the picture in several sizes, up to 60 by 60 pixels. *oledd* takes the
largest that leaves most of the panel to the text. If none does, it shows only the text.

The word is _v1_, followed by *,*_width_*x*_height_*:*_data_ for each size, the largest
first. _data_ is that of a bitmap in *oledd-protocol*(7).

# WAKING THE PANEL

```
title {song}
note {elapsed:clock}
wake {song}
wake if call
```

This page wakes the panel and comes to the front for each new song, and when _call_
is set. It does not do so when _elapsed_ changes.

A *wake* line acts when its text changes, or when its condition or the page's
condition turns true. So the word *wake* alone is enough for a page that has a
condition. It does not act when a value goes missing, or when *oledd* starts or
reloads. A page can have up to 8 such lines.

# GRAPHS OVER A TIME

```
graph {temp} over 24h
each room.* graph {*_label} | {*:degrees} 10..30 over 7d
```

With *over*, the width of the graph is that time, from 1 second to 10 years. The time is
divided into 128 parts, and the graph shows the mean of each part. *over* may also come
before the range.

The value is recorded as long as the page exists, even while it is hidden or the panel
sleeps. A value counts until it changes, expires or is removed. The graph has a gap where
the value was missing, the page was gone, or the machine was off.

The history survives a reboot. It belongs to the value and the time, not to the page, so it
is still there when a script sends the page again. If you change the time, a new history
starts. At most 64 histories are kept; one that no page uses makes room for a new one.

*oledctl preview* records nothing. It spreads the example values over the graph.

# ARITHMETIC

```
big {watts / 1000:.1} kW
row Done | {progress * 100:percent}
graph {(net_rx + net_tx) * 8}
```

Braces can hold numbers, names, the signs + - \* / and round brackets. This works
wherever you can name a value: in a text, a bar, a graph, a range, a condition or an
alert rule.

*Put a space on each side of a sign.* A name may contain signs, as _ip.br-lan_ and
_home/temp_ do. So one word alone is always a name, even _{w/1000}_ or _{10}_.

The result is missing if one of the values is missing or is not a number, or if you
divide by zero. A result such as 20 / 3 is shown as 6.67, unless you give a
precision. Numbers take no unit here: write 1000, not 1k. One pair of braces can
hold up to 16 numbers and names, 8 levels of brackets, and 384 bytes.

# CONDITIONS AND REPEATS

You can put *if*, *unless*, *each* and *maybe* at the start of a line:

```
maybe title {icon temperature} Rooms
each room.* bar {*_label} | {*:degrees} 10..30
if door=open note The door is open
```

After *oledctl set room.hall=19 room.attic=24*, this page has two bars, with the
labels "attic" and "hall". The note shows only while _door_ is _open_. The title is
left out if there is too little room.

*if* _condition_
	Shows the line only while the condition is true:

	```
	if song note {song}
	if door="wide open" note Shut the door
	if temp > 30 note Hot
	if ready is not {total} note Pods down
	if {used / size} >= 0.9 note Nearly full
	```

	A name alone is true while that value exists and is not empty. The tests are
	*< <= > >= = !=*, and the words *above*, *below*, *is*, *is not* and *missing*.

	To the right of the test, a value needs braces. Anything else is a number, which
	may have a unit as in _10 GB_, or a text. Put a text with spaces in quotes. Letter
	case is ignored. If a value is missing, every test but *missing* is false, even *!=*.

	A condition on a line of its own applies to the whole page. While it is false,
	the page is skipped.

*unless* _condition_
	The opposite of *if*.

*each* _list_
	Repeats the line for each value in the list, at most 64 times. In the line,
	*\** stands for the name of the value. The list is one of these:

	- *disks*, *sensors*, *fans* or *links*; see *oledd-metrics*(7).
	- A pattern, such as _room.\*_. The names are sorted, with 4 before 12.
	- A value of your own that holds names, such as _rooms_ after *oledctl set
	  rooms="hall attic"*.

	*{\*\_label}* shows the value's label. For _room.hall_, that is the value
	_room.hall_label_. If there is no label, it shows the part that the star matched:
	"hall". In a list that is not a pattern, it shows the part after the first dot.

	If the line has a name such as _\*.phase_, the star stands for an object. This goes
	over a JSON list from *oledctl set -*, in the order of the list:

	```
	each items.* row {*.name} | {*.phase}
	```

	Your own values join a built-in list if they are named like its members: _disk9_,
	_temp.attic_, _fan.case_ or _ip.tunnel_.

*maybe*
	Lets *oledd* leave the line out, if that saves a sheet (see *LAYOUT*) or keeps
	the font large. The last *maybe* line is left out first, and a title is left
	out last. Stats that are side by side are left out together, and their values
	then move into the title, unless it has a right side that must stay. A *maybe*
	title may also lose only its right side.

# LAYOUT

A page hides nothing. You see every character of every line that is not marked
*maybe*. *oledctl preview* lists what it left out and what scrolls.

*oledd* uses the largest font with which all lines fit, and gives lines of one kind
the same style. If the page is still too long, it is split into several *sheets*.
The panel shows one sheet after another. *oledctl next* or a button goes to the
next sheet. The 4x6 font is used only if a line has fewer than 40 columns, or for a
table that is too wide for any other font.

A title or a label that is too long for its line ends in "…". It scrolls once in
each turn, and the turn waits for it. If no other sheet or screen follows, it
scrolls again after each *dwell*.

A number or an address, such as 192.168.1.42, is never divided between two lines.
It gets a smaller font, or it scrolls on a line of its own. Only a panel of 16
columns is too narrow for that. A row of 100 digits or more does not count as
a number.

If the first line is a title, it shows on every sheet, as long as one more line
fits below it. In a narrow space, such as beside a QR code, a long title takes two
lines if the page then still fits on one sheet.

If *stat* lines do not fit side by side, they may be shown like *row* lines.

If a QR code needs all the room, it gets a sheet of its own, and the other lines
follow. If those are all marked *maybe*, they are left out instead. An *icon* line
is left out if the text needs its room.

Each number gets room to grow, so nothing jumps when the number changes.

A page leaves three columns free on each side, and two rows at the top and at the
bottom. The picture moves within this margin, to spread the wear. The margin is
smaller on a panel with fewer than 40 columns or 64 rows.

Some 128x64 panels have a narrow band in a second colour. So on every 128x64
panel, the title goes in that band, and no line crosses the band's edge. With *rotate = 180*,
the band is at the bottom.

# LIMITS AND MISTAKES

A page may have up to 500 lines and 64 KiB. If a page has a mistake, *oledd*
reports the file and the line, and skips the page.

A page that is only doubtful is shown, with a warning. Examples are a misspelt metric,
and a part of a line that is ignored, such as _{b}_ in _graph {a} {b}_. *oledctl page*,
*oledctl preview* and *oledd --check* print the warnings.

A file may start with the line *format 1*. A file without that line is also
format 1.

# SEE ALSO

*oledctl*(1), *oledd*(8), *oledd-metrics*(7), *oledd-protocol*(7)
