/* Stands in front of the C library, so that a program finds the board where it looks for the
 * kernel's devices. Their nodes and /sys entries are plain files under $OLEDD_BOARD. */
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "tests/board/board.h"

/* The C library's own function. */
#define NEXT(name)                                                                                 \
    ({                                                                                             \
        static void *next;                                                                         \
        (__typeof__(name) *)(next ? next : (next = dlsym(RTLD_NEXT, #name)));                      \
    })

#define EXPORT(function, symbol)                                                                   \
    extern __typeof__(function) exported_##symbol __asm__(#symbol) __attribute__((alias(#function)))

#define MOVED(path) moved(path, (char[PATH_MAX]){""})

enum { DESCRIPTORS = 1024, GPIO_MAJOR = 254 };

static const struct place {
    const char *prefix;
    const struct device_ops *ops;
} places[] = {
    {"/dev/i2c-", &i2c_device},
    {"/dev/spidev", &spi_device},
    {"/dev/gpiochip", &gpio_device},
    {"/boot/"},
    {"/etc/default/raspi-firmware"},
    {"/etc/os-release"},
    {"/etc/rpi-issue"},
    {"/sys/bus/gpio"},
    {"/sys/bus/i2c"},
    {"/sys/class/drm"},
    {"/sys/class/i2c-dev"},
    {"/sys/dev/char/254:"},
    {"/sys/devices/pci9999"},
    {"/sys/firmware/devicetree"},
    {"/sys/module/spidev"},
};

static const char *folder;
static struct board *board;
static struct device devices[DESCRIPTORS];

__attribute__((constructor)) static void attach(void)
{
    const char *given = getenv("OLEDD_BOARD");

    board = given ? board_map(given) : NULL;
    folder = given;
}

static const struct place *place_of(const char *path)
{
    for (size_t i = 0; folder && path && i < COUNT(places); i++)
        if (starts_with(path, places[i].prefix))
            return &places[i];
    return NULL;
}

static bool is_node(const char *path)
{
    return place_of(path) && place_of(path)->ops;
}

static int number_of(const char *node)
{
    return strtol(node + strlen(place_of(node)->prefix), NULL, 10);
}

static const char *moved(const char *path, char *space)
{
    if (!place_of(path))
        return path;
    snprintf(space, PATH_MAX, "%s%s", folder, path);
    return space;
}

static void move_back(char *path)
{
    if (path && starts_with(path, folder))
        memmove(path, path + strlen(folder), strlen(path) - strlen(folder) + 1);
}

static bool is_refused(const char *path)
{
    if (!is_node(path) || !board->open_errno)
        return false;
    errno = board->open_errno;
    return true;
}

static int remember(int fd, const struct device *device)
{
    if (fd >= DESCRIPTORS) {
        close(fd);
        errno = EMFILE;
        return -1;
    }
    if (fd >= 0) {
        devices[fd] = *device;
        devices[fd].fd = fd;
    }
    return fd;
}

int device_add_request(const struct device *request)
{
    char path[PATH_MAX];

    snprintf(path, sizeof path, "%s/edges%d", folder, request->lines[0]);
    int fd = remember(NEXT(open)(path, O_RDWR | O_CLOEXEC | O_NONBLOCK), request);
    return fd < 0 ? -errno : fd;
}

long device_read_edge(const struct device *request, struct board_edge *edge)
{
    return NEXT(read)(request->fd, edge, sizeof *edge) < 0 ? -errno : 0;
}

static int board_open(const char *path, int flags, ...)
{
    va_list rest;

    va_start(rest, flags);
    mode_t mode = (flags & O_CREAT) || (flags & O_TMPFILE) == O_TMPFILE ? va_arg(rest, mode_t) : 0;
    va_end(rest);

    int fd = is_refused(path) ? -1 : NEXT(open)(MOVED(path), flags, mode);
    if (!is_node(path))
        return fd;
    return remember(fd, &(struct device){place_of(path)->ops, .number = number_of(path)});
}

static FILE *board_fopen(const char *path, const char *mode)
{
    return is_refused(path) ? NULL : NEXT(fopen)(MOVED(path), mode);
}

static int board_access(const char *path, int mode)
{
    return is_refused(path) ? -1 : NEXT(access)(MOVED(path), mode);
}

static int dress_up(int result, const char *path, struct stat *st)
{
    if (result == 0 && is_node(path)) {
        st->st_mode = S_IFCHR | 0660;
        st->st_gid = board->node_group;
        st->st_rdev = makedev(GPIO_MAJOR, number_of(path));
    }
    return result;
}

static int board_stat(const char *path, struct stat *st)
{
    return dress_up(NEXT(stat)(MOVED(path), st), path, st);
}

static int board_lstat(const char *path, struct stat *st)
{
    return dress_up(NEXT(lstat)(MOVED(path), st), path, st);
}

static char *board_realpath(const char *path, char *space)
{
    char *real = NEXT(realpath)(MOVED(path), NULL);

    if (place_of(path))
        move_back(real);
    if (!real || !space)
        return real;
    snprintf(space, PATH_MAX, "%s", real);
    free(real);
    return space;
}

static int board_glob(const char *pattern, int flags, int (*on_error)(const char *, int),
                      glob_t *found)
{
    int result = NEXT(glob)(MOVED(pattern), flags, on_error, found);

    for (size_t i = 0; result == 0 && place_of(pattern) && i < found->gl_pathc; i++)
        move_back(found->gl_pathv[i]);
    return result;
}

/* Locks the board if the descriptor is one of its devices. */
static struct device *enter(int fd)
{
    if (fd < 0 || fd >= DESCRIPTORS || !devices[fd].ops)
        return NULL;
    board_lock(board);
    return &devices[fd];
}

static long leave(long result)
{
    board_unlock(board);
    if (result < 0)
        errno = -result;
    return result < 0 ? -1 : result;
}

static int board_ioctl(int fd, unsigned long request, ...)
{
    va_list rest;

    va_start(rest, request);
    void *argument = va_arg(rest, void *);
    va_end(rest);

    struct device *device = request == FIOCLEX ? NULL : enter(fd);
    if (!device)
        return NEXT(ioctl)(fd, request, argument);
    return leave(device->ops->ioctl(board, device, request, argument));
}

static ssize_t board_read(int fd, void *bytes, size_t length)
{
    struct device *device = enter(fd);

    if (!device)
        return NEXT(read)(fd, bytes, length);
    return leave(device->ops->read ? device->ops->read(board, device, bytes, length) : -EINVAL);
}

static ssize_t board_write(int fd, const void *bytes, size_t length)
{
    struct device *device = enter(fd);

    if (!device)
        return NEXT(write)(fd, bytes, length);
    return leave(device->ops->write ? device->ops->write(board, device, bytes, length) : -EINVAL);
}

static int board_close(int fd)
{
    struct device *device = enter(fd);

    if (device) {
        if (device->ops->close)
            device->ops->close(board, device);
        device->ops = NULL;
        leave(0);
    }
    return NEXT(close)(fd);
}

static int board_fsync(int fd)
{
    struct stat st;

    if (!board || !board->folder_fsync_errno || fstat(fd, &st) < 0 || !S_ISDIR(st.st_mode))
        return NEXT(fsync)(fd);
    errno = board->folder_fsync_errno;
    return -1;
}

/* Each under every name that a compiler may have chosen for it. */
EXPORT(board_open, open);
EXPORT(board_open, open64);
EXPORT(board_open, __open_2);
EXPORT(board_open, __open64_2);
EXPORT(board_fopen, fopen);
EXPORT(board_fopen, fopen64);
EXPORT(board_access, access);
EXPORT(board_stat, stat);
EXPORT(board_stat, stat64);
EXPORT(board_lstat, lstat);
EXPORT(board_lstat, lstat64);
EXPORT(board_realpath, realpath);
EXPORT(board_realpath, __realpath_chk);
EXPORT(board_glob, glob);
EXPORT(board_glob, glob64);
EXPORT(board_ioctl, ioctl);
EXPORT(board_read, read);
EXPORT(board_read, __read_chk);
EXPORT(board_write, write);
EXPORT(board_close, close);
EXPORT(board_fsync, fsync);
