/* Shorthand for writing requests and reading replies. */
#pragma once

#include "proto/canvas.h"
#include "proto/json.h"

enum { MAX_HEADING_BYTES = 1024 };

/* The caller deletes a request, or passes it to a function that does. */
cJSON *request_new(const char *command);
cJSON *request_new_subscription(const char *const *events, int count);

/* A draw request whose only item is a page with these lines. The daemon does the layout. */
cJSON *request_new_page(const char *lines);

/* Gives that page a value of its own, so that nothing in the text is read as a format. A text with
 * more than `max_bytes`, or with too many lines, is cut and ends with an ellipsis. */
void request_put_page_text(cJSON *request, const char *name, const char *text, size_t max_bytes);

/* Appends an item to a draw request, which owns it. */
cJSON *request_add_item(cJSON *request, const char *type);
cJSON *request_add_box(cJSON *request, const char *type, struct box box);
cJSON *request_first_item(const cJSON *request);

/* Each replaces any member of that name. A NULL `text` changes nothing. */
void put(cJSON *object, const char *name, cJSON *value);
void put_text(cJSON *object, const char *name, const char *text);
void put_number(cJSON *object, const char *name, double number);
void put_bool(cJSON *object, const char *name, bool truth);
void put_picture(cJSON *object, const struct canvas *canvas); /* The member is "data". */

/* The member "values" of a request or a page. It is added if it is missing. */
cJSON *values_of(cJSON *object);

/* Adds a pattern to the member "remove" of a set request. */
void request_add_removal(cJSON *request, const char *pattern);

/* A JSON string from a command-line argument in any encoding. */
cJSON *string_from_argument(const char *word);

/* A member that is missing or of another type reads as "", 0 or false. */
const char *get_text(const cJSON *object, const char *name);
int get_int(const cJSON *object, const char *name);
bool get_bool(const cJSON *object, const char *name);

/* Reads a screenshot or a frame event. False if the message is neither. */
bool get_picture(const cJSON *message, struct canvas *canvas);
