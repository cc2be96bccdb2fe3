/* HATs, cases and modules by name. They are made from conf/products, and docs/products.md has the
 * format. */
#pragma once

#include "daemon/config/kinds.h"

/* The program that comes with a product and draws on its panel. */
struct vendor_program {
    const char *words;    /* With spaces between. Its command, folder or unit has one of them. */
    const char *advice;   /* How to make it give up the panel, without stopping a fan. */
    const char *commands; /* For that, one on each line. May be empty. */
    bool runs_fan;
};

extern const struct vendor_program vendor_programs[]; /* Ends with a zeroed entry. */

/* A fact that a product lacks is an empty string. */
struct product {
    const char *name, *title;
    const char *signs; /* PROPERTY=PATTERN words, which all match its device tree. */
    const char *note;
    const char *settings;                 /* As in a configuration file. */
    const struct vendor_program *program; /* Or NULL. */
};

extern const struct product products[]; /* Sorted by name. Ends with a zeroed entry. */

/* For an allocated string that is a product's name, or empty. */
extern const struct kind kind_product;

/* In any letter case. If there is none it returns NULL, and says what may have been meant. */
const struct product *product_find(const char *name, struct why *why);
