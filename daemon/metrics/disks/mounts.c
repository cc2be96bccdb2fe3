#include "daemon/metrics/disks/mounts.h"

#include <limits.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "daemon/metrics/sysfile.h"
#include "proto/base/alloc.h"
#include "proto/base/file.h"

#define TABLE "/proc/self/mountinfo"

enum { TABLE_LIMIT = 16 << 20 };

/* The mounts at a path and at the folders above it. */
struct mount_chain {
    const struct mount **mounts;
    size_t count;
};

/* The table writes a space as \040, and so on. */
static char *scan_path(char **text)
{
    return scan_unescape(scan_word(text), "\\", 3, 8);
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
    mount->point = scan_path(&line);
    mount->type = scan_word(&tail);
    mount->source = *tail == ' ' ? "" : scan_path(&tail);
    mount->options = scan_word(&tail);
    return true;
}

int mounts_read(struct mounts *mounts)
{
    int fd = sysfile_open(TABLE), r = fd;
    struct mount mount;

    *mounts = (struct mounts){0};
    if (fd >= 0) {
        r = file_read_fd(fd, TABLE_LIMIT, &mounts->text);
        close(fd);
    }
    for (char *rest = mounts->text.data, *line; r == 0 && (line = strsep(&rest, "\n"));) {
        if (scan_mount(line, &mount)) {
            mounts->list = xrealloc(mounts->list, mounts->count + 1, sizeof mount);
            mounts->list[mounts->count++] = mount;
        }
    }
    return r;
}

void mounts_free(struct mounts *mounts)
{
    buffer_free(&mounts->text);
    free(mounts->list);
}

static bool is_prefix_of(const char *point, const char *path)
{
    size_t length = strlen(point);

    return starts_with(path, point) && (length == 1 || !path[length] || path[length] == '/');
}

static struct mount_chain find_chain(const struct mounts *mounts, const char *path)
{
    struct mount_chain chain = {0};

    for (size_t i = 0; i < mounts->count; i++) {
        if (is_prefix_of(mounts->list[i].point, path)) {
            chain.mounts = xrealloc(chain.mounts, chain.count + 1, sizeof(struct mount *));
            chain.mounts[chain.count++] = &mounts->list[i];
        }
    }
    return chain;
}

static const struct mount *parent_of(const struct mount_chain *chain, const struct mount *mount)
{
    for (size_t i = 0; i < chain->count; i++)
        if (chain->mounts[i] != mount && streq(chain->mounts[i]->id, mount->parent))
            return chain->mounts[i];
    return NULL;
}

/* The next mount that the kernel enters after `from`. It hides any deeper mounts in `from`. */
static const struct mount *next_on(const struct mount_chain *chain, const struct mount *from)
{
    const struct mount *next = NULL;

    for (size_t i = 0; i < chain->count; i++) {
        const struct mount *mount = chain->mounts[i];

        if (parent_of(chain, mount) == from &&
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

/* The mount at which the chain's last file system begins. A sandbox binds folders such as /home
 * onto themselves, which adds mounts but no new file system. */
static const struct mount *last_file_system(const struct mount_chain *chain)
{
    const struct mount *last = NULL;

    for (const struct mount *mount = NULL; (mount = next_on(chain, mount));)
        if (!last || !same_file_system(last, mount))
            last = mount;
    return last;
}

/* What systemd puts in the place of a disk that is not mounted yet, or that it hides. */
static bool is_placeholder(const struct mount *mount)
{
    return streq(mount->type, "autofs") || strstr(mount->root, "/systemd/inaccessible/");
}

static usec_t longest_timeout(const struct mount_chain *chain)
{
    usec_t longest = 0;

    for (size_t i = 0; i < chain->count; i++) {
        const struct mount *mount = chain->mounts[i];
        const char *option =
            streq(mount->type, "autofs") ? strstr(mount->options, ",timeout=") : NULL;
        usec_t seconds = option ? strtoll(option + strlen(",timeout="), NULL, 10) : 0;

        longest = MAX(longest, CLAMP(seconds, 0, INT32_MAX) * SECOND);
    }
    return longest;
}

struct mount_lookup mounts_look_up(const struct mounts *mounts, const char *path)
{
    struct mount_chain chain = find_chain(mounts, path);
    const struct mount *mount = last_file_system(&chain);
    struct mount_lookup lookup = {.is_covered = mount && is_placeholder(mount),
                                  .expiry = longest_timeout(&chain)};

    if (mount && !lookup.is_covered && streq(mount->point, path))
        lookup.mount = mount;
    free(chain.mounts);
    return lookup;
}

struct mount_lookup mounts_follow(const struct mounts *mounts, const char *path)
{
    struct mount_lookup lookup = mounts_look_up(mounts, path);
    char real[PATH_MAX];

    if (!lookup.mount && !lookup.is_covered && realpath(path, real) && !streq(real, path))
        return mounts_look_up(mounts, real);
    return lookup;
}

bool mounts_changed(int *watch)
{
    struct pollfd table = {.fd = *watch, .events = POLLPRI};
    struct stat st;

    if (*watch < 0) {
        *watch = sysfile_open(TABLE);
        return true;
    }
    /* Only the real table, whose size is 0, reports changes through poll. */
    return poll(&table, 1, 0) != 0 || fstat(*watch, &st) < 0 || st.st_size > 0;
}
