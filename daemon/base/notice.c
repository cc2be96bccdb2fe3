#include "daemon/base/notice.h"

#include <stdarg.h>
#include <stdio.h>

#include "daemon/base/log.h"
#include "proto/base/alloc.h"
#include "proto/base/utf8.h"

enum { NOTICES_MOST = 256, TEXT_MOST = 640 };

static struct notice {
    char *topic, *text;
} notices[NOTICES_MOST];
static size_t count;

static struct notice *find(const char *topic)
{
    for (size_t i = 0; i < count; i++)
        if (streq(notices[i].topic, topic))
            return &notices[i];
    return NULL;
}

static void drop(struct notice *notice)
{
    free(notice->topic);
    free(notice->text);
    memmove(notice, notice + 1, (notices + --count - notice) * sizeof *notice);
}

void notice_set(const char *topic, const char *format, ...)
{
    struct notice *known = find(topic);
    char text[TEXT_MOST + 8];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    text[utf8_prefix(text, TEXT_MOST)] = '\0';
    if (known && streq(known->text, text))
        return;
    if (known || count == NOTICES_MOST)
        drop(known ? known : notices);
    notices[count++] = (struct notice){xstrdup(topic), xstrdup(text)};
    log_warning("%s", text);
}

void notice_clear(const char *topic)
{
    struct notice *known = find(topic);

    if (known)
        drop(known);
}

void notice_clear_all(const char *prefix)
{
    for (size_t i = count; i-- > 0;)
        if (starts_with(notices[i].topic, prefix))
            drop(&notices[i]);
}

const char *notice_at(size_t index)
{
    return index < count ? notices[index].text : NULL;
}
