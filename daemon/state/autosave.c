#include "daemon/state/autosave.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "daemon/base/loop.h"
#include "daemon/base/notice.h"
#include "daemon/base/replace.h"
#include "daemon/base/write_thread.h"
#include "daemon/state/snapshot.h"
#include "proto/base/alloc.h"
#include "proto/base/file.h"

/* Saving the scene may take one part in SHARE of the time, and may run ahead of that by CREDIT. */
#define SHARE 20
#define CREDIT (200 * MILLISECOND)
#define PATIENCE (20 * MILLISECOND) /* How long a reply waits for a heavy scene to be saved. */

enum { LIGHT = 128 << 10 }; /* Up to this weight, a thread is not worth starting. */

struct saver {
    struct saver_setup setup;
    struct scribe *scribe;
    struct event *timer;
    struct snapshot snapshot; /* While it is being written. */
    unsigned tried;           /* The count of edits at the last attempt. */
    usec_t began, paid_at;
    usec_t failing_since, retry_at; /* 0 and NEVER while all is well. */
};

/* Never through a link that somebody else left, as the socket may be in /tmp. */
static FILE *create(const char *path)
{
    int flags = O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, fd = open(path, flags, 0600);

    if (fd < 0 && errno == EEXIST && unlink(path) == 0)
        fd = open(path, flags, 0600);
    return fd < 0 ? NULL : must(fdopen(fd, "w"));
}

/* Either way there is a whole file whenever we are killed, but ext4 starts writing to the disk for
 * a rename. */
static bool put_in_place(const char *draft, const char *path)
{
    if (renameat2(AT_FDCWD, draft, AT_FDCWD, path, RENAME_EXCHANGE) == 0)
        return unlink(draft) == 0;
    return rename(draft, path) == 0;
}

static int write_by_way_of(const char *draft, const struct saver *saver)
{
    FILE *file = create(draft);

    if (!file)
        return -errno;
    snapshot_write(&saver->snapshot, file);

    bool written = !ferror(file);
    if (fclose(file) == 0 && written && put_in_place(draft, saver->setup.path))
        return 0;

    int error = errno;
    unlink(draft);
    return -error;
}

static int write_quickly(void *context)
{
    const struct saver *saver = context;
    char *draft = xasprintf("%s.new", saver->setup.path);
    int r = write_by_way_of(draft, saver);

    free(draft);
    return r;
}

static bool file_holds(const char *path, const struct buffer *contents)
{
    struct buffer found = {0};
    bool is_same = file_read(path, contents->length, &found) == 0 &&
                   streq(buffer_text(&found), contents->data);

    buffer_free(&found);
    return is_same;
}

/* A script that keeps the same thing each minute must not wear out an SD card. After a failure,
 * though, what the file seems to hold may not be on the disk. */
static int write_durably(void *context)
{
    const struct saver *saver = context;
    struct buffer contents = {0};
    FILE *memory = must(open_memstream(&contents.data, &contents.length));

    snapshot_write(&saver->snapshot, memory);

    bool is_whole = !ferror(memory);
    int r = fclose(memory) == 0 && is_whole ? 0 : -ENOMEM;
    if (r == 0 && (saver->failing_since || !file_holds(saver->setup.path, &contents)))
        r = replace_file(saver->setup.path, &contents, NULL);
    free(contents.data);
    return r;
}

static unsigned edits_of(const struct saver *saver)
{
    const struct scene *scene = &saver->setup.director->scene;

    return saver->setup.keeps ? scene->kept_edits : scene->edits;
}

/* The longer it has failed, the less often it is tried. */
static void note_failure(struct saver *saver, int error, struct why *failure)
{
    usec_t now = clock_now();

    if (!saver->failing_since)
        saver->failing_since = now;
    saver->retry_at = now + CLAMP((now - saver->failing_since) / 8, SECOND, MINUTE);
    why_set(failure, 0, "changes will not survive a restart until %s can be written: %s",
            saver->setup.path, strerror(error));
    notice_set(saver->setup.path, "%s", failure->text);
}

static void note_success(struct saver *saver)
{
    saver->failing_since = 0;
    saver->retry_at = NEVER;
    notice_clear(saver->setup.path);
}

static usec_t next_attempt(const struct saver *saver)
{
    usec_t wanted = saver->tried != edits_of(saver) ? 0 : saver->retry_at;

    return saver->setup.keeps ? wanted : MAX(wanted, saver->paid_at - CREDIT);
}

static void on_written(void *context, int result)
{
    struct saver *saver = context;
    bool was_heavy = saver->snapshot.weight > LIGHT;
    struct why failure = {""};

    snapshot_clear(&saver->snapshot);
    if (was_heavy)
        give_memory_back();
    if (result < 0)
        note_failure(saver, -result, &failure);
    else
        note_success(saver);
    saver->paid_at = MAX(saver->paid_at, saver->began) + SHARE * (clock_now() - saver->began);
    timer_set(saver->timer, next_attempt(saver));
    if (saver->setup.tell)
        saver->setup.tell(saver->setup.context, saver->tried, &failure);
}

static void save_scene(struct saver *saver)
{
    struct moment moment = moment_present();

    saver->snapshot = snapshot_of_scene(&saver->setup.director->scene, &moment);
    if (saver->snapshot.weight <= LIGHT) {
        on_written(saver, write_quickly(saver));
        return;
    }
    scribe_start(saver->scribe);
    scribe_wait(saver->scribe, saver->began + PATIENCE);
}

static void save_kept(struct saver *saver)
{
    saver->snapshot = snapshot_of_kept(saver->setup.director);
    scribe_start(saver->scribe);
}

static void save(struct saver *saver)
{
    saver->began = clock_now();
    saver->tried = edits_of(saver);
    (saver->setup.keeps ? save_kept : save_scene)(saver);
}

void saver_check(struct saver *saver)
{
    if (!saver || scribe_is_busy(saver->scribe))
        return;

    usec_t due = next_attempt(saver);
    if (due != NEVER && due <= clock_now())
        save(saver);
    else
        timer_set(saver->timer, due);
}

static void on_timer(UNUSED evutil_socket_t fd, UNUSED short what, void *saver)
{
    saver_check(saver);
}

struct saver *saver_new(struct event_base *loop, const struct saver_setup *setup)
{
    struct saver *saver = xcalloc(1, sizeof *saver);

    saver->setup = *setup;
    saver->scribe =
        scribe_new(loop, setup->keeps ? write_durably : write_quickly, on_written, saver);
    saver->timer = must(evtimer_new(loop, on_timer, saver));
    saver->tried = setup->saved;
    saver->retry_at = NEVER;
    timer_set(saver->timer, next_attempt(saver));
    return saver;
}

void saver_free(struct saver *saver)
{
    if (!saver)
        return;
    scribe_wait(saver->scribe, NEVER);
    /* Whose turn it is counts as no edit, so that turning pages writes nothing. */
    if (saver->setup.keeps ? next_attempt(saver) != NEVER : edits_of(saver) != 0)
        save(saver);
    scribe_free(saver->scribe);
    event_free(saver->timer);
    free(saver);
}
