oledd-setup(8)

# NAME

oledd-setup - go from a panel in its box to the status pages

# SYNOPSIS

*sudo oledd --setup* [*--yes*] [*--product* _name_] [*--panel* _name_ | *--config* _file_] [_bus_]

# DESCRIPTION

*oledd --setup* hands over to this program, which talks you through these steps
in any terminal. Nothing is written until the last question is answered.

. It pauses oledd's own service and socket.
. It keeps the configured panel if that answers. If not, it searches as
  *oledd --probe* does, and takes the product that the device tree names. Lines
  that _[gpio]_ gives for _reset_ and _vdd_ are raised meanwhile. With no answer on
  I2C it offers the products that cannot answer: those on SPI, and those that hold
  the panel in reset.
. If the bus is off, it says how to switch it on. It offers to run
  *raspi-config*, DietPi's *dietpi-set_hardware*, *armbian-config* or Radxa's
  *rsetup*, and edits no boot file itself.
. It names any other program that has the bus open, and warns if that also runs
  the fan. It stops none, and asks whether to go on.
. It shows the test card on the panel and in the terminal, and asks what differs.
  Each answer tries the next likely model or setting. The last choice lists every
  model by its size.
. It offers to add the user who called *sudo* to the group _oled_.
. It writes the file, starts and enables the service, and checks that this has lit
  the panel.

Answer with a number, or words of the choice. Enter takes the one in brackets.
After *q* or Ctrl-C the panel is powered down, and the configuration and the
service are as they were.

# OPTIONS

*-y*, *--yes*
	Takes the best guess, joins the group and asks nothing, for Ansible and
	cloud-init. It keeps a configuration whose panel answers, or is on a bus that
	cannot. With no panel it changes nothing and exits 1. It switches no bus on.

*--product* _name_
	Skips the search. *oledd --products* lists the names. A product on I2C still
	has to answer, at either address.

_bus_
	Searches that bus alone, even one that the probe skips. Give its path, its
	number, or a part of its adapter's name.

*--panel* _name_
	Sets up a further panel: _/etc/oledd/name.conf_ and _oledd@name.service_. A
	panel that another running *oledd* has is passed over.

*-c*, *--config* _file_
	Writes that file, and touches no service or group.

*--set* _section_._key_=_value_
	Writes that too, as for a module with a _reset_ line or one that a part number
	puts on I2C and you have wired to SPI.

# THE FILE

Your other lines and comments stay. A line that was for another panel becomes a
comment. The old file is kept beside it as _file.bak_, or _file.bak2_ and so on,
and the new one is in UTF-8. A drop-in is never changed: one that overrides what
was written is named.

# EXIT STATUS

0 when all is done; 1 if no panel was found, you left, or the service shows no
picture; 2 for a mistake on the command line; 78 for one in the configuration;
and 128 plus the number of a signal.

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
