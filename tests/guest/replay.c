/* Feeds a trace to the controller model of a module, with both supplies switched or neither.
 *
 *     replay CHIP WIDTH HEIGHT FIRST_COLUMN COM_PINS switched|fixed <trace
 *
 * A line of the trace is "MICROSECONDS KIND HEX": bytes for the kinds command and data, and 00 or
 * 01 for vdd, vcc and reset. Prints each change of power, then any breach, then the glass. */
#include <stdio.h>
#include <stdlib.h>

#include "proto/base/util.h"
#include "proto/model/model.h"

enum { TRANSFER_MOST = 4096 };

static size_t parse_hex(const char *text, uint8_t bytes[TRANSFER_MOST])
{
    size_t length = 0;

    for (; length < TRANSFER_MOST && text[0] && text[1]; text += 2)
        bytes[length++] = strtol((char[]){text[0], text[1], '\0'}, NULL, 16);
    return length;
}

static void feed(struct model *model, char *line)
{
    static const char *const pins[] = {
        [MODEL_VDD] = "vdd", [MODEL_VCC] = "vcc", [MODEL_RESET] = "reset"};
    usec_t now = strtoll(strsep(&line, " "), NULL, 10);
    const char *kind = strsep(&line, " ");
    uint8_t bytes[TRANSFER_MOST] = {0};
    size_t length = parse_hex(line, bytes);

    if (streq(kind, "command") || streq(kind, "data"))
        model_write(model, streq(kind, "data"), bytes, length, now);
    for (size_t pin = 0; pin < COUNT(pins); pin++)
        if (streq(kind, pins[pin]))
            model_set_pin(model, pin, bytes[0], now);
}

static void print_change(const char *name, bool before, bool after)
{
    if (before != after)
        printf("change %s %s\n", name, after ? "on" : "off");
}

static void print_glass(const struct model *model)
{
    uint8_t pixels[MODEL_COLUMNS * MODEL_PAGES * 8];

    if (!model_look(model, pixels))
        return; /* A jumble is no picture. */
    printf("glass ");
    for (int i = 0; i < model->module.width * model->module.height; i++)
        putchar('0' + pixels[i]);
    putchar('\n');
}

int main(int argc, char **argv)
{
    if (argc != 7) {
        fputs("usage: replay CHIP WIDTH HEIGHT FIRST_COLUMN COM_PINS switched|fixed <trace\n",
              stderr);
        return 2;
    }

    struct model_module module = {
        .width = strtol(argv[2], NULL, 0),
        .height = strtol(argv[3], NULL, 0),
        .first_column = strtol(argv[4], NULL, 0),
        .com_pins = strtol(argv[5], NULL, 0),
        .vcc_switch = streq(argv[6], "switched"),
        .vdd_switch = streq(argv[6], "switched"),
    };
    struct model model;
    char line[2 * TRANSFER_MOST + 64];

    snprintf(module.chip, sizeof module.chip, "%s", argv[1]);
    model_init(&model, &module);
    while (fgets(line, sizeof line, stdin)) {
        struct model before = model;

        feed(&model, line);
        print_change("vdd", before.vdd, model.vdd);
        print_change("vcc", before.vcc, model.vcc);
        print_change("display", model_is_lit(&before), model_is_lit(&model));
    }
    if (model.violation[0])
        printf("breach %s\n", model.violation);
    print_glass(&model);
    return 0;
}
