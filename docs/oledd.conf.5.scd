oledd.conf(5)

# NAME

oledd.conf - the configuration of oledd

# DESCRIPTION

*oledd*(8) reads its file, then the files _file.d/\*.conf_ in order of name, then
each *--set*. The last setting of a key counts, and an empty value restores the
default. Only *model*, or *product*, is needed:

```
[panel]
model = ssd1306-128x64
```

A comment starts at *;*, or at a *#* that begins a word. Put a value in quotes if
it holds either. Sections, keys and choices may be in any letter case. A file may
be up to 1 MiB, in UTF-8, UTF-16 or Windows-1252, with any line ends.

A _time_ takes _ms_, _s_, _min_ or _m_, _h_ or _d_; a bare number is seconds. A
_period_ is a time or _off_. A switch is _on_ or _off_. Numbers may be written in
hexadecimal, as 0x3c, or with a decimal comma, and a space may come before a unit.
Defaults are in brackets.

# [PANEL]

*product* [none]
	A HAT, case or module by name, such as _waveshare-1.3-hat_. It supplies the
	defaults for model, bus, pins, rotation and buttons; any key that you give
	prevails. With another *bus* its *device* and *dc* are left out, and with
	_sim_ all of its *[gpio]*. *oledd --products* lists the names, and
	_products.md_ their settings.

*model*
	The chip and size, such as _ssd1306-128x32_, or a module's part number. _hardware.md_ has the
	table, and *oledd --probe* a guess.

*bus* [i2c]
	_i2c_, _spi_ (4-wire), _spi3_ (3-wire), _8080_, _6800_, or _sim_ for a
	simulated panel.

*device* [/dev/i2c-1 or /dev/spidev0.0]
	A bare number is an I2C bus. Any other text that is no path is an I2C
	adapter's name, or a part of it that no other adapter has, such as _CP2112_.
	It is looked up each time the bus is opened. *oledd --probe* prints the names.

*address* [0x3c]
	0x3c or 0x3d. 3C, 60 and 0x78 are all understood.

*supply* [internal, where the chip has a pump]
	_internal_ or _external_.

*rotate* [0], *mirror* [off]
	0, 90, 180 or 270 degrees clockwise; and a switch.

*brightness* [50]
	Percent of the datasheet's contrast. As that alone barely dims, 5 and below
	also lower the pre-charge and VCOMH, except where *precharge* or *vcomh* is set.

*refresh* [10s]
	The period within which registers and picture are sent again, which mends
	whatever noise or a brown-out did.

*reset_every* [off]
	The period of a hard reset, which blinks.

*splash* [none], *splash_for* [3s]
	What to show at start, and after a reload that changes it. The name of a page
	shows that page, and anything else is a text, in which _{hostname}_ and the like
	are expanded. An alert or a client's new screen covers it. For a logo:

	oledctl --print image logo.png >/etc/oledd/pages/logo.json

*farewell* [none]
	A text to show for two seconds before powering down.

## For odd buses and clones

_hardware.md_ says which symptom calls for which.

