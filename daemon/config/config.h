/* The configuration: defaults, then the file, its drop-ins, and --set. oledd.conf(5) has the keys.
 */
#pragma once

#include "daemon/config/buttons.h"
#include "daemon/config/doubts.h"
#include "daemon/config/files.h"
#include "daemon/config/products.h"
#include "daemon/config/source_settings.h"
#include "daemon/panel/panel.h"
#include "daemon/scene/care.h"
#include "daemon/scene/rule.h"

enum { SETTINGS_MOST = 80, FONTS_MOST = 32, RULES_MOST = 64 };

/* Where the configuration comes from, kept for reloading. */
struct config_source {
    const char *path;
    bool optional;          /* The file need not exist. */
    const char **overrides; /* SECTION.KEY=VALUE, up to a NULL. */
    const char *text;       /* Unless NULL, it is read instead of the file. */
    bool looks_only;        /* Read only the sections that affect how a page looks. */
    bool lines_only;        /* Check each line, but not whether they describe a whole panel. */
    bool regular_only;      /* As in struct config_reader. */
    struct trial_drop_in trial;
};

struct font_setting {
    char *name, *path, *place;
    int size;
};

/* A number that is UNSET is filled in from the model. Strings are never NULL. */
struct config {
    char *folder;
    char *places[SETTINGS_MOST]; /* Where each row of `settings` was set, or NULL. */

    char *product, *model, *device, *splash, *farewell;
    char *pages, *mounts, *sensor, *name, *interface, *locale;
    int supply;
    int column_offset, com_pins, iref, display_offset;
    int precharge, vcomh; /* These stay UNSET, as dimming changes only the model's. */
    struct panel_config panel;
    struct line button;

    int brightness, fahrenheit, twelve_hours;
    usec_t refresh, reset_every, splash_for, interval, dwell, shift;
    struct care_config care;

    struct font_setting fonts[FONTS_MOST];
    size_t font_count;
    struct rule rules[RULES_MOST];
    size_t rule_count;
    struct source_settings sources;
    struct button_settings buttons;
    struct doubts doubts;
};

/* NULL on a mistake, which is named with its file and line. */
struct config *config_load(const struct config_source *source, struct why *why);

/* The same for the text of one file, which is changed. */
struct config *config_parse(char *text, const char *path, struct why *why);

/* The configuration that names this product and nothing else, for the caller to free. */
struct config *product_config(const struct product *product);

void config_free(struct config *config);

/* Opens the font files. NULL if one cannot be used. */
struct fonts *config_open_fonts(const struct config *config, struct why *why);

/* Every setting, in a form that reads back the same. */
void config_print(const struct config *config, struct buffer *out);

/* False if a change from one to the other has to restart the panel. */
bool config_same_panel(const struct config *a, const struct config *b);
