/* Temperatures and fans. A FIFO that nobody writes to stands for a sensor that does not answer. */
#include "tests/unit/metrics_fixture.h"

#include <fcntl.h>
#include <stdio.h>
#include <sys/inotify.h>
#include <sys/stat.h>
#include <unistd.h>

#include "daemon/metrics/sensors/sensor_set.h"

static const char *hwmon(int chip, const char *file)
{
    static char path[64];

    snprintf(path, sizeof path, "/sys/class/hwmon/hwmon%d/%s", chip, file);
    return path;
}

static void put_chip(int chip, const char *name, const char *label, int millidegrees)
{
    put(hwmon(chip, "name"), "%s\n", name);
    put(hwmon(chip, "temp1_input"), "%d\n", millidegrees);
    if (label)
        put(hwmon(chip, "temp1_label"), "%s\n", label);
}

static void put_zone(int zone, const char *type, int millidegrees)
{
    char path[64];

    snprintf(path, sizeof path, "/sys/class/thermal/thermal_zone%d/type", zone);
    put(path, "%s\n", type);
    snprintf(path, sizeof path, "/sys/class/thermal/thermal_zone%d/temp", zone);
    put(path, "%d\n", millidegrees);
}

static void put_other_sensors(void)
{
    put_zone(0, "acpitz", 27800);
    put_zone(1, "gpu-thermal", 61000);
    put_chip(0, "nvme", "Composite", 38850);
    put_chip(2, "drivetemp", NULL, 31000);
    put_chip(10, "drivetemp", NULL, 33000);
}

static void watch(const char *sensor, const char *names)
{
    start((struct metrics_config){.interval = QUICK, .sensor = sensor});
    want(names);
}

TEST(the_processor_is_found_by_name_among_zones)
{
    static const char *const types[] = {"cpu-thermal",      "cpu_thermal",      "soc-thermal",
                                        "CPU-therm",        "cpu0-thermal",     "x86_pkg_temp",
                                        "imx_thermal_zone", "f10e4078.thermal", "ap-thermal"};

    put_other_sensors();
    for (size_t i = 0; i < COUNT(types); i++) {
        put_zone(12, types[i], 48260);
        watch("auto", "temp");
        assert_value("temp", "48.3");
    }
    assert_value("temp.drivetemp", ABSENT);
}

TEST(the_processor_is_found_by_name_among_chips)
{
    put_other_sensors();
    put_chip(5, "k10temp", "Tctl", 70000);
    watch("auto", "temp");
    assert_value("temp", "70");

    put(hwmon(5, "temp2_label"), "Tdie\n");
    put(hwmon(5, "temp2_input"), "50000\n");
    read_all();
    assert_value("temp", "50");

    put_chip(5, "coretemp", "Core 0", 41000);
    put(hwmon(5, "temp2_label"), "Package id 0\n");
    watch("auto", "temp");
    assert_value("temp", "50");
}

TEST(a_disk_is_never_taken_for_the_processor)
{
    put_chip(0, "nvme", "Composite", 38850);
    watch("auto", "temp");
    assert_value("temp", NONE);
}

TEST(the_choice_follows_drivers_that_come_and_go)
{
    put_other_sensors();
    watch("auto", "temp");
    assert_value("temp", "27.8");
    put_chip(4, "coretemp", "Package id 0", 55000);
    await_value("temp", "55");
    erase(hwmon(4, ""));
    put_chip(7, "coretemp", "Package id 0", -5260);
    await_value("temp", "-5.3");
}

TEST(a_sensor_without_a_reading_is_passed_over)
{
    put_zone(0, "cpu-thermal", -274000);
    put_zone(1, "soc-thermal", 44000);
    watch("auto", "temp");
    assert_value("temp", "44");
}

