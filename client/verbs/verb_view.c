/* The verbs that show the panel's picture: screenshot and watch. */
#include <errno.h>
#include <unistd.h>

#include "client/verbs/verbs.h"
#include "client/view/viewer.h"

enum { KEYS_MOST = 9 };

static int take_screenshot(struct client *client, struct canvas *canvas)
{
    cJSON *reply;
    int status = client_query(client, request_new("screenshot"), &reply);

    if (status == EXIT_DONE && !get_picture(reply, canvas))
        status = client_explain_error(client, -EPROTO);
    cJSON_Delete(reply);
    return status;
}

int verb_screenshot(struct client *client)
{
    const char *path = client->line.count ? client->line.operands[0] : NULL;
    struct canvas canvas;

    if (path && output_check_picture_name(path) != EXIT_DONE)
        return EXIT_USAGE;
    if (option_text(client, OPT_PRINT))
        return client_run(client, request_new("screenshot"), NULL);

    int status = take_screenshot(client, &canvas);
    if (status != EXIT_DONE)
        return status;
    if (path)
        return output_picture(path, &canvas);
    if (!client_print_json(client))
        terminal_print(&canvas);
    return EXIT_DONE;
}

/* Keeps only the last of the frames that have come, so that a slow terminal does not lag. Returns
 * a negative errno. */
static int read_frames(struct connection *connection, struct canvas *canvas)
{
    cJSON *event;
    int r;

    while ((r = connection_receive(connection, 0, &event)) == 0) {
        get_picture(event, canvas);
        cJSON_Delete(event);
    }
    return r == -ETIMEDOUT ? 0 : r;
}

static void explain_keys(const cJSON *buttons)
{
    struct buffer keys = {0};

    for (int i = 0; i < MIN(cJSON_GetArraySize(buttons), KEYS_MOST); i++) {
        buffer_printf(&keys, "%s%d presses \"", i ? ", " : "", i + 1);
        output_describe(&keys, cJSON_GetArrayItem(buttons, i));
        buffer_add_text(&keys, "\"");
    }
    if (keys.length)
        print_warning("the key %s; type l or d first for a long or double press", keys.data);
    buffer_free(&keys);
}

/* A terminal does not say how long a key is down, so the key before it chooses the gesture. */
static void press_button(struct connection *connection, const cJSON *buttons, char key, char before)
{
    const cJSON *name = key >= '1' && key <= '9' ? cJSON_GetArrayItem(buttons, key - '1') : NULL;

    if (!name)
        return;

    cJSON *request = request_new("press");
    struct buffer line = {0};

    put_text(request, "name", cJSON_GetStringValue(name));
    put_text(request, "press", before == 'l' ? "long" : before == 'd' ? "double" : "short");
    json_print(&line, request);
    buffer_add_text(&line, "\n");
    connection_send(connection, &line); /* A failure is noticed at the next read. */
    buffer_free(&line);
    cJSON_Delete(request);
}

static int watch(struct connection *connection, struct canvas *canvas, const cJSON *buttons)
{
    struct viewer viewer;
    char last_key = 0;
    int r = 0;

    viewer_open(&viewer, true);
    if (viewer.terminal.has_keys)
        explain_keys(buttons);
    while (!viewer.ended && (r = read_frames(connection, canvas)) == 0) {
        viewer_draw(&viewer, canvas);

        char key = viewer_wait(&viewer, connection->fd, NEVER);
        press_button(connection, buttons, key, last_key);
        if (key)
            last_key = key;
    }
    viewer_close(&viewer);
    return r;
}

int verb_watch(struct client *client)
{
    static const char *const kinds[] = {"frame"};
    struct canvas canvas;

    if (!isatty(STDOUT_FILENO) || option_text(client, OPT_PRINT) || option_text(client, OPT_JSON))
        return verb_screenshot(client);

    /* Subscribing first leaves no gap in which a change could be missed. */
    int status = client_query(client, request_new_subscription(kinds, COUNT(kinds)), NULL);
    if (status != EXIT_DONE || (status = take_screenshot(client, &canvas)) != EXIT_DONE)
        return status;

    cJSON *info = client_try_command(client, "info");
    int r = watch(&client->connection, &canvas,
                  get_bool(info, "simulated") ? json_get(info, "buttons") : NULL);
    cJSON_Delete(info);
    return r < 0 ? client_explain_error(client, r) : EXIT_DONE;
}
