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

struct gauge_look {
    enum gauge_style style;
    bool shows_zero;    /* If the range spans zero, zero is marked and the fill starts there. */
    bool fill, stretch; /* For a graph. `stretch` spreads fewer samples than columns over all. */
};

/* Fills in the defaults of a bar, 0 and 100. Those of a graph depend on its samples, so they stay
 * NAN. */
struct range gauge_range(struct range range, bool is_bar);

/* Where the value is in the range, from 0 to `steps`. */
int gauge_scale(struct range range, double value, int steps);

/* Widens the range to hold all samples. */
struct range gauge_extent(struct range range, struct series series);

/* NAN draws it empty. */
void gauge_bar(struct canvas *canvas, struct box box, struct range range, double value,
               struct gauge_look look);

/* There must be no more samples than columns. A missing end includes zero and all samples. */
void gauge_graph(struct canvas *canvas, struct box box, struct range range, struct series series,
                 struct gauge_look look);
