/* Drawing any item, among them those that lay themselves out: rows, columns and pages. */
#pragma once

#include "daemon/layout/resolve.h"

/* Lays the item out, unless its cached layout is still valid. Returns its number of sheets. */
int layout_update(struct render *render, struct item *item, const struct surface *surface);

/* Call layout_update first. If `sheet` is past the item's last sheet, it draws the last. */
void layout_draw(struct render *render, struct canvas *canvas, struct item *item, int sheet);

/* For an item that is no longer visible. A small layout is kept. */
void layout_free_caches(struct item *item);
