#include "daemon/panel/bus/device.h"

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <grp.h>
#include <sys/stat.h>

#include "proto/base/buffer.h"

static const struct device_kind {
    const char *prefix;
    const char *group; /* The usual one. */
    const char *enable;
} kinds[] = {
    {"/dev/i2c-", "i2c",
     "enable I2C (sudo oledd --setup says how; on Raspberry Pi OS it is dtparam=i2c_arm=on in "
     "config.txt) and run modprobe i2c-dev"},
    {"/dev/spidev", "spi",
     "enable SPI (sudo oledd --setup says how; on Raspberry Pi OS it is dtparam=spi=on in "
     "config.txt)"},
    {"/dev/gpiochip", "gpio", "name the chip by its label"},
    {"", "i2c, spi or gpio", "check the path"},
};

static void explain_missing(const char *path, const struct device_kind *kind, struct why *why)
{
    struct buffer pattern = {0}, others = {0};
    glob_t found = {0};

    buffer_printf(&pattern, "%s*", kind->prefix);
    if (kind->prefix[0])
        glob(pattern.data, 0, NULL, &found);
    for (size_t i = 0; i < found.gl_pathc; i++)
        buffer_add_listed(&others, found.gl_pathv[i]);
    why_set(why, 0, "%s does not exist: %s%s%s", path, kind->enable,
            others.length ? ", or set device to one that exists: " : "", buffer_text(&others));
    globfree(&found);
    buffer_free(&others);
    buffer_free(&pattern);
}

static void explain_refusal(const char *path, const struct device_kind *kind, struct why *why)
{
    struct group entry, *group = NULL;
    char space[4096];
    struct stat st;

    if (stat(path, &st) == 0 && (st.st_mode & S_IWGRP))
        getgrgid_r(st.st_gid, &entry, space, sizeof space, &group);
    if (group && group->gr_gid != 0)
        why_set(why, 0, "no permission to open %s: add the user to the group %s", path,
                group->gr_name);
    else
        why_set(why, 0,
                "no permission to open %s, which only root may use: give it to the group %s with a "
                "udev rule and add the user to that group, or run as root",
                path, kind->group);
}

void device_explain(const char *path, int error, struct why *why)
{
    const struct device_kind *kind = kinds;

    while (!starts_with(path, kind->prefix))
        kind++;
    if (error == ENOENT)
        explain_missing(path, kind, why);
    else if (error == EACCES || error == EPERM)
        explain_refusal(path, kind, why);
    else
        why_set(why, 0, "cannot open %s: %s", path, strerror(error));
}

static int fail_to_open(const char *path, struct why *why)
{
    int error = errno;

    device_explain(path, error, why);
    return -error;
}

int device_open(const char *path, struct why *why)
{
    int fd = open(path, O_RDWR | O_CLOEXEC | O_NOCTTY);

    return fd < 0 ? fail_to_open(path, why) : fd;
}

int device_lock(struct device_lock *lock, const char *path, int byte, struct why *why)
{
    struct flock range = {.l_type = F_WRLCK, .l_whence = SEEK_SET, .l_start = byte, .l_len = 1};
    struct stat st;

    /* Its own descriptor, so that the lock survives the reopening of a failed bus. */
    device_unlock(lock);
    if (stat(path, &st) < 0)
        return fail_to_open(path, why);
    *lock = (struct device_lock){.file = fopen(path, "r+e"), .inode = st.st_ino};
    if (!lock->file)
        return fail_to_open(path, why);
    if (fcntl(fileno(lock->file), F_OFD_SETLK, &range) == 0 || (errno != EAGAIN && errno != EACCES))
        return 0;

    device_unlock(lock);
    if (byte)
        return why_set(why, -EBUSY, "address 0x%02x on %s is in use by another oledd", byte, path);
    return why_set(why, -EBUSY, "%s is in use by another oledd", path);
}

void device_unlock(struct device_lock *lock)
{
    if (lock->file)
        fclose(lock->file);
    lock->file = NULL;
}

bool device_lock_is_current(const struct device_lock *lock, const char *path)
{
    struct stat st;

    return lock->file && stat(path, &st) == 0 && st.st_ino == lock->inode;
}
