/* Shorthand for writing requests and reading replies. */
#pragma once

#include "proto/canvas.h"
#include "proto/json.h"

/* For the caller to cJSON_Delete, or to hand to a function that does. */
cJSON *request_new(const char *command);

/* Appends an item to a draw request, which owns it. */
cJSON *request_add_item(cJSON *request, const char *type);
cJSON *request_add_box(cJSON *request, const char *type, struct box box);

/* Each replaces any member of that name. A NULL `text` changes nothing. */
void put(cJSON *object, const char *name, cJSON *value);
void put_text(cJSON *object, const char *name, const char *text);
void put_number(cJSON *object, const char *name, double number);
void put_bool(cJSON *object, const char *name, bool truth);

/* A string from a word of the command line, in whatever encoding. */
cJSON *string_from_argument(const char *word);

/* A member that is missing or of another type reads as "", 0 or false. */
const char *get_text(const cJSON *object, const char *name);
int get_int(const cJSON *object, const char *name);
bool get_bool(const cJSON *object, const char *name);
