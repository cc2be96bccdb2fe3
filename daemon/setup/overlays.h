/* The device-tree overlays that are installed for a bus. Each function adds their names to a list
 * with commas, as the system's boot configuration wants them. */
#pragma once

#include "daemon/setup/enable.h"
#include "proto/base/buffer.h"

/* For Armbian and DietPi, whose boot script reads `env_file`. */
void overlays_list_for_env(const char *env_file, enum wire wire, struct buffer *list);

/* For Radxa OS. */
void overlays_list_for_rsetup(enum wire wire, struct buffer *list);
