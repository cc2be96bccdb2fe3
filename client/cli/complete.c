#include "client/cli/complete.h"

#include <stdio.h>
#include <stdlib.h>

#include "client/verbs/verbs.h"
#include "proto/base/plain.h"
#include "proto/base/utf8.h"

/* What the words before the cursor have settled. */
struct context {
    struct command_line line;
    const struct verb *verb;
    const struct option_spec *open; /* An option whose value comes next. */
    bool ended;
};

static void read_word(struct context *context, const char *word)
{
    if (context->open) {
        context->line.options[context->open - option_specs].text = word;
        context->open = NULL;
    } else if (!context->ended && option_like(word)) {
        const struct option_spec *spec = option_find(word);
        const char *equals = strchr(word, '=');

        context->ended = streq(word, "--");
        context->open = spec && spec->kind != KIND_FLAG ? spec : NULL;
        if (context->open && equals)
            read_word(context, equals + 1);
    } else if (!context->verb) {
        context->verb = verb_find(word);
    } else {
        context->line.count++;
    }
}

static void offer(const char *prefix, const char *word, const char *description)
{
    for (const char *rest = word; *rest;)
        if (plain_is_control(utf8_next(&rest)))
            return; /* Any client can name a screen. */
    printf("%s%s\t%s\n", prefix, word, description);
}

static void offer_choices(const char *const *choices)
{
    for (; *choices; choices++)
        offer("", *choices, "");
}

static void offer_verbs(void)
{
    for (const struct verb *verb = verbs; verb->name; verb++)
        offer("", verb->name, verb->help);
}

static void offer_options(const struct verb *verb)
{
    uint64_t options = OPTIONS_GENERAL | (verb ? verb->options : OPTIONS_DRAW);

    for (int id = 0; id < OPTION_COUNT; id++)
        if (options_include(options, id))
            offer("--", option_specs[id].name, option_specs[id].help);
}

static void offer_from_daemon(const struct context *context, const char *command, const char *list)
{
    struct client client;
    const cJSON *entry;

    client_init(&client, &context->line);
    cJSON *reply = client_peek(&client, command);
    cJSON_ArrayForEach (entry, json_get(reply, list))
        offer("", cJSON_IsString(entry) ? entry->valuestring : get_text(entry, "name"), "");
    cJSON_Delete(reply);
    client_finish(&client);
}

static void offer_value(const struct context *context)
{
    enum option_id id = context->open - option_specs;

    if (context->open->choices)
        offer_choices(context->open->choices);
    else if (id == OPT_SOCKET)
        puts(":files");
    else if (id == OPT_SCREEN)
        offer_from_daemon(context, "list", "screens");
    else if (id == OPT_FONT || id == OPT_ICON)
        offer_from_daemon(context, "info", id == OPT_FONT ? "fonts" : "icons");
}

static void offer_operand(const struct context *context)
{
    const struct verb *verb = context->verb;

    if (verb->choices)
        offer_choices(verb->choices);
    else if (strstr(verb->operands, "FILE"))
        puts(":files");
    else if (strstr(verb->operands, "SCREEN"))
        offer_from_daemon(context, "list", "screens");
    else if (strstr(verb->operands, "VERB"))
        offer_verbs();
}

void complete(char **words)
{
    struct context context = {0};

    for (; words[0] && words[1]; words++)
        read_word(&context, *words);
    if (context.open)
        offer_value(&context);
    else if (!context.ended && *words && **words == '-')
        offer_options(context.verb);
    else if (!context.verb)
        offer_verbs();
    else if (context.line.count < context.verb->most)
        offer_operand(&context);
}
