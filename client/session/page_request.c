#include "client/session/page_request.h"

#include <stdlib.h>

#include "proto/base/alloc.h"
#include "proto/base/utf8.h"

enum { MAX_TEXT_LINES = 2000 };

cJSON *page_request(const char *lines)
{
    cJSON *request = request_new("draw"), *page = request_add_item(request, "page");

    put_text(page, "text", lines);
    cJSON_AddObjectToObject(page, "values");
    return request;
}

cJSON *page_item(const cJSON *request)
{
    return json_get(request, "items")->child;
}

static size_t first_lines(const char *text)
{
    const char *end = strchrnul(text, '\n');

    for (int line = 1; *end && line < MAX_TEXT_LINES; line++)
        end = strchrnul(end + 1, '\n');
    return end - text;
}

void page_put(cJSON *request, const char *name, const char *text, size_t max_bytes)
{
    size_t length = utf8_prefix(text, MIN(max_bytes, first_lines(text)));
    char *kept = xasprintf("%.*s%s", (int)length, text, text[length] ? "…" : "");

    put_text(cJSON_GetObjectItemCaseSensitive(page_item(request), "values"), name, kept);
    free(kept);
}
