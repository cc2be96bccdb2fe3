/* The time that these take depends only on the visible part of the shape. */
#pragma once

#include "daemon/render/meter.h"
#include "proto/canvas.h"

struct point {
    int16_t x, y;
};

void shape_line(struct canvas *canvas, struct point from, struct point to);

/* A circle is a square with the largest radius. */
void shape_rect(struct canvas *canvas, struct box box, int radius, bool fill);

void shape_polygon(struct canvas *canvas, const struct point *points, size_t count, bool fill,
                   struct meter *meter);
