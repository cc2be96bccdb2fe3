/* How screens take turns, for scene.c. The rest of turns.c is declared in scene.h. */
#pragma once

#include "daemon/scene/scene.h"

/* Whether the screen in front will give way to another, or to its own next sheet. */
bool turns_are_rotating(const struct scene *scene);

/* A new screen gets the turn of its priority at once. */
void turns_join(struct scene *scene, struct screen *screen, enum priority priority, usec_t now);

/* Call turns_join or turns_update_front afterwards. */
void turns_leave(struct scene *scene, const struct screen *screen);

/* Finds the screen in front, after any has left or become absent. */
void turns_update_front(struct scene *scene, usec_t now);
