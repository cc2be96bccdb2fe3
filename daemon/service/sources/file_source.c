#include "daemon/service/sources/file_source.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

#include "proto/base/file.h"

enum { MOUNTS_BYTES = 1 << 20 };

/* Stops after the first line, as the rest may be long or never come. */
static int read_head(const char *path, struct buffer *head)
{
    int fd = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);
    char chunk[4096];
    ssize_t got;

    if (fd < 0)
        return -errno;
    while ((got = read(fd, chunk, sizeof chunk)) > 0) {
        buffer_add(head, chunk, got);
        if (memchr(chunk, '\n', got) || head->length >= OUTCOME_BYTES)
            break;
    }

    int r = got < 0 && !(errno == EAGAIN && head->length) ? -errno : 0;
    close(fd);
    return r;
}

/* systemd mounts a folder of that name for PrivateTmp=. */
static bool is_sandboxed(void)
{
    struct buffer mounts = {0};

    file_read("/proc/self/mountinfo", MOUNTS_BYTES, &mounts);

    bool found = strstr(buffer_text(&mounts), "/systemd-private-");
    buffer_free(&mounts);
    return found;
}

static bool is_hidden(const char *path, int error)
{
    static const struct {
        const char *start;
        int error;
    } places[] = {{"/tmp/", ENOENT}, {"/var/tmp/", ENOENT}, {"/dev/", EPERM}};
    bool is_of_process = starts_with(path, "/proc/") && strspn(path + 6, "0123456789");

    for (size_t i = 0; i < COUNT(places); i++)
        if (error == places[i].error && starts_with(path, places[i].start))
            return is_sandboxed();
    return is_of_process && error == ENOENT && is_sandboxed();
}

void file_source_read(const char *path, double scale, struct outcome *outcome)
{
    struct buffer head = {0};
    int error = -read_head(path, &head);

    if (!error)
        outcome_read(outcome, &head, scale);
    else if (is_hidden(path, error))
        outcome_fail(outcome, "the service's sandbox hides it: keep the file under /run, or read "
                              "it with run \"cat FILE\"");
    else
        outcome_fail(outcome, "%s%s", strerror(error),
                     error == EACCES ? ": let the daemon's user read it, or use run \"cat FILE\" "
                                       "as root"
                                     : "");
    buffer_free(&head);
}
