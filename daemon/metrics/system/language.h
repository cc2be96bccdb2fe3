/* The names of days and months, from the C library's locales. The process's locale stays "C". */
#pragma once

#include <locale.h>
#include <time.h>

enum wording {
    WORDING_DATE,         /* 2026-12-21 */
    WORDING_DAY,          /* 21 Dec */
    WORDING_DAY_LONG,     /* 21 December */
    WORDING_WEEKDAY,      /* Mon */
    WORDING_WEEKDAY_LONG, /* Monday */
    WORDING_HALF,         /* PM */
    WORDINGS
};

/* Takes a locale's name as people write it, such as de_DE.UTF-8, de-de or de, or "system" for the
 * environment's. Null if it is not installed. */
locale_t language_open(const char *name);

/* These two take null for English. */
void language_close(locale_t language);

/* In UTF-8, whatever the locale's character set, for the caller to free. */
char *language_word(locale_t language, enum wording wording, const struct tm *time);
