/* Arrays, the supply, throttling and batteries. */
#include "tests/unit/metrics_fixture.h"

#include <stdio.h>

#include "daemon/metrics/sysfile.h"
#include "proto/base/alloc.h"

static const struct metrics_config still = {NO_TICKS}, quick = {QUICK};

TEST(degraded_arrays_are_counted)
{
    start(quick);
    want("raid_degraded");
    assert_value("raid_degraded", "0");
    put("/proc/mdstat", "%s",
        "Personalities : [raid1] [raid6] [raid0]\n"
        "md0 : active raid1 sdb1[1] sda1[0]\n"
        "      1046528 blocks super 1.2 [2/2] [UU]\n"
        "      bitmap: 0/8 pages [0KB], 65536KB chunk\n\n"
        "md_home : active raid1 sdb2[1](F) sda2[0]\n"
        "      1046528 blocks super 1.2 [2/1] [U_]\n\n"
        "md2 : active raid6 sdc[4] sdd[1] sde[2]\n"
        "      2093056 blocks level 6, 512k chunk, algorithm 2 [4/2] [_UU_]\n"
        "      [=>...................]  recovery =  8.5% (89/1046) finish=1.2min\n\n"
        "md3 : active raid0 sdf[0] sdg[1]\n"
        "      2093056 blocks super 1.2 512k chunks\n\n"
        "unused devices: <none>\n");
    await_value("raid_degraded", "2");
    erase("/proc/mdstat");
    await_value("raid_degraded", "0");
}

TEST(a_rebuild_is_the_one_that_is_furthest_behind)
{
#define RUNS(what) "      [==>..................]  " what "% (492/3906) finish=3.5min speed=17K/sec"
    static const struct {
        const char *first, *second, *progress;
    } cases[] = {
        {RUNS("recovery = 12.6"), "", "12.6"},
        {RUNS("check = 50.0"), "      \tresync=DELAYED", ABSENT},
        {RUNS("resync =  0.0"), "", "0"},
        {RUNS("reshape = 99.9"), RUNS("check =  1.0"), "99.9"},
        {RUNS("resync =100.0"), "      bitmap: 0/8 pages [0KB], 65536KB chunk", "100"},
        {RUNS("recovery = 40.1"), RUNS("resync =  7.3"), "7.3"},
        {RUNS("recovery =  7.4"), RUNS("resync = 40.1"), "7.4"},
        {"      \tresync=DELAYED", RUNS("recovery = 12.6"), "12.6"},
        {"      \tresync=PENDING", "", ABSENT},
    };
    static const char array[] = "active raid1 sdb1[2] sda1[0]\n      3906 blocks [2/1] [U_]";

    start(quick);
    want("raid_rebuild");
    for (size_t i = 0; i < COUNT(cases); i++) {
        put("/proc/mdstat", "Personalities : [raid1]\nmd0 : %s\n%s\n\nmd1 : %s\n%s\n", array,
            cases[i].first, array, cases[i].second);
        await_value("raid_rebuild", cases[i].progress);
    }
}

TEST(undervoltage_is_the_alarm_of_a_raspberry_pi)
{
    put("/sys/class/hwmon/hwmon0/name", "ina3221\n");
    put("/sys/class/hwmon/hwmon0/in0_lcrit_alarm", "1\n");
    start(quick);
    want("undervoltage");
    assert_value("undervoltage", NONE);
    put("/sys/class/hwmon/hwmon3/name", "rpi_volt\n");
    put("/sys/class/hwmon/hwmon3/in0_lcrit_alarm", "0\n");
    await_value("undervoltage", "0");
    put("/sys/class/hwmon/hwmon3/in0_lcrit_alarm", "1\n");
    await_value("undervoltage", "1");
}

