#include "daemon/render/prepare.h"

#include <stdlib.h>
#include <utf8proc.h>

#include "daemon/render/bidi.h"
#include "proto/base/alloc.h"
#include "proto/base/plain.h"
#include "proto/base/utf8.h"

/* Putting a run of marks in order takes quadratic time, and no script needs more. */
enum { MARKS_MOST = 8 };
enum { NON_JOINER = 0x200C, JOINER = 0x200D };

static bool is_ascii(const char *text)
{
    while (*text && !(*text & 0x80))
        text++;
    return !*text;
}

static void drop_invisible(struct buffer *out, const char *text, bool keep_joiners)
{
    for (int marks = 0; *text;) {
        uint32_t code = utf8_next(&text);
        const utf8proc_property_t *property = utf8proc_get_property(code);

        if (property->ignorable && !(keep_joiners && (code == NON_JOINER || code == JOINER)))
            continue;
        marks =
            property->category == UTF8PROC_CATEGORY_MN || property->combining_class ? marks + 1 : 0;
        if (marks <= MARKS_MOST)
            utf8_add(out, code);
    }
}

/* Frees the text. The joiner characters are not needed afterwards, so it drops them. */
static char *join_arabic(char *text)
{
    struct buffer joined = {0}, visible = {0};

    bidi_join(&joined, text);
    drop_invisible(&visible, buffer_text(&joined), false);
    buffer_free(&joined);
    free(text);
    return buffer_take(&visible);
}

char *text_prepare(const char *text)
{
    struct buffer clean = {0}, visible = {0};

    plain_clean(&clean, text);
    if (is_ascii(buffer_text(&clean)))
        return buffer_take(&clean);

    bool joins = bidi_is_needed(clean.data, clean.length);
    drop_invisible(&visible, clean.data, joins);
    char *composed = must(utf8proc_NFC((const utf8proc_uint8_t *)buffer_text(&visible)));
    buffer_free(&visible);
    buffer_free(&clean);
    return joins ? join_arabic(composed) : composed;
}
