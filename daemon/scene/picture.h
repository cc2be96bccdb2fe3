/* What scene.c needs of drawing. The rest of picture.c is declared in scene.h. */
#pragma once

#include "daemon/scene/scene.h"

/* For a screen that is going away. */
void picture_forget(struct scene *scene, struct screen *screen);
