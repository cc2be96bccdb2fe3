/* Asks what the panel shows, and tries the most likely fix for each answer. */
#include <assert.h>
#include <errno.h>
#include <fnmatch.h>
#include <stdio.h>

#include "daemon/config/settings.h"
#include "daemon/setup/session.h"
#include "daemon/setup/talk.h"
#include "proto/terminal.h"

enum symptom {
    SYMPTOM_NONE,
    SYMPTOM_DARK,
    SYMPTOM_UPSIDE_DOWN,
    SYMPTOM_MIRRORED,
    SYMPTOM_STRIPED,
    SYMPTOM_SHIFTED,
    SYMPTOM_SIDEWAYS,
    SYMPTOM_OTHER,
    SYMPTOM_WRONG_PANEL,
    SYMPTOM_COUNT,
};

/* A bit for each fix that has been tried. Start it at 0. */
typedef uint64_t fixes_tried;

static const char *const symptoms[SYMPTOM_COUNT] = {
    [SYMPTOM_NONE] = "Yes, the same",
    [SYMPTOM_DARK] = "Nothing is lit",
    [SYMPTOM_UPSIDE_DOWN] = "Upside down",
    [SYMPTOM_MIRRORED] = "Mirrored",
    [SYMPTOM_STRIPED] = "Striped, or half the height",
    [SYMPTOM_SHIFTED] = "Shifted, with noise at an edge",
    [SYMPTOM_SIDEWAYS] = "On its side",
    [SYMPTOM_OTHER] = "Cut off, or something else",
    [SYMPTOM_WRONG_PANEL] = "Look for another panel",
};

/* Each is its size as sold, then its model. */
static const char *const sizes[] = {
    "0.42\"  ssd1306-72x40",  "0.49\"  ssd1306-64x32",  "0.66\"  ssd1306-64x48",
    "0.69\"  ssd1306-96x16",  "0.91\"  ssd1306-128x32", "0.96\"  ssd1306-128x64",
    "0.96\"  ssd1315-128x64", "1.3\"   sh1106-128x64",  "1.3\"   sh1107-128x64",
    "1.5\"   sh1107-128x128", "1.54\"  ch1116-128x64",  "2.23\"  ssd1305-128x32",
    "2.42\"  ssd1309-128x64", "Look for another panel",
};

/* The most likely fix comes first. SSD and SH chips use different commands for the charge pump, so
 * the wrong family stays dark. An SH1106 also has two more columns of RAM at each side. */
// clang-format off
static const struct model_fix {
    enum symptom symptom;
    const char *shown; /* A pattern for the model that has the symptom. */
    const char *model, *key, *value;
} model_fixes[] = {
    {SYMPTOM_DARK,    "ssd1306-*",      "sh1106-128x64"},
    {SYMPTOM_DARK,    "*-128x32",       "ssd1306-128x32"},
    {SYMPTOM_DARK,    "*",              "ssd1306-128x64"},
    {SYMPTOM_DARK,    "*",              "ssd1309-128x64"},
    {SYMPTOM_DARK,    "*",              "ssd1315-128x64", "iref", "internal"},
    {SYMPTOM_DARK,    "*",              "sh1106-128x64"},
    {SYMPTOM_DARK,    "*",              "ssd1305-128x32"},

    {SYMPTOM_STRIPED, "*-128x32",       "ssd1306-128x64"},
    {SYMPTOM_STRIPED, "sh1107-128x64",  "sh1107-128x128"},
    {SYMPTOM_STRIPED, "sh1107-*",       "sh1107-128x64"},
    {SYMPTOM_STRIPED, "*",              "ssd1306-128x32"},
    {SYMPTOM_STRIPED, "*",              "sh1106-128x64"},
    {SYMPTOM_STRIPED, "*",              "ssd1305-128x32"},
    {SYMPTOM_STRIPED, "*",              "ssd1306-128x64", "com_pins", "0x02"},
    {SYMPTOM_STRIPED, "*",              "ssd1306-128x32", "com_pins", "0x12"},

    {SYMPTOM_SHIFTED, "ssd1305-*",      "ssd1305-128x32", "column_offset", "0"},
    {SYMPTOM_SHIFTED, "sh1107-128x128", "sh1107-128x128", "display_offset", "96"},
    {SYMPTOM_SHIFTED, "sh1107-128x128", "sh1107-128x128", "display_offset", "32"},
    {SYMPTOM_SHIFTED, "ssd13*",         "sh1106-128x64"},
    {SYMPTOM_SHIFTED, "*",              "ssd1306-128x64"},
    {SYMPTOM_SHIFTED, "*",              "ssd1305-128x32"},
    {SYMPTOM_SHIFTED, "*",              "sh1106-128x64",  "column_offset", "0"},
    {SYMPTOM_SHIFTED, "*",              "sh1107-128x128"},
};
// clang-format on

static_assert(COUNT(model_fixes) <= 8 * sizeof(fixes_tried), "each fix needs a bit");

static fixes_tried bit_of(const struct model_fix *fix)
{
    return (fixes_tried)1 << (fix - model_fixes);
}

