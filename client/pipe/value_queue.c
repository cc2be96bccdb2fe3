#include "client/pipe/value_queue.h"

#include <stdlib.h>

#include "client/pipe/forward.h"
#include "client/pipe/pairs.h"
#include "proto/base/alloc.h"
#include "proto/protocol.h"

#define LATE SECOND /* If a value waits longer than this, the wait is subtracted from its ttl. */

enum { BATCH_BYTES = 96 << 10, JSON_OVERHEAD = 32 };

struct entry {
    char *name;
    cJSON *samples; /* All unsent samples, which a graph needs; or else the last one sent. */
    int unsent;
    bool in_batch;  /* It is in the latest batch. */
    usec_t updated; /* When its last sample arrived. */
};

struct value_queue {
    struct client *client;
    const char *prefix;
    struct pairs pairs;
    struct entry entries[LIMIT_VALUES]; /* Sorted by name. */
    size_t count;
    size_t next_entry; /* Where the next request starts, so that every name gets its turn. */
    bool overflowed;
};

static void entry_free(struct entry *entry)
{
    free(entry->name);
    cJSON_Delete(entry->samples);
}

/* Makes room for new names by dropping the entries that the daemon already has. */
static void forget_sent(struct value_queue *queue)
{
    size_t before = queue->count;

    queue->count = 0;
    for (struct entry *entry = queue->entries; entry < queue->entries + before; entry++) {
        if (entry->unsent)
            queue->entries[queue->count++] = *entry;
        else
            entry_free(entry);
    }
}

static struct entry *find_position(struct value_queue *queue, const char *name)
{
    size_t low = 0, high = queue->count;

