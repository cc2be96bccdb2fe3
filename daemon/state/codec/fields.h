/* Reads a JSON object into a struct and writes it back, by a table of its fields. */
#pragma once

#include <stddef.h>

#include "daemon/state/codec/refusal.h"
#include "proto/json.h"

#define EVERY (~0u)

/* One table can serve several variants of an object, such as the types of item. */
struct field {
    const char *name; /* NULL ends the table, which has at most FIELDS_MOST rows. */
    const struct field_kind *kind;
    size_t offset;
    unsigned allowed, needed; /* A bit for each variant. */
    int least, most;
    const char *const *choices; /* Up to a NULL. */
};

enum { FIELDS_MOST = 48 };

struct field_kind {
    /* Returns 0 or -1. The earlier rows of the table have been read. */
    int (*read)(const struct field *field, const cJSON *json, void *object,
                struct refusal *refusal);
    /* Adds the value as JSON, or nothing if there is none. NULL if the field is never written. */
    void (*write)(const struct field *field, const void *object, struct buffer *out);
    size_t size; /* If not 0, the field is left out while that many bytes are as in the default. */
};

extern const struct field_kind field_whole, field_choice; /* Of an int. */
extern const struct field_kind field_whole_or_flag;       /* Of an int: true is 1. */
extern const struct field_kind field_flag;                /* Of a bool. */
extern const struct field_kind field_number;              /* Of a finite double. */
extern const struct field_kind field_seconds;             /* Of a usec_t, from `least` ms up. */
extern const struct field_kind field_string, field_name;  /* Of an allocated string. */
extern const struct field_kind field_name_or_whole;    /* The same: a number becomes its digits. */
extern const struct field_kind field_list, field_json; /* Of a borrowed cJSON pointer. */

static inline void *field_in(const struct field *field, const void *object)
{
    return (char *)object + field->offset;
}

/* Refuses unknown, repeated and missing fields. The caller frees what was read either way. */
int fields_read(const struct field *fields, int variant, const cJSON *json, void *object,
                struct refusal *refusal);

/* Reads only the table's first field, which tells the variant. */
int fields_read_variant(const struct field *fields, const cJSON *json, void *object,
                        struct refusal *refusal);

/* Adds an object that fields_read turns from `blank` into `object`. */
void fields_write(const struct field *fields, int variant, const void *object, const void *blank,
                  struct buffer *out);

/* For kinds that are built on these. */
bool is_whole(const cJSON *json, double least, double most);
bool is_finite(const cJSON *json);
int check_name(const char *name, const char *field, struct refusal *refusal);
int find_choice(const struct field *field, const cJSON *json, struct refusal *refusal);
