/* What oledctl set reads from a pipe, in any character set: the daemon must accept every value that
 * is found, however the input is cut into pieces. */
#include <math.h>
#include <stdlib.h>

#include "client/pipe/pairs.h"
#include "daemon/values/values.h"
#include "proto/base/decode.h"
#include "proto/base/utf8.h"
#include "proto/protocol.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static bool is_utf8(const char *text)
{
    uint32_t code;

    for (int size; *text; text += size)
        if ((size = utf8_decode(text, 4, &code)) <= 0)
            return false;
    return true;
}

static bool is_acceptable(const cJSON *value)
{
    if (cJSON_IsString(value))
        return is_utf8(value->valuestring) && strlen(value->valuestring) <= LIMIT_VALUE_TEXT;
    return cJSON_IsNull(value) || (cJSON_IsNumber(value) && isfinite(value->valuedouble));
}

static void take(void *context UNUSED, const char *name, cJSON *value)
{
    if (!value_name_is_valid(name) || !is_utf8(name) || strlen(name) > LIMIT_NAME ||
        !is_acceptable(value))
        abort();
    cJSON_Delete(value);
}

static void take_pattern(void *context UNUSED, const char *pattern)
{
    if (!is_utf8(pattern) || strchr(pattern, '|') || value_name_matches("", pattern))
        abort();
}

static void warn(size_t line, const char *text)
{
    if (!line || !*text)
        abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const locales[] = {"C.UTF-8", "ru_RU.KOI8-R", "zh_CN.GB18030", "ja_JP.SJIS"};
    struct pairs pairs = {{take, take_pattern, .as_typed = size % 5 == 0},
                          size % 3 ? "" : "a{b.c}.",
                          size % 11 ? NULL : "line",
                          warn};
    struct decoder decoder = {0};
    struct buffer text = {0};
    size_t piece = 1 + size / (1 + size % 7);

    setenv("LC_ALL", locales[size % COUNT(locales)], true);
    for (size_t at = 0; at < size; at += piece) {
        decoder_feed(&decoder, data + at, MIN(piece, size - at), &text);
        pairs_feed(&pairs, buffer_text(&text), false);
        buffer_free(&text);
    }
    decoder_finish(&decoder, &text);
    pairs_feed(&pairs, buffer_text(&text), true);
    buffer_free(&text);
    return 0;
}