*spi_speed* [the module's rated clock]
	Such as 2MHz or 500kHz.

*transfer_size* [128 on I2C, else 4096]
	The most data bytes in a transfer.

*pack_words* [off]
	On 3-wire SPI, packs words into bytes even if the controller has 9-bit ones.

*addressing* [auto]
	_page_ rules out horizontal addressing.

*hardware_scroll* [on]
	Whether a picture that has scrolled may be moved by the display start line.

*read_status* [on]
	Whether the status byte is read, to notice a reset or the wrong chip.

*refresh_timing* [on]
	Whether a refresh also sends what may flicker: the multiplex ratio, clock,
	pump voltage, pre-charge, VCOMH, inversion, "show RAM" and "display on". If
	off, these go only on a change, after a bus error, or when the status byte
	says that the display is off.

*column_offset*, *display_offset* [the model's]
	The first column and the first row of the glass. On an SH1107,
	*display_offset* moves the columns.

*com_pins* [the model's]
	0x02, 0x12, 0x22 or 0x32.

*iref* [the model's]
	_external_, _internal_, _internal-high_, or _none_ to send no such command.

*contrast*, *clock*, *precharge*, *vcomh* [the model's]
	The arguments of commands 81 (at full brightness), D5, D9 and DB.

# [GPIO]

A line is given by its name, such as _GPIO25_, or as _chip_:_offset_ with the
chip's name, path or label, such as _pinctrl-rp1:25_. Names and labels outlast
kernel upgrades; chip numbers may not. No line is claimed unless it is given.

*reset*, *button*
	RES#, and a button to ground. Add _active-high_ after the line for the
	opposite; such a button gets a pull-down. It acts as one under *[buttons]* that
	names no gesture; several go there.

*vcc*, *vdd*
	The switches of the glass's supply and of the logic supply. High is on,
	unless _active-low_ follows the line.

*dc*
	D/C#, for 4-wire SPI and the parallel buses.

*cs*, *wr*, *rd*, *data*
	The parallel buses. *data* is eight lines, D0 first.

# [BUTTONS]

_name_ = _line_ [*active-high*] [*press* _action_] [*double* _action_] [*hold* [_time_] _action_]

Up to 16 buttons to ground, with lines as under *[gpio]*. _off_ removes an earlier
one, or a product's.

```
[buttons]
a = GPIO5 press next hold 3s run "systemctl poweroff" as root
b = GPIO6 press previous double show clock
```

A hold lasts a second, or from 100ms to 1min as given. A press acts as the button
goes down; if it has a *hold*, as it comes up; and if it has a *double*, 0.35 s
after that. With no gesture named, a press dismisses an alert or else turns the
page, and a hold is *sleep*. See also *BUTTONS* in *oledd*(8).

*next*, *previous*, *show* _page_
	Turn the page, or bring up a page or a client's screen. A page that is not among
	*pages* stays for one dwell, and takes no turns.

*dismiss*
	Removes the alert in front.

*sleep*
	Puts the panel to sleep, or wakes it.

*brighter*, *dimmer*
	Step through 0, 5, 10, 25, 50, 75 and 100 percent.

*run* "_command_" [*as* _user_]
	Has *oledd-agent*(8) run it, as _nobody_ unless *as* says otherwise.

*none*
	Only wakes the panel, and tells *oledctl events*.

# [STATUS]

*pages* [overview network storage]
	The status pages in order, or _none_. The other built-in ones are _cpu_,
	_sensors_, _clock_ and _power_, which the sample file adds. Your own are files in
	_/etc/oledd/pages_; see *PAGES* in *oledd*(8).

*interval* [2s]
	The time between readings of the metrics.

*dwell* [10s]
	The period for which each screen of a rotation stays, and each of its sheets.

*name*
	What the pages call the machine, in place of its host name.

*interface* [auto]
	The link for _ip_, _iface_ and the rates, such as a router's _br-lan_. The
	default is the link of the default route. *oledctl status* warns while the
	link does not exist.

*clock* [24h]
	Or _12h_, for 2:05 and PM in place of 14:05.

*locale* [C]
	The language of the names of days and months: an installed locale, such as
	_de_DE.UTF-8_ or just _de_, or _system_ for the one in the service's
	environment. The default is English.

*mounts* [/]
	The file systems for the metrics _disk_, _disk2_ and so on, up to 32. _auto_,
	which the sample file has, is every real one, as *oledd-metrics*(7) describes.
	A mount point may be quoted, and may be given a label with *as*. Beside
	mount points, _auto_ stands for the rest:

	mounts = auto "/mnt/My Disk" as Photos

*temp_sensor* [auto]
	What _temp_ reads: a sensor or chip by name, or a file. *oledctl values*
	lists the sensors, as _temp.name_.

*temp_unit* [celsius]
	Or _fahrenheit_. It changes what is shown; values and alert limits stay in
	degrees Celsius.

# [CARE]

The glass wears by the light that it gives, and fixed patterns leave an
after-image. The datasheets rate it at 10,000 hours at 120 cd/m², and 50,000 at
60. The panel is idle from the last activity, as *oledd-protocol*(7) defines it.

*shift* [1min]
	The period at which the picture moves, to spread the wear; _off_ holds every
	screen still. No lit pixel is ever moved off the glass.

	A screen that lays itself out, as pages do, roams over the room that it leaves
	free, up to six columns and three rows each way. A page keeps to its sides of
	the boundary of two-colour glass. While such screens take turns in the
	background, each comes back in a new place instead of moving at this period.
	Any other screen moves within two columns and one row.

*dim_after* [10min], *dim_brightness* [10]
	Dims an idle panel.

*sleep_after* [off]
	Puts an idle panel to sleep. While an alert stands it only dims, here and with
	*glance_every*; the night and a sleep that was asked for still prevail.

*glance_every* [off], *glance_for* [15s]
	An idle panel sleeps, but lights for a while in each period. It starts to do
	so after *sleep_after*, if that is set. A glance begins at the first page.

*invert_every* [off]
	The period at which the picture turns inverse, and back.

*night* [off], *night_brightness* [5]
	Up to 16 spans of local time, such as _22:00-07:00, 09:00-17:00_. At a
	brightness of 0 the panel sleeps. A new alert, *oledctl wake* and a button
	suspend the night for a minute.

# [ALERTS]

_name_ = _value_ *above*|*below* _limit_ [*for* _time_] [*clear* _limit_] ["_message_"]++
_name_ = _value_ *is* [*not*] _text_ [*for* _time_] ["_message_"]++
_name_ = _value_ *missing* [*for* _time_] ["_message_"]

When that has been true of a metric or value for the time, the alert screen
_alert-name_ shows the message, which is a format of *oledd-protocol*(7). One word
needs no quotes. The alert goes when it has been untrue for that time again, and at
least 5 seconds; with *clear*, the value must be back within that limit. A
dismissed alert stays away until it has cleared, or the daemon restarts.

There can be 64 rules, and _off_ removes an earlier one. The sample file has four.

```
[alerts]
battery = ups below 30% for 10s clear 40% "Battery at {ups:percent}"
full = disk_free below 10 GB for 10 min
web = unit.nginx is not active for 30s "Web server down"
sensor = room missing for 5 min "No reading"
```

*above*, *below*
	A limit may have a unit: %, °C or °F, a size from B to TB (in powers of 1024),
	a bit rate such as Mbit/s or Mb/s, or a time. A string such as _12%_ is compared as the
	number that it holds. One that holds none is reported once in the log, and in
	*oledctl status* while it lasts. *is* may come before either word.

*is*, *is not*
	Compares as numbers if both are, and otherwise as text in any letter case.

*missing*
	The value was never set, has expired or cannot be read. No other test is true
	of such a value, not even *is not*. *is not missing* is the opposite.

## Warnings

A rule that could be read in two ways still loads, and *oledd --check*, the log and
*oledctl status* name the word and say how it was taken. Examples are _1,234_, which
is taken for 1234, and _for 10 mni_, where _mni_ becomes the message. So it is with a
unit that is not the metric's, as in _disk_free below 10%_.

*--check* and the log also warn of a name in a rule or a page that is nearly a
metric's or one under *[values]*, such as _Temp_, _tmep_ or _temperature_. Any other
unknown name is taken for one that a client will set. The same goes for a page that
a button shows. *--check* alone warns of a user after *as* who does not exist.

# [VALUES]

_name_ = *file* _path_ [*every* _time_] [*scale* _number_]++
_name_ = *run* "_command_" [*every* _time_] [*scale* _number_] [*as* _user_]

The value is the first line of the file or of the command's output, trimmed, and
multiplied by *scale*. Formats, graphs and alerts use it by name, as they do a
metric. *every* is *interval* for a file and a minute for a command. A relative
path starts at the configuration's folder. There can be 64, and _off_ removes an
earlier one.

```
[values]
room = file /sys/bus/w1/devices/28-01/temperature scale 0.001
queue = run "mailq | tail -n 1" every 1min
containers = run "docker ps -q | wc -l" every 30s as root
```

The daemon reads the files, as its own user and in its sandbox, which hides _/tmp_.
*oledd-agent*(8) runs the commands, as _nobody_ unless *as* says otherwise.

Within a command's double quotes, *\\"* is a quote; any other backslash is the shell's.

A value is missing while its source fails, its first line is empty or over 4096
bytes, a file gives no answer for 5 s, or a command's result is overdue.
*oledctl status* then says why. A slow source delays no other.

# [FONTS]

_name_ = _file_ [_size_]

Up to 32 fonts of any kind that FreeType reads, with the size in pixels. A
relative path starts at the configuration's folder. The font named _fallback_
serves characters that others lack; by default that is GNU Unifont, if installed.

# SEE ALSO

*oledd*(8), *oledd-agent*(8), *oledctl*(1), *oledd-page*(5), *oledd-protocol*(7)
