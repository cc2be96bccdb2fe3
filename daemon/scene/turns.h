/* What scene.c needs of the taking of turns. The rest of turns.c is declared in scene.h. */
#pragma once

#include "daemon/scene/scene.h"

/* Whether the screen in front will give way to another, or to its own next sheet. */
bool turns_go_round(const struct scene *scene);

/* A newcomer has the turn of its class at once. */
void turns_join(struct scene *scene, struct screen *screen, enum priority priority, usec_t now);

/* Follow it with turns_join or turns_settle. */
void turns_leave(struct scene *scene, const struct screen *screen);

/* Finds the screen in front, after any has left or become absent. */
void turns_settle(struct scene *scene, usec_t now);