static bool change_model(struct proposal *proposal, const char *shown, enum symptom symptom,
                         fixes_tried *tried)
{
    const struct model_fix *fix, *end = model_fixes + COUNT(model_fixes);

    for (fix = model_fixes; fix < end; fix++)
        if (!fix->key && streq(fix->model, shown))
            *tried |= bit_of(fix);
    for (fix = model_fixes; fix < end; fix++)
        if (fix->symptom == symptom && !(*tried & bit_of(fix)) &&
            fnmatch(fix->shown, shown, 0) == 0)
            break;
    if (fix == end)
        return false;
    *tried |= bit_of(fix);
    proposal_set_model(proposal, fix->model);
    if (fix->key)
        proposal_set(proposal, "panel", fix->key, fix->value);
    return true;
}

static void rotate_by(struct proposal *proposal, const struct setup *setup, int degrees)
{
    char text[8];

    snprintf(text, sizeof text, "%d", (setup->rotate + degrees) % 360);
    proposal_set(proposal, "panel", "rotate", text);
}

/* Changes the proposal, whose configuration is `shown`. False if nothing is left to try. */
static bool apply_fix(struct proposal *proposal, const struct config *shown, enum symptom symptom,
                      fixes_tried *tried)
{
    const struct setup *setup = &shown->panel.setup;

    if (symptom == SYMPTOM_UPSIDE_DOWN)
        rotate_by(proposal, setup, 180);
    else if (symptom == SYMPTOM_SIDEWAYS)
        rotate_by(proposal, setup, setup->rotate % 180 ? 270 : 90);
    else if (symptom == SYMPTOM_MIRRORED)
        proposal_set(proposal, "panel", "mirror", setup->mirror ? "off" : "on");
    else
        return change_model(proposal, setup->module.name, symptom, tried);
    return true;
}

static enum outcome ask_for_model(struct proposal *proposal)
{
    int last = COUNT(sizes) - 1;

    say_nothing();

    int choice =
        ask_which("Which size is the screen, from corner to corner?", sizes, last + 1, last);
    if (choice < 0 || choice == last)
        return choice < 0 ? OUTCOME_FAILED : OUTCOME_OTHER_PANEL;
    proposal_set_model(proposal, strrchr(sizes[choice], ' ') + 1);
    return OUTCOME_DONE;
}

static void add_if_unusual(struct buffer *out, const struct config *config, const char *key,
                           int usual)
{
    const struct setting *setting = setting_find("panel", key);
    const int *value = setting_value(setting, config);

    if (*value == usual)
        return;
    buffer_printf(out, ", %s = ", key);
    setting->kind->print(setting, value, out);
}

static void print_trial(const struct config *config)
{
    const struct setup *setup = &config->panel.setup;
    const char *name;
    unsigned buses;
    const struct module *usual = module_find(config->model, &name, &buses);
    struct buffer changes = {0};

    add_if_unusual(&changes, config, "column_offset", usual->column_offset);
    add_if_unusual(&changes, config, "display_offset", usual->display_offset);
    add_if_unusual(&changes, config, "com_pins", usual->com_pins);
    add_if_unusual(&changes, config, "iref", usual->iref);
    if (setup->rotate)
        buffer_printf(&changes, ", turned by %d degrees", setup->rotate);
    say("Trying %s%s%s:", config->model, buffer_text(&changes), setup->mirror ? ", mirrored" : "");
    buffer_free(&changes);
}

/* Returns what trial_begin does, or -EINVAL if the proposal does not load. */
static int show_card(struct session *session)
{
    if (!session_load(session))
        return -EINVAL;
    return trial_begin(&session->trial, session->config, &session->why);
}

/* A change that the rest of the configuration rules out is taken back. */
static enum outcome try_next_fix(struct session *session, enum symptom symptom, fixes_tried *tried)
{
    struct proposal before = proposal_copy(&session->proposal);
    enum outcome outcome = OUTCOME_DONE;

    if (!apply_fix(&session->proposal, session->config, symptom, tried))
        outcome = ask_for_model(&session->proposal);

    int r = outcome == OUTCOME_DONE ? show_card(session) : 0;
    if (r < 0 && r != -ENODEV && !talk_is_over()) {
        struct proposal refused = session->proposal;

        say("Setup cannot try that: %s.", session->why.text);
        session->proposal = before;
        before = refused;
        r = show_card(session);
    }
    proposal_free(&before);
    return r < 0 ? OUTCOME_FAILED : outcome;
}

enum outcome compare_pictures(struct session *session)
{
    enum outcome outcome = OUTCOME_DONE;
    enum symptom last = SYMPTOM_NONE;
    fixes_tried tried = 0;

    while (outcome == OUTCOME_DONE) {
        say_nothing();
        print_trial(session->config);
        terminal_print(&session->trial.card);
        if (last == SYMPTOM_DARK && session->config->panel.port.bus.kind != BUS_I2C)
            say("This bus cannot report a loose wire. Check the wires too, especially D/C and "
                "RES.");

        int symptom = ask_which("Does the panel show this picture?", symptoms, SYMPTOM_COUNT, 0);
        if (symptom <= SYMPTOM_NONE)
            return symptom < 0 ? OUTCOME_FAILED : OUTCOME_DONE;
        if (symptom == SYMPTOM_WRONG_PANEL)
            return OUTCOME_OTHER_PANEL;
        last = symptom;
        outcome = try_next_fix(session, symptom, &tried);
    }
    return outcome;
}
