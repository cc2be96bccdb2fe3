/* What a gesture does to the panel. */
#pragma once

#include "daemon/config/buttons.h"
#include "daemon/scene/director.h"

/* How the panel was when a gesture began. */
enum rest { REST_NONE, REST_DIMMED, REST_ASLEEP };

/* Wakes the panel at the start of a gesture, and returns how it was before. */
enum rest actions_wake(struct director *director, usec_t now);

/* Returns the action that was taken, which is ACTION_NONE for a press that woke the panel. An
 * ACTION_RUN is left for oledd-agent. */
enum action actions_take(struct director *director, const struct button_setting *button,
                         enum gesture gesture, enum rest rest, usec_t now);
