/* Other programs that have the panel's bus open. */
#pragma once

#include "daemon/config/config.h"

/* Names each, and says how to make it give up the panel. Returns false if there is none.
 * For a product with a fan, it gives the advice even then. */
bool bus_users_tell(const struct config *config);
