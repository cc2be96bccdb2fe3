#include "daemon/config/trust.h"

#include <errno.h>
#include <grp.h>
#include <libgen.h>
#include <limits.h>
#include <pwd.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "daemon/base/places.h"
#include "proto/base/alloc.h"

#define DAEMON_USER "oledd"

enum { LINKS_MOST = 40 }; /* As in the kernel. */

static bool is_daemon_user(uid_t uid)
{
    const struct passwd *daemon = getpwnam(DAEMON_USER);

    return daemon && daemon->pw_uid == uid;
}

/* Who may own a file, besides root. The daemon's user judges as its agent does, which is root. */
static uid_t trusted_user(void)
{
    return geteuid() == 0 || is_daemon_user(geteuid()) ? 0 : geteuid();
}

/* Many systems give each user a group of the same name, and a umask that lets it write. */
static bool is_private_group(gid_t gid)
{
    const struct passwd *user = trusted_user() ? getpwuid(geteuid()) : NULL;
    const struct group *group = user && user->pw_gid == gid ? getgrgid(gid) : NULL;

    return group && streq(group->gr_name, user->pw_name) && !group->gr_mem[0];
}

/* In a sticky folder, such as /tmp, others can add entries but cannot replace ours. That is safe
 * enough for a folder above the configuration's own. */
static int check_entry(const char *path, const struct stat *st, bool is_above_folder,
                       struct why *why)
{
    if (st->st_uid != 0 && st->st_uid != trusted_user())
        return why_set(why, -1, "%s belongs to another user (uid %ju); use chown to give it to %s",
                       path, (uintmax_t)st->st_uid, trusted_user() ? "yourself" : "root");
    if (S_ISLNK(st->st_mode) ||
        (is_above_folder && S_ISDIR(st->st_mode) && (st->st_mode & S_ISVTX)))
        return 0;
    if ((st->st_mode & S_IWOTH) || ((st->st_mode & S_IWGRP) && !is_private_group(st->st_gid)))
        return why_set(why, -1, "other users may write %s: %s", path,
                       st->st_mode & S_ISVTX ? "move the configuration to a folder of your own"
                                             : "fix that with chmod go-w");
    return 0;
}

static int check_path(const char *path, int level, int *links, struct why *why);

static int check_target(const char *link, const char *folder, int level, int *links,
                        struct why *why)
{
    char target[PATH_MAX] = "";

    if (++*links > LINKS_MOST || readlink(link, target, sizeof target - 1) < 0)
        return why_set(why, -1, "cannot follow the link %s", link);

    char *path = *target == '/' ? xstrdup(target) : xasprintf("%s/%s", folder, target);
    for (char *end = path + strlen(path) - 1; end > path && *end == '/'; end--)
        *end = '\0'; /* With a final slash, lstat() would follow another link. */

    int r = check_path(path, level, links, why);
    free(path);
    return r;
}

/* From the root down, so that nothing can change once it has been checked. `level` is 0 for a file
 * and 1 for its folder. */
static int check_path(const char *path, int level, int *links, struct why *why)
{
    char *copy = xstrdup(path), *folder = dirname(copy);
    int r = streq(folder, path) ? 0 : check_path(folder, level + 1, links, why);
    struct stat st;

    if (r == 0 && lstat(path, &st) == 0) {
        r = check_entry(path, &st, level > 1, why);
        if (r == 0 && S_ISLNK(st.st_mode))
            r = check_target(path, folder, level, links, why);
    } else if (r == 0 && (level > 0 || (errno != ENOENT && errno != ENOTDIR))) {
        r = why_set(why, -1, "cannot read %s: %s", path, strerror(errno));
    }
    free(copy);
    return r;
}

int trust_path(const char *path, struct why *why)
{
    char here[PATH_MAX];
    int links = 0;

    if (*path != '/' && !getcwd(here, sizeof here))
        return why_set(why, -1, "cannot find the current folder: %s", strerror(errno));

    char *whole = *path == '/' ? xstrdup(path) : xasprintf("%s/%s", here, path);
    int r = check_path(whole, 0, &links, why);
    free(whole);
    return r < 0 ? why_prefix(why, r, "refusing to take commands from %s", path) : 0;
}

int trust_peer(int fd, struct why *why)
{
    struct ucred peer = socket_peer(fd);

    if (peer.uid == 0 || peer.uid == getuid() || is_daemon_user(peer.uid))
        return 0;
    return why_set(
        why, -1,
        "user %ju listens there, but the agent trusts only root, its own user and " DAEMON_USER,
        (uintmax_t)peer.uid);
}
