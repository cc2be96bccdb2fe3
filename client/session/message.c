#include "client/session/message.h"

#include <stdlib.h>

#include "proto/base/alloc.h"
#include "proto/base/decode.h"

cJSON *request_new(const char *command)
{
    cJSON *request = must(cJSON_CreateObject());

    put_text(request, "cmd", command);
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
