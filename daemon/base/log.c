#include "daemon/base/log.h"

#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "proto/base/plain.h"

const char *log_name = "oledd";
_Atomic unsigned log_warning_count;

/* A child process inherits JOURNAL_STREAM even if its output goes elsewhere, so compare the two. */
static bool stderr_is_journal(void)
{
    const char *stream = getenv("JOURNAL_STREAM");
    struct stat st;
    char own[48];

    if (!stream || fstat(STDERR_FILENO, &st) < 0)
        return false;
    snprintf(own, sizeof own, "%ju:%ju", (uintmax_t)st.st_dev, (uintmax_t)st.st_ino);
    return streq(stream, own);
}

void log_at(int level, const char *format, ...)
{
    struct buffer line = {0};
    va_list arguments;
    char message[2048];

    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);

    log_warning_count += level == LOG_WARNING;
    if (stderr_is_journal())
        buffer_printf(&line, "<%d>", level);
    else
        buffer_printf(&line, "%s: %s", log_name, level == LOG_WARNING ? "warning: " : "");
    plain_escape(&line, message);
    buffer_add_text(&line, "\n");
    fputs(line.data, stderr);
    buffer_free(&line);
}
