#include "daemon/config/kinds.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

#include "daemon/config/ini.h"
#include "daemon/config/phrase.h"
#include "daemon/panel/bus/adapter.h"
#include "daemon/panel/bus/gpio.h"
#include "daemon/panel/modules.h"
#include "daemon/scene/care.h"
#include "daemon/values/format.h"
#include "proto/base/alloc.h"
#include "proto/base/duration.h"
#include "proto/base/number.h"
#include "proto/base/words.h"

#define DIGITS "0123456789"

static bool is_digits(const char *text)
{
    return *text && !text[strspn(text, DIGITS)];
}

bool kind_is_off(const char *text)
{
    return is_one_of_any_case(text, WORDS("off", "none", "never", "no", "false", "0"));
}

static const char *proper_name(const struct keyword *choice, int value)
{
    while (choice->name && choice->value != value)
        choice++;
    return choice->name;
}

static int parse_choice(const struct setting *setting, char *text, void *value, struct why *why)
{
    struct buffer names = {0};
    const struct keyword *choice;

    for (choice = setting->choices; choice->name; choice++) {
        if (strcasecmp(choice->name, text) == 0) {
            *(int *)value = choice->value;
            return 0;
        }
    }
    for (choice = setting->choices; choice->name; choice++)
        if (proper_name(setting->choices, choice->value) == choice->name)
            buffer_add_listed(&names, choice->name);
    why_set(why, -1, "use one of %s", names.data);
    buffer_free(&names);
    return -1;
}

static void print_choice(const struct setting *setting, const void *value, struct buffer *out)
{
    buffer_add_text(out, proper_name(setting->choices, *(const int *)value));
}

/* Decimal, or hexadecimal as 0x3C or 3Ch. -1 if it is neither. */
static long read_number(const char *text)
{
    bool hex = strpbrk(text, "xXhH");
    char *end;
    long number = strtol(text, &end, hex ? 16 : 10);

    end += hex && tolower((unsigned char)*end) == 'h';
    return isxdigit((unsigned char)*text) && !*end ? number : -1;
}

static int parse_whole(const struct setting *setting, char *text, void *value, struct why *why)
{
    char *percent = setting->most == 100 ? strrchr(text, '%') : NULL;

    if (percent && !percent[1])
        *percent = '\0';

    long number = read_number(ini_trim(text));
    if (number < setting->least || number > setting->most)
        return why_set(why, -1, "use a whole number from %d to %d", setting->least, setting->most);
    *(int *)value = number;
    return 0;
}

static void print_whole(const struct setting *setting UNUSED, const void *value, struct buffer *out)
{
    buffer_printf(out, "%d", *(const int *)value);
}

static void print_byte(const struct setting *setting UNUSED, const void *value, struct buffer *out)
{
    buffer_printf(out, "0x%02x", *(const int *)value);
}

/* Boards print the address shifted left, as 0x78, and i2cdetect prints it without its 0x. */
static int parse_address(const struct setting *setting UNUSED, char *text, void *value,
                         struct why *why)
{
    char *end;
    long hex = strtol(text, &end, 16), readings[] = {read_number(text), *end ? -1 : hex};

    for (size_t i = 0; i < COUNT(readings); i++) {
        long address = readings[i] == 0x78 || readings[i] == 0x7A ? readings[i] / 2 : readings[i];

        if (address == 0x3C || address == 0x3D) {
            *(int *)value = address;
            return 0;
        }
    }
    return why_set(why, -1, "use 0x3c or 0x3d (a board may print them as 0x78 and 0x7a)");
}

static int parse_hertz(const struct setting *setting, char *text, void *value, struct why *why)
{
    struct number number;
    const char *end = number_scan(ini_lower(text), &number);
    const char *unit = ini_trim(end ? text + (end - text) : text);
    double hertz = end && !number.ambiguous ? number.value : 0;

    if (*unit == 'k' || *unit == 'm')
        hertz *= *unit++ == 'k' ? 1e3 : 1e6;
    if ((*unit && !streq(unit, "hz")) || !(hertz >= setting->least && hertz <= setting->most))
        return why_set(why, -1, "use a speed from %dkHz to %dMHz", setting->least / 1000,
                       setting->most / 1000000);
    *(int *)value = (int)hertz;
    return 0;
}

