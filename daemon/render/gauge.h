/* Bars and graphs. */
#pragma once

#include "daemon/render/canvas.h"

struct series {
    const double *at; /* Oldest first. */
    size_t count;
};

/* Either end may be NAN, for the default. */
struct range {
    double min, max;
};

/* NAN draws it empty. */
void gauge_bar(struct canvas *canvas, struct box box, struct range range, double value);

/* With `stretch`, fewer samples than columns are spread over all of them. */
void gauge_graph(struct canvas *canvas, struct box box, struct range range, struct series series,
                 bool stretch, bool fill);
