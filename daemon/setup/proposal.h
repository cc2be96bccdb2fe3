/* The changes that are meant for a configuration file. Nothing here writes. */
#pragma once

#include "daemon/config/config.h"

struct change {
    char *section, *key;
    char *value; /* Empty to take the key out. */
};

struct draft {
    const char *path, *text; /* Borrowed: the file as it is, in UTF-8. */
    struct change *changes;
    size_t count;
};

void draft_set(struct draft *draft, const char *section, const char *key, const char *value);

/* For SECTION.KEY=VALUE. False if it has another form. */
bool draft_set_text(struct draft *draft, const char *assignment);

/* Each also takes out the corrections that were for the glass before. */
void draft_set_model(struct draft *draft, const char *model);
void draft_forget_module(struct draft *draft);
void draft_forget_panel(struct draft *draft); /* The module, and how it is mounted. */

struct draft draft_copy(const struct draft *draft);
void draft_free(struct draft *draft);

/* The configuration as it is meant: the changes prevail, even over drop-ins. NULL on a mistake. */
struct config *draft_load(const struct draft *draft, struct why *why);

/* Adds the file's new text to an empty buffer. */
void draft_write(const struct draft *draft, struct buffer *text);

/* Tells of each drop-in that would undo a change. */
void draft_warn_of_drop_ins(const struct draft *draft);
