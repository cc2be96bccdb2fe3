#include "client/pipe/pair_line.h"

#include <ctype.h>
#include <stdlib.h>
#include <strings.h>

#include "proto/base/alloc.h"
#include "proto/base/utf8.h"
#include "proto/value_rules.h"

#define DIGITS "0123456789"
#define LOWER "abcdefghijklmnopqrstuvwxyz"
#define UPPER "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
#define METRIC_NAME LOWER UPPER DIGITS "_:"
#define COMMENT_MARKS "#;[-"
#define QUOTING_MARKS "\"'<>"

enum { NAME_WORDS_MOST = 5, VALUE_WORDS_MOST = 3, TIMESTAMP_DIGITS = 10 };

/* Words that sentences have, and names do not. */
static const char prose_words[] =
    "an the is are was were be has have will can cannot could not that this it you we if where "
    "please see try unable and/or either/or i/o n/a w/o tcp/ip input/output read/write yes/no ";

/* One of these may be in the name of a number, as in "Time to empty: 20". */
static const char doubtful_words[] = "to for from with at run use set note failed error warning ";

char *pair_line_trim(char *text)
{
    char *end = strchr(text, '\0');

    while (end > text && end[-1] == ' ')
        *--end = '\0';
    return text + strspn(text, " ");
}

static const char *next_word(const char *text)
{
    text += strcspn(text, " ");
    return text + strspn(text, " ");
}

static int count_words(const char *text)
{
    int count = 0;

    for (; *text; text = next_word(text))
        count++;
    return count;
}

/* Whether the first word of `text` is in the list, in any letter case. */
static bool is_among(const char *text, const char *list)
{
    size_t length = strcspn(text, " ");

    for (const char *word = list; *word; word = next_word(word))
        if (strncasecmp(word, text, length) == 0 && word[length] == ' ')
            return true;
    return false;
}

/* Comments and the lines of broken JSON have no name. */
static bool may_be_name(const char *name)
{
    return !strchr(COMMENT_MARKS, *name) && !strpbrk(name, "{}|" QUOTING_MARKS);
}

/* For a name of several words. Its value must be short, in quotes, or in a column. */
static bool is_sentence(const char *name, const char *separator)
{
    const char *value = separator + 1 + strspn(separator + 1, " ");
    bool is_in_column = value > separator + 2 || starts_with(separator - 2, "  ");
    int doubts = 0;

    for (const char *word = name; *word; word = next_word(word))
        doubts += 2 * is_among(word, prose_words) + is_among(word, doubtful_words);
    if (doubts > (is_in_column || isdigit((unsigned char)*value)))
        return true;
    if (count_words(name) > NAME_WORDS_MOST || strchr(DIGITS "*+", *name) ||
        strpbrk(name, ",;!?") || strstr(name, ". ") || (*separator == ':' && separator[1] != ' '))
        return true;
    return !is_in_column && *value != '"' && count_words(value) > VALUE_WORDS_MOST;
}

static char *read_assignment(char *line, struct buffer *name)
{
    static const char *const keywords[] = {"export ", "declare -x "};

    for (size_t i = 0; i < COUNT(keywords); i++)
        if (starts_with(line, keywords[i]) && !strchr("=:", *next_word(line)))
            line += strlen(keywords[i]);

    char *separator = line + strcspn(line, "=:"), *copy = xstrndup(line, separator - line);
    const char *words = pair_line_trim(copy);
    bool is_time = *separator == ':' && !words[strspn(words, DIGITS "-/.TZ")];
    bool is_pair = *separator && !starts_with(separator, "://") && !is_time && may_be_name(words) &&
                   (!strchr(words, ' ') || !is_sentence(words, separator));

    if (is_pair)
        value_name_append(name, words, UTF8_REPLACEMENT);
    free(copy);
    return is_pair ? pair_line_trim(separator + 1) : NULL;
}

/* Whether the first word is a name that only a space follows. A colon may be in it, but only as in
 * ble/A4:C1:38/temp. */
static bool starts_with_topic(const char *line)
{
    size_t length = strcspn(line, " ");
    char *word = xstrndup(line, length);
    const char *colon = strchr(word, ':');
    bool is_topic = may_be_name(word) && !strchr(word, '=') &&
                    word[strspn(word, DIGITS "-+/.:,%")] && !is_among(word, prose_words) &&
                    !is_among(word, doubtful_words) && !strchr("=:", *next_word(line));

    if (colon)
        is_topic &= strcspn(word, "/") < (size_t)(colon - word) && strpbrk(colon + 1, ":/") &&
                    word[length - 1] != ':';
    free(word);
    return is_topic;
}

static bool has_levels(const char *line)
{
    return line[strcspn(line, "/ ")] == '/';
}

const char *pair_line_find_json(const char *line)
{
    const char *json = line + strcspn(line, "{["), *second = next_word(line);

    if (!*json || json == line || json[-1] != ' ' || !starts_with_topic(line))
        return NULL;
    if (json != second && (!has_levels(line) || strcspn(second, "=:") < (size_t)(json - second)))
        return NULL;

    char first = json[1 + strspn(json + 1, " ")];
    bool is_list = has_levels(line) && json == second && strchr("{[]\"-" DIGITS, first);
    return (*json == '{' ? strchr("\"}", first) != NULL : is_list) ? json : NULL;
}

