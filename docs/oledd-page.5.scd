oledd-page(5)

# NAME

oledd-page - a page for the panel, in a few lines of text

# DESCRIPTION

A page says what to show, and *oledd*(8) lays it out for whatever panel there is.

```
title Battery | {time}
big {ups:percent}
bar {ups}
row Time left | {runtime:duration}
```

Save it as _/etc/oledd/pages/NAME.page_ and add _NAME_ to *pages* in
*oledd.conf*(5), or give its lines to *oledctl page*. *oledctl preview* draws it
with no service. The built-in pages, in _/usr/share/oledd/pages_, are examples;
a file of the same name replaces one.

Each line starts with a word, in any letter case. Blank lines, and those that
start with *#*, are skipped. *|* parts the left of a line from its right.
*{*_name_*}* is a value or a metric, with the units and fallbacks of
*oledd-protocol*(7). *{icon* _name_*}* is an icon; *oledctl info* lists them.
*{{*, *}}* and *||* are those characters themselves.

A file may start with *format 1*, which is also what it is without that.

# LINES

*title* _text_ [*|* _text_]
	The heading. As the first line it stays on every sheet, if a line fits beneath
	it. Its right side is left out where there is no room.

*big* _text_ [*|* _text_]
	The one thing to read from across the room, as large as fits. Its right side
	is small, and stands beside it or else beneath.

*row* _label_ *|* _value_
	The value is bold, on the right.

*text* _text_ [*|* _text_], *note* _text_ [*|* _text_]
	Plain text, which wraps. A note is smaller. A table keeps its columns.

*bar* [_label_ *|*] _value_ [_low_*..*_high_]
	It is filled by the first value on its last side, or a number that stands
	there. The range is 0..100 unless given, and may be in sizes, as in
	_0..2 GB_. With no label it is thick.

*stat* _label_ *|* _value_ [_low_*..*_high_]
	Those that follow each other stand side by side. A range adds a bar.

*graph* [_label_ *|*] _value_ [_low_*..*_high_]
	The value's last 128 readings, in the room that is left. Short lines just
	before it stand beside it. Either end of the range may be left out.

*icon* _name_, *qr* _text_
	A picture beside the other lines, or above them. The first alone shows. A
	code that takes all the room has a sheet to itself, and a lone *big* line or
	*title* is then left out, as a mere caption.

# BEFORE A LINE

*if* _name_, *unless* _name_
	The line shows only while the value exists and is not empty; or only while
	it does not. _name_*=*_text_ asks for that text or number; quote a text
	with spaces. With no line after it, the condition is for the whole page,
	which is then passed over.

*each* _list_
	The line is repeated, at most 64 times, with *\** standing for the name of
	each value. The list is *disks*, *sensors*, *fans* or *links* (see
	*oledd-metrics*(7)), a value of your own that holds names, or a pattern such
	as _room.\*_. *{\*\_label}* is its label, or else what follows its dot.

*maybe*
	The line is left out where that saves a sheet or keeps the type large. The
	last go first, and a title last. Stats go together, and leave their values
	in the title.

```
maybe title {icon temperature} Rooms
each room.* bar {*_label} | {*:degrees} 10..30
if door=open note The door is open
```

# LAYOUT

The type is the largest with which all lines fit. What still does not fit goes
on over further *sheets*, each with a turn of its own; *oledctl next* and the
button step through them. Numbers have room kept for them, so that nothing jumps
as they change.

Three columns at each side stay free for the picture to move in, and two rows at
the top and the foot; fewer on a panel under 40 columns or 64 rows. At 128x64
no line lies across the boundary of two-colour glass. The title is in the narrow
band, which with *rotate = 180* is at the foot.

A page holds at most 500 lines and 64 KiB. A mistake is reported with its file
and line, and the page is skipped.

# SEE ALSO

*oledctl*(1), *oledd*(8), *oledd-metrics*(7), *oledd-protocol*(7)
