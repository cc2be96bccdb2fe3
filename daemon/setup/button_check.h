/* Has the owner press each of a product's buttons, because some polarities are only guesses. */
#pragma once

#include "daemon/setup/session.h"

/* Offers the check, and adds what it finds to the proposal. It does nothing with --yes, without a
 * terminal, or without a product that has buttons. */
void button_check_offer(struct session *session);