/* A number, and perhaps its time. Returns the number alone, "" for NaN or infinity, or NULL. */
static char *read_sample(char *text, size_t least_time_digits)
{
    static const char *const missing[] = {"NaN", "+Inf", "-Inf"};
    const char *time = next_word(text);
    size_t length = strcspn(text, " ");
    char *end;

    if (*time && (time[strspn(time, DIGITS ".")] || strlen(time) < least_time_digits))
        return NULL;
    for (size_t i = 0; i < COUNT(missing); i++)
        if (length == strlen(missing[i]) && starts_with(text, missing[i]))
            return strchr(text, '\0');
    strtod(text, &end);
    if (end != text + length || !length || !isdigit((unsigned char)end[-1]))
        return NULL;
    *end = '\0';
    return text;
}

/* Appends the value of one label after a dot. Returns what follows, or NULL. */
static char *read_label(char *at, struct buffer *name)
{
    at += strspn(at, METRIC_NAME);
    if (!starts_with(at, "=\""))
        return NULL;
    at += 2;
    buffer_add_text(name, *at == '"' ? "" : ".");
    for (; *at && *at != '"'; at++) {
        at += *at == '\\' && at[1];
        buffer_add(name, at, 1);
    }
    return *at ? at + 1 + strspn(at + 1, ", ") : NULL;
}

/* job:rate:5m or job:http_requests, but not state:error, time:12:30 or mac:b8:27:eb:01:02:03. */
static bool is_recording_rule(const char *line)
{
    char *word = xstrndup(line, strcspn(line, " "));
    const char *colon = strchr(word, ':');
    bool is_rule = colon && !isdigit((unsigned char)colon[1]) && strpbrk(colon + 1, ":_") &&
                   !value_name_matches(word, "*:*:*:*:*:*");

    free(word);
    return is_rule;
}

/* cpu_seconds{cpu="0",mode="idle"} is named cpu_seconds.0.idle. */
static char *read_labelled(char *line, struct buffer *name)
{
    char *at = line + strspn(line, METRIC_NAME), *value = NULL;
    struct buffer words = {0};
    bool has_labels = at > line && *at == '{' && at[-1] != ':';

    if (!has_labels && (*at != ' ' || !is_recording_rule(line)))
        return NULL;
    buffer_add(&words, line, at - line);
    for (at += has_labels; has_labels && at && *at != '}';)
        at = read_label(at, &words);
    if (at)
        value = read_sample(pair_line_trim(at + 1), has_labels ? 1 : TIMESTAMP_DIGITS);
    if (value)
        value_name_append(name, words.data, UTF8_REPLACEMENT);
    buffer_free(&words);
    return value;
}

/* A level may have spaces, as in "home/Living Room/temp 21.5", so a topic goes on to its last word
 * with a slash. Not so in "12 km/h NW", "AC/DC live", a date, a path or a sentence. */
static size_t topic_length(const char *line)
{
    size_t length = strcspn(line, " ");
    const char *word = next_word(line);

    for (int i = 1; i < NAME_WORDS_MOST && has_levels(line); i++, word = next_word(word)) {
        size_t size = strcspn(word, " =:,;!?{[" QUOTING_MARKS);
        bool is_number = isdigit((unsigned char)*word) && word[strspn(word, DIGITS)] != '/';

        if (!size || !strchr(" =:", word[size]) || strchr("/.~", *word) || is_number ||
            is_among(word, prose_words) || is_among(word, doubtful_words))
            break;
        if (word[size] && memchr(word, '/', size) && strspn(word, UPPER DIGITS "/") < size)
            length = word + size - line;
        if (word[size] != ' ')
            break;
    }
    return length;
}

/* Any text may follow a topic with levels. After a plain word only a number may, and not after a
 * word with a capital, as in "Chapter 2". */
static char *read_topic(char *line, struct buffer *name)
{
    size_t length = topic_length(line);
    char *value = line + length + strspn(line + length, " ");
    bool is_capitalised = isupper((unsigned char)*line) && strspn(line + 1, LOWER) == length - 1;

    if (strchr("=:", *value) || !starts_with_topic(line) || is_capitalised)
        return NULL;
    if (!has_levels(line) || strchr("/.~", *line)) /* A path starts many error messages. */
        value = read_sample(value, TIMESTAMP_DIGITS);
    else if (streq(value, "(null)")) /* How mosquitto_sub prints an empty message. */
        *value = '\0';
    if (value) {
        line[length] = '\0';
        value_name_append(name, line, UTF8_REPLACEMENT);
    }
    return value;
}

char *pair_line_read(char *line, struct buffer *name)
{
    char *value = read_labelled(line, name);

    value = value ? value : read_topic(line, name);
    return value ? value : read_assignment(line, name);
}
