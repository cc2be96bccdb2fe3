oledd.conf(5)

# NAME

oledd.conf - the configuration of oledd

# DESCRIPTION

*oledd*(8) reads its settings from _/etc/oledd/oledd.conf_. Only *model* or
*product* is required. This example also turns the picture upside down, chooses the
pages, and dims the panel at night:

```
[panel]
model = ssd1306-128x64
rotate = 180

[status]
pages = overview storage clock

[care]
night = 22:00-07:00
```

After a change, test the file and then apply it:

```
oledd --check
sudo systemctl reload oledd
```

Below, the default of each key is in brackets. Write a time as _500ms_, _10s_,
_5min_, _2h_ or _1d_. *FILE SYNTAX*, at the end, has the full rules.

# [PANEL]

*product* [none]
	The name of a HAT, case or module, such as _waveshare-1.3-hat_.
	*oledd --products* lists the names, and _products.md_ lists their settings.

	A product sets the defaults for the model, bus, pins, rotation and buttons. Any
	key that you set overrides the product. If you set a different *bus*, the
	product's *device* and *dc* are not used. With *bus = sim*, none of its *[gpio]*
	settings are used.

*model*
	The chip and size, such as _ssd1306-128x32_. A module's part number works too.
	_hardware.md_ lists the models, and *oledd --probe* guesses yours.

*bus* [i2c]
	_i2c_, _spi_ (4-wire), _spi3_ (3-wire), _8080_ or _6800_. Use _sim_ for a
	simulated panel.

*device* [/dev/i2c-1 or /dev/spidev0.0]
	The path of the bus. For I2C, you can also give the bus number, such as _1_.

	Any other text is the name of an I2C adapter, such as _CP2112_. *oledd --probe*
	prints the names. A part of a name is enough, if it matches only one adapter.
	*oledd* looks the name up each time it opens the bus.

*address* [0x3c]
	The I2C address: 0x3c or 0x3d. You can also write 0x3c as 3C, 60 or 0x78.

*supply* [internal, if the chip has a charge pump]
	Where the panel's high voltage comes from: _internal_ or _external_.

*rotate* [0]
	Turns the picture clockwise by 0, 90, 180 or 270 degrees.

*mirror* [off]
	_on_ mirrors the picture.

*brightness* [50]
	A percentage of the contrast that the datasheet gives.

	Contrast alone dims a panel very little. So at 5 and below, *oledd* also lowers
	the pre-charge and VCOMH. If you set *precharge* or *vcomh*, that one is not
	lowered.

*refresh* [10s]
	*oledd* sends the chip's registers and the picture again within this time. This
	fixes errors from electrical noise or a drop in voltage. Can be _off_.

*reset_every* [off]
	How often to do a hard reset of the panel. The panel blinks at each reset.

*splash* [none], *splash_for* [3s]
	What to show when *oledd* starts, and for how long. Give the name of a page, or
	a text. The text may contain values, such as _{hostname}_. To show a logo, make
	a page from it, and set *splash = logo*:

	```
	oledctl --print image logo.png >/etc/oledd/pages/logo.json
	```

	The splash also shows after a reload that changes it. An alert or a client's new
	screen covers it.

*farewell* [none]
	A text to show for two seconds before *oledd* switches the panel off.

## For unusual buses and cloned chips

Most panels need none of these keys. _hardware.md_ says which key helps with which
problem.

