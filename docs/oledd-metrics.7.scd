oledd-metrics(7)

# NAME

oledd-metrics - what oledd knows about the machine

# DESCRIPTION

Metrics are values that *oledd*(8) sets itself. Each is read only while a screen
or a rule uses it; *oledctl values* reads them all. One that cannot be read is
null, and shows as --. Most are read at each *interval*. Those marked _slow_ are
read at every fifth, or more often where that would leave over 30 s between
readings. Sizes are in bytes, and rates in bytes a second.

# SYSTEM

*hostname*
	The host name. Slow.

*uptime*
	Seconds since boot.

*time*, *time_seconds*, *date*, *weekday*, *day*
	14:05, 14:05:09, 2026-12-21, Mon and 21 Dec, in local time and in any
	locale. They turn over with the clock, whatever the interval.

*cpu*
	Percent busy, over all cores. The first reading is the mean since boot.

*load*, *load5*, *load15*
	The load averages.

*mem*, *mem_used*, *mem_total*
	Percent and sizes. In use is whatever is not MemAvailable.

*swap*, *swap_used*, *swap_total*
	Likewise; 0 without swap.

*temp*
	Degrees Celsius at the CPU or SoC, found by name among the thermal zones
	and hwmon chips, with acpitz as the last resort. The configuration may
	name a sensor or a chip instead, or a file that holds thousandths of a
	degree.

*temp.*_NAME_
	Each sensor, by its zone's type or its chip and label, such as
	temp.nvme_composite. A second of the same name ends in \_2. Using one
	reads them all, which may wake disks. Slow.

# STORAGE

*disk*, *disk_used*, *disk_free*, *disk_total*
	Percent and sizes for the first configured mount, as *df*(1) counts
	them. Slow.

*disk_mount*, *disk_state*
	Its path, and _ok_, _unmounted_, _unreadable_ or _no answer_ (after 2 s,
	or 0.2 s for *oledctl values*). There are figures only when it is ok. A
	plain folder is unmounted, even if it is bound from the file system that
	it lies in. So is an idle automount, which is not triggered.

*disk2*, *disk2_used* ... *disk8_state*
	The same for further mounts.

*disk_max*
	The percent of the fullest.

*disk_read*, *disk_write*
	Rates over all whole physical disks.

# NETWORK

Addresses follow the kernel's notices, whatever the interval.

*ip*
	The source address of the main table's default route. Without one, the
	address of a real link, wired before wireless; a tunnel is not one.
	IPv4 comes before IPv6, a stable address before a temporary one, and
	link-local last. Loopback, container bridges and links without carrier
	never count.

*ip4*, *ip6*
	The same choice within one family.

*iface*, *gateway*
	The link that *ip* is on, and its route's next hop.

*ip.*_IFACE_
	The address of each link but loopback while it has carrier, such as
	ip.wg0. In these names and the sensors', an underscore stands for a space
	and for each of { } : |.

*net_rx*, *net_tx*
	Rates on *iface*.

*wifi*, *wifi_quality*
	Signal in dBm and in percent, on *iface* or else the first link that has
	one. They need _/proc/net/wireless_. Slow.

# HEALTH

*raid_degraded*
	The number of md arrays that lack a member. Slow.

*undervoltage*
	1 while a Raspberry Pi's supply is too low, else 0. Null on other
	machines.

*failed_units*
	The number of failed systemd units. Null without a system bus. Slow.

# SEE ALSO

*oledd*(8), *oledd.conf*(5), *oledctl*(1)
