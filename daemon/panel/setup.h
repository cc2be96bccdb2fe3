/* One panel as it is configured: a module, with the user's changes made to it. */
#pragma once

#include "daemon/panel/modules.h"

struct setup {
    struct module module;
    struct drive drive;
    bool own_precharge, own_vcomh; /* The user chose it, so dimming leaves it alone. */
    bool external;
    int rotate;
    /* These are on or off. They are ints because the table of settings writes to them. */
    int mirror;
    int use_window;     /* Horizontal addressing, where the chip has it. */
    int use_start_line; /* Scrolling by the display start line. */
    int read_status;
    int refresh_timing; /* Whether a refresh re-sends what may make the panel flicker. */
};

/* What the datasheet gives for a supply. */
static inline const struct drive *module_drive(const struct module *module, bool external)
{
    return external && module->external.contrast ? &module->external : &module->internal;
}

static inline bool setup_is_turned(const struct setup *setup)
{
    return (setup->rotate + setup->module.rotate) % 180 != 0;
}

/* The size that clients draw in. */
static inline int setup_width(const struct setup *setup)
{
    return setup_is_turned(setup) ? setup->module.height : setup->module.width;
}

static inline int setup_height(const struct setup *setup)
{
    return setup_is_turned(setup) ? setup->module.width : setup->module.height;
}

/* The first row below the colour boundary of a two-colour panel, or 0. Only 128x64 panels have
 * one. */
static inline int seam_of(int width, int height, int rotate)
{
    if (width != 128 || height != 64)
        return 0;
    return rotate == 180 ? 48 : 16;
}

static inline int setup_seam(const struct setup *setup)
{
    return seam_of(setup_width(setup), setup_height(setup), setup->rotate);
}
