#include "daemon/service/sources/file_reading.h"

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "proto/base/file.h"
#include "proto/base/words.h"

enum { MOUNTS_BYTES = 1 << 20, MEMORY_DEVICES = 1 }; /* The major number of /dev/null. */

static bool starts_json(const struct buffer *head)
{
    char *text = outcome_plain(head);
    bool is_json = outcome_looks_like_json(text);

    free(text);
    return is_json;
}

/* Stops after the first line if that is enough, as the rest may be long or never come. */
static int read_head(const char *path, bool wants_all, struct buffer *head)
{
    int fd = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);
    char chunk[4096];
    ssize_t got;

    if (fd < 0)
        return -errno;
    while ((got = read(fd, chunk, sizeof chunk)) > 0) {
        buffer_add(head, chunk, got);
        wants_all = wants_all || starts_json(head);
        if (wants_all ? head->length > OUTCOME_MIB << 20
                      : memchr(chunk, '\n', got) || head->length >= OUTCOME_BYTES)
            break;
    }

    int r = got < 0 && !(errno == EAGAIN && head->length) ? -errno : 0;
    close(fd);
    return r;
}

/* With PrivateTmp=, systemd mounts a folder named systemd-private-*. */
static bool is_sandboxed(void)
{
    struct buffer mounts = {0};

    file_read("/proc/self/mountinfo", MOUNTS_BYTES, &mounts);

    bool found = strstr(buffer_text(&mounts), "/systemd-private-");
    buffer_free(&mounts);
    return found;
}

static bool is_hidden(const char *path)
{
    bool is_of_process = starts_with(path, "/proc/") && strspn(path + 6, "0123456789");

    return (is_of_process || leading_word(path, WORDS("/tmp/", "/var/tmp/"))) && is_sandboxed();
}

static void explain_error(struct outcome *outcome, const char *path, int error)
{
    if (error == ENOENT && is_hidden(path))
        outcome_fail(outcome, "the service's sandbox hides it: keep the file under /run, or read "
                              "it with run \"cat FILE\"");
    else
        outcome_fail(outcome, "%s%s", strerror(error),
                     error == EACCES ? ": let the daemon's user read it, or use run \"cat FILE\" "
                                       "as root"
                                     : "");
}

/* Closing a FIFO kills its writer. Opening a serial port resets an Arduino, and opening a watchdog
 * starts it. Returns what the file is, or NULL if it is safe. */
static const char *harmful_kind(const char *path)
{
    struct stat st;

    if (stat(path, &st) < 0 || S_ISREG(st.st_mode) || S_ISDIR(st.st_mode) ||
        (S_ISCHR(st.st_mode) && major(st.st_rdev) == MEMORY_DEVICES))
        return NULL;
    return S_ISFIFO(st.st_mode) ? "FIFO" : S_ISSOCK(st.st_mode) ? "socket" : "device";
}

static void read_path(struct file_reading *reading, const char *path)
{
    struct source_setting setting = {reading->name, .scale = reading->scale,
                                     .is_list = reading->is_list,
                                     .match = *reading->match ? reading->match : NULL};
    const char *kind = harmful_kind(path);
    struct buffer head = {0};
    int error = kind ? 0 : -read_head(path, setting.match || setting.is_list, &head);

    if (kind)
        outcome_fail(&reading->outcome,
                     "it is a %s, which oledd does not open; pipe its lines to oledctl set -",
                     kind);
    else if (error)
        explain_error(&reading->outcome, path, error);
    else
        outcome_read(&reading->outcome, &head, &setting);
    buffer_free(&head);
}

/* Only * is special, and not even that if a file has just this name. */
static void find_files(const char *path, glob_t *files)
{
    struct buffer pattern = {0};

    if (!strchr(path, '*') || access(path, F_OK) == 0)
        return;
    for (; *path; path++)
        buffer_printf(&pattern, "%s%c", strchr("?[\\", *path) ? "\\" : "", *path);
    glob(pattern.data, 0, NULL, files);
    buffer_free(&pattern);
}

void file_reading_run(void *data)
{
    struct file_reading *reading = data;
    struct why *warning = &reading->outcome.warning;
    glob_t files = {0};

    find_files(reading->path, &files);
    read_path(reading, files.gl_pathc ? files.gl_pathv[0] : reading->path);
    if (files.gl_pathc > 1 && !*warning->text)
        why_set(warning, 0, "%zu files match, and only the first is read: %s", files.gl_pathc,
                files.gl_pathv[0]);
    globfree(&files);
}
