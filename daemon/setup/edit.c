#include "daemon/setup/edit.h"

#include <stdlib.h>

#include "daemon/config/ini.h"
#include "daemon/config/settings.h"
#include "proto/base/alloc.h"

#define LINE_ENDS "\r\n"

/* The parser changes what it reads, so it gets a copy. Offsets are the same in the real text. */
struct key_search {
    const char *section, *key, *copy;
    size_t *lines, count;    /* Where the key is, each time. */
    size_t value, value_end; /* Of its last line. */
    size_t section_end;      /* Somewhere in the section's last setting or header, or 0. */
};

static int take_line(void *context, const char *section, const char *key, char *value,
                     struct why *why UNUSED)
{
    struct key_search *search = context;

    if (!streq(section, search->section))
        return 0;
    search->section_end = (key ? value : section) - search->copy;

    const struct setting *setting = key ? setting_find(section, key) : NULL;
    if (key && streq(setting ? setting->key : key, search->key)) {
        search->lines = xrealloc(search->lines, search->count + 1, sizeof *search->lines);
        search->lines[search->count++] = key - search->copy;
        search->value = value - search->copy;
        search->value_end = search->value + strlen(value);
    }
    return 0;
}

/* A mistake in the text ends the search early. Loading the text reports it later. */
static struct key_search search_for(const char *text, const char *section, const char *key)
{
    char *copy = xstrdup(text);
    struct key_search search = {section, key, copy};
    struct why unused;
    struct ini_position at;

    ini_parse(copy, take_line, &search, &at, &unused);
    free(copy);
    search.copy = NULL;
    return search;
}

static void splice(struct buffer *text, size_t from, size_t to, const char *added)
{
    char *rest = xstrdup(buffer_text(text) + to);

    buffer_truncate(text, from);
    buffer_printf(text, "%s%s", added, rest);
    free(rest);
}

static const char *line_end_of(const char *text)
{
    const char *first = strpbrk(text, LINE_ENDS);

    return !first || *first == '\n' ? "\n" : first[1] == '\n' ? "\r\n" : "\r";
}

static void add_section(struct buffer *text, const char *section, const char *end)
{
    if (text->length && !strchr(LINE_ENDS, text->data[text->length - 1]))
        buffer_add_text(text, end);
    buffer_printf(text, "%s[%s]%s", text->length ? end : "", section, end);
}

static void comment_out(struct buffer *text, const size_t *lines, size_t count)
{
    struct buffer edited = {0};
    size_t done = 0;

    for (size_t i = 0; i < count; done = lines[i++]) {
        buffer_add(&edited, text->data + done, lines[i] - done);
        buffer_add_text(&edited, "#");
    }
    buffer_add_text(&edited, buffer_text(text) + done);
    buffer_free(text);
    *text = edited;
}

void edit_set(struct buffer *text, const char *section, const char *key, const char *value)
{
    struct key_search search = search_for(buffer_text(text), section, key);
    const char *end = line_end_of(buffer_text(text));
    struct buffer added = {0};

    if (search.count) {
        buffer_printf(&added, "%s%s", search.value == search.value_end ? " " : "", value);
        splice(text, search.value, search.value_end, added.data);
        comment_out(text, search.lines, search.count - 1); /* They may have mistakes. */
    } else if (search.section_end) {
        size_t at = search.section_end + strcspn(text->data + search.section_end, LINE_ENDS);

        buffer_printf(&added, "%s%s = %s", end, key, value);
        splice(text, at, at, added.data);
    } else {
        add_section(text, section, end);
        buffer_printf(text, "%s = %s%s", key, value, end);
    }
    buffer_free(&added);
    free(search.lines);
}

void edit_unset(struct buffer *text, const char *section, const char *key)
{
    struct key_search search = search_for(buffer_text(text), section, key);

    comment_out(text, search.lines, search.count);
    free(search.lines);
}

bool edit_has(const char *text, const char *section, const char *key)
{
    struct key_search search = search_for(text, section, key);

    free(search.lines);
    return search.count;
}
