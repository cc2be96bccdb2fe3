#include "client/verbs/verbs.h"

#include "proto/base/suggest.h"
#include "proto/protocol.h"

#define OPTIONS_TEXT                                                                               \
    (OPTION(FONT) | OPTION(SCALE) | OPTION(ALIGN) | OPTION(VALIGN) | OPTION(OVERFLOW) |            \
     OPTION(SCROLL))
#define OPTIONS_IMAGE (OPTION(RESIZE) | OPTION(DITHER) | OPTION(THRESHOLD) | OPTION(INVERT))

static const char *const on_off[] = {"on", "off", NULL};
static const char *const event_kinds[] = {"screen", "panel", "button", "frame", NULL};

const struct verb verbs[] = {
    {"text", verb_text, "[TEXT...]", 0, MANY, OPTIONS_DRAW | OPTIONS_TEXT,
     "Show text or standard input, as large as possible", "df -h / | oledctl text",
     .heading = "Draw"},
    {"alert", verb_alert, "[TEXT...]", 0, MANY,
     OPTIONS_DRAW | OPTIONS_TEXT | OPTION(TITLE) | OPTION(ICON),
     "Cover everything with a warning, and wake the panel",
     "oledctl alert \"Disk 2 failed\" --ttl 10m"},
    {"progress", verb_progress, "[NUMBER] [LABEL...]", 0, MANY,
     OPTIONS_DRAW | OPTION(HOLD) | OPTION(MAX), "Show a progress bar, for a number or from a pipe",
     "oledctl progress 42 Copying"},
    {"page", verb_page, "NAME [LINE...] [KEY=TEXT...]", 1, MANY, OPTIONS_DRAW & ~OPTION(SCREEN),
     "Add a page to the status pages; see man oledd-page",
     "oledctl page ups 'title UPS' 'big {ups:percent}' 'bar {ups}'"},
    {"log", verb_log, "[TEXT...]", 0, MANY, OPTIONS_DRAW | OPTION(HOLD),
     "Add a line, or lines from a pipe, to a scrolling log", "journalctl -f -o cat | oledctl log"},
    {"image", verb_image, "[FILE]", 0, 1, OPTIONS_DRAW | OPTIONS_IMAGE,
     "Show a PNG, JPEG, GIF, BMP, PNM or XBM file", "oledctl image --resize fill photo.jpg"},
    {"picture", verb_picture, "[FILE]", 0, 1, OPTIONS_IMAGE,
     "Print an image as text, for a picture line of a page", "oledctl picture photo.jpg"},
    {"qr", verb_qr, "[TEXT...]", 0, MANY, OPTIONS_DRAW | OPTION(TITLE), "Show a QR code",
     "oledctl qr https://example.org --title \"Scan me\""},
    {"set", verb_set, "NAME=VALUE...", 1, MANY,
     OPTION(PREFIX) | OPTION(AS) | OPTION(ONLY) | OPTION(TTL) | OPTION(KEEP) | OPTION(WAKE) |
         OPTION(STRING),
     "Set values (NAME= removes one; set - reads a pipe)", "oledctl set ups=97 room=21.5 --ttl 5m"},
    {"ask", verb_ask, "QUESTION [CHOICE...]", 1, MANY, OPTION(TTL),
     "Ask a question that is answered with the buttons",
     "oledctl ask --ttl 1m \"Back up now?\" && echo Starting"},
    {"send", verb_send, "[FILE...]", 0, MANY, (OPTIONS_DRAW | OPTION(HOLD)) & ~OPTION(SIZE),
     "Send JSON requests from files or standard input", "oledctl send page.json"},

    {"list", verb_list, "", 0, 0, 0, "List the screens", "oledctl list",
     .heading = "Manage screens"},
    {"show", verb_show, "SCREEN", 0, 1, OPTION(SCREEN), "Bring a screen to the front",
     "oledctl show overview"},
    {"next", verb_simple, "", 0, 0, 0, "Go to the next page", "oledctl next"},
    {"previous", verb_simple, "", 0, 0, 0, "Go to the previous page", "oledctl previous"},
    {"clear", verb_clear, "[SCREEN]", 0, 1, OPTION(SCREEN), "Remove a screen (default: main)",
     "oledctl clear alert"},

    {"power", verb_power, "on|sleep|off", 1, 1, OPTION(KEEP),
     "Switch the panel on or off, or put it to sleep", "oledctl power off", power_names,
     .heading = "Control the panel"},
    {"wake", verb_simple, "", 0, 0, 0, "Wake the panel from dimming or idle sleep", "oledctl wake"},
    {"reset", verb_simple, "", 0, 0, 0, "Reset the panel and redraw it", "oledctl reset"},
    {"brightness", verb_brightness, "PERCENT", 1, 1, OPTION(KEEP) | OPTION(WAKE),
     "Set the brightness, from 0 to 100", "oledctl brightness 30"},
    {"invert", verb_invert, "on|off", 1, 1, OPTION(KEEP), "Swap lit and dark pixels",
     "oledctl invert on", on_off},
    {"identify", verb_simple, "", 0, 0, OPTION(TTL), "Blink the name of this machine, for a minute",
     "oledctl identify --ttl 10s"},
    {"press", verb_press, "NAME [short|double|long]", 1, 2, 0,
     "Press a button of a simulated panel", "oledctl press button"},
    {"test", verb_test, "[PATTERN]", 0, 1, OPTION(TTL) | OPTION(SIZE),
     "Show test patterns for a short time", "oledctl test card --ttl 1m", test_patterns},

    {"status", verb_status, "", 0, 0, OPTION(CHECK) | OPTION(PROMETHEUS),
     "Show the panel's state, active alerts and warnings", "oledctl status",
     .heading = "Get information"},
    {"info", verb_status_or_info, "", 0, 0, 0, "Show the model, size, fonts, icons and limits",
     "oledctl info"},
    {"values", verb_values, "", 0, 0, 0, "List values and metrics", "oledctl values"},
    {"events", verb_events, "[KIND...]", 0, MANY, 0, "Print events as they happen",
     "oledctl events button", event_kinds},
    {"screenshot", verb_screenshot, "[FILE]", 0, 1, 0,
     "Print the picture, or save it as .png or .pbm", "oledctl screenshot panel.png"},
    {"watch", verb_watch, "", 0, 0, 0, "Show the panel live in the terminal", "oledctl watch"},
    {"preview", verb_preview, "PAGE [FILE] [NAME=VALUE...]", 1, MANY,
     OPTION(SIZE) | OPTION(WATCH) | OPTION(SHEET) | OPTION(CONFIG) | OPTION(STRING),
     "Try a page file without a panel or a daemon",
     "oledctl preview ups.page ups=82 --size 128x32 --watch"},
    {"wear", verb_wear, "[FILE]", 0, 1, OPTION(RESET),
     "Show how worn each pixel is, or save that as .png", "oledctl wear wear.png"},
    {"help", verb_help, "[VERB]", 0, 1, 0, "Show the options of a verb", "oledctl help text"},
    {0},
};