static int parse_duration(const struct setting *setting, char *text, void *value, struct why *why)
{
    bool may_be_off = setting->kind == &kind_period;
    usec_t duration = 0;

    if (!kind_is_off(text) && !duration_parse(text, &duration))
        return why_set(why, -1, "use %s%s", may_be_off ? "off, or " : "", DURATION_HELP);
    if (duration < setting->least * MILLISECOND && (duration || !may_be_off))
        return why_set(why, -1, "use at least %dms", setting->least);
    *(usec_t *)value = duration;
    return 0;
}

static void print_duration(const struct setting *setting UNUSED, const void *value,
                           struct buffer *out)
{
    if (*(const usec_t *)value)
        duration_print(out, *(const usec_t *)value);
    else
        buffer_add_text(out, "off");
}

int kind_store(void *value, char *allocated)
{
    free(*(char **)value);
    *(char **)value = allocated;
    return 0;
}

static int parse_text(const struct setting *setting UNUSED, char *text, void *value,
                      struct why *why UNUSED)
{
    return kind_store(value, xstrdup(text));
}

void kind_print_text(struct buffer *out, const char *text)
{
    const char *quote = !strpbrk(text, " ,;#") ? "" : strchr(text, '"') ? "'" : "\"";

    buffer_printf(out, "%s%s%s", quote, text, quote);
}

void kind_print_string(const struct setting *setting UNUSED, const void *value, struct buffer *out)
{
    kind_print_text(out, *(char *const *)value);
}

static void print_list(const struct setting *setting UNUSED, const void *value, struct buffer *out)
{
    const char *list = *(char *const *)value;

    buffer_add_text(out, *list ? list : "none");
}

static int parse_model(const struct setting *setting UNUSED, char *text, void *value,
                       struct why *why)
{
    struct buffer models = {0};
    const char *name = "";
    unsigned buses;

    if (!*text || module_find(text, &name, &buses))
        return kind_store(value, xstrdup(name));
    module_list(&models);
    why_set(why, -1, "use one of %s", models.data);
    buffer_free(&models);
    return -1;
}

static int parse_device(const struct setting *setting, char *text, void *value, struct why *why)
{
    if (strlen(text) > (size_t)setting->most || (*text != '/' && strcasestr(text, "dev/")))
        return why_set(why, -1,
                       "use a path such as /dev/i2c-1 or /dev/spidev0.0, or an I2C adapter's name");
    if (!strncasecmp(text, "/dev/spidev", 11))
        ini_lower(text);
    return kind_store(value, adapter_spelling(text));
}

/* Leaves single spaces between the words. False if one fails `check`, or there are too many. */
static bool store_list(const struct setting *setting, char *text, void *value,
                       bool (*check)(const char *word))
{
    struct buffer list = {0};
    const char *word = NULL;

    for (int count = 0; !kind_is_off(text) && (word = ini_word(&text)); count++) {
        if (count == setting->most || strpbrk(word, " \t,;#\"'") || !check(word))
            break;
        buffer_printf(&list, "%s%s", count ? " " : "", word);
        word = NULL;
    }
    kind_store(value, buffer_take(&list));
    return !word;
}

static bool is_page_name(const char *word)
{
    return *word && !strchr(word, '/') && strlen(word) <= LIMIT_NAME;
}

static int parse_pages(const struct setting *setting, char *text, void *value, struct why *why)
{
    if (store_list(setting, ini_lower(text), value, is_page_name))
        return 0;
    return why_set(
        why, -1,
        "use none, or up to %d names of pages without their folder, for example: overview network",
        setting->most);
}

static bool looks_like_a_file(const char *text)
{
    static const char *const suffixes[] = {".png", ".jpg", ".jpeg", ".gif",
                                           ".bmp", ".pbm", ".xbm",  NULL};
    const char *suffix = strrchr(text, '.');

    return (suffix && is_one_of_any_case(suffix, suffixes)) || *text == '/' ||
           starts_with(text, "pages/");
}

static int parse_splash(const struct setting *setting, char *text, void *value, struct why *why)
{
    if (strlen(text) > (size_t)setting->most)
        return why_set(why, -1, "use a text of at most %d bytes, or a page", setting->most);
    if (looks_like_a_file(text))
        return why_set(why, -1,
                       "use a text, or the name of a page without its folder; to show an image, "
                       "make a page of it with: oledctl --print image FILE >" CONFIG_DIR
                       "/pages/logo.json");
    if (format_check(text, why) < 0)
        return -1;
    return kind_store(value, xstrdup(kind_is_off(text) ? "" : text));
}

