#include "daemon/base/why.h"

#include <stdarg.h>
#include <stdio.h>

#include "proto/base/suggest.h"
#include "proto/base/utf8.h"

int why_set(struct why *why, int result, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(why->text, sizeof why->text, format, arguments);
    va_end(arguments);
    return result;
}

int why_prefix(struct why *why, int result, const char *format, ...)
{
    struct why what = *why, where;
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(where.text, sizeof where.text, format, arguments);
    va_end(arguments);
    return why_set(why, result, "%s: %s", where.text, what.text);
}

int why_unknown(struct why *why, const char *noun, const char *word, const char *const *known)
{
    struct suggestion guess = {.typed = word};
    struct buffer all = {0};

    for (; *known; known++) {
        suggestion_offer(&guess, *known);
        buffer_add_listed(&all, *known);
    }
    why_set(why, -1, "unknown %s \"%.*s\"%s%s%s: use one of %s", noun, (int)utf8_prefix(word, 60),
            word, guess.best ? " (did you mean " : "", guess.best ? guess.best : "",
            guess.best ? "?)" : "", buffer_text(&all));
    buffer_free(&all);
    return -1;
}
