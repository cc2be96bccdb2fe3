oledd-metrics(7)

# NAME

oledd-metrics - what oledd knows about the machine

# DESCRIPTION

A metric is a value that *oledd*(8) reads from the machine, such as _cpu_ or _ip_.
To see all metrics with their current values, run *oledctl values*. To show a
metric on a page, put its name in braces:

```
oledctl page load 'big {cpu:percent}' 'row Free | {disk_free:bytes}'
```

Alert rules in *oledd.conf*(5) use the same names.

Sizes are in bytes, and rates are in bytes per second. A metric that cannot be read
is null, and a page shows it as "--".

*oledd* reads a metric only while a screen or an alert rule uses it. It reads most
metrics once per *interval*, which is a setting in *oledd.conf*(5). Metrics marked
"Slow" are read at every fifth interval. If that would leave more than 30 s between
readings, they are read more often.

Some metrics are lists. For example, _disks_ may be "disk disk2": the names of other
values, with spaces between them. A page can repeat a line for each name; see *each*
in *oledd-page*(5). An empty list is null. A value in a list may have a label for
people to read. For example, the label of _disk2_ is the value _disk2_label_.

# SYSTEM

*hostname*, *name*
	*hostname* is the host name. *name* is the setting *name*, or else the host
	name. Slow.

*uptime*
	Seconds since boot.

*now*
	Seconds since 1970. This alert fires by itself, 26 hours after the time in _backup_:

	```
	stale = {now - backup} above 26h "No backup"
	never = backup missing for 26h "No backup yet"
	```

	Set the value with *oledctl set --keep backup="$(date -Is)"*. Without *--keep*, it is
	gone after a reboot, and only the second rule can fire.

	See *Times* in *oledd-protocol*(7) for the ways to write _backup_.

*panel_size*
	The width and height of the picture, such as 128x32. With *rotate = 90*, the
	same panel is 32x128. A page can use it to choose its lines, as in
	_if panel_size=128x32 note {load}_.

*time*, *time_seconds*, *ampm*
	For example 14:05, 14:05:09 and null. With *clock = 12h*, they are 2:05,
	2:05:09 and PM.

*date*, *day*, *day_long*, *weekday*, *weekday_long*
	For example 2026-12-21, 21 Dec, 21 December, Mon and Monday. The setting
	*locale* chooses the language.

	Times and dates are in local time. They change when the clock does, and do not
	wait for the *interval*.

*cpu*
	How busy all cores are together, in percent. The first reading is the mean
	since boot.

*cpu_freq*
	The speed of the fastest core, in MHz.

*load*, *load5*, *load15*
	The load averages.

*mem*, *mem_used*, *mem_total*
	The memory in use, in percent and in bytes, and the total. All memory that is
	not MemAvailable counts as used.

*swap*, *swap_used*, *swap_total*
	The same for swap. They are 0 if there is no swap.

# SENSORS

*temp*
	The temperature of the CPU or SoC, in degrees Celsius. *oledd* finds the
	sensor by its name, among the thermal zones and hwmon chips. It uses acpitz
	only if it finds nothing better.

	With the setting *temp_sensor*, you can choose another sensor, chip or drive.
	You can also choose a file that holds thousandths of a degree.

*temp.*_NAME_
	One metric for each sensor, such as temp.nvme_composite. _NAME_ is the type of
	the thermal zone, or the chip and its label. If two sensors have the same name,
	the second ends in \_2. If you use one of these metrics, *oledd* reads them all.
	Slow.

*temp.*_DRIVE_
	One metric for each drive, such as temp.sda or temp.nvme0. SATA drives need the
	kernel module _drivetemp_. See also *Disks that sleep* below.

*sensors*
	A list with each sensor once. First comes the CPU, with the label CPU. Then
	come the drives, and then the other sensors that have a reading. Slow.

*fan*, *fan.*_NAME_
	The speed of the fastest fan, and of each fan, in turns per minute. Fans are
	named in the same way as sensors. Slow.

*fans*
	A list of the fans that *oledd* has seen turning. If it has seen none turning,
	the list has all fans. Slow.

## Disks that sleep

Reading the temperature of a spinning disk can wake the disk, or keep it awake. So
*oledd* reads it only when the disk is in use. The disk must have read or written
data since the last reading, and within the last minute. This is true for every
metric that shows the disk's temperature.

While the disk is idle, the metric keeps its last value for 15 minutes. After that
it is null.

If your disk never sleeps, you can add its sensor as a *file* under *[values]* in
*oledd.conf*(5). That file is read even while the disk is idle.

# POWER

*battery*, *battery_state*
	The charge in percent, and one of _charging_, _discharging_, _not charging_ or
	_full_. Several batteries count as one, and a larger battery counts for more.
	The battery of a mouse or a similar device does not count. Slow.

*battery_time*
	Seconds until the battery is empty. While it charges, seconds until it is full.
	Slow.

*mains*
	1 while a charger or a USB supply gives power, otherwise 0. Slow.

*undervoltage*
	1 while the supply voltage of a Raspberry Pi is too low, otherwise 0. Null on
	other machines.

*undervoltage_seen*
	1 if the voltage has been too low at any time since boot.

	The kernel forgets a drop in voltage after two seconds, so a udev rule in the
	package records each drop. Some kernels do not tell udev about a drop. With
	those kernels, a drop counts only if it happens during a reading.

