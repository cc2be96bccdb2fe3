/* Bytes through the link that "ip" is on, and through each link. */
#include <stdlib.h>

#include "daemon/metrics/name_set.h"
#include "daemon/metrics/rate.h"
#include "proto/base/alloc.h"

#define TABLE "/proc/net/dev"

enum { RECEIVED = 0, SENT = 8, COLUMNS };

/* The next link's name, or NULL at the end. If `only` is set, other links are skipped. */
static const char *next_link(struct lines *lines, const char *only, struct sample *sample)
{
    uint64_t columns[COLUMNS];

    for (char *line; (line = lines_next(lines));) {
        char *head = strsep(&line, ":");
        const char *name = scan_word(&head);

        if (line && (!only || streq(name, only)) &&
            scan_counters(&line, columns, COLUMNS) == COLUMNS) {
            *sample = (struct sample){.counts = {columns[RECEIVED], columns[SENT]}, .unit = 1};
            sample_add_source(sample, name);
            return name;
        }
    }
    return NULL;
}

static void read_uplink(struct reader *reader)
{
    const char *link = reader->env->uplink;
    struct sample sample = {0};
    struct lines lines;

    if (*link && lines_open_cached(&lines, TABLE, &reader->open_file) == 0) {
        next_link(&lines, link, &sample);
        lines_close(&lines);
    }
    rate_publish(reader, reader->state, &sample, net_traffic_reader.names);
}

struct traffic {
    struct rate *rates; /* One for each link, found by its sample's source. */
    size_t count;
    struct name_set names;
};

static struct rate rate_so_far(const struct traffic *traffic, const struct sample *sample)
{
    for (size_t i = 0; i < traffic->count; i++)
        if (traffic->rates[i].last.source == sample->source)
            return traffic->rates[i];
    return (struct rate){0};
}

static void publish_link(struct reader *reader, struct traffic *next, const char *link,
                         const struct sample *sample)
{
    struct buffer names[2] = {{0}};

    for (size_t i = 0; i < COUNT(names); i++) {
        buffer_add_text(&names[i], link_traffic_reader.names[i]);
        value_name_append(&names[i], link, '_');
        name_set_add(&next->names, names[i].data);
    }
    next->rates = xrealloc(next->rates, next->count + 1, sizeof *next->rates);
    next->rates[next->count] = rate_so_far(reader->state, sample);
    rate_publish(reader, &next->rates[next->count++], sample, WORDS(names[0].data, names[1].data));
    for (size_t i = 0; i < COUNT(names); i++)
        buffer_free(&names[i]);
}

static void read_links(struct reader *reader)
{
    struct traffic *traffic = reader->state, next = {0};
    struct sample sample;
    struct lines lines;

    if (lines_open_cached(&lines, TABLE, &reader->open_file) == 0) {
        for (const char *link; (link = next_link(&lines, NULL, &sample));)
            publish_link(reader, &next, link, &sample);
        lines_close(&lines);
    }
    name_set_replace(reader, &traffic->names, &next.names);
    free(traffic->rates);
    traffic->rates = next.rates;
    traffic->count = next.count;
}

static void release_links(struct reader *reader)
{
    struct traffic *traffic = reader->state;

    name_set_free(&traffic->names);
    free(traffic->rates);
}

const struct reader_kind net_traffic_reader = {
    .names = WORDS("net_rx", "net_tx"),
    .schedule = READ_EVERY_TICK,
    .needs_uplink = true,
    .state_size = sizeof(struct rate),
    .read = read_uplink,
};

const struct reader_kind link_traffic_reader = {
    .names = WORDS("net_rx.", "net_tx."),
    .schedule = READ_EVERY_TICK,
    .state_size = sizeof(struct traffic),
    .read = read_links,
    .release = release_links,
};
