#include "daemon/metrics/system/language.h"

#include <ctype.h>
#include <stdlib.h>
#include <strings.h>
#include <wchar.h>

#include "proto/base/alloc.h"
#include "proto/base/utf8.h"

/* Languages whose main country has a different code, unlike de_DE or fr_FR. */
static const char main_locales[][6] = {
    "ar_SA", "be_BY", "ca_ES", "cs_CZ", "da_DK", "el_GR", "en_US", "et_EE", "fa_IR", "he_IL",
    "hi_IN", "ja_JP", "ko_KR", "nb_NO", "sl_SI", "sr_RS", "sv_SE", "uk_UA", "vi_VN", "zh_CN",
};

static const char *main_country_of(const char *language)
{
    for (size_t i = 0; i < COUNT(main_locales); i++)
        if (strncasecmp(main_locales[i], language, 2) == 0)
            return main_locales[i] + 3;
    return language;
}

/* The name in the form de_DE, without a character set or a variant. */
static char *proper_name(const char *name)
{
    int length = (int)strcspn(name, "_-.@");
    const char *country =
        name[length] == '_' || name[length] == '-' ? name + length + 1 : main_country_of(name);
    char *proper = xasprintf("%.*s_%.*s", length, name, (int)strcspn(country, ".@"), country);

    for (int i = 0; proper[i]; i++)
        proper[i] = (char)(i < length ? tolower : toupper)((unsigned char)proper[i]);
    return proper;
}

static locale_t open_exactly(const char *name)
{
    return strchr(name, '/') ? (locale_t)0 : newlocale(LC_TIME_MASK, name, (locale_t)0);
}

locale_t language_open(const char *name)
{
    static const char *const charsets[] = {".UTF-8", ""};
    locale_t language = open_exactly(strcasecmp(name, "system") ? name : "");
    char *proper = proper_name(name);

    for (size_t i = 0; !language && i < COUNT(charsets); i++) {
        char *full = xasprintf("%s%s%s", proper, charsets[i], strchrnul(name, '@'));

        language = open_exactly(full);
        free(full);
    }
    free(proper);
    return language;
}

void language_close(locale_t language)
{
    if (language)
        freelocale(language);
}

enum { WORD_SIZE = 64 };

/* Wide characters are Unicode in every locale. */
static void format(wchar_t word[WORD_SIZE], const wchar_t *form, const struct tm *time)
{
    if (!wcsftime(word, WORD_SIZE, form, time))
        *word = L'\0';
}

/* Chinese, Japanese and Korean number their months, and put the month before the day. */
static const wchar_t *day_form(const wchar_t *usual, const struct tm *time)
{
    wchar_t month[WORD_SIZE];

    format(month, L"%b", time);
    return wcschr(month, L'月') ? L"%-m月%-d日" : wcschr(month, L'월') ? L"%-m월 %-d일" : usual;
}

char *language_word(locale_t language, enum wording wording, const struct tm *time)
{
    static const wchar_t *const forms[WORDINGS] = {L"%F", L"%-d %b", L"%-d %B",
                                                   L"%a", L"%A",     L"%p"};
    bool is_day = wording == WORDING_DAY || wording == WORDING_DAY_LONG;
    locale_t before = uselocale(language);
    struct buffer text = {0};
    wchar_t word[WORD_SIZE];

    format(word, is_day ? day_form(forms[wording], time) : forms[wording], time);
    uselocale(before);
    for (const wchar_t *code = word; *code; code++)
        utf8_add(&text, *code);
    /* A language that uses the 24-hour clock has no words for AM and PM. */
    if (wording == WORDING_HALF && !text.length)
        buffer_add_text(&text, time->tm_hour < 12 ? "AM" : "PM");
    return buffer_take(&text);
}
