/* Drawing any item, among them those that lay themselves out: rows, columns and pages. */
#pragma once

#include "daemon/layout/resolve.h"

/* Lays the item out, unless nothing that bears on that has changed. Returns its number of sheets.
 */
int layout_update(struct render *render, struct item *item, const struct surface *surface);

/* Follow layout_update with it. A sheet past the item's last shows that one. */
void layout_draw(struct render *render, struct canvas *canvas, struct item *item, int sheet);

/* Frees what it holds only for being drawn quickly. */
void layout_rest(struct item *item);
