/* The command bytes for each thing that the driver does. Pure: nothing here touches a bus. */
#pragma once

#include "daemon/panel/setup.h"

enum { OP_DISPLAY_OFF = 0xAE, OP_DISPLAY_ON = 0xAF, STATUS_OFF = 0x40 };

struct commands {
    size_t length;
    uint8_t at[96];
};

/* The part of a wish that is set through registers. */
struct appearance {
    int brightness; /* Percent. */
    bool invert;
};

/* The register values for an appearance. */
struct levels {
    int contrast, precharge, vcomh, invert;
};

#define LEVELS_LOST ((struct levels){-1, -1, -1, -1})

enum restore {
    RESTORE_GENTLY, /* Without the commands that may make some chips flicker. */
    RESTORE_LIT,    /* All that may be sent while the display is on. */
    RESTORE_DARK,   /* All, after display off. */
};

/* A rectangle of RAM in the panel's columns and in pages, both ends included. */
struct ram_span {
    uint8_t left, right, top, bottom;
};

/* A bit for each of its pages. */
static inline unsigned span_pages(struct ram_span span)
{
    return (2u << span.bottom) - (1u << span.top);
}

/* What we know of the chip's addressing. */
struct cursor {
    bool windowed;   /* Horizontal mode rather than page mode. */
    int top, bottom; /* The pages that the pointer is set for; -1 if unknown. */
};

#define CURSOR_LOST ((struct cursor){.top = -1})

/* Completes any half-sent command, and unlocks the chip. This may change any register. */
void registers_resync(struct commands *out, const struct setup *setup);

/* Display off, then pump off. */
void registers_darken(struct commands *out, const struct setup *setup);

/* Sets all registers except the levels, the start line and display on. The chip is then in page
 * mode. `other_family` says that the chip seems not to be of the configured family. */
void registers_restore(struct commands *out, const struct setup *setup, enum restore restore,
                       bool other_family);

/* `sino` says that the chip may be one of Sino Wealth's, whatever the setup calls it. */
struct levels registers_levels(const struct setup *setup, struct appearance look, bool sino);

/* Sets the levels that differ. */
void registers_change(struct commands *out, struct levels from, struct levels to);

void registers_start_line(struct commands *out, const struct setup *setup, int line);

/* Points at a span, which in page mode is one page high, and moves `cursor` past its data. */
void registers_point(struct commands *out, const struct setup *setup, struct cursor *cursor,
                     bool windowed, struct ram_span span);
