#include "daemon/scene/care.h"

#include "proto/base/util.h"

#define WAKE_TIME MINUTE
#define ZONE_CHANGES (30 * MINUTE) /* Daylight saving starts and ends on a multiple of this. */

void care_note_activity(struct care *care, usec_t now)
{
    care->active_at = now;
}

void care_note_call(struct care *care, usec_t now)
{
    care->active_at = now;
    care->awake_until = now + WAKE_TIME;
    care->put_to_sleep = false;
}

bool care_tracks_idling(const struct care *care)
{
    return care->config.dim_after || care->config.sleep_after || care->config.glance_every;
}

static void ask_again(struct care_verdict *verdict, usec_t when)
{
    verdict->until = MIN(verdict->until, when);
}

static bool has_come(struct care_verdict *verdict, usec_t when, usec_t now)
{
    if (now < when)
        ask_again(verdict, when);
    return now >= when;
}

static void dim(struct care_verdict *verdict, int brightness, enum care_cause cause)
{
    if (brightness < verdict->brightness) {
        verdict->brightness = brightness;
        verdict->cause = cause;
    }
}

static void fall_asleep(struct care_verdict *verdict, enum care_cause cause)
{
    verdict->asleep = true;
    verdict->cause = cause;
}

static usec_t modulo_day(usec_t time)
{
    return (time % DAY + DAY) % DAY;
}

/* Reads the local time on each call, so that setting the clock or the zone takes effect. */
static bool is_night(struct care_verdict *verdict, const struct hours *night, usec_t now,
                     usec_t wall)
{
    time_t seconds = wall / SECOND;
    struct tm local;

    tzset();
    if (!localtime_r(&seconds, &local))
        return false;

    usec_t of_day =
        local.tm_hour * HOUR + local.tm_min * MINUTE + local.tm_sec * SECOND + wall % SECOND;
    bool within = false;
    for (const struct window *at = night->windows; at < night->windows + night->count; at++) {
        usec_t into = modulo_day(of_day - at->from * MINUTE);
        usec_t length = modulo_day((at->to - at->from) * MINUTE);

        ask_again(verdict, now + (into < length ? length : DAY) - into);
        within |= into < length;
    }
    ask_again(verdict, now + ZONE_CHANGES - wall % ZONE_CHANGES);
    return within;
}

static void check_idle_sleep(struct care_verdict *verdict, const struct care *care, usec_t now)
{
    const struct care_config *config = &care->config;
    usec_t after =
        config->sleep_after || !config->glance_every ? config->sleep_after : config->glance_for;

    if (!has_come(verdict, clock_after(care->active_at, after), now))
        return;
    if (!config->glance_every) {
        fall_asleep(verdict, CARE_IDLE);
        return;
    }

    usec_t began = now - (now - care->active_at) % config->glance_every;
    ask_again(verdict, began + config->glance_every);
    if (has_come(verdict, began + config->glance_for, now))
        fall_asleep(verdict, CARE_GLANCE);
}

struct care_verdict care_decide(const struct care *care, int brightness, usec_t now, usec_t wall)
{
    const struct care_config *config = &care->config;
    struct care_verdict verdict = {.brightness = brightness, .until = NEVER};

    if (care->identifies)
        return verdict;

    bool night = config->night.count && has_come(&verdict, care->awake_until, now) &&
                 is_night(&verdict, &config->night, now, wall);

    if (has_come(&verdict, clock_after(care->active_at, config->dim_after), now))
        dim(&verdict, config->dim_brightness, CARE_IDLE);
    if (night)
        dim(&verdict, config->night_brightness, CARE_NIGHT);
    if (!care->alert_stands && !care->prompt_stands)
        check_idle_sleep(&verdict, care, now);
    if (night && config->night_brightness == 0)
        fall_asleep(&verdict, CARE_NIGHT);
    if (care->put_to_sleep)
        fall_asleep(&verdict, CARE_BUTTON);
    if (config->invert_every) {
        int64_t periods = (now - care->began) / config->invert_every;

        verdict.invert = periods % 2;
        ask_again(&verdict, care->began + (periods + 1) * config->invert_every);
    }
    return verdict;
}

const char *care_explain(const struct care_verdict *verdict)
{
    static const char *const reasons[][2] = {
        [CARE_NONE] = {"", ""},
        [CARE_IDLE] = {"dimmed because it is idle (dim_after); oledctl wake brightens it",
                       "asleep because it is idle (sleep_after); oledctl wake wakes it"},
        [CARE_GLANCE] = {"", "asleep between glances (glance_every); oledctl wake wakes it"},
        [CARE_NIGHT] = {"dimmed for the night; oledctl wake brightens it for a minute",
                        "asleep for the night; oledctl wake wakes it for a minute"},
        [CARE_BUTTON] = {"", "put to sleep with the button; a press or oledctl wake wakes it"},
    };

    return reasons[verdict->cause][verdict->asleep];
}