*spi_speed* [the module's rated clock]
	For example 2MHz or 500kHz.

*transfer_size* [128 on I2C, otherwise 4096]
	The largest number of data bytes in one transfer.

*pack_words* [off]
	For 3-wire SPI. _on_ packs the 9-bit words into bytes, even if the SPI
	controller can send 9-bit words.

*addressing* [auto]
	With _page_, *oledd* never uses the chip's horizontal addressing.

*hardware_scroll* [on]
	Lets *oledd* scroll the picture by moving the chip's display start line.

*read_status* [on]
	Lets *oledd* read the chip's status byte, to notice a reset or the wrong chip.

*refresh_timing* [on]
	With _on_, a refresh also sends the commands that may cause flicker. These are
	the multiplex ratio, clock, pump voltage, pre-charge, VCOMH, inversion, "show
	RAM" and "display on".

	With _off_, *oledd* sends them only when they change, after a bus error, or when
	the status byte says that the display is off.

*column_offset*, *display_offset* [from the model]
	The chip's column and row at which the visible picture starts. On an SH1107,
	*display_offset* moves the columns.

*com_pins* [from the model]
	0x02, 0x12, 0x22 or 0x32.

*iref* [from the model]
	_external_, _internal_ or _internal-high_. With _none_, *oledd* sends no IREF
	command.

*contrast*, *clock*, *precharge*, *vcomh* [from the model]
	The arguments of the chip's commands 81, D5, D9 and DB, in that order.
	*contrast* is the value at full brightness.

# [GPIO]

```
[gpio]
dc = GPIO24
reset = pinctrl-rp1:25
```

Give a GPIO line by its name, such as _GPIO24_, or as _chip_:_offset_. _chip_ is the
name, path or label of the GPIO chip. Line names and chip labels survive a kernel
upgrade, but chip numbers may change. *oledd* uses only the lines that you give.

_BCM24_ and _GPIO 24_ mean _GPIO24_. That number is not the pin's position on the
header: on a Raspberry Pi, GPIO24 is pin 18. So _pin 18_ gets a warning. If *gpioinfo*
shows that your chip really calls a line _PIN 18_, write it in capitals.

*reset*
	The panel's RES# pin. Add _active-high_ after the line if a high level resets
	the panel.

*button*
	One button, wired to ground. It works like a button under *[buttons]* that has
	no gestures. For more than one button, use *[buttons]*. If a press makes the
	line high, add _active-high_ after the line. The line then gets a pull-down.

*vcc*, *vdd*
	The lines that switch the panel's supply (*vcc*) and the logic supply (*vdd*).
	High means on. If low means on, add _active-low_ after the line.

*dc*
	The panel's D/C# pin, for 4-wire SPI and the parallel buses.

*cs*, *wr*, *rd*, *data*
	The pins of a parallel bus. *data* takes eight lines, with D0 first.

# [BUTTONS]

```
[buttons]
a = GPIO5 press next hold 3s run "systemctl poweroff" as root
b = GPIO6 press previous double show clock
```

Here, pressing button _a_ shows the next page. Holding it for three seconds shuts
the machine down. Pressing button _b_ shows the previous page, and pressing it twice
shows the clock. The full form is:

_name_ = _line_ [*active-high*] [*press* _action_] [*double* _action_] [*hold* [_time_] _action_]

Wire each button to ground, and give its line as under *[gpio]*. You can have up to
16 buttons. *a = off* removes the button _a_ that an earlier line or a product
defined.

*press*, *double* and *hold* are the gestures. If you give no gesture, a press
dismisses an alert, or turns the page if there is no alert. A hold then does
*sleep*.

A hold takes one second, unless you give a time from 100ms to 1min. A press acts as
soon as the button goes down. If the button also has a *hold*, a press acts when you
release the button. If it has a *double*, a press acts 0.35 s after you release it.
See also *BUTTONS* in *oledd*(8).

A contact that closes for 1 ms or more counts as a press, so a tap switch works.

If a button reads as pressed for its first 10 s, the log and *oledctl status* warn
until it is released. Rockchip boards ignore the built-in pull-up. On those, add a
10k resistor from the line to 3.3 V.

The actions are:

*next*, *previous*
	Shows the next or the previous page.

*show* _page_
	Shows that page, or a client's screen. A page that is not listed in *pages*
	shows once, for the *dwell* time. It does not take turns with the others.

*dismiss*
	Removes the alert that is showing.

*sleep*
	Puts the panel to sleep, or wakes it.

*brighter*, *dimmer*
	Changes the brightness by one step. The steps are 0, 5, 10, 25, 50, 75 and 100
	percent.

*run* "_command_" [*as* _user_]
	*oledd-agent*(8) runs the command. The default user is _nobody_.

*none*
	Only wakes the panel. *oledctl events* still reports the press.

# [STATUS]

*pages* [overview network storage]
	The status pages, in order, or _none_. The other built-in pages are _cpu_,
	_sensors_, _clock_ and _power_. The sample configuration adds _power_. Put your
	own pages in _/etc/oledd/pages_; see *PAGES* in *oledd*(8).

*interval* [2s]
	The time between readings of the metrics.

*dwell* [10s]
	How long each page or screen shows before the next one takes its turn. If a long
	page has several sheets, each sheet shows for this time. Can be _off_.

*name*
	The name that the pages show for the machine, in place of its host name.

*interface* [auto]
	The network interface for _ip_, _iface_ and the traffic rates, such as _br-lan_
	on a router. _auto_ is the interface of the default route. *oledctl status* warns
	while the interface does not exist.

*clock* [24h]
	_24h_ shows 14:05. _12h_ shows 2:05 and PM.

*locale* [C]
	The language for the names of days and months. The default is English. Give an
	installed locale, such as _de_DE.UTF-8_ or only _de_. _system_ takes the locale
	from the service's environment.

*mounts* [/]
	The file systems for the metrics _disk_, _disk2_ and so on, up to 32.

	```
	mounts = auto "/mnt/My Disk" as Photos
	```

	Give mount points, in quotes if they contain spaces. *as* gives a mount point a
	label. _auto_ means every real file system that you have not listed; see
	*oledd-metrics*(7). The sample configuration uses _auto_.

*temp_sensor* [auto]
	Where the metric _temp_ comes from: the name of a sensor or chip, or a file.
	*oledctl values* lists each sensor as _temp.name_.

*temp_unit* [celsius]
	_celsius_ or _fahrenheit_. This changes only what the panel shows. Values and
	alert limits stay in degrees Celsius.

# [CARE]

These settings reduce wear. This example dims the panel after two idle minutes, puts
it to sleep after an idle hour, and also lets it sleep at night:

```
[care]
dim_after = 2min
sleep_after = 1h
night = 23:00-06:00
night_brightness = 0
```

The idle time counts from the last activity. Examples of activity are a button
press, a new screen and an alert. *oledd-protocol*(7) has the full list.

A pixel wears as it gives light, so a fixed pattern leaves a faint copy of itself.
The datasheets rate a panel for 10,000 hours at 120 cd/m², and for 50,000 hours at
60 cd/m².

*dim_after* [10min], *dim_brightness* [10]
	Dims the panel to *dim_brightness* when it has been idle for this time.
	*dim_after* can be _off_.

*sleep_after* [off]
	Puts the panel to sleep when it has been idle for this time.

*glance_every* [off], *glance_for* [15s]
	Lets an idle panel sleep, but wakes it regularly. For example, with
	*glance_every = 5min*, the panel lights for 15 seconds every five minutes. Each
	such glance starts at the first page. If you set *sleep_after*, the panel first
	stays on for that time.

*night* [off], *night_brightness* [5]
	Dims the panel to *night_brightness* during these hours, in local time. At a
	brightness of 0, the panel sleeps. You can give up to 16 spans, such as
	_22:00-07:00, 09:00-17:00_. A new alert, *oledctl wake* or a button brings back
	the daytime brightness for one minute.

	_11pm-7am_ works too. A time without _am_ or _pm_ is on the 24-hour clock, so
	_11:00-7:00am_ lasts 20 hours, and gets a warning. If you mean that, write
	_11am-7am_.

*invert_every* [off]
	How often the picture changes between normal and inverted.

*shift* [1min]
	How often the picture moves a little, to spread the wear. With _off_, no screen
	moves. A lit pixel never moves off the panel.

	A page, or any other screen that *oledd* lays out, moves within the room that it
	leaves free. It moves by up to six columns and three rows in each direction. On a
	two-colour panel, no part of a page moves into the other colour. All other
	screens move by up to two columns and one row.

	While pages and other laid-out screens take turns in the background, they ignore
	this time. Instead, each comes back in a new place at its next turn.

While there is an alert, *sleep_after* and *glance_every* do not put the panel to
sleep. The panel only dims. It still sleeps for the night, or when you tell it to.

# [ALERTS]

An alert rule watches a metric or a value, and shows a message when something is
wrong:

```
[alerts]
battery = ups below 30% for 10s clear 40% "Battery at {ups:percent}"
full = disk_free below 10 GB for 10 min
web = unit.nginx is not active for 30s "Web server down"
sensor = room missing for 5 min "No reading"
```

The first rule shows its message when _ups_ has been below 30 for ten seconds. The
message goes away when _ups_ has been at 40 or more for ten seconds. The alert is a
screen called _alert-battery_. The full forms are:

_name_ = _value_ *above*|*below* _limit_ [*for* _time_] [*clear* _limit_] ["_message_"]++
_name_ = _value_ *is* [*not*] _text_ [*for* _time_] ["_message_"]++
_name_ = _value_ *missing* [*for* _time_] ["_message_"]

A _value_ is a name, or arithmetic in braces as in *oledd-page*(5). A _limit_ or a
_text_ can be another value, or arithmetic, in braces. The signs *< <= > >= = !=* work
as tests too:

```
pods = ready below {total} "Pods down"
swap = {swap_used / mem_used} >= 0.5
```

A name with a *\** is a pattern, and the rule then watches every value that matches:

```
smart = sd*.ok is false "sd{*_label} is failing"
```

The alert has one message for each value that is wrong. If you dismiss the alert,
it shows again when one more value becomes wrong.

In the message, _{\*}_ is that value. _{\*\_label}_ is its label, or else
the part that the star matched. In any other name, such as _sd\*.model_, the star is
that same part. With *missing*, the rule is true if nothing matches, or if a value that
matched has gone.

*above*, *below*
	Compares the value with a limit. You can also write *is above* or *is below*. The
	limit may have a unit: %, °C, °F, a size, a bit rate, a time, or a metric unit such
	as kW or mV. Sizes go from B
	to TB, in powers of 1024. Bit rates are written like Mbit/s or Mb/s.

	A string such as _12%_ counts as its number. If the value is a string with no
	number, *oledd* logs that once. *oledctl status* warns until that changes.

*is*, *is not*
	Compares the value with a text, and ignores letter case. If both are numbers,
	they are compared as numbers.

*missing*
	True if the value was never set, has expired or cannot be read. For a missing
	value, every other test is false, even *is not*. The opposite of *missing* is
	*is not missing*.

*for* _time_
	The alert appears when the test has been true for this time. It goes away when
	the test has been false for the same time, and for at least 5 seconds.

*clear* _limit_
	A second limit. Once the alert shows, the value must come back to this limit
	before the alert can go away.

"_message_"
	The text to show. It may contain values; see *FORMATS* in *oledd-protocol*(7). A
	message of one word needs no quotes, but without them you may get a warning.

If you dismiss an alert, it stays away until its rule has cleared and become true
again, or until *oledd* restarts.

You can have up to 64 rules. The sample configuration has four. *heat = off* removes
an earlier rule called _heat_.

## Warnings

A rule that is unclear still loads, with a warning. The warning names the unclear
word, and says how *oledd* understood it. You see it in *oledd --check*, in the log
and in *oledctl status*. For example:

- In _above 1,234_, the limit is read as 1234.
- In _for 10 mni_, the misspelt _mni_ is read as the message.
- In _disk_free below 10%_, the limit is a percentage, but the metric is in bytes.

*oledd --check* and the log also warn about names that look misspelt, such as _Temp_,
_tmep_ or _temperature_ for _temp_. They compare the names in rules and pages with
the metrics and with the names under *[values]*. Other unknown names give no warning,
because a client may set them later. The page in a button's *show* action is checked
in the same way.

If the user after *as* does not exist, only *oledd --check* warns.

# [VALUES]

A value can come from a file or from a command:

```
[values]
room = file /sys/bus/w1/devices/28-01/temperature scale 0.001
queue = run "mailq | tail -n 1" every 1min
containers = run "docker ps -q | wc -l" every 30s as root
```

If the file holds 21500, _room_ is 21.5. Pages, graphs and alerts use the value by
its name, in the same way as a metric. The full forms are:

_name_ = *file* _path_ [*match* "_regex_" | *list*] [*every* _time_] [*scale* _number_]++
_name_ = *run* "_command_" [*match* "_regex_" | *list*] [*every* _time_] [*scale* _number_] [*as* _user_]

The name works in any letter case. *oledctl values* lists it in lower case.

*file* _path_
	The value is the first line of the file. A relative path starts in the
	configuration file's folder. *oledd* reads the file as its own user, inside its
	sandbox. The sandbox hides _/tmp_.

	A *\** in the path stands for any part of a name. If several files match, *oledd*
	reads the first by name, and *oledctl status* warns.

	A script that rewrites a file leaves it empty for a moment. So after a bad
	reading, the last good one stays for 3 s, while *oledd* tries again.

	*oledd* does not open a FIFO, a serial port or a similar device, because that can
	harm another program. Pipe its lines to *oledctl set -* instead.

*run* "_command_" [*as* _user_]
	The value is the first line that the command prints. *oledd-agent*(8) runs the
	command. The default user is _nobody_. To put a double quote in the command,
	write *\\"*. Any other backslash is passed to the shell.

*match* "_regex_"
	Takes the value from anywhere in the file or the output:

	```
	room = file /sys/bus/w1/devices/28-*/w1_slave match "t=(-?[0-9]+)" scale 0.001
	soc = run "vcgencmd measure_temp" match "temp=([0-9.]+)" as root
	```

	If the expression matches in several places, the first place is used.
	The value is the first group in round brackets, or the whole match if there is no
	group. The syntax is that of *grep -E*, with *\\d*, *\\s*, *\\w*, *\\b*, *\\t* and
	*\\n*, but without *\\1* and *\*?*. Write *\\"* for a double quote. The expression
	can have 256 bytes, the match 2 KiB, and the text 1 MiB. A search stops after
	about a second.

*every* _time_
	How often to get the value. The default is *interval* for a file, and one minute
	for a command. A command that fails is tried again sooner; see *oledd-agent*(8).

*scale* _number_
	Multiplies the value by this number.

Spaces at the start and end of the line are removed. You can have up to 64 values.
*room = off* removes an earlier value called _room_. A slow file or command does not
delay the others.

In these cases the value is missing, and *oledctl status* says why:

- The file cannot be read, or the command fails.
- The first line is empty, or longer than 4096 bytes.
- *match* finds nothing.
- The file gives no answer for 5 s.
- The command's result does not arrive in time.

*oledctl status* also names each alert rule that cannot fire because of this, or
because it names a key that the JSON does not have.

## JSON

```
[values]
dns = file /run/dns.json
```

If the file holds _{"queries": {"total": 5120}, "top": ["a.org"]}_, then
_dns.queries.total_ is 5120, and _dns.top.0_ is _a.org_. This works for commands too,
but not with *match* or *scale*. The JSON may be spread over many lines. _dns_ itself
is the JSON on one line, cut to 4096 bytes. A key that leaves the JSON is removed,
and all keys are removed when the file or command fails.

Some programs print one object on each line:

```
box = run "docker stats --no-stream --format json" list as root
```

Such lines are a list: _box.0.Name_, _box.1.Name_ and so on. A page shows them with
_each box.\* row {\*.Name} | {\*.CPUPerc}_. The word *list* keeps these names when only
one line is left. Without it, one line gives _box.Name_, so *oledctl status* suggests
the word when it sees several lines. _box_ itself is the first object. A line that is
not JSON ends the list, with a warning.

The JSON can have 1 MiB and 4096 values, with 128 KiB of names and values. If it is
larger, or has a mistake, no key is set and *oledctl status* says why.

# [FONTS]

```
[fonts]
serif = /usr/share/fonts/truetype/dejavu/DejaVuSerif.ttf 16
```

This adds a font for *oledctl text --font serif*. The full form is:

_name_ = _file_ [_size_]

The size is in pixels. The file can be any font that FreeType reads. A relative path
starts in the configuration file's folder. You can add up to 32 fonts.

If a font does not have a character, *oledd* takes it from the font called
_fallback_. By default that is GNU Unifont, if it is installed.

# FILE SYNTAX

*oledd* reads settings in this order:

. The configuration file, such as _oledd.conf_.
. The files _oledd.conf.d/\*.conf_, sorted by name. This folder has the name of the
  configuration file, plus _.d_.
. Each *--set* option.

If a key is set more than once, the last setting is used. An empty value, as in
*rotate =*, restores the default. If one file gives the same name to two alerts,
values, buttons or fonts, you get a warning.

A comment starts at *;*, or at a *#* at the start of a word. If a value contains one
of these characters, put the value in quotes. If the text after a *;* looks like more
of the setting, as in _press next; hold sleep_, you get a warning in *oledd --check*,
in the log and in *oledctl status*. A comment after *#* never gets one.

Sections, keys and choices may be in upper or lower case. A switch is _on_ or _off_.
A time can be _off_ if that is its default, or if its key says so.

The units of time are _ms_, _s_, _min_ (or _m_), _h_ and _d_. A number with no unit
means seconds. You may put a space before a unit. A number may be hexadecimal (0x3c),
or have a decimal comma (1,5).

A file may be up to 1 MiB. It may be in UTF-8, UTF-16 or Windows-1252, with any kind
of line ending.

# SEE ALSO

*oledd*(8), *oledd-agent*(8), *oledctl*(1), *oledd-page*(5), *oledd-protocol*(7)
