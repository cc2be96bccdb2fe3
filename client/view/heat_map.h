/* Draws the wear of the pixels in colours, on a scale from 0 to the hours of the worst pixel. */
#pragma once

#include "client/image/encode.h"

struct heat_map {
    int width, height;
    double worst;
    double hours[LIMIT_HEIGHT][LIMIT_WIDTH]; /* By row, then column. */
};

/* From 0 to 1. */
static inline double heat_fraction(const struct heat_map *heat, int x, int y)
{
    return heat->worst > 0 ? heat->hours[y][x] / heat->worst : 0;
}

/* For a number that is not negative. With lround(), oledctl would have to load libm. */
static inline int heat_round(double number)
{
    return ((int)(2 * number) + 1) / 2;
}

/* The colour gets lighter as `fraction` goes from 0 to 1, so the map also works in grey. */
struct rgb heat_color(double fraction);

/* Prints about three significant digits, never with an exponent. */
void heat_add_hours(struct buffer *out, double hours);

/* Each appends the map and its scale: as lines that suit standard output, or as a PNG file. */
void heat_map_to_text(struct buffer *out, const struct heat_map *heat);
void heat_map_to_png(struct buffer *out, const struct heat_map *heat);
