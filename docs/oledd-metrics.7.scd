oledd-metrics(7)

# NAME

oledd-metrics - what oledd knows about the machine

# DESCRIPTION

Metrics are values that *oledd*(8) sets itself. Each is read only while a screen
or a rule uses it; *oledctl values* reads them all. One that cannot be read is
null, and shows as --. Most are read at each *interval*. Those marked _slow_ are
read at every fifth, or more often where that would leave over 30 s between
readings. Sizes are in bytes, and rates in bytes a second.

A _list_ is a text that holds the names of other values with spaces between
them, for a page to repeat over. It is null when empty. A member may have a name
for people, in the value of its own name with _\_label_ added.

# SYSTEM

*hostname*, *name*
	The host name, and the configured *name* or else the same. Slow.

*uptime*
	Seconds since boot.

*time*, *time_seconds*, *ampm*
	14:05, 14:05:09 and null. With *clock = 12h*: 2:05, 2:05:09 and PM. These
	and the dates are in local time, and turn over with the clock, whatever the
	interval.

*date*, *day*, *day_long*, *weekday*, *weekday_long*
	2026-12-21, 21 Dec, 21 December, Mon and Monday, with the names of the
	configured *locale*.

*cpu*
	Percent busy, over all cores. The first reading is the mean since boot.

*cpu_freq*
	MHz of the fastest core.

*load*, *load5*, *load15*
	The load averages.

*mem*, *mem_used*, *mem_total*
	Percent and sizes. In use is whatever is not MemAvailable.

*swap*, *swap_used*, *swap_total*
	Likewise; 0 without swap.

# SENSORS

*temp*
	Degrees Celsius at the CPU or SoC, found by name among the thermal zones
	and hwmon chips, with acpitz as the last resort. The configuration may
	name a sensor, a chip or a drive instead, or a file that holds thousandths
	of a degree.

*temp.*_NAME_
	Each sensor, by its zone's type or its chip and label, such as
	temp.nvme_composite. A second of the same name ends in \_2. Using one
	reads them all. Slow.

*temp.*_DRIVE_
	Each drive by its device, such as temp.sda or temp.nvme0. SATA drives need
	the kernel's _drivetemp_ module.

	A question can wake a spinning disk or keep it from sleeping, so under any
	of its names it is asked only if it has read or written since the last
	reading, and that was within a minute. While it is idle its last figure
	stands for 15 minutes, and is null after that. For a disk that never sleeps,
	a _file_ under *[values]* reads the sensor regardless.

*sensors*
	A list of the sensors, each once: the processor (labelled CPU), the drives,
	then the others that have a reading. Slow.

*fan*, *fan.*_NAME_
	Turns a minute of the fastest fan and of each, named as the sensors are.
	Slow.

*fans*
	A list of the fans that have been seen to turn, or of all if none has. Slow.

# POWER

*battery*, *battery_state*
	Percent, and _charging_, _discharging_, _not charging_ or _full_. Several
	batteries count as one, by their sizes; that of a mouse or the like does not
	count. Slow.

*battery_time*
	Seconds until it is empty, or until it is full while it charges. Slow.

*mains*
	1 while a charger or USB supply is on line, else 0. Slow.

*undervoltage*
	1 while a Raspberry Pi's supply is too low, else 0. Null on other
	machines.

*undervoltage_seen*
	1 if that has happened since boot. The kernel forgets a dip after two
	seconds, so the package's udev rule keeps a record. On a kernel that sends
	udev no event for it, only a dip during a reading counts.

*throttled*
	1 while the processor is held back, else 0: by a Raspberry Pi's firmware,
	by one of the kernel's cooling devices, or by an Intel processor's own
	protection. Null where there is none of these. At the first reading after
	boot, a Raspberry Pi's kernel logs a warning that get_throttled is
	deprecated. Slow.

# STORAGE

*disk*, *disk_used*, *disk_free*, *disk_total*
	Percent and sizes for the first of the *mounts*, as *df*(1) counts them.
	Slow.

*disk_mount*, *disk_state*
	Its path, and _ok_, _unmounted_, _unreadable_ or _no answer_ (after 2 s,
	or 0.2 s for *oledctl values*). There are figures only when it is ok. A
	plain folder is unmounted, even if it is bound from the file system that
	it lies in. Another user's FUSE mount is unreadable.

	An idle automount is unmounted too, and is not triggered. A mounted one is
	measured only after twice its timeout, so that it can still expire.

*disk_label*
	The label from the configuration; or System for the root; or the file
	system's label or pool's name; or the part of the path that differs from the
	others'.

*disk2*, *disk2_used* ... *disk32_label*
	The same for further mounts.

*disks*
	A list of them: disk disk2 and so on. Slow.

*disk_max*
	The percent of the fullest.

*disk_read*, *disk_write*
	Rates over all whole physical disks.

With *mounts = auto* the disks follow what is mounted: the root first, the rest
by path, and boot partitions last. Each file system on a block device, network
share and mergerfs pool counts once, however many subvolumes and bind mounts it
has. Those in memory do not count, nor do read-only images such as snaps. A ZFS
pool counts once, as the sum of its mounted datasets; snapshots and zvols only
lessen its size.

# NETWORK

Addresses follow the kernel's notices, whatever the interval.

*ip*
	The source address of the main table's default route. Without one, the
	address of a real link, wired before wireless; a tunnel is not one.
	IPv4 comes before IPv6, a stable address before a temporary one, and
	link-local last. Loopback, container bridges and links without carrier
	never count. With *interface* set, it is the best address on that link.

*ip4*, *ip6*
	The same choice within one family.

*iface*, *gateway*
	The link that *ip* is on, and its route's next hop.

*ip.*_IFACE_
	The address of each link but loopback while it has carrier, such as
	ip.wg0. In these names and the sensors', an underscore stands for a space
	and for each of { } : |.

*links*
	A list of the other links by which the machine can be reached, such as a
	VPN's ip.wg0. It leaves out *iface*, link-local addresses, and the networks
	of containers and guests.

*net_rx*, *net_tx*, *net_rx.*_IFACE_, *net_tx.*_IFACE_
	Rates on *iface*, and on each link.

*ssid*, *wifi*, *wifi_quality*
	The wireless network's name, and its signal in dBm and in percent, where -110 dBm
	is 0 and -40 is 100. They are those of *iface*, or else of the
	first link that has joined a network. An access point has a name but no
	signal, and a driver that tells only a percent has no dBm. Slow.

*iface_label*
	The *ssid* if *iface* is wireless, and otherwise *iface*. Slow.

# HEALTH

*raid_degraded*
	The number of md arrays that lack a member or are inactive or broken, and of
	ZFS pools that are not ONLINE. IMSM and DDF containers do not count. Slow.

*failed_units*
	The number of failed systemd units. Null without a system bus. Slow.

*unit.*_NAME_
	A unit's state, as *systemctl is-active* prints it: unit.nginx or
	unit.backup.timer is _active_, _inactive_, _failed_ and so on. Only those
	that a screen or a rule names exist, up to 64. *oledctl status* warns of a
	unit that systemd does not know. Slow.

# SEE ALSO

*oledd*(8), *oledd.conf*(5), *oledctl*(1)
