#include "client/pipe/value_queue.h"

#include <stdlib.h>

#include "client/pipe/pairs.h"
#include "client/pipe/relay.h"
#include "proto/base/alloc.h"
#include "proto/protocol.h"

#define LATE SECOND /* A longer wait is taken off the time that a value has to live. */

enum { BATCH_BYTES = 96 << 10, WRAPPING = 32 };

struct entry {
    char *name;
    cJSON *samples; /* Those that are unsent, for a graph's sake, or else the last that was sent. */
    int unsent;
    bool in_batch; /* The latest one. */
    usec_t when;   /* Of its last sample. */
};

struct ledger {
    struct client *client;
    const char *prefix;
    struct pairs pairs;
    struct entry entries[LIMIT_VALUES]; /* By name. */
    size_t count;
    size_t turn; /* Where the next request starts, so that a flood starves no name. */
    bool overflowed;
};

static void entry_free(struct entry *entry)
{
    free(entry->name);
    cJSON_Delete(entry->samples);
}

/* Names come and go over months. What the daemon has been sent need not be kept. */
static void forget_sent(struct ledger *ledger)
{
    size_t before = ledger->count;

    ledger->count = 0;
    for (struct entry *entry = ledger->entries; entry < ledger->entries + before; entry++) {
        if (entry->unsent)
            ledger->entries[ledger->count++] = *entry;
        else
            entry_free(entry);
    }
}

static struct entry *place_of(struct ledger *ledger, const char *name)
{
    size_t low = 0, high = ledger->count;

