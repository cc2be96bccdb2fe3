#include "daemon/base/why.h"

#include <stdarg.h>
#include <stdio.h>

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
