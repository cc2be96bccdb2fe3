#include "daemon/metrics/sysfile.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <linux/magic.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/vfs.h>
#include <unistd.h>

#include "proto/base/alloc.h"

static const char *_Atomic root = ""; /* Workers read it. */

void sysfile_set_root(const char *folder)
{
    root = folder;
}

static const char *under_root(const char *path, char joined[PATH_MAX])
{
    if (!*root)
        return path;
    snprintf(joined, PATH_MAX, "%s%s", root, path);
    return joined;
}

int sysfile_open(const char *path)
{
    char joined[PATH_MAX];
    int fd = open(under_root(path, joined), O_RDONLY | O_CLOEXEC | O_NOCTTY);

    return fd < 0 ? -errno : fd;
}

DIR *sysfile_open_folder(const char *path)
{
    char joined[PATH_MAX];

    return opendir(under_root(path, joined));
}

bool sysfile_line(const char *path, char *line, size_t size)
{
    int fd = sysfile_open(path);

    if (fd < 0)
        return false;
    ssize_t got = read(fd, line, size - 1);
    close(fd);
    if (got <= 0)
        return false;
    line[got] = '\0';
    *strchrnul(line, '\n') = '\0';
    return true;
}

double sysfile_number(const char *path)
{
    char line[64], *text = line;

    return sysfile_line(path, line, sizeof line) ? scan_number(&text) : NAN;
}

bool sysfile_line_in(const char *folder, const char *name, char *line, size_t size)
{
    char path[PATH_MAX];

    snprintf(path, sizeof path, "%s/%s", folder, name);
    return sysfile_line(path, line, size);
}

double sysfile_number_in(const char *folder, const char *name)
{
    char line[64], *text = line;

    return sysfile_line_in(folder, name, line, sizeof line) ? scan_number(&text) : NAN;
}

bool sysfile_any(const char *pattern)
{
    glob_t found;

    sysfile_glob(pattern, &found);
    bool any = found.gl_pathc;
    globfree(&found);
    return any;
}

void sysfile_touch(const char *path)
{
    char joined[PATH_MAX];
    int fd = open(under_root(path, joined),
                  O_RDONLY | O_CREAT | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC, 0644);

    if (fd >= 0)
        close(fd);
}

char *sysfile_link_name(const char *path)
{
    char joined[PATH_MAX], target[PATH_MAX];
    ssize_t length = readlink(under_root(path, joined), target, sizeof target - 1);

    if (length <= 0)
        return NULL;
    target[length] = '\0';
    return xstrdup(basename(target));
}

static int compare_paths(const void *a, const void *b)
{
    return strverscmp(*(char *const *)a, *(char *const *)b);
}

void sysfile_glob(const char *pattern, glob_t *found)
{
    char joined[PATH_MAX];

    *found = (glob_t){0};
    if (glob(under_root(pattern, joined), GLOB_NOSORT, NULL, found) != 0)
        return;
    for (size_t i = 0; i < found->gl_pathc; i++) {
        const char *path = found->gl_pathv[i] + strlen(root);

        memmove(found->gl_pathv[i], path, strlen(path) + 1);
    }
    qsort(found->gl_pathv, found->gl_pathc, sizeof *found->gl_pathv, compare_paths);
}

char *sysfile_first_name(const char *pattern_format, ...)
{
    char pattern[PATH_MAX];
    va_list arguments;
    glob_t found;

    va_start(arguments, pattern_format);
    vsnprintf(pattern, sizeof pattern, pattern_format, arguments);
    va_end(arguments);
    sysfile_glob(pattern, &found);

    char *name = found.gl_pathc ? xstrdup(basename(found.gl_pathv[0])) : NULL;
    globfree(&found);
    return name;
}

char *sysfile_sibling(const char *path, const char *name)
{
    return xasprintf("%.*s/%s", (int)(strrchr(path, '/') - path), path, name);
}

int lines_open(struct lines *lines, const char *path)
{
    lines->offset = lines->start = lines->end = 0;
    lines->stays_open = false;
    lines->fd = sysfile_open(path);
    return MIN(lines->fd, 0);
}

int lines_open_cached(struct lines *lines, const char *path, struct open_file *open_file)
{
    struct statfs system;

    if (open_file->is_open) {
        lines->offset = lines->start = lines->end = 0;
        lines->fd = open_file->fd;
    } else {
        if (lines_open(lines, path) < 0)
            return lines->fd;
        open_file->fd = lines->fd;
        open_file->is_open =
            fstatfs(open_file->fd, &system) == 0 && system.f_type == PROC_SUPER_MAGIC;
    }
    lines->stays_open = open_file->is_open;
    return 0;
}

void open_file_close(struct open_file *open_file)
{
    if (open_file->is_open)
        close(open_file->fd);
    open_file->is_open = false;
}

/* False at the end of the file, or if there is no room for more. */
static bool refill(struct lines *lines)
{
    lines->end -= lines->start;
    memmove(lines->data, lines->data + lines->start, lines->end);
    lines->start = 0;

    ssize_t got = pread(lines->fd, lines->data + lines->end, sizeof lines->data - 1 - lines->end,
                        lines->offset);
    lines->offset += MAX(got, 0);
    lines->end += MAX(got, 0);
    return got > 0;
}

char *lines_next(struct lines *lines)
{
    char *newline;

    do
        newline = memchr(lines->data + lines->start, '\n', lines->end - lines->start);
    while (!newline && refill(lines));
    if (lines->start == lines->end)
        return NULL;

    char *line = lines->data + lines->start;
    size_t end = newline ? (size_t)(newline - lines->data) : lines->end;
    lines->data[end] = '\0';
    lines->start = MIN(end + 1, lines->end);
    return line;
}

void lines_close(struct lines *lines)
{
    if (!lines->stays_open)
        close(lines->fd);
}

char *scan_word(char **text)
{
    char *word = *text + strspn(*text, " ");

    *text = strchrnul(word, ' ');
    if (**text)
        *(*text)++ = '\0';
    return word;
}

/* -1 unless the text starts with that many digits. */
static int escaped_byte(const char *text, int digits, int base)
{
    char copy[4] = "", *end;
    long byte = strtol(strncat(copy, text, digits), &end, base);

    return end == copy + digits ? (int)byte : -1;
}

char *scan_unescape(char *word, const char *mark, int digits, int base)
{
    char *out = word;

    for (const char *in = word; *in; out++) {
        int byte = *in == *mark && starts_with(in, mark)
                       ? escaped_byte(in + strlen(mark), digits, base)
                       : -1;

        *out = byte > 0 ? (char)byte : *in;
        in += byte > 0 ? strlen(mark) + digits : 1;
    }
    *out = '\0';
    return word;
}

double scan_number(char **text)
{
    const char *start = *text;
    double number = strtod(start, text);

    return *text == start ? NAN : number;
}

size_t scan_counters(char **text, uint64_t *counters, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const char *start = *text;

        counters[i] = strtoull(start, text, 10);
        if (*text == start)
            return i;
    }
    return count;
}
