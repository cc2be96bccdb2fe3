#include "daemon/config/named.h"

#include <stdlib.h>

#include "daemon/config/alerts.h"
#include "daemon/config/ini.h"
#include "daemon/config/kinds.h"
#include "proto/base/alloc.h"

enum { FONT_SIZE_MOST = 256 };

static void font_free(struct font_setting *font)
{
    free(font->name);
    free(font->path);
    free(font->place);
}

static void forget_font(struct config *config, const char *name)
{
    size_t kept = 0;

    for (size_t i = 0; i < config->font_count; i++) {
        if (streq(config->fonts[i].name, name))
            font_free(&config->fonts[i]);
        else
            config->fonts[kept++] = config->fonts[i];
    }
    config->font_count = kept;
}

/* Cuts a last word that is a number off the text, since a path may have spaces. 0 for none. */
static long take_size(char *text)
{
    char *word = text + strlen(text), *end;

    while (word > text && !strchr(" \t", word[-1]))
        word--;

    long size = strtol(word, &end, 10);
    if (word == text || end == word || (*end && strcasecmp(end, "px") != 0))
        return 0;
    *word = '\0';
    return size > 0 ? size : -1;
}

int named_set_font(struct config *config, const char *name, char *text, const char *place,
                   struct why *why)
{
    forget_font(config, name);
    text = ini_unquote(text);
    if (!*text || kind_is_off(text))
        return 0;
    if (phrase_check_name(name, config->font_count, FONTS_MOST, why) < 0)
        return -1;

    long size = take_size(text);
    if (size < 0 || size > FONT_SIZE_MOST)
        return why_set(why, -1,
                       "the size of a font must be from 1 to %d pixels, for example: Sans.ttf 20",
                       FONT_SIZE_MOST);
    text = ini_unquote(ini_trim(text));
    config->fonts[config->font_count++] = (struct font_setting){
        .name = xstrdup(name),
        .path = *text == '/' ? xstrdup(text) : xasprintf("%s/%s", config->folder, text),
        .place = xstrdup(place),
        .size = size,
    };
    return 0;
}

static void forget_rule(struct config *config, const char *name)
{
    size_t kept = 0;

    for (size_t i = 0; i < config->rule_count; i++) {
        if (streq(config->rules[i].name, name))
            rule_clear(&config->rules[i]);
        else
            config->rules[kept++] = config->rules[i];
    }
    config->rule_count = kept;
}

int named_set_rule(struct config *config, const char *name, char *text, const char *place,
                   struct why *why)
{
    struct rule rule = {0};

    forget_rule(config, name);
    text = ini_unquote(text);
    if (!*text || kind_is_off(text))
        return 0;
    if (phrase_check_name(name, config->rule_count, RULES_MOST, why) < 0)
        return -1;
    if (alert_parse(&rule, name, text, place, why) < 0) {
        rule_clear(&rule);
        return why_prefix(why, -1, "alert %s", name);
    }
    config->rules[config->rule_count++] = rule;
    return 0;
}

static void print_font(const struct font_setting *font, struct buffer *out)
{
    buffer_printf(out, "%s = ", font->name);
    kind_print_text(out, font->path);
    if (font->size)
        buffer_printf(out, " %d", font->size);
    buffer_add_text(out, "\n");
}

void named_print(const struct config *config, struct buffer *out)
{
    buffer_add_text(out, "\n[fonts]\n");
    for (size_t i = 0; i < config->font_count; i++)
        print_font(&config->fonts[i], out);
    buffer_add_text(out, "\n[alerts]\n");
    for (size_t i = 0; i < config->rule_count; i++)
        alert_print(&config->rules[i], out);
}

void named_free(struct config *config)
{
    for (size_t i = 0; i < config->font_count; i++)
        font_free(&config->fonts[i]);
    for (size_t i = 0; i < config->rule_count; i++)
        rule_clear(&config->rules[i]);
}
