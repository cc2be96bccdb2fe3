#include "client/cli/options.h"

#include <ctype.h>
#include <stdlib.h>

#include "client/cli/amount.h"
#include "client/cli/output.h"
#include "client/image/convert.h"
#include "proto/base/duration.h"
#include "proto/base/suggest.h"
#include "proto/protocol.h"

static const char *const aligns[] = {"left", "center", "right", "block", NULL};
static const char *const valigns[] = {"top", "middle", "bottom", NULL};
static const char *const overflows[] = {"fit", "wrap", "tail", "scroll", "ellipsis", "clip", NULL};

const struct option_spec option_specs[OPTION_COUNT] = {
    [OPT_SOCKET] = {"socket", KIND_TEXT, "PATH", "/tmp/oledd.sock",
                    "The daemon's socket (or set OLEDD_SOCKET)"},
    [OPT_PANEL] = {"panel", KIND_TEXT, "NAME", "front",
                   "Use another panel, at " RUN_DIR "/NAME.sock"},
    [OPT_TIMEOUT] = {"timeout", KIND_DURATION, "TIME", "30s",
                     "How long to wait for the daemon (default 10s)"},
    [OPT_JSON] = {"json", .help = "Print the daemon's replies as JSON", 'j'},
    [OPT_WAIT] = {"wait", .help = "Wait until the panel shows the change", 'w'},
    [OPT_PRINT] = {"print", .help = "Print the request instead of sending it"},
    [OPT_HELP] = {"help", .help = "Show this help, or the help of a verb", 'h'},
    [OPT_VERSION] = {"version", .help = "Show the version"},
    [OPT_SCREEN] = {"screen", KIND_TEXT, "NAME", "backup", "The screen to use", 's'},
    [OPT_PRIORITY] = {"priority", KIND_CHOICE, "CLASS", "alert",
                      "A higher class hides the lower ones", 'p', priority_names},
    [OPT_TTL] = {"ttl", KIND_DURATION, "TIME", "10m", "How long it stays, such as 30s, 10m or 1h",
                 't'},
    [OPT_KEEP] = {"keep", .help = "Save it, so that it survives a reboot"},
    [OPT_HOLD] = {"hold", .help = "Remove the screen when oledctl ends"},
    [OPT_WAKE] = {"wake", .help = "Wake the panel from dimming or idle sleep"},
    [OPT_SIZE] = {"size", KIND_SIZE, "WxH", "128x32", "Draw for this size instead of the panel's"},
    [OPT_FONT] = {"font", KIND_TEXT, "NAME", "5x8", "The font; oledctl info lists them", 'f'},
    [OPT_SCALE] = {"scale", KIND_NUMBER, "N", "2", "Enlarge the font N times", .low = 1,
                   .high = 16},
    [OPT_ALIGN] = {"align", KIND_CHOICE, "WHERE", "left", "Horizontal position", .choices = aligns},
    [OPT_VALIGN] = {"valign", KIND_CHOICE, "WHERE", "top", "Vertical position", .choices = valigns},
    [OPT_OVERFLOW] = {"overflow", KIND_CHOICE, "HOW", "wrap",
                      "What to do with text that is too long", .choices = overflows},
    [OPT_SCROLL] = {"scroll", .help = "The same as --overflow scroll"},
    [OPT_TITLE] = {"title", KIND_TEXT, "TEXT", "Backup", "Add a heading"},
    [OPT_ICON] = {"icon", KIND_TEXT, "NAME", "lock", "The icon; oledctl info lists them"},
    [OPT_MAX] = {"max", KIND_AMOUNT, "N", "4GB", "The total, such as 5000 or 4GB (default 100)"},
    [OPT_PREFIX] = {"prefix", KIND_TEXT, "NAME", "ups", "Put NAME and a dot before every name"},
    [OPT_AS] = {"as", KIND_TEXT, "NAME", "song", "Set NAME to each whole line of a pipe"},
    [OPT_ONLY] = {"only", KIND_TEXT, "PATTERN", "'temp*'", "Take only these names from a pipe"},
    [OPT_STRING] = {"string", .help = "Treat every value as text, even a number"},
    [OPT_RESIZE] = {"resize", KIND_CHOICE, "HOW", "fill", "How to resize the image",
                    .choices = resize_names},
    [OPT_DITHER] = {"dither", KIND_CHOICE, "HOW", "ordered", "How to show shades of grey",
                    .choices = dither_names},
    [OPT_THRESHOLD] = {"threshold", KIND_NUMBER, "PERCENT", "50",
                       "Light pixels at least this bright; no dithering", .low = 1, .high = 100},
    [OPT_INVERT] = {"invert", .help = "Light the dark parts instead of the bright parts"},
    [OPT_CHECK] = {"check", .help = "Print one line, and exit as a Nagios plug-in does"},
    [OPT_PROMETHEUS] = {"prometheus", .help = "Print metrics in Prometheus's text format"},
    [OPT_RESET] = {"reset", .help = "Start again from zero, for a new panel"},
    [OPT_WATCH] = {"watch", .help = "Draw the page again each time it is saved"},
    [OPT_SHEET] = {"sheet", KIND_NUMBER, "N", "2", "Draw only part N of a long page", .low = 1,
                   .high = 9999},
    [OPT_CONFIG] = {"config", KIND_TEXT, "FILE", "oledd.conf",
                    "Take fonts, units and mounts from this file"},
};

void choices_print(struct buffer *out, const char *const *choices)
{
    for (int i = 0; choices[i]; i++)
        buffer_printf(out, "%s%s", i == 0 ? "" : choices[i + 1] ? ", " : " or ", choices[i]);
}