/* Converts the hour to the 24-hour clock if am or pm follows. */
static long take_half_of_day(char **text, long hour)
{
    char *at = ini_trim(*text);

    if (hour < 1 || hour > 12 || !(starts_with(at, "am") || starts_with(at, "pm")))
        return hour;
    *text = at + 2;
    return hour % 12 + (*at == 'p' ? 12 : 0);
}

/* Reads "7", "07:30", "7.30" or "7:30 pm" as minutes; -1 if it is no time of day. */
static int take_time(char **text)
{
    char *at = ini_trim(*text);
    size_t digits = strspn(at, DIGITS);
    long hour = strtol(at, text, 10), minute = 0;

    if ((**text == ':' || **text == '.') && strspn(*text + 1, DIGITS) == 2)
        minute = strtol(*text + 1, text, 10);
    hour = take_half_of_day(text, hour);
    if (digits < 1 || digits > 2 || minute > 59 || hour * 60 + minute > 24 * 60)
        return -1;
    return (hour * 60 + minute) % (24 * 60);
}

static bool take_dash(char **text)
{
    *text = ini_trim(*text);

    size_t length = leading_word(*text, WORDS("-", "–", "—", "to"));
    *text += length;
    return length;
}

/* A period of more than half a day that starts at 1 to 12 o'clock often lacks a "pm". */
static void doubt_window(const char *typed, int length, struct window window, struct why *doubt)
{
    int minutes = (window.to - window.from + 24 * 60) % (24 * 60), hour = window.from / 60;
    int halves = 0, other = (window.from + 12 * 60) % (24 * 60);

    for (int i = 0; i < length; i++)
        halves += typed[i] == 'm';

    bool is_clear = halves ? halves == 2 && hour != 12 : *typed == '0' || window.to >= 13 * 60;
    if (minutes > 12 * 60 && hour >= 1 && hour <= 12 && !is_clear)
        why_set(doubt, 0,
                "night: \"%.*s\" is read as %02d:%02d-%02d:%02d, which is %.3g hours. Use the "
                "24-hour clock, for example: %02d:%02d-%02d:%02d",
                length, typed, hour, window.from % 60, window.to / 60, window.to % 60,
                minutes / 60.0, other / 60, other % 60, window.to / 60, window.to % 60);
}

static bool take_window(char **text, struct window *window, struct why *doubt)
{
    const char *start = *text = ini_trim(*text);

    window->from = take_time(text);
    window->to = take_dash(text) ? take_time(text) : -1;
    doubt_window(start, *text - start, *window, doubt);
    return window->from >= 0 && window->to >= 0 && window->from != window->to &&
           ini_ends_word(*text);
}

int hours_read(const char *text, struct hours *hours, struct why *doubt)
{
    char *copy = ini_lower(xstrdup(text)), *rest = ini_unquote(copy);
    bool ok = true;

    hours->count = 0;
    *doubt->text = '\0';
    for (bool more = !kind_is_off(rest); more; more = ok && *(rest = ini_skip(rest))) {
        phrase_take(&rest, "and");
        ok = hours->count < WINDOWS_MOST &&
             take_window(&rest, &hours->windows[hours->count++], doubt);
    }
    free(copy);
    return ok ? (int)hours->count : -1;
}

static int parse_hours(const struct setting *setting UNUSED, char *text, void *value,
                       struct why *why)
{
    if (hours_read(text, value, why) >= 0)
        return 0;
    return why_set(why, -1,
                   "use off, or up to %d periods that each have two different times, for example: "
                   "22:00-07:00, 12:00-13:30",
                   WINDOWS_MOST);
}

static void print_hours(const struct setting *setting UNUSED, const void *value, struct buffer *out)
{
    const struct hours *hours = value;

    buffer_add_text(out, hours->count ? "" : "off");
    for (const struct window *at = hours->windows; at < hours->windows + hours->count; at++)
        buffer_printf(out, "%s%02d:%02d-%02d:%02d", at > hours->windows ? ", " : "", at->from / 60,
                      at->from % 60, at->to / 60, at->to % 60);
}

