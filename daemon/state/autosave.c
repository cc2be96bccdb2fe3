#include "daemon/state/autosave.h"

#include <stdlib.h>

#include "daemon/base/loop.h"
#include "daemon/base/notice.h"
#include "daemon/base/replace.h"
#include "daemon/base/task.h"
#include "proto/base/alloc.h"

/* Saving the scene may use 1/TIME_SHARE of the time, plus a burst of TIME_CREDIT. */
#define TIME_SHARE 20
#define TIME_CREDIT (200 * MILLISECOND)
#define REPLY_WAIT (20 * MILLISECOND) /* How long a reply waits for a heavy scene to be saved. */

enum { INLINE_WEIGHT_MAX = 128 << 10 }; /* Up to this weight, a thread is not worth starting. */

struct autosave {
    struct autosave_setup setup;
    struct task *writer;
    struct event *timer;
    struct snapshot snapshot; /* While it is being written. */
    unsigned tried_edits;     /* The count of edits at the last attempt. */
    usec_t began, budget_free_at;
    usec_t failing_since, retry_at; /* 0 and NEVER while all is well. */
};

static void print_snapshot(void *snapshot, FILE *file)
{
    snapshot_write(snapshot, file);
}

static int write_quickly(void *context)
{
    struct autosave *autosave = context;
    struct file_write job = {autosave->setup.path, .print = print_snapshot,
                             .context = &autosave->snapshot};

    return replace_file(&job);
}

static int write_durably(void *context)
{
    struct autosave *autosave = context;

    return journal_write(autosave->setup.journal, &autosave->snapshot);
}

static unsigned edits_of(const struct autosave *autosave)
{
    const struct scene *scene = &autosave->setup.director->scene;

    return autosave->setup.journal ? scene->kept_edits : scene->edits;
}

/* The longer it has failed, the less often it is tried. */
static void note_failure(struct autosave *autosave, int error, struct why *failure)
{
    usec_t now = clock_now();

    if (!autosave->failing_since)
        autosave->failing_since = now;
    autosave->retry_at = now + CLAMP((now - autosave->failing_since) / 8, SECOND, MINUTE);
    why_set(failure, 0, "changes will not survive a restart until %s can be written: %s",
            autosave->setup.path, strerror(error));
    notice_set(autosave->setup.path, "%s", failure->text);
}

static void note_success(struct autosave *autosave)
{
    autosave->failing_since = 0;
    autosave->retry_at = NEVER;
    notice_clear(autosave->setup.path);
}

static usec_t next_attempt(const struct autosave *autosave)
{
    usec_t wanted = autosave->tried_edits != edits_of(autosave) ? 0 : autosave->retry_at;

    return autosave->setup.journal ? wanted : MAX(wanted, autosave->budget_free_at - TIME_CREDIT);
}

static void on_written(void *context, int result)
{
    struct autosave *autosave = context;
    struct journal *journal = autosave->setup.journal;
    bool was_heavy = autosave->snapshot.weight > INLINE_WEIGHT_MAX;
    struct why failure = {""};

    if (journal && result == 0) {
        snapshot_clear(&journal->saved);
        journal->saved = autosave->snapshot;
        autosave->snapshot = (struct snapshot){0};
    }
    snapshot_clear(&autosave->snapshot);
    if (was_heavy)
        give_memory_back();
    if (result < 0)
        note_failure(autosave, -result, &failure);
    else
        note_success(autosave);
    autosave->budget_free_at = MAX(autosave->budget_free_at, autosave->began) +
                               TIME_SHARE * (clock_now() - autosave->began);
    timer_set(autosave->timer, next_attempt(autosave));
    if (autosave->setup.tell)
        autosave->setup.tell(autosave->setup.context, autosave->tried_edits, &failure);
}

static void save_scene(struct autosave *autosave)
{
    struct moment moment = moment_present();

    autosave->snapshot = snapshot_of_scene(&autosave->setup.director->scene, &moment);
    if (autosave->snapshot.weight <= INLINE_WEIGHT_MAX) {
        on_written(autosave, write_quickly(autosave));
        return;
    }
    task_start(autosave->writer, NEVER);
    task_wait(autosave->writer, autosave->began + REPLY_WAIT);
}

static void save_kept(struct autosave *autosave)
{
    autosave->snapshot = snapshot_of_kept(autosave->setup.director);
    task_start(autosave->writer, NEVER);
}

static void save(struct autosave *autosave)
{
    autosave->began = clock_now();
    autosave->tried_edits = edits_of(autosave);
    (autosave->setup.journal ? save_kept : save_scene)(autosave);
}

void autosave_check(struct autosave *autosave)
{
    if (!autosave || task_is_running(autosave->writer))
        return;

    usec_t due = next_attempt(autosave);
    if (due != NEVER && due <= clock_now())
        save(autosave);
    else
        timer_set(autosave->timer, due);
}

static void on_timer(UNUSED evutil_socket_t fd, UNUSED short what, void *autosave)
{
    autosave_check(autosave);
}

struct autosave *autosave_new(struct event_base *loop, const struct autosave_setup *setup)
{
    struct autosave *autosave = xcalloc(1, sizeof *autosave);

    autosave->setup = *setup;
    autosave->writer =
        task_new_write(loop, setup->journal ? write_durably : write_quickly, on_written, autosave);
    autosave->timer = must(evtimer_new(loop, on_timer, autosave));
    autosave->tried_edits = setup->saved;
    autosave->retry_at = NEVER;
    timer_set(autosave->timer, next_attempt(autosave));
    return autosave;
}

void autosave_free(struct autosave *autosave)
{
    if (!autosave)
        return;
    task_wait(autosave->writer, NEVER);
    /* A page turn is not an edit, so the scene is saved once more to record which page is shown. */
    if (autosave->setup.journal ? next_attempt(autosave) != NEVER : edits_of(autosave) != 0)
        save(autosave);
    task_free(autosave->writer);
    event_free(autosave->timer);
    free(autosave);
}
