#include "daemon/status/mounts.h"

#include <limits.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "daemon/status/sysfile.h"
#include "proto/base/alloc.h"
#include "proto/base/file.h"

#define TABLE "/proc/self/mountinfo"

enum { TABLE_LIMIT = 16 << 20 };

struct mount {
    const char *id, *parent, *device, *root, *point, *type, *options;
};

/* The mounts at a path and at the folders above it. */
struct trail {
    struct mount *mounts;
    size_t count;
};

/* The table writes a space as \040, and so on. */
static char *unescape(char *word)
{
    char *out = word;

    for (const char *in = word; *in; out++) {
        if (in[0] == '\\' && strspn(in + 1, "01234567") >= 3) {
            *out = (char)((in[1] - '0') << 6 | (in[2] - '0') << 3 | (in[3] - '0'));
            in += 4;
        } else {
            *out = *in++;
        }
    }
    *out = '\0';
    return word;
}

static bool scan_mount(char *line, struct mount *mount)
{
    char *tail = strstr(line, " - ");

    if (!tail)
        return false;
    *tail = '\0';
    tail += strlen(" - ");
    mount->id = scan_word(&line);
    mount->parent = scan_word(&line);
    mount->device = scan_word(&line);
    mount->root = scan_word(&line);
    mount->point = unescape(scan_word(&line));
    mount->type = scan_word(&tail);
    scan_word(&tail);
    mount->options = scan_word(&tail);
    return true;
}

static bool leads_to(const char *point, const char *path)
{
    size_t length = strlen(point);

    return starts_with(path, point) && (length == 1 || !path[length] || path[length] == '/');
}

static struct trail scan_trail(char *table, const char *path)
{
    struct trail trail = {0};
    struct mount mount;

    for (char *line; (line = strsep(&table, "\n"));) {
        if (scan_mount(line, &mount) && leads_to(mount.point, path)) {
            trail.mounts = xrealloc(trail.mounts, trail.count + 1, sizeof mount);
            trail.mounts[trail.count++] = mount;
        }
    }
    return trail;
}

static const struct mount *parent_of(const struct trail *trail, const struct mount *mount)
{
    for (size_t i = 0; i < trail->count; i++)
        if (&trail->mounts[i] != mount && streq(trail->mounts[i].id, mount->parent))
            return &trail->mounts[i];
    return NULL;
}

/* The mount that a lookup enters after `from`. It hides any that lie deeper in `from`. */
static const struct mount *next_on(const struct trail *trail, const struct mount *from)
{
    const struct mount *next = NULL;

    for (size_t i = 0; i < trail->count; i++) {
        const struct mount *mount = &trail->mounts[i];

        if (parent_of(trail, mount) == from &&
            (!next || strlen(mount->point) < strlen(next->point)))
            next = mount;
    }
    return next;
}

/* The subvolumes of a btrfs share a device, and differ in their options. */
static bool same_file_system(const struct mount *a, const struct mount *b)
{
    return streq(a->device, b->device) && streq(a->options, b->options);
}

/* Where the file system at the end of the trail begins. A sandbox binds folders such as /home
 * onto themselves, which makes mounts but no new file system. */
static const struct mount *last_file_system(const struct trail *trail)
{
    const struct mount *last = NULL;

    for (const struct mount *mount = NULL; (mount = next_on(trail, mount));)
        if (!last || !same_file_system(last, mount))
            last = mount;
    return last;
}

/* What systemd puts in the place of a disk that is not mounted yet, or that it hides. */
static bool is_stand_in(const struct mount *mount)
{
    return streq(mount->type, "autofs") || strstr(mount->root, "/systemd/inaccessible/");
}

static enum mount_state look_up(const char *path, bool *behind_stand_in)
{
    struct buffer table = {0};
    enum mount_state state = MOUNT_UNKNOWN;
    int fd = sysfile_open(TABLE);

    if (fd < 0)
        return MOUNT_UNKNOWN;
    if (file_read_fd(fd, TABLE_LIMIT, &table) == 0) {
        struct trail trail = scan_trail(table.data, path);
        const struct mount *mount = last_file_system(&trail);

        *behind_stand_in = mount && is_stand_in(mount);
        state =
            mount && !*behind_stand_in && streq(mount->point, path) ? MOUNT_PRESENT : MOUNT_ABSENT;
        free(trail.mounts);
    }
    buffer_free(&table);
    close(fd);
    return state;
}

enum mount_state mounts_find(const char *path)
{
    char real[PATH_MAX];
    bool behind_stand_in = false;
    enum mount_state state = look_up(path, &behind_stand_in);

    if (state == MOUNT_ABSENT && !behind_stand_in && realpath(path, real) && !streq(real, path))
        return look_up(real, &behind_stand_in);
    return state;
}

bool mounts_changed(int *watch)
{
    struct pollfd table = {.fd = *watch, .events = POLLPRI};
    struct stat st;

    if (*watch < 0) {
        *watch = sysfile_open(TABLE);
        return true;
    }
    /* Only the kernel's own table, which has no size, gives notice. */
    return poll(&table, 1, 0) != 0 || fstat(*watch, &st) < 0 || st.st_size > 0;
}
