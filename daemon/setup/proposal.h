/* The changes that setup plans for a configuration file. Nothing here writes to the disk. */
#pragma once

#include "daemon/config/config.h"

struct change {
    char *section, *key;
    char *value; /* Empty to take the key out. */
};

struct proposal {
    const char *path, *text; /* Borrowed: the file as it is, in UTF-8. */
    struct change *changes;
    size_t count;
};

void proposal_set(struct proposal *proposal, const char *section, const char *key,
                  const char *value);

/* Whether the key gets a value. */
bool proposal_sets(const struct proposal *proposal, const char *section, const char *key);

/* For SECTION.KEY=VALUE. False if it has another form. */
bool proposal_set_text(struct proposal *proposal, const char *assignment);

/* These three also remove the corrections for the old panel, such as column_offset. */
void proposal_set_model(struct proposal *proposal, const char *model);
void proposal_forget_module(struct proposal *proposal);
void proposal_forget_panel(struct proposal *proposal); /* The module, and how it is mounted. */
void proposal_forget_pins(struct proposal *proposal);  /* Every GPIO line that a panel drives. */

struct proposal proposal_copy(const struct proposal *proposal);
void proposal_free(struct proposal *proposal);

/* The configuration with the changes, which override even drop-ins. NULL on a mistake. */
struct config *proposal_load(const struct proposal *proposal, struct why *why);

/* Adds the file's new text to an empty buffer. */
void proposal_write(const struct proposal *proposal, struct buffer *text);

/* Prints the new values, and the GPIO lines that are taken out. */
void proposal_print(const struct proposal *proposal);

/* Warns of each drop-in that would undo a change. False if one would drive another GPIO line. */
bool proposal_check_drop_ins(const struct proposal *proposal);