TEST(the_sensor_can_be_configured)
{
    static const struct {
        const char *setting, *degrees;
    } cases[] = {
        {"gpu-thermal", "61"},      {"NVMe", "38.9"},      {"temp.drivetemp_2", "33"},
        {"nvme Composite", "38.9"}, {"nvm", NONE},         {"drivetemp", "31"},
        {"/run/missing", NONE},     {"/run/room", "21.5"},
    };

    put_other_sensors();
    put("/run/room", "21500\n");
    for (size_t i = 0; i < COUNT(cases); i++) {
        watch(cases[i].setting, "temp");
        await_value("temp", cases[i].degrees);
    }
}

TEST(each_sensor_is_a_value_while_it_lasts)
{
    put_other_sensors();
    put_chip(3, "it87", "SYS {a|b}: \xff", 30000);
    put(hwmon(3, "temp2_input"), "35000\n");
    watch("auto", "temp.acpitz");
    await_value("temp.acpitz", "27.8");
    await_value("temp.nvme_composite", "38.9");
    await_value("temp.drivetemp", "31");
    await_value("temp.drivetemp_2", "33");
    await_value("temp.it87_sys__a_b____", "30");
    await_value("temp.it87_temp2", "35");

    erase(hwmon(0, ""));
    await_value("temp.nvme_composite", ABSENT);
    assert_value("temp.drivetemp", "31");
}

TEST(a_stuck_sensor_holds_up_nothing)
{
    put_other_sensors();
    erase(hwmon(2, "temp1_input"));
    assert_int_equal(mkfifo(in_tree(hwmon(2, "temp1_input")), 0600), 0);
    watch("auto", "temp temp.drivetemp");
    for (int i = 0; i < 3; i++)
        read_all();
    assert_value("temp.drivetemp", NONE);
    await_value("temp.drivetemp_2", "33");
    await(ticks("temp") > 20);

    int sensor = open(in_tree(hwmon(2, "temp1_input")), O_WRONLY);
    put_chip(2, "drivetemp", NULL, 29000);
    close(sensor);
    await_value("temp.drivetemp", "29");
}

static void put_requests(const char *drive, int reads)
{
    char path[64];

    snprintf(path, sizeof path, "/sys/block/%s/stat", drive);
    put(path, "%8d 0 0 0 0 0 0 0 0 0 0\n", reads);
}

static void put_drives(void)
{
    put_other_sensors();
    put_link(hwmon(0, "device"), "../../nvme0");
    put(hwmon(0, "temp2_input"), "51000\n");
    in_tree(hwmon(2, "device/block/sdb/"));
    in_tree(hwmon(10, "device/block/sda/"));
}

TEST(drives_go_by_their_devices_too)
{
    put_drives();
    put_chip(11, "nvme", "Composite", 45000);
    in_tree(hwmon(11, "device/nvme/nvme1/"));
    watch("sda", "temp temp.sda");
    await_value("temp", "33");
    await_value("temp.sda", "33");
    await_value("temp.drivetemp_2", "33");
    await_value("temp.sdb", "31");
    await_value("temp.nvme0", "38.9");
    await_value("temp.nvme1", "45");
    erase(hwmon(10, ""));
    await_value("temp.sda", ABSENT);
    assert_value("temp.sda_label", ABSENT);
}

TEST(the_list_has_each_real_sensor_once)
{
    put_drives();
    put_chip(3, "acpitz", NULL, 27800);
    put_chip(4, "gpu_thermal", NULL, 61000);
    put_chip(5, "coretemp", "Package id 0", 55000);
    put_chip(6, "nct6798", "SYSTIN", 30000);
    put_zone(2, "x86_pkg_temp", 55000);
    put_zone(3, "iwlwifi_1", -274000);
    watch("auto", "sensors");
    await_value("sensors", "temp.coretemp_package_id_0 temp.nvme0 temp.sda temp.sdb temp.acpitz "
                           "temp.gpu-thermal temp.nct6798_systin");
    assert_value("temp.coretemp_package_id_0_label", "CPU");
    assert_value("temp.sda_label", "sda");
    assert_value("temp.gpu-thermal_label", "gpu");
    assert_value("temp.nct6798_systin_label", "SYSTIN");
}

