#include "daemon/metrics/name_set.h"

#include <stdlib.h>

#include "daemon/metrics/sysfile.h"
#include "proto/base/alloc.h"
#include "proto/base/plain.h"
#include "proto/base/utf8.h"

void roster_spell(struct buffer *name, const char *text)
{
    while (*text) {
        uint32_t code = utf8_next(&text);
        bool barred = plain_is_control(code) || code == UTF8_REPLACEMENT ||
                      (code < 0x80 && strchr(" {}:|", (int)code));

        utf8_add(name, barred ? '_' : code);
    }
}

void roster_add(struct roster *roster, const char *name)
{
    buffer_printf(&roster->names, " %s ", name);
}

bool roster_has(const struct roster *roster, const char *name)
{
    char *word = xasprintf(" %s ", name);
    bool found = strstr(buffer_text(&roster->names), word) != NULL;

    free(word);
    return found;
}

void roster_replace(struct reader *reader, struct roster *roster, struct roster *next)
{
    bool is_same = streq(buffer_text(&roster->names), buffer_text(&next->names));
    char *names = buffer_take(&roster->names), *rest = names;

    for (const char *name; !is_same && *(name = scan_word(&rest));)
        if (!roster_has(next, name))
            publish_gone(reader, name);
    free(names);
    *roster = *next;
    *next = (struct roster){0};
}

void roster_free(struct roster *roster)
{
    buffer_free(&roster->names);
}