int choice_find(const char *what, const char *const *choices, const char *word)
{
    struct buffer list = {0};

    for (int i = 0; choices[i]; i++)
        if (streq(choices[i], word))
            return i;
    choices_print(&list, choices);
    fail(EXIT_USAGE, "%s takes %s, not \"%s\"", what, buffer_text(&list), word);
    buffer_free(&list);
    return -1;
}

bool whole_number_read(const char *text, const char *unit, int low, int high, int64_t *number)
{
    char *end;

    *number = strtoll(text, &end, 10);
    return end > text && (!*end || streq(end, unit)) && *number >= low && *number <= high;
}

static int read_value(const struct option_spec *spec, const char *text, struct option_value *value)
{
    switch (spec->kind) {
    case KIND_CHOICE:
        value->number = choice_find(spec->name, spec->choices, text);
        return value->number < 0 ? EXIT_USAGE : EXIT_DONE;
    case KIND_NUMBER:
        if (whole_number_read(text, "", spec->low, spec->high, &value->number))
            return EXIT_DONE;
        return fail(EXIT_USAGE, "--%s takes a whole number from %d to %d, not \"%s\"", spec->name,
                    spec->low, spec->high, text);
    case KIND_DURATION:
        if (duration_parse(text, &value->number) && value->number >= MILLISECOND)
            return EXIT_DONE;
        return fail(EXIT_USAGE, "--%s takes " DURATION_HELP ", not \"%s\"", spec->name, text);
    case KIND_AMOUNT:
        if (amount_read(text, &value->amount))
            return EXIT_DONE;
        return fail(EXIT_USAGE, "--%s takes an amount such as 5000, 4GB or 90min, not \"%s\"",
                    spec->name, text);
    case KIND_SIZE:
        if (size_parse(text, &value->size))
            return EXIT_DONE;
        return fail(EXIT_USAGE, "--%s takes a size from 8x8 to %dx%d, such as %s, not \"%s\"",
                    spec->name, LIMIT_WIDTH, LIMIT_HEIGHT, spec->example, text);
    default:
        return EXIT_DONE;
    }
}

bool looks_like_option(const char *word)
{
    return word[0] == '-' && word[1] && !isdigit((unsigned char)word[1]);
}

const struct option_spec *option_find(const char *word)
{
    size_t length = strcspn(word, "=");

    for (const struct option_spec *spec = option_specs; spec < option_specs + OPTION_COUNT;
         spec++) {
        if (length == 2 && word[0] == '-' && word[1] == spec->letter)
            return spec;
        if (length == 2 + strlen(spec->name) && starts_with(word, "--") &&
            starts_with(word + 2, spec->name))
            return spec;
    }
    return NULL;
}

static int refuse_option(char *word)
{
    word[strcspn(word, "=")] = '\0';
    struct suggestion name = {.typed = word + strspn(word, "-")};

    for (int id = 0; id < OPTION_COUNT; id++)
        suggestion_offer(&name, option_specs[id].name);
    if (name.best)
        return fail(EXIT_USAGE, "unknown option \"%s\"; did you mean \"--%s\"?", word, name.best);
    return fail(EXIT_USAGE,
                "unknown option \"%s\"; if it is text, put -- before it: oledctl text -- -abc",
                word);
}

/* Reads the value, with its unit if that is a separate word. Moves the cursor past what it used. */
static int read_words(const struct option_spec *spec, struct option_value *value, char ***cursor)
{
    int more = spec->kind == KIND_DURATION ? duration_words(value->text, *cursor + 1)
               : spec->kind == KIND_AMOUNT ? amount_words(value->text, *cursor + 1)
                                           : 0;
    struct buffer text = {0};

    buffer_add_text(&text, value->text);
    while (more--)
        buffer_printf(&text, " %s", *++*cursor);

    int status = read_value(spec, buffer_text(&text), value);
    buffer_free(&text);
    return status;
}

/* Reads the option at the cursor. If its value is a separate word, moves the cursor to that. */
static int take_option(struct command_line *line, char ***cursor)
{
    char *word = **cursor;
    const char *equals = strchr(word, '=');
    const struct option_spec *spec = option_find(word);

    if (!spec)
        return refuse_option(word);

    struct option_value *value = &line->options[spec - option_specs];
    if (spec->kind == KIND_FLAG) {
        value->text = "";
        return equals ? fail(EXIT_USAGE, "--%s takes no value; remove \"%s\"", spec->name, equals)
                      : EXIT_DONE;
    }
    value->text = equals ? equals + 1 : *++*cursor;
    if (!value->text)
        return fail(EXIT_USAGE, "--%s needs a value, for example: --%s %s", spec->name, spec->name,
                    spec->example);
    return read_words(spec, value, cursor);
}

int options_parse(struct command_line *line, char **words)
{
    int status = EXIT_DONE;
    bool ended = false;

    *line = (struct command_line){.operands = words};
    for (char **word = words; *word; word++) {
        if (!ended && streq(*word, "--")) {
            ended = true;
        } else if (!ended && looks_like_option(*word)) {
            if (status == EXIT_DONE && take_option(line, &word) != EXIT_DONE)
                status = EXIT_USAGE; /* The operands after a mistake are still collected. */
            if (!*word)
                break;
        } else if (!line->verb) {
            line->verb = *word;
        } else {
            line->operands[line->count++] = *word;
            line->literal = ended;
        }
    }
    return status;
}
