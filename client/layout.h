/* The looks of the drawing verbs. Each function returns a draw request for the caller to delete,
 * and takes text that is already clean. */
#pragma once

#include "client/message.h"
#include "client/options.h"

/* In these two, the item that holds `text` is the last. `title` may be NULL. */
cJSON *layout_text(const char *text);
cJSON *layout_alert(struct size size, const char *icon, const char *title, const char *text);

cJSON *layout_progress(struct size size, double percent, const char *label);
cJSON *layout_qr(struct size size, const char *title, const char *text);
cJSON *layout_log(const char *lines);
