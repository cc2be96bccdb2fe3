/* Seeing the panel from afar: screenshot and watch. */
#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <unistd.h>

#include "client/image/encode.h"
#include "client/output.h"
#include "client/picture.h"
#include "client/signals.h"
#include "client/verbs.h"
#include "proto/terminal.h"

static const struct file_type {
    const char *suffix;
    void (*encode)(struct buffer *out, const struct bitmap *bitmap);
} file_types[] = {{".png", encode_png}, {".pbm", encode_pbm}};

static const struct file_type *file_type_of(const char *path)
{
    for (size_t i = 0; i < COUNT(file_types); i++)
        if (output_is_named(path, file_types[i].suffix))
            return &file_types[i];
    return NULL;
}

static int save(const char *path, const struct file_type *type, const struct bitmap *bitmap)
{
    struct buffer bytes = {0};

    type->encode(&bytes, bitmap);

    int status = output_file(path, &bytes);
    buffer_free(&bytes);
    return status;
}

static int take_screenshot(struct client *client, struct bitmap *bitmap)
{
    cJSON *reply;
    int status = client_demand(client, request_new("screenshot"), &reply);

    if (status == EXIT_DONE && !picture_get(reply, bitmap))
        status = client_lost(client, -EPROTO);
    cJSON_Delete(reply);
    return status;
}

int verb_screenshot(struct client *client)
{
    const char *path = client->line.count ? client->line.operands[0] : NULL;
    const struct file_type *type = path ? file_type_of(path) : NULL;
    struct bitmap bitmap;

    if (path && !type)
        return complain(EXIT_USAGE, "%s: the name must end in .png or .pbm", path);
    if (option_text(client, OPT_PRINT))
        return client_do(client, request_new("screenshot"), NULL);

    int status = take_screenshot(client, &bitmap);
    if (status != EXIT_DONE)
        return status;
    if (path)
        return save(path, type, &bitmap);
    if (!client_echo(client))
        terminal_print(&bitmap);
    return EXIT_DONE;
}

struct watcher {
    struct connection *connection;
    struct terminal terminal;
    struct bitmap bitmap;
    int signals;
    bool resized, ended;
};

/* Keeps only the last of the frames that have come, so that a slow terminal does not lag. Returns
 * a negative errno. */
static int read_frames(struct watcher *watcher)
{
    int r, width = watcher->bitmap.width;
    cJSON *event;

    while ((r = connection_receive(watcher->connection, 0, &event)) == 0) {
        picture_get(event, &watcher->bitmap);
        cJSON_Delete(event);
    }
    watcher->resized |= watcher->bitmap.width != width;
    return r == -ETIMEDOUT ? 0 : r;
}

static void take_signal(struct watcher *watcher)
{
    int number = signals_take(watcher->signals);

    if (number == SIGWINCH) {
        watcher->resized = true;
    } else if (number == SIGTSTP) {
        terminal_leave(&watcher->terminal);
        raise(SIGSTOP);
        terminal_enter(&watcher->terminal);
    } else if (number) {
        watcher->ended = true;
    }
}

static void take_key(struct watcher *watcher)
{
    char key;

    watcher->ended |= read(STDIN_FILENO, &key, 1) != 1 || key == 'q';
}

static void await_change(struct watcher *watcher)
{
    struct pollfd sources[] = {
        {.fd = watcher->signals, .events = POLLIN},
        {.fd = watcher->terminal.has_keys ? STDIN_FILENO : -1, .events = POLLIN},
        {.fd = watcher->connection->fd, .events = POLLIN},
    };

    poll(sources, COUNT(sources), -1);
    if (sources[0].revents)
        take_signal(watcher);
    else if (sources[1].revents)
        take_key(watcher);
}

static int watch(struct watcher *watcher)
{
    static const int caught[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGTSTP, SIGWINCH, 0};
    int r = 0;

    watcher->signals = signals_catch(caught);
    terminal_enter(&watcher->terminal);
    while (!watcher->ended && (r = read_frames(watcher)) == 0) {
        terminal_draw(&watcher->terminal, &watcher->bitmap, watcher->resized);
        watcher->resized = false;
        await_change(watcher);
    }
    terminal_leave(&watcher->terminal);
    signals_release(watcher->signals);
    return r;
}

int verb_watch(struct client *client)
{
    static const char *const kinds[] = {"frame"};
    struct watcher watcher = {.connection = &client->connection, .resized = true};

    if (!isatty(STDOUT_FILENO) || option_text(client, OPT_PRINT) || option_text(client, OPT_JSON))
        return verb_screenshot(client);

    /* Subscribing first leaves no gap in which a change could be missed. */
    cJSON *request = request_new("subscribe");
    put(request, "events", cJSON_CreateStringArray(kinds, COUNT(kinds)));
    int status = client_demand(client, request, NULL);
    if (status != EXIT_DONE || (status = take_screenshot(client, &watcher.bitmap)) != EXIT_DONE)
        return status;

    int r = watch(&watcher);
    return r < 0 ? client_lost(client, r) : EXIT_DONE;
}