TEST(a_dead_array_counts_once_and_a_container_never)
{
    static const struct {
        const char *head, *details, *count;
    } cases[] = {
        {"inactive sdb1[1](S)", "1046528 blocks super 1.2", "1"},
        {"broken raid0 sdb[1] sda[0]", "2093056 blocks super 1.2 512k chunks", "1"},
        {"broken raid1 sdb[1]", "1046528 blocks super 1.2 [2/1] [_U]", "1"},
        {"inactive sdb[1](S) sda[0](S)", "10402 blocks super external:imsm", "0"},
        {"inactive sdb[1](S) sda[0](S)", "65536 blocks super external:ddf", "0"},
        {"inactive sda[0]", "1046528 blocks super external:-md127/0", "1"},
        {"active raid1 sda[1] sdb[0]", "104 blocks super external:/md127/0 [2/2] [UU]", "0"},
        {"active raid1 sda[1]", "104 blocks super external:/md127/0 [2/1] [U_]", "1"},
        {"active (auto-read-only) raid1 sda[1] sdb[0]", "104 blocks super 1.2 [2/2] [UU]", "0"},
    };

    for (size_t i = 0; i < COUNT(cases); i++) {
        put("/proc/mdstat",
            "Personalities : [raid1]\nmd126 : %s\n      %s\n\nunused devices: <none>\n",
            cases[i].head, cases[i].details);
        start(still);
        want("raid_degraded");
        assert_value("raid_degraded", cases[i].count);
    }
    put("/sys/block/md126/md/array_state", "broken\n");
    read_all();
    assert_value("raid_degraded", "1");
}

TEST(a_pool_counts_unless_it_is_online)
{
    put("/proc/spl/kstat/zfs/arcstats", "13 1 0x01\n");
    put("/proc/spl/kstat/zfs/rpool/state", "ONLINE\n");
    put("/proc/spl/kstat/zfs/new/state", "TRANSITIONING\n");
    start(quick);
    want("raid_degraded");
    assert_value("raid_degraded", "0");
    put("/proc/spl/kstat/zfs/tank/state", "DEGRADED\n");
    put("/proc/spl/kstat/zfs/usb/state", "SUSPENDED\n");
    await_value("raid_degraded", "2");
}

TEST(a_dip_is_remembered_through_a_restart)
{
    in_tree("/run/oledd/");
    put("/sys/class/hwmon/hwmon1/name", "rpi_volt\n");
    put("/sys/class/hwmon/hwmon1/in0_lcrit_alarm", "0\n");
    start(quick);
    want("undervoltage_seen");
    assert_value("undervoltage_seen", "0");
    put("/sys/class/hwmon/hwmon1/in0_lcrit_alarm", "1\n");
    await_value("undervoltage_seen", "1");
    put("/sys/class/hwmon/hwmon1/in0_lcrit_alarm", "0\n");

    start(quick);
    want("undervoltage_seen");
    assert_value("undervoltage", "0");
    assert_value("undervoltage_seen", "1");

    erase("/run/oledd/undervoltage");
    start(quick);
    want("undervoltage_seen");
    assert_value("undervoltage_seen", "0");
    put("/run/udev/tags/oledd-undervoltage/+hwmon:hwmon1", "\n");
    await_value("undervoltage_seen", "1");
}

TEST(a_raspberry_pis_firmware_tells_of_throttling)
{
    static const struct {
        const char *flags, *throttled, *seen;
    } steps[] = {{"0", "0", NONE},     {"60000", "0", NONE}, {"80008", "1", NONE},
                 {"20002", "1", NONE}, {"50005", "1", "1"},  {"0", "0", "1"}};

    start(still);
    for (size_t i = 0; i < COUNT(steps); i++) {
        put("/sys/devices/platform/soc/soc:firmware/get_throttled", "%s\n", steps[i].flags);
        read_all();
        assert_value("throttled", steps[i].throttled);
        assert_value("undervoltage_seen", steps[i].seen);
    }
}

TEST(cooling_counts_as_throttling_unless_it_is_a_fan)
{
    put("/sys/class/thermal/cooling_device0/type", "pwm-fan\n");
    put("/sys/class/thermal/cooling_device0/cur_state", "3\n");
    start(quick);
    want("throttled");
    assert_value("throttled", NONE);
    put("/sys/class/thermal/cooling_device1/type", "cpufreq-cpu4\n");
    put("/sys/class/thermal/cooling_device1/cur_state", "0\n");
    await_value("throttled", "0");
    put("/sys/class/thermal/cooling_device1/cur_state", "2\n");
    await_value("throttled", "1");
}