    while (low < high) {
        size_t middle = (low + high) / 2;

        if (strcmp(ledger->entries[middle].name, name) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return &ledger->entries[low];
}

/* Finds it or adds it. NULL if there is no room. */
static struct entry *entry_for(struct ledger *ledger, const char *name)
{
    struct entry *entry = place_of(ledger, name);

    if (entry < ledger->entries + ledger->count && streq(entry->name, name))
        return entry;
    if (ledger->count == LIMIT_VALUES)
        forget_sent(ledger);
    if (ledger->count == LIMIT_VALUES)
        return NULL;
    entry = place_of(ledger, name);
    memmove(entry + 1, entry, (ledger->entries + ledger->count++ - entry) * sizeof *entry);
    *entry = (struct entry){xstrdup(name), must(cJSON_CreateArray())};
    return entry;
}

static void add_sample(struct entry *entry, cJSON *value, int most)
{
    if (!entry->unsent)
        cJSON_DeleteItemFromArray(entry->samples, 0);
    cJSON_AddItemToArray(entry->samples, value);
    for (entry->unsent++; entry->unsent > most; entry->unsent--)
        cJSON_DeleteItemFromArray(entry->samples, 0);
    entry->when = clock_now();
}

static void note(void *context, const char *bare_name, cJSON *value)
{
    struct ledger *ledger = context;
    char *name = xasprintf("%s%s", ledger->prefix, bare_name);
    bool fits = strlen(name) <= LIMIT_NAME;
    struct entry *entry = fits && !ledger->overflowed ? entry_for(ledger, name) : NULL;

    if (entry)
        add_sample(entry, value,
                   cJSON_IsNumber(value) ? MIN(LIMIT_HISTORY, LIMIT_VALUES / ledger->count) : 1);
    else
        cJSON_Delete(value);
    ledger->overflowed |= fits && !entry;
    free(name);
}

static int take(void *backlog, const char *text, bool last)
{
    struct ledger *ledger = backlog;

    pairs_feed(&ledger->pairs, text, last);
    if (ledger->overflowed)
        return complain(EXIT_FAILED,
                        "there are more than the limit of %d values; pick some with jq or grep",
                        LIMIT_VALUES);
    if (last && !ledger->count && ledger->pairs.problem)
        return complain(EXIT_FAILED, "no value came; what looks like JSON was skipped: %s",
                        ledger->pairs.problem);
    if (last && !ledger->count)
        return complain(EXIT_FAILED, "no value came, as name=value, name: value or a JSON object");
    return EXIT_DONE;
}

static bool has_unsent(const void *backlog)
{
    const struct ledger *ledger = backlog;

    for (size_t i = 0; i < ledger->count; i++)
        if (ledger->entries[i].unsent)
            return true;
    return false;
}

static usec_t lateness(const struct entry *entry, usec_t now)
{
    return now - entry->when > LATE ? now - entry->when : 0;
}

/* Moves the oldest unsent sample to a request. Returns about how many bytes that makes. */
static size_t move_sample(struct entry *entry, cJSON *values)
{
    cJSON *sample = --entry->unsent ? cJSON_DetachItemFromArray(entry->samples, 0)
                                    : must(cJSON_Duplicate(entry->samples->child, false));

    cJSON_AddItemToObject(values, entry->name, sample);
    entry->in_batch = true;
    return WRAPPING + strlen(entry->name) + (sample->valuestring ? strlen(sample->valuestring) : 0);
}

/* Adds a request with one sample of each value that is about as late as the next in turn, unless
 * their time is up. Returns its size. */
static size_t add_request(struct ledger *ledger, cJSON *batch, size_t room, usec_t now)
{
    cJSON *request = request_new("set"), *values = must(cJSON_AddObjectToObject(request, "values"));
    usec_t ttl = option_number(ledger->client, OPT_TTL, NEVER), late = 0;
    size_t size = WRAPPING;

    for (size_t i = 0; i < ledger->count && (size < room || !values->child); i++) {
        struct entry *entry = &ledger->entries[ledger->turn++ % ledger->count];

        if (entry->unsent && !values->child)
            late = lateness(entry, now);
        if (entry->unsent && lateness(entry, now) / LATE == late / LATE)
            size += move_sample(entry, values);
    }
    client_apply_options(ledger->client, request);
    if (late && ttl != NEVER)
        put_number(request, "ttl", (double)(ttl - late) / SECOND);
    if (ttl - late >= MILLISECOND)
        cJSON_AddItemToArray(batch, request);
    else
        cJSON_Delete(request);
    return size;
}

static void fill(void *backlog, cJSON *batch)
{
    struct ledger *ledger = backlog;
    usec_t now = clock_now();

    for (size_t i = 0; i < ledger->count; i++)
        ledger->entries[i].in_batch = false;
    for (size_t size = 0; size < BATCH_BYTES && has_unsent(ledger);)
        size += add_request(ledger, batch, BATCH_BYTES - size, now);
}

static void take_back(void *backlog, int count)
{
    struct ledger *ledger = backlog;

    for (struct entry *entry = ledger->entries; entry < ledger->entries + ledger->count; entry++)
        if (count && entry->in_batch && !entry->unsent)
            entry->unsent = 1;
}

static void restore(void *backlog, const cJSON *reply)
{
    struct ledger *ledger = backlog;

    for (struct entry *entry = ledger->entries; entry < ledger->entries + ledger->count; entry++)
        if (!entry->unsent && !json_get(json_get(reply, "values"), entry->name))
            entry->unsent = 1;
}

static cJSON *sum_up(void *backlog)
{
    struct ledger *ledger = backlog;
    cJSON *request = request_new("set"), *values = must(cJSON_AddObjectToObject(request, "values"));

    for (struct entry *entry = ledger->entries; entry < ledger->entries + ledger->count; entry++)
        cJSON_AddItemToObject(values, entry->name,
                              cJSON_DetachItemFromArray(entry->samples, entry->unsent - 1));
    return request;
}

int ledger_follow(struct client *client, const char *prefix)
{
    static const struct backlog_ops ops = {take,     has_unsent, fill,  take_back,
                                           "values", restore,    sum_up};
    struct ledger *ledger = xcalloc(1, sizeof *ledger);

    ledger->client = client;
    ledger->prefix = prefix;
    ledger->pairs = (struct pairs){note, ledger, option_text(client, OPT_STRING) != NULL};

    int status = relay(client, &ops, ledger);
    pairs_feed(&ledger->pairs, "", true);
    for (size_t i = 0; i < ledger->count; i++)
        entry_free(&ledger->entries[i]);
    free(ledger);
    return status;
}
