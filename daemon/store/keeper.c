#include "daemon/store/keeper.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

#include "daemon/base/log.h"
#include "daemon/base/loop.h"
#include "daemon/store/state.h"
#include "proto/base/alloc.h"
#include "proto/base/file.h"

/* Saving may take one part in SHARE of the time, and may run ahead of that by CREDIT. */
#define SHARE 20
#define CREDIT (200 * MILLISECOND)

struct keeper {
    struct scene *scene;
    char *path, *draft;
    struct moment moment;
    struct event *timer;
    FILE *late;     /* The draft of a save that has been put off. */
    unsigned edits; /* Of the scene that is saved. */
    usec_t paid_at;
    bool failing;
};

static const struct moment *present(struct keeper *keeper)
{
    keeper->moment.now = clock_now();
    keeper->moment.wall = clock_read(CLOCK_REALTIME);
    return &keeper->moment;
}

/* Never through a link that somebody else left, as the socket may be in /tmp. */
static FILE *create(const char *path)
{
    int flags = O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, fd = open(path, flags, 0600);

    if (fd < 0 && errno == EEXIST && unlink(path) == 0)
        fd = open(path, flags, 0600);
    return fd < 0 ? NULL : must(fdopen(fd, "w"));
}

/* Either way there is a whole file whenever we are killed, but ext4 starts writing to the disk for
 * a rename. A late save makes no new name, as the folder may be in the course of being removed. */
static bool put_in_place(const struct keeper *keeper, bool is_late)
{
    if (renameat2(AT_FDCWD, keeper->draft, AT_FDCWD, keeper->path, RENAME_EXCHANGE) == 0)
        return unlink(keeper->draft) == 0;
    return !(is_late && errno == ENOENT) && rename(keeper->draft, keeper->path) == 0;
}

static int replace_file(struct keeper *keeper)
{
    bool is_late = keeper->late;
    FILE *file = is_late ? keeper->late : create(keeper->draft);

    keeper->late = NULL;
    if (!file)
        return -errno;
    state_write(keeper->scene, present(keeper), file);

    bool written = !ferror(file);
    if (fclose(file) == 0 && written && put_in_place(keeper, is_late))
        return 0;

    int error = errno;
    unlink(keeper->draft);
    return -error;
}

static void save(struct keeper *keeper)
{
    int r = replace_file(keeper);

    if (r < 0 && !keeper->failing)
        log_warning("screens will not survive a restart: cannot write %s: %s", keeper->path,
                    strerror(-r));
    keeper->failing = r < 0;
    keeper->edits = keeper->scene->edits;
}

void keeper_check(struct keeper *keeper)
{
    if (keeper->edits == keeper->scene->edits || evtimer_pending(keeper->timer, NULL))
        return;

    usec_t now = clock_now();
    if (now < keeper->paid_at - CREDIT) {
        if (!keeper->late && !keeper->failing)
            keeper->late = create(keeper->draft);
        timer_set(keeper->timer, keeper->paid_at - CREDIT);
        return;
    }
    save(keeper);
    keeper->paid_at = MAX(keeper->paid_at, now) + SHARE * (clock_now() - now);
}

static void on_timer(UNUSED evutil_socket_t fd, UNUSED short what, void *keeper)
{
    keeper_check(keeper);
}

static void set_aside(struct keeper *keeper, const struct why *why)
{
    char *aside = xasprintf("%s.bad", keeper->path);

    log_warning("cannot restore all of %s: %s; it is kept as %s", keeper->path, why->text, aside);
    rename(keeper->path, aside);
    free(aside);
    save(keeper);
}

static void restore(struct keeper *keeper)
{
    FILE *file = fopen(keeper->path, "re");
    struct why why;

    if (!file) {
        if (errno != ENOENT)
            log_warning("cannot read %s: %s", keeper->path, strerror(errno));
        return;
    }
    if (state_read(keeper->scene, present(keeper), file, &why) < 0)
        set_aside(keeper, &why);
    fclose(file);
}

struct keeper *keeper_new(struct event_base *loop, struct scene *scene, const char *socket_path)
{
    struct keeper *keeper = xcalloc(1, sizeof *keeper);
    struct buffer boot = {0};

    file_read("/proc/sys/kernel/random/boot_id", sizeof keeper->moment.boot, &boot);
    snprintf(keeper->moment.boot, sizeof keeper->moment.boot, "%.36s", buffer_text(&boot));
    buffer_free(&boot);
    keeper->scene = scene;
    keeper->path = xasprintf("%s.state", socket_path);
    keeper->draft = xasprintf("%s.state.new", socket_path);
    keeper->timer = must(evtimer_new(loop, on_timer, keeper));
    restore(keeper);
    keeper->edits = scene->edits;
    return keeper;
}

void keeper_free(struct keeper *keeper)
{
    if (!keeper)
        return;
    /* Whose turn it is counts as no edit, so that turning pages writes nothing. */
    if (keeper->scene->edits)
        save(keeper);
    event_free(keeper->timer);
    free(keeper->draft);
    free(keeper->path);
    free(keeper);
}
