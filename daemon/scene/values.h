/* Named numbers and strings, each with its recent history. A zeroed struct is empty. */
#pragma once

#include "daemon/render/gauge.h"
#include "proto/base/clock.h"

enum value_kind { VALUE_NULL, VALUE_NUMBER, VALUE_TEXT };

enum { HISTORY = LIMIT_SIDE };

struct value {
    char *name;
    enum value_kind kind;
    double number;
    char *text;
    usec_t expires;
    double *history; /* Oldest first. */
    size_t samples;
};

struct values {
    struct value **at; /* By name. */
    size_t count;
    usec_t first_expiry; /* No value expires before this. */
};

void values_clear(struct values *values);
struct value *values_find(const struct values *values, const char *name);

/* Finds it, or adds it as null. */
struct value *values_put(struct values *values, const char *name, usec_t expires);
void values_remove(struct values *values, const char *name);

/* Removes those whose time is up, and says whether there were any. */
bool values_expire(struct values *values, usec_t now);

void value_set_null(struct value *value);
void value_set_number(struct value *value, double number);
void value_set_text(struct value *value, const char *text);
void value_record(struct value *value, double sample);

/* Whether a value can have this name, and a format refer to it. */
bool value_name_is_valid(const char *name);
