/* Every command of the protocol, one to a row. */
#include "daemon/service/server/call.h"

// clang-format off
static const struct command commands[] = {
    {"draw",       command_draw,      DRAW_FORM},
    {"page",       command_page,      PAGE_FORM},
    {"log",        command_log,       {HAS(LINE), DRAWS}, .reads_saved_state = true},
    {"set",        command_set,       {HAS(VALUES), HAS(WAIT) | HAS(TTL) | HAS(KEEP) | HAS(REASON) |
                                                    HAS(SOURCE) | HAS(REMOVE) | HAS(ONLY) |
                                                    HAS(PARTIAL) | HAS(WAKE)}},
    {"remove",     command_remove,    {0, HAS(WAIT) | HAS(SCREEN)}, .reads_saved_state = true},
    {"show",       command_show,      {HAS(SCREEN), HAS(WAIT)}, .reads_saved_state = true},
    {"next",       command_next,      {0, HAS(WAIT)}},
    {"previous",   command_previous,  {0, HAS(WAIT)}},
    {"wake",       command_wake,      {0, HAS(WAIT)}},
    {"reset",      command_reset,     {0, HAS(WAIT)}},
    {"power",      command_power,     {HAS(STATE), HAS(WAIT) | HAS(KEEP)}, .reads_saved_state = true},
    {"display",    command_display,   {0, HAS(WAIT) | HAS(KEEP) | HAS(BRIGHTNESS) | HAS(INVERT) |
                                          HAS(WAKE)}, .reads_saved_state = true},
    {"ask",        exchange_ask,      {HAS(TEXT), HAS(CHOICES) | HAS(TTL)}},
    {"press",      command_press,     {HAS(NAME), HAS(WAIT) | HAS(PRESS)}},
    {"identify",   command_identify,  {0, HAS(WAIT) | HAS(TTL)}},
    {"info",       report_info},
    {"status",     exchange_status,   .reads_picture = true},
    {"list",       report_list,       .reads_saved_state = true, .reads_picture = true},
    {"values",     exchange_values,   .reads_saved_state = true},
    {"screenshot", report_screenshot, .reads_saved_state = true, .reads_picture = true},
    {"wear",       exchange_wear,     {0, HAS(RESET)}},
    {"subscribe",  exchange_subscribe, {0, HAS(EVENTS) | HAS(COMMANDS)}},
};
// clang-format on

const struct command *command_of(const cJSON *json, struct refusal *refusal)
{
    const char *names[COUNT(commands) + 1] = {0};
    struct field cmd = {"cmd", &field_choice, .choices = names};
    int row;

    for (size_t i = 0; i < COUNT(commands); i++)
        names[i] = commands[i].name;
    return fields_read_variant(&cmd, json, &row, refusal) < 0 ? NULL : &commands[row];
}
