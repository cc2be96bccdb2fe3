#include "client/pipe/value_queue.h"

#include <stdlib.h>

#include "client/pipe/forward.h"
#include "client/pipe/pairs.h"
#include "proto/base/alloc.h"
#include "proto/protocol.h"

#define LATE SECOND /* If a value waits longer than this, the wait is subtracted from its ttl. */
#define ONE_REPORT (500 * MILLISECOND) /* A name that comes again later is a new reading. */

/* A pattern to remove is an entry too. This mark sorts it before every name, so it is sent first.
 */
#define PATTERN_MARK ' '

enum {
    ENTRIES_MOST = 2 * LIMIT_VALUES,
    REQUEST_BYTES = LIMIT_LINE - (64 << 10),
    NUMBER_BYTES = 24
};

struct entry {
    char *name;
    cJSON *samples; /* All unsent samples, which a graph needs; or else the last one sent. */
    int unsent;
    bool in_batch;    /* It is in the latest batch. */
    bool is_replaced; /* A pattern has removed it, and it has not come again. */
    bool is_on_daemon;
    usec_t updated; /* When its last sample arrived, and from where: see struct pairs. */
    uint64_t object;
    uint32_t headings;
};

struct value_queue {
    struct client *client;
    const char *only;
    struct pairs pairs;
    struct entry *entries[ENTRIES_MOST]; /* Sorted by name. */
    size_t count;
    size_t waiting; /* Entries with unsent samples. */
    bool may_forget, found_any, overflowed;
};

static bool is_pattern(const struct entry *entry)
{
    return *entry->name == PATTERN_MARK;
}

static void set_unsent(struct value_queue *queue, struct entry *entry, int unsent)
{
    queue->waiting += (unsent > 0) - (entry->unsent > 0);
    entry->unsent = unsent;
}

static void drop_if(struct value_queue *queue, bool (*test)(const struct entry *entry))
{
    size_t before = queue->count;

    queue->count = 0;
    for (size_t i = 0; i < before; i++) {
        struct entry *entry = queue->entries[i];

        if (test && !test(entry)) {
            queue->entries[queue->count++] = entry;
            continue;
        }
        set_unsent(queue, entry, 0);
        cJSON_Delete(entry->samples);
        free(entry->name);
        free(entry);
    }
}

static bool is_replaced(const struct entry *entry)
{
    return entry->is_replaced;
}

static bool is_done_with(const struct entry *entry)
{
    return entry->is_replaced || (!entry->unsent && !entry->in_batch);
}

