/* The machine's own batteries, added together, and their charger. */
#include <math.h>
#include <strings.h>

#include "daemon/metrics/reader.h"

#define SUPPLIES "/sys/class/power_supply/*"

/* With several batteries, the state that comes last in this list is shown. */
enum state { UNKNOWN, FULL, NOT_CHARGING, CHARGING, DISCHARGING, STATES };

static const char *const state_names[STATES] = {NULL, "full", "not charging", "charging",
                                                "discharging"};

/* A battery reports µWh and µW, or µAh and µA. What it does not report is NAN. */
struct battery {
    enum state state;
    double percent, seconds;
    double now, full, flow;
};

/* A worker's answer. */
struct power {
    struct battery battery;
    double mains;
};

static const struct power no_power = {{UNKNOWN, NAN, NAN}, NAN};

static bool file_says(const char *supply, const char *file, const char *word)
{
    char line[32];

    return sysfile_line_in(supply, file, line, sizeof line) && strcasecmp(line, word) == 0;
}

static enum state read_state(const char *supply)
{
    char line[32];

    if (sysfile_line_in(supply, "status", line, sizeof line))
        for (enum state state = FULL; state < STATES; state++)
            if (strcasecmp(line, state_names[state]) == 0)
                return state;
    return UNKNOWN;
}

static double read_either(const char *supply, const char *file, const char *other)
{
    double number = sysfile_number_in(supply, file);

    return isnan(number) ? sysfile_number_in(supply, other) : number;
}

static struct battery read_battery(const char *supply)
{
    double energy = sysfile_number_in(supply, "energy_now");
    struct battery battery = {
        .state = read_state(supply),
        .percent = sysfile_number_in(supply, "capacity"),
        .seconds = NAN,
    };

    if (isnan(energy)) {
        battery.now = sysfile_number_in(supply, "charge_now");
        battery.full = read_either(supply, "charge_full", "charge_full_design");
        battery.flow = fabs(read_either(supply, "current_avg", "current_now"));
    } else {
        battery.now = energy;
        battery.full = read_either(supply, "energy_full", "energy_full_design");
        battery.flow = fabs(read_either(supply, "power_avg", "power_now"));
    }
    if (isnan(battery.percent))
        battery.percent = percent(battery.now, battery.full);
    if (battery.state == DISCHARGING)
        battery.seconds = read_either(supply, "time_to_empty_avg", "time_to_empty_now");
    else if (battery.state == CHARGING)
        battery.seconds = read_either(supply, "time_to_full_avg", "time_to_full_now");
    return battery;
}

/* `sum` holds `count` batteries so far. Percentages are weighted by capacity, if all report one. */
static void add_battery(struct battery *sum, int count, struct battery next)
{
    double share =
        sum->full > 0 && next.full > 0 ? next.full / (sum->full + next.full) : 1.0 / (count + 1);

    sum->state = MAX(sum->state, next.state);
    sum->percent += share * (next.percent - sum->percent);
    sum->seconds = NAN; /* One battery's estimate ignores the others. */
    sum->now += next.now;
    sum->full += next.full;
    sum->flow += next.flow;
}

static double seconds_left(const struct battery *battery)
{
    double to_go = battery->state == CHARGING ? battery->full - battery->now : battery->now;

    if (battery->seconds > 0)
        return battery->seconds;
    return battery->state >= CHARGING && to_go > 0 ? 3600 * to_go / battery->flow : NAN;
}

/* Returns how many batteries it adds. */
static int add_supply(struct power *power, int batteries, const char *supply)
{
    bool is_battery = file_says(supply, "type", "Battery");

    /* The battery or charger of a device, such as a mouse. */
    if (file_says(supply, "scope", "Device"))
        return 0;
    if (!is_battery)
        power->mains = greater(power->mains, sysfile_number_in(supply, "online"));
    if (!(is_battery || file_says(supply, "type", "UPS")) || file_says(supply, "present", "0"))
        return 0;

    struct battery battery = read_battery(supply);
    if (!batteries || isnan(power->battery.percent))
        power->battery = battery;
    else if (!isnan(battery.percent))
        add_battery(&power->battery, batteries, battery);
    return !isnan(battery.percent);
}

static void run_query(void *data)
{
    struct power *power = data;
    int batteries = 0;
    glob_t supplies;

    *power = no_power;
    sysfile_glob(SUPPLIES, &supplies);
    for (size_t i = 0; i < supplies.gl_pathc; i++)
        batteries += add_supply(power, batteries, supplies.gl_pathv[i]);
    globfree(&supplies);
    if (isnan(power->mains) && power->battery.state != UNKNOWN)
        power->mains = power->battery.state != DISCHARGING;
}

static void on_answer(void *reader, const void *data)
{
    const struct power *power = data ? data : &no_power;
    double charge = power->battery.percent;

    publish_whole(reader, "battery", charge > 100 ? 100 : charge >= 0 ? charge : NAN);
    publish_text(reader, "battery_state", state_names[power->battery.state]);
    publish_whole(reader, "battery_time", seconds_left(&power->battery));
    publish_number(reader, "mains", power->mains > 1 ? 1 : power->mains); /* 2 is a kind of USB. */
}

static void read_supplies(struct reader *reader)
{
    bool *has_supply = reader->state;

    if (reader_may_search(reader))
        *has_supply = sysfile_any(SUPPLIES);
    if (!*has_supply || !worker_start(reader->worker))
        on_answer(reader, NULL);
}

const struct reader_kind battery_reader = {
    .names = WORDS("battery", "battery_state", "battery_time", "mains"),
    .schedule = READ_SLOWLY,
    .state_size = sizeof(bool),
    .job = {sizeof(struct power), run_query, on_answer}, /* ACPI and gauges on I2C are slow. */
    .read = read_supplies,
};
