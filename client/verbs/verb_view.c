/* The verbs that show the panel's picture: screenshot and watch. */
#include <errno.h>
#include <unistd.h>

#include "client/verbs/verbs.h"
#include "client/view/viewer.h"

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

static int watch(struct connection *connection, struct canvas *canvas)
{
    struct viewer viewer;
    int r = 0;

    viewer_open(&viewer, true);
    while (!viewer.ended && (r = read_frames(connection, canvas)) == 0) {
        viewer_draw(&viewer, canvas);
        viewer_wait(&viewer, connection->fd, NEVER);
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

    int r = watch(&client->connection, &canvas);
    return r < 0 ? client_explain_error(client, r) : EXIT_DONE;
}
