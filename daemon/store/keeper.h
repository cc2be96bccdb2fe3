/* Keeps the saved state beside the socket up to date. */
#pragma once

#include "daemon/scene/scene.h"

struct event_base;
struct keeper;

/* Restores the scene, which it borrows. */
struct keeper *keeper_new(struct event_base *loop, struct scene *scene, const char *socket_path);

/* Saves now if the scene has changed, unless saving has taken too much of the time lately: then it
 * does so as soon as it may. */
void keeper_check(struct keeper *keeper);

/* Saves for the last time. */
void keeper_free(struct keeper *keeper);
