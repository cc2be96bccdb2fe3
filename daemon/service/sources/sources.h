/* The daemon's side of [values]. It reads the files, and knows why a value is missing. oledd-agent
 * runs the commands, and sets their values as a client. */
#pragma once

#include <sys/queue.h>

#include "daemon/config/source_settings.h"
#include "daemon/values/format.h"

struct event_base;

/* Set the first four fields, and zero the rest. */
struct sources {
    struct event_base *loop;
    struct facts *facts;
    void (*changed)(void *context);
    void *context;

    LIST_HEAD(source_list, source) list;
    const struct source_settings *settings;
};

/* Borrows the settings. A source that has not changed keeps its value. A file without `every` is
 * read each `interval`. */
void sources_configure(struct sources *sources, const struct source_settings *settings,
                       usec_t interval);
void sources_clear(struct sources *sources);

/* Blocks until each file has been read, or has timed out. */
void sources_wait(const struct sources *sources);

/* A client has set or removed a value, perhaps with a warning or a reason. Ignored unless the value
 * comes from a command. */
void sources_note_set(struct sources *sources, const char *name, const char *reason,
                      bool is_missing);

/* The name of the source whose failure leaves `name` missing, or NULL. */
const char *sources_find_failing(const struct sources *sources, const char *name);

/* The name of the source that has been read, but gave nothing for this name or pattern, or NULL. */
const char *sources_find_lacking(const struct sources *sources, const char *name);

/* The command has worked, but gives no value of its own. That is no fault until `until`. */
void sources_expect_no_value(struct sources *sources, const char *name, usec_t until);

/* Whether the value comes from a file or a command that has given no result yet. */
bool sources_is_unread(const struct sources *sources, const char *name);

/* Calls `say` with a warning for each command's value that is missing without a known reason. */
void sources_explain_missing(const struct sources *sources,
                             void (*say)(void *context, const char *text), void *context);
