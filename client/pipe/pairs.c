#include "client/pipe/pairs.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "client/pipe/pair_line.h"
#include "proto/base/alloc.h"
#include "proto/base/plain.h"
#include "proto/base/utf8.h"
#include "proto/protocol.h"

#define BLANKS " \t"
#define LINE_ENDS "\r\n"
#define RECORD_SEPARATOR "\x1e"

void pairs_warn(struct pairs *pairs, enum pairs_warning kind, const char *format, ...)
{
    char text[512];
    va_list arguments;

    if (pairs->warned & BIT(kind))
        return;
    pairs->warned |= BIT(kind);
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    pairs->warn(pairs->lines + 1, text);
}

static size_t count_lines(const char *at, const char *end)
{
    size_t count = 0;

    for (; at < end; at++)
        count += *at == '\n';
    return count;
}

/* "a.b" is the member of that name, or else b in a. Changes `path`. */
static const char *find_field(const cJSON *json, char *path)
{
    while (path && !json_get(json, path))
        json = json_get(json, strsep(&path, "."));
    json = path ? json_get(json, path) : NULL;
    return json && json->valuestring && *json->valuestring ? json->valuestring : NULL;
}

/* Appends the prefix for an object, or for a line if that is NULL. False if a field is missing. */
static bool add_prefix(struct pairs *pairs, const cJSON *object, struct buffer *name)
{
    char *copy = xstrdup(pairs->prefix), *rest = copy;
    const char *field = "";

    while (rest && field) {
        buffer_add_text(name, strsep(&rest, "{"));
        field = rest ? find_field(object, strsep(&rest, "}")) : "";
        value_name_append(name, field ? field : "", UTF8_REPLACEMENT);
    }
    if (!field)
        pairs_warn(pairs, WARN_FIELD, "skipped, as it is not JSON with the field for --prefix %s",
                   pairs->prefix);
    free(copy);
    return field;
}

/* A value in quotes, as in a shell script, is always a string. */
static cJSON *read_quoted_value(char *text, bool as_typed)
{
    if (!*text || !strchr("\"'", *text) || strchr(text + 1, *text) != strchr(text, '\0') - 1)
        return flatten_read_text(text, as_typed);
    text[strlen(text) - 1] = '\0';
    return must(cJSON_CreateString(text + 1));
}

static void note_heading(struct pairs *pairs, const char *line)
{
    bool has_colon = line[strlen(line) - 1] == ':';

    if (!has_colon && strpbrk(line, " =:"))
        return;
    pairs->headings[1] = 0;
    for (pairs->headings[has_colon] = 0; *line; line++)
        pairs->headings[has_colon] = 31 * pairs->headings[has_colon] + (unsigned char)*line;
}

static void read_pair(struct pairs *pairs, char *line)
{
    struct buffer bare = {0}, name = {0};
    bool as_typed = pairs->out.as_typed;
    bool has_infinity = strstr(line, "+Inf") || strstr(line, "-Inf");
    char *value = line;

    if (pairs->whole_line) {
        buffer_add_text(&bare, pairs->whole_line);
    } else {
        note_heading(pairs, line);
        value = pair_line_read(line, &bare);
    }
    if (value && !*value && has_infinity)
        pairs_warn(pairs, WARN_INFINITE, "%s is not a finite number, so it has no value",
                   bare.data);
    if (value && add_prefix(pairs, NULL, &name)) {
        buffer_add_text(&name, bare.data);
        flatten_give(&pairs->out, name.data,
                     pairs->whole_line ? flatten_read_text(value, as_typed)
                                       : read_quoted_value(value, as_typed));
    }
    buffer_free(&bare);
    buffer_free(&name);
}

static void read_line(struct pairs *pairs, const char *line)
{
    struct buffer clean = {0};

    plain_clean(&clean, line);
    pairs->object = 0;
    if (clean.length && *pair_line_trim(clean.data))
        read_pair(pairs, pair_line_trim(clean.data));
    buffer_free(&clean);
}

static void read_object(struct pairs *pairs, const char *topic, const cJSON *json)
{
    struct buffer prefix = {0};

    if (add_prefix(pairs, json, &prefix)) {
        value_name_append(&prefix, topic, UTF8_REPLACEMENT);
        buffer_add_text(&prefix, *topic ? "." : "");
        flatten_json(&pairs->out, buffer_text(&prefix), json);
    }
    buffer_free(&prefix);
}

