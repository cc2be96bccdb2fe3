#include "client/pipe/pairs.h"

#include <stdlib.h>

#include "proto/base/alloc.h"
#include "proto/base/plain.h"
#include "proto/base/utf8.h"
#include "proto/protocol.h"

#define BLANKS " \t"
#define LINE_ENDS "\r\n"
#define RECORD_SEPARATOR "\x1e"

static char *trim(char *text)
{
    char *end = strchr(text, '\0');

    while (end > text && end[-1] == ' ')
        *--end = '\0';
    return text + strspn(text, " ");
}

/* One word, which prose, comments, times and the lines of broken JSON are not. */
static bool is_name(const char *name, char separator)
{
    if (separator == ':' && !name[strspn(name, "0123456789-/.TZ")])
        return false;
    return !strchr("#;[-", *name) && !strpbrk(name, NOT_IN_NAMES "\"'<>");
}

/* A value in quotes, as in a shell script, is always a string. */
static cJSON *read_quoted_value(char *text, bool as_typed)
{
    if (!*text || !strchr("\"'", *text) || strchr(text + 1, *text) != strchr(text, '\0') - 1)
        return flatten_read_text(text, as_typed);
    text[strlen(text) - 1] = '\0';
    return must(cJSON_CreateString(text + 1));
}

static void read_pair(struct pairs *pairs, char *line)
{
    char *middle = line + strcspn(line, "=:"), separator = *middle;

    if (!separator || starts_with(middle, "://"))
        return;
    *middle = '\0';
    if (is_name(trim(line), separator))
        flatten_give(&pairs->out, trim(line),
                     read_quoted_value(trim(middle + 1), pairs->out.as_typed));
}

static void read_line(struct pairs *pairs, const char *text, size_t length)
{
    char *line = xstrndup(text, length);
    struct buffer clean = {0};

    plain_clean(&clean, line);
    if (clean.length)
        read_pair(pairs, clean.data);
    buffer_free(&clean);
    free(line);
}

/* The take_ functions return where to continue, or NULL to wait for more input. */
static const char *take_line(struct pairs *pairs, const char *at, bool last)
{
    const char *end = at + strcspn(at, LINE_ENDS);

    if (!*end && !last)
        return NULL;
    if (!pairs->in_long_line && !pairs->in_broken_json)
        read_line(pairs, at, end - at);
    pairs->in_long_line = false;
    return end + (*end != '\0');
}

/* Continues at the line with the mistake. That line may be valid by itself, if a program was
 * stopped in the middle of an object. */
static const char *skip_broken(struct pairs *pairs, const char *at, const char *mistake)
{
    const char *line = mistake;

    while (line > at && !strchr(LINE_ENDS, line[-1]))
        line--;
    pairs->in_broken_json = line > at;
    return line > at ? line : mistake + strcspn(mistake, LINE_ENDS);
}

/* An object counts as soon as it closes: curl puts no line end after it. */
static const char *take_json(struct pairs *pairs, const char *at, const char *end, bool last)
{
    struct json_scan scan;
    cJSON *json = json_parse_printed(at, end - at, &scan);

    if (!json && !last && !strpbrk(at + scan.end, LINE_ENDS))
        return NULL;
    if (!json) {
        pairs->problem = at[scan.end] ? scan.problem : "it ends too early";
        return skip_broken(pairs, at, at + scan.end);
    }
    if (cJSON_IsObject(json) || cJSON_IsObject(json->child)) /* Not the "[42]" of a log. */
        flatten_json(&pairs->out, "", json);
    cJSON_Delete(json);
    return at + scan.end;
}

/* docker stats clears the terminal before each object, jq --seq puts RS there, and a file that is
 * read again and again may have a byte order mark. */
static const char *skip_invisible(const char *at)
{
    for (const char *before = NULL; at != before;) {
        before = at;
        at = plain_skip_escape(at + strspn(at, BLANKS RECORD_SEPARATOR));
        at += starts_with(at, UTF8_BYTE_ORDER_MARK) ? strlen(UTF8_BYTE_ORDER_MARK) : 0;
    }
    return at;
}

/* Indented lines after broken JSON belong to it, and are skipped too. */
static const char *take_next(struct pairs *pairs, const char *at, const char *end, bool last)
{
    const char *start = skip_invisible(at);

    if (!pairs->in_long_line && !strchr(BLANKS LINE_ENDS, *at))
        pairs->in_broken_json = false;
    if (!pairs->in_long_line && !pairs->in_broken_json && (*start == '{' || *start == '['))
        return take_json(pairs, start, end, last);
    return take_line(pairs, at, last);
}

void pairs_feed(struct pairs *pairs, const char *text, bool last)
{
    buffer_add_text(&pairs->held, text);

    const char *start = buffer_text(&pairs->held), *end = start + pairs->held.length, *at = start;
    for (const char *next; at < end && (next = take_next(pairs, at, end, last));)
        at = next;
    if (end - at > LIMIT_LINE) {
        pairs->problem = "it is larger than the limit of 1 MiB";
        pairs->in_long_line = pairs->in_broken_json = true;
        at = end;
    }
    buffer_drop_front(&pairs->held, at - start);
    if (last)
        buffer_free(&pairs->held);
}
