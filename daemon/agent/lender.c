#include "daemon/agent/lender.h"

#include <errno.h>
#include <fcntl.h>
#include <grp.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

#include "daemon/agent/daemon_link.h"
#include "daemon/base/places.h"
#include "proto/base/file.h"
#include "proto/protocol.h"

enum { ANCESTORS_MOST = 256 };

int lender_open(void)
{
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    socklen_t size = sizeof address;
    int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);

    /* For an address without a name, the kernel picks a free one: a NUL and five hex digits. */
    if (fd < 0 || bind(fd, (struct sockaddr *)&address, sizeof address.sun_family) < 0 ||
        listen(fd, LIMIT_CLIENTS) < 0 || getsockname(fd, (struct sockaddr *)&address, &size) < 0)
        return -1;
    setenv(LENDER_VARIABLE, address.sun_path + 1, true);
    return fd;
}

/* The fourth field of its stat. The second is its name, which may hold anything. */
pid_t process_parent(pid_t pid)
{
    struct buffer stat = {0};
    char path[32];

    snprintf(path, sizeof path, "/proc/%d/stat", pid);
    file_read(path, 4096, &stat);

    const char *name_end = strrchr(buffer_text(&stat), ')');
    pid_t parent = name_end && strlen(name_end) > 4 ? strtol(name_end + 4, NULL, 10) : 0;
    buffer_free(&stat);
    return parent;
}

static bool is_descendant(int caller)
{
    struct ucred peer = socket_peer(caller);

    for (int i = 0; i < ANCESTORS_MOST && peer.pid > 0; i++)
        if ((peer.pid = process_parent(peer.pid)) == getpid())
            return true;
    return false;
}

/* A connection keeps the identity of the process that made it. So it is made as the command's user
 * in the socket's group, not as root. Only the path is looked up as root. No link is followed,
 * because the daemon's user could point one at another service. */
static int connect_as(const struct passwd *user, const char *path)
{
    int file = open(path, O_PATH | O_NOFOLLOW | O_CLOEXEC), r;
    char same_file[32];
    struct why unused;
    struct stat st;

    if (file < 0)
        return -errno;
    snprintf(same_file, sizeof same_file, "/proc/self/fd/%d", file);
    if (fstat(file, &st) < 0 || !S_ISSOCK(st.st_mode))
        r = -ENOTSOCK;
    else if (user &&
             (setgroups(0, NULL) < 0 || setegid(st.st_gid) < 0 || seteuid(user->pw_uid) < 0))
        r = -errno;
    else
        r = daemon_connect(same_file, &unused);
    if (user && seteuid(0) < 0)
        abort();
    close(file);
    return r;
}

static void send_connection(int caller, int connection)
{
    _Alignas(struct cmsghdr) char control[CMSG_SPACE(sizeof connection)] = {0};
    int error = connection < 0 ? -connection : 0;
    struct msghdr message = {.msg_iov = &(struct iovec){&error, sizeof error}, .msg_iovlen = 1};

    if (!error) {
        message.msg_control = control;
        message.msg_controllen = sizeof control;

        struct cmsghdr *header = CMSG_FIRSTHDR(&message);
        header->cmsg_len = CMSG_LEN(sizeof connection);
        header->cmsg_level = SOL_SOCKET;
        header->cmsg_type = SCM_RIGHTS;
        memcpy(CMSG_DATA(header), &connection, sizeof connection);
    }
    sendmsg(caller, &message, MSG_NOSIGNAL);
}

bool lender_answer(int listener, const struct passwd *user)
{
    int caller = accept4(listener, NULL, NULL, SOCK_CLOEXEC | SOCK_NONBLOCK);
    const char *path = getenv("OLEDD_SOCKET");
    bool is_ours = caller >= 0 && path && is_descendant(caller);

    if (is_ours) {
        int connection = connect_as(user, path);

        send_connection(caller, connection);
        if (connection >= 0)
            close(connection);
    }
    if (caller >= 0)
        close(caller);
    return is_ours;
}
