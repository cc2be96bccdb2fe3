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
    [OPT_SOCKET] = {"socket", KIND_TEXT, "PATH", "The daemon's socket (or set OLEDD_SOCKET)"},
    [OPT_PANEL] = {"panel", KIND_TEXT, "NAME", "A further panel, at " RUN_DIR "/NAME.sock"},
    [OPT_TIMEOUT] = {"timeout", KIND_DURATION, "TIME", "Give up on a silent daemon (default 10s)"},
    [OPT_JSON] = {"json", KIND_FLAG, NULL, "Print the daemon's replies as JSON", 'j'},
    [OPT_WAIT] = {"wait", KIND_FLAG, NULL, "Return once the change is on the glass", 'w'},
    [OPT_PRINT] = {"print", KIND_FLAG, NULL, "Print the request and send nothing"},
    [OPT_HELP] = {"help", KIND_FLAG, NULL, "Show help, on a verb if one is given", 'h'},
    [OPT_VERSION] = {"version", KIND_FLAG, NULL, "Show the version"},
    [OPT_SCREEN] = {"screen", KIND_TEXT, "NAME", "The screen to use", 's'},
    [OPT_PRIORITY] = {"priority", KIND_CHOICE, "CLASS", "Only the highest class present shows", 'p',
                      priority_names},
    [OPT_TTL] = {"ttl", KIND_DURATION, "TIME", "How long it lasts, such as 30s, 10m or 1h", 't'},
    [OPT_KEEP] = {"keep", KIND_FLAG, NULL, "Make it outlast a reboot"},
    [OPT_WAKE] = {"wake", KIND_FLAG, NULL, "End dimming and idle sleep"},
    [OPT_SIZE] = {"size", KIND_SIZE, "WxH", "Lay out for this size, not the panel's"},
    [OPT_FONT] = {"font", KIND_TEXT, "NAME", "The font; oledctl info lists them", 'f'},
    [OPT_SCALE] = {"scale", KIND_NUMBER, "N", "Enlarge the font N times", .low = 1, .high = 16},
    [OPT_ALIGN] = {"align", KIND_CHOICE, "WHERE", "The place across", .choices = aligns},
    [OPT_VALIGN] = {"valign", KIND_CHOICE, "WHERE", "The place down", .choices = valigns},
    [OPT_OVERFLOW] = {"overflow", KIND_CHOICE, "HOW", "What to do with long text",
                      .choices = overflows},
    [OPT_SCROLL] = {"scroll", KIND_FLAG, NULL, "Short for --overflow scroll"},
    [OPT_TITLE] = {"title", KIND_TEXT, "TEXT", "A heading"},
    [OPT_ICON] = {"icon", KIND_TEXT, "NAME", "The icon; oledctl info lists them"},
    [OPT_MAX] = {"max", KIND_AMOUNT, "N", "What means done, such as 5000 or 4GB (default 100)"},
    [OPT_PREFIX] = {"prefix", KIND_TEXT, "NAME", "Put this, and a dot, before every name"},
    [OPT_STRING] = {"string", KIND_FLAG, NULL, "Keep every value as typed, even a number"},
    [OPT_RESIZE] = {"resize", KIND_CHOICE, "HOW", "How the image meets the panel",
                    .choices = resize_names},
    [OPT_DITHER] = {"dither", KIND_CHOICE, "HOW", "How greys are shown", .choices = dither_names},
    [OPT_THRESHOLD] = {"threshold", KIND_NUMBER, "PERCENT",
                       "Light what is at least this bright; no dithering", .low = 1, .high = 100},
    [OPT_INVERT] = {"invert", KIND_FLAG, NULL, "Light the dark parts"},
    [OPT_RESET] = {"reset", KIND_FLAG, NULL, "Count from zero, for new glass"},
    [OPT_WATCH] = {"watch", KIND_FLAG, NULL, "Draw it again whenever the file is saved"},
    [OPT_SHEET] = {"sheet", KIND_NUMBER, "N", "Which sheet of a long page", .low = 1, .high = 9999},
    [OPT_CONFIG] = {"config", KIND_TEXT, "FILE", "Take fonts, units and mounts from this file"},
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
        return fail(EXIT_USAGE, "--%s takes a size from 8x8 to %dx%d, not \"%s\"", spec->name,
                    LIMIT_WIDTH, LIMIT_HEIGHT, text);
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
    return fail(EXIT_USAGE, "unknown option \"%s\"; text that starts with a dash goes after --",
                word);
}

/* A unit may follow its number as a word of its own. Steps over the words that it takes. */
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

/* Reads the option at the cursor, and steps over its value if that is a word of its own. */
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
        return equals ? fail(EXIT_USAGE, "--%s takes no value", spec->name) : EXIT_DONE;
    }
    value->text = equals ? equals + 1 : *++*cursor;
    if (!value->text)
        return fail(EXIT_USAGE, "--%s needs a value: %s", spec->name, spec->argument);
    return read_words(spec, value, cursor);
}

int options_parse(struct command_line *line, char **words)
{
    bool ended = false;

    *line = (struct command_line){.operands = words};
    for (char **word = words; *word; word++) {
        if (!ended && streq(*word, "--")) {
            ended = true;
        } else if (!ended && looks_like_option(*word)) {
            if (take_option(line, &word) != EXIT_DONE)
                return EXIT_USAGE;
        } else if (!line->verb) {
            line->verb = *word;
        } else {
            line->operands[line->count++] = *word;
            line->literal = ended;
        }
    }
    return EXIT_DONE;
}
