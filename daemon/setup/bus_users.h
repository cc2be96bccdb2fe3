/* Other programs that have the panel's bus open. */
#pragma once

#include "daemon/config/config.h"

/* Names each, and says what stopping it would cost. It stops none. False if there is none. */
bool bus_users_tell(const struct config *config);
