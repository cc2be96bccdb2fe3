/* When readers run, and those that only parse a file. */
#include "tests/unit/metrics_fixture.h"

#include <inttypes.h>
#include <stdio.h>

#include "daemon/metrics/name_set.h"
#include "daemon/metrics/rate.h"
#include "daemon/metrics/sysfile.h"

static const struct metrics_config still = {NO_TICKS}, quick = {QUICK};

/* Reads the names once, without a tick or a request. */
static void read_once(const char *names)
{
    want("");
    want(names);
}

static int waiting_events(void)
{
    return event_base_get_num_events(fixture.loop, EVENT_BASE_COUNT_ADDED);
}

TEST(names_lead_to_their_readers)
{
    static const char *const others[] = {"",       "ups",    "temp.", "ip.",   "disk1",
                                         "disk33", "disk02", "CPU",   "load1", "disk_size"};

    for (size_t i = 0; i < COUNT(others); i++)
        assert_int_equal(metrics_readers_for(others[i]), 0);
    assert_int_equal(metrics_readers_for("disk8_free"), metrics_readers_for("disk"));
    assert_int_equal(metrics_readers_for("ip.wg0"), metrics_readers_for("ip"));
    assert_false(metrics_readers_for("temp") & metrics_readers_for("temp.nvme"));
    assert_false(metrics_readers_for("disk") & metrics_readers_for("disk_read"));
    assert_int_equal(metrics_readers_for("disks"), metrics_readers_for("disk32_label"));
    assert_int_equal(metrics_readers_for("sensors"), metrics_readers_for("temp.sda_label"));
    assert_int_equal(metrics_readers_for("fans"), metrics_readers_for("fan.pwmfan"));
    assert_int_equal(metrics_readers_for("links"), metrics_readers_for("ip.wg0"));
    assert_true(metrics_readers_for("net_rx") & metrics_readers_for("iface"));
}

static void add_name(void *set, const char *name)
{
    assert_false(name_set_has(set, name));
    assert_true(metrics_readers_for(name) || name[strlen(name) - 1] == '.');
    name_set_add(set, name);
}

TEST(the_names_can_be_listed)
{
    static const char *const some[] = {"temp", "temp.", "disk", "disk2", "disk32_free", "load15"};
    struct name_set names = {0};

    metrics_each_name(add_name, &names);
    for (size_t i = 0; i < COUNT(some); i++)
        assert_true(name_set_has(&names, some[i]));
    name_set_free(&names);
}

TEST(only_what_is_wanted_is_read)
{
    put("/proc/uptime", "12.5 40.0\n");
    start(quick);
    run_for(4 * QUICK);
    assert_int_equal(fixture.published, 0);

    want("uptime");
    assert_value("uptime", "12.5");
    want("uptime");
    assert_int_equal(fixture.published, 1);
    assert_int_equal(fixture.changes + ticks("uptime"), 0);

    await(ticks("uptime") >= 3);
    assert_int_equal(fixture.changes, ticks("uptime"));
    assert_value("cpu", ABSENT);
}

TEST(nothing_is_left_running_when_nothing_is_wanted)
{
    int descriptors = count_entries("/proc/self/fd");

    start(quick);
    want("cpu ip time time_seconds disk temp failed_units");
    read_all();
    want("");
    assert_int_equal(waiting_events(), 0);
    read_all();
    assert_int_equal(waiting_events(), 0);
    assert_int_equal(count_entries("/proc/self/fd"), descriptors);
}

TEST(uptime_goes_on_from_the_file_by_the_clock)
{
    usec_t began = clock_now();

    put("/proc/uptime", "1000.0 40.0\n");
    start(quick);
    want("uptime");
    await(number("uptime") > 1000.15);
    assert_true(number("uptime") < 1000.1 + (double)(clock_now() - began) / SECOND);
}

TEST(only_a_tick_that_is_near_comes_early)
{
    start((struct metrics_config){.interval = SECOND});
    want("uptime");
    metrics_tick_early(fixture.metrics);
    assert_int_equal(fixture.published, 1);

    nanosleep(&(struct timespec){.tv_nsec = 991000000}, NULL);
    metrics_tick_early(fixture.metrics);
    run_for(100 * MILLISECOND);
    assert_int_equal(fixture.published, 2);
    assert_int_equal(fixture.changes, 0);
}

TEST(slow_readers_skip_ticks)
{
    start(quick);
    want("uptime raid_degraded");
    await(ticks("raid_degraded") >= 2);
    assert_int_equal(ticks("raid_degraded"), ticks("uptime") / 5);
}

