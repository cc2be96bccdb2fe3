/* Counts how long each pixel of the panel has been lit, weighted by how hard it was driven. Work is
 * done only for pixels that change. Time is a parameter, and any thread may call. */
#pragma once

#include "daemon/panel/frame.h"
#include "proto/base/clock.h"

enum { WEAR_BYTES = 5 }; /* In a count of milliseconds: enough for 34 years. */

/* In milliseconds, row by row, as the panel is before `rotate` and `mirror`. */
struct wear_map {
    int width, height;
    uint64_t lit; /* The panel as a whole, unweighted. */
    uint64_t pixels[];
};

struct wear;

/* For a panel that is blank, dark and new. */
struct wear *wear_new(const struct module *module);
void wear_free(struct wear *wear);

/* Goes on counting for another module, if that has the same size. Returns whether it has. */
bool wear_refit(struct wear *wear, const struct module *module, usec_t now);

/* RAM holds this frame from now on. */
void wear_draw(struct wear *wear, const struct frame *frame, usec_t now);

/* Sets the light from now on. `level` is the contrast divided by the datasheet's, or 0 for dark. */
void wear_light(struct wear *wear, double level, bool invert, usec_t now);

/* For the caller to free. */
struct wear_map *wear_read(struct wear *wear, usec_t now);

/* Continues counting from a map of the same size, or from zero if `map` is NULL. */
void wear_set(struct wear *wear, const struct wear_map *map, usec_t now);

/* Adds the counts of a map of the same size. */
void wear_add(struct wear *wear, const struct wear_map *map, usec_t now);