    while (low < high) {
        size_t middle = (low + high) / 2;

        if (strcmp(queue->entries[middle].name, name) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return &queue->entries[low];
}

/* NULL if there is no room. */
static struct entry *find_or_add(struct value_queue *queue, const char *name)
{
    struct entry *entry = find_position(queue, name);

    if (entry < queue->entries + queue->count && streq(entry->name, name))
        return entry;
    if (queue->count == LIMIT_VALUES)
        forget_sent(queue);
    if (queue->count == LIMIT_VALUES)
        return NULL;
    entry = find_position(queue, name);
    memmove(entry + 1, entry, (queue->entries + queue->count++ - entry) * sizeof *entry);
    *entry = (struct entry){xstrdup(name), must(cJSON_CreateArray())};
    return entry;
}

static void add_sample(struct entry *entry, cJSON *value, int max_samples)
{
    if (!entry->unsent)
        cJSON_DeleteItemFromArray(entry->samples, 0);
    cJSON_AddItemToArray(entry->samples, value);
    for (entry->unsent++; entry->unsent > max_samples; entry->unsent--)
        cJSON_DeleteItemFromArray(entry->samples, 0);
    entry->updated = clock_now();
}

static void add_value(void *context, const char *bare_name, cJSON *value)
{
    struct value_queue *queue = context;
    char *name = xasprintf("%s%s", queue->prefix, bare_name);
    bool fits = strlen(name) <= LIMIT_NAME;
    struct entry *entry = fits && !queue->overflowed ? find_or_add(queue, name) : NULL;

    if (entry)
        add_sample(entry, value,
                   cJSON_IsNumber(value) ? MIN(LIMIT_HISTORY, LIMIT_VALUES / queue->count) : 1);
    else
        cJSON_Delete(value);
    queue->overflowed |= fits && !entry;
    free(name);
}

static int add_input(void *context, const char *text, bool last)
{
    struct value_queue *queue = context;

    pairs_feed(&queue->pairs, text, last);
    if (queue->overflowed)
        return fail(EXIT_FAILED,
                    "the input has more than the limit of %d values; select fewer with jq or grep",
                    LIMIT_VALUES);
    if (last && !queue->count && queue->pairs.problem)
        return fail(EXIT_FAILED,
                    "found no value in the input; it looks like JSON, but cannot be read: %s",
                    queue->pairs.problem);
    if (last && !queue->count)
        return fail(EXIT_FAILED, "found no value in the input; expected lines such as temp=21, "
                                 "temp: 21 or {\"temp\":21}");
    return EXIT_DONE;
}

static bool has_unsent(const void *context)
{
    const struct value_queue *queue = context;

    for (size_t i = 0; i < queue->count; i++)
        if (queue->entries[i].unsent)
            return true;
    return false;
}

static usec_t lateness(const struct entry *entry, usec_t now)
{
    return now - entry->updated > LATE ? now - entry->updated : 0;
}

/* Moves the oldest unsent sample to a request. Returns about how many bytes that makes. */
static size_t move_sample(struct entry *entry, cJSON *values)
{
    cJSON *sample = --entry->unsent ? cJSON_DetachItemFromArray(entry->samples, 0)
                                    : must(cJSON_Duplicate(entry->samples->child, false));

    cJSON_AddItemToObject(values, entry->name, sample);
    entry->in_batch = true;
    return JSON_OVERHEAD + strlen(entry->name) +
           (sample->valuestring ? strlen(sample->valuestring) : 0);
}

/* Adds a request with one sample of each value. A request has only one ttl, so it takes only values
 * that have waited about as long as its first. Expired ones are dropped. Returns its size. */
static size_t add_request(struct value_queue *queue, cJSON *batch, size_t room, usec_t now)
{
    cJSON *request = request_new("set"), *values = values_of(request);
    usec_t ttl = option_number(queue->client, OPT_TTL, NEVER), late = 0;
    size_t size = JSON_OVERHEAD;

    for (size_t i = 0; i < queue->count && (size < room || !values->child); i++) {
        struct entry *entry = &queue->entries[queue->next_entry++ % queue->count];

        if (entry->unsent && !values->child)
            late = lateness(entry, now);
        if (entry->unsent && lateness(entry, now) / LATE == late / LATE)
            size += move_sample(entry, values);
    }
    client_apply_options(queue->client, request);
    if (late && ttl != NEVER)
        put_number(request, "ttl", (double)(ttl - late) / SECOND);
    if (ttl - late >= MILLISECOND)
        cJSON_AddItemToArray(batch, request);
    else
        cJSON_Delete(request);
    return size;
}

static void fill_batch(void *context, cJSON *batch)
{
    struct value_queue *queue = context;
    usec_t now = clock_now();

    for (size_t i = 0; i < queue->count; i++)
        queue->entries[i].in_batch = false;
    for (size_t size = 0; size < BATCH_BYTES && has_unsent(queue);)
        size += add_request(queue, batch, BATCH_BYTES - size, now);
}

static void requeue_unanswered(void *context, int count)
{
    struct value_queue *queue = context;

    for (struct entry *entry = queue->entries; entry < queue->entries + queue->count; entry++)
        if (count && entry->in_batch && !entry->unsent)
            entry->unsent = 1;
}

static void requeue_lost(void *context, const cJSON *reply)
{
    struct value_queue *queue = context;

    for (struct entry *entry = queue->entries; entry < queue->entries + queue->count; entry++)
        if (!entry->unsent && !json_get(json_get(reply, "values"), entry->name))
            entry->unsent = 1;
}

static cJSON *summarize(void *context)
{
    struct value_queue *queue = context;
    cJSON *request = request_new("set"), *values = values_of(request);

    for (struct entry *entry = queue->entries; entry < queue->entries + queue->count; entry++)
        cJSON_AddItemToObject(values, entry->name,
                              cJSON_DetachItemFromArray(entry->samples, entry->unsent - 1));
    return request;
}

int value_queue_follow(struct client *client, const char *prefix)
{
    static const struct queue_ops ops = {add_input,
                                         has_unsent,
                                         fill_batch,
                                         requeue_unanswered,
                                         requeue_lost,
                                         summarize,
                                         .state_command = "values"};
    struct value_queue *queue = xcalloc(1, sizeof *queue);

    queue->client = client;
    queue->prefix = prefix;
    queue->pairs = (struct pairs){{add_value, NULL, queue, option_text(client, OPT_STRING)}};

    int status = forward_input(client, &ops, queue);
    pairs_feed(&queue->pairs, "", true);
    for (size_t i = 0; i < queue->count; i++)
        entry_free(&queue->entries[i]);
    free(queue);
    return status;
}
