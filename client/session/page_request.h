/* The drawing verbs say what to show as a page, and leave its layout to the daemon. */
#pragma once

#include "client/session/message.h"

/* A draw request whose one item is a page of these lines. The caller deletes it. */
cJSON *page_request(const char *lines);
cJSON *page_item(const cJSON *request);

/* Gives the page a value of its own, so that nothing in the text is read as a format. An ellipsis
 * stands for what is past `max_bytes` bytes, or past more lines than anybody would page through. */
void page_put(cJSON *request, const char *name, const char *text, size_t max_bytes);

enum { MAX_HEADING_BYTES = 1024 };
