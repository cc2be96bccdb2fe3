/* Temperatures. A FIFO that nobody writes to stands for a sensor that does not answer. */
#include "tests/unit/metrics_fixture.h"

#include <fcntl.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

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
    static const char *const types[] = {"cpu-thermal",     "cpu_thermal",  "soc-thermal",
                                        "CPU-therm",       "cpu0-thermal", "x86_pkg_temp",
                                        "imx_thermal_zone"};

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
    await(beats("temp") > 20);

    int sensor = open(in_tree(hwmon(2, "temp1_input")), O_WRONLY);
    put_chip(2, "drivetemp", NULL, 29000);
    close(sensor);
    await_value("temp.drivetemp", "29");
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
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