TEST(what_cannot_be_read_is_none_and_stops_nothing)
{
    static const char *const names[] = {
        "hostname",     "uptime",
        "cpu",          "load",
        "mem",          "swap",
        "temp",         "disk_read",
        "net_rx",       "net_tx",
        "wifi",         "wifi_quality",
        "undervoltage", "failed_units",
        "name",         "ssid",
        "battery",      "battery_state",
        "battery_time", "mains",
        "fan",          "fans",
        "sensors",      "cpu_freq",
        "throttled",    "undervoltage_seen",
        "ampm",
    };
    static const char *const files[] = {"/proc/stat",      "/proc/loadavg", "/proc/meminfo",
                                        "/proc/diskstats", "/proc/uptime",  "/proc/net/dev"};

    start(still);
    for (int garbled = 0; garbled < 2; garbled++) {
        read_all();
        for (size_t i = 0; i < COUNT(names); i++)
            assert_value(names[i], NONE);
        assert_value("disk_state", "ok");
        for (size_t i = 0; i < COUNT(files); i++)
            put(files[i], "cpu x\nMemTotal:\n8 0 sda 1\n:\n%9000s", "\xff");
    }
}

TEST(one_answer_serves_overlapping_requests)
{
    put("/proc/diskstats", "8 0 sda 0 0 0 0 0 0 0 0 0 0 0\n");
    start(still);
    metrics_read_all(fixture.metrics);
    want("time");
    read_all();
    run_for(300 * MILLISECOND);
    assert_int_equal(fixture.answers, 1);
    assert_int_equal(waiting_events(), 1); /* The clock's. */
    assert_int_equal(ticks("disk_read"), 0);
}

TEST(lines_are_whole_across_reads)
{
    struct buffer text = {0};
    struct lines lines;

    for (int i = 0; i < 5000; i++)
        buffer_printf(&text, "%s%*d", i ? "\n" : "", (int)roll(40), i);
    put("/long", "%s", text.data);
    buffer_free(&text);

    assert_int_equal(lines_open(&lines, "/long"), 0);
    for (int i = 0; i < 5000; i++) {
        char *line = lines_next(&lines);

        assert_true(scan_number(&line) == i);
    }
    assert_null(lines_next(&lines));
    lines_close(&lines);
}

TEST(names_are_spelt_safely)
{
    struct buffer name = {0};

    value_name_append(&name, "a b{c}:|\x1b\xff-é", '_');
    assert_string_equal(name.data, "a_b_c_____-é");
    buffer_free(&name);
}

TEST(a_file_may_come_change_and_go)
{
    start(quick);
    want("hostname");
    assert_value("hostname", NONE);
    put("/proc/sys/kernel/hostname", "nas\n");
    await_value("hostname", "nas");
    put("/proc/sys/kernel/hostname", "caf\xe9\n");
    await_value("hostname", "caf\uFFFD");
    erase("/proc/sys/kernel/hostname");
    await_value("hostname", NONE);
}

/* Sets a zone in which it is now `second` seconds into a minute. */
static void set_zone_at(int second)
{
    char zone[32];

    snprintf(zone, sizeof zone, "ODD-0:00:%02d",
             (int)((second + 60 - clock_read(CLOCK_REALTIME) / SECOND % 60) % 60));
    setenv("TZ", zone, 1);
}

static bool shows_the_time(const char *name, const char *format)
{
    time_t now = clock_read(CLOCK_REALTIME) / SECOND;
    char text[40];

#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wformat-nonliteral"
    strftime(text, sizeof text, format, localtime(&now));
#pragma GCC diagnostic pop
    return streq(value(name), text);
}

TEST(the_clock_follows_the_zone)
{
    static const char *const zones[] = {"UTC0", "EAST-13:45", "WEST+11"};

    start(still);
    for (size_t i = 0; i < COUNT(zones); i++) {
        setenv("TZ", zones[i], 1);
        read_once("time time_seconds");
        await(shows_the_time("time", "%H:%M") && shows_the_time("time_seconds", "%T") &&
              shows_the_time("date", "%F") && shows_the_time("day", "%-d %b") &&
              shows_the_time("weekday", "%a") && shows_the_time("weekday_long", "%A") &&
              shows_the_time("day_long", "%-d %B"));
    }
}

