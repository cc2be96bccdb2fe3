#include "daemon/metrics/disks/labels.h"

#include <fnmatch.h>
#include <stdlib.h>

#include "daemon/metrics/sysfile.h"
#include "proto/base/alloc.h"

enum { SHORT = 12 }; /* A name up to this length is not shortened. */

/* The kernel's name for the mount's block device, such as sda1 or dm-0. A btrfs mount has no real
 * device number, so its source is used. */
static char *device_of(const struct mount *mount)
{
    char *link = xasprintf("/sys/dev/block/%s", mount->device), *name = sysfile_link_name(link);

    free(link);
    if (name || !starts_with(mount->source, "/dev/"))
        return name;
    name = sysfile_link_name(mount->source);
    return name ? name : xstrdup(basename(mount->source));
}

static char *udev_label(const char *device)
{
    char *label = NULL;
    glob_t links;

    sysfile_glob("/dev/disk/by-label/*", &links);
    for (size_t i = 0; i < links.gl_pathc && !label; i++) {
        char *target = sysfile_link_name(links.gl_pathv[i]);

        if (target && streq(target, device))
            label = xstrdup(scan_unescape(basename(links.gl_pathv[i]), "\\x", 2, 16));
        free(target);
    }
    globfree(&links);
    return label;
}

/* If a btrfs is on several disks, udev makes a link to only one of them. */
static char *btrfs_label(const char *device)
{
    char *pattern = xasprintf("/sys/fs/btrfs/*/devices/%s", device), label[256] = "";
    glob_t found;

    sysfile_glob(pattern, &found);
    if (found.gl_pathc) {
        *strrchr(found.gl_pathv[0], '/') = '\0';
        sysfile_line_in(found.gl_pathv[0], "../label", label, sizeof label);
    }
    globfree(&found);
    free(pattern);
    return *label ? xstrdup(label) : NULL;
}

static char *own_label(const struct volume *volume, const struct mounts *table)
{
    const struct mount *mount = mounts_look_up(table, volume->path).mount;

    if (volume->is_pool)
        return xstrndup(mount->source, strcspn(mount->source, "/"));

    char *device = mount ? device_of(mount) : NULL, *label = device ? udev_label(device) : NULL;
    if (device && !label && streq(mount->type, "btrfs"))
        label = btrfs_label(device);
    free(device);
    return label;
}

/* The length of the start that both texts share, up to the last character from `breaks` in it. */
static size_t shared_start(const char *text, const char *other, const char *breaks)
{
    size_t shared = 0;

    for (size_t i = 0; text[i] && text[i] == other[i]; i++)
        if (text[i + 1] && strchr(breaks, text[i]))
            shared = i + 1;
    return shared;
}

/* OpenMediaVault puts a prefix such as dev-disk-by-uuid- before each disk's name. */
static const char *skip_omv_prefix(const char *name)
{
    bool has_one = fnmatch("dev-disk-by-*-?*", name, 0) == 0;

    return has_one ? strchr(name + strlen("dev-disk-by-"), '-') + 1 : name;
}

/* A UUID is cut to its first group. */
static char *shortened(const char *name)
{
    bool is_uuid = strlen(name) > SHORT && !name[strspn(name, "0123456789abcdefABCDEF-")];

    return xstrndup(name, is_uuid ? MIN(strcspn(name + 1, "-") + 1, SHORT) : strlen(name));
}

static char *path_label(const struct volumes *volumes, const char *path)
{
    const char *last = basename(path), *start = skip_omv_prefix(last), *unique_start = NULL;

    for (size_t i = 0; i < volumes->count; i++) {
        const char *other = volumes->list[i].path;

        if (streq(other, path))
            continue;
        if (streq(basename(other), last))
            unique_start =
                MAX(unique_start ? unique_start : path, path + shared_start(path, other, "/"));
        else if (strlen(last) > SHORT)
            start = MAX(start, last + shared_start(last, basename(other), "-_. "));
    }
    return unique_start ? xstrdup(unique_start) : shortened(start);
}

static bool is_duplicate(const struct volumes *volumes, char *const *labels, size_t index)
{
    for (size_t i = 0; i < volumes->count; i++)
        if (i != index && labels[i] && streq(labels[i], labels[index]))
            return true;
    return false;
}

void labels_assign(struct volumes *volumes, const struct mounts *table)
{
    char *own[DISKS_MOST] = {0};

    for (size_t i = 0; i < volumes->count; i++) {
        const struct volume *volume = &volumes->list[i];

        own[i] = volume->label              ? xstrdup(volume->label)
                 : streq(volume->path, "/") ? xstrdup("System")
                                            : own_label(volume, table);
    }
    for (size_t i = 0; i < volumes->count; i++) {
        struct volume *volume = &volumes->list[i];

        if (volume->label)
            continue;
        bool is_unique = own[i] && (streq(volume->path, "/") || !is_duplicate(volumes, own, i));
        volume->label = is_unique ? xstrdup(own[i]) : path_label(volumes, volume->path);
    }
    for (size_t i = 0; i < volumes->count; i++)
        free(own[i]);
}
