/* Bars and graphs. */
#pragma once

#include "proto/canvas.h"

struct series {
    const double *at; /* Oldest first. NAN is a gap. */
    size_t count;
};

/* Either end may be NAN, for the default. */
struct range {
    double min, max;
};

/* The light style has dots where the plain one has outlines and solid ink. */
enum gauge_style { STYLE_PLAIN, STYLE_LIGHT };

/* Fills in the defaults of a bar, 0 and 100. Those of a graph depend on its samples, so they stay
 * NAN. */
struct range gauge_range(struct range range, bool is_bar);

/* Where the value is in the range, from 0 to `steps`. */
int gauge_scale(struct range range, double value, int steps);

/* NAN draws it empty. */
void gauge_bar(struct canvas *canvas, struct box box, struct range range, double value,
               enum gauge_style style);

/* With `stretch`, fewer samples than columns are spread over all of them. */
void gauge_graph(struct canvas *canvas, struct box box, struct range range, struct series series,
                 bool stretch, bool fill, enum gauge_style style);
