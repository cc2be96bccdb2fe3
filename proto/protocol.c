#include "proto/protocol.h"

#include <stddef.h>

const char *const priority_names[] = {"background", "normal", "alert", NULL};
const char *const power_names[] = {"on", "sleep", "off", NULL};
const char *const press_names[] = {"short", "double", "long", NULL};
