/* Text with {name:spec|fallback} in it. oledd-protocol(7) has the grammar. */
#pragma once

#include "daemon/base/why.h"
#include "daemon/scene/values.h"
#include "proto/base/buffer.h"

/* Where names are looked up. */
struct facts {
    struct values clients; /* These come first. */
    struct values files;   /* Then these, which daemon/sources keeps. */
    struct values metrics;
    bool fahrenheit;
};

/* NULL if it is missing or null. */
const struct value *facts_find(const struct facts *facts, const char *name);

/* 0, or -1 with the mistake. */
int format_check(const char *format, struct why *why);

/* For a format that passed the check. */
void format_expand(const char *format, const struct facts *facts, struct buffer *out);

typedef void name_fn(void *context, const char *name);

/* Calls back with each name that it uses. */
void format_visit_names(const char *format, name_fn *visit, void *context);
