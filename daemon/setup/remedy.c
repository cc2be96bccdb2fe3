#include "daemon/setup/remedy.h"

#include <assert.h>
#include <fnmatch.h>
#include <stdio.h>

/* The likeliest first. Solomon's chips and Sino Wealth's each leave the other's pump off, and the
 * latter's RAM is two columns wider at each side. */
// clang-format off
static const struct remedy {
    enum symptom symptom;
    const char *shown; /* A pattern for the model that has the symptom. */
    const char *model, *key, *value;
} remedies[] = {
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

static_assert(COUNT(remedies) <= 8 * sizeof(remedies_tried), "each remedy needs a bit");

static remedies_tried bit_of(const struct remedy *remedy)
{
    return (remedies_tried)1 << (remedy - remedies);
}

static bool change_model(struct proposal *proposal, const char *shown, enum symptom symptom,
                         remedies_tried *tried)
{
    const struct remedy *remedy, *end = remedies + COUNT(remedies);

    for (remedy = remedies; remedy < end; remedy++)
        if (!remedy->key && streq(remedy->model, shown))
            *tried |= bit_of(remedy);
    for (remedy = remedies; remedy < end; remedy++)
        if (remedy->symptom == symptom && !(*tried & bit_of(remedy)) &&
            fnmatch(remedy->shown, shown, 0) == 0)
            break;
    if (remedy == end)
        return false;
    *tried |= bit_of(remedy);
    proposal_set_model(proposal, remedy->model);
    if (remedy->key)
        proposal_set(proposal, "panel", remedy->key, remedy->value);
    return true;
}

static void turn(struct proposal *proposal, const struct setup *setup, int degrees)
{
    char text[8];

    snprintf(text, sizeof text, "%d", (setup->rotate + degrees) % 360);
    proposal_set(proposal, "panel", "rotate", text);
}

bool remedy_apply(struct proposal *proposal, const struct config *shown, enum symptom symptom,
                  remedies_tried *tried)
{
    const struct setup *setup = &shown->panel.setup;

    if (symptom == SYMPTOM_UPSIDE_DOWN)
        turn(proposal, setup, 180);
    else if (symptom == SYMPTOM_SIDEWAYS)
        turn(proposal, setup, setup->rotate % 180 ? 270 : 90);
    else if (symptom == SYMPTOM_MIRRORED)
        proposal_set(proposal, "panel", "mirror", setup->mirror ? "off" : "on");
    else
        return change_model(proposal, setup->module.name, symptom, tried);
    return true;
}