/* The first entry whose name is not less than the first `length` bytes of `name`. */
static size_t find_position(const struct value_queue *queue, const char *name, size_t length)
{
    size_t low = 0, high = queue->count;

    while (low < high) {
        size_t middle = (low + high) / 2;

        if (strncmp(queue->entries[middle]->name, name, length) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static struct entry *find(const struct value_queue *queue, const char *name)
{
    size_t at = find_position(queue, name, strlen(name));

    return at < queue->count && streq(queue->entries[at]->name, name) ? queue->entries[at] : NULL;
}

static void note_overflow(struct value_queue *queue)
{
    if (!queue->overflowed)
        print_warning("reached the limit of %d values or %d MiB, so new names are skipped; select "
                      "fewer with --only, or remove some with: oledctl set 'dev*='",
                      LIMIT_VALUES, LIMIT_VALUE_BYTES >> 20);
    queue->overflowed = true;
}

/* NULL if there is no room, even without the entries that the daemon already has. */
static struct entry *add_entry(struct value_queue *queue, const char *name)
{
    if (queue->count == ENTRIES_MOST && queue->may_forget) {
        drop_if(queue, is_done_with);
        queue->may_forget = false;
    }
    if (queue->count == ENTRIES_MOST) {
        note_overflow(queue);
        return NULL;
    }

    size_t at = find_position(queue, name, strlen(name));
    struct entry *entry = xcalloc(1, sizeof *entry);

    *entry = (struct entry){xstrdup(name), must(cJSON_CreateArray())};
    memmove(queue->entries + at + 1, queue->entries + at,
            (queue->count++ - at) * sizeof(struct entry *));
    return queue->entries[at] = entry;
}

/* A stream repeats its names. But in one object, or at once under another heading, the same name
 * means another thing. */
static void note_origin(struct pairs *pairs, struct entry *entry)
{
    uint32_t headings = pairs->object ? 0 : pairs->headings[0] ^ pairs->headings[1];
    usec_t now = clock_now();

    if ((pairs->object && pairs->object == entry->object && !is_pattern(entry)) ||
        (headings && entry->headings && headings != entry->headings &&
         now - entry->updated < ONE_REPORT))
        pairs_warn(pairs, WARN_REPEAT,
                   "%s is there more than once, and only the last is kept; JSON with a key for "
                   "each part avoids that, for example from sensors -j",
                   entry->name);
    entry->object = pairs->object;
    entry->headings = headings;
    entry->updated = now;
}

static void add_sample(struct value_queue *queue, const char *name, cJSON *value)
{
    struct entry *entry = find(queue, name);

    if (!entry && !(entry = add_entry(queue, name))) {
        cJSON_Delete(value);
        return;
    }

    int most = cJSON_IsNumber(value) ? CLAMP(LIMIT_VALUES / queue->count, 1, LIMIT_HISTORY) : 1;
    if (!entry->unsent)
        cJSON_DeleteItemFromArray(entry->samples, 0);
    for (int held = entry->unsent; held >= most; held--)
        cJSON_DeleteItemFromArray(entry->samples, 0);
    cJSON_AddItemToArray(entry->samples, value);
    set_unsent(queue, entry, MIN(entry->unsent + 1, most));
    entry->is_replaced = false;
    note_origin(&queue->pairs, entry);
}

static void add_value(void *context, const char *name, cJSON *value)
{
    struct value_queue *queue = context;

    if (queue->only && !value_name_matches(name, queue->only)) {
        cJSON_Delete(value);
        return;
    }
    queue->found_any = true;
    add_sample(queue, name, value);
}

static void add_removal(void *context, const char *pattern)
{
    struct value_queue *queue = context;
    size_t fixed = value_pattern_fixed(pattern);
    char *name = xasprintf("%c%s", PATTERN_MARK, pattern);

    for (size_t i = find_position(queue, pattern, fixed);
         i < queue->count && strncmp(queue->entries[i]->name, pattern, fixed) == 0; i++)
        if (*pattern != '#' || flatten_top_index(queue->entries[i]->name) < LIMIT_VALUES)
            queue->entries[i]->is_replaced |= value_name_matches(queue->entries[i]->name, pattern);
    queue->found_any |= !queue->only;
    add_sample(queue, name, must(cJSON_CreateNull()));
    free(name);
}

static void add_input(void *context, const char *text, bool last)
{
    struct value_queue *queue = context;

    pairs_feed(&queue->pairs, text, last);
}

static size_t count_unsent(const void *context)
{
    const struct value_queue *queue = context;

    return queue->waiting;
}

/* At most this many bytes of JSON, with the quotes and a comma or colon. */
static size_t printed_size(const char *text)
{
    size_t size = 3;

    for (const unsigned char *at = (const unsigned char *)text; *at; at++)
        size += *at < ' ' || *at == 0x7F ? 6 : *at > 0x7F || *at == '"' || *at == '\\' ? 3 : 1;
    return size;
}

/* Takes the sample. Returns at most how many bytes it adds. */
static size_t put_sample(const struct value_queue *queue, cJSON *request, const struct entry *entry,
                         cJSON *sample)
{
    size_t size = sample->valuestring ? printed_size(sample->valuestring) : NUMBER_BYTES;

    if (is_pattern(entry)) {
        request_add_removal(request, entry->name + 1);
        put_text(request, "only", queue->only);
        cJSON_Delete(sample);
    } else {
        cJSON_AddItemToObject(values_of(request), entry->name, sample);
    }
    return size + printed_size(entry->name);
}

/* Takes the oldest unsent sample. */
static cJSON *take_sample(struct value_queue *queue, struct entry *entry)
{
    set_unsent(queue, entry, entry->unsent - 1);
    entry->in_batch = true;
    return entry->unsent ? cJSON_DetachItemFromArray(entry->samples, 0)
                         : must(cJSON_Duplicate(entry->samples->child, false));
}

static usec_t lateness(const struct entry *entry, usec_t ttl, usec_t now)
{
    return ttl != NEVER && now - entry->updated > LATE ? now - entry->updated : 0;
}

/* A request with one sample of each value, so that a list is replaced in one step. It has only one
 * ttl, so it takes only values that have waited about as long as its first. */
static cJSON *next_request(struct value_queue *queue, usec_t ttl, usec_t now)
{
    cJSON *request = request_new("set"), *values = values_of(request);
    usec_t late = 0;

    for (size_t i = 0, size = 0; i < queue->count && size < REQUEST_BYTES; i++) {
        struct entry *entry = queue->entries[i];

        if (entry->unsent && !values->child && !is_pattern(entry))
            late = lateness(entry, ttl, now);
        if (entry->unsent && (is_pattern(entry) || lateness(entry, ttl, now) / LATE == late / LATE))
            size += put_sample(queue, request, entry, take_sample(queue, entry));
    }
    client_apply_options(queue->client, request);
    if (late)
        put_number(request, "ttl", (double)(ttl - late) / SECOND);
    if (queue->overflowed)
        put_bool(request, "partial", true);
    return request;
}

static void fill_batch(void *context, cJSON *batch)
{
    struct value_queue *queue = context;
    usec_t ttl = option_number(queue->client, OPT_TTL, NEVER), now = clock_now();

    for (size_t i = 0; i < queue->count; i++) {
        struct entry *entry = queue->entries[i];

        entry->in_batch = false;
        entry->is_replaced |= !is_pattern(entry) && ttl - lateness(entry, ttl, now) < MILLISECOND;
    }
    drop_if(queue, is_replaced);
    while (queue->waiting)
        cJSON_AddItemToArray(batch, next_request(queue, ttl, now));
    queue->may_forget = true;
}

static void requeue_unanswered(void *context, int count)
{
    struct value_queue *queue = context;

    for (size_t i = 0; i < queue->count; i++)
        if (count && queue->entries[i]->in_batch && !queue->entries[i]->unsent)
            set_unsent(queue, queue->entries[i], 1);
}

static void requeue_lost(void *context, const cJSON *reply)
{
    struct value_queue *queue = context;
    const cJSON *value;

    cJSON_ArrayForEach (value, json_get(reply, "values")) {
        struct entry *entry = value->string ? find(queue, value->string) : NULL;

        if (entry)
            entry->is_on_daemon = true;
    }
    for (size_t i = 0; i < queue->count; i++) {
        struct entry *entry = queue->entries[i];

        if (!entry->unsent && !entry->is_on_daemon && !is_pattern(entry))
            set_unsent(queue, entry, 1);
        entry->is_on_daemon = false;
    }
}

/* From now on, the daemon is asked to set what fits. */
static bool handle_refusal(void *context, const cJSON *reply)
{
    if (!streq(get_text(reply, "error"), "limit") || !streq(get_text(reply, "field"), "values"))
        return false;
    note_overflow(context);
    requeue_unanswered(context, 1);
    return true;
}

static cJSON *summarize(void *context)
{
    struct value_queue *queue = context;
    cJSON *request = queue->found_any ? request_new("set") : NULL;

    drop_if(queue, is_replaced);
    for (size_t i = 0; request && i < queue->count; i++) {
        struct entry *entry = queue->entries[i];

        values_of(request);
        put_sample(queue, request, entry,
                   cJSON_DetachItemFromArray(entry->samples, entry->unsent - 1));
    }
    return request;
}

static void warn(size_t line, const char *text)
{
    print_warning("line %zu: %s", line, text);
}

static int final_status(const struct value_queue *queue)
{
    if (queue->found_any || queue->pairs.warned)
        return queue->found_any && !queue->overflowed ? EXIT_DONE : EXIT_FAILED;
    if (queue->only)
        return fail(EXIT_FAILED, "found no value in the input whose name matches --only %s",
                    option_text(queue->client, OPT_ONLY));
    return fail(EXIT_FAILED, "found no value in the input; expected lines such as temp=21, "
                             "temp: 21 or {\"temp\":21}");
}

int value_queue_follow(struct client *client, const char *prefix, const char *whole_line,
                       const char *only)
{
    static const struct queue_ops ops = {add_input,    count_unsent, fill_batch, requeue_unanswered,
                                         requeue_lost, summarize,    "values",   handle_refusal};
    struct value_queue *queue = xcalloc(1, sizeof *queue);

    queue->client = client;
    queue->only = only;
    queue->pairs = (struct pairs){
        {add_value, add_removal, queue, option_text(client, OPT_STRING)}, prefix, whole_line, warn};

    int status = forward_input(client, &ops, queue);
    if (status == EXIT_DONE)
        status = final_status(queue);
    buffer_free(&queue->pairs.held);
    drop_if(queue, NULL);
    free(queue);
    return status;
}
