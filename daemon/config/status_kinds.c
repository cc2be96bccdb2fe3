/* The kinds of value that only [status] has. */
#include <limits.h>
#include <net/if.h>
#include <stdlib.h>
#include <strings.h>

#include "daemon/config/ini.h"
#include "daemon/config/kinds.h"
#include "daemon/config/phrase.h"
#include "daemon/metrics/system/language.h"
#include "proto/base/alloc.h"
#include "proto/base/plain.h"
#include "proto/base/utf8.h"

enum { NAME_MOST = 64 }; /* Characters, as in a host name. */

static bool is_name(const char *text)
{
    return !plain_has_control(text) && utf8_length(text) <= NAME_MOST;
}

static int parse_name(const struct setting *setting UNUSED, char *text, void *value,
                      struct why *why)
{
    if (!is_name(text))
        return why_set(why, -1, "use up to %d characters, with no tab or other control character",
                       NAME_MOST);
    return kind_store(value, xstrdup(text));
}

/* The interface need not exist yet. The daemon warns while it is missing. */
static int parse_link(const struct setting *setting UNUSED, char *text, void *value,
                      struct why *why)
{
    if (strlen(text) >= IF_NAMESIZE || strpbrk(text, " ,/:*") || plain_has_control(text))
        return why_set(why, -1,
                       "use auto, or the name of one network interface, such as eth0 (\"ip link\" "
                       "lists them)");
    return kind_store(value, xstrdup(strcasecmp(text, "auto") ? text : "auto"));
}

static bool is_english(const char *name)
{
    return strncasecmp(name, "en", 2) == 0 && strchr("_-.", name[2]);
}

/* Accepts English and "system" without a check. English needs no locale, and the service may have a
 * different environment from `oledd --check`. */
static int parse_locale(const struct setting *setting UNUSED, char *text, void *value,
                        struct why *why)
{
    if (!streq(text, "C") && !is_english(text) && strcasecmp(text, "system") != 0) {
        locale_t language = language_open(text);

        if (!language)
            return why_set(why, -1,
                           "no such locale is installed: use system, or one that \"locale -a\" "
                           "lists; \"dpkg-reconfigure locales\" installs more");
        language_close(language);
    }
    return kind_store(value, xstrdup(text));
}

/* Adds "auto", or a mount point and its label, in the form of `mounts` in struct metrics_config. */
static int take_mount(char **text, struct buffer *list, struct why *why)
{
    if (phrase_take(text, "auto")) {
        buffer_add_text(list, "auto");
        return 0;
    }

    const char *path = ini_word(text);
    if (!path || *path != '/' || strlen(path) >= PATH_MAX || plain_has_control(path))
        return why_set(why, -1,
                       "use auto or mount points, such as / /srv \"/mnt/My Disk\" as Photos");
    buffer_add_text(list, path);
    if (!phrase_take(text, "as"))
        return 0;

    const char *label = ini_word(text);
    if (!label || !*label || !is_name(label))
        return why_set(why, -1,
                       "\"as\" takes a label of up to %d characters, for example: /srv as Photos",
                       NAME_MOST);
    buffer_printf(list, "\t%s", label);
    return 0;
}

static bool is_list_of_paths(const char *text)
{
    char *copy = xstrdup(text), *rest = copy;
    const char *word;

    while ((word = ini_word(&rest)) && *word == '/')
        continue;
    bool is_list = !word;
    free(copy);
    return is_list;
}

/* Quotes around the whole value may hold one mount point with spaces, or several without spaces. */
static int parse_mounts(const struct setting *setting, char *text, void *value, struct why *why)
{
    char *copy = xstrdup(text), *inside = ini_unquote(copy);
    char *rest = *inside != '/' || is_list_of_paths(inside) ? inside : text;
    struct buffer list = {0};
    int r = 0, count = 0;

    do {
        buffer_add_text(&list, count ? "\n" : "");
        r = count++ < setting->most ? take_mount(&rest, &list, why)
                                    : why_set(why, -1, "use up to %d mount points", setting->most);
    } while (r == 0 && *(rest = ini_skip(rest)));
    kind_store(value, buffer_take(&list));
    free(copy);
    return r;
}

static void print_word(struct buffer *out, const char *word)
{
    if (strpbrk(word, " ,;#\"'") || strstr(word, "\u00a0"))
        ini_quote(out, word);
    else
        buffer_add_text(out, word);
}

static void print_mounts(const struct setting *setting UNUSED, const void *value,
                         struct buffer *out)
{
    char *copy = xstrdup(*(char *const *)value), *rest = copy;

    for (char *line; (line = strsep(&rest, "\n"));) {
        const char *path = strsep(&line, "\t");

        print_word(out, path);
        if (line) {
            buffer_add_text(out, " as ");
            print_word(out, line);
        }
        /* The comma keeps a lone "/a /b" from reading back as two. */
        buffer_add_text(out, rest ? " " : strpbrk(path, " ,") && is_list_of_paths(path) ? "," : "");
    }
    free(copy);
}

const struct kind kind_name = {parse_name, kind_print_string, .is_string = true};
const struct kind kind_link = {parse_link, kind_print_string, .is_string = true};
const struct kind kind_locale = {parse_locale, kind_print_string, .is_string = true};
const struct kind kind_mounts = {parse_mounts, print_mounts, .is_string = true,
                                 .keeps_quotes = true};
