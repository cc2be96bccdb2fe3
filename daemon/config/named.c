#include "daemon/config/named.h"

#include <math.h>
#include <stdlib.h>

#include "daemon/config/ini.h"
#include "daemon/config/kinds.h"
#include "proto/base/alloc.h"
#include "proto/base/duration.h"

#define RULE_HELP "VALUE above|below LIMIT [for TIME] [clear LIMIT] \"MESSAGE\""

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
        return why_set(why, -1, "a font's size is from 1 to %d pixels", FONT_SIZE_MOST);
    text = ini_unquote(ini_trim(text));
    config->fonts[config->font_count++] = (struct font_setting){
        .name = xstrdup(name),
        .path = *text == '/' ? xstrdup(text) : xasprintf("%s/%s", config->folder, text),
        .place = xstrdup(place),
        .size = size,
    };
    return 0;
}

static void rule_free(struct rule *rule)
{
    free(rule->name);
    free(rule->source);
    free(rule->message);
}

static void forget_rule(struct config *config, const char *name)
{
    size_t kept = 0;

    for (size_t i = 0; i < config->rule_count; i++) {
        if (streq(config->rules[i].name, name))
            rule_free(&config->rules[i]);
        else
            config->rules[kept++] = config->rules[i];
    }
    config->rule_count = kept;
}

static bool is_word(const char *word, const char *known)
{
    return word && strcasecmp(word, known) == 0;
}

static bool take_limit(char **text, double *limit)
{
    char *word = ini_word(text), *end = word;

    if (word)
        *limit = strtod(word, &end);
    return end != word && isfinite(*limit) && (!*end || streq(end, "%"));
}

static bool take_clause(struct rule *rule, char *word, char **text)
{
    if (is_word(word, "for"))
        return (word = ini_word(text)) && duration_parse(word, &rule->delay);
    if (is_word(word, "clear"))
        return take_limit(text, &rule->clear);
    if (rule->message)
        return false;
    rule->message = word;
    return true;
}

/* The rule's strings point into `text`. */
static int parse_rule(struct rule *rule, char *text, struct why *why)
{
    rule->source = ini_word(&text);

    char *word = ini_word(&text);
    rule->above = is_word(word, "above") || is_word(word, ">");

    bool good = rule->source && value_name_is_valid(rule->source) &&
                (rule->above || is_word(word, "below") || is_word(word, "<")) &&
                take_limit(&text, &rule->limit);
    rule->clear = rule->limit;
    while (good && (word = ini_word(&text)))
        good = take_clause(rule, word, &text);
    if (!good)
        return why_set(why, -1, "expected off, or " RULE_HELP);
    if (rule->above ? rule->clear > rule->limit : rule->clear < rule->limit)
        return why_set(why, -1, "clear must not be %s %g", rule->above ? "above" : "below",
                       rule->limit);
    return rule->message ? format_check(rule->message, why) : 0;
}

int named_set_rule(struct config *config, const char *name, char *text, const char *place UNUSED,
                   struct why *why)
{
    struct rule rule = {0};

    forget_rule(config, name);
    text = ini_unquote(text);
    if (!*text || kind_is_off(text))
        return 0;
    if (phrase_check_name(name, config->rule_count, RULES_MOST, why) < 0)
        return -1;
    if (parse_rule(&rule, text, why) < 0 || !rule.source)
        return why_prefix(why, -1, "alert %s", name);
    rule.name = xstrdup(name);
    rule.message = rule.message ? xstrdup(rule.message) : xasprintf("%s {%s}", name, rule.source);
    rule.source = xstrdup(rule.source);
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

static void print_rule(const struct rule *rule, struct buffer *out)
{
    buffer_printf(out, "%s = %s %s %.15g for ", rule->name, rule->source,
                  rule->above ? "above" : "below", rule->limit);
    duration_print(out, rule->delay);
    buffer_printf(out, " clear %.15g ", rule->clear);
    kind_print_text(out, rule->message);
    buffer_add_text(out, "\n");
}

void named_print(const struct config *config, struct buffer *out)
{
    buffer_add_text(out, "\n[fonts]\n");
    for (size_t i = 0; i < config->font_count; i++)
        print_font(&config->fonts[i], out);
    buffer_add_text(out, "\n[alerts]\n");
    for (size_t i = 0; i < config->rule_count; i++)
        print_rule(&config->rules[i], out);
}

void named_free(struct config *config)
{
    for (size_t i = 0; i < config->font_count; i++)
        font_free(&config->fonts[i]);
    for (size_t i = 0; i < config->rule_count; i++)
        rule_free(&config->rules[i]);
}