TEST(the_clock_turns_over_whatever_the_interval)
{
    char before[16];

    set_zone_at(57);
    start(still);
    want("time");
    snprintf(before, sizeof before, "%s", value("time"));
    await(fixture.changes > 0);
    assert_string_not_equal(value("time"), before);
    assert_true(shows_the_time("time", "%H:%M"));
    run_for(50 * MILLISECOND);
    assert_int_equal(fixture.changes, 1);

    want("time_seconds");
    snprintf(before, sizeof before, "%s", value("time_seconds"));
    await(fixture.changes > 1);
    assert_string_not_equal(value("time_seconds"), before);
}

TEST(cpu_is_the_share_of_ticks_since_the_last_reading)
{
    static const struct {
        const char *ticks, *percent;
    } steps[] = {
        {"100 0 100 700 100 0 0 0 50 0", "20"},  /* Since boot; guests are not counted twice. */
        {"150 10 110 800 200 10 10 10", "33.3"}, /* Waiting for a disk is idle; stolen is busy. */
        {"150 10 110 800 200 10 10 10", "33.3"}, /* Not moved. */
        {"200 10 110 800 190 10 10 10", "100"},  /* iowait stepped back. */
        {"10 0 0 10", "100"},                    /* Started again. */
        {"5000000010 0 0 15000000010", "25"},
    };

    start(still);
    for (size_t i = 0; i < COUNT(steps); i++) {
        put("/proc/stat", "cpu  %s\ncpu0 1 2 3 4\n", steps[i].ticks);
        read_once("cpu");
        assert_value("cpu", steps[i].percent);
    }
}

TEST(load_has_three_figures)
{
    put("/proc/loadavg", "0.52 1.25 12.00 2/345 6789\n");
    start(still);
    want("load");
    assert_value("load", "0.52");
    assert_value("load5", "1.25");
    assert_value("load15", "12");
}

static void put_memory(long total, long available, long swap, long swap_free)
{
    put("/proc/meminfo",
        "MemTotal: %ld kB\nMemFree: 1 kB\nMemAvailable:   %ld kB\nSwapCached: 7 kB\n"
        "SwapTotal: %ld kB\nSwapFree: %ld kB\n",
        total, available, swap, swap_free);
    read_once("mem");
}

TEST(memory_in_use_is_what_is_not_available)
{
    start(still);
    put_memory(512L << 10, 384L << 10, 0, 0);
    assert_value("mem", "25");
    assert_value("mem_used", "134217728");
    assert_value("mem_total", "536870912");
    assert_value("swap", "0");
    assert_value("swap_total", "0");

    put_memory(96L << 20, 32L << 20, 8L << 20, 2L << 20);
    assert_value("mem", "66.7");
    assert_value("mem_used", "68719476736");
    assert_value("swap", "75");
    assert_value("swap_used", "6442450944");
    assert_value("swap_total", "8589934592");
}

/* Gives a rate one sample at a time of the test's choosing. */
static void sample_at(struct rate *rate, usec_t now, struct sample sample, double expected)
{
    static const char *const names[] = {"net_rx", "net_tx"};
    struct reader_env env = {.config.interval = SECOND, .sink = fixture_sink};
    struct reader reader = {.env = &env, .now = now};

    sample.unit = 1;
    rate_publish(&reader, rate, &sample, names);
    if (expected < 0)
        assert_value("net_rx", NONE);
    else
        assert_true(number("net_rx") == expected);
}

TEST(rates_survive_a_counter_reset)
{
    const uint64_t large = UINT64_C(1) << 60;
    struct rate rate = {0};

    sample_at(&rate, 0, (struct sample){1, {large, 0}}, -1);
    sample_at(&rate, 2 * SECOND, (struct sample){1, {large + 3001, 10}}, 1500.5);
    assert_value("net_tx", "5");
    sample_at(&rate, 2 * SECOND + 1, (struct sample){1, {large + 4001, 10}},
              1500.5); /* Too soon. */
    sample_at(&rate, 3 * SECOND, (struct sample){1, {40, 20}}, 0);
    assert_value("net_tx", "10");
    sample_at(&rate, 4 * SECOND, (struct sample){1, {10000000040, 20}}, 1e10);
    sample_at(&rate, 5 * SECOND, (struct sample){2, {large, 20}}, 0); /* Another device. */
    sample_at(&rate, 6 * SECOND, (struct sample){2, {large + 7, 20}}, 7);
    sample_at(&rate, HOUR, (struct sample){2, {large + 9, 20}}, -1); /* Too late. */
    sample_at(&rate, HOUR + SECOND, (struct sample){0}, -1);
}