TEST(a_spinning_disk_is_asked_only_after_traffic)
{
    put_drives();
    put("/sys/block/sda/queue/rotational", "1\n");
    put("/sys/block/sdb/queue/rotational", "0\n");
    put_requests("sda", 0);
    put_requests("sdb", 0);

    int watcher = inotify_init1(IN_NONBLOCK);
    char event[256];
    assert_true(inotify_add_watch(watcher, in_tree(hwmon(10, "temp1_input")), IN_OPEN) >= 0);
    watch("drivetemp_2", "temp sensors");
    read_all();
    await(ticks("temp.sdb") > 3);
    assert_value("temp.sdb", "31");
    assert_value("temp.sda", NONE);
    assert_value("temp", NONE);
    await(strstr(value("sensors"), "temp.sda"));
    assert_true(read(watcher, event, sizeof event) < 0);

    put_requests("sda", 1);
    await(streq(value("temp.sda"), "33") && streq(value("temp"), "33"));
    assert_true(read(watcher, event, sizeof event) > 0);

    int before = ticks("temp.sda");
    await(ticks("temp.sda") > before + 3);
    assert_value("temp.sda", "33");
    assert_true(read(watcher, event, sizeof event) < 0);
    close(watcher);
}

TEST(traffic_of_long_ago_says_nothing)
{
    struct drive_activity activity = {0};

    put("/sys/block/sda/queue/rotational", "1\n");
    put_requests("sda", 5);
    assert_false(drive_is_awake(&activity, "sda", HOUR));
    put_requests("sda", 6);
    assert_true(drive_is_awake(&activity, "sda", HOUR + 10 * SECOND));
    put_requests("sda", 7);
    assert_false(drive_is_awake(&activity, "sda", 2 * HOUR));
}

TEST(fans_are_listed_once_they_have_turned)
{
    put(hwmon(1, "name"), "pwmfan\n");
    put(hwmon(1, "fan1_input"), "0\n");
    watch("auto", "fan");
    await_value("fans", "fan.pwmfan");
    assert_value("fan", "0");
    assert_value("fan.pwmfan_label", "Fan");

    put(hwmon(2, "fan2_input"), "1200\n");
    put(hwmon(2, "fan3_label"), "CPU Fan\n");
    put(hwmon(2, "fan3_input"), "800\n");
    put(hwmon(2, "name"), "it87\n");
    await_value("fans", "fan.it87_fan2 fan.it87_cpu_fan");
    assert_value("fan", "1200");
    assert_value("fan.it87_cpu_fan_label", "CPU Fan");
    put(hwmon(2, "fan2_input"), "0\n");
    await_value("fan", "800");
    assert_value("fans", "fan.it87_fan2 fan.it87_cpu_fan");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        FIXTURE_TEST(the_processor_is_found_by_name_among_zones),
        FIXTURE_TEST(the_processor_is_found_by_name_among_chips),
        FIXTURE_TEST(a_disk_is_never_taken_for_the_processor),
        FIXTURE_TEST(the_choice_follows_drivers_that_come_and_go),
        FIXTURE_TEST(a_sensor_without_a_reading_is_passed_over),
        FIXTURE_TEST(the_sensor_can_be_configured),
        FIXTURE_TEST(each_sensor_is_a_value_while_it_lasts),
        FIXTURE_TEST(a_stuck_sensor_holds_up_nothing),
        FIXTURE_TEST(drives_go_by_their_devices_too),
        FIXTURE_TEST(the_list_has_each_real_sensor_once),
        FIXTURE_TEST(a_spinning_disk_is_asked_only_after_traffic),
        FIXTURE_TEST(traffic_of_long_ago_says_nothing),
        FIXTURE_TEST(fans_are_listed_once_they_have_turned),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
