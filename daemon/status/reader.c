#include "daemon/status/reader.h"

#include <event2/event.h>
#include <math.h>

#include "proto/base/utf8.h"

enum { BEATS_BETWEEN_SEARCHES = 15 };

static void publish(struct reader *reader, const char *name, struct reading reading)
{
    const struct metrics_sink *sink = &reader->commons->sink;

    reading.on_beat = reader->occasion == ON_BEAT;
    sink->publish(sink->context, name, &reading);
}

void publish_number(struct reader *reader, const char *name, double number)
{
    if (isfinite(number))
        publish(reader, name, (struct reading){.kind = READING_NUMBER, .number = number});
    else
        publish(reader, name, (struct reading){.kind = READING_NONE});
}

void publish_tenths(struct reader *reader, const char *name, double number)
{
    if (fabs(number) < 1e15)
        number = (double)(int64_t)(number * 10 + (number < 0 ? -0.5 : 0.5)) / 10;
    publish_number(reader, name, number);
}

static bool is_ascii(const char *text)
{
    while (*text && !(*text & 0x80))
        text++;
    return !*text;
}

void publish_text(struct reader *reader, const char *name, const char *text)
{
    struct buffer valid = {0};

    if (text && !is_ascii(text)) {
        while (*text)
            utf8_add(&valid, utf8_next(&text));
        text = valid.data;
    }
    publish(reader, name,
            (struct reading){.kind = text ? READING_TEXT : READING_NONE, .text = text});
    buffer_free(&valid);
}

void publish_gone(struct reader *reader, const char *name)
{
    publish(reader, name, (struct reading){.kind = READING_GONE});
}

/* Deferred, because the sink may answer by stopping the very reader that calls. */
void reader_announce(struct reader *reader)
{
    event_active(reader->commons->news, 0, 0);
}

bool reader_may_search(struct reader *reader)
{
    usec_t pause = MIN(BEATS_BETWEEN_SEARCHES * reader->commons->config.interval, MINUTE);

    if (reader->occasion != ON_REQUEST && reader->now < reader->next_search)
        return false;
    reader->next_search = reader->now + pause;
    return true;
}

double percent(double part, double whole)
{
    return whole > 0 ? 100 * part / whole : NAN;
}