/* The device has written `sectors`, while sda has read one for each `step`. */
static void put_diskstats(const char *device, int step, uint64_t sectors)
{
    put("/proc/diskstats",
        "   8  0 sda 1 2 %d 4 5 6 0 8 9 10 11\n"
        " 259  0 nvme1c1n1 1 2 0 4 5 6 0 8 9 10 11\n"
        "  99 16 %s 1 2 0 4 5 6 %" PRIu64 " 8 9 10 11 12 13 14 15\n",
        step, device, sectors);
}

TEST(disk_rates_count_whole_physical_disks)
{
    static const struct {
        const char *name;
        bool counts;
    } devices[] = {
        {"sdb", true},     {"sdab", true},      {"vda", true},        {"mmcblk0", true},
        {"nvme0n1", true}, {"nvme1c2n1", true}, {"nvme1n1", false},   {"nvme0n1p2", false},
        {"sda1", false},   {"md0", false},      {"mmcblk0p1", false}, {"mmcblk0boot0", false},
        {"dm-0", false},   {"loop0", false},    {"zram0", false},
    };

    for (size_t i = 0; i < COUNT(devices); i++) {
        start(still);
        put_diskstats(devices[i].name, 0, UINT64_C(1) << 40);
        want("disk_read");
        assert_value("disk_read", NONE);
        put_diskstats(devices[i].name, 1000, (UINT64_C(1) << 40) + 3000);
        run_for(30 * MILLISECOND);
        read_once("disk_read");
        assert_int_equal(number("disk_write") / number("disk_read") + 0.5, 3 * devices[i].counts);
    }
}

TEST(the_first_request_has_rates)
{
    start(still);
    put_diskstats("sdb", 0, 0);
    usec_t before = clock_now();
    metrics_read_all(fixture.metrics);
    put_diskstats("sdb", 1000, 0);
    await(fixture.answers > 0);
    assert_true(number("disk_read") >= 512000.0 * SECOND / (clock_now() - before) - 1);
    assert_true(number("disk_read") <= 512000.0 * 50);
}

TEST(wifi_is_the_first_link_with_a_signal)
{
    static const struct {
        const char *columns, *level, *quality;
    } cases[] = {
        {"54.  -56.  -256", "-56", "77.1"}, {"70.  -30.  -256", "-30", "100"},
        {"100.  69.     0.", NONE, "69"}, /* Realtek's own drivers. */
        {"100. -75.  -256.", "-75", "50"},  {" 54.  200.    0.", "-56", "77.1"},
        {" 88.    0     0", NONE, "88"},    {" 0     0     0", NONE, NONE},
    };

    start(still);
    for (size_t i = 0; i < COUNT(cases); i++) {
        put("/proc/net/wireless",
            "Inter-| sta-|   Quality        |   Discarded packets\n"
            " face | tus | link level noise |  nwid  crypt   frag\n"
            " idle0: 0000    0  -256  -256        0      0      0\n"
            "radio0: 0000   %s        0      0      0\n",
            cases[i].columns);
        read_once("wifi");
        assert_value("wifi", cases[i].level);
        assert_value("wifi_quality", cases[i].quality);
    }
}

TEST(a_given_name_replaces_the_host_name)
{
    put("/proc/sys/kernel/hostname", "nas\n");
    start(still);
    want("name");
    assert_value("name", "nas");
    start((struct metrics_config){NO_TICKS, .name = "Büro"});
    want("name");
    assert_value("name", "Büro");
    assert_value("hostname", "nas");
}

TEST(the_clock_of_twelve_hours_is_right_at_every_hour)
{
    char zone[16];

    start((struct metrics_config){NO_TICKS, .twelve_hours = true});
    for (int hours = 0; hours < 24; hours++) {
        snprintf(zone, sizeof zone, "ANY-%d", hours);
        setenv("TZ", zone, 1);
        read_once("time time_seconds");
        await(shows_the_time("time", "%-I:%M") && shows_the_time("time_seconds", "%-I:%M:%S") &&
              shows_the_time("ampm", "%p"));
    }
}

TEST(the_frequency_is_that_of_the_fastest_core)
{
    put("/proc/cpuinfo", "processor\t: 0\ncpu MHz\t\t: 2399.996\n");
    start(quick);
    want("cpu_freq");
    assert_value("cpu_freq", "2400");
    put("/sys/devices/system/cpu/cpufreq/policy0/scaling_cur_freq", "408000\n");
    put("/sys/devices/system/cpu/cpufreq/policy4/scaling_cur_freq", "1800023\n");
    put("/sys/devices/system/cpu/cpufreq/policy6/scaling_cur_freq", "<unknown>\n");
    await_value("cpu_freq", "1800");
}

