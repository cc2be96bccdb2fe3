/* The date and time. They change with the wall clock, not at a tick. They also change at once when
 * the clock is set, as happens soon after boot on a board with no clock battery. */
#include <stdio.h>
#include <stdlib.h>
#include <sys/timerfd.h>

#include "daemon/base/loop.h"
#include "daemon/metrics/reader.h"
#include "daemon/metrics/system/language.h"

struct calendar {
    struct event *alarm;
    void (*read)(struct reader *reader);
    int published_half_day; /* So that the words are made only twice a day. */
};

static void on_alarm(UNUSED evutil_socket_t fd, UNUSED short what, void *context)
{
    struct reader *reader = context;
    struct calendar *calendar = reader->state;

    calendar->read(reader);
    reader_report_change(reader);
}

/* Setting the timer also clears its last expiry, so the descriptor is never read. */
static void read_again_at(struct reader *reader, time_t when, void (*read)(struct reader *))
{
    struct calendar *calendar = reader->state;
    struct itimerspec time = {.it_value.tv_sec = when};

    calendar->read = read;
    if (!calendar->alarm) {
        int fd = timerfd_create(CLOCK_REALTIME, TFD_CLOEXEC | TFD_NONBLOCK);

        if (fd < 0)
            return;
        calendar->alarm = watch_own(reader->env->loop, fd, on_alarm, reader);
    }
    timerfd_settime(event_get_fd(calendar->alarm), TFD_TIMER_ABSTIME | TFD_TIMER_CANCEL_ON_SET,
                    &time, NULL);
}

static void close_alarm(struct reader *reader)
{
    struct calendar *calendar = reader->state;

    unwatch_own(calendar->alarm);
    calendar->alarm = NULL;
}

static time_t local_now(struct tm *local)
{
    time_t now = clock_read(CLOCK_REALTIME) / SECOND; /* time() lags behind the alarm. */

    tzset(); /* localtime_r need not notice a new zone. */
    localtime_r(&now, local);
    return now;
}

static void publish_time(struct reader *reader, const char *name, const struct tm *local,
                         bool with_seconds)
{
    bool twelve = reader->env->config.twelve_hours;
    char text[40];

    snprintf(text, sizeof text, "%0*d:%02d:%02d", twelve ? 1 : 2,
             twelve ? (local->tm_hour + 11) % 12 + 1 : local->tm_hour, local->tm_min,
             local->tm_sec);
    if (!with_seconds)
        *strrchr(text, ':') = '\0';
    publish_text(reader, name, text);
}

static void publish_words(struct reader *reader, const struct tm *local)
{
    static const char *const names[WORDINGS] = {
        [WORDING_DATE] = "date",
        [WORDING_DAY] = "day",
        [WORDING_DAY_LONG] = "day_long",
        [WORDING_WEEKDAY] = "weekday",
        [WORDING_WEEKDAY_LONG] = "weekday_long",
        [WORDING_HALF] = "ampm",
    };
    const struct metrics_config *config = &reader->env->config;
    struct calendar *calendar = reader->state;
    int half_day = (local->tm_year * 366 + local->tm_yday) * 2 + local->tm_hour / 12;

    if (calendar->published_half_day == half_day)
        return;
    calendar->published_half_day = half_day;

    locale_t language = language_open(config->locale);
    for (enum wording i = 0; i < WORDINGS; i++) {
        char *text = language_word(language, i, local);

        publish_text(reader, names[i], i != WORDING_HALF || config->twelve_hours ? text : NULL);
        free(text);
    }
    language_close(language);
}

static void read_minutes(struct reader *reader)
{
    struct tm local = {0};
    time_t now = local_now(&local);

    publish_time(reader, "time", &local, false);
    publish_words(reader, &local);
    read_again_at(reader, now + MAX(60 - local.tm_sec, 1), read_minutes);
}

static void read_seconds(struct reader *reader)
{
    struct tm local = {0};
    time_t now = local_now(&local);

    publish_time(reader, "time_seconds", &local, true);
    read_again_at(reader, now + 1, read_seconds);
}

/* Only for the list of values. Pages and rules get it from values/wall_clock.h, with no timer. */
static void read_now(struct reader *reader)
{
    publish_number(reader, "now", local_now(&(struct tm){0}));
}

const struct reader_kind now_reader = {
    .names = WORDS("now"),
    .schedule = READ_ON_OWN_EVENTS,
    .read = read_now,
};

const struct reader_kind minutes_reader = {
    .names = WORDS("time", "ampm", "date", "day", "day_long", "weekday", "weekday_long"),
    .schedule = READ_ON_OWN_EVENTS,
    .state_size = sizeof(struct calendar),
    .read = read_minutes,
    .stop = close_alarm,
};

const struct reader_kind seconds_reader = {
    .names = WORDS("time_seconds"),
    .schedule = READ_ON_OWN_EVENTS,
    .state_size = sizeof(struct calendar),
    .read = read_seconds,
    .stop = close_alarm,
};
