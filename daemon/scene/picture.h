/* Laying out and drawing screens. It knows nothing of how they take turns. */
#pragma once

#include "daemon/scene/scene.h"

/* Draws the screen in front. Returns when its items next change by themselves, or NEVER. */
usec_t picture_draw(struct scene *scene, struct canvas *canvas, usec_t now);

/* Then moves that picture, to spread the wear. Returns when it next moves, other than at a turn. */
usec_t picture_shift(const struct scene *scene, struct canvas *canvas, bool takes_turns,
                     usec_t now);

/* Call it before a screen is freed. */
void picture_forget(struct screen *screen);
