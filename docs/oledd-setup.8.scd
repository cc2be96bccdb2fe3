oledd-setup(8)

# NAME

oledd-setup - find the panel, configure it and start the service

# SYNOPSIS

*sudo oledd --setup* [*--yes*] [*--product* _name_] [*--panel* _name_ | *--config* _file_] [_bus_]

# DESCRIPTION

Connect the panel, then run:

```
sudo oledd --setup
```

Setup finds the panel, shows a test card on it, and asks whether it looks the same
as the picture in your terminal. Then it writes _/etc/oledd/oledd.conf_ and starts
the service.

For a HAT or a case, give its name from *oledd --products*:

```
sudo oledd --setup --product adafruit-pioled
```

Answer a question with a number, or with words from the choice. Enter takes the
answer in brackets, or the capital letter in *[Y/n]* and *[y/N]*. Type *q* or press
Ctrl-C to stop. Setup then switches the panel off, and leaves the configuration and
the service as they were.

# OPTIONS

*-y*, *--yes*
	Asks nothing, for Ansible and cloud-init. Setup takes its best guess, and adds
	you to the group _oled_. It never switches a bus on. If it finds no panel, or
	only a device that may not be a panel, it changes nothing and exits with 1.

	If the file already has an I2C panel, setup keeps it if it answers. A panel on
	SPI cannot answer, so setup keeps it without that check. To search I2C anyway,
	give a _bus_, for example *sudo oledd --setup --yes 1*.

*--product* _name_
	Uses this product instead of searching. A product on I2C must still answer, at
	0x3c or 0x3d.

_bus_
	Searches only this bus, even if *oledd --probe* skips it. Give its path, its
	number, or a part of its adapter's name.

*--panel* _name_
	Sets up another panel, with _/etc/oledd/name.conf_ and _oledd@name.service_.
	Setup skips a panel that a running *oledd* uses.

*-c*, *--config* _file_
	Writes this file, and changes no service or group.

*--set* _section_._key_=_value_
	Writes this setting too. For example, use *--set gpio.reset=GPIO25* for a module
	with a reset wire, or *--set panel.bus=spi* for an I2C part that you have wired
	to SPI.

# THE STEPS

. Setup stops oledd's service and socket while it runs.
. It keeps the configured panel if that answers. Otherwise it searches like
  *oledd --probe*, and uses the product that the device tree names, if any. If
  nothing answers, it lists the products that a search cannot find: those on SPI,
  and those that hold the panel in reset.
. If the bus is off, it says how to switch it on. It offers to run *raspi-config*,
  DietPi's *dietpi-set_hardware*, *armbian-config* or Radxa's *rsetup*. It edits
  no boot file itself. Where the board needs an overlay, it lists the installed ones.
. It names any other program that has the bus open. For a vendor's program, it says
  how to free the panel and keep the fan running. It stops no program, and asks
  whether to continue. For a product with a fan, it always gives this advice.
. It shows the test card and asks what is different. After each answer it tries the
  next likely model or setting. "Cut off, or something else" lists every model by
  its size. "Look for another panel" starts a new search.
. If the product has buttons, it offers to check them: you press each one, and
  setup saves the right polarity under _[buttons]_. It offers to turn off a button
  that never answers.
. It offers to add the user who ran *sudo* to the group _oled_.
. It writes the file, starts and enables the service, and checks that the panel
  lights up.

# THE FILE

Setup writes nothing until you have answered the last question. Your other lines
and comments stay, and so do the file's owner, mode, ACL and extended attributes. A
line that was for another panel becomes a comment. The new file is in UTF-8.

The old file is kept as _oledd.conf.bak_. If that name is taken, setup uses
_oledd.conf.bak2_, and so on. If the file is edited while setup runs, setup writes
nothing and asks you to run it again.

Setup never changes a drop-in in _oledd.conf.d_. It warns you about one that
overrides a new setting. If the service would then drive a different GPIO line,
setup stops and changes nothing.

# GPIO LINES

Setup drives only the lines of the panel that it is trying. Lines from *--set* are
always used. The lines under _[gpio]_ in the file become comments when:

- you name or choose a different product, or the device tree names one;
- they are for a panel on another bus, or for another family of chips;
- you choose "Look for another panel" instead of the configured one.

In all other cases, setup assumes that these lines are wired to your panel. While it
searches, it switches _vdd_ on and releases _reset_, because a panel cannot answer
without power or during a reset.

# OTHER DEVICES AT THE SAME ADDRESS

A relay board with a PCF8574A chip can be at 0x3c or 0x3d too, and any byte that is
written to it switches its relays. So setup and *oledd --probe* read from the device
first. If setup is not sure that it is a panel, it asks you. This is how it decides:

[[ *The device reads as*
:< *What happens*
|  A panel's status byte
:  It is taken for a panel. The probe writes nothing.
|  Bytes that vary in three bits or more
:  It is a panel that was left in data mode, and reads as its picture.
|  Nothing: every read fails
:  A relay board can always be read, so this is a panel if it accepts the byte 00.
|  00, or bytes with no bit that is always set
:  It gets the byte 00, which switches no relay. It is a panel if it then reads as
   something else.
|  Anything else, such as ff
:  It may not be a panel. Nothing is written.

Setup uses a device that may not be a panel only if you confirm it, if it is at
the address of the product that you named with *--product*, or if the file already
has a panel there.

Reading cannot tell everything apart:

- 31 of a relay board's 256 states look like a status byte. In each of them at
  least four relays are on. The probe lists such a board as a panel. Before setup
  draws, it writes 00 and reads again. If it reads 00, it writes the old state back
  at once, and treats the device as one that may not be a panel. The other relays
  get a pulse that lasts for those few transfers.
- Some panels look like a relay board: one that always reads as ff or 00, and one
  that was left in data mode with the same byte, other than 00, across a row. Run
  setup without *--yes* and confirm the panel.
- On an adapter that cannot read at all, every device that accepts 00 is taken for a
  panel.

# EXIT STATUS

[[ 0
:< Done
|  1
:  No panel was found, you stopped, the file could not be saved safely, or the
   service shows no picture
|  2
:  A mistake on the command line
|  78
:  A mistake in the configuration
|  128 + _n_
:  Stopped by signal _n_

# EXAMPLES

With Ansible:

```
- command: oledd --setup --yes --product adafruit-pioled
  become: true
  register: setup
  changed_when: "'needs no change' not in setup.stdout"
```

# SEE ALSO

*oledd*(8), *oledd.conf*(5), and _products.md_ and _hardware.md_ in
_/usr/share/doc/oledd_.
