#include "client/pipe/follow.h"

#include "client/pipe/lines.h"
#include "client/pipe/relay.h"
#include "proto/protocol.h"

/* Lines are numbered from 0. */
struct follower {
    struct client *client;
    struct feed *feed;
    struct lines input;
    struct buffer kept[LOG_LINES]; /* Line n is at n % keep. */
    uint64_t sent;                 /* The lines before this are. */
    usec_t last_batch;
};

static void keep_line(void *context, const char *line)
{
    struct follower *f = context;

    if (f->feed->accept && !f->feed->accept(f->feed->context, line))
        return;

    struct buffer *slot = &f->kept[f->feed->accepted++ % f->feed->keep];
    buffer_truncate(slot, 0);
    buffer_add_text(slot, line);
}

static const char *kept_line(const struct follower *f, uint64_t number)
{
    return buffer_text(&f->kept[number % f->feed->keep]);
}

static uint64_t oldest_kept(const struct follower *f)
{
    return f->feed->accepted - MIN(f->feed->accepted, f->feed->keep);
}

static int take(void *backlog, const char *text, bool last)
{
    struct follower *f = backlog;

    lines_feed(&f->input, text, last);
    return EXIT_DONE;
}

static bool has_unsent(const void *backlog)
{
    const struct follower *f = backlog;

    return f->sent < f->feed->accepted;
}

static void fill(void *backlog, cJSON *batch)
{
    struct follower *f = backlog;

    for (f->sent = MAX(f->sent, oldest_kept(f)); has_unsent(f); f->sent++) {
        cJSON *request = f->feed->request(f->feed->context, kept_line(f, f->sent));

        client_apply_options(f->client, request);
        cJSON_AddItemToArray(batch, request);
    }
    f->last_batch = clock_now();
}

static void take_back(void *backlog, int count)
{
    struct follower *f = backlog;

    f->sent -= count;
}

/* If the new daemon has lost the screen, the lines that the old one had go again too. */
static void restore(void *backlog, const cJSON *reply)
{
    struct follower *f = backlog;
    const char *chosen = option_text(f->client, OPT_SCREEN);
    const cJSON *screen;

    cJSON_ArrayForEach (screen, json_get(reply, "screens"))
        if (streq(get_text(screen, "name"), chosen ? chosen : f->feed->screen))
            return;
    if (clock_now() - f->last_batch < option_number(f->client, OPT_TTL, NEVER))
        f->sent = oldest_kept(f);
}

static cJSON *sum_up(void *backlog)
{
    struct follower *f = backlog;
    struct buffer lines = {0};

    for (uint64_t number = oldest_kept(f); number < f->feed->accepted; number++)
        buffer_printf(&lines, "%s\n", kept_line(f, number));

    cJSON *request = lines.length ? f->feed->page(f->feed->context, lines.data) : NULL;
    buffer_free(&lines);
    return request;
}

int follow(struct client *client, struct feed *feed)
{
    static const struct backlog_ops ops = {take,   has_unsent, fill,  take_back,
                                           "list", restore,    sum_up};
    struct follower f = {client, feed, {keep_line, &f}};
    int status = relay(client, &ops, &f);

    lines_feed(&f.input, "", true);
    for (size_t i = 0; i < COUNT(f.kept); i++)
        buffer_free(&f.kept[i]);
    return status;
}