const struct verb *verb_find(const char *name)
{
    for (const struct verb *verb = verbs; verb->name; verb++)
        if (streq(verb->name, name))
            return verb;
    return NULL;
}

const struct verb *verb_require(const char *name)
{
    const struct verb *found = verb_find(name);
    struct suggestion suggestion = {.typed = name};

    if (found)
        return found;
    for (const struct verb *verb = verbs; verb->name; verb++)
        suggestion_offer(&suggestion, verb->name);
    if (suggestion.best)
        fail(EXIT_USAGE, "unknown verb \"%s\"; did you mean \"%s\"?", name, suggestion.best);
    else
        fail(EXIT_USAGE, "unknown verb \"%s\"; see oledctl --help", name);
    return NULL;
}

int verb_check(const struct verb *verb, const struct command_line *line)
{
    const char *panel = line->options[OPT_PANEL].text;

    for (int id = 0; id < OPTION_COUNT; id++)
        if (line->options[id].text && !options_include(OPTIONS_GENERAL | verb->options, id))
            return fail(EXIT_USAGE, "--%s cannot be used with %s; see oledctl %s --help",
                        option_specs[id].name, verb->name, verb->name);
    if (line->options[OPT_KEEP].text && line->options[OPT_TTL].text)
        return fail(EXIT_USAGE, "--keep cannot be used with --ttl: what is kept does not expire");
    if (panel && (!*panel || strchr(panel, '/')))
        return fail(EXIT_USAGE,
                    "--panel takes a name such as front, not \"%s\"; for a path, use --socket",
                    panel);
    if (line->count > 0 && verb->max_operands == 0)
        return fail(EXIT_USAGE, "%s takes no arguments, but got \"%s\"", verb->name,
                    line->operands[0]);
    if (line->count < verb->min_operands || line->count > verb->max_operands)
        return fail(EXIT_USAGE, "too %s arguments; usage: oledctl %s %s, for example: %s",
                    line->count < verb->min_operands ? "few" : "many", verb->name, verb->operands,
                    verb->example);
    for (int i = 0; verb->choices && i < line->count; i++)
        if (choice_find(verb->name, verb->choices, line->operands[i]) < 0)
            return EXIT_USAGE;
    return EXIT_DONE;
}