TEST(an_intel_processor_is_throttled_while_its_count_grows)
{
    static const int counts[] = {7, 7, 9, 9}, throttled[] = {0, 0, 1, 0};

    start(still);
    for (size_t i = 0; i < COUNT(counts); i++) {
        put("/sys/devices/system/cpu/cpu0/thermal_throttle/package_throttle_count", "%d\n",
            counts[i]);
        read_all();
        assert_int_equal(number("throttled"), throttled[i]);
    }
}

/* Takes words such as BAT0/capacity=50, with _ for a space in the value. */
static void put_supplies(const char *words)
{
    char *copy = xstrdup(words), *rest = copy, path[128];

    in_tree("/sys/class/power_supply/");
    erase("/sys/class/power_supply");
    for (char *word; *(word = scan_word(&rest));) {
        snprintf(path, sizeof path, "/sys/class/power_supply/%s", strsep(&word, "="));
        if (strchr(word, '_'))
            *strchr(word, '_') = ' ';
        put(path, "%s\n", word);
    }
    free(copy);
}

#define BATTERY "B/type=Battery "

TEST(batteries_are_read_by_whatever_their_gauges_tell)
{
    static const struct {
        const char *files, *percent, *state, *seconds, *mains;
    } cases[] = {
        {BATTERY "B/status=Discharging B/capacity=50 B/energy_now=20000000 B/energy_full=40000000 "
                 "B/power_now=10000000 AC/type=Mains AC/online=0",
         "50", "discharging", "7200", "0"},
        {BATTERY
         "B/status=Charging B/charge_now=1500000 B/charge_full=2000000 B/current_now=1000000 "
         "AC/type=Mains AC/online=0 U/type=USB U/online=2",
         "75", "charging", "1800", "1"},
        {BATTERY "B/status=Discharging B/capacity=9 B/charge_now=100000 B/current_now=-400000", "9",
         "discharging", "900", "0"},
        {BATTERY "B/status=Discharging B/capacity=80 B/time_to_empty_now=600", "80", "discharging",
         "600", "0"},
        {BATTERY "B/status=Discharging B/capacity=80 B/energy_now=5 B/power_now=0", "80",
         "discharging", NONE, "0"},
        {BATTERY "B/status=Not_charging B/capacity=80 B/energy_now=5 B/power_now=1", "80",
         "not charging", NONE, "1"},
        {BATTERY "B/status=Unknown B/capacity=104", "100", NONE, NONE, NONE},
        {BATTERY "B/status=Full B/capacity=100 B/energy_now=10 B/energy_full=10 B/power_now=0 "
                 "C/type=Battery "
                 "C/status=Discharging C/capacity=20 C/energy_now=6 C/energy_full=30 C/power_now=8",
         "40", "discharging", "7200", "0"},
        {"U/type=UPS U/status=Discharging U/capacity=33 U/online=0", "33", "discharging", NONE,
         "0"},
        {BATTERY "B/present=0 B/capacity=0 AC/type=Mains AC/online=1", NONE, NONE, NONE, "1"},
        {BATTERY "B/scope=Device B/status=Discharging B/capacity=5", NONE, NONE, NONE, NONE},
    };

    for (size_t i = 0; i < COUNT(cases); i++) {
        put_supplies(cases[i].files);
        start(still);

        int changes = fixture.changes;
        want("battery");
        await(fixture.changes > changes);
        assert_value("battery", cases[i].percent);
        assert_value("battery_state", cases[i].state);
        assert_value("battery_time", cases[i].seconds);
        assert_value("mains", cases[i].mains);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        FIXTURE_TEST(degraded_arrays_are_counted),
        FIXTURE_TEST(a_rebuild_is_the_one_that_is_furthest_behind),
        FIXTURE_TEST(undervoltage_is_the_alarm_of_a_raspberry_pi),
        FIXTURE_TEST(a_dead_array_counts_once_and_a_container_never),
        FIXTURE_TEST(a_pool_counts_unless_it_is_online),
        FIXTURE_TEST(a_dip_is_remembered_through_a_restart),
        FIXTURE_TEST(a_raspberry_pis_firmware_tells_of_throttling),
        FIXTURE_TEST(cooling_counts_as_throttling_unless_it_is_a_fan),
        FIXTURE_TEST(an_intel_processor_is_throttled_while_its_count_grows),
        FIXTURE_TEST(batteries_are_read_by_whatever_their_gauges_tell),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