/* A prefix with a field names each object of a list. */
static void read_json(struct pairs *pairs, const char *topic, const cJSON *json)
{
    pairs->object = ++pairs->objects;
    if (cJSON_IsArray(json) && strchr(pairs->prefix, '{'))
        for (const cJSON *object = json->child; object; object = object->next)
            read_object(pairs, topic, object);
    else
        read_object(pairs, topic, json);
}

static void warn_of_mistake(struct pairs *pairs, const char *at, const struct json_scan *scan)
{
    const char *end = at + scan->end, *problem = *end ? scan->problem : "it ends too early";

    if (*at == '[' && !strchr("{\"", at[1 + strspn(at + 1, BLANKS LINE_ENDS)])) /* [INFO] */
        return;
    while (strchr(LINE_ENDS, end[-1])) /* It was cut off, and the next line is not to blame. */
        end--;
    pairs->lines += count_lines(at, end);
    pairs_warn(pairs, WARN_JSON, "skipped JSON that cannot be read: %s", problem);
    pairs->lines -= count_lines(at, end);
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

/* The take_ functions return where to continue, or NULL to wait for more input. An object counts as
 * soon as it closes: curl puts no line end after it. */
static const char *take_json(struct pairs *pairs, const char *topic, const char *at,
                             const char *end, bool last)
{
    struct json_scan scan;
    cJSON *json = json_parse_printed(at, end - at, &scan);

    if (!json && !last && !strpbrk(at + scan.end, LINE_ENDS))
        return NULL;
    if (!json) {
        warn_of_mistake(pairs, at, &scan);
        return skip_broken(pairs, at, at + scan.end);
    }
    /* Not the "[42]" of a log. */
    if (*topic || cJSON_IsObject(json) || !json->child || cJSON_IsObject(json->child))
        read_json(pairs, topic, json);
    cJSON_Delete(json);
    return at + scan.end;
}

static const char *take_line(struct pairs *pairs, const char *at, const char *end, bool last)
{
    size_t length = strcspn(at, LINE_ENDS);

    if (!at[length] && !last)
        return NULL;

    bool is_wanted = !pairs->in_long_line && !pairs->in_broken_json;
    char *line = xstrndup(at, length);
    const char *json = is_wanted && !pairs->whole_line ? pair_line_find_json(line) : NULL;
    const char *next = at + length + (at[length] != '\0');

    if (json) {
        line[json - line - 1] = '\0';
        next = take_json(pairs, pair_line_trim(line), at + (json - line), end, last);
    } else if (is_wanted) {
        read_line(pairs, line);
    }
    pairs->in_long_line = false;
    free(line);
    return next;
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
    if (pairs->in_long_line || pairs->in_broken_json || pairs->whole_line)
        return take_line(pairs, at, end, last);
    if (*start == '{' || *start == '[')
        return take_json(pairs, "", start, end, last);
    return take_line(pairs, start, end, last);
}

static void warn_of_limits(struct pairs *pairs)
{
    if (pairs->out.skipped_name)
        pairs_warn(pairs, WARN_NAME, "skipped a name that is longer than the limit of %d bytes",
                   LIMIT_NAME);
    if (pairs->out.cut_text)
        pairs_warn(pairs, WARN_TEXT, "cut a text at the limit of %d bytes", LIMIT_VALUE_TEXT);
}

void pairs_feed(struct pairs *pairs, const char *text, bool last)
{
    buffer_add_text(&pairs->held, text);

    const char *start = buffer_text(&pairs->held), *end = start + pairs->held.length, *at = start;
    for (const char *next; at < end && (next = take_next(pairs, at, end, last)); at = next) {
        warn_of_limits(pairs);
        pairs->lines += count_lines(at, next);
    }
    if (end - at > LIMIT_LINE) {
        pairs_warn(pairs, WARN_SIZE,
                   "skipped an object or a line that is larger than the limit of 1 MiB; select "
                   "a part of it, for example with jq");
        pairs->in_long_line = pairs->in_broken_json = true;
        pairs->lines += count_lines(at, end);
        at = end;
    }
    buffer_drop_front(&pairs->held, at - start);
    if (last)
        buffer_free(&pairs->held);
}