*throttled*
	1 while the CPU is being slowed down, otherwise 0. The cause can be a Raspberry
	Pi's firmware, a cooling device of the kernel, or an Intel CPU's own protection.
	Null on a machine that has none of these. Slow.

	At the first reading after boot, a Raspberry Pi's kernel logs a warning that
	get_throttled is deprecated.

# STORAGE

The setting *mounts* chooses the file systems. The first is _disk_, the second is
_disk2_, and so on.

*disk*, *disk_used*, *disk_free*, *disk_total*
	How full the first file system is in percent, and its sizes. They are counted
	as *df*(1) counts them. Slow.

*disk_mount*
	The path of the mount point.

*disk_state*
	One of these states. The percentage and the sizes exist only in the state _ok_.

	- _ok_
	- _unmounted_: nothing is mounted there. This includes a plain folder, even if
	  it is a bind mount from the file system that it is in.
	- _unreadable_: for example, the FUSE mount of another user.
	- _no answer_: the file system did not answer within 2 s. *oledctl values* waits
	  only 0.2 s.

*disk_label*
	The first of these that exists:

	. The label that you gave in *mounts*.
	. "System", for the root file system.
	. The file system's label, or the pool's name.
	. The part of the path that differs from the other mount points.

*disk2*, *disk2_used* ... *disk32_label*
	The same metrics for the other file systems.

*disks*
	A list of the file systems: disk, disk2 and so on. Slow.

*disk_max*
	How full the fullest file system is, in percent.

*disk_read*, *disk_write*
	The read and write rates of all whole physical disks together.

## With mounts = auto

The metrics follow what is mounted now. The root file system comes first, and boot
partitions come last. The others are sorted by path.

*oledd* counts file systems on block devices, network shares and mergerfs pools.
Each counts once, even if it has many subvolumes or bind mounts. It is named after
the first mount that shows all of it, and not after a bind mount. File systems in
memory do not count. Read-only images, such as snaps, do not count either.

A ZFS pool counts once, as the sum of its mounted datasets. Snapshots and zvols do
not count as used space. They only make the pool look smaller.

## Automounts

*oledd* does not trigger an idle automount. Its state is _unmounted_. While an
automount is mounted, *oledd* waits twice the automount's timeout between readings.
So the automount can still expire.

# NETWORK

Addresses change as soon as the kernel reports a change. They do not wait for the
*interval*.

*ip*
	The machine's main address. See *How ip is chosen* below.

*ip4*, *ip6*
	The same, but only IPv4 or only IPv6.

*ip_other*
	Usually null. If the *interface* that you set is gone or has no address, this
	is the address that _auto_ would choose.

*iface*, *gateway*
	The interface that has the address *ip*, and the next hop of its route.

*iface_label*
	The *ssid* if *iface* is wireless, otherwise *iface*. Slow.

*ip.*_IFACE_
	The address of one interface, such as ip.wg0. It exists while the interface
	has a carrier, which means that it is connected. Loopback has no such metric.

	In the names of interfaces and sensors, an underscore replaces each space and
	each of the characters { } : |.

*links*
	A list of the other addresses at which the machine can be reached, such as
	ip.wg0 for a VPN. It leaves out *iface*, link-local addresses, and the networks
	of containers and virtual machines.

*net_rx*, *net_tx*, *net_rx.*_IFACE_, *net_tx.*_IFACE_
	The receive and send rates of *iface*, and of each interface.

*ssid*, *wifi*, *wifi_quality*
	The name of the Wi-Fi network, its signal in dBm, and its signal in percent.
	A signal of -110 dBm is 0%, and -40 dBm is 100%. Slow.

	These metrics describe *iface*, or else the first interface that has joined a
	Wi-Fi network. An access point has a name but no signal. If the driver reports
	only a percentage, there is no dBm value.

## How ip is chosen

If you set *interface*, *ip* is the best address of that interface. Otherwise it is
the source address of the default route, in the main routing table. If there is no
default route, it is the address of a real interface, not of a tunnel. A wired
interface is preferred to a wireless one.

IPv4 is preferred to IPv6, and a stable address to a temporary one. A link-local
address is the last choice. Loopback, container bridges and interfaces with no
carrier are never chosen.

# HEALTH

*raid_degraded*
	The number of arrays with a problem. It counts md arrays that miss a member,
	are inactive or are broken. It also counts ZFS pools that are not ONLINE. IMSM
	and DDF containers do not count. Slow.

*raid_rebuild*
	The progress of an md array's recovery, resync or reshape, in percent. If
	several run, it is the one that is furthest behind. It is missing while none
	runs. A routine check does not count, nor does an array that still waits
	(DELAYED or PENDING), nor a ZFS pool. Slow.

*failed_units*
	The number of failed systemd units. Null if there is no system D-Bus. Slow.

*unit.*_NAME_
	The state of a systemd unit, such as unit.nginx or unit.backup.timer. It is
	what *systemctl is-active* prints: _active_, _inactive_, _failed_ and so on.
	Slow.

	This metric exists only for units that a screen or an alert rule uses, up to 64.
	*oledctl status* warns if systemd does not know the unit.

# SEE ALSO

*oledd*(8), *oledd.conf*(5), *oledd-page*(5), *oledctl*(1)
