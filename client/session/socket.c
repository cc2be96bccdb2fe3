#include "client/session/socket.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <stddef.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "proto/protocol.h"

enum { LONGEST_MESSAGE = 64 << 20 }; /* More than all values, with every byte escaped. */

static int last_error(void)
{
    return errno == EAGAIN ? -ETIMEDOUT : -errno;
}

/* An abstract name follows a NUL. Returns a socket, or a negative errno. */
static int connect_to(const char *name, bool is_abstract, const struct timeval *patience)
{
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    socklen_t size = offsetof(struct sockaddr_un, sun_path) + strlen(name) + 1;

    if (!*name)
        return -ENOENT;
    if (strlen(name) >= sizeof address.sun_path)
        return -ENAMETOOLONG;
    memcpy(address.sun_path + is_abstract, name, strlen(name));

    int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (fd >= 0 && setsockopt(fd, SOL_SOCKET, SO_SNDTIMEO, patience, sizeof *patience) == 0 &&
        connect(fd, (struct sockaddr *)&address, size) == 0)
        return fd;

    int r = last_error();
    if (fd >= 0)
        close(fd);
    return r;
}

/* In a command of oledd-agent, the agent connects for us: see daemon/agent/lender.h. Returns a
 * socket, or a negative errno. */
static int borrow_connection(const char *path, const struct timeval *patience)
{
    const char *name = getenv(LENDER_VARIABLE), *its_path = getenv("OLEDD_SOCKET");
    int lender = name && its_path && streq(path, its_path) ? connect_to(name, true, patience) : -1;
    int error = EACCES, fd;
    _Alignas(struct cmsghdr) char control[CMSG_SPACE(sizeof fd)];
    struct msghdr message = {.msg_iov = &(struct iovec){&error, sizeof error},
                             .msg_iovlen = 1,
                             .msg_control = control,
                             .msg_controllen = sizeof control};

    if (lender < 0)
        return -EACCES;
    setsockopt(lender, SOL_SOCKET, SO_RCVTIMEO, patience, sizeof *patience);

    bool got = recvmsg(lender, &message, MSG_CMSG_CLOEXEC) > 0 && CMSG_FIRSTHDR(&message);
    close(lender);
    if (!got)
        return error > 0 ? -error : -EACCES;
    memcpy(&fd, CMSG_DATA((struct cmsghdr *)control), sizeof fd);
    fcntl(fd, F_SETFL, 0); /* The agent's sockets do not block. */
    setsockopt(fd, SOL_SOCKET, SO_SNDTIMEO, patience, sizeof *patience);
    return fd;
}

int connection_open(struct connection *connection, const char *path, usec_t patience)
{
    struct timeval limit = clock_timeval(patience);
    int fd = borrow_connection(path, &limit);

    if (fd < 0 && fd != -ENOENT && fd != -ECONNREFUSED) /* Those two mean that no daemon runs. */
        fd = connect_to(path, false, &limit);
    if (fd < 0)
        return fd;
    connection->fd = fd;
    if (fd <= STDERR_FILENO) { /* It would be read or written as the closed standard stream. */
        connection->fd = fcntl(fd, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
        close(fd);
    }
    return connection->fd < 0 ? -EMFILE : 0;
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
