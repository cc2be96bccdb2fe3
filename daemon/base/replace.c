#include "daemon/base/replace.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <linux/limits.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

#include "proto/base/alloc.h"
#include "proto/base/file.h"

static int sync_file(int fd)
{
    return fsync(fd) < 0 && errno != EINVAL ? -errno : 0; /* Not every file system can. */
}

static int sync_folder_of(const char *path)
{
    char *copy = xstrdup(path);
    int fd = open(dirname(copy), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    int r = fd < 0 ? -errno : sync_file(fd);

    if (fd >= 0)
        close(fd);
    free(copy);
    return r;
}

/* The kernel may refuse a "security" attribute, because it sets those itself. */
static int copy_extended_attributes(const char *from, int fd)
{
    char *names = xcalloc(1, XATTR_LIST_MAX), *value = xcalloc(1, XATTR_SIZE_MAX);
    ssize_t length = listxattr(from, names, XATTR_LIST_MAX);
    int r = length < 0 && errno != ENOTSUP ? -errno : 0;

    fremovexattr(fd, "system.posix_acl_access"); /* The folder may have given it one. */
    for (ssize_t at = 0; at < length && r == 0; at += strlen(names + at) + 1) {
        const char *name = names + at;
        ssize_t size = getxattr(from, name, value, XATTR_SIZE_MAX);

        if ((size < 0 || fsetxattr(fd, name, value, size, 0) < 0) &&
            !starts_with(name, "security."))
            r = -errno;
    }
    free(value);
    free(names);
    return r;
}

/* Only root may give a file to another user. A first file must be readable for the service. */
static int copy_permissions(const char *from, int fd)
{
    struct stat old;

    if (stat(from, &old) < 0)
        return errno != ENOENT || fchmod(fd, 0644) < 0 ? -errno : 0;
    if (fchown(fd, old.st_uid, old.st_gid) < 0 && fchown(fd, -1, old.st_gid) < 0 && errno != EPERM)
        return -errno;

    int r = copy_extended_attributes(from, fd);
    return r == 0 && fchmod(fd, old.st_mode & ACCESSPERMS) < 0 ? -errno : r;
}

/* O_EXCL never follows a link that somebody else left, for example in /tmp. */
static int create_beside(const struct file_write *job, const char *suffix, char **name)
{
    *name = xasprintf("%s.%s", job->path, suffix);
    for (int number = 2;; number++) {
        int fd = open(*name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);

        if (fd >= 0 || errno != EEXIST)
            return fd < 0 ? -errno : fd;
        if (job->is_users) {
            free(*name);
            *name = xasprintf("%s.%s%d", job->path, suffix, number);
        } else if (number > 2 || unlink(*name) < 0) {
            return -errno;
        }
    }
}

static int write_contents(const struct file_write *job, FILE *file)
{
    if (job->print)
        job->print(job->context, file);
    else
        fwrite(buffer_text(job->contents), 1, job->contents->length, file);
    if (fflush(file) != 0 || ferror(file))
        return errno ? -errno : -EIO;
    return job->is_durable ? sync_file(fileno(file)) : 0;
}

static int fill_and_close(const struct file_write *job, int fd)
{
    FILE *file = must(fdopen(fd, "w"));
    int r = job->is_users ? copy_permissions(job->path, fd) : 0;

    if (r == 0)
        r = write_contents(job, file);
    return fclose(file) != 0 && r == 0 ? -errno : r;
}

int write_file_beside(const struct file_write *job, const char *suffix, char **name)
{
    int fd = create_beside(job, suffix, name), r = fd < 0 ? fd : fill_and_close(job, fd);

    if (r == 0)
        return 0;
    if (fd >= 0)
        unlink(*name);
    free(*name);
    *name = NULL;
    return r;
}

/* For a rename, ext4 starts writing to the disk. An exchange avoids that, and is as atomic. */
static int put_in_place(const struct file_write *job, const char *draft)
{
    if (!job->is_durable && renameat2(AT_FDCWD, draft, AT_FDCWD, job->path, RENAME_EXCHANGE) == 0)
        return unlink(draft) < 0 ? -errno : 0;
    return rename(draft, job->path) < 0 ? -errno : 0;
}

int replace_file(struct file_write *job)
{
    char *draft;
    int r = write_file_beside(job, "new", &draft);

    if (r == 0 && job->check)
        r = job->check(job->context);
    if (r == 0)
        r = put_in_place(job, draft);
    if (r < 0 && draft)
        unlink(draft);
    free(draft);
    job->is_in_place = r == 0;
    return r == 0 && job->is_durable ? sync_folder_of(job->path) : r;
}

int replace_private_file(const char *path, const struct buffer *contents)
{
    return replace_file(&(struct file_write){path, contents, .is_durable = true});
}

int append_to_file(const char *path, const struct buffer *contents)
{
    int fd = open(path, O_WRONLY | O_APPEND | O_CLOEXEC);

    return fd < 0 ? -errno
                  : fill_and_close(&(struct file_write){path, contents, .is_durable = true}, fd);
}

bool file_has_contents(const char *path, const struct buffer *contents)
{
    struct buffer found = {0};
    bool is_same = file_read(path, contents->length, &found) == 0 &&
                   found.length == contents->length &&
                   memcmp(buffer_text(&found), buffer_text(contents), found.length) == 0;

    buffer_free(&found);
    return is_same;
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