TEST(a_counter_of_32_bits_may_wrap)
{
    const uint64_t wrap = UINT64_C(1) << 32;
    struct rate rate = {0};

    sample_at(&rate, 0, (struct sample){1, {wrap - 1000}}, -1);
    sample_at(&rate, SECOND, (struct sample){1, {500}}, 1500);
    sample_at(&rate, 2 * SECOND, (struct sample){1, {100}}, 0); /* Started again. */
    sample_at(&rate, 3 * SECOND, (struct sample){1, {3 * wrap}}, (double)(3 * wrap - 100));
    sample_at(&rate, 4 * SECOND, (struct sample){1, {2 * wrap + 70}}, 70); /* One of a sum. */
    sample_at(&rate, 5 * SECOND, (struct sample){1, {5}}, 0);
}

TEST(a_disks_counter_wraps_in_sectors)
{
    start(still);
    put_diskstats("sdb", 0, UINT32_MAX - 999);
    want("disk_read");
    put_diskstats("sdb", 1000, 2000);
    run_for(30 * MILLISECOND);
    read_once("disk_read");
    assert_int_equal(number("disk_write") / number("disk_read") + 0.5, 3);
}

static void put_links(const char *first, int bytes)
{
    put("/proc/net/dev",
        "Inter-|   Receive\n face |bytes packets\n%s"
        "eth0.7:%d 1 0 0 0 0 0 0 %d 1 0 0 0 0 0 0\n"
        "   wg0: %d 1 0 0 0 0 0 0 5 1 0 0 0 0 0 0\n",
        first, bytes, 2 * bytes, 5 * bytes);
    run_for(30 * MILLISECOND);
    read_once("net_rx.wg0");
}

TEST(each_link_has_rates_while_it_lasts)
{
    start(still);
    put_links("  usb0: 9 0 0 0 0 0 0 0 9 0 0 0 0 0 0 0\n", 0);
    assert_value("net_rx.usb0", NONE);
    put_links("", 100000);
    assert_int_equal(number("net_tx.eth0.7") / number("net_rx.eth0.7") + 0.5, 2);
    assert_int_equal(number("net_rx.wg0") / number("net_rx.eth0.7") + 0.5, 5);
    assert_value("net_tx.wg0", "0");
    assert_value("net_rx.usb0", ABSENT);
    assert_value("net_rx", ABSENT);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        FIXTURE_TEST(names_lead_to_their_readers),
        FIXTURE_TEST(the_names_can_be_listed),
        FIXTURE_TEST(only_what_is_wanted_is_read),
        FIXTURE_TEST(nothing_is_left_running_when_nothing_is_wanted),
        FIXTURE_TEST(uptime_goes_on_from_the_file_by_the_clock),
        FIXTURE_TEST(only_a_tick_that_is_near_comes_early),
        FIXTURE_TEST(slow_readers_skip_ticks),
        FIXTURE_TEST(what_cannot_be_read_is_none_and_stops_nothing),
        FIXTURE_TEST(one_answer_serves_overlapping_requests),
        FIXTURE_TEST(lines_are_whole_across_reads),
        FIXTURE_TEST(names_are_spelt_safely),
        FIXTURE_TEST(a_file_may_come_change_and_go),
        FIXTURE_TEST(the_clock_follows_the_zone),
        FIXTURE_TEST(the_clock_turns_over_whatever_the_interval),
        FIXTURE_TEST(cpu_is_the_share_of_ticks_since_the_last_reading),
        FIXTURE_TEST(load_has_three_figures),
        FIXTURE_TEST(memory_in_use_is_what_is_not_available),
        FIXTURE_TEST(rates_survive_a_counter_reset),
        FIXTURE_TEST(disk_rates_count_whole_physical_disks),
        FIXTURE_TEST(the_first_request_has_rates),
        FIXTURE_TEST(wifi_is_the_first_link_with_a_signal),
        FIXTURE_TEST(a_given_name_replaces_the_host_name),
        FIXTURE_TEST(the_clock_of_twelve_hours_is_right_at_every_hour),
        FIXTURE_TEST(the_frequency_is_that_of_the_fastest_core),
        FIXTURE_TEST(a_counter_of_32_bits_may_wrap),
        FIXTURE_TEST(a_disks_counter_wraps_in_sectors),
        FIXTURE_TEST(each_link_has_rates_while_it_lasts),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
