#include "client/session/message.h"

#include <stdlib.h>

#include "proto/base/alloc.h"
#include "proto/base/decode.h"
#include "proto/base/utf8.h"
#include "proto/base64.h"

enum { MAX_TEXT_LINES = 2000 }; /* More than anybody would page through. */

cJSON *request_new(const char *command)
{
    cJSON *request = must(cJSON_CreateObject());

    put_text(request, "cmd", command);
    return request;
}

cJSON *request_new_subscription(const char *const *events, int count)
{
    cJSON *request = request_new("subscribe");

    put(request, "events", cJSON_CreateStringArray(events, count));
    return request;
}

cJSON *request_add_item(cJSON *request, const char *type)
{
    cJSON *items = cJSON_GetObjectItemCaseSensitive(request, "items");
    cJSON *item = must(cJSON_CreateObject());

    put_text(item, "type", type);
    cJSON_AddItemToArray(items ? items : must(cJSON_AddArrayToObject(request, "items")), item);
    return item;
}

cJSON *request_add_box(cJSON *request, const char *type, struct box box)
{
    cJSON *item = request_add_item(request, type);

    put_number(item, "x", box.x);
    put_number(item, "y", box.y);
    put_number(item, "w", MAX(box.w, 1));
    put_number(item, "h", MAX(box.h, 1));
    return item;
}

cJSON *request_new_page(const char *lines)
{
    cJSON *request = request_new("draw"), *page = request_add_item(request, "page");

    put_text(page, "text", lines);
    values_of(page);
    return request;
}

cJSON *request_first_item(const cJSON *request)
{
    return json_get(request, "items")->child;
}

static size_t length_of_first_lines(const char *text)
{
    const char *end = strchrnul(text, '\n');

    for (int line = 1; *end && line < MAX_TEXT_LINES; line++)
        end = strchrnul(end + 1, '\n');
    return end - text;
}

void request_put_page_text(cJSON *request, const char *name, const char *text, size_t max_bytes)
{
    size_t length = utf8_prefix(text, MIN(max_bytes, length_of_first_lines(text)));
    char *kept = xasprintf("%.*s%s", (int)length, text, text[length] ? "…" : "");

    put_text(values_of(request_first_item(request)), name, kept);
    free(kept);
}

void put(cJSON *object, const char *name, cJSON *value)
{
    if (json_get(object, name))
        cJSON_ReplaceItemInObjectCaseSensitive(object, name, must(value));
    else
        cJSON_AddItemToObject(object, name, must(value));
}

void put_text(cJSON *object, const char *name, const char *text)
{
    if (text)
        put(object, name, cJSON_CreateString(text));
}

void put_number(cJSON *object, const char *name, double number)
{
    put(object, name, cJSON_CreateNumber(number));
}

void put_bool(cJSON *object, const char *name, bool truth)
{
    put(object, name, cJSON_CreateBool(truth));
}

void put_picture(cJSON *object, const struct canvas *canvas)
{
    uint8_t bytes[sizeof canvas->rows];
    char *data = base64_encode(bytes, canvas_pack(canvas, bytes));

    put_text(object, "data", data);
    free(data);
}

cJSON *values_of(cJSON *object)
{
    cJSON *values = cJSON_GetObjectItemCaseSensitive(object, "values");

    return values ? values : must(cJSON_AddObjectToObject(object, "values"));
}

void request_add_removal(cJSON *request, const char *pattern)
{
    cJSON *list = cJSON_GetObjectItemCaseSensitive(request, "remove");

    cJSON_AddItemToArray(list ? list : must(cJSON_AddArrayToObject(request, "remove")),
                         must(cJSON_CreateString(pattern)));
}

cJSON *string_from_argument(const char *word)
{
    char *text = decode_string(word);
    cJSON *string = must(cJSON_CreateString(text));

    free(text);
    return string;
}

const char *get_text(const cJSON *object, const char *name)
{
    const cJSON *member = json_get(object, name);

    return cJSON_IsString(member) ? member->valuestring : "";
}

int get_int(const cJSON *object, const char *name)
{
    const cJSON *member = json_get(object, name);

    return cJSON_IsNumber(member) ? member->valueint : 0;
}

bool get_bool(const cJSON *object, const char *name)
{
    return cJSON_IsTrue(json_get(object, name));
}

bool get_picture(const cJSON *message, struct canvas *canvas)
{
    int width = get_int(message, "width"), height = get_int(message, "height");
    struct buffer bytes = {0};

    if (MIN(width, height) < 1 || width > LIMIT_WIDTH || height > LIMIT_HEIGHT)
        return false;
    canvas_init(canvas, width, height);

    bool ok = base64_decode(get_text(message, "data"), &bytes) &&
              bytes.length == canvas_packed_size(canvas);
    if (ok)
        canvas_unpack(canvas, (const uint8_t *)bytes.data);
    buffer_free(&bytes);
    return ok;
}
