/* Named numbers and strings, each with its recent history. A zeroed struct is empty. */
#pragma once

#include "proto/base/clock.h"
#include "proto/base/number.h"
#include "proto/protocol.h"
#include "proto/value_rules.h"

enum value_kind { VALUE_NULL, VALUE_NUMBER, VALUE_TEXT };

struct value {
    char *name;
    enum value_kind kind;
    double number; /* NAN for none. A text such as "12%" or "10 GB" has one too. */
    char *text;
    struct number read; /* The number and unit in the text. */
    bool kept;          /* It survives a reboot. */
    bool was_found;     /* values_find sets it, and whoever wants to know clears it. */
    usec_t expires;
    double *history; /* Oldest first. */
    usec_t *times;   /* When each sample came. They pair the samples of two values. */
    size_t samples;
    size_t bytes; /* These two are as of the last values_count. */
    bool has_long_history;
    bool is_leaving; /* Marked for values_sweep. */
};

struct values {
    struct value **at; /* Sorted by name. */
    size_t count;
    usec_t first_expiry;          /* No value expires before this. */
    size_t bytes, long_histories; /* The sums of what values_count saw. */
};

/* Counts every change to any value, except that one number replaces another. */
extern uint64_t values_revision;

void values_clear(struct values *values);
struct value *values_find(const struct values *values, const char *name);

/* The values whose names start with the first `length` bytes of `prefix`: from `first` up to `end`.
 */
struct value_range {
    struct value **first, **end;
};

struct value_range values_with_prefix(const struct values *values, const char *prefix,
                                      size_t length);

/* Finds it, or adds it as null. */
struct value *values_put(struct values *values, const char *name, usec_t expires);
void values_remove(struct values *values, const char *name);

/* Brings the table's sums up to date, after a value's text or history has changed. */
void values_count(struct values *values, struct value *value);

/* Removes all marked values in one pass, or only unmarks them. Returns how many kept ones went. */
size_t values_sweep(struct values *values, bool removes);

/* Removes those whose time is up, and says whether there were any. */
bool values_expire(struct values *values, usec_t now);

void value_set_null(struct value *value);
void value_set_number(struct value *value, double number);
void value_set_text(struct value *value, const char *text);

/* Adds a sample to the history, unless it is NAN. */
void value_record(struct value *value, double sample);

/* The same, but a history of up to SHORT_HISTORY samples does not grow past that. */
void value_record_short(struct value *value, double sample);

/* Replaces the history with samples that are older than any that value_record adds. */
void value_set_history(struct value *value, const double *samples, size_t count);

/* The value's number, converted if its unit is of that measure: "45 min" is 2700 as a time, and
 * otherwise 45. */
double value_as(const struct value *value, enum measure measure);

/* For a text that is no number: says so, with its name. The caller frees the result. */
char *value_why_no_number(const struct value *value);

/* Compares as numbers if both are numbers. Otherwise ignores letter case, and blanks around the
 * value. */
bool value_equals(const struct value *value, const char *wanted);