static int name_line(struct line *line, const char *name, struct why *why)
{
    if (is_digits(name))
        return why_set(why, -1,
                       "a number alone could mean several pins: use GPIO%.8s or gpiochip0:%.8s",
                       name, name);
    if (!*name || strlen(name) >= sizeof line->name)
        return why_set(why, -1,
                       "use the name of a GPIO line, such as GPIO25, or a chip and an offset, such "
                       "as gpiochip0:25");
    snprintf(line->name, sizeof line->name, "%s", name);

    size_t prefix = leading_word(name, WORDS("BCM ", "BCM_", "BCM-", "BCM", "GPIO ", "GPIO-"));
    if (prefix && is_digits(name + prefix) && strlen(name) < sizeof line->typed) {
        snprintf(line->typed, sizeof line->typed, "%s", name);
        snprintf(line->name, sizeof line->name, "GPIO%ld", strtol(name + prefix, NULL, 10));
    }
    return 0;
}

char *kind_take_line_name(char **text)
{
    char *start = ini_skip(*text);
    size_t prefix = leading_word(start, WORDS("GPIO ", "BCM ", "pin "));
    size_t digits = strspn(start + prefix, DIGITS);

    if (!prefix || !digits || !ini_ends_word(start + prefix + digits))
        return ini_word(text);
    *text = start + prefix;
    ini_word(text);
    return start;
}

int kind_count_lines(const struct setting *setting)
{
    return setting->kind == &kind_lines ? setting->most : setting->kind == &kind_line;
}

/* Cuts "active-low" or "active-high" off the end. */
static void take_polarity(char *text, bool *active_low)
{
    char *word = strcasestr(text, "active");

    if (!word || word == text || !word[6] || !strchr("-_ ", word[6]))
        return;
    if (strcasecmp(word + 7, "low") == 0 || strcasecmp(word + 7, "high") == 0) {
        *active_low = strcasecmp(word + 7, "low") == 0;
        *word = '\0';
    }
}

static int parse_line(const struct setting *setting, char *text, void *value, struct why *why)
{
    struct line *line = value;

    *line = (struct line){.active_low = setting->least};
    if (kind_is_off(text) && !is_digits(text))
        return 0;
    take_polarity(text, &line->active_low);
    if (line->active_low != setting->least && !setting->most)
        return why_set(why, -1, "a line of the bus cannot be inverted: remove active-low");
    return name_line(line, ini_unquote(ini_trim(text)), why);
}

static void print_line(const struct setting *setting, const void *value, struct buffer *out)
{
    const struct line *line = value;

    kind_print_text(out, line->name[0] ? line->name : "none");
    if (line->active_low != setting->least)
        buffer_add_text(out, line->active_low ? " active-low" : " active-high");
}

static int parse_lines(const struct setting *setting, char *text, void *value, struct why *why)
{
    struct line *lines = value;
    int count = 0;

    memset(lines, 0, setting->most * sizeof *lines);
    if (kind_is_off(text))
        return 0;
    for (const char *word; (word = kind_take_line_name(&text)); count++)
        if (count < setting->most && name_line(&lines[count], word, why) < 0)
            return -1;
    return count == setting->most
               ? 0
               : why_set(why, -1, "use %d GPIO lines, D0 first, for example: GPIO4 GPIO5 GPIO6 ...",
                         setting->most);
}

static void print_lines(const struct setting *setting, const void *value, struct buffer *out)
{
    const struct line *lines = value;

    buffer_add_text(out, lines[0].name[0] ? "" : "none");
    for (int i = 0; i < setting->most && lines[i].name[0]; i++) {
        buffer_add_text(out, i ? " " : "");
        kind_print_text(out, lines[i].name);
    }
}

const struct kind kind_choice = {parse_choice, print_choice};
const struct kind kind_whole = {parse_whole, print_whole};
const struct kind kind_byte = {parse_whole, print_byte};
const struct kind kind_address = {parse_address, print_byte};
const struct kind kind_hertz = {parse_hertz, print_whole};
const struct kind kind_duration = {parse_duration, print_duration};
const struct kind kind_period = {parse_duration, print_duration};
const struct kind kind_text = {parse_text, kind_print_string, .is_string = true};
const struct kind kind_model = {parse_model, kind_print_string, .is_string = true};
const struct kind kind_device = {parse_device, kind_print_string, .is_string = true};
const struct kind kind_pages = {parse_pages, print_list, .is_string = true};
const struct kind kind_splash = {parse_splash, kind_print_string, .is_string = true};
const struct kind kind_hours = {parse_hours, print_hours};
const struct kind kind_line = {parse_line, print_line};
const struct kind kind_lines = {parse_lines, print_lines};
