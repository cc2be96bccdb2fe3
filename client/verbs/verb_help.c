/* --help and the verb help, made from the tables of verbs and options. */
#include <stdio.h>

#include "client/verbs/verbs.h"

enum { TERM_WIDTH = 25 };

/* Prints a term and its meaning, and empties the term. */
static void print_entry(struct buffer *term, const char *meaning)
{
    if (term->length > TERM_WIDTH) {
        printf("  %s\n", buffer_text(term));
        buffer_free(term);
    }
    printf("  %-*s %s\n", TERM_WIDTH, buffer_text(term), meaning);
    buffer_free(term);
}

static void print_option(const struct option_spec *spec)
{
    struct buffer term = {0}, choices = {0};

    if (spec->letter)
        buffer_printf(&term, "-%c, --%s", spec->letter, spec->name);
    else
        buffer_printf(&term, "    --%s", spec->name);
    if (spec->argument)
        buffer_printf(&term, " %s", spec->argument);
    print_entry(&term, spec->help);
    if (spec->choices) {
        choices_print(&choices, spec->choices);
        printf("  %-*s (%s)\n", TERM_WIDTH, "", buffer_text(&choices));
        buffer_free(&choices);
    }
}

static void print_options(const char *heading, uint64_t options)
{
    if (options)
        printf("\n%s:\n", heading);
    for (int id = 0; id < OPTION_COUNT; id++)
        if (options_include(options, id))
            print_option(&option_specs[id]);
}

static void print_overview(void)
{
    puts("Usage: oledctl [OPTION...] VERB [ARGUMENT...]\n\n"
         "Show text, values and images on an OLED panel, through the daemon oledd.\n"
         "For example: oledctl text Hello");
    for (const struct verb *verb = verbs; verb->name; verb++) {
        struct buffer term = {0};

        if (verb->heading)
            printf("\n%s:\n", verb->heading);
        buffer_printf(&term, "%s %s", verb->name, verb->operands);
        print_entry(&term, verb->help);
    }
    print_options("Options for drawing", OPTIONS_DRAW);
    print_options("General options", OPTIONS_GENERAL);
    puts("\nOptions can go before or after the verb. Words after -- are never options.\n"
         "For more, run oledctl VERB --help, or man oledctl.\n"
         "Exit status: 0 done, 1 refused or failed, 2 wrong usage, 69 no daemon.");
}

static void print_verb(const struct verb *verb)
{
    printf("Usage: oledctl %s [OPTION...]%s%s\n\n%s.\n", verb->name, *verb->operands ? " " : "",
           verb->operands, verb->help);
    if (verb->choices) {
        struct buffer choices = {0};

        choices_print(&choices, verb->choices);
        printf("Choose from %s.\n", buffer_text(&choices));
        buffer_free(&choices);
    }
    print_options("Options", verb->options);
    print_options("General options", OPTIONS_GENERAL);
    printf("\nExample:\n  %s\n", verb->example);
}

void help_print(const struct verb *verb)
{
    if (verb)
        print_verb(verb);
    else
        print_overview();
}

int verb_help(struct client *client)
{
    const struct verb *verb = client->line.count ? verb_require(client->line.operands[0]) : NULL;

    if (client->line.count && !verb)
        return EXIT_USAGE;
    help_print(verb);
    return EXIT_DONE;
}
