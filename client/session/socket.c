#include "client/session/socket.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

enum { LONGEST_MESSAGE = 64 << 20 }; /* More than all values, with every byte escaped. */

/* A socket that took the place of a closed standard stream would be read or written as one. */
static int open_socket(void)
{
    int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);

    if (fd < 0 || fd > STDERR_FILENO)
        return fd;
    int moved = fcntl(fd, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    close(fd);
    return moved;
}

static int last_error(void)
{
    return errno == EAGAIN ? -ETIMEDOUT : -errno;
}

int connection_open(struct connection *connection, const char *path, usec_t patience)
{
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    struct timeval limit = clock_timeval(patience);

    if (!*path) /* It would name an abstract socket. */
        return -ENOENT;
    if (strlen(path) >= sizeof address.sun_path)
        return -ENAMETOOLONG;
    memcpy(address.sun_path, path, strlen(path));
    connection->fd = open_socket();
    if (connection->fd >= 0 &&
        setsockopt(connection->fd, SOL_SOCKET, SO_SNDTIMEO, &limit, sizeof limit) == 0 &&
        connect(connection->fd, (struct sockaddr *)&address, sizeof address) == 0)
        return 0;

    int r = last_error();
    connection_close(connection);
    return r;
}

void connection_close(struct connection *connection)
{
    if (connection->fd >= 0)
        close(connection->fd);
    buffer_free(&connection->in);
    buffer_free(&connection->line);
    *connection = (struct connection){.fd = -1};
}

int connection_send(struct connection *connection, const struct buffer *lines)
{
    for (size_t at = 0; at < lines->length;) {
        ssize_t sent = send(connection->fd, lines->data + at, lines->length - at, MSG_NOSIGNAL);

        if (sent < 0 && errno != EINTR)
            return last_error();
        at += MAX(sent, 0);
    }
    return 0;
}

int poll_timeout(usec_t deadline)
{
    if (deadline == NEVER)
        return -1;
    usec_t left = (deadline - clock_now() + MILLISECOND - 1) / MILLISECOND;
    return CLAMP(left, 0, INT_MAX);
}

static int read_more(struct connection *connection, usec_t deadline)
{
    struct pollfd wanted = {.fd = connection->fd, .events = POLLIN};
    char chunk[4096];

    if (connection->in.length > LONGEST_MESSAGE)
        return -EPROTO;
    int ready = poll(&wanted, 1, poll_timeout(deadline));
    if (ready == 0)
        return -ETIMEDOUT;
    ssize_t got = ready < 0 ? -1 : read(connection->fd, chunk, sizeof chunk);
    if (got < 0)
        return errno == EINTR ? 0 : -errno;
    buffer_add(&connection->in, chunk, got);
    return got ? 0 : -ECONNRESET;
}

static bool take_line(struct connection *connection)
{
    const char *start = buffer_text(&connection->in);
    const char *end =
        memchr(start + connection->searched, '\n', connection->in.length - connection->searched);

    connection->searched = end ? 0 : connection->in.length;
    if (!end)
        return false;
    buffer_truncate(&connection->line, 0);
    buffer_add(&connection->line, start, end - start);
    buffer_drop_front(&connection->in, end - start + 1);
    return true;
}

int connection_receive(struct connection *connection, usec_t deadline, cJSON **message)
{
    struct json_scan scan;

    *message = NULL;
    while (!take_line(connection)) {
        int r = read_more(connection, deadline);
        if (r < 0)
            return r;
    }
    *message = json_parse(buffer_text(&connection->line), connection->line.length, &scan);
    if (json_get(*message, "ok") || json_get(*message, "event"))
        return 0;
    cJSON_Delete(*message);
    *message = NULL;
    return -EPROTO;
}

int connection_ask(struct connection *connection, const char *request, usec_t deadline,
                   cJSON **reply)
{
    struct buffer line = {0};

    buffer_printf(&line, "%s\n", request);
    int r = connection_send(connection, &line);
    buffer_free(&line);
    if (r < 0 && r != -EPIPE) /* A daemon that turns a client away says why before it hangs up. */
        return r;
    while ((r = connection_receive(connection, deadline, reply)) == 0 && json_get(*reply, "event"))
        cJSON_Delete(*reply);
    return r;
}
