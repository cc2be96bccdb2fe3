#include "daemon/state/state_files.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "daemon/base/loop.h"
#include "daemon/base/notice.h"
#include "daemon/base/replace.h"
#include "daemon/state/autosave.h"
#include "daemon/state/kept_warnings.h"
#include "daemon/state/restorer.h"
#include "daemon/state/state_dir.h"
#include "proto/base/alloc.h"

enum {
    STEP = 256 << 10,      /* Bytes that are restored between two turns of the loop. */
    FILE_MOST = 256 << 20, /* Several times the largest that clients can make. */
};

/* In the order of reading. The .kept file comes first and overrides the other, because clients were
 * told that it is safe. */
enum { KEPT, SCENE, FILES };

struct state_files {
    struct event_base *loop;
    struct director *director;
    struct state_files_sink sink;
    char *paths[FILES]; /* NULL for KEPT without a state directory. */
    struct autosave *autosaves[FILES];
    struct journal journal;

    struct values debts; /* See rewrites_count. */
    struct event *debt_timer;
    unsigned reviewed_edits; /* The kept_edits and the panel when the images were last checked. */
    struct surface reviewed_surface;

    int reading; /* FILES once all is restored. */
    struct restorer restorer;
    struct event *next_step;
    bool is_stale;  /* The scene may have come to differ from the files. */
    unsigned edits; /* After the last step, to tell whether clients changed anything since. */
};

/* A damaged .kept file may be the user's only copy, so it never replaces an earlier damaged one. */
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

static void set_aside(struct state_files *files, const char *problem)
{
    const char *path = files->paths[files->reading];
    char *aside = move_away(path, files->reading == KEPT);

    notice_set(files->reading == KEPT ? "damaged kept" : "damaged state",
               "cannot restore all of %s: %s; it %s %s", path, problem,
               aside ? "was renamed to" : "cannot be renamed:", aside ? aside : strerror(errno));
    files->is_stale = true;
    free(aside);
}

/* NULL if there is nothing to read. It never blocks, whatever somebody has put in its place. */
static FILE *open_next(struct state_files *files)
{
    const char *path = files->paths[files->reading];

    if (!path)
        return NULL;

    int fd = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK | O_NOCTTY);
    if (fd < 0) {
        if (errno != ENOENT)
            set_aside(files, strerror(errno));
        return NULL;
    }

    FILE *file = must(fdopen(fd, "r"));
    struct stat info;
    if (fstat(fd, &info) == 0 && S_ISREG(info.st_mode) && info.st_size <= FILE_MOST)
        return file;
    fclose(file);
    set_aside(files, "it is too large, or not a plain file");
    return NULL;
}

/* False when the whole file has been read. */
static bool read_some(struct state_files *files)
{
    struct restorer *restorer = &files->restorer;
    struct moment moment = moment_present();

    if (!restorer->file)
        *restorer = (struct restorer){files->director, open_next(files), files->reading == KEPT};
    if (!restorer->file)
        return false;
    if (restorer_step(restorer, &moment, STEP))
        return true;
    if (restorer->is_kept_file && fseek(restorer->file, 0, SEEK_END) == 0) {
        files->journal.size = ftell(restorer->file);
        files->journal.base = ftell(restorer->file) == restorer->end ? restorer->base : 0;
    }
    fclose(restorer->file);
    restorer->file = NULL;
    if (*restorer->problem.text)
        set_aside(files, restorer->problem.text);
    return false;
}

static void review_rewrites(UNUSED evutil_socket_t fd, UNUSED short what, void *context)
{
    struct state_files *files = context;

    timer_set(files->debt_timer, rewrites_warn(&files->debts, clock_now()));
}

static void review_images(struct state_files *files)
{
    const struct scene *scene = &files->director->scene;

    if (files->reviewed_edits != scene->kept_edits ||
        files->reviewed_surface.width != scene->surface.width ||
        files->reviewed_surface.height != scene->surface.height)
        misfits_warn(scene);
    files->reviewed_edits = scene->kept_edits;
    files->reviewed_surface = scene->surface;
}

static void on_kept(void *context, unsigned edits, const struct why *failure)
{
    struct state_files *files = context;

    if (!*failure->text)
        rewrites_count(&files->debts, &files->journal.saved, clock_now());
    review_rewrites(-1, 0, files);
    files->sink.report->disk = (struct disk_report){edits, *failure};
    if (files->sink.kept)
        files->sink.kept(files->sink.context);
}

/* Right after the .kept file is read, the scene has just what that file holds. */
static void start_journal(struct state_files *files)
{
    files->journal.saved = snapshot_of_kept(files->director);
    files->journal.base_weight = files->journal.saved.weight;
    files->sink.report->on_disk = &files->journal.saved;
}

static void start_saving(struct state_files *files)
{
    const struct scene *scene = &files->director->scene;
    struct autosave_setup setups[FILES] = {
        [KEPT] = {files->director, files->paths[KEPT], &files->journal, scene->kept_edits, on_kept,
                  files},
        [SCENE] = {files->director, files->paths[SCENE], NULL, scene->edits},
    };

    for (int i = 0; i < FILES; i++) {
        if (files->is_stale)
            setups[i].saved = 0;
        if (files->paths[i])
            files->autosaves[i] = autosave_new(files->loop, &setups[i]);
    }
}

static void restore_some(UNUSED evutil_socket_t fd, UNUSED short what, void *context)
{
    struct state_files *files = context;
    const struct scene *scene = &files->director->scene;

    if (files->reading == KEPT && files->edits != scene->edits + scene->kept_edits)
        files->journal.is_exact = false;
    for (; files->reading < FILES; files->reading++) {
        if (read_some(files)) {
            files->is_stale = true; /* Clients get a turn now. */
            files->edits = scene->edits + scene->kept_edits;
            timer_set(files->next_step, 0);
            return;
        }
        if (files->reading == KEPT)
            start_journal(files);
    }
    give_memory_back();
    start_saving(files);
    review_images(files);
    files->sink.report->is_restoring = false;
    if (files->sink.restored)
        files->sink.restored(files->sink.context);
}

struct state_files *state_files_new(struct event_base *loop, struct director *director,
                                    const char *socket_path, const struct state_files_sink *sink)
{
    struct state_files *files = xcalloc(1, sizeof *files);

    *files = (struct state_files){loop, director, *sink};
    files->paths[KEPT] = state_dir_path("kept");
    files->paths[SCENE] = xasprintf("%s.state", socket_path);
    files->journal = (struct journal){files->paths[KEPT], .is_exact = true};
    files->debt_timer = must(evtimer_new(loop, review_rewrites, files));
    files->next_step = must(evtimer_new(loop, restore_some, files));
    *sink->report = (struct keep_report){.can_keep = files->paths[KEPT], .is_restoring = true};
    restore_some(-1, 0, files);
    return files;
}

void state_files_check(struct state_files *files)
{
    review_images(files);
    for (int i = 0; i < FILES; i++)
        autosave_check(files->autosaves[i]);
}

void state_files_free(struct state_files *files)
{
    if (!files)
        return;
    files->sink.restored = files->sink.kept = NULL;
    while (files->reading < FILES)
        restore_some(-1, 0, files);
    for (int i = 0; i < FILES; i++) {
        autosave_free(files->autosaves[i]);
        free(files->paths[i]);
    }
    snapshot_clear(&files->journal.saved);
    values_clear(&files->debts);
    event_free(files->debt_timer);
    event_free(files->next_step);
    free(files);
}
