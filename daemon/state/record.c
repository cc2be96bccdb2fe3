#include "daemon/state/record.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "daemon/state/codec/arrays.h"
#include "proto/base/alloc.h"
#include "proto/base/file.h"
#include "proto/protocol.h"

#define AT(member) offsetof(struct record, member)
#define IN(kind) BIT(RECORD_##kind)

/* The first rows, one for each kind, tell which a record is. */
// clang-format off
static const struct field fields[] = {
    {"format",     &field_whole,   AT(format),     IN(HEADER), IN(HEADER), 1, KEPT_FORMAT},
    {"screen",     &field_name,    AT(name),       IN(SCREEN), IN(SCREEN)},
    {"value",      &field_name,    AT(name),       IN(VALUE), IN(VALUE)},
    {"brightness", &field_whole,   AT(brightness), IN(BRIGHTNESS), IN(BRIGHTNESS), 0, 100},
    {"invert",     &field_flag,    AT(invert),     IN(INVERT), IN(INVERT)},
    {"power",      &field_choice,  AT(power),      IN(POWER), IN(POWER), .choices = power_names},
    {"end",        &field_flag,    AT(end),        IN(END), IN(END)},

    {"boot",       &field_string,  AT(boot),       IN(HEADER)},
    {"uptime",     &field_number,  AT(uptime),     IN(HEADER)},
    {"time",       &field_number,  AT(time),       IN(HEADER)},
    {"kept",       &field_flag,    AT(kept),       IN(SCREEN) | IN(VALUE)},
    {"removed",    &field_flag,    AT(removed),    ~(IN(HEADER) | IN(END))},
    {"priority",   &field_choice,  AT(priority),   IN(SCREEN), IN(SCREEN), .choices = priority_names},
    {"ttl",        &field_seconds, AT(ttl),        IN(SCREEN)},
    {"turn",       &field_flag,    AT(turn),       IN(SCREEN)},
    {"number",     &field_number,  AT(number),     IN(VALUE)},
    {"text",       &field_string,  AT(text),       IN(VALUE)},
    {"history",    &field_samples, AT(history),    IN(VALUE)},
    {"left",       &field_seconds, AT(left),       IN(SCREEN) | IN(VALUE)},
    {0},
};
// clang-format on

struct moment moment_present(void)
{
    static struct moment moment;

    if (!moment.now) {
        struct buffer boot = {0};

        file_read("/proc/sys/kernel/random/boot_id", sizeof moment.boot, &boot);
        snprintf(moment.boot, sizeof moment.boot, "%.36s", buffer_text(&boot));
        buffer_free(&boot);
    }
    moment.now = clock_now();
    moment.wall = clock_read(CLOCK_REALTIME);
    return moment;
}

struct record record_blank(enum record_kind kind)
{
    return (struct record){kind,          .uptime = NAN,      .time = NAN, .priority = UNSET,
                           .number = NAN, .brightness = UNSET};
}

void record_clear(struct record *record)
{
    free(record->boot);
    free(record->name);
    free(record->text);
    free(record->history.at);
}

char *record_describe(const struct record *record)
{
    const char *kind = fields[record->kind].name;

    return record->name ? xasprintf("%s \"%s\"", kind, record->name) : xstrdup(kind);
}

int record_from_json(struct record *record, const cJSON *json, struct refusal *refusal)
{
    enum record_kind kind = RECORD_END;

    while (kind > RECORD_HEADER && !json_get(json, fields[kind].name))
        kind--;
    *record = record_blank(kind);
    return fields_read(fields, kind, json, record, refusal);
}

void record_to_json(const struct record *record, struct buffer *out)
{
    struct record blank = record_blank(record->kind);

    fields_write(fields, record->kind, record, &blank, out);
}
