#include "daemon/service/server/listener.h"

#include <errno.h>
#include <fcntl.h>
#include <grp.h>
#include <libgen.h>
#include <stdio.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

#include "daemon/base/log.h"
#include "daemon/base/systemd.h"
#include "proto/base/alloc.h"
#include "proto/protocol.h"

static int new_socket(void)
{
    return socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
}

static int option_of(int fd, int option)
{
    int value;

    return getsockopt(fd, SOL_SOCKET, option, &value, &(socklen_t){sizeof value}) < 0 ? -1 : value;
}

bool is_unix_stream(int fd, bool listening)
{
    return option_of(fd, SO_DOMAIN) == AF_UNIX && option_of(fd, SO_TYPE) == SOCK_STREAM &&
           option_of(fd, SO_ACCEPTCONN) == listening;
}

static int use_passed_socket(struct listener *listener, int fd, const char *path, struct why *why)
{
    struct sockaddr_un address = {0};
    socklen_t size = sizeof address - 1;

    if (!is_unix_stream(fd, true))
        return why_set(why, -1, "the socket that was passed is not a listening Unix stream socket");
    fcntl(fd, F_SETFL, O_NONBLOCK);
    getsockname(fd, (struct sockaddr *)&address, &size);
    *listener = (struct listener){fd, xstrdup(address.sun_path[0] ? address.sun_path : path)};
    return 0;
}

static int remove_stale_socket(const struct sockaddr_un *address, struct why *why)
{
    const char *path = address->sun_path;
    struct stat st;

    if (lstat(path, &st) < 0)
        return 0;
    if (!S_ISSOCK(st.st_mode))
        return why_set(why, -1, "%s exists and is not a socket", path);

    int probe = new_socket();
    int error = connect(probe, (const struct sockaddr *)address, sizeof *address) < 0 ? errno : 0;
    close(probe);
    if (error == 0 || error == EAGAIN)
        return why_set(
            why, -1, "%s is in use: another oledd is running, or its systemd socket unit is active",
            path);
    if (error != ECONNREFUSED || unlink(path) < 0)
        return why_set(why, -1, "cannot replace %s: %s", path,
                       strerror(error != ECONNREFUSED ? error : errno));
    return 0;
}

/* Reads the file itself, because getgrnam() would load the name service's libraries for good. */
static gid_t client_group(void)
{
    FILE *file = fopen("/etc/group", "re");
    struct group *group = NULL;

    while (file && (group = fgetgrent(file)) && !streq(group->gr_name, CLIENT_GROUP))
        continue;

    gid_t gid = group ? group->gr_gid : (gid_t)-1;
    if (file)
        fclose(file);
    return gid;
}

static int bind_for_group(int fd, const struct sockaddr_un *address)
{
    char *copy = xstrdup(address->sun_path);
    mode_t mask = umask(022);
    int error = mkdir(dirname(copy), 0755) < 0 && errno == EACCES ? errno : 0;

    umask(0117);
    if (bind(fd, (const struct sockaddr *)address, sizeof *address) == 0)
        error = listen(fd, SOMAXCONN) < 0 ? errno : 0;
    else if (!error)
        error = errno;
    umask(mask);
    free(copy);
    if (!error && lchown(address->sun_path, -1, client_group()) < 0 && errno != EPERM)
        log_warning("cannot give the socket to the group " CLIENT_GROUP ": %s", strerror(errno));
    return -error;
}

int listener_open(struct listener *listener, const char *path, struct why *why)
{
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    struct stat st = {0};
    int passed = systemd_socket();

    if (passed >= 0)
        return use_passed_socket(listener, passed, path, why);
    if (!*path || strlen(path) >= sizeof address.sun_path)
        return why_set(why, -1, "a socket's path must be 1 to %zu bytes long: \"%s\"",
                       sizeof address.sun_path - 1, path);
    memcpy(address.sun_path, path, strlen(path));
    if (remove_stale_socket(&address, why) < 0)
        return -1;

    int fd = new_socket(), r = fd < 0 ? -errno : bind_for_group(fd, &address);
    if (r < 0) {
        close(fd);
        return why_set(why, -1,
                       "cannot listen on %s: %s; choose another path with --socket or OLEDD_SOCKET",
                       path, strerror(-r));
    }
    lstat(path, &st);
    *listener = (struct listener){fd, xstrdup(path), st.st_ino};
    return 0;
}

void listener_reject_waiting(void)
{
    int passed = systemd_socket();

    if (passed < 0 || fcntl(passed, F_SETFL, O_NONBLOCK) < 0)
        return;
    for (int client; (client = accept(passed, NULL, NULL)) >= 0;)
        close(client);
}

void listener_close(struct listener *listener)
{
    struct stat st;

    if (!listener->path)
        return;
    if (listener->inode && lstat(listener->path, &st) == 0 && st.st_ino == listener->inode)
        unlink(listener->path);
    close(listener->fd);
    free(listener->path);
    *listener = (struct listener){0};
}
