#include "client/completion/complete.h"

#include <stdio.h>
#include <stdlib.h>

#include "client/verbs/verbs.h"
#include "proto/base/plain.h"
#include "proto/base/utf8.h"

/* What we know from the words before the cursor. */
struct completion {
    struct command_line line;
    const struct verb *verb;
    const struct option_spec *pending; /* An option whose value comes next. */
    bool options_ended;
};

static void read_word(struct completion *completion, const char *word)
{
    if (completion->pending) {
        completion->line.options[completion->pending - option_specs].text = word;
        completion->pending = NULL;
    } else if (!completion->options_ended && looks_like_option(word)) {
        const struct option_spec *spec = option_find(word);
        const char *equals = strchr(word, '=');

        completion->options_ended = streq(word, "--");
        completion->pending = spec && spec->kind != KIND_FLAG ? spec : NULL;
        if (completion->pending && equals)
            read_word(completion, equals + 1);
    } else if (!completion->verb) {
        completion->verb = verb_find(word);
    } else {
        completion->line.count++;
    }
}

static void offer(const char *prefix, const char *word, const char *description)
{
    for (const char *rest = word; *rest;)
        if (plain_is_control(utf8_next(&rest)))
            return; /* A screen's name comes from any client, and must not control the terminal. */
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

static void offer_from_daemon(const struct completion *completion, const char *command,
                              const char *list)
{
    struct client client;
    const cJSON *entry;

    client_init(&client, &completion->line);
    cJSON *reply = client_try_command(&client, command);
    cJSON_ArrayForEach (entry, json_get(reply, list))
        offer("", cJSON_IsString(entry) ? entry->valuestring : get_text(entry, "name"), "");
    cJSON_Delete(reply);
    client_finish(&client);
}

static void offer_value(const struct completion *completion)
{
    enum option_id id = completion->pending - option_specs;

    if (completion->pending->choices)
        offer_choices(completion->pending->choices);
    else if (id == OPT_SOCKET)
        puts(":files");
    else if (id == OPT_SCREEN)
        offer_from_daemon(completion, "list", "screens");
    else if (id == OPT_FONT || id == OPT_ICON)
        offer_from_daemon(completion, "info", id == OPT_FONT ? "fonts" : "icons");
}

static void offer_operand(const struct completion *completion)
{
    const struct verb *verb = completion->verb;

    if (verb->choices)
        offer_choices(verb->choices);
    else if (strstr(verb->operands, "FILE"))
        puts(":files");
    else if (strstr(verb->operands, "SCREEN"))
        offer_from_daemon(completion, "list", "screens");
    else if (strstr(verb->operands, "VERB"))
        offer_verbs();
}

void complete(char **words)
{
    struct completion completion = {0};

    for (; words[0] && words[1]; words++)
        read_word(&completion, *words);
    if (completion.pending)
        offer_value(&completion);
    else if (!completion.options_ended && *words && **words == '-')
        offer_options(completion.verb);
    else if (!completion.verb)
        offer_verbs();
    else if (completion.line.count < completion.verb->max_operands)
        offer_operand(&completion);
}
