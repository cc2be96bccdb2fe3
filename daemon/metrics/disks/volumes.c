#include "daemon/metrics/disks/volumes.h"

#include <stdlib.h>

#include "proto/base/alloc.h"
#include "proto/base/words.h"

/* File systems that store data, but not on a single block device. */
static const char *const other_storage_types[] = {
    "zfs", "bcachefs", "fuse.mergerfs", "fuse.mhddfs", "fuse.shfs", "ubifs",          "jffs2",
    "nfs", "nfs4",     "cifs",          "smb3",        "ceph",      "fuse.glusterfs", "virtiofs",
    NULL,
};

/* File systems that are on a block device, but are always full. */
static const char *const read_only_types[] = {"squashfs", "erofs", "cramfs", "romfs",
                                              "iso9660",  "udf",   NULL};

static bool is_zfs(const struct mount *mount)
{
    return streq(mount->type, "zfs");
}

static bool is_real(const struct mount *mount)
{
    if (is_zfs(mount) && strchr(mount->source, '@')) /* A snapshot. */
        return false;
    if (is_one_of(mount->type, other_storage_types))
        return true;
    return starts_with(mount->source, "/dev/") && !is_one_of(mount->type, read_only_types) &&
           !starts_with(mount->source, "/dev/zram") && !streq(mount->source, "/dev/fuse");
}

bool volumes_share_space(const struct mount *a, const struct mount *b)
{
    size_t pool = strcspn(a->source, "/@");

    if (is_zfs(a) && is_zfs(b))
        return pool == strcspn(b->source, "/@") && strncmp(a->source, b->source, pool) == 0;
    return streq(a->device, b->device);
}

/* Chooses between two mounts of one file system: the one that shows more of it, or else the
 * earlier in the table, since a bind mount comes after the mount that it was made from. */
static bool is_better(const struct mount *a, const struct mount *b)
{
    size_t depth_a = strlen(is_zfs(a) ? a->source : "") + strlen(a->root);
    size_t depth_b = strlen(is_zfs(b) ? b->source : "") + strlen(b->root);

    return depth_a < depth_b;
}

/* The mounts that "auto" stands for. */
struct mount_list {
    const struct mount **mounts;
    size_t count;
};

static void offer(struct mount_list *found, const struct mounts *table, const struct mount *mount)
{
    size_t i = 0;

    while (i < found->count && !volumes_share_space(found->mounts[i], mount))
        i++;
    if (i < found->count &&
        (streq(found->mounts[i]->point, "/") || !is_better(mount, found->mounts[i])))
        return;
    if (mounts_look_up(table, mount->point).mount != mount) /* A later mount hides it. */
        return;
    if (i == found->count)
        found->mounts = xrealloc(found->mounts, ++found->count, sizeof(struct mount *));
    found->mounts[i] = mount;
}

static bool is_for_booting(const struct mount *mount)
{
    return streq(mount->point, "/boot") || starts_with(mount->point, "/boot/") ||
           streq(mount->point, "/efi");
}

static int compare_mounts(const void *first, const void *second)
{
    const struct mount *a = *(const struct mount *const *)first,
                       *b = *(const struct mount *const *)second;
    int order = is_for_booting(a) - is_for_booting(b);

    return order ? order : strverscmp(a->point, b->point);
}

static struct mount_list choose_real(const struct mounts *table)
{
    const struct mount *root = mounts_look_up(table, "/").mount;
    struct mount_list found = {0};

    if (root)
        offer(&found, table, root);
    for (size_t i = 0; i < table->count; i++)
        if (is_real(&table->list[i]))
            offer(&found, table, &table->list[i]);
    if (found.count)
        qsort(found.mounts, found.count, sizeof(struct mount *), compare_mounts);
    return found;
}

static bool is_listed(const struct volumes *volumes, const struct mounts *table,
                      const struct mount *mount)
{
    for (size_t i = 0; i < volumes->count; i++) {
        const struct mount *listed = mounts_look_up(table, volumes->list[i].path).mount;

        if (listed && volumes_share_space(listed, mount))
            return true;
    }
    return false;
}

static void add_volume(struct volumes *volumes, size_t place, struct volume volume)
{
    memmove(&volumes->list[place + 1], &volumes->list[place],
            (volumes->count++ - place) * sizeof volume);
    volumes->list[place] = volume;
}

/* Inserts the real file systems that are not listed yet at `place`, while there is room. */
static void add_real(struct volumes *volumes, size_t place, const struct mounts *table)
{
    struct mount_list found = choose_real(table);

    if (!volumes->count && !mounts_look_up(table, "/").mount) /* As in a chroot. */
        add_volume(volumes, place++, (struct volume){xstrdup("/")});
    for (size_t i = 0; i < found.count && volumes->count < DISKS_MOST; i++)
        if (!is_listed(volumes, table, found.mounts[i]))
            add_volume(volumes, place++, (struct volume){xstrdup(found.mounts[i]->point)});
    /* A dataset that the user named stands for its whole pool, since the pool was not added. */
    for (size_t i = 0; i < volumes->count; i++) {
        const struct mount *mount = mounts_look_up(table, volumes->list[i].path).mount;

        volumes->list[i].is_pool = mount && is_zfs(mount);
    }
    free(found.mounts);
}

/* Drops doubled and trailing slashes, to match the table of mounts. */
static char *tidy_path(char *path)
{
    char *out = path;

    for (const char *in = path; *in; in++)
        if (in[0] != '/' || (in[1] != '/' && (in[1] || out == path)))
            *out++ = *in;
    *out = '\0';
    return path;
}

void volumes_choose(struct volumes *volumes, const char *setting, const struct mounts *table)
{
    char *copy = xstrdup(setting), *rest = copy;
    size_t auto_at = SIZE_MAX;

    volumes->count = 0;
    for (char *line; volumes->count < DISKS_MOST && (line = strsep(&rest, "\n"));) {
        char *path = tidy_path(strsep(&line, "\t"));

        if (streq(path, "auto"))
            auto_at = volumes->count;
        else
            add_volume(volumes, volumes->count,
                       (struct volume){xstrdup(path), line ? xstrdup(line) : NULL});
    }
    if (auto_at != SIZE_MAX)
        add_real(volumes, auto_at, table);
    free(copy);
}

void volumes_free(struct volumes *volumes)
{
    for (size_t i = 0; i < volumes->count; i++) {
        free(volumes->list[i].path);
        free(volumes->list[i].label);
    }
}
