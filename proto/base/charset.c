#include "proto/base/charset.h"

#include <errno.h>
#include <iconv.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

#include "proto/base/alloc.h"

enum { NAME_SIZE = 32, LONGEST_CHARACTER = 4 };

struct charset {
    iconv_t converter;
};

/* The character set that glibc uses for a locale that names none, such as pl_PL. The first match
 * counts. */
static const struct {
    const char *start, *name;
} default_charsets[] = {
    {"be_", "CP1251"},      {"bg_", "CP1251"},       {"bs_", "ISO-8859-2"}, {"cs_", "ISO-8859-2"},
    {"el_", "ISO-8859-7"},  {"he_", "ISO-8859-8"},   {"hr_", "ISO-8859-2"}, {"hu_", "ISO-8859-2"},
    {"lt_", "ISO-8859-13"}, {"lv_", "ISO-8859-13"},  {"pl_", "ISO-8859-2"}, {"ro_", "ISO-8859-2"},
    {"ru_UA", "KOI8-U"},    {"ru_", "ISO-8859-5"},   {"sk_", "ISO-8859-2"}, {"sl_", "ISO-8859-2"},
    {"th_", "TIS-620"},     {"tr_", "ISO-8859-9"},   {"uk_", "KOI8-U"},     {"zh_CN", "GBK"},
    {"zh_TW", "BIG5"},      {"zh_HK", "BIG5-HKSCS"}, {"ja_", "EUC-JP"},     {"ko_", "EUC-KR"},
    {"ar_", "ISO-8859-6"},
};

/* Names that iconv does not know, and character sets whose files usually use Microsoft's
 * extension. */
static const struct {
    const char *given, *name;
} aliases[] = {
    {"Latin-2", "ISO-8859-2"}, {"Latin-5", "ISO-8859-9"}, {"1250", "CP1250"},
    {"1251", "CP1251"},        {"GB2312", "GBK"},         {"SJIS", "CP932"},
    {"Shift_JIS", "CP932"},    {"Shift-JIS", "CP932"},
};

static const char *locale_name(void)
{
    static const char *const variables[] = {"LC_ALL", "LC_CTYPE", "LANG"};

    for (size_t i = 0; i < COUNT(variables); i++) {
        const char *value = getenv(variables[i]);

        if (value && *value)
            return value;
    }
    return "";
}

static const char *default_charset_of(const char *locale)
{
    for (size_t i = 0; i < COUNT(default_charsets); i++)
        if (starts_with(locale, default_charsets[i].start))
            return default_charsets[i].name;
    return strstr(locale, "@euro") ? "ISO-8859-15" : "";
}

/* A locale is language_TERRITORY.charset@modifier. */
static bool find_name(char name[NAME_SIZE])
{
    const char *locale = locale_name(), *point = strchr(locale, '.');
    const char *start = point ? point + 1 : default_charset_of(locale);

    snprintf(name, NAME_SIZE, "%.*s", (int)strcspn(start, "@/"), start);
    for (size_t i = 0; i < COUNT(aliases); i++)
        if (strcasecmp(name, aliases[i].given) == 0)
            snprintf(name, NAME_SIZE, "%s", aliases[i].name);
    return *name && strncasecmp(name, "UTF", 3) != 0;
}

bool charset_is_named(void)
{
    char name[NAME_SIZE];

    return find_name(name);
}

struct charset *charset_open(void)
{
    char name[NAME_SIZE];

    if (!find_name(name))
        return NULL;

    iconv_t converter = iconv_open("UTF-8", name);
    if ((intptr_t)converter == -1)
        return NULL;

    struct charset *charset = xcalloc(1, sizeof *charset);
    charset->converter = converter;
    return charset;
}

void charset_close(struct charset *charset)
{
    if (charset)
        iconv_close(charset->converter);
    free(charset);
}

/* Returns an errno. */
static int convert(struct charset *charset, const char *bytes, size_t length, struct buffer *out)
{
    char made[32], *from = (char *)bytes, *to = made;
    size_t room = sizeof made;

    if (iconv(charset->converter, &from, &length, &to, &room) == (size_t)-1)
        return errno;
    iconv(charset->converter, NULL, NULL, &to, &room); /* Some sets wait for an accent to follow. */

    /* Nobody uses the control characters of ISO 8859: such a byte is a quotation mark from
     * Windows. */
    if (to == made || (made[0] == '\xC2' && (uint8_t)made[1] < 0xA0))
        return EILSEQ;
    buffer_add(out, made, to - made);
    return 0;
}

int charset_decode(struct charset *charset, const char *bytes, size_t length, struct buffer *out)
{
    for (size_t size = 1; size <= LONGEST_CHARACTER; size++) {
        if (size > length)
            return -1;

        int error = convert(charset, bytes, size, out);
        if (error != EINVAL)
            return error ? 0 : size;
    }
    return 0;
}
