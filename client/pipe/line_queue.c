#include "client/pipe/line_queue.h"

#include "client/pipe/forward.h"
#include "proto/base/utf8.h"
#include "proto/protocol.h"

/* The rest of a line is dropped. This is enough even if every letter has a colour escape. */
enum { MAX_LINE_BYTES = 32 * LOG_LINE_BYTES };

/* Lines are numbered from 0. */
struct line_queue {
    struct client *client;
    struct line_handler *handler;
    struct buffer partial; /* The line whose end has not arrived yet. */
    bool after_return;     /* The last line ended with CR, so a following LF ends no other line. */
    bool is_redrawn;
    struct buffer kept[LOG_LINES]; /* Line n is at n % keep. */
    uint64_t sent;                 /* The number of the first line that is not sent yet. */
    usec_t last_batch;
};

static void offer_line(struct line_queue *queue, bool is_finished)
{
    struct line_handler *handler = queue->handler;
    const char *line = buffer_text(&queue->partial);
    struct input_line offer = {line, queue->is_redrawn, is_finished};

    if (handler->accept ? handler->accept(handler->context, offer) : is_finished) {
        struct buffer *slot = &queue->kept[handler->accepted++ % handler->keep];

        buffer_truncate(slot, 0);
        buffer_add_text(slot, line);
    }
    if (is_finished)
        buffer_truncate(&queue->partial, 0);
}

/* A CR alone also ends a line, because progress meters send nothing else. */
static void handle_line_end(struct line_queue *queue, char ending)
{
    bool has_text = queue->partial.length > 0;

    if (has_text || (ending == '\n' && !queue->after_return))
        offer_line(queue, true);
    queue->is_redrawn = ending == '\r';
    queue->after_return = ending == '\r' && (has_text || queue->after_return);
}

static const char *kept_line(const struct line_queue *queue, uint64_t number)
{
    return buffer_text(&queue->kept[number % queue->handler->keep]);
}

static uint64_t oldest_kept(const struct line_queue *queue)
{
    return queue->handler->accepted - MIN(queue->handler->accepted, queue->handler->keep);
}

static void add_input(void *context, const char *text, bool last)
{
    struct line_queue *queue = context;

    while (*text) {
        size_t length = strcspn(text, "\r\n");
        size_t room = MAX_LINE_BYTES - queue->partial.length;

        buffer_add(&queue->partial, text, length <= room ? length : utf8_prefix(text, room));
        text += length;
        if (*text)
            handle_line_end(queue, *text++);
    }
    if (queue->partial.length) /* dd ends a line only when it starts the next. */
        offer_line(queue, last);
}

static size_t count_unsent(const void *context)
{
    const struct line_queue *queue = context;

    return queue->handler->accepted - MAX(queue->sent, oldest_kept(queue));
}

static void fill_batch(void *context, cJSON *batch)
{
    struct line_queue *queue = context;

    for (queue->sent = MAX(queue->sent, oldest_kept(queue)); count_unsent(queue); queue->sent++) {
        cJSON *request =
            queue->handler->request(queue->handler->context, kept_line(queue, queue->sent));

        client_apply_options(queue->client, request);
        cJSON_AddItemToArray(batch, request);
    }
    queue->last_batch = clock_now();
}

static void requeue_unanswered(void *context, int count)
{
    struct line_queue *queue = context;

    queue->sent -= count;
}

/* If the restarted daemon has lost the screen, send the old lines again too. */
static void requeue_lost(void *context, const cJSON *reply)
{
    struct line_queue *queue = context;
    const char *chosen = option_text(queue->client, OPT_SCREEN);
    const cJSON *screen;

    cJSON_ArrayForEach (screen, json_get(reply, "screens"))
        if (streq(get_text(screen, "name"), chosen ? chosen : queue->handler->screen))
            return;
    if (clock_now() - queue->last_batch < option_number(queue->client, OPT_TTL, NEVER))
        queue->sent = oldest_kept(queue);
}

static cJSON *summarize(void *context)
{
    struct line_queue *queue = context;
    struct buffer lines = {0};

    for (uint64_t number = oldest_kept(queue); number < queue->handler->accepted; number++)
        buffer_printf(&lines, "%s\n", kept_line(queue, number));

    cJSON *request =
        lines.length ? queue->handler->page(queue->handler->context, lines.data) : NULL;
    buffer_free(&lines);
    return request;
}

int line_queue_follow(struct client *client, struct line_handler *handler)
{
    static const struct queue_ops ops = {
        add_input, count_unsent,           fill_batch, requeue_unanswered, requeue_lost,
        summarize, .state_command = "list"};
    struct line_queue queue = {client, handler};
    int status = forward_input(client, &ops, &queue);

    buffer_free(&queue.partial);
    for (size_t i = 0; i < COUNT(queue.kept); i++)
        buffer_free(&queue.kept[i]);
    return status;
}
