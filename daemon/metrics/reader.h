/* A reader publishes a few related names. This is the interface between metrics.c and the readers.
 * A tick is one `interval` of the configuration. */
#pragma once

#include <net/if.h>

#include "daemon/base/task.h"
#include "daemon/metrics/metrics.h"
#include "daemon/metrics/sysfile.h"
#include "proto/base/buffer.h"
#include "proto/base/words.h"

/* How long metrics_read_all waits for a worker or for systemd. */
#define REQUEST_TIMEOUT (200 * MILLISECOND)

/* What all readers have in common. */
struct reader_env {
    struct event_base *loop;
    struct metrics_config config;
    struct metrics_sink sink;
    struct event *changed;    /* Made active when readings have been published from the loop. */
    char uplink[IF_NAMESIZE]; /* The link that "ip" is on, or empty. */
    bool slow_tick;           /* Slow readers run at the latest tick. */
    bool had_undervoltage;    /* At some time since boot. */
};

enum trigger { ON_START, ON_TICK, ON_REQUEST };

struct reader {
    struct reader_env *env;
    void *state; /* Zeroed before the first reading, and kept while the reader is not wanted. */
    struct open_file open_file; /* Closed when the reader is no longer wanted. */
    struct worker *worker;      /* For the kind's `job`, or NULL. */
    enum trigger trigger;       /* What caused the latest reading. */
    usec_t now;                 /* When that began. */
    usec_t next_search;
    int pending;       /* Answers that have not come yet. */
    bool needs_sample; /* A rate needs a second reading soon. */
};

enum schedule { READ_ON_OWN_EVENTS, READ_EVERY_TICK, READ_SLOWLY };

struct reader_kind {
    const char *const *names; /* Patterns, as patterns.h describes them. */
    enum schedule schedule;
    bool needs_uplink;
    size_t state_size;
    struct job job; /* Optional: the part of a reading that may block. Its context is the reader. */
    void (*read)(struct reader *reader);
    void (*stop)(struct reader *reader);    /* Optional: stops listening until the next read. */
    void (*release)(struct reader *reader); /* Optional: frees what the state points to. */
};

extern const struct reader_kind addresses_reader, battery_reader, cpu_reader, disk_traffic_reader,
    disk_use_reader, fans_reader, frequency_reader, hostname_reader, link_traffic_reader,
    load_reader, memory_reader, minutes_reader, net_traffic_reader, now_reader, panel_size_reader,
    raid_reader, seconds_reader, sensors_reader, temperature_reader, throttle_reader,
    undervoltage_reader, units_reader, uptime_reader, wifi_reader;

/* NAN and NULL mean "cannot be read". In text, control characters and bytes that are not UTF-8 are
 * replaced. */
void publish_number(struct reader *reader, const char *name, double number);
void publish_whole(struct reader *reader, const char *name, double number);
void publish_tenths(struct reader *reader, const char *name, double number);
void publish_text(struct reader *reader, const char *name, const char *text);
void publish_gone(struct reader *reader, const char *name);

/* A list is a text of names with a space between them, and missing if it is empty. Publishing
 * frees it. */
void list_add(struct buffer *list, const char *name);
void publish_list(struct reader *reader, const char *name, struct buffer *list);

/* Call this after publishing from one of the reader's own events. */
void reader_report_change(struct reader *reader);

/* Whether to look for hardware now: always on request, and otherwise only now and then. */
bool reader_may_search(struct reader *reader);

/* A task of a reader. It counts in the reader's `pending` until it ends or times out. worker_free
 * and worker_data are like task_free and task_data. */
struct worker *worker_new(struct reader *reader, const struct job *job, void *context);
void worker_free(struct worker *worker);
void *worker_data(struct worker *worker);

/* Runs the job, unless it is still running. False if it has timed out or cannot be started. */
bool worker_start(struct worker *worker);

/* NAN unless `whole` is above 0. */
double percent(double part, double whole);

/* The greater of the two. NAN only if both are NAN. */
double greater(double a, double b);
