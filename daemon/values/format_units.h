/* The ways in which a format can print a number. */
#pragma once

#include "daemon/base/why.h"
#include "proto/base/buffer.h"
#include "proto/base/number.h"

enum { NOT_GIVEN = -1 };

/* What follows the colon in {name:spec}. */
struct spec {
    char side; /* '<', '>' or 0. */
    bool plus, zeros, groups;
    int width, precision; /* The precision may be NOT_GIVEN. */
    const struct unit *unit;
    bool fahrenheit;
};

struct unit {
    const char *name;
    void (*print)(struct buffer *out, double number, const struct spec *spec);
    enum measure measure; /* With none, a text shows as it is even if it reads as a number. */
    double widest;        /* Of the usual numbers, the one that takes most room. */
};

/* The unit with the first `length` bytes of `name`, which may be none. NULL after setting `why`. */
const struct unit *unit_find(const char *name, size_t length, struct why *why);

/* Appends the number to an empty buffer, in all of the spec but its width. */
void spec_print(struct buffer *out, double number, const struct spec *spec);
