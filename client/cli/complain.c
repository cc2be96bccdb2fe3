#include "client/cli/complain.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "proto/base/alloc.h"
#include "proto/base/plain.h"

int fail(int status, const char *format, ...)
{
    struct buffer safe = {0};
    va_list arguments;
    char *message;

    va_start(arguments, format);
    int length = vasprintf(&message, format, arguments);
    va_end(arguments);
    plain_escape(&safe, must(length < 0 ? NULL : message));
    fprintf(stderr, "oledctl: %s\n", buffer_text(&safe));
    buffer_free(&safe);
    free(message);
    return status;
}
