#pragma once

#include "daemon/metrics/reader.h"

/* For a reader that learns of a dip in another way: it counts until the next boot. */
void undervoltage_note(struct reader *reader);
