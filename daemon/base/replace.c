#include "daemon/base/replace.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "proto/base/alloc.h"

static int sync_and_close(int fd, int result)
{
    if (result == 0 && fsync(fd) < 0 && errno != EINVAL) /* Not every file system can. */
        result = -errno;
    close(fd);
    return result;
}

static int write_all(int fd, const struct buffer *contents)
{
    for (size_t done = 0; done < contents->length;) {
        ssize_t written = write(fd, contents->data + done, contents->length - done);

        if (written < 0)
            return -errno;
        done += written;
    }
    return 0;
}

/* Only root may give a file away, and for anybody else the mode has to do. */
static int make_like(int fd, const struct stat *like)
{
    if (fchown(fd, like->st_uid, like->st_gid) < 0 && errno != EPERM)
        return -errno;
    return fchmod(fd, like->st_mode & ACCESSPERMS) < 0 ? -errno : 0;
}

static int write_new(const char *path, const struct buffer *contents, const struct stat *like)
{
    unlink(path); /* Never write through a link that somebody else left. */

    int fd = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
    if (fd < 0)
        return -errno;
    int r = like ? make_like(fd, like) : 0;
    return sync_and_close(fd, r < 0 ? r : write_all(fd, contents));
}

static int sync_folder_of(const char *path)
{
    char *copy = xstrdup(path);
    int fd = open(dirname(copy), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    int r = fd < 0 ? -errno : sync_and_close(fd, 0);

    free(copy);
    return r;
}

int replace_file(const char *path, const struct buffer *contents, const struct stat *like)
{
    char *draft = xasprintf("%s.new", path);
    int r = write_new(draft, contents, like);

    if (r == 0 && rename(draft, path) < 0)
        r = -errno;
    if (r < 0)
        unlink(draft);
    free(draft);
    return r < 0 ? r : sync_folder_of(path);
}

char *move_aside(const char *path)
{
    char *aside = NULL;

    for (int n = 1; !aside || access(aside, F_OK) == 0; n++) {
        free(aside);
        aside = xasprintf("%s.%d", path, n);
    }
    if (rename(path, aside) == 0)
        return aside;
    free(aside);
    return NULL;
}
