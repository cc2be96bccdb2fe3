#include "daemon/state/state_files.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "daemon/base/loop.h"
#include "daemon/base/notice.h"
#include "daemon/base/replace.h"
#include "daemon/state/autosave.h"
#include "daemon/state/restorer.h"
#include "daemon/state/state_dir.h"
#include "proto/base/alloc.h"

enum {
    STEP = 256 << 10,      /* Bytes that are restored between two turns of the loop. */
    FILE_MOST = 256 << 20, /* Several times the largest that clients can make. */
};

/* In the order of reading: what is kept prevails, as clients were told that it is safe. */
enum { KEPT, SCENE, FILES };

struct keeper {
    struct event_base *loop;
    struct director *director;
    struct keeper_sink sink;
    char *paths[FILES]; /* NULL for KEPT without a state directory. */
    struct saver *savers[FILES];

    int reading; /* FILES once all is restored. */
    struct restorer restorer;
    struct event *next_step;
    bool is_stale; /* The scene may have come to differ from the files. */
};

/* What is kept may be all that the user has of it, so no such file gives way to a later one. */
static char *move_away(const char *path, bool is_kept)
{
    if (is_kept)
        return move_aside(path);

    char *aside = xasprintf("%s.bad", path);
    if (rename(path, aside) == 0)
        return aside;
    free(aside);
    return NULL;
}

static void set_aside(struct keeper *keeper, const char *problem)
{
    const char *path = keeper->paths[keeper->reading];
    char *aside = move_away(path, keeper->reading == KEPT);

    notice_set(keeper->reading == KEPT ? "damaged kept" : "damaged state",
               "cannot restore all of %s: %s; it %s %s", path, problem,
               aside ? "is set aside as" : "cannot be set aside:", aside ? aside : strerror(errno));
    keeper->is_stale = true;
    free(aside);
}

/* NULL if there is nothing to read. It never blocks, whatever somebody has put in its place. */
static FILE *open_next(struct keeper *keeper)
{
    const char *path = keeper->paths[keeper->reading];

    if (!path)
        return NULL;

    int fd = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK | O_NOCTTY);
    if (fd < 0) {
        if (errno != ENOENT)
            set_aside(keeper, strerror(errno));
        return NULL;
    }

    FILE *file = must(fdopen(fd, "r"));
    struct stat facts;
    if (fstat(fd, &facts) == 0 && S_ISREG(facts.st_mode) && facts.st_size <= FILE_MOST)
        return file;
    fclose(file);
    set_aside(keeper, "it is too large, or not a plain file");
    return NULL;
}

/* False once the file is done with. */
static bool read_some(struct keeper *keeper)
{
    struct restorer *restorer = &keeper->restorer;
    struct moment moment = moment_present();

    if (!restorer->file)
        *restorer = (struct restorer){keeper->director, open_next(keeper), keeper->reading == KEPT};
    if (!restorer->file)
        return false;
    if (restorer_step(restorer, &moment, STEP))
        return true;
    fclose(restorer->file);
    restorer->file = NULL;
    if (*restorer->problem.text)
        set_aside(keeper, restorer->problem.text);
    return false;
}

static void on_kept(void *context, unsigned edits, const struct why *failure)
{
    struct keeper_sink *sink = &((struct keeper *)context)->sink;

    sink->report->kept_edits = edits;
    sink->report->failure = *failure;
    if (sink->kept)
        sink->kept(sink->context);
}

static void start_saving(struct keeper *keeper)
{
    const struct scene *scene = &keeper->director->scene;
    struct saver_setup setups[FILES] = {
        [KEPT] = {keeper->director, keeper->paths[KEPT], true, scene->kept_edits, on_kept, keeper},
        [SCENE] = {keeper->director, keeper->paths[SCENE], false, scene->edits},
    };

    for (int i = 0; i < FILES; i++) {
        if (keeper->is_stale)
            setups[i].saved = 0;
        if (keeper->paths[i])
            keeper->savers[i] = saver_new(keeper->loop, &setups[i]);
    }
}

static void restore_some(UNUSED evutil_socket_t fd, UNUSED short what, void *context)
{
    struct keeper *keeper = context;

    for (; keeper->reading < FILES; keeper->reading++) {
        if (read_some(keeper)) {
            keeper->is_stale = true; /* Clients get a turn now. */
            timer_set(keeper->next_step, 0);
            return;
        }
    }
    give_memory_back();
    start_saving(keeper);
    keeper->sink.report->is_restoring = false;
    if (keeper->sink.restored)
        keeper->sink.restored(keeper->sink.context);
}

struct keeper *keeper_new(struct event_base *loop, struct director *director,
                          const char *socket_path, const struct keeper_sink *sink)
{
    struct keeper *keeper = xcalloc(1, sizeof *keeper);

    *keeper = (struct keeper){loop, director, *sink};
    keeper->paths[KEPT] = statedir_path("kept");
    keeper->paths[SCENE] = xasprintf("%s.state", socket_path);
    keeper->next_step = must(evtimer_new(loop, restore_some, keeper));
    *sink->report = (struct keeper_report){.can_keep = keeper->paths[KEPT], .is_restoring = true};
    restore_some(-1, 0, keeper);
    return keeper;
}

void keeper_check(struct keeper *keeper)
{
    for (int i = 0; i < FILES; i++)
        saver_check(keeper->savers[i]);
}

void keeper_free(struct keeper *keeper)
{
    if (!keeper)
        return;
    keeper->sink.restored = keeper->sink.kept = NULL;
    while (keeper->reading < FILES)
        restore_some(-1, 0, keeper);
    for (int i = 0; i < FILES; i++) {
        saver_free(keeper->savers[i]);
        free(keeper->paths[i]);
    }
    event_free(keeper->next_step);
    free(keeper);
}
