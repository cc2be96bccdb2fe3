#include "daemon/config/products.h"

#include <stdlib.h>

#include "proto/base/alloc.h"
#include "proto/base/suggest.h"

enum { SUGGESTIONS_MOST = 6 };

static void suggest(const char *name, struct buffer *out)
{
    struct suggestion guess = {.typed = name};
    int count = 0;

    for (const struct product *product = products; product->name; product++) {
        suggestion_offer(&guess, product->name);
        if (*name && strcasestr(product->name, name) && count++ < SUGGESTIONS_MOST)
            buffer_add_listed(out, product->name);
    }
    if (!count && guess.best)
        buffer_add_text(out, guess.best);
}

const struct product *product_find(const char *name, struct why *why)
{
    struct buffer near = {0};

    for (const struct product *product = products; product->name; product++)
        if (strcasecmp(product->name, name) == 0)
            return product;
    suggest(name, &near);
    why_set(why, -1, "%s%s%soledd --products lists the names", near.length ? "did you mean " : "",
            buffer_text(&near), near.length ? "? " : "");
    buffer_free(&near);
    return NULL;
}

static int parse_product(const struct setting *setting UNUSED, char *text, void *value,
                         struct why *why)
{
    const struct product *product = product_find(text, why);

    if (!product && *text && !kind_is_off(text))
        return -1;
    free(*(char **)value);
    *(char **)value = xstrdup(product ? product->name : "");
    return 0;
}

static void print_product(const struct setting *setting UNUSED, const void *value,
                          struct buffer *out)
{
    buffer_add_text(out, **(char *const *)value ? *(char *const *)value : "none");
}

const struct kind kind_product = {parse_product, print_product, .is_string = true};
